"""Each debtor's limit and headroom."""

from finhealth_db.database.rows import Rows, query
from finhealth_db.database.target import Connection
from finhealth_db.watching.portfolio import portfolio_names

_LIMITS = """
    select * from credit_limits where portfolio = any(%s)
    order by portfolio, headroom nulls last, exposure - suggested_limit desc nulls last, exposure desc, company_id
"""


def limits(connection: Connection, name: str | None = None) -> Rows:
    """Those with the least headroom come first."""
    return query(connection, _LIMITS, [portfolio_names(connection, name)])
