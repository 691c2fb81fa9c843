"""Backups that any supported PostgreSQL can restore, which a dump by a newer pg_dump does not promise.

Format 1 is a zip archive. manifest.json has `finhealth_backup_format`, the `revision` of the schema, and the
columns and types of each of the `tables` (parents first) and of the `frozen` statistics. Each of those is a
member NAME.copy, in the text format of COPY. Everything else is made again by the next build.
"""

import json
import os
import secrets
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import psycopg
from psycopg import sql

from finhealth_db import resources
from finhealth_db.database.build import build
from finhealth_db.database.install import REVISIONS, install, migrate, revision
from finhealth_db.database.locks import exclusive
from finhealth_db.database.rows import Rows
from finhealth_db.database.target import Connection, Database, snapshot, value
from finhealth_db.errors import FinhealthError
from finhealth_db.exporting.tables import Columns, columns_of, drafts
from finhealth_db.progress import progress
from finhealth_db.schema.tables import metadata

_REBUILT = ("installed_parts", "stored_relations", "stored_years", "stale_companies", "deferred_parts")


def _copy(table: sql.Identifier, columns: Columns, direction: str) -> sql.Composed:
    return sql.SQL("copy {} ({}) " + direction).format(table, sql.SQL(", ").join(map(sql.Identifier, columns)))


def backup(connection: Connection, database: Database, path: Path) -> Rows:
    """Only the file's owner can read it."""
    if path.is_dir():
        raise FinhealthError(f"{path} is a folder. Give the name of a file, such as backup.zip.")
    counts = []
    with drafts(path.parent) as scratch, progress("Backing up"):
        draft = scratch / path.name
        draft.touch(0o600)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive, snapshot(connection):
            frozen = psycopg.RawCursor(connection).execute(
                resources.read_sql("backup/frozen_tables.sql"), [database.internal_schema]
            )
            groups = {
                "tables": [table.name for table in metadata.sorted_tables if table.name not in _REBUILT],
                "frozen": [name for (name,) in frozen],
            }
            manifest: dict[str, Any] = {"finhealth_backup_format": 1, "revision": revision(connection, database)}
            for group, names in groups.items():
                manifest[group] = {name: columns_of(connection, name) for name in names}
                for name, columns in manifest[group].items():
                    cursor = connection.cursor()
                    with (
                        archive.open(f"{name}.copy", "w", force_zip64=True) as member,
                        cursor.copy(_copy(sql.Identifier(name), columns, "to stdout")) as copy,
                    ):
                        member.writelines(copy)
                    counts.append((name, cursor.rowcount))
            archive.writestr("manifest.json", json.dumps(manifest, indent=1))
        with draft.open("rb") as file:
            os.fsync(file.fileno())
    return Rows(["table", "rows"], [count for count in counts if count[1]])


@contextmanager
def _opened(path: Path) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read("manifest.json"))
            if manifest["finhealth_backup_format"] != 1 or manifest["revision"] not in REVISIONS:
                raise FinhealthError(f"{path} is from a newer release. Nothing was changed. Upgrade finhealth-db.")
            yield archive, manifest
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, psycopg.DataError) as error:
        raise FinhealthError(
            f"{path} is damaged, or is not from `finhealth db backup` ({str(error).splitlines()[0]}). Nothing was restored."
        ) from None


def _fill(connection: Connection, archive: zipfile.ZipFile, schema: str, name: str, columns: Columns) -> None:
    with (
        archive.open(f"{name}.copy") as member,
        connection.cursor().copy(_copy(sql.Identifier(schema, name), columns, "from stdin")) as copy,
    ):
        while block := member.read(2**20):
            copy.write(block)


def _make_frozen(connection: Connection, schema: str, name: str, columns: Columns) -> None:
    """An empty table with these columns. The next build finds it, and leaves its rows as they are."""
    table = sql.Identifier(schema, name)
    if value(connection, "select to_regnamespace(quote_ident(%s))", schema) is None:
        connection.execute(sql.SQL("create schema {}").format(sql.Identifier(schema)))
    emptying = "create table if not exists {0} (); alter table {0} replica identity full; delete from {0}"
    connection.execute(sql.SQL(emptying).format(table))
    present = columns_of(connection, name)
    for column in [column for column in columns if column not in present]:
        kind = sql.SQL(value(connection, "select %s::regtype::text", columns[column]))
        connection.execute(sql.SQL("alter table {} add {} {}").format(table, sql.Identifier(column), kind))


def _store(connection: Connection, database: Database, path: Path) -> None:
    """Stores the rows under the backup's own revision, in one transaction."""
    with _opened(path) as (archive, manifest):
        migrate(database, manifest["revision"])
        tables = [sql.Identifier(database.schema, name) for name in manifest["tables"]]
        with exclusive(connection, "load"), connection.transaction():
            # The rows already hold all that our triggers would add. Keys and constraints are still checked.
            for table in tables:
                connection.execute(sql.SQL("alter table {} disable trigger user").format(table))
            connection.execute("set constraints all deferred")
            # An earlier revision lacks some of these.
            statement = "select tablename from pg_tables where schemaname = %s and tablename = any(%s)"
            rebuilt = connection.execute(statement, [database.schema, list(_REBUILT)]).fetchall()
            for table in [*(sql.Identifier(database.schema, name) for (name,) in rebuilt), *reversed(tables)]:
                # Under a publication, even an idle delete fails on the first release's load_changes, which has no key.
                if connection.execute(sql.SQL("select from {} limit 1").format(table)).rowcount:
                    connection.execute(sql.SQL("delete from {}").format(table))
            for name, columns in manifest["tables"].items():
                _fill(connection, archive, database.schema, name, columns)
            for name, columns in manifest["frozen"].items():
                _make_frozen(connection, database.internal_schema, name, columns)
                _fill(connection, archive, database.internal_schema, name, columns)
            connection.execute("set constraints all immediate")
            for table in tables:
                connection.execute(sql.SQL("alter table {0} enable trigger user; analyze {0}").format(table))
            connection.execute(resources.read_sql("backup/resume_sequences.sql"))


@contextmanager
def _upgraded(database: Database, path: Path) -> Iterator[Path]:
    """The backup as this release would have written it. Its rows go through the migrations in a schema of their own."""
    scratch = replace(database, schema=f"finhealth_restoring_{secrets.token_hex(4)}")
    with tempfile.TemporaryDirectory(prefix="finhealth-") as folder:
        with scratch.open() as connection:
            try:
                _store(connection, scratch, path)
                migrate(scratch, REVISIONS[-1])
                backup(connection, scratch, Path(folder, path.name))
            finally:
                for schema in (scratch.internal_schema, scratch.schema):
                    connection.execute(sql.SQL("drop schema if exists {} cascade").format(sql.Identifier(schema)))
        yield Path(folder, path.name)


def restore(connection: Connection, database: Database, path: Path) -> None:
    """Stores all of the backup or none, and then upgrades as usual."""
    with _opened(path) as (_, manifest):
        written_at = manifest["revision"]
    with exclusive(connection, "installation"), progress("Restoring"):
        found = revision(connection, database)
        if found and value(connection, resources.read_sql("backup/is_in_use.sql")):
            raise FinhealthError(
                f"Schema {database.schema} is in use, and nothing was changed. Restore to a new --db or --schema."
            )
        if found and found > written_at:
            with _upgraded(database, path) as upgraded:
                migrate(database, REVISIONS[-1])
                _store(connection, database, upgraded)
        else:
            _store(connection, database, path)
    install(connection, database)
    build(connection, database)
