"""What was said about a company, from the history of scores."""

from datetime import date

from finhealth_db.database.rows import Tables, query
from finhealth_db.database.target import Connection, value
from finhealth_db.errors import FinhealthError
from finhealth_db.explaining.companies import identify, mistyped
from finhealth_db.progress import log
from finhealth_db.readers.detect import company_key

_SAID = "closing_date, model, model_version, status, reasons, score, probability, health_class"


def history(connection: Connection, company: str, day: date | None) -> Tables:
    """Every change, or what held at the end of a day, with its coefficients and bounds."""
    # The history outlasts a company that was removed.
    is_recorded = value(
        connection, "select exists (select from score_history where company_id = %s)", company_key(company)
    )
    key = {"company": company_key(company) if is_recorded else identify(connection, company), "day": day}
    changes = query(
        connection,
        f"select recorded_at::timestamp(0), {_SAID} from score_history join score_snapshots using (snapshot_id)"
        " where company_id = %(company)s order by snapshot_id, closing_date, model",
        key,
    )
    if not changes.rows:
        raise FinhealthError(
            f"The history has nothing on {key['company']}.{mistyped(connection, company)}"
            " It is kept after `finhealth build --set stored_scores=history`."
        )
    if day is None:
        return {"changes": changes}
    said = "(select * from scores_as_of(%(day)s::date + time '23:59:59.999999') where company_id = %(company)s) as said"
    statements = {
        "scores": f"select {_SAID}, said_since::timestamp(0) from {said} order by 1, 2",
        "coefficients": "select distinct model, model_version, segment, term, coefficient"
        f" from {said}, jsonb_to_recordset(coefficients) as terms (segment text, term text, coefficient float8) order by 1, 2, 3, 4",
        "bounds": "select distinct populations.key as population, fiscal_year, ratios.key as feature, limits.*"
        f" from {said}, jsonb_each(bounds) as populations, jsonb_each(populations.value) as ratios,"
        " jsonb_to_record(ratios.value) as limits (lower_bound float8, upper_bound float8, bounds_source text) order by 1, 2, 3",
    }
    tables = {name: query(connection, statement, key) for name, statement in statements.items()}
    if not tables["scores"].rows:
        log.warning("No score of %s held on that day. Its history starts on %s.", key["company"], changes.rows[0][0])
    return tables
