"""The append-only records: what was said about each company and on what basis, and how each model was judged."""

import sqlalchemy as sa

from finhealth_db.schema.columns import document, key, metadata, one_of, optional, required, serial, when_and_who

score_snapshots = sa.Table(
    "score_snapshots",
    metadata,
    serial("snapshot_id", "Numbers the snapshots in order."),
    required("fiscal_year", sa.Integer, "The year that was refreshed."),
    document("models", "Each active model by name, as `finhealth models export` writes it."),
    document("bounds", "The year's winsorisation bounds, by population and ratio."),
    *when_and_who("recorded"),
    comment="One row for each refresh that changed a year's scores, coefficients or bounds.",
)

score_history = sa.Table(
    "score_history",
    metadata,
    key("company_id", sa.Text, "The company."),
    key("closing_date", sa.Date, "The last day of the financial year."),
    key("model", sa.Text, "The model's name."),
    key("snapshot_id", sa.BigInteger, "The row of score_snapshots from which this held."),
    required("fiscal_year", sa.Integer, "The year of the closing date.", index=True),
    optional("filing_id", sa.BigInteger, "The filing that was scored."),
    optional("model_version", sa.Integer, "The version that scored it."),
    required("status", sa.Text, "As in scores, or withdrawn if the filing or the model left that view."),
    optional("reasons", sa.Text, "Why the filing had its status."),
    optional("score", sa.Double, "The score, on the model's own scale."),
    optional("probability", sa.Double, "The probability of failure, as a fraction."),
    optional("health_class", sa.Integer, "1 is the healthiest."),
    comment="One row for each change of a company's score for one closing date and model.",
)

validation_runs = sa.Table(
    "validation_runs",
    metadata,
    serial("run_id", "Numbers the rows in order."),
    required("model", sa.Text, "The model's name."),
    required("model_version", sa.Integer, "The version that was judged."),
    required("is_strict", sa.Boolean, "Whether the monitoring lights gave the verdict."),
    required("verdict", sa.Text, "passed, failed or untested."),
    required("grounds", sa.Text, "Why, in words."),
    optional("label", sa.Text, "What counted as a failure."),
    optional("horizon_days", sa.Integer, "That label's horizon, if it has one."),
    optional("as_of", sa.Date, "The date up to which the events were taken to be complete."),
    optional("first_year", sa.Integer, "The first fiscal year of the labelled filings."),
    optional("last_year", sa.Integer, "The last one."),
    optional("filings", sa.BigInteger, "How many labelled filings had a score."),
    optional("failures", sa.BigInteger, "How many of them failed."),
    optional("rows_digest", sa.Text, "SHA-256 of their companies, years, labels, weights and scores."),
    optional("auc", sa.Double, "On the test rows, or else on the filings outside the model's sample."),
    document("options", "What the command was asked."),
    document("figures", "The version's rows of each table, and the warnings."),
    *when_and_who("validated"),
    one_of("verdict", ("passed", "failed", "untested")),
    comment="One row for each version in each run of `finhealth validate`. Append-only.",
)
