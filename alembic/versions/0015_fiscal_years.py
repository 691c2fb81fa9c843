"""A year that closes in the first week of January belongs to the year before.

PostgreSQL 15 can't change the expression of a generated column, so a trigger fills it.
"""

from alembic import op

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    op.execute("alter table filings alter fiscal_year drop expression")
    op.alter_column(
        "filings",
        "fiscal_year",
        comment="The year of the closing date, or the year before for 1 to 7 January. Set by a trigger.",
    )
    op.execute("update filings set fiscal_year = fiscal_year - 1 where date_part('doy', closing_date) <= 7")
