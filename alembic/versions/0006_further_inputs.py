"""Inputs of the Danish and Portuguese models."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "overdue_credit",
        sa.Column("company_id", sa.Text, comment="The ten digits of a Belgian enterprise number, or any other text."),
        sa.Column("month", sa.Date, comment="The first day of the month."),
        sa.Column("overdue_amount", sa.Double, nullable=False, comment="The credit that was overdue, in euros."),
        sa.PrimaryKeyConstraint("company_id", "month"),
        sa.CheckConstraint("month between '1900-01-01' and '2100-12-31'", name="month_in_range"),
        sa.CheckConstraint("extract(day from month) = 1", name="month_is_a_first_day"),
        sa.CheckConstraint(
            "overdue_amount = 0 or abs(overdue_amount) between 1e-09 and 1e+15", name="overdue_amount_in_range"
        ),
        sa.ForeignKeyConstraint(["company_id"], ["companies.company_id"], ondelete="cascade", onupdate="cascade"),
        comment="Overdue credit by month. A month with no row had none.",
    )
    op.create_table(
        "output_gaps",
        sa.Column(
            "year",
            sa.Integer,
            autoincrement=False,
            comment="The calendar year. Accounts use the gap of the year after theirs.",
        ),
        sa.Column("output_gap", sa.Double, nullable=False, comment="In per cent of potential output."),
        sa.PrimaryKeyConstraint("year"),
        sa.CheckConstraint("output_gap = 0 or abs(output_gap) between 1e-09 and 100", name="output_gap_in_range"),
        comment="The economy's output gap, an input of the Portuguese models.",
    )
    op.create_table(
        "exchange_rates",
        sa.Column("currency", sa.Text, comment="The ISO code."),
        sa.Column("per_euro", sa.Double, nullable=False, comment="Units of the currency for one euro."),
        sa.PrimaryKeyConstraint("currency"),
        sa.CheckConstraint("per_euro between 1e-6 and 1e9", name="per_euro_in_range"),
        comment="Rates for the Danish models' size and thresholds. EUR and DKK need no row.",
    )
