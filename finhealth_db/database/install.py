"""Brings a database up to this release: migrations, the routines of sql/install and reference data."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import psycopg
from psycopg import sql

from finhealth_db import resources
from finhealth_db.database import published
from finhealth_db.database.locks import exclusive, lock_wait
from finhealth_db.database.target import Connection, Database, check_encoding, value
from finhealth_db.errors import FinhealthError
from finhealth_db.schema.items import ITEMS, ITEMS_FILE

if TYPE_CHECKING:
    import sqlalchemy as sa
    from alembic.config import Config

ROUTINES = sorted((resources.SQL / "install").glob("*.sql"))
_BENCHMARKS = resources.DBT_PROJECT / "registry" / "paper_benchmarks.csv"
# Read from the file names, because importing Alembic takes longer than most commands.
REVISIONS = sorted(file.name.split("_")[0] for file in (resources.MIGRATIONS / "versions").glob("[0-9]*.py"))


def revision(connection: Connection, database: Database) -> str | None:
    table = sql.Identifier(database.schema, "alembic_version")
    if value(connection, "select to_regclass(%s)", table.as_string()) is None:
        return None
    found: str | None = value(connection, sql.SQL("select version_num from {}").format(table))
    if found is not None and found not in REVISIONS:
        raise FinhealthError(
            f"Schema {database.schema} is at revision {found}, and this release knows up to {REVISIONS[-1]}. "
            "Nothing was changed. Upgrade finhealth-db, or pass another --schema."
        )
    return found


def installed_digest(connection: Connection, part: str) -> str | None:
    found: str | None = value(connection, "select digest from installed_parts where part = %s", part)
    return found


def record_digest(connection: Connection, part: str, digest: str) -> None:
    connection.execute(
        "insert into installed_parts values (%s, %s) on conflict (part) do update set digest = excluded.digest",
        [part, digest],
    )


def routines_digest() -> str:
    return resources.digest([*ROUTINES, *published.FILES.values(), _BENCHMARKS, ITEMS_FILE])


def is_current(connection: Connection, database: Database) -> bool:
    return (
        revision(connection, database) == REVISIONS[-1]
        and installed_digest(connection, "routines") == routines_digest()
    )


def install(connection: Connection, database: Database) -> None:
    """Does nothing on a database that is up to date."""
    if is_current(connection, database):
        return
    # What an earlier release stored there must still be upgraded, so that it can be backed up.
    if revision(connection, database) is None:
        check_encoding(connection)
    with exclusive(connection, "installation"):
        if is_current(connection, database):
            return
        migrate(database, REVISIONS[-1])
        with connection.transaction():
            for file in ROUTINES:
                connection.execute(file.read_text(encoding="utf-8"))
            _store_rubrics(connection)
            _store_benchmarks(connection)
            published.store_published_models(connection)
            record_digest(connection, "routines", routines_digest())


@contextmanager
def migration_connection(database: Database) -> Iterator["sa.Connection"]:
    """One transaction, in which unqualified tables are made in our schema."""
    import sqlalchemy as sa

    def connect() -> Connection:
        connection = database.open()
        name = sql.Identifier(database.schema)
        if value(connection, "select to_regnamespace(%s)", name.as_string()) is None:
            connection.execute(sql.SQL("create schema {}").format(name))
        # Alone on the path, so that Alembic can't take another application's version table for ours.
        connection.execute(sql.SQL("set search_path = {}").format(name))
        connection.autocommit = False
        return connection

    try:
        with sa.create_engine("postgresql+psycopg://", creator=connect, poolclass=sa.NullPool).begin() as connection:
            yield connection
    except sa.exc.DBAPIError as error:
        if isinstance(error.orig, psycopg.errors.LockNotAvailable):
            raise error.orig from None
        raise FinhealthError(
            f"Schema {database.schema} could not be installed, and is unchanged: {error.orig}"
        ) from None


def alembic_config(**options: Any) -> "Config":
    from alembic.config import Config

    config = Config(**options)
    config.set_main_option("script_location", str(resources.MIGRATIONS).replace("%", "%%"))
    return config


def migrate(database: Database, target: str) -> None:
    """Queries wait behind a migration that waits for a lock, so it steps back before they could deadlock, and retries."""
    from alembic import command

    give_up = time.monotonic() + lock_wait()
    while True:
        try:
            with migration_connection(database) as connection:
                connection.exec_driver_sql("set local lock_timeout = '400ms'")
                command.upgrade(alembic_config(attributes={"connection": connection}), target)
            return
        except psycopg.errors.LockNotAvailable:
            if time.monotonic() > give_up:
                raise
            time.sleep(0.5)


def _store_rubrics(connection: Connection) -> None:
    connection.execute("delete from rubrics")
    connection.cursor().executemany(
        "insert into rubrics (item, rubric, description) values (%s, %s, %s)",
        [(item.name, item.rubric, item.description) for item in ITEMS.values()],
    )


def _store_benchmarks(connection: Connection) -> None:
    connection.execute("delete from paper_benchmarks")
    with connection.cursor().copy(
        "copy paper_benchmarks from stdin (format csv, header, force_not_null (subject))"
    ) as copy:
        copy.write(_BENCHMARKS.read_bytes())
