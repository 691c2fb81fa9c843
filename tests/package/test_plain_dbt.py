"""The dbt project, run by dbt itself on a database that the command made."""

import os
import subprocess

import pytest
from helpers import PATH, ROOT, copy_projects, on_one_server


@on_one_server
@pytest.mark.slow
def test_plain_dbt_builds_and_passes_its_tests(any_db, tmp_path):
    any_db.api.load(ROOT / "examples/filings")
    project = copy_projects(tmp_path) / "dbt_project"
    env = os.environ | {"FINHEALTH_DB": any_db.url, "PATH": PATH, "PGOPTIONS": "-c jit=off"}
    done = subprocess.run(["dbt", "build"], cwd=project, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert "unit tests" in done.stdout
    assert "WARN=0 ERROR=0 SKIP=0" in done.stdout
    assert "Deprecat" not in done.stdout
