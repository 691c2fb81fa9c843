"""The rows for DuckDB: examples/duckdb scores ten years from Parquet. They need the extra duckdb."""

import math
import os
import shutil
import subprocess
import sys
from pathlib import Path

from harness import ROOT, command, report, seconds
from workbench import Workbench

from finhealth_db.database.session import connected

TOTALS = "select count(*), count(score), sum(score), sum(health_class) from {}"
ON_POSTGRES = "`load`, `build` and the same query on PostgreSQL"
RUNS = {
    "DuckDB, from Parquet to all scores": ["run", "--select", "+all_scores"],
    "DuckDB, from Parquet to all scores and every other view": ["build", "--exclude-resource-type", "test"],
}


def time_dbt(folder: Path, export: Path, work: list[str]) -> tuple[float, Path]:
    """The seconds of dbt's first work in a new copy of the example, start-up included, and the file that it wrote."""
    left_behind = shutil.ignore_patterns("target", "dbt_packages", "*.duckdb")
    for part in ("dbt_project", "examples/duckdb"):
        shutil.copytree(ROOT / part, folder / part, ignore=left_behind)
    project = folder / "examples/duckdb"

    def dbt(*arguments: str) -> None:
        program = Path(sys.executable).with_name("dbt")
        environment = os.environ | {"FINHEALTH_PARQUET": str(export)}
        done = subprocess.run([program, *arguments], cwd=project, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout

    dbt("deps")
    return seconds(lambda: dbt(*work)), project / "desk.duckdb"


def against_postgres(bench: Workbench) -> None:
    import duckdb

    with connected(bench.built) as connection:
        scoring = seconds(lambda: connection.execute("create table result as select * from scores"))
        (expected,) = connection.execute(TOTALS.format("result"))
        connection.execute("drop table result")
    theirs = bench.loaded.seconds + bench.first_build.seconds + scoring

    export = bench.folder / "export"
    command(bench.built, "export", "--out", export)
    for number, (name, work) in enumerate(RUNS.items()):
        ours, file = time_dbt(bench.folder / f"duckdb-{number}", export, work)
        with duckdb.connect(file, read_only=True) as written:
            (found,) = written.execute(TOTALS.format("desk.desk.all_scores")).fetchall()
        assert all(map(math.isclose, found, expected)), f"DuckDB has {found}, and PostgreSQL {expected}"
        report(name, ON_POSTGRES, ours, theirs)
