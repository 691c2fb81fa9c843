"""Warns of filings whose amounts contradict each other. dbt_project/models/accounts/int_amounts.sql has the rule."""

from typing import Any

from finhealth_db.database.rows import query_file
from finhealth_db.database.target import Connection
from finhealth_db.progress import log
from finhealth_db.text import printable

# Each code of the rule, with its words and the amounts to show.
_EXPLANATIONS = {
    "unbalanced": (
        "the balance sheet does not balance",
        ["total_assets", "total_equity_and_liabilities", "equity", "total_liabilities"],
    ),
    "current_assets_above_total": ("current assets exceed the total", ["current_assets", "total"]),
    "cash_above_current_assets": ("cash exceeds current assets", ["cash", "current_assets"]),
    "current_liabilities_above_total": (
        "current liabilities exceed all liabilities",
        ["current_liabilities", "total_liabilities"],
    ),
    "negative_balance": (
        "current assets or debts are negative",
        ["current_assets", "current_liabilities", "total_liabilities"],
    ),
    "liabilities_equal_total": ("the liabilities may include equity", ["total_liabilities", "total"]),
}


def _explain(code: str, filing: dict[str, Any]) -> str:
    words, names = _EXPLANATIONS[code]
    amounts = [f"{name} {filing[name]:,.15g}" for name in names if filing[name] is not None]
    return f"{words} ({', '.join(amounts)})"


def warn_of_contradictions(connection: Connection, load_id: int | None = None) -> None:
    """Among the filings of one load, or among all. The views must be those of this release."""
    filings = query_file(connection, "load/contradictions.sql", load_id).records()
    if not filings:
        return
    for filing in filings:
        explanations = [_explain(code, filing) for code in filing["contradictions"].split(",")]
        company = printable(filing["company_id"])
        log.warning("Company %s at %s: %s.", company, filing["closing_date"], "; ".join(explanations))
    log.warning(
        "Amounts contradict each other in %s of the filings, so their scores are provisional at best, and the column"
        " reasons says why. Check those amounts and load them again. Leave an unknown amount blank, not 0.",
        f"{filings[0]['filings']:,}",
    )
