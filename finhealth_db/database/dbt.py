"""Runs dbt on a database."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import platformdirs
import psycopg
from psycopg.conninfo import conninfo_to_dict

from finhealth_db import resources
from finhealth_db.database.target import Connection, Database, check_encoding, value
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import progress

_FLAGS = (
    "--log-level-file none --log-format json --no-use-colors --no-write-json --no-populate-cache --no-version-check"
)
_PARSES_KEPT = 30
_DEFAULT_ISOLATION = "select reset_val from pg_settings where name = 'default_transaction_isolation'"
_READ_COMMITTED = r" -c default_transaction_isolation=read\ committed"


def _environment(connection: Connection, database: Database) -> dict[str, str]:
    """Passes the connection in libpq's variables, so that every URL option counts and none is on a command line."""
    info = connection.info
    given = conninfo_to_dict(database.url)
    given |= {"host": info.host, "port": info.port, "user": info.user, "dbname": info.dbname}
    given["password"] = info.password
    variables = {option.keyword.decode(): option.envvar for option in psycopg.pq.Conninfo.get_defaults()}
    environment = {name: text for name, text in os.environ.items() if not name.startswith("DBT_")}
    environment.pop("FINHEALTH_DB", None)
    environment |= {variable.decode(): str(given[name]) for name in given if (variable := variables[name])}
    # Only where it is needed, since a pooler may refuse a connection with options.
    if value(connection, _DEFAULT_ISOLATION) != "read committed":
        environment["PGOPTIONS"] = environment.get("PGOPTIONS", "") + _READ_COMMITTED
    return environment | {"FINHEALTH_SCHEMA": database.schema, "DO_NOT_TRACK": "1", "PYTHONUTF8": "1"}


@contextmanager
def _target_folder(database: Database) -> Iterator[str]:
    """A folder for one run, with dbt's parse of the last run on this database. dbt checks whether that still holds."""
    cache = platformdirs.user_cache_path("finhealth-db", appauthor=False)
    place = {name: part for name, part in conninfo_to_dict(database.url).items() if name != "password"}
    kept = cache / (
        hashlib.sha256(repr([place, database.schema, resources.DBT_PROJECT]).encode()).hexdigest() + ".msgpack"
    )
    with tempfile.TemporaryDirectory(prefix="finhealth-dbt-") as scratch:
        parsed = Path(scratch, "partial_parse.msgpack")
        with suppress(OSError):
            shutil.copy(kept, parsed)
        yield scratch
        with suppress(OSError):
            cache.mkdir(0o700, parents=True, exist_ok=True)
            Path(shutil.copy(parsed, kept.with_suffix(f".{os.getpid()}.msgpack"))).replace(kept)
            for old in sorted(cache.glob("*.msgpack"), key=os.path.getmtime)[:-_PARSES_KEPT]:
                old.unlink()


def _start(arguments: list[str], environment: dict[str, str]) -> subprocess.Popen[str]:
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "finhealth_db.database.dbt_process", *arguments],
        env=environment,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


def _check_name(connection: Connection) -> None:
    """dbt writes the name that it connects to into its SQL, so a pooler's alias would fail in every model."""
    name = value(connection, "select current_database()")
    if name != connection.info.dbname:
        raise FinhealthError(
            f"dbt can't build through the pool {connection.info.dbname}, whose database has another name."
            f" Give --db the server's own port, or a pool that is named {name}."
        )


def run_dbt(connection: Connection, database: Database, *arguments: str) -> list[str]:
    """Returns what our macros logged. It runs in the user's folder, where a certificate's relative path starts."""
    check_encoding(connection)
    _check_name(connection)
    project = str(resources.DBT_PROJECT)
    errors: list[str] = []
    logged = []
    with _target_folder(database) as scratch, progress("Building the views", 1) as done:
        command = [*arguments, *_FLAGS.split(), "--project-dir", project, "--profiles-dir", project]
        command += ["--target-path", scratch, "--log-path", scratch]
        with _start(command, _environment(connection, database)) as dbt:
            for line in dbt.stdout or ():
                try:
                    event = json.loads(line)
                except ValueError:
                    errors.append(line.strip())
                    continue
                if event["info"]["name"] in ("RunResultError", "RunResultFailure", "MainEncounteredError"):
                    errors.append(event["info"]["msg"].strip())
                elif event["info"]["name"] == "JinjaLogInfo":
                    logged.append(event["data"]["msg"])
                elif event["data"].get("total"):
                    # This connection holds the build's lock. If it is lost, the error ends dbt too.
                    connection.execute("select")
                    done(event["data"].get("index", 0) / event["data"]["total"])
            dbt.wait()
    if dbt.returncode:
        raise FinhealthError("dbt failed. The views that it could not build are as they were.\n" + "\n".join(errors))
    return logged
