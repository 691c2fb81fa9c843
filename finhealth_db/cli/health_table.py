"""Shows rows of financial_health to a person, with the reasons in words."""

from collections import Counter
from typing import Any

from rich.text import Text

from finhealth_db.cli.options import Common
from finhealth_db.cli.output import write_table
from finhealth_db.database.rows import Rows
from finhealth_db.explaining.standing import standing_in_words
from finhealth_db.loading.score import Scores
from finhealth_db.progress import log
from finhealth_db.wording import reasons_in_words

_COLOURS = {"favourable": "green", "neutral": "yellow", "vulnerable": "red"}


def _line(row: dict[str, Any], standing: str | None) -> tuple[object, ...]:
    has_class, rate = row["health_class"] is not None, row["failure_rate_3y"]
    colour = "" if standing else _COLOURS.get(row["class_label"], "")
    notes = reasons_in_words(row["reasons"])
    return (
        row["company_id"],
        row["company_name"],
        row["closing_date"],
        Text(str(row["health_class"]), colour, justify="right") if has_class else None,
        None if rate is None else Text(f"{rate:.2%}", justify="right"),
        row["status"],
        Text.assemble((standing, "bold red"), notes and f" Also: {notes}") if standing else notes,
    )


def show_health(common: Common, rows: Scores) -> None:
    if not common.is_for_people:
        common.show(rows)
        return
    records = rows.records()
    if not records:
        log.info("There are no filings to score yet. Load their accounts next.")
        return
    standings = {company: standing_in_words(known) for company, known in rows.impaired.items()}
    lines = [_line(row, standings.get(row["company_id"])) for row in records]
    write_table(Rows(["company", "name", "closing", "class", "fail_3y", "status", "notes"], lines))
    counts = ", ".join(
        f"{count:,} {status}" for status, count in Counter(row["status"] for row in records).most_common()
    )
    log.info(
        "\n%s. Class 1 is the healthiest of 10; fail_3y is the share of the class that failed within 3 years.", counts
    )
