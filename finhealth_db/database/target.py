"""Turns --db and --schema into connections."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psycopg
from psycopg import sql
from psycopg.conninfo import conninfo_to_dict

from finhealth_db.database import pooler
from finhealth_db.database.connection import Connection as Connection
from finhealth_db.database.embedded import EmbeddedServer, default_folder
from finhealth_db.database.locks import lock_wait
from finhealth_db.errors import FinhealthError

OLDEST_POSTGRES = 15
USE_UTF8 = (
    "Make a database with `create database NAME encoding 'UTF8' template template0`, and pass that as --db."
    " `finhealth db backup` and `db restore` move what you have loaded."
)


def _given(db: str | os.PathLike[str] | None) -> str:
    return os.fspath(db or os.environ.get("FINHEALTH_DB", ""))


def embedded_server(db: str | os.PathLike[str] | None, demo: bool = False) -> EmbeddedServer | None:
    """The server that --db names, or None if it is a URL. The demo never goes to a server given by URL."""
    given = _given(db)
    if "://" in given or re.search(r"\b(host|dbname|password)=", given):
        if not demo:
            return None
        given = ""
    return EmbeddedServer((Path(given).expanduser() if given else default_folder()).resolve())


def _checked_url(url: str) -> str:
    """libpq's own complaints quote the URL, password and all, so none is passed on."""
    url = re.sub(r"^postgres(ql)?(\+\w+)?://", "postgresql://", url)
    try:
        parts = conninfo_to_dict(url) if url.startswith("postgresql://") else None
    except psycopg.Error:
        parts = None
    stray = parts and "@" in f"{parts.get('host')}{parts.get('dbname')}"
    if parts is None or stray or not re.fullmatch(r"[0-9,]*", str(parts.get("port", ""))):
        raise FinhealthError(
            "--db is neither a folder nor a URL like postgresql://USER:PASSWORD@HOST:PORT/DATABASE. "
            "In a password, write @ as %40, / as %2F and % as %25."
        )
    return url


def _checked_schema(schema: str) -> str:
    """dbt puts a schema's name between quotes without escaping it, and we add _internal to it."""
    if not re.fullmatch(r"[^\"'\\$\x00-\x1f]+", schema) or len(schema.encode()) > 54 or schema != schema.strip():
        raise FinhealthError(f"{schema!r} can't be the schema. Use at most 54 bytes, with no quote, \\ or $.")
    return schema


def _create_if_absent(maintenance_url: str, name: str) -> None:
    with Database(maintenance_url).open() as connection:
        connection.execute("select pg_advisory_lock(hashtext('finhealth create database'))")
        if not connection.execute("select from pg_database where datname = %s", [name]).rowcount:
            connection.execute(sql.SQL("create database {}").format(sql.Identifier(name)))


@dataclass(frozen=True)
class Database:
    url: str = field(repr=False)
    schema: str = "finhealth"

    @classmethod
    def locate(
        cls, db: str | os.PathLike[str] | None = None, schema: str | None = None, demo: bool = False
    ) -> "Database":
        """Starts the embedded server if need be."""
        schema = _checked_schema(schema or os.environ.get("FINHEALTH_SCHEMA") or "finhealth")
        server = embedded_server(db, demo)
        if server is None:
            return cls(_checked_url(_given(db)), schema)
        return cls.embedded(server.folder, "demo" if demo else "finhealth", schema)

    @classmethod
    def embedded(cls, folder: Path, name: str, schema: str) -> "Database":
        login = EmbeddedServer(folder).start()
        _create_if_absent(login.url("postgres"), name)
        return cls(login.url(name), schema)

    @property
    def internal_schema(self) -> str:
        return f"{self.schema}_internal"

    @property
    def search_path(self) -> list[str]:
        return [self.schema, self.internal_schema, "public", "pg_temp"]

    @property
    def set_search_path(self) -> str:
        schemas = sql.SQL(", ").join(map(sql.Identifier, self.search_path))
        return f"set search_path = {schemas.as_string()}"

    def _connect(self) -> Connection:
        options: dict[str, Any] = {"fallback_application_name": "finhealth", "client_encoding": "utf8"}
        if "connect_timeout" not in self.url and "PGCONNECT_TIMEOUT" not in os.environ:
            options["connect_timeout"] = 15
        return Connection.connect(self.url, autocommit=True, **options)

    def open(self) -> Connection:
        """A connection on which our tables and views need no schema prefix. Use it in a `with`, which commits."""
        try:
            connection = self._connect()
            if pooler.shares_processes(connection, self._connect):
                connection.keep_to_one_transaction()
        except psycopg.OperationalError as error:
            reason = str(error).splitlines()[0]
            raise FinhealthError(f"Can't connect to the database: {reason}. Check --db or FINHEALTH_DB.") from None
        if (version := connection.info.server_version // 10000) < OLDEST_POSTGRES:
            connection.close()
            raise FinhealthError(f"The server runs PostgreSQL {version}. Use {OLDEST_POSTGRES} or later.")
        connection.set("search_path", *self.search_path)
        connection.set("datestyle", "iso")
        connection.set("extra_float_digits", "1")
        connection.set("lock_timeout", f"{lock_wait()}s")
        # After waiting for a lock, a command must see what the holder stored, whatever the role's default.
        connection.set("default_transaction_isolation", "read committed")
        # Ends the query of a command that was killed, and frees its locks. A server on Windows can't.
        with suppress(psycopg.errors.InvalidParameterValue), connection.transaction():
            connection.set("client_connection_check_interval", "1s")
        return connection


def value(connection: Connection, query: str | sql.Composed, *parameters: Any) -> Any:
    """The first column of the first row, or None."""
    row = connection.execute(query, parameters or None).fetchone()
    return row[0] if row else None


def check_encoding(connection: Connection) -> None:
    """Under SQL_ASCII, PostgreSQL takes each byte for a letter, so it would cut names apart."""
    if connection.info.parameter_status("server_encoding") == "SQL_ASCII":
        raise FinhealthError(f"The database has the encoding SQL_ASCII, which finhealth can't work in. {USE_UTF8}")


def server_version(connection: Connection) -> str:
    return "{}.{}".format(*divmod(connection.info.server_version, 10000))


@contextmanager
def snapshot(connection: Connection) -> Iterator[None]:
    """Every query sees the same rows, while loads go on."""
    # Only a new transaction can change its isolation.
    connection.begin_again("repeatable read")
    with connection.transaction():
        connection.execute("set transaction isolation level repeatable read, read only; set local timezone = 'UTC'")
        yield
    connection.begin_again()
