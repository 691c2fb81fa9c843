"""The tables that hold what companies owe you: exposures, their exchange rates and the links to companies."""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import JSONB

from finhealth_db.schema.columns import (
    COMPANY,
    check,
    company,
    in_range,
    key,
    metadata,
    optional,
    plausible,
    required,
    when_and_who,
)
from finhealth_db.schema.items import FIRST_YEAR, LARGEST_AMOUNT, SMALLEST_AMOUNT

# An item that the views could not read would fail every query on the portfolio.
_ITEMS_ARE_READABLE = """jsonb_typeof(items) = 'array' and items <> '[]'
and not items @? '$[*] ? (!exists(@.amount ? (@ == 0 || @.abs() >= 1e-9 && @.abs() <= 1e15)))'
and not items @? '$[*].due_date ? (@ != null && (@.datetime("YYYY-MM-DD").type() == "date") is unknown)'"""

exposures = sa.Table(
    "exposures",
    metadata,
    key("company_id", sa.Text, COMPANY, company()),
    key("portfolio", sa.Text, "The portfolio's name.", default="'default'"),
    required("exposure", sa.Double, "What the company owes you."),
    optional("loss_given_default", sa.Double, "The fraction that is lost if it fails."),
    optional("customer_id", sa.Text, "Your own number for it. Several have commas between them."),
    optional("credit_limit", sa.Double, "The most that you allow it to owe."),
    optional("snapshot_on", sa.Date, "The date of the ledger. NULL is read as the as-of date."),
    optional("items", JSONB, "The open items behind the exposure, if the file had any. The view open_items has them."),
    check("exposure_is_not_negative", "exposure >= 0"),
    check("loss_is_a_fraction", "loss_given_default = 0 or loss_given_default between 1e-9 and 1"),
    in_range("exposure", SMALLEST_AMOUNT, LARGEST_AMOUNT),
    check("credit_limit_in_range", "credit_limit between 0 and 1e15"),
    plausible("snapshot_on", FIRST_YEAR),
    check("items_are_readable", _ITEMS_ARE_READABLE),
    comment="Your exposure to each company in each portfolio.",
)

dated_rates = sa.Table(
    "dated_rates",
    metadata,
    key("currency", sa.Text, "The ISO code."),
    key("rate_date", sa.Date, "The first day on which the rate holds."),
    required("per_euro", sa.Double, "Units of the currency for one euro."),
    check("per_euro_in_range", "per_euro between 1e-6 and 1e9"),
    comment="The exchange rates that convert exposures and suggested limits.",
)

customer_links = sa.Table(
    "customer_links",
    metadata,
    key("portfolio", sa.Text, "The portfolio's name."),
    key("debtor_id", sa.Text, "The company_id under which exposures has the customer."),
    optional("customer_id", sa.Text, "Your own number for it. Later files keep it under debtor_id."),
    required("company_id", sa.Text, "The company that it is.", company(), index=True),
    *when_and_who("linked"),
    comment="Which company a debtor with no accounts is, as `finhealth match` recorded it.",
)
