"""The command line, run as users run it."""

import csv
import io
import json
import os
import subprocess
import sys

import openpyxl
import pytest
from helpers import SOUND_SCORE, cli, command, filing, write_table


def test_the_table_says_why_a_filing_has_no_class(db, tmp_path):
    write_table(tmp_path / "a.csv", [filing("A", name="[red]Sound"), filing("B", legal_form="VOF")])
    write_table(tmp_path / "b.csv", [{key: cell for key, cell in filing("C").items() if key != "630"}])
    done = db.cli("score", tmp_path)
    first, second, third = (" ".join(line.split()) for line in done.stdout.splitlines()[2:])
    assert first.startswith("A [red]Sound 2020-12-31 2 0.22% provisional age assumed")
    assert second == "B 2020-12-31 out_of_scope not an NV, BV or CV"
    assert third == "C 2020-12-31 missing_input needs depreciation (630)"
    assert "3 new" in done.stderr


def test_csv_and_json_have_every_row_at_full_precision(db, tmp_path):
    file = write_table(tmp_path / "a.csv", [filing(f"C{number}", name="=1+1") for number in range(250)])
    as_json = json.loads(cli("--db", db.url, "--format", "json", "score", file).stdout)
    as_csv = list(csv.DictReader(io.StringIO(cli("score", file, "--format", "csv", "--db", db.url).stdout)))
    stored = db.value("select max(score) from financial_health")
    assert stored == pytest.approx(SOUND_SCORE)
    assert [row["score"] for row in as_json] == [float(row["score"]) for row in as_csv] == [stored] * 250
    assert (as_json[0]["company_name"], as_csv[0]["company_name"]) == ("=1+1", "'=1+1")


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["load", "nowhere.csv"], 1, "nowhere.csv: there is no such file"),
        (["sql", "select nothing"], 1, 'column "nothing" does not exist'),
        (["build", "--set", "statistics=maybe"], 1, "stored, frozen or live"),
        (["db", "stop"], 1, "only its own embedded server"),
        (["load", "a.csv", "--set", "year"], 2, "no = sign"),
        (["synth", "--out", "a.csv", "--years", "2020:2010"], 2, "range of years"),
        (["score"], 2, "Missing argument"),
    ],
)
def test_exit_status(db, arguments, status, message):
    done = cli(*arguments, status=status, env={"FINHEALTH_DB": db.url})
    assert message in done.stderr
    assert not done.stdout


def test_sql_leaves_percent_signs_alone(db):
    assert (
        db.cli("sql", "select '5%' as a, 1.5 as b, null as c", "--format", "json").stdout
        == '[\n{"a": "5%", "b": 1.5, "c": null}\n]\n'
    )


@pytest.mark.parametrize("password", ["hunter2", "hun@ter2", "hun/ter2", "hun%ter2", "hun ter2"])
def test_no_error_shows_the_password(db, password):
    address = db.url.split("@")[1]
    done = cli("--db", f"postgresql://someone:{password}@{address}", "sql", "select 1", status=1)
    assert "ter2" not in done.stderr
    assert "hun" not in done.stderr


def test_help_imports_nothing_heavy():
    code = "import sys, finhealth_db.cli; print([m for m in ('pandas', 'pyarrow', 'dbt', 'sqlalchemy', 'psycopg') if m in sys.modules])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, env=os.environ).stdout == "[]\n"


def test_a_name_in_a_workbook_stays_text(db, tmp_path):
    file = write_table(tmp_path / "a.csv", [filing("A", name="=1+1"), filing("B", name="{=1+1}")])
    done = subprocess.run(command("score", file, "--db", db.url, "--format", "xlsx"), capture_output=True, check=True)
    rows = list(openpyxl.load_workbook(io.BytesIO(done.stdout)).active.rows)[1:]
    assert [(row[4].value, row[4].data_type) for row in rows] == [("=1+1", "s"), ("{=1+1}", "s")]
    assert rows[0][7].value == pytest.approx(SOUND_SCORE)
