"""Why a company has its class, and what other amounts would make of it."""

import re
from collections.abc import Sequence

from psycopg import sql

from finhealth_db.database.rows import Rows, Tables, query
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.loading.remove import company_key
from finhealth_db.readers.headers import recognise
from finhealth_db.schema.items import STATEMENT_ITEMS

_HEALTH = "company_id, company_name, closing_date, health_class, failure_rate_3y, score, probability, status, reasons"


def find_filing(connection: Connection, company: str, year: int | None) -> tuple[str, int]:
    """The company's id, and its last filing of that year or of all."""
    company_id = company_key(company)
    filings = connection.execute(
        "select fiscal_year, filing_id from ratios where company_id = %s order by closing_date", [company_id]
    ).fetchall()
    if not filings:
        raise FinhealthError(f"No accounts of company {company_id} are loaded. Check its id, or load them.")
    by_year: dict[int, int] = dict(filings)
    if year is not None and year not in by_year:
        raise FinhealthError(
            f"Company {company_id} has no accounts of {year}. Choose from {', '.join(map(str, by_year))}."
        )
    return company_id, by_year[year or max(by_year)]


def _apply(connection: Connection, filing_id: int, change: str) -> tuple[str, float | None, float]:
    found = re.fullmatch(r"(.+?)\s*([-+]?)=\s*([-+]?[0-9]{1,15}(?:\.[0-9]{1,6})?)\s*(%?)", change.strip())
    item = found and recognise(found[1]).item
    if not found or item not in STATEMENT_ITEMS or (found[2] and found[4]):
        raise FinhealthError(
            f"--change can't be {change!r}. Give a rubric or an item that models use, as in 42/48=-20%, 54/58+=5000 or 9904=0."
        )
    formula = (
        "coalesce({0}, 0) * (1 + {1}::numeric / 100)"
        if found[4]
        else f"coalesce({{0}}, 0) {found[2]} {{1}}::numeric"
        if found[2]
        else "{1}::numeric"
    )
    name = sql.Identifier(str(item))
    before = connection.execute(
        sql.SQL("select {} from statements where filing_id = %s").format(name), [filing_id]
    ).fetchone()
    if before is None:
        raise FinhealthError("This filing has no amounts to change.")
    update = sql.SQL("update statements set {0} = " + formula + " where filing_id = {2} returning {0}")
    ((after,),) = connection.execute(update.format(name, sql.Literal(found[3]), sql.Literal(filing_id)))
    return found[1], before[0], after


def explain(connection: Connection, company: str, year: int | None = None, changes: Sequence[str] = ()) -> Tables:
    """A what-if changes the stored amounts, reads the same views, and is rolled back."""
    key = find_filing(connection, company, year)

    def read(columns: str, view: str, rest: str = "") -> Rows:
        return query(connection, f"select {columns} from {view} where company_id = %s and filing_id = %s {rest}", key)

    with connection.transaction(force_rollback=True):
        health = read(f"'as filed' as scenario, {_HEALTH}", "financial_health")
        changed = Rows(["amount", "as_filed", "what_if"], [_apply(connection, key[1], change) for change in changes])
        if changes:
            health = Rows(health.columns, health.rows + read(f"'what if', {_HEALTH}", "financial_health").rows)
        return {
            "health": health,
            "what_if": changed,
            "reasons": read(
                "explanation, effect, value, reference_value as median_company, reason",
                "score_reasons",
                "and effect <> 0 order by importance",
            ),
            "since_last_year": read(
                "explanation, effect, value, previous_value, reason",
                "score_changes",
                "and effect <> 0 order by importance",
            ),
            "models": read(
                "model, score, probability, health_class, class_count, class_label, status, reasons",
                "scores",
                "and model <> 'nbb_2011' order by model",
            ),
        }
