"""Shows scored filings to a person, with the reasons in words."""

from collections import Counter
from typing import Any

from rich.text import Text

from finhealth_db.cli.options import Common
from finhealth_db.cli.output import write_table
from finhealth_db.cli.people import class_cell, right
from finhealth_db.database.rows import Rows
from finhealth_db.explaining.standing import standing_in_words
from finhealth_db.loading.score import Scores
from finhealth_db.progress import log
from finhealth_db.wording import ENGLISH


def _line(row: dict[str, Any], standing: str | None) -> dict[str, object]:
    notes = ", ".join(ENGLISH.about(row.get("country")).reasons(row))
    if "model" in row:
        verdict = {
            "model": row["model"],
            "class": class_cell(row, is_plain=bool(standing)),
            "probability": row["probability"] and right(ENGLISH.rate(row["probability"])),
        }
    else:
        verdict = {
            "class": class_cell(row | {"outlook": row["class_label"]}, is_plain=bool(standing), is_short=True),
            "fail_3y": None if row["failure_rate_3y"] is None else right(ENGLISH.rate(row["failure_rate_3y"])),
        }
    return {
        "company": row["company_id"],
        "name": row["company_name"],
        "closing": row["closing_date"],
        **verdict,
        "status": row["status"],
        "notes": Text.assemble((standing, "bold red"), notes and f" Also: {notes}") if standing else notes,
    }


def _horizons(records: list[dict[str, Any]]) -> str:
    """A sentence for each model that gives a probability."""
    examples = {row["model"]: row for row in records if row["probability"] is not None}
    said = ""
    for model, row in examples.items():
        within = ENGLISH.horizon(row["horizon_days"])
        said += f"\nThe probability of {model} is of failure {within}, counted from the closing date."
        said += f" {ENGLISH.indicative(row)}".rstrip()
    return said


def show_health(common: Common, rows: Scores) -> None:
    if not common.is_for_people:
        common.show(rows)
        return
    records = rows.records()
    if not records:
        log.info("There are no filings to score yet. Load their accounts next.")
        return
    standings = {company: standing_in_words(known) for company, known in rows.impaired.items()}
    write_table(Rows.of_records([_line(row, standings.get(row["company_id"])) for row in records]))
    statuses = Counter(row["status"] for row in records)
    counts = ", ".join(f"{count:,} {status}" for status, count in statuses.most_common())
    if "model" in rows.columns:
        log.info("\n%s. Class 1 is the healthiest.%s", counts, _horizons(records))
    else:
        meaning = "fail_3y is the share of the class that failed within 3 years of the closing date"
        log.info("\n%s. Class 1 is the healthiest of 10; %s.", counts, meaning)
