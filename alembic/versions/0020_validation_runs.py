"""The record of validations, and the reason for each change of model."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0020"
down_revision = "0019"


def upgrade() -> None:
    op.add_column("registry_log", sa.Column("reason", sa.Text, comment="Why, as --reason or finhealth.reason gave it."))
    op.alter_column(
        "registry_log", "reason", server_default=sa.text("nullif(current_setting('finhealth.reason', true), '')")
    )
    op.create_table(
        "validation_runs",
        sa.Column("run_id", sa.BigInteger, sa.Identity(), comment="Numbers the rows in order."),
        sa.Column("model", sa.Text, nullable=False, comment="The model's name."),
        sa.Column("model_version", sa.Integer, nullable=False, comment="The version that was judged."),
        sa.Column("is_strict", sa.Boolean, nullable=False, comment="Whether the monitoring lights gave the verdict."),
        sa.Column("verdict", sa.Text, nullable=False, comment="passed, failed or untested."),
        sa.Column("grounds", sa.Text, nullable=False, comment="Why, in words."),
        sa.Column("label", sa.Text, comment="What counted as a failure."),
        sa.Column("horizon_days", sa.Integer, comment="That label's horizon, if it has one."),
        sa.Column("as_of", sa.Date, comment="The date up to which the events were taken to be complete."),
        sa.Column("first_year", sa.Integer, comment="The first fiscal year of the labelled filings."),
        sa.Column("last_year", sa.Integer, comment="The last one."),
        sa.Column("filings", sa.BigInteger, comment="How many labelled filings had a score."),
        sa.Column("failures", sa.BigInteger, comment="How many of them failed."),
        sa.Column("rows_digest", sa.Text, comment="SHA-256 of their companies, years, labels, weights and scores."),
        sa.Column("auc", sa.Double, comment="On the test rows, or else on the filings outside the model's sample."),
        sa.Column(
            "options", JSONB, nullable=False, server_default=sa.text("'{}'"), comment="What the command was asked."
        ),
        sa.Column(
            "figures",
            JSONB,
            nullable=False,
            server_default=sa.text("'{}'"),
            comment="The version's rows of each table, and the warnings.",
        ),
        sa.Column(
            "validated_at",
            sa.DateTime(timezone=True),
            nullable=False,
            server_default=sa.text("now()"),
            comment="When it was validated.",
        ),
        sa.Column(
            "validated_by",
            sa.Text,
            nullable=False,
            server_default=sa.text("session_user"),
            comment="The database user who did it.",
        ),
        sa.PrimaryKeyConstraint("run_id"),
        sa.CheckConstraint("verdict in ('passed', 'failed', 'untested')", name="verdict_is_known"),
        comment="One row for each version in each run of `finhealth validate`. Append-only.",
    )
