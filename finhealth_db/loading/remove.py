"""Takes data out again: a company, one of its filings, or a whole load."""

from datetime import date

from finhealth_db.database.locks import exclusive
from finhealth_db.database.rows import Rows, query
from finhealth_db.database.target import Connection, value
from finhealth_db.explaining.companies import identify, mistyped, stored_id
from finhealth_db.progress import log

_UNDO_COUNTS = "select relation, outcome, sum(row_count)::bigint from pg_temp.undo_counts group by relation, outcome"
_OUTCOMES = {
    "removed": "Removed",
    "restored": "Put back",
    "kept": "Kept, since they do not rest on this load alone",
}
_NOUNS = {
    "companies": ("company", "companies"),
    "filings": ("filing", "filings"),
    "legal_events": ("event", "events"),
    "exposures": ("exposure", "exposures"),
    "filing_extras": ("row of labels and extra columns", "rows of labels and extra columns"),
    "activities": ("activity", "activities"),
    "overdue_credit": ("month of overdue credit", "months of overdue credit"),
    "output_gaps": ("output gap", "output gaps"),
    "dated_rates": ("exchange rate", "exchange rates"),
    "provision_matrix": ("rate of the matrix", "rates of the matrix"),
    "register_extracts": ("extract of the register", "extracts of the register"),
    "register_backlog": ("waiting row of the register", "waiting rows of the register"),
}


def remove(connection: Connection, company: str, closing_date: date | None) -> Rows:
    """A filing goes with its corrections, its label and its extra columns. A name must be given whole."""
    # Companies can be removed before any view is built.
    has_views = value(connection, "select to_regclass('company_details') is not null")
    company_id = identify(connection, company, whole_name=True) if has_views else stored_id(connection, company)
    chosen = "company_id = %s and closing_date = coalesce(%s, closing_date)"
    with exclusive(connection, "load"), connection.transaction():
        filings = connection.execute(f"delete from filings where {chosen}", [company_id, closing_date]).rowcount
        connection.execute(f"delete from filing_extras where {chosen}", [company_id, closing_date])
        companies = 0
        if closing_date is None:
            companies = connection.execute("delete from companies where company_id = %s", [company_id]).rowcount
            # Its details must not live on in the journal of loads.
            connection.execute(
                "delete from load_changes where relation <> 'filings' and key -> 0 = to_jsonb(%s::text)", [company_id]
            )
    if not filings and not companies:
        log.warning(
            "Nothing was removed: there is no %s.%s",
            f"filing of {company_id} at {closing_date}" if closing_date else f"company {company_id}",
            mistyped(connection, company) if has_views else "",
        )
    return Rows(["company_id", "companies_removed", "filings_removed"], [(company_id, companies, filings)])


def list_loads(connection: Connection, load_id: int | None = None) -> Rows:
    return query(
        connection,
        "select load_id, loaded_at::timestamp(0), loaded_by, file, kind, rows_read, rows_stored, sha256"
        " from loads join load_files using (load_id) where load_id = coalesce(%s, load_id) order by load_id desc, file_number",
        [load_id],
    )


def undo(connection: Connection, load_id: int) -> Rows:
    """Says what went with the load, and returns its files."""
    with exclusive(connection, "load"), connection.transaction():
        files = list_loads(connection, load_id)
        connection.execute("call undo_load(%s)", [load_id])
        counts = connection.execute(_UNDO_COUNTS).fetchall()
    _tell_outcome(counts)
    return files


def _tell_outcome(counts: list[tuple[str, str, int]]) -> None:
    found = {(relation, outcome): count for relation, outcome, count in counts}
    for outcome, heading in _OUTCOMES.items():
        phrases = []
        for relation, (one, several) in _NOUNS.items():
            count = found.get((relation, outcome))
            if count:
                phrases.append(f"{count:,} {one if count == 1 else several}")
        if phrases:
            log.info("%s: %s.", heading, ", ".join(phrases))
