"""A digest of what became known since a moment."""

from datetime import date, datetime

from finhealth_db.database.rows import Rows, query_file
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.watching.portfolio import portfolio_names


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
    return query_file(connection, "daily/changes.sql", moment, portfolio)
