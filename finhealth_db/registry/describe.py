"""What `models show` says of a version."""

from typing import Any

from finhealth_db.database.rows import Rows, Tables, query
from finhealth_db.database.target import Connection
from finhealth_db.registry.labels import Own
from finhealth_db.registry.models import Document, Version, document, is_active, validations

_WALK_FORWARD = [
    *["fiscal_year", "trained_from", "trained_to", "training_failures", "filings", "failures"],
    *["auc", "auc_low", "auc_high", "brier", "predicted_rate", "observed_rate", "note"],
]


def _facts(prefix: str, content: Any) -> list[tuple[str, Any]]:
    if isinstance(content, dict):
        return [fact for key, part in content.items() for fact in _facts(f"{prefix}.{key}".lstrip("."), part)]
    return [(prefix, ", ".join(map(str, content)) if isinstance(content, list) else content)] if content != [] else []


def _rates_source(content: Document) -> str:
    """The filings on which the classes' failure rates were counted."""
    if "years" in content["settings"].get("calibration", {}):
        return "calibration rows"
    return "training rows" if content["origin"] == "fitted" else "the paper's sample"


def show(connection: Connection, version: Version) -> Tables:
    content, key = document(connection, version), [version.model, version.number]
    about = {"model": version.model, "model_version": version.number, "is_active": is_active(connection, version)}
    own = Own.of(connection, version)
    for name in ("predicts", "label", "horizon_days", "as_of", "probability_days", "assumed_rate"):
        if getattr(own, name):
            about[name] = getattr(own, name)
    shown = ["title", "source", "origin", "method", "population", "segment_by", "higher_is_riskier", "link"]
    if (content["link_intercept"], content["link_slope"]) != (0, 1):
        shown += ["link_intercept", "link_slope"]
    content["sample"].pop("medians", None)
    walked = content["metrics"].pop("walk_forward", [])
    about |= {name: content[name] for name in [*shown, "settings", "sample", "metrics"] if name in content}
    warnings = content["metrics"].pop("warnings", [])
    terms = query(
        connection,
        "select segment, term, coefficient, standard_error, p_value,"
        # Such a term was not estimated: it puts the filing at an average value.
        " case when standard_error is null and term ~ '^(unknown|code)[(]' then null"
        " when %s and abs(coefficient) < 700 then exp(coefficient) end as odds_ratio"
        " from coefficients where model = %s and model_version = %s order by segment, term <> 'intercept',"
        " (select term_features(term) limit 1), substring(term from '^ramp[(][^,]+,([^,]+),')::float8, term",
        [content["method"] in ("logit", "piecewise", "discriminant") and content.get("link") == "logit", *key],
    )
    return {
        "coefficients": terms,
        "about": Rows(["fact", "value"], _facts("", about)),
        "inputs": query(
            connection,
            "select name as feature, replace(inputs, ',', ', ') as needs, description from feature_catalogue"
            " where origin <> 'custom' and name in"
            " (select term_features(term) from coefficients where model = %s and model_version = %s) order by name",
            key,
        ),
        "features": Rows.of_records(
            [{"name": each["name"], "formula": each["formula"]} for each in content["features"]]
        ),
        "clips": Rows.of_records([{"feature": clip["feature"]} | clip for clip in content["clips"]]),
        "classes": query(
            connection,
            "select health_class, class_label, cutoff, share, failure_rate,"
            " case when failure_rate is null then null when failures = 0 then 'predicted' else %s end as counted_in,"
            " failures, failure_rate_1y, failure_rate_2y, failure_rate_3y, failure_rate_5y"
            " from model_classes where model = %s and model_version = %s order by 1",
            [_rates_source(content), *key],
        ),
        "walk_forward": Rows(_WALK_FORWARD, [tuple(map(year.get, _WALK_FORWARD)) for year in walked]),
        "warnings": Rows(["warning"], [(warning,) for warning in warnings]),
        "history": query(
            connection,
            "select logged_at::timestamp(0), logged_by, action, model_version, details::text, reason from registry_log"
            " where model = %(model)s or action = 'use' and %(model)s"
            " = any(string_to_array(concat_ws(',', details ->> 'before', details ->> 'after'), ','))"
            " order by entry_id",
            {"model": version.model},
        ),
        "validations": validations(connection, version),
    }


def calibration(connection: Connection, version: Version) -> Rows:
    content = document(connection, version)
    key = {"model": version.model, "model_version": version.number, "is_active": is_active(connection, version)}
    link = {name: content[name] for name in ("link_intercept", "link_slope")}
    own = Own.of(connection, version)
    if "level" in content["settings"]:
        level = {"filings": content["settings"]["level"]["filings"], "assumed_rate": own.assumed_rate}
        return Rows.of_records([key | link | level | {"horizon_days": own.probability_days}])
    used = content["settings"]["calibration"]
    marks = {"in_sample": "yes", "label": own.label, "horizon_days": own.horizon_days, "as_of": used.get("as_of")}
    years = {"first_year": own.calibrated_from, "last_year": own.calibrated_to}
    return Rows.of_records([key | link | content["metrics"]["calibration"] | marks | years])
