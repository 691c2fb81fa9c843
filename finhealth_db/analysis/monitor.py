"""The traffic lights of the view monitoring."""

from collections.abc import Sequence

from finhealth_db.database.rows import Rows, query
from finhealth_db.database.target import Connection


def latest_lights(connection: Connection, names: Sequence[str]) -> Rows:
    """The last year of each check of these models and of the data, with the worst first. Green checks of features are left out."""
    return query(
        connection,
        "select light, measure, model, subject, fiscal_year, value from monitoring"
        " where is_latest and coalesce(model = any(%s), light <> 'green')"
        " order by array_position(array['red', 'amber'], light), measure, model, subject",
        [[name.partition("@")[0] for name in names]],
    )
