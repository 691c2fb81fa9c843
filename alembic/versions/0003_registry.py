"""The model registry."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "models",
        sa.Column("model", sa.Text, comment="The model's name."),
        sa.Column(
            "active_version", sa.Integer, comment="The version that the views use. NULL if the model is not active."
        ),
        sa.PrimaryKeyConstraint("model"),
        sa.CheckConstraint("model ~ '^[a-z][a-z0-9_]{0,62}$'", name="model_is_plain"),
        comment="One row for each model. Activation is an update of that one row.",
    )
    op.create_table(
        "model_versions",
        sa.Column("model", sa.Text, comment="The model's name."),
        sa.Column("model_version", sa.Integer, comment="1, 2, ..."),
        sa.Column(
            "origin",
            sa.Text,
            nullable=False,
            comment="published, fitted, or specification: terms with no coefficients, to be fitted.",
        ),
        sa.Column("title", sa.Text, nullable=False, comment="A line that says what the model is."),
        sa.Column("source", sa.Text, comment="The paper, by author and year."),
        sa.Column("method", sa.Text, nullable=False, comment="How the coefficients were estimated."),
        sa.Column(
            "population", sa.Text, nullable=False, comment="The name of the rules that say which filings are in scope."
        ),
        sa.Column("segment_by", sa.Text, comment="The column whose value picks a set of coefficients."),
        sa.Column(
            "transform",
            sa.Text,
            nullable=False,
            server_default=sa.text("'none'"),
            comment="The score is the sum of the terms (none), or its logistic.",
        ),
        sa.Column("higher_is_riskier", sa.Boolean, nullable=False, comment="The direction of the score."),
        sa.Column(
            "link", sa.Text, comment="logit or probit: how the score gives a probability. NULL if it gives none."
        ),
        sa.Column(
            "link_intercept",
            sa.Double,
            nullable=False,
            server_default=sa.text("0"),
            comment="The link is applied to this + link_slope * score.",
        ),
        sa.Column(
            "link_slope",
            sa.Double,
            nullable=False,
            server_default=sa.text("1"),
            comment="1 unless the model was calibrated.",
        ),
        sa.Column(
            "class_basis",
            sa.Text,
            nullable=False,
            server_default=sa.text("'score'"),
            comment="Classes by score cut-offs, or by decile of the year.",
        ),
        sa.Column(
            "keep_built",
            sa.Boolean,
            nullable=False,
            server_default=sa.text("false"),
            comment="Compile the terms into the views even if not active.",
        ),
        sa.Column("settings", JSONB, nullable=False, server_default=sa.text("'{}'"), comment="The options of the fit."),
        sa.Column(
            "sample",
            JSONB,
            nullable=False,
            server_default=sa.text("'{}'"),
            comment="The filings that it was fitted on.",
        ),
        sa.Column(
            "metrics",
            JSONB,
            nullable=False,
            server_default=sa.text("'{}'"),
            comment="Measured or published performance.",
        ),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            nullable=False,
            server_default=sa.text("now()"),
            comment="When it was created.",
        ),
        sa.Column(
            "created_by",
            sa.Text,
            nullable=False,
            server_default=sa.text("session_user"),
            comment="The database user who did it.",
        ),
        sa.PrimaryKeyConstraint("model", "model_version"),
        sa.CheckConstraint("class_basis in ('score', 'decile')", name="class_basis_is_known"),
        sa.CheckConstraint(
            "link_intercept = 0 or abs(link_intercept) between 1e-30 and 1e+30", name="link_intercept_in_range"
        ),
        sa.CheckConstraint("link in ('logit', 'probit')", name="link_is_known"),
        sa.CheckConstraint("link_slope = 0 or abs(link_slope) between 1e-30 and 1e+30", name="link_slope_in_range"),
        sa.CheckConstraint(
            "population ~ '^[a-z][a-z0-9_]{0,62}$' and segment_by ~ '^[a-z][a-z0-9_]{0,62}$'", name="names_are_plain"
        ),
        sa.CheckConstraint("origin in ('published', 'fitted', 'specification')", name="origin_is_known"),
        sa.CheckConstraint("transform in ('none', 'logistic')", name="transform_is_known"),
        sa.ForeignKeyConstraint(["model"], ["models.model"], ondelete="cascade"),
        comment="One row for each version of a model. A fit adds a version and never changes an old one.",
    )
    op.create_table(
        "coefficients",
        sa.Column("model", sa.Text, comment="The model's name."),
        sa.Column("model_version", sa.Integer, comment="1, 2, ..."),
        sa.Column(
            "segment",
            sa.Text,
            server_default=sa.text("''"),
            comment="The value of segment_by. Empty if the model has no segments.",
        ),
        sa.Column(
            "term",
            sa.Text,
            comment="intercept, a factor or factor*factor. A factor is a feature, or a function of one such "
            "as ramp(f,a,b).",
        ),
        sa.Column(
            "coefficient",
            sa.Double,
            nullable=False,
            comment="Read by every query. A direct edit is logged in registry_log.",
        ),
        sa.Column("standard_error", sa.Double, comment="Of the estimate."),
        sa.Column("p_value", sa.Double, comment="Of the hypothesis that the coefficient is zero."),
        sa.PrimaryKeyConstraint("model", "model_version", "segment", "term"),
        sa.CheckConstraint("coefficient = 0 or abs(coefficient) between 1e-30 and 1e+30", name="coefficient_in_range"),
        sa.CheckConstraint(
            "term ~ '^([a-z][a-z0-9_]{0,62}|(unknown|or_zero|rising|falling)\\([a-z][a-z0-9_]{0,62}\\)|"
            "ramp\\([a-z][a-z0-9_]{0,62},-?[0-9]{1,16}(\\.[0-9]{1,20})?(e[-+]?[0-2]?[0-9])?,-?[0-9]{1,1"
            "6}(\\.[0-9]{1,20})?(e[-+]?[0-2]?[0-9])?\\))(\\*([a-z][a-z0-9_]{0,62}|(unknown|or_zero|risin"
            "g|falling)\\([a-z][a-z0-9_]{0,62}\\)|ramp\\([a-z][a-z0-9_]{0,62},-?[0-9]{1,16}(\\.[0-9]{1,20"
            "})?(e[-+]?[0-2]?[0-9])?,-?[0-9]{1,16}(\\.[0-9]{1,20})?(e[-+]?[0-2]?[0-9])?\\)))?$'",
            name="term_is_well_formed",
        ),
        sa.ForeignKeyConstraint(
            ["model", "model_version"], ["model_versions.model", "model_versions.model_version"], ondelete="cascade"
        ),
        comment="One row for each model, version, segment and term. The score is the sum of coefficient * term.",
    )
    op.create_table(
        "model_clips",
        sa.Column("model", sa.Text, comment="The model's name."),
        sa.Column("model_version", sa.Integer, comment="1, 2, ..."),
        sa.Column("feature", sa.Text, comment="The feature, in every term that has it."),
        sa.Column("lower_clip", sa.Double, nullable=False, comment="A lower value counts as this."),
        sa.Column("upper_clip", sa.Double, nullable=False, comment="A higher value counts as this."),
        sa.PrimaryKeyConstraint("model", "model_version", "feature"),
        sa.CheckConstraint("lower_clip <= upper_clip", name="clips_are_in_order"),
        sa.CheckConstraint("feature ~ '^[a-z][a-z0-9_]{0,62}$'", name="feature_is_plain"),
        sa.CheckConstraint("lower_clip = 0 or abs(lower_clip) between 1e-30 and 1e+30", name="lower_clip_in_range"),
        sa.CheckConstraint("upper_clip = 0 or abs(upper_clip) between 1e-30 and 1e+30", name="upper_clip_in_range"),
        sa.ForeignKeyConstraint(
            ["model", "model_version"], ["model_versions.model", "model_versions.model_version"], ondelete="cascade"
        ),
        comment="Fixed bounds on a feature, taken from a model's training rows.",
    )
    op.create_table(
        "model_classes",
        sa.Column("model", sa.Text, comment="The model's name."),
        sa.Column("model_version", sa.Integer, comment="1, 2, ..."),
        sa.Column("health_class", sa.Integer, comment="1 is the healthiest."),
        sa.Column(
            "cutoff", sa.Double, comment="The riskiest score that is still in the class. NULL for the last class."
        ),
        sa.Column("class_label", sa.Text, comment="The class in a word."),
        sa.Column("failure_rate", sa.Double, comment="The share that failed, at the model's own horizon."),
        sa.Column("failure_rate_1y", sa.Double, comment="The share that failed within 1 year(s)."),
        sa.Column("failure_rate_2y", sa.Double, comment="The share that failed within 2 year(s)."),
        sa.Column("failure_rate_3y", sa.Double, comment="The share that failed within 3 year(s)."),
        sa.Column("failure_rate_5y", sa.Double, comment="The share that failed within 5 year(s)."),
        sa.Column("failure_rate_10y", sa.Double, comment="The share that failed within 10 year(s)."),
        sa.Column("share", sa.Double, comment="The share of the model's sample in the class."),
        sa.PrimaryKeyConstraint("model", "model_version", "health_class"),
        sa.CheckConstraint("health_class >= 1", name="classes_start_at_one"),
        sa.CheckConstraint("cutoff = 0 or abs(cutoff) between 1e-30 and 1e+30", name="cutoff_in_range"),
        sa.ForeignKeyConstraint(
            ["model", "model_version"], ["model_versions.model", "model_versions.model_version"], ondelete="cascade"
        ),
        comment="The classes of a model, with the failure rates observed in them.",
    )
    op.create_table(
        "registry_log",
        sa.Column("entry_id", sa.BigInteger, sa.Identity(), comment="Numbers the entries in order."),
        sa.Column("model", sa.Text, nullable=False, comment="The model's name."),
        sa.Column("model_version", sa.Integer, comment="The version that was edited, or that became active."),
        sa.Column("action", sa.Text, nullable=False, comment="activate, deactivate, rollback or edit."),
        sa.Column(
            "details", JSONB, nullable=False, server_default=sa.text("'{}'"), comment="The values before and after."
        ),
        sa.Column(
            "logged_at",
            sa.DateTime(timezone=True),
            nullable=False,
            server_default=sa.text("now()"),
            comment="When it was logged.",
        ),
        sa.Column(
            "logged_by",
            sa.Text,
            nullable=False,
            server_default=sa.text("session_user"),
            comment="The database user who did it.",
        ),
        sa.PrimaryKeyConstraint("entry_id"),
        comment="Every activation and every direct edit of a coefficient. Written by triggers.",
    )
    op.create_foreign_key(
        "models_model_fkey", "models", "model_versions", ["model", "active_version"], ["model", "model_version"]
    )
