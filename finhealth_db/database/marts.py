"""Chooses between stored and computed marts for one connection, and says when storing them would pay."""

from collections.abc import Iterator
from contextlib import contextmanager

from finhealth_db.database.target import Connection, value
from finhealth_db.progress import log

# From this many filings, a query over all of them takes seconds.
MANY_FILINGS = 100_000


def has_many_filings(connection: Connection) -> bool:
    return bool(value(connection, "select exists (select from filings offset %s)", MANY_FILINGS - 1))


def are_stored(connection: Connection) -> bool:
    return bool(value(connection, "select exists (select from stored_relations where is_mart)"))


def advice(connection: Connection) -> str | None:
    if are_stored(connection) or not has_many_filings(connection):
        return None
    return "With this many filings, dashboards answer much faster after `finhealth build --set marts=stored`."


def compute_if_stale(connection: Connection) -> None:
    """A dashboard says when its rows were stored. A command does not, so it must not show old ones."""
    if value(connection, "select marts_are_stale()"):
        log.info("The stored marts are out of date, so this command computes them. `finhealth build` refreshes them.")
        connection.set("finhealth.marts", "live")
        connection.execute("discard plans")


@contextmanager
def on_trial(connection: Connection) -> Iterator[None]:
    """A transaction that is rolled back, in which the marts show what it changes."""
    with connection.transaction(force_rollback=True):
        connection.execute("set local finhealth.marts = live; discard plans")
        yield
    connection.execute("discard plans")
