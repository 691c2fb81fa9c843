"""--version, --help and the completion of the shell. None of them needs a database."""

import importlib.metadata
import os
import re
import subprocess
import sys

import pytest
import typer
import yaml
from helpers import PATH, ROOT, cli

import finhealth_db
from finhealth_db.cli import app
from finhealth_db.cli.tasks import TASKS
from finhealth_db.fitting.plan import METHODS, OUTLIERS
from finhealth_db.readers.formats.dates import ORDERS
from finhealth_db.readers.tables.headers import KINDS
from finhealth_db.registry.labels import LABELS
from finhealth_db.wording import LANGUAGES

# Calls the function that bash would call on Tab, at the end of each line of its input.
_PRESS_TAB = """
    eval "$(finhealth --show-completion)"
    function=$(complete -p finhealth | sed -E 's/.* -F ([^ ]+) .*/\\1/')
    while IFS= read -r line; do
        read -ra COMP_WORDS <<< "$line"
        [[ $line != *" " ]] || COMP_WORDS+=("")
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        "$function" finhealth
        echo "${COMPREPLY[@]}"
    done
"""


def test_the_version_is_that_of_the_installed_release(tmp_path):
    release = importlib.metadata.version("finhealth-db")
    assert finhealth_db.__version__ == release
    assert yaml.safe_load((ROOT / "dbt_project/dbt_project.yml").read_text())["version"] == release
    assert cli("--db", tmp_path / "unused", "--version").stdout == f"finhealth {release}\n"
    assert not (tmp_path / "unused").exists()


def test_help_lists_every_command_under_a_task():
    text = cli("--help").stdout
    panels = {
        title: re.findall(r"^│ ([a-z]+) ", lines, re.MULTILINE)
        for title, lines in re.findall(r"╭─ (.+?) ─+╮\n(.*?)╰", text, re.DOTALL)
        if not title.startswith("Options")
    }
    assert list(panels.items()) == list(TASKS.items())
    assert next(iter(panels.values())) == ["score", "fetch", "demo"]


def test_explaining_and_showing_a_model_start_without_pandas():
    """Making a pyarrow array while a module loads is enough to import it."""
    code = "import sys, finhealth_db.explaining.explain, finhealth_db.registry.describe; print('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"


@pytest.mark.slow
def test_bash_completes_commands_options_and_choices(tmp_path):
    expected = {
        "finhealth ex": {"explain", "explore", "export"},
        "finhealth --ver": {"--version"},
        "finhealth --demo models r": {"rollback"},
        "finhealth report ": {"company", "model", "portfolio"},
        "finhealth load a.csv --d": {"--dry-run", "--decimal", "--dates", "--db", "--demo"},
        "finhealth fit mine --method p": {"probit", "piecewise"},
        # With no word offered, bash completes the names of files.
        "finhealth load acc": set(),
        "finhealth db restore ": set(),
    }
    done = subprocess.run(
        ["bash", "--norc", "-euc", _PRESS_TAB],
        input="".join(f"{line}\n" for line in expected),
        env=os.environ | {"PATH": PATH, "FINHEALTH_DB": str(tmp_path / "unused")},
        capture_output=True,
        text=True,
    )
    assert done.stderr == ""
    assert dict(zip(expected, (set(line.split()) for line in done.stdout.splitlines()), strict=True)) == expected
    assert not (tmp_path / "unused").exists()


@pytest.mark.parametrize(
    ("path", "option", "known"),
    [
        ("load", "kind", KINDS),
        ("load", "dates", ORDERS),
        ("fit", "method", METHODS),
        ("fit", "outliers", OUTLIERS),
        ("fit", "label", LABELS),
        ("report company", "language", LANGUAGES),
    ],
)
def test_an_option_offers_all_that_the_package_knows(path, option, known):
    """The command repeats these lists, so that it starts without importing them."""
    command = typer.main.get_command(app)
    for name in path.split():
        command = command.commands[name]
    (parameter,) = (each for each in command.params if each.name == option)
    assert {item.value for item in parameter.shell_complete(typer.Context(command), "")} == set(known)
