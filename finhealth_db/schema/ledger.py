"""The tables that hold what companies owe you."""

import sqlalchemy as sa

from finhealth_db.schema.columns import COMPANY, check, company, in_range, key, metadata, optional, required
from finhealth_db.schema.items import LARGEST_AMOUNT, SMALLEST_AMOUNT

exposures = sa.Table(
    "exposures",
    metadata,
    key("company_id", sa.Text, COMPANY, company()),
    key("portfolio", sa.Text, "The portfolio's name.", default="'default'"),
    required("exposure", sa.Double, "What the company owes you."),
    optional("loss_given_default", sa.Double, "The fraction that is lost if it fails."),
    check("exposure_is_not_negative", "exposure >= 0"),
    check("loss_is_a_fraction", "loss_given_default = 0 or loss_given_default between 1e-9 and 1"),
    in_range("exposure", SMALLEST_AMOUNT, LARGEST_AMOUNT),
    comment="Your exposure to each company in each portfolio.",
)
