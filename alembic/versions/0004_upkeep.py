"""Settings, and the records of what is installed, built and stale."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "settings",
        sa.Column("name", sa.Text, comment="The dbt variable, without its finhealth_ prefix."),
        sa.Column("value", sa.Text, nullable=False, comment="Used by every build that does not set the variable."),
        sa.PrimaryKeyConstraint("name"),
        comment="Settings that differ from their defaults.",
    )
    op.create_table(
        "installed_parts",
        sa.Column("part", sa.Text, comment="routines, views, or the inputs of the views."),
        sa.Column("digest", sa.Text, nullable=False, comment="A hash of all that the part was made from."),
        sa.PrimaryKeyConstraint("part"),
        comment="Lets a command skip an installation or a build that would change nothing.",
    )
    op.create_table(
        "year_changes",
        sa.Column("change_id", sa.BigInteger, sa.Identity(), comment="A key with no meaning."),
        sa.Column("fiscal_year", sa.Integer, nullable=False, index=True, comment="The year whose filings changed."),
        sa.PrimaryKeyConstraint("change_id"),
        comment="One row for each statement that changed a year. Rows are only added, so writers never wait.",
    )
    op.create_table(
        "stored_relations",
        sa.Column("relation", sa.Text, comment="The dbt model."),
        sa.Column("step", sa.Integer, nullable=False, comment="Relations are refreshed in this order."),
        sa.Column("by_year", sa.Boolean, nullable=False, comment="Each fiscal year can be refreshed alone."),
        sa.Column("by_model", sa.Boolean, nullable=False, comment="So can each version of a model."),
        sa.Column("digest", sa.Text, nullable=False, comment="A hash of its SQL and of the SQL that it reads."),
        sa.PrimaryKeyConstraint("relation"),
        comment="The dbt models whose rows are stored. Written by dbt.",
    )
    op.create_table(
        "stored_years",
        sa.Column("relation", sa.Text, comment="The dbt model."),
        sa.Column("fiscal_year", sa.Integer, comment="The year."),
        sa.Column("model", sa.Text, comment="The model, or empty."),
        sa.Column("model_version", sa.Integer, comment="Its version, or 0."),
        sa.Column(
            "stamp",
            sa.Text,
            nullable=False,
            comment="The year's count in year_changes, and a hash of the coefficients, at the last refresh.",
        ),
        sa.PrimaryKeyConstraint("relation", "fiscal_year", "model", "model_version"),
        sa.ForeignKeyConstraint(["relation"], ["stored_relations.relation"], ondelete="cascade"),
        comment="How fresh each year of each stored relation is.",
    )
