"""A connection to a database that is ready for use."""

from collections.abc import Iterator
from contextlib import contextmanager

import psycopg

from finhealth_db.database.build import build, has_this_release
from finhealth_db.database.install import install
from finhealth_db.database.locks import still_locked
from finhealth_db.database.marts import compute_if_stale
from finhealth_db.database.target import USE_UTF8, Connection, Database
from finhealth_db.errors import FinhealthError


@contextmanager
def connected(database: Database) -> Iterator[Connection]:
    """Changes nothing by itself, and puts the server's errors into words."""
    with database.open() as connection:
        try:
            # Compiling a query over all models can take minutes, and can't be cancelled.
            connection.set("jit", "off")
            yield connection
        except psycopg.errors.RaiseException as error:
            raise FinhealthError(error.diag.message_primary) from None
        except psycopg.errors.LockNotAvailable:
            raise still_locked(connection) from None
        except psycopg.errors.UntranslatableCharacter:
            encoding = connection.info.parameter_status("server_encoding")
            raise FinhealthError(
                f"The database has the encoding {encoding}, which lacks a letter that this command needs. {USE_UTF8}"
            ) from None
        except psycopg.Error as error:
            if isinstance(error, psycopg.errors.ActiveSqlTransaction | psycopg.errors.InvalidTransactionTermination):
                connection.require_session()
            is_lost = isinstance(error, psycopg.OperationalError) and (error.sqlstate or "57P").startswith("57P")
            if not is_lost and not connection.broken:
                raise FinhealthError(f"PostgreSQL refused: {error}") from None
            reason = str(error).splitlines()[0]
            raise FinhealthError(
                f"The connection was lost ({reason}). Nothing is half done: run the command again."
            ) from None


@contextmanager
def session(database: Database, *, views: bool = False, as_stored: bool = False) -> Iterator[Connection]:
    """Installs or migrates the schema first, and with `views` builds them if this release has not.

    Stored marts that are out of date are then computed, unless `as_stored` asks for what a dashboard sees.
    """
    with connected(database) as connection:
        install(connection, database)
        if views and not has_this_release(connection):
            build(connection, database, only_if_needed=True)
        elif views and not as_stored:
            compute_if_stale(connection)
        yield connection
