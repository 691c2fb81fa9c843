"""Deletes a company, or one of its filings."""

from datetime import date

from finhealth_db.database.rows import Rows
from finhealth_db.database.target import Connection, exclusive
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log
from finhealth_db.readers import fields
from finhealth_db.readers.base import BadValue


def company_key(given: str) -> str:
    """The id as it is stored, for an enterprise number in any spelling."""
    try:
        return fields.company_id(given)
    except BadValue as problem:
        raise FinhealthError(f"{given!r} {problem}") from None


def remove(connection: Connection, company: str, closing_date: date | None) -> Rows:
    """A filing goes with its corrections, its label and its extra columns."""
    company_id = company_key(company)
    chosen = "company_id = %s and closing_date = coalesce(%s, closing_date)"
    with exclusive(connection, "load"), connection.transaction():
        filings = connection.execute(f"delete from filings where {chosen}", [company_id, closing_date]).rowcount
        connection.execute(f"delete from filing_extras where {chosen}", [company_id, closing_date])
        companies = 0
        if closing_date is None:
            companies = connection.execute("delete from companies where company_id = %s", [company_id]).rowcount
    if not filings and not companies:
        log.warning(
            "Nothing was removed: there is no %s.",
            f"filing of {company_id} at {closing_date}" if closing_date else f"company {company_id}",
        )
    return Rows(["company_id", "companies_removed", "filings_removed"], [(company_id, companies, filings)])
