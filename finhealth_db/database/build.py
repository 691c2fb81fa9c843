"""Runs dbt, and knows when it need not."""

import hashlib
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import psycopg
from psycopg.conninfo import conninfo_to_dict

from finhealth_db import resources
from finhealth_db.database import settings
from finhealth_db.database.install import installed_digest, record_digest
from finhealth_db.database.target import Connection, Database, exclusive, value
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import progress

# dbt makes many long-lived objects and runs for seconds, so collecting garbage only slows it down.
_DBT = "import gc; gc.disable(); from dbt.cli.main import cli; cli()"


@cache
def _project_digest() -> str:
    project = resources.DBT_PROJECT
    return resources.digest(
        [project / "dbt_project.yml", *project.glob("models/**/*.*"), *project.glob("macros/**/*.sql")]
    )


def _inputs_digest(connection: Connection) -> str:
    inputs = value(connection, resources.read_sql("build_inputs.sql"))
    return hashlib.sha256(str(inputs).encode()).hexdigest()


def has_this_release(connection: Connection) -> bool:
    """Whether the views exist, and were built from this release's dbt project."""
    has_views = value(connection, "select to_regclass('financial_health') is not null")
    return bool(has_views) and installed_digest(connection, "views") == _project_digest()


def is_built(connection: Connection) -> bool:
    """Whether dbt would compile the same views again."""
    return has_this_release(connection) and installed_digest(connection, "inputs") == _inputs_digest(connection)


def dbt_environment(connection: Connection, database: Database) -> dict[str, str]:
    """Passes the connection in libpq's variables, so that every URL option counts and none is on a command line."""
    info = connection.info
    given = conninfo_to_dict(database.url)
    given |= {"host": info.host, "port": info.port, "user": info.user, "dbname": info.dbname}
    given["password"] = info.password
    variables = {option.keyword.decode(): option.envvar for option in psycopg.pq.Conninfo.get_defaults()}
    environment = {name: text for name, text in os.environ.items() if not name.startswith("DBT_")}
    environment.pop("FINHEALTH_DB", None)
    environment |= {variable.decode(): str(given[name]) for name in given if (variable := variables[name])}
    return environment | {"FINHEALTH_SCHEMA": database.schema, "DO_NOT_TRACK": "1", "PYTHONUTF8": "1"}


def _run_dbt(connection: Connection, database: Database, *arguments: str) -> None:
    project = str(resources.DBT_PROJECT)
    errors: list[str] = []
    with (
        tempfile.TemporaryDirectory(prefix="finhealth-dbt-") as scratch,
        progress("Building the views", 1) as done,
    ):
        command = [sys.executable, "-c", _DBT, *arguments]
        command += [
            "--project-dir",
            project,
            "--profiles-dir",
            project,
            "--target-path",
            str(Path(scratch, "target")),
        ]
        command += [
            "--log-path",
            scratch,
            "--log-level-file",
            "none",
            "--log-format",
            "json",
            "--no-use-colors",
        ]
        command += ["--no-write-json", "--no-partial-parse", "--no-version-check"]
        with subprocess.Popen(
            command,
            cwd=scratch,
            env=dbt_environment(connection, database),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        ) as dbt:
            for line in dbt.stdout or ():
                try:
                    event = json.loads(line)
                except ValueError:
                    errors.append(line.strip())
                    continue
                if event["info"]["name"] in ("RunResultError", "RunResultFailure", "MainEncounteredError"):
                    errors.append(event["info"]["msg"].strip())
                elif event["data"].get("total"):
                    done(event["data"].get("index", 0) / event["data"]["total"])
    if dbt.returncode:
        raise FinhealthError("dbt failed. The views that it could not build are as they were.\n" + "\n".join(errors))


def refresh_statistics(connection: Connection) -> None:
    with progress("Refreshing the bounds"):
        connection.execute("call refresh_statistics()")


def build(
    connection: Connection,
    database: Database,
    changes: Mapping[str, object] | None = None,
    *,
    test: bool = False,
    only_if_needed: bool = False,
    refresh: bool = True,
) -> None:
    """Compiles the views and refreshes the statistics of the years that changed."""
    with exclusive(connection, "build"):
        settings.store(connection, changes or {})
        if only_if_needed and is_built(connection):
            if refresh:
                refresh_statistics(connection)
            return
        inputs = _inputs_digest(connection)
        # A build that is cut short must not pass for the one before it.
        record_digest(connection, "inputs", "")
        _run_dbt(connection, database, "build" if test else "run")
        record_digest(connection, "views", _project_digest())
        record_digest(connection, "inputs", inputs)
