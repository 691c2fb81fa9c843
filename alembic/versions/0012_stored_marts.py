"""Lets a refresh go by company, and put off statistics that nothing needs yet."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    for name, comment in (
        ("by_company", "Each company can be refreshed alone."),
        ("follows_labels", "A new as-of date or definition of failure makes it stale."),
        ("looks_back", "Each year is also computed from the year before."),
        ("is_mart", "The setting marts has it stored."),
    ):
        op.add_column(
            "stored_relations",
            sa.Column(name, sa.Boolean, nullable=False, server_default=sa.text("false"), comment=comment),
        )
    for column in (
        sa.Column("waits_for", sa.Text, comment="build or model: what its refresh may be put off until."),
        sa.Column("needed_by", sa.Text, comment="A pattern for the words of the models that can't wait for it."),
        sa.Column("refreshed_at", sa.DateTime(timezone=True), comment="When its last refresh began."),
    ):
        op.add_column("stored_relations", column)
    op.alter_column("stored_relations", "reads", comment="The stored relations and tables that it is computed from.")
    op.create_table(
        "stale_companies",
        sa.Column("change_id", sa.BigInteger, sa.Identity(), primary_key=True, comment="A key with no meaning."),
        sa.Column("relation", sa.Text, nullable=False, comment="The dbt model."),
        sa.Column("company_id", sa.Text, comment="The company. NULL stands for all."),
        comment="The companies whose stored rows the next refresh must compute. Writers only add rows.",
    )
    op.create_table(
        "deferred_parts",
        sa.Column("relation", sa.Text, primary_key=True, comment="The dbt model."),
        sa.Column("fiscal_year", sa.Integer, primary_key=True, comment="The year, or 0 for all."),
        sa.Column("model", sa.Text, primary_key=True, comment="The model, or empty."),
        sa.Column("model_version", sa.Integer, primary_key=True, comment="Its version, or 0."),
        sa.ForeignKeyConstraint(["relation"], ["stored_relations.relation"], ondelete="cascade"),
        comment="The statistics whose refresh was put off. Their views compute them in each query.",
    )
