"""The group that each labelled filing is in, for `validate --by`."""

import pandas as pd
from psycopg import sql

from finhealth_db.database.target import Connection, value
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.sample import extra_text, read_columns
from finhealth_db.text import plain, suggest

# The column of int_groups for each name.
_OURS = {
    "sector": "sector",
    "size": "size_class",
    "size_class": "size_class",
    "age": "age_class",
    "age_class": "age_class",
    "staff": "staff",
    "region": "region",
    "country": "country",
    "legal_form": "legal_form",
    "format": "format",
}
_IS_LOADED = """
    select exists (select from filing_extras where extras ? %s union all select from companies where extras ? %s)
"""
_MOST_GROUPS = 200


def _column(connection: Connection, given: str) -> sql.Composable:
    """A column that the user loaded wins over ours of the same name, which is then built_in_NAME."""
    name = plain(given)
    loaded = name.removeprefix("extra_")
    if value(connection, _IS_LOADED, loaded, loaded):
        return extra_text(loaded)
    ours = _OURS.get(name.removeprefix("built_in_"))
    if ours is None:
        raise FinhealthError(
            f"There is no column {given!r} to group by.{suggest(name, _OURS)} "
            "Give sector, size, age, staff, region, country, legal_form, format, or a column that you loaded."
        )
    return sql.Identifier("source", ours)


def groups_of(connection: Connection, rows: pd.DataFrame, given: str) -> "pd.Series[str]":
    years = int(rows["_year"].min()), int(rows["_year"].max())
    source = sql.SQL("select * from int_groups where fiscal_year between {} and {}").format(*years)
    found = read_columns(connection, source, {}, {"group": _column(connection, given)}).to_pandas()
    groups: pd.Series[str] = rows["_filing"].map(found.set_index("_filing")["group"]).fillna("unknown")
    if groups.nunique() > _MOST_GROUPS:
        raise FinhealthError(
            f"--by {given} gives {groups.nunique():,} groups, and at most {_MOST_GROUPS} can be shown. "
            "Load a column that puts its values into bands."
        )
    return groups
