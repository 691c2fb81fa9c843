"""The provision matrix, the shares behind a suggested limit, overrides and closed months."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0022"
down_revision = "0021"


def required(name: str, kind: Any, comment: str, default: str | None = None) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False, comment=comment, server_default=sa.text(default) if default else None)


def when_and_who() -> list[sa.Column[Any]]:
    return [
        required("recorded_at", sa.DateTime(timezone=True), "When it was recorded.", "now()"),
        required("recorded_by", sa.Text, "The database user who did it.", "session_user"),
    ]


def upgrade() -> None:
    op.create_table(
        "provision_matrix",
        required("bucket", sa.Text, "How far past due: not_due, 1_30, 31_60, 61_90 or over_90."),
        required("rate", sa.Double, "The least share of such a debt that is provided for."),
        sa.PrimaryKeyConstraint("bucket"),
        sa.CheckConstraint("bucket in ('not_due', '1_30', '31_60', '61_90', 'over_90')", name="bucket_is_known"),
        sa.CheckConstraint("rate = 0 or rate between 1e-9 and 1", name="rate_is_a_fraction"),
        comment="Your provision matrix, which is a floor under the provision.",
    )
    op.create_table(
        "limit_shares",
        sa.Column("health_class", sa.Integer, autoincrement=False, comment="The class, on a scale of ten."),
        required("equity_share", sa.Double, "The share of tangible equity."),
        required("working_capital_share", sa.Double, "The share of working capital."),
        sa.PrimaryKeyConstraint("health_class"),
        sa.CheckConstraint(
            "equity_share between 0 and 1 and working_capital_share between 0 and 1", name="shares_are_fractions"
        ),
        comment="The shares that add up to a suggested limit. They are a rule of thumb, and yours to edit.",
    )
    op.execute("""
        insert into limit_shares values
        (1, 0.05, 0.1), (2, 0.05, 0.1), (3, 0.04, 0.08), (4, 0.04, 0.08), (5, 0.03, 0.06),
        (6, 0.02, 0.04), (7, 0.01, 0.02), (8, 0, 0), (9, 0, 0), (10, 0, 0)
    """)
    op.create_table(
        "class_overrides",
        sa.Column(
            "override_id",
            sa.BigInteger,
            sa.Identity(),
            comment="Numbers the overrides in order. A company's last one counts.",
        ),
        required("company_id", sa.Text, "The company."),
        sa.Column("override_class", sa.Integer, comment="The analyst's class. NULL ends the override before."),
        required("reason", sa.Text, "Why."),
        required("author", sa.Text, "Who decided it.", "session_user"),
        required("ends_on", sa.Date, "The last day on which it holds."),
        required("model", sa.Text, "The model whose classes are meant."),
        required("model_version", sa.Integer, "Its version."),
        sa.Column("model_class", sa.Integer, comment="The class that the model gave at the time."),
        sa.Column("filing_id", sa.BigInteger, comment="The company's latest filing at the time."),
        *when_and_who(),
        sa.PrimaryKeyConstraint("override_id"),
        sa.CheckConstraint("override_class > 0", name="override_class_is_positive"),
        sa.CheckConstraint("trim(reason) <> '' and trim(author) <> ''", name="reason_and_author_are_given"),
        comment="One row for each override of a class. Append-only.",
    )
    op.create_index("class_overrides_company_id_idx", "class_overrides", ["company_id"])
    op.create_table(
        "closed_provisions",
        required("portfolio", sa.Text, "The portfolio's name."),
        required("closed_on", sa.Date, "The date of the ledger that was closed."),
        required("company_id", sa.Text, "The debtor."),
        required("bucket", sa.Text, "How far past due."),
        sa.Column("customer_id", sa.Text, comment="Your own number for the debtor."),
        sa.Column("company_name", sa.Text, comment="Its name at the time."),
        required("currency", sa.Text, "That of the amounts."),
        required("exposure", sa.Double, "What it owed in this bucket."),
        required("probability", sa.Double, "The probability that was applied."),
        required("loss_given_default", sa.Double, "The fraction that is lost on failure."),
        sa.Column("matrix_rate", sa.Double, comment="The matrix's rate for the bucket."),
        required("provision", sa.Double, "The provision."),
        required("basis", sa.Text, "What it rested on."),
        sa.Column("assumed", sa.Text, comment="What was assumed."),
        sa.Column("model", sa.Text, comment="The model that gave the class."),
        sa.Column("model_version", sa.Integer, comment="Its version."),
        sa.Column("health_class", sa.Integer, comment="The model's class."),
        sa.Column("final_class", sa.Integer, comment="The class after any override."),
        required("as_of", sa.Date, "The date up to which accounts and events counted."),
        *when_and_who(),
        sa.PrimaryKeyConstraint("portfolio", "closed_on", "company_id", "bucket"),
        comment="The rows of the view provisions, as `finhealth provision --close` stored them. Append-only.",
    )
