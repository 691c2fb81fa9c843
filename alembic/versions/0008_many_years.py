"""Finds a year's amounts by index, and tells stored relations what they depend on."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import ARRAY

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.drop_constraint("filings_load_id_fkey", "filings")
    op.create_unique_constraint("filings_filing_id_key", "filings", ["filing_id", "fiscal_year"])
    op.drop_constraint("statements_filing_id_fkey", "statements")
    op.add_column(
        "statements",
        sa.Column(
            "filing_year", sa.Integer, comment="Its fiscal_year, so that a year is found by index. Set by a trigger."
        ),
    )
    op.execute("alter table statements disable trigger user")
    op.execute(
        "update statements set filing_year = filings.fiscal_year"
        " from filings where filings.filing_id = statements.filing_id"
    )
    op.execute("alter table statements enable trigger user")
    op.alter_column("statements", "filing_year", nullable=False)
    op.create_index("statements_filing_year_idx", "statements", ["filing_year"])
    op.create_foreign_key(
        "statements_filing_id_fkey",
        "statements",
        "filings",
        ["filing_id", "filing_year"],
        ["filing_id", "fiscal_year"],
        ondelete="cascade",
        onupdate="cascade",
    )

    op.execute("alter table models alter constraint models_model_fkey deferrable")

    for name, kind, default, comment in (
        ("reads", ARRAY(sa.Text), "'{}'", "The stored relations that it is computed from."),
        ("follows_models", sa.Boolean, "false", "Any change to an active model makes it stale."),
        ("keeps_history", sa.Boolean, "false", "Its changes are added to score_history."),
    ):
        column = sa.Column(name, kind, nullable=False, server_default=sa.text(default), comment=comment)
        op.add_column("stored_relations", column)
