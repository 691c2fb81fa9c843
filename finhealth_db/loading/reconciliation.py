"""Says how a ledger's rows add up to its exposures, and which of its debtors deserve a second look."""

from collections.abc import Callable
from datetime import date
from itertools import groupby
from typing import Any

from finhealth_db.database.rows import query
from finhealth_db.database.settings import own_currency
from finhealth_db.database.target import Connection
from finhealth_db.explaining.names import are_unlike
from finhealth_db.loading.ledger import Files, has_kind
from finhealth_db.loading.staging import script
from finhealth_db.loading.warnings import list_some
from finhealth_db.progress import log
from finhealth_db.readers.company_numbers import has_wrong_check_digit
from finhealth_db.text import printable, quoted

Row = dict[str, Any]
_DAYS_OF_A_RATE = 31


def _debtors(count: int) -> str:
    return "1 debtor" if count == 1 else f"{count:,} debtors"


def _in_currency(row: Row, own: str) -> str:
    said = f"{row['amount']:,.2f} {row['currency']}"
    if row["currency"] == own:
        return said
    rate = f"the rate of {row['rate_date']}" if row["rate_date"] else "the rate in exchange_rates"
    return f"{said} ({row['converted']:,.2f} {own} at {rate})"


def _tell_sums(name: str, sums: list[Row], own: str, snapshot: date | None) -> None:
    """`sums` has a row for each currency of one file."""
    first = sums[0]
    total = first["exposure"] + first["in_credit"]
    said = f"{name}: the rows of {_debtors(first['debtors'])} add up to "
    said += " and ".join(_in_currency(row, own) for row in sums)
    if len(sums) > 1:
        said += f", so {total:,.2f} {own}"
    if first["debtors_in_credit"]:
        credit = f"{-first['in_credit']:,.2f} for {_debtors(first['debtors_in_credit'])} in credit"
        said += f". That is an exposure of {first['exposure']:,.2f}, less {credit}"
    log.info("%s.", said)
    if total < 0:
        log.warning("%s adds up to less than nil. If a minus sign marks what you are owed, turn the signs round.", name)
    if snapshot is None and any(row["dated_items"] for row in sums):
        log.warning(
            "%s is aged on the as-of date, now %s. If it is the ledger of another day, pass --snapshot DATE.",
            name,
            first["ledger_date"],
        )
    for row in sums:
        if (
            row["currency"] != own
            and row["rate_date"]
            and (row["ledger_date"] - row["rate_date"]).days > _DAYS_OF_A_RATE
        ):
            log.warning("%s: the rate for %s is that of %s. Load a newer one.", name, row["currency"], row["rate_date"])


def _warn_of_debtors(connection: Connection, files: Files) -> None:
    debtors = query(connection, script("ledger/matches.sql")).records()

    def warn(is_doubtful: Callable[[Row], object], say: Callable[[Row], str], rest: str) -> None:
        doubtful = filter(is_doubtful, debtors)
        list_some([f"{files[row['source_number']].place(row['row_number'])}: {say(row)}" for row in doubtful], rest)

    warn(
        lambda row: not row["has_accounts"] and has_wrong_check_digit(row["company_id"], row["country"]),
        lambda row: (
            f"{quoted(row['company_id'])} has a wrong check digit. Correct it, or link it with `finhealth match`."
        ),
        "numbers",
    )
    warn(
        lambda row: (
            row["has_accounts"] and row["name"] and row["other_name"] and are_unlike(row["name"], row["other_name"])
        ),
        lambda row: (
            f"{quoted(row['name'])} has the number of {quoted(row['other_name'])}, {row['company_id']}. Check it."
        ),
        "debtors",
    )
    unmatched = {row["company_id"] for row in debtors if row["is_customer"] and not row["has_accounts"]}
    if unmatched:
        log.info(
            "With no accounts: %s. They count in every total. `finhealth match` lists them.", _debtors(len(unmatched))
        )


def reconcile(connection: Connection, files: Files, snapshot: date | None) -> None:
    if not has_kind(files, "exposures"):
        return
    own = own_currency(connection)
    sums = query(connection, script("ledger/reconciliation.sql")).records()
    for number, rows in groupby(sums, lambda row: row["source_number"]):
        _tell_sums(files[number].name, list(rows), own, snapshot)
    for portfolio, debtors, exposure in connection.execute(script("ledger/left_standing.sql")):
        log.warning(
            "Portfolio %s has %s whom this load lacks, and who still owe %s. If they have paid, load it again with"
            " --snapshot DATE.",
            printable(portfolio),
            _debtors(debtors),
            f"{exposure:,.2f}",
        )
    _warn_of_debtors(connection, files)
    connection.execute("drop view lacking_debtors")
