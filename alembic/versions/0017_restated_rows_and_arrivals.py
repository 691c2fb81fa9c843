"""Notes what a load states again, and when plain SQL stores news."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import ARRAY, JSONB

revision = "0017"
down_revision = "0016"


def upgrade() -> None:
    stated = "What the load says of a row that was stored before it. NULL for a change."
    op.add_column("load_changes", sa.Column("stated", JSONB, comment=stated))
    op.alter_column(
        "load_changes",
        "before",
        comment="The old values of what it changed or deleted. NULL if the load added the row.",
    )
    op.create_table_comment(
        "load_changes",
        "What each load changed besides adding filings, and what it stated again, so that loads can be undone.",
    )
    op.create_table_comment("loads", "One row for each load that changed something, or confirmed it from new files.")
    op.create_table(
        "arrivals",
        sa.Column("arrival_id", sa.BigInteger, sa.Identity(), primary_key=True, comment="A key with no meaning."),
        sa.Column(
            "arrived_at",
            sa.DateTime(timezone=True),
            nullable=False,
            server_default=sa.text("now()"),
            comment="When its transaction ended.",
        ),
        sa.Column("filing_ids", ARRAY(sa.BigInteger), comment="The filings of one statement."),
        sa.Column("company_id", sa.Text, comment="The company of an event, or of a new legal situation."),
        sa.Column("event_date", sa.Date, comment="The date of that event."),
        sa.Column("event", sa.Text, comment="That event. NULL for a legal situation."),
        comment="When plain SQL stored filings, events and legal situations, so that they are news as a load's are.",
    )
