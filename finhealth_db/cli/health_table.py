"""Shows rows of financial_health to a person, with the reasons in words."""

from collections import Counter
from typing import Any

from rich.text import Text

from finhealth_db.cli.output import write_table
from finhealth_db.database.rows import Rows
from finhealth_db.progress import log
from finhealth_db.schema.items import ITEMS

_REASONS = {
    "format": "not a company's own accounts",
    "legal_form": "not an NV, BV or CV",
    "currency": "not in euros",
    "too_small": "assets below €50,000",
    "period_length": "not a 12-month year",
    "no_current_assets": "no current assets",
    "no_short_term_debt": "no short-term debt",
    "unbalanced": "does not balance",
    "no_amounts": "the filing has no amounts",
    "age_assumed": "age assumed",
    "interest_assumed": "interest assumed",
    "distribution_assumed": "no payout assumed",
    "legal_form_unknown": "legal form unknown",
    "period_unknown": "year's length unknown",
    "model_not_active": "nbb_2011 is not active",
    "terms_not_built": "run finhealth build",
    "interest": "needs interest (65 or 650)",
}
_COLOURS = {"favourable": "green", "neutral": "yellow", "vulnerable": "red"}


def in_words(reasons: str | None) -> str:
    def words(code: str) -> str:
        rubric = code in ITEMS and ITEMS[code].rubric
        return _REASONS.get(code) or f"needs {code}" + (f" ({rubric})" if rubric else "")

    return ", ".join(map(words, reasons.split(","))) if reasons else ""


def _line(row: dict[str, Any]) -> tuple[object, ...]:
    has_class, rate = row["health_class"] is not None, row["failure_rate_3y"]
    return (
        row["company_id"],
        row["company_name"],
        row["closing_date"],
        Text(str(row["health_class"]), _COLOURS.get(row["class_label"], ""), justify="right") if has_class else None,
        None if rate is None else Text(f"{rate:.2%}", justify="right"),
        row["status"],
        in_words(row["reasons"]),
    )


def show_health(rows: Rows) -> None:
    records = rows.records()
    if not records:
        log.info("There are no filings to score yet. Load their accounts next.")
        return
    write_table(Rows(["company", "name", "closing", "class", "fail_3y", "status", "notes"], list(map(_line, records))))
    counts = ", ".join(
        f"{count:,} {status}" for status, count in Counter(row["status"] for row in records).most_common()
    )
    log.info(
        "\n%s. Class 1 is the healthiest of 10; fail_3y is the share of the class that failed within 3 years.",
        counts,
    )
