"""What is known about a company, why it has its class, and what other amounts would make of it."""

from collections.abc import Sequence
from typing import Any

from finhealth_db.database.rows import Rows, Tables, query
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.explaining import what_if
from finhealth_db.explaining.credit import credit_tables
from finhealth_db.explaining.standing import notices
from finhealth_db.explaining.subject import Subject, health, other_opinions, subject_of
from finhealth_db.registry.models import Version
from finhealth_db.registry.primary import mart

_HEALTH = [
    *["scenario", "company_id", "company_name", "closing_date", "health_class", "failure_rate_3y", "score"],
    *["probability", "status", "reasons", "model", "class_count", "class_label", "outlook", "failure_rate"],
    *["horizon_days", "higher_is_riskier", "population"],
    # CSV holds only this table, so it repeats what the notices say.
    *["standing", "standing_since", "accounts_age_months", "has_stale_accounts", "country", "assumed_rate"],
]
_IN_WORDS = "label, unit, own_value, risk_effect"


def explain(
    connection: Connection,
    company: str,
    year: int | None = None,
    changes: Sequence[str] = (),
    *,
    balance_with: str | None = None,
    model: Version | None = None,
) -> Tables:
    """A what-if changes the stored amounts, reads the same views, and is rolled back."""
    if balance_with is not None and not changes:
        raise FinhealthError("--balance-with books the second entry of a what-if. Give the first with --change.")
    subject = subject_of(connection, company, year, model)
    with connection.transaction(force_rollback=True):
        said, credit = notices(subject), credit_tables(connection, subject.known["company_id"])
        scenarios: dict[str, dict[str, Any]] = {"as filed": subject.filing or {"status": "no_filing"}}
        changed = Rows(what_if.COLUMNS, [])
        if changes:
            changed = what_if.what_if(connection, subject, changes, balance_with)
            (scenarios["what if"],) = health(connection, subject.this, subject.key, subject.version).records()
            said["what_if"] = "The reasons and the other models' scores are those of the what-if."
        rows = [subject.known | row | {"scenario": name} for name, row in scenarios.items()]
        return {
            "health": Rows(_HEALTH, [tuple(map(row.get, _HEALTH)) for row in rows]),
            "what_if": changed,
            **_reasons(connection, subject),
            "models": other_opinions(connection, subject),
            "notices": Rows(["topic", "notice"], list(said.items())),
            "events": query(
                connection,
                "select event_date, event from company_events where company_id = %(company)s order by 1, 2",
                subject.key,
            ),
            **credit,
        }


def _reasons(connection: Connection, subject: Subject) -> Tables:
    def read(columns: str, view: str) -> Rows:
        statement = (
            f"select explanation, effect, value, {columns} from {mart(view, subject.version)} as reasons"
            f" where {subject.this} and effect <> 0 order by importance"
        )
        return query(connection, statement, subject.key)

    return {
        "reasons": read(
            f"reference_value as median_company, reason, {_IN_WORDS}, reference_score, reference_source, level,"
            " fiscal_year",
            "score_reasons",
        ),
        "since_last_year": read(
            f"previous_value, reason, previous_closing_date, {_IN_WORDS}, previous_own_value, previous_score, level, previous_level",
            "score_changes",
        ),
    }
