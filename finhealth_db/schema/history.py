"""The append-only record of what was said about each company, and on what basis."""

import sqlalchemy as sa

from finhealth_db.schema.columns import document, key, metadata, optional, required, serial, when_and_who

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
