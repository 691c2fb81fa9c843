"""The append-only history of scores."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.create_table(
        "score_snapshots",
        sa.Column("snapshot_id", sa.BigInteger, sa.Identity(), comment="Numbers the snapshots in order."),
        sa.Column("fiscal_year", sa.Integer, nullable=False, comment="The year that was refreshed."),
        sa.Column(
            "models",
            JSONB,
            nullable=False,
            server_default=sa.text("'{}'"),
            comment="Each active model by name, as `finhealth models export` writes it.",
        ),
        sa.Column(
            "bounds",
            JSONB,
            nullable=False,
            server_default=sa.text("'{}'"),
            comment="The year's winsorisation bounds, by population and ratio.",
        ),
        sa.Column(
            "recorded_at",
            sa.DateTime(timezone=True),
            nullable=False,
            server_default=sa.text("now()"),
            comment="When it was recorded.",
        ),
        sa.Column(
            "recorded_by",
            sa.Text,
            nullable=False,
            server_default=sa.text("session_user"),
            comment="The database user who did it.",
        ),
        sa.PrimaryKeyConstraint("snapshot_id"),
        comment="One row for each refresh that changed a year's scores, coefficients or bounds.",
    )
    op.create_table(
        "score_history",
        sa.Column("company_id", sa.Text, comment="The company."),
        sa.Column("closing_date", sa.Date, comment="The last day of the financial year."),
        sa.Column("model", sa.Text, comment="The model's name."),
        sa.Column("snapshot_id", sa.BigInteger, comment="The row of score_snapshots from which this held."),
        sa.Column("fiscal_year", sa.Integer, nullable=False, index=True, comment="The year of the closing date."),
        sa.Column("filing_id", sa.BigInteger, comment="The filing that was scored."),
        sa.Column("model_version", sa.Integer, comment="The version that scored it."),
        sa.Column(
            "status",
            sa.Text,
            nullable=False,
            comment="As in scores, or withdrawn if the filing or the model left that view.",
        ),
        sa.Column("reasons", sa.Text, comment="Why the filing had its status."),
        sa.Column("score", sa.Double, comment="The score, on the model's own scale."),
        sa.Column("probability", sa.Double, comment="The probability of failure, as a fraction."),
        sa.Column("health_class", sa.Integer, comment="1 is the healthiest."),
        sa.PrimaryKeyConstraint("company_id", "closing_date", "model", "snapshot_id"),
        comment="One row for each change of a company's score for one closing date and model.",
    )
