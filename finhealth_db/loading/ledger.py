"""The steps of a load that concern exposures, their exchange rates and the provision matrix.

Each runs only if the load has such a table. So a role with no right to those tables can still load the others.
"""

from collections.abc import Mapping
from datetime import date

from finhealth_db.database.rows import query
from finhealth_db.database.settings import own_currency
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.loading.staging import Staged, script
from finhealth_db.readers.base import ROW_SPAN, Refusal, Refuse

Files = Mapping[int, Staged]
_LATER_SNAPSHOT = """
    select portfolio, max(snapshot_on) from exposures
    where snapshot_on > %s and portfolio in (select coalesce(portfolio, 'default') from staged_exposures)
    group by portfolio
"""


def has_kind(files: Files, kind: str) -> bool:
    return any(file.kind == kind and file.rows_read for file in files.values())


def _leave_out(connection: Connection, kind: str, rows: list[dict[str, object]]) -> None:
    sources = [row["source_number"] for row in rows]
    numbers = [row["row_number"] for row in rows]
    is_refused = "(source_number, row_number) in (select * from unnest(%s::int[], %s::bigint[]))"
    connection.execute(f"delete from staged_{kind} where {is_refused}", [sources, numbers])


def _refuse_conflicts(connection: Connection, files: Files, refuse: Refuse) -> None:
    conflicts = query(connection, script("ledger/conflicts.sql")).records()
    for row in conflicts:
        problem = f"{row['subject']} is also on row {row['first_row'] % ROW_SPAN}, with another value. Correct one."
        refuse(Refusal(files[row["source_number"]].name, problem, row["row_number"]))
    for kind in {row["kind"] for row in conflicts}:
        _leave_out(connection, kind, conflicts)


def _refuse_without_rate(connection: Connection, files: Files, refuse: Refuse) -> None:
    unrated = query(connection, script("ledger/rates.sql")).records()
    for row in unrated:
        problem = (
            f"the amount is in {row['currency']}, and {row['lacking']} has no rate on or before {row['ledger_date']}."
            " Load a table with the columns currency, per_euro and rate_date. If your own books are in"
            f" {row['currency']}, run `finhealth build --set currency={row['currency']}`."
        )
        refuse(Refusal(files[row["source_number"]].name, problem, row["row_number"]))
    _leave_out(connection, "exposures", unrated)


def prepare(connection: Connection, files: Files, snapshot: date | None, refuse: Refuse) -> None:
    """Stores the rates and the matrix, and leaves each staged exposure with a debtor and a rate."""
    kinds = [kind for kind in ("rates", "matrix", "exposures") if has_kind(files, kind)]
    if not kinds:
        return
    _refuse_conflicts(connection, files, refuse)
    for kind in kinds:
        if kind != "exposures":
            connection.execute(script(f"ledger/store_{kind}.sql"))
    if "exposures" not in kinds:
        return
    connection.execute(
        "select set_config('finhealth.snapshot', %s, true), set_config('finhealth.own_currency', %s, true)",
        [snapshot.isoformat() if snapshot else "", own_currency(connection)],
    )
    connection.execute("analyze staged_exposures")
    _refuse_without_rate(connection, files, refuse)
    connection.execute(script("ledger/debtors.sql"))


def check_snapshot(connection: Connection, files: Files, snapshot: date, skipped: list[Refusal]) -> None:
    """Whoever a snapshot lacks owes nothing, so it must be whole, and the newest."""
    if skipped:
        raise FinhealthError(
            f"{skipped[0]} With --snapshot nothing can be skipped, since a debtor left out would count as having paid."
        )
    if not has_kind(files, "exposures"):
        raise FinhealthError("--snapshot is for a table of exposures, and none with rows was read. Try --dry-run.")
    for portfolio, later in connection.execute(_LATER_SNAPSHOT, [snapshot]):
        raise FinhealthError(
            f"Portfolio {portfolio!r} has the snapshot of {later}, which is after {snapshot}."
            " Correct the date, or first undo that load. `finhealth loads list` shows it."
        )


def store(connection: Connection, files: Files) -> None:
    if has_kind(files, "exposures"):
        connection.execute(script("ledger/store_exposures.sql"))
