"""A portfolio's provision and its movement, and the closing of a month."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from finhealth_db.database.rows import Rows, Tables, query
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log
from finhealth_db.schema.items import BUCKETS
from finhealth_db.text import printable
from finhealth_db.watching.portfolio import portfolio_names

Row = dict[str, Any]
TABLES = ("provisions", "ageing", "movement", "movements")
MOVEMENTS = ("new_debts", "paid_debts", "older_debts", "riskier_debts")
_LINES = """
    select * from provisions where portfolio = any(%s)
    order by portfolio, sum(provision) over (partition by portfolio, company_id) desc, company_id, array_position(%s, bucket)
"""
_MOVEMENTS = """
    select * from provision_movements where portfolio = any(%s)
    order by portfolio, abs(closing - opening) desc, company_id
"""
_LAST_CLOSE = """
    select closed_on, company_id, bucket, exposure, provision from closed_provisions
    where portfolio = %(name)s and closed_on = (select max(closed_on) from closed_provisions where portfolio = %(name)s)
"""
_STORED = (
    *("portfolio", "company_id", "bucket", "customer_id", "company_name", "currency", "exposure", "probability"),
    *("loss_given_default", "matrix_rate", "provision", "basis", "assumed", "model", "model_version", "health_class"),
    *("final_class", "as_of"),
)


def grouped(rows: Iterable[Row], column: str) -> dict[Any, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row[column]].append(row)
    return groups


def added_up(rows: list[Row], *columns: str) -> Row:
    return {column: float(sum(row[column] for row in rows)) for column in columns}


def _ageing(lines: list[Row]) -> list[Row]:
    """For one portfolio, a row for each bucket and one for all."""
    by_bucket = grouped(lines, "bucket")
    about = {name: lines[0][name] for name in ("portfolio", "ledger_date", "currency")}
    rows = []
    for name, own in {**{name: by_bucket[name] for name in BUCKETS}, "all": lines}.items():
        debtors = {line["company_id"] for line in own if line["exposure"]}
        rows.append(
            about | {"bucket": name, "debtors": len(debtors)} | added_up(own, "exposure", "provision", "in_credit")
        )
    return rows


def provision_tables(connection: Connection, names: list[str]) -> Tables:
    lines = query(connection, _LINES, [names, list(BUCKETS)])
    movements = query(connection, _MOVEMENTS, [names])
    ageing = [row for own in grouped(lines.records(), "portfolio").values() for row in _ageing(own)]
    movement = [
        {"portfolio": name, "since": own[0]["since"]} | added_up(own, "opening", *MOVEMENTS, "closing")
        for name, own in grouped(movements.records(), "portfolio").items()
    ]
    return dict(zip(TABLES, [lines, Rows.of_records(ageing), Rows.of_records(movement), movements], strict=True))


def _to_the_cent(lines: list[Row]) -> set[tuple[str, str, float, float]]:
    return {(row["company_id"], row["bucket"], round(row["exposure"], 2), round(row["provision"], 2)) for row in lines}


def _close(connection: Connection, name: str, lines: list[Row]) -> str:
    """Returns what to tell the user."""
    day = lines[0]["ledger_date"]
    if any("items_without_rate" in (line["assumed"] or "") for line in lines):
        raise FinhealthError(
            f"Portfolio {name!r} has amounts with no exchange rate, so nothing was closed. The view open_items shows"
            " them. Load a table with the columns currency, per_euro and rate_date."
        )
    last = query(connection, _LAST_CLOSE, {"name": name}).records()
    closed_on = last[0]["closed_on"] if last else None
    if closed_on == day and _to_the_cent(last) == _to_the_cent(lines):
        return f"Portfolio {name} was already closed on {day}, with the same figures."
    if closed_on and closed_on >= day.replace(day=1):
        raise FinhealthError(
            f"Portfolio {name!r} was closed on {closed_on} for good, and its ledger is of {day}. Nothing was closed."
            " Load a later month with --snapshot: what has changed shows in its movement."
        )
    with connection.cursor().copy(f"copy closed_provisions (closed_on, {', '.join(_STORED)}) from stdin") as copy:
        for line in lines:
            copy.write_row([day, *(line[column] for column in _STORED)])
    return f"Portfolio {name} is closed on {day}. The table closed_provisions keeps it for good."


def provision(connection: Connection, name: str | None = None, *, close: bool = False) -> Tables:
    """With `close` it stores the very rows that it returns, for every portfolio or for none."""
    names = portfolio_names(connection, name)
    with connection.transaction():
        if close:
            connection.execute("select pg_advisory_xact_lock('closed_provisions'::regclass::oid::bigint)")
        tables = provision_tables(connection, names)
        portfolios = grouped(tables["provisions"].records(), "portfolio") if close else {}
        said = [_close(connection, each, lines) for each, lines in portfolios.items()]
    for sentence in said:
        log.info("%s", printable(sentence))
    return tables
