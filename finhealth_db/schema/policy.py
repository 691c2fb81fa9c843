"""The tables of a credit policy: the matrix, the shares behind a suggested limit, overrides and closed months."""

import sqlalchemy as sa

from finhealth_db.schema.columns import check, key, metadata, one_of, optional, required, serial, when_and_who
from finhealth_db.schema.items import BUCKETS

provision_matrix = sa.Table(
    "provision_matrix",
    metadata,
    key("bucket", sa.Text, "How far past due: not_due, 1_30, 31_60, 61_90 or over_90."),
    required("rate", sa.Double, "The least share of such a debt that is provided for."),
    one_of("bucket", BUCKETS),
    check("rate_is_a_fraction", "rate = 0 or rate between 1e-9 and 1"),
    comment="Your provision matrix, which is a floor under the provision.",
)

limit_shares = sa.Table(
    "limit_shares",
    metadata,
    key("health_class", sa.Integer, "The class, on a scale of ten."),
    required("equity_share", sa.Double, "The share of tangible equity."),
    required("working_capital_share", sa.Double, "The share of working capital."),
    check("shares_are_fractions", "equity_share between 0 and 1 and working_capital_share between 0 and 1"),
    comment="The shares that add up to a suggested limit. They are a rule of thumb, and yours to edit.",
)

class_overrides = sa.Table(
    "class_overrides",
    metadata,
    serial("override_id", "Numbers the overrides in order. A company's last one counts."),
    required("company_id", sa.Text, "The company.", index=True),
    optional("override_class", sa.Integer, "The analyst's class. NULL ends the override before."),
    required("reason", sa.Text, "Why."),
    required("author", sa.Text, "Who decided it.", default="session_user"),
    required("ends_on", sa.Date, "The last day on which it holds."),
    required("model", sa.Text, "The model whose classes are meant."),
    required("model_version", sa.Integer, "Its version."),
    optional("model_class", sa.Integer, "The class that the model gave at the time."),
    optional("filing_id", sa.BigInteger, "The company's latest filing at the time."),
    *when_and_who("recorded"),
    check("override_class_is_positive", "override_class > 0"),
    check("reason_and_author_are_given", "trim(reason) <> '' and trim(author) <> ''"),
    comment="One row for each override of a class. Append-only.",
)

closed_provisions = sa.Table(
    "closed_provisions",
    metadata,
    key("portfolio", sa.Text, "The portfolio's name."),
    key("closed_on", sa.Date, "The date of the ledger that was closed."),
    key("company_id", sa.Text, "The debtor."),
    key("bucket", sa.Text, "How far past due."),
    optional("customer_id", sa.Text, "Your own number for the debtor."),
    optional("company_name", sa.Text, "Its name at the time."),
    required("currency", sa.Text, "That of the amounts."),
    required("exposure", sa.Double, "What it owed in this bucket."),
    required("probability", sa.Double, "The probability that was applied."),
    required("loss_given_default", sa.Double, "The fraction that is lost on failure."),
    optional("matrix_rate", sa.Double, "The matrix's rate for the bucket."),
    required("provision", sa.Double, "The provision."),
    required("basis", sa.Text, "What it rested on."),
    optional("assumed", sa.Text, "What was assumed."),
    optional("model", sa.Text, "The model that gave the class."),
    optional("model_version", sa.Integer, "Its version."),
    optional("health_class", sa.Integer, "The model's class."),
    optional("final_class", sa.Integer, "The class after any override."),
    required("as_of", sa.Date, "The date up to which accounts and events counted."),
    *when_and_who("recorded"),
    comment="The rows of the view provisions, as `finhealth provision --close` stored them. Append-only.",
)
