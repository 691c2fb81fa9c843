"""The Pythons and the versions of libraries that the project says it works with."""

import shutil
import subprocess
import sys
import tomllib

import pytest
from helpers import ROOT
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def chosen_python(folder, **minors):
    """What ./run picks when only these programs are on PATH, each claiming to be Python 3.MINOR."""
    for name, minor in minors.items():
        program = folder / name.replace("_", ".")
        program.write_text(f'#!/bin/sh\nexec {sys.executable} -c "import sys; sys.version_info = (3, {minor}, 0); $2"')
        program.chmod(0o755)
    command = [shutil.which("bash"), "-c", 'source "$0"; find_python', ROOT / "scripts/environment.sh"]
    return subprocess.run(command, env={"PATH": str(folder)}, capture_output=True, text=True)


@pytest.mark.parametrize(("minor", "works"), [(10, False), (11, True), (13, True), (14, False)])
def test_run_and_the_metadata_accept_the_pythons_that_dbt_runs_on(tmp_path, minor, works):
    done = chosen_python(tmp_path, python3=minor)
    assert (done.returncode == 0) == (f"3.{minor}.0" in SpecifierSet(PROJECT["requires-python"])) == works
    assert works or "needs Python 3.11, 3.12 or 3.13" in done.stderr


def test_run_passes_over_a_python_that_is_too_new(tmp_path):
    assert chosen_python(tmp_path, python3=14, python3_12=12).stdout == "python3.12\n"


def test_the_bounds_admit_the_tested_versions_and_no_pyarrow_that_the_demo_crashes_on():
    bounds = {each.name: each.specifier for each in map(Requirement, PROJECT["dependencies"])}
    lines = (ROOT / "constraints.txt").read_text().lower().replace("_", "-").splitlines()
    tested = dict(line.split("==") for line in lines if "==" in line)
    assert [name for name in bounds if tested[name] not in bounds[name]] == []
    assert "21.0.0" not in bounds["pyarrow"]
