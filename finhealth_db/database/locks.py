"""Waiting for other sessions."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import psycopg

from finhealth_db.database.connection import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log


def lock_wait() -> int:
    """How many seconds to wait for a lock that another program holds. dbt reads the same variable."""
    given = os.environ.get("FINHEALTH_LOCK_WAIT", "60")
    if not given.isdecimal() or not 1 <= int(given) <= 86400:
        raise FinhealthError(f"FINHEALTH_LOCK_WAIT can't be {given!r}. Give a number of seconds, from 1 to 86400.")
    return int(given)


def still_locked(connection: Connection) -> FinhealthError:
    """Names the sessions that hold locks on our tables."""
    connection.rollback()
    connection.begin_again()
    holders = connection.execute(
        "select distinct concat(pid, ' (', concat_ws(', ', usename, nullif(application_name, '')), ')')"
        " from pg_locks join pg_stat_activity using (pid) join pg_class on pg_class.oid = relation"
        " join pg_namespace on pg_namespace.oid = relnamespace"
        " where database = datid and datname = current_database() and nspname = any((current_schemas(false))[1:2])"
        " and granted and pid <> pg_backend_pid() and coalesce(xact_start < now() - interval '0.9 s', true)"
    ).fetchall()
    return FinhealthError(
        f"Waited {lock_wait()} s for a lock. Open transactions: process {', '.join(row[0] for row in holders) or 'none now'}. "
        "Nothing is half done. End that transaction or raise FINHEALTH_LOCK_WAIT, and run the command again."
    )


@contextmanager
def exclusive(connection: Connection, work: str) -> Iterator[None]:
    """Lets one command at a time do this kind of work. A command that dies frees the lock."""
    connection.require_session()
    lock = "hashtext('finhealth ' || current_setting('search_path')), hashtext(%s)"
    if connection.execute(f"select pg_try_advisory_lock({lock})", [work]).fetchone() == (False,):
        log.info("Waiting for another %s to finish.", work)
        with connection.transaction():
            connection.execute("set local lock_timeout = 0")
            connection.execute(f"select pg_advisory_lock({lock})", [work])
    try:
        yield
    finally:
        if connection.info.transaction_status in (
            psycopg.pq.TransactionStatus.IDLE,
            psycopg.pq.TransactionStatus.INTRANS,
        ):
            connection.execute(f"select pg_advisory_unlock({lock})", [work])
