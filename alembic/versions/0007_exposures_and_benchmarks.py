"""Portfolios, and the paper's published tables."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_table(
        "exposures",
        sa.Column("company_id", sa.Text, comment="The ten digits of a Belgian enterprise number, or any other text."),
        sa.Column("portfolio", sa.Text, server_default=sa.text("'default'"), comment="The portfolio's name."),
        sa.Column("exposure", sa.Double, nullable=False, comment="What the company owes you."),
        sa.Column("loss_given_default", sa.Double, comment="The fraction that is lost if it fails."),
        sa.PrimaryKeyConstraint("company_id", "portfolio"),
        sa.CheckConstraint("exposure = 0 or abs(exposure) between 1e-09 and 1e+15", name="exposure_in_range"),
        sa.CheckConstraint("exposure >= 0", name="exposure_is_not_negative"),
        sa.CheckConstraint(
            "loss_given_default = 0 or loss_given_default between 1e-9 and 1", name="loss_is_a_fraction"
        ),
        sa.ForeignKeyConstraint(["company_id"], ["companies.company_id"], ondelete="cascade", onupdate="cascade"),
        comment="Your exposure to each company in each portfolio.",
    )
    op.create_table(
        "paper_benchmarks",
        sa.Column(
            "measure", sa.Text, comment="failure_rate (within three years), class_share, or a percentile such as p25."
        ),
        sa.Column("fiscal_year", sa.Integer, comment="The year that the figure is of."),
        sa.Column("sector", sa.Text, comment="all, a sector as in the views, or a finer branch."),
        sa.Column("subject", sa.Text, comment="The class or the ratio. Empty for a whole sector."),
        sa.Column("value", sa.Double, nullable=False, comment="A fraction, or the ratio's value."),
        sa.Column("annex", sa.Integer, nullable=False, comment="The annex of the French edition."),
        sa.PrimaryKeyConstraint("measure", "fiscal_year", "sector", "subject"),
        comment="Published figures of Belgian companies in 2000 to 2009, from Vivet (2011).",
    )
