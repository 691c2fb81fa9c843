"""The model registry. A model is data: versions, terms with coefficients, clips and classes."""

from typing import Any

import sqlalchemy as sa

from finhealth_db.schema.columns import (
    check,
    document,
    in_range,
    key,
    label_and_unit,
    metadata,
    one_of,
    optional,
    required,
    serial,
    when_and_who,
)
from finhealth_db.schema.items import LARGEST_NUMBER, SMALLEST_NUMBER

# A term's name is its definition, and dbt compiles it into SQL, so its grammar is a constraint.
NAME = "[a-z][a-z0-9_]{0,62}"
_NUMBER = r"-?[0-9]{1,16}(\.[0-9]{1,20})?(e[-+]?[0-2]?[0-9])?"
# A level is ? for an unknown one, or its text with every other ASCII character as % and two hexadecimal digits.
_LEVEL = r"(\?|([A-Za-z0-9 _./&:<>=-]|[^\x01-\x7f]|%[0-7][0-9A-F])*)"
_FACTOR = (
    rf"({NAME}|(unknown|or_zero|rising|falling)\({NAME}\)|ramp\({NAME},{_NUMBER},{_NUMBER}\)"
    rf"|code\({NAME},{_NUMBER}\)|level\({NAME},{_LEVEL}(\|{_LEVEL})*\))"
)
TERM = rf"^{_FACTOR}(\*{_FACTOR})?$"


def _version_key() -> list[Any]:
    return [key("model", sa.Text, "The model's name."), key("model_version", sa.Integer, "1, 2, ...")]


def _of_a_version() -> list[Any]:
    reference = sa.ForeignKeyConstraint(
        ["model", "model_version"],
        ["model_versions.model", "model_versions.model_version"],
        ondelete="cascade",
    )
    return [*_version_key(), reference]


def _finite(*columns: str) -> list[sa.CheckConstraint]:
    return [in_range(column, SMALLEST_NUMBER, LARGEST_NUMBER) for column in columns]


models = sa.Table(
    "models",
    metadata,
    key("model", sa.Text, "The model's name."),
    optional("active_version", sa.Integer, "The version that the views use. NULL if the model is not active."),
    sa.ForeignKeyConstraint(
        ["model", "active_version"],
        ["model_versions.model", "model_versions.model_version"],
        use_alter=True,
        deferrable=True,
    ),
    check("model_is_plain", f"model ~ '^{NAME}$'"),
    comment="One row for each model. Activation is an update of that one row.",
)

model_versions = sa.Table(
    "model_versions",
    metadata,
    *_version_key(),
    required("origin", sa.Text, "published, fitted, or specification: terms with no coefficients, to be fitted."),
    required("title", sa.Text, "A line that says what the model is."),
    optional("source", sa.Text, "The paper, by author and year."),
    required("method", sa.Text, "How the coefficients were estimated."),
    required("population", sa.Text, "The name of the rules that say which filings are in scope."),
    optional("segment_by", sa.Text, "The column whose value picks a set of coefficients."),
    required("transform", sa.Text, "The score is the sum of the terms (none), or its logistic.", default="'none'"),
    required("higher_is_riskier", sa.Boolean, "The direction of the score."),
    optional("link", sa.Text, "logit or probit: how the score gives a probability. NULL if it gives none."),
    required("link_intercept", sa.Double, "The link is applied to this + link_slope * score.", default="0"),
    required("link_slope", sa.Double, "1 unless the model was calibrated.", default="1"),
    required("class_basis", sa.Text, "Classes by score cut-offs, or by decile of the year.", default="'score'"),
    required("keep_built", sa.Boolean, "Compile the terms into the views even if not active.", default="false"),
    document("settings", "The options of the fit."),
    document("sample", "The filings that it was fitted on."),
    document("metrics", "Measured or published performance."),
    *when_and_who("created"),
    sa.ForeignKeyConstraint(["model"], ["models.model"], ondelete="cascade"),
    one_of("origin", ("published", "fitted", "specification")),
    one_of("transform", ("none", "logistic")),
    one_of("link", ("logit", "probit")),
    one_of("class_basis", ("score", "decile")),
    check("names_are_plain", f"population ~ '^{NAME}$' and segment_by ~ '^{NAME}$'"),
    *_finite("link_intercept", "link_slope"),
    comment="One row for each version of a model. A fit adds a version and never changes an old one.",
)

coefficients = sa.Table(
    "coefficients",
    metadata,
    *_of_a_version(),
    key("segment", sa.Text, "The value of segment_by. Empty if the model has no segments.", default="''"),
    key(
        "term",
        sa.Text,
        "intercept, a factor or factor*factor. A factor is a feature, or a function of one such as ramp(f,a,b).",
    ),
    required("coefficient", sa.Double, "Read by every query. A direct edit is logged in registry_log."),
    optional("standard_error", sa.Double, "Of the estimate."),
    optional("p_value", sa.Double, "Of the hypothesis that the coefficient is zero."),
    check("term_is_well_formed", f"term ~ '{TERM}'"),
    *_finite("coefficient"),
    comment="One row for each model, version, segment and term. The score is the sum of coefficient * term.",
)

model_clips = sa.Table(
    "model_clips",
    metadata,
    *_of_a_version(),
    key("feature", sa.Text, "The feature, in every term that has it."),
    required("lower_clip", sa.Double, "A lower value counts as this."),
    required("upper_clip", sa.Double, "A higher value counts as this."),
    check("feature_is_plain", f"feature ~ '^{NAME}$'"),
    check("clips_are_in_order", "lower_clip <= upper_clip"),
    *_finite("lower_clip", "upper_clip"),
    comment="Fixed bounds on a feature, taken from a model's training rows.",
)

model_classes = sa.Table(
    "model_classes",
    metadata,
    *_of_a_version(),
    key("health_class", sa.Integer, "1 is the healthiest."),
    optional("cutoff", sa.Double, "The riskiest score that is still in the class. NULL for the last class."),
    optional("class_label", sa.Text, "The class in a word."),
    optional("failure_rate", sa.Double, "The share that failed, at the model's own horizon."),
    *(
        optional(f"failure_rate_{n}y", sa.Double, f"The share that failed within {n} year(s).")
        for n in (1, 2, 3, 5, 10)
    ),
    optional("share", sa.Double, "The share of the model's sample in the class."),
    optional("failures", sa.Integer, "How many of them failed. If none did, the rates are predicted and not counted."),
    check("classes_start_at_one", "health_class >= 1"),
    *_finite("cutoff"),
    comment="The classes of a model, with the failure rates observed in them.",
)

registry_log = sa.Table(
    "registry_log",
    metadata,
    serial("entry_id", "Numbers the entries in order."),
    required("model", sa.Text, "The model's name."),
    optional("model_version", sa.Integer, "The version that was edited, or that became active."),
    required("action", sa.Text, "activate, deactivate, rollback or edit."),
    document("details", "The values before and after."),
    *when_and_who("logged"),
    optional(
        "reason",
        sa.Text,
        "Why, as --reason or finhealth.reason gave it.",
        server_default=sa.text("nullif(current_setting('finhealth.reason', true), '')"),
    ),
    comment="Every activation and every direct edit of a coefficient. Written by triggers.",
)

custom_features = sa.Table(
    "custom_features",
    metadata,
    key("name", sa.Text, "The feature's name."),
    required("formula", sa.Text, "As the user wrote it."),
    required("postfix", sa.Text, "The parsed formula, operands first. dbt compiles this."),
    *label_and_unit(),
    check("name_is_plain", "name ~ '^[a-z][a-z0-9_]{0,49}$' and name !~ '^(extra_|intercept$)'"),
    check("postfix_is_plain", "postfix ~ '^[-+*/a-z0-9_. ]+$' and length(postfix) <= 4000"),
    comment="The features that users define by a formula.",
)

paper_benchmarks = sa.Table(
    "paper_benchmarks",
    metadata,
    key("measure", sa.Text, "failure_rate (within three years), class_share, or a percentile such as p25."),
    key("fiscal_year", sa.Integer, "The year that the figure is of."),
    key("sector", sa.Text, "all, a sector as in the views, or a finer branch."),
    key("subject", sa.Text, "The class or the ratio. Empty for a whole sector."),
    required("value", sa.Double, "A fraction, or the ratio's value."),
    required("annex", sa.Integer, "The annex of the French edition."),
    comment="Published figures of Belgian companies in 2000 to 2009, from Vivet (2011).",
)
