"""A digest of what became known since a moment."""

from datetime import date, datetime

from psycopg import errors

from finhealth_db.database import marts
from finhealth_db.database.rows import Rows, query_file
from finhealth_db.database.target import Connection, value
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log
from finhealth_db.watching.portfolio import portfolio_names

_CORRECTED = """
    select distinct company_id from company_news
    where kind = 'correction' and known_at >= %(moment)s and (
        %(portfolio)s::text is null
        or company_id in (select company_id from portfolio_risk where portfolio = %(portfolio)s)
    )
"""
_TAKE_BACK = """
    delete from filings where filing_id = any(array(
        select filing_id from company_news where kind = 'correction' and known_at >= %s and company_id = any(%s)
    ))
"""
# A table of the user's own may refer to the filings.
_NOT_ALLOWED = (
    errors.InsufficientPrivilege,
    errors.ReadOnlySqlTransaction,
    errors.LockNotAvailable,
    errors.ForeignKeyViolation,
)


def changes(connection: Connection, since: date | str, portfolio: str | None = None) -> Rows:
    """A date means its midnight. A moment with no time zone is in that of this computer."""
    try:
        moment = datetime.fromisoformat(str(since)).astimezone()
    except (ValueError, OverflowError):
        raise FinhealthError(f"{since!r} is not a date. Write it as 2024-12-31, or as 2024-12-31T06:00.") from None
    if moment > datetime.now().astimezone():
        raise FinhealthError(f"{since} is in the future. Give the date of your last digest.")
    if portfolio is not None:
        portfolio_names(connection, portfolio)
    # The rollback frees the lock at once, also where the whole command is one transaction.
    with connection.transaction(force_rollback=True):
        connection.execute("select wait_for_news()")
    if value(connection, "select current_setting('finhealth.marts', true) is distinct from 'live'"):
        marts.compute_if_stale(connection)
    replaced = _replaced_classes(connection, moment, portfolio)
    return query_file(connection, "daily/changes.sql", moment, portfolio, replaced)


def _replaced_classes(connection: Connection, moment: datetime, portfolio: str | None) -> str:
    """The views score only current filings, so the corrections are taken back in a transaction that is rolled back."""
    corrected = [company for (company,) in connection.execute(_CORRECTED, {"moment": moment, "portfolio": portfolio})]
    if not corrected:
        return "[]"
    try:
        with marts.on_trial(connection):
            # It gives way to a load before the two could deadlock.
            connection.execute("set local lock_timeout = '400ms'")
            # Each round uncovers the version before.
            while connection.execute(_TAKE_BACK, [moment, corrected]).rowcount:
                pass
            replaced: str = query_file(connection, "daily/replaced.sql", moment, corrected).rows[0][0]
    except _NOT_ALLOWED:
        log.warning(
            "Corrections are compared only with the year before, so a move may be listed among the other filings."
            " To score the versions that they replace, run this as a user who may load, while no load is running."
        )
        return "[]"
    return replaced
