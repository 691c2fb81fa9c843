"""What is known about a company, why it has its class, and what other amounts would make of it."""

from collections.abc import Sequence

from finhealth_db.database.rows import Rows, Tables, query
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.explaining import what_if
from finhealth_db.explaining.standing import find_subject, notices

_HEALTH = "company_id, company_name, closing_date, health_class, failure_rate_3y, score, probability, status, reasons"
# They end each row of the table health, which is all that CSV holds.
STANDING_COLUMNS = ["standing", "standing_since", "accounts_age_months", "has_stale_accounts"]


def explain(
    connection: Connection,
    company: str,
    year: int | None = None,
    changes: Sequence[str] = (),
    *,
    balance_with: str | None = None,
) -> Tables:
    """A what-if changes the stored amounts, reads the same views, and is rolled back."""
    if balance_with is not None and not changes:
        raise FinhealthError("--balance-with books the second entry of a what-if. Give the first with --change.")
    subject = find_subject(connection, company, year)
    known, said = subject.known, notices(subject)

    def read(columns: str, view: str, rest: str = "") -> Rows:
        statement = f"select {columns} from {view} where company_id = %s and filing_id = %s {rest}"
        return query(connection, statement, subject.key)

    with connection.transaction(force_rollback=True):
        health = read(f"'as filed' as scenario, {_HEALTH}", "financial_health")
        no_filing = {"company_id": known["company_id"], "company_name": known["company_name"], "status": "no_filing"}
        rows = health.rows or [tuple(map(no_filing.get, health.columns))]
        changed = Rows(what_if.COLUMNS, [])
        if changes:
            changed = what_if.what_if(connection, subject.key, changes, balance_with)
            rows = rows + read(f"'what if', {_HEALTH}", "financial_health").rows
            said["what_if"] = "The reasons and the other models' scores are those of the what-if."
        standing = tuple(known[name] for name in STANDING_COLUMNS)
        return {
            "health": Rows(health.columns + STANDING_COLUMNS, [row + standing for row in rows]),
            "what_if": changed,
            "reasons": read(
                "explanation, effect, value, reference_value as median_company, reason",
                "score_reasons",
                "and effect <> 0 order by importance",
            ),
            "since_last_year": read(
                "explanation, effect, value, previous_value, reason, previous_closing_date",
                "score_changes",
                "and effect <> 0 order by importance",
            ),
            "models": read(
                "model, score, probability, health_class, class_count, class_label, status, reasons",
                "scores",
                "and model <> 'nbb_2011' order by model",
            ),
            "notices": Rows(["topic", "notice"], list(said.items())),
            "events": query(
                connection,
                "select event_date, event from company_events where company_id = %s order by 1, 2",
                [known["company_id"]],
            ),
        }
