"""Keeps the date of each numbered deposit, since filed_on becomes the earliest date of any version."""

import sqlalchemy as sa
from alembic import op

revision = "0018"
down_revision = "0017"


def upgrade() -> None:
    comment = "The date of this deposit, if it has a reference. It ranks deposits before that does."
    op.add_column("filings", sa.Column("deposited_on", sa.Date, comment=comment))
    # A French filing states its own date. Elsewhere, filed_on may have come from another table.
    op.execute("""
        update filings set deposited_on = filed_on
        where reference is not null and company_id in (select company_id from companies where country = 'FR')
    """)
