"""Writes one what-if into the latest filing of many debtors, inside a transaction that the caller rolls back."""

from collections.abc import Sequence
from typing import Any

from finhealth_db.database.rows import query
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.explaining.bookkeeping import Change, item_named
from finhealth_db.explaining.what_if import Filing
from finhealth_db.progress import log, progress
from finhealth_db.wording import ENGLISH

# The values of loss_basis under which a debtor's expected loss follows its score.
BY_SCORE = ("score", "stale_score", "class_rate")
_LATEST = """
    select company_id, filing_id, model, model_version, score, currency from company_health where company_id = any(%s)
"""


def stress(
    connection: Connection, debtors: list[dict[str, Any]], texts: Sequence[str], balance_with: str | None
) -> dict[str, str]:
    """Returns, by company, why a scored debtor is left as filed. Losing its score would pass for losing its risk."""
    changes = [Change.read(text) for text in texts]
    second = None if balance_with is None else item_named(balance_with, "--balance-with")
    ids = [row["company_id"] for row in debtors if row["loss_basis"] in (*BY_SCORE, "no_probability")]
    if not ids:
        raise FinhealthError("No debtor counts by its score, so there is nothing to stress.")

    def latest() -> dict[str, dict[str, Any]]:
        return {row["company_id"]: row for row in query(connection, _LATEST, [ids]).records()}

    before, notes, applied = latest(), {}, {}
    _check_currencies(changes, {row["currency"] for row in before.values()})
    unread: dict[tuple[str, str | None, str], bool] = {}
    with progress("Applying the change", len(before)) as done:
        for number, (company_id, row) in enumerate(before.items()):
            try:
                filing = Filing.read(connection, row, unread)
                after, _ = filing.book(changes, second)
                if unknown := next((change.name for change in changes if after[change.item] is None), None):
                    raise FinhealthError(f"{unknown} is unknown in this filing.")
            except FinhealthError as refusal:
                notes[company_id] = str(refusal)
            else:
                applied[company_id] = filing, filing.moved(after)
                filing.store(filing.moved(after))
            done(number)
    now = latest()
    for company_id, (filing, moved) in applied.items():
        if now[company_id]["score"] is None or now[company_id]["model"] != filing.model:
            why = ", ".join(ENGLISH.reasons(filing.verdict()._asdict()))
            cure = " Name the second entry with --balance-with." if "balance" in why and not second else ""
            notes[company_id] = f"{filing.model} would no longer score it ({why}).{cure}"
            filing.store({item: filing.stored[item] for item in moved})
    if len(notes) == len(before):
        company_id, why = next(iter(notes.items()))
        raise FinhealthError(f"The change could not be applied to any debtor. For {company_id}: {why}")
    if all(now[company_id]["score"] == before[company_id]["score"] for company_id in before.keys() - notes.keys()):
        log.warning("No score moves. The model may not read that amount. --balance-with carries it into its subtotals.")
    overridden = [row["company_id"] for row in debtors if row["loss_basis"] == "override"]
    return notes | dict.fromkeys(overridden, "Its class is overridden, whatever its accounts say.")


def _check_currencies(changes: Sequence[Change], currencies: set[str]) -> None:
    """A percentage, or nil, means the same in every currency."""
    amounts = [change.name for change in changes if change.how != "%" and change.number]
    if amounts and len(currencies) > 1:
        log.warning(
            "The debtors' accounts are in %s, and the amount for %s counts in each one's own currency."
            " Give a percentage to stress them alike.",
            ", ".join(sorted(currencies)),
            amounts[0],
        )
