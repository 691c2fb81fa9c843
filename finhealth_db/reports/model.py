"""A model's terms, the shape of each feature, and how it does on the user's filings."""

from typing import Any

import numpy as np
import pandas as pd
from psycopg import sql

from finhealth_db.arrays import Floats
from finhealth_db.database.rows import Rows, query
from finhealth_db.database.settings import primary_models
from finhealth_db.database.target import Connection, Database
from finhealth_db.evaluation import metrics
from finhealth_db.evaluation.judged import fairest, judge, metric_arguments
from finhealth_db.evaluation.labelling import Outcome
from finhealth_db.evaluation.sample import NoLabels
from finhealth_db.evaluation.scored import NoScores
from finhealth_db.evaluation.validate import classes_of, figures
from finhealth_db.registry import describe, models
from finhealth_db.registry.features import Catalogue
from finhealth_db.registry.labels import Own
from finhealth_db.regression.terms import codes_in, design_matrix, features_of, levels_in
from finhealth_db.reports import charts
from finhealth_db.reports.beside import beside
from finhealth_db.reports.page import render, words_in

Row = dict[str, Any]
# The charts of features need no more filings than this.
_SAMPLE = 50_000
_FEW = 20


def _features(connection: Connection, version: models.Version, names: list[str]) -> pd.DataFrame:
    known = Catalogue(connection).features
    columns = [
        sql.SQL("features.{}::float8 as {}").format(sql.Identifier(known[name].column), sql.Identifier(name))
        for name in names
    ]
    statement = sql.SQL(
        "select {} from int_version_scores as scores join int_custom_features as features using (filing_id)"
        " where model = %s and model_version = %s and score is not null order by md5(filing_id::text) limit {}"
    ).format(sql.SQL(", ").join([sql.SQL('scores.health_class as "_class"'), *columns]), sql.Literal(_SAMPLE))
    return query(connection, statement.as_string(), [version.model, version.number]).frame().astype(float)


def _where_it_lies(values: pd.Series) -> tuple[float, float]:
    """From the 1st to the 99th percentile, less any long tail that would squeeze most filings into a corner."""
    lowest, low, high, highest = values.quantile([0.01, 0.1, 0.9, 0.99])
    if low == high:
        return (lowest, highest) if lowest < highest else (values.min(), values.max())
    return max(lowest, low - (high - low) / 2), min(highest, high + (high - low) / 2)


def _shape(content: models.Document, features: pd.DataFrame, name: str) -> charts.Shape:
    """The terms at each value of one feature, with the others at their medians, less their sum at its own median."""
    values = features[name].dropna()
    terms = [row for row in content["coefficients"] if "level(" not in row["term"]]
    grid = np.unique(values) if values.nunique() < 4 else np.linspace(*_where_it_lies(values), 120)
    medians = features.median().fillna(0).to_dict()
    rows = pd.DataFrame({**medians, name: [values.median(), *grid]})
    for clip in content["clips"]:
        rows[clip["feature"]] = rows[clip["feature"]].clip(clip["lower_clip"], clip["upper_clip"])
    effects = {}
    for segment, own in pd.DataFrame(terms).groupby("segment"):
        total = design_matrix(rows, list(own.term)) @ own.coefficient.to_numpy(float)
        effects[str(segment)] = total[1:] - total[0]
    return charts.Shape(grid, effects, values.to_numpy())


def _boxes_by_class(features: pd.DataFrame, names: list[str]) -> dict[str, str]:
    """A chart for each feature that is more than a flag, if every filing has a class."""
    if features["_class"].isna().any():
        return {}
    drawn = {}
    for name in names:
        if features[name].nunique() > 3:
            groups = _by_whole_number(features[name].dropna(), features["_class"])
            drawn[name] = charts.boxes(groups, "Class", name, height=2.2)
    return drawn


def _levels(content: models.Document, name: str) -> dict[str, float]:
    """A category's coefficients, each by its levels in a few words."""
    groups: dict[tuple[str, float], list[str]] = {}
    for row in content["coefficients"]:
        if row["term"].startswith(f"level({name},") and "*" not in row["term"]:
            names = ["unknown" if each is None else each[:24] for each in levels_in(row["term"])]
            groups.setdefault((row["segment"], row["coefficient"]), []).extend(names)
    effects = {}
    for (segment, coefficient), names in groups.items():
        levels = names[0] if len(names) == 1 else f"{names[0]} and {len(names) - 1} more"
        effects[f"{segment}: {levels}" if segment else levels] = coefficient
    return effects


def _years_in_words(years: "pd.Series[int]") -> str:
    """Such as "2015 to 2017, 2020"."""
    runs: list[list[int]] = []
    for year in sorted(set(years)):
        if runs and year == runs[-1][-1] + 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]} to {run[-1]}" for run in runs)


def _samples(rows: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """The training rows, the test rows and those that are neither. Empty for a model that has no sample here."""
    if rows["_part"].isna().all():
        return {}
    samples = {}
    for part in ("train", "test", "neither"):
        members = rows[rows["_part"].fillna("neither") == part]
        if len(members):
            counts = {"filings": len(members), "failures": int(members["_failed"].sum())}
            samples[part] = counts | {"years": _years_in_words(members["_year"])}
    return samples


def _by_whole_number(values: pd.Series, numbers: pd.Series) -> dict[str, Floats]:
    """The groups of a box plot."""
    return {f"{number:.0f}": members.to_numpy() for number, members in values.groupby(numbers)}


def _scores_by_time_to_failure(rows: pd.DataFrame) -> dict[str, Floats]:
    """By year, up to the fifth. The other filings come under failed or none."""
    years = np.ceil(rows["_days"] / 365).where(rows["_days"] <= 5 * 365)
    groups = _by_whole_number(rows["score"], years)
    rest = rows[years.isna()]
    for failed, members in rest["score"].groupby(rest["_failed"]):
        groups["failed" if failed else "none"] = members.to_numpy()
    return groups


def _performance_charts(rows: pd.DataFrame, shown: str, classes: list[Row], summary: list[Row]) -> dict[str, str]:
    """By title. `shown` is what the rows are called."""
    drawn = {}
    if rows["_failed"].nunique() == 2:
        _, caught, alarms = metrics.counts_above(*metric_arguments(rows))
        drawn[f"ROC curve, on {shown}"] = charts.roc(alarms / alarms[-1], caught / caught[-1])
    if classes[0]["predicted_rate"] is not None:
        predicted = [row["predicted_rate"] for row in classes]
        observed = [row["observed_rate"] for row in classes]
        drawn[f"Calibration, on {shown}"] = charts.calibration(predicted, observed)
    years = [row for row in summary if row["sample"].isdigit() and row["auc"] is not None]
    if years:
        drawn["Stability by year"] = charts.auc_by_year(years)
    groups = _scores_by_time_to_failure(rows)
    drawn[f"Score by time to failure, on {shown}"] = charts.boxes(groups, "Years to failure", "Score")
    return drawn


def _performance(connection: Connection, version: models.Version, own: Own, outcome: Outcome) -> dict[str, Any]:
    judged = judge(connection, version, own, outcome)
    summary = Rows.of_records(figures(judged)["summary"]).records()
    rows, shown = fairest(judged.rows)
    shown += f" of {_years_in_words(rows['_year'])}"
    classes = Rows.of_records(list(classes_of(rows))).records()
    return {
        "summary": summary,
        "samples": _samples(judged.rows),
        # A model whose classes are not by score is measured by decile, which would not match its table of classes.
        "observed": classes if rows["health_class"].notna().all() else [],
        "charts": _performance_charts(rows, shown, classes, summary),
        "shown": shown,
        "label": str(judged.labelling),
        "is_dated": judged.labelling.is_from_events,
        "cautions": judged.cautions,
    }


def model_report(
    connection: Connection,
    database: Database,
    name: str | None,
    outcome: Outcome,
    notice: str = "",
    against: str | None = None,
) -> str:
    version = models.find(connection, name or primary_models(connection)[0])
    other = models.find(connection, against) if against else None
    models.ensure_built(connection, database, [version, other] if other else [version])
    content = models.document(connection, version)
    terms = [row["term"] for row in content["coefficients"]]
    categories = features_of(terms, "level")
    names = [name for name in features_of(terms) if name not in categories]
    features = _features(connection, version, names)
    features = features.mask(features.isin(codes_in(terms)))
    drawn = [name for name in names if len(features) >= _FEW and features[name].nunique() > 1]
    by_class = _boxes_by_class(features, drawn)
    own = Own.of(connection, version)
    try:
        performance = _performance(connection, version, own, outcome)
    except (NoLabels, NoScores):
        performance = None
    tables = {name: rows.records() for name, rows in describe.show(connection, version).items()}
    shapes = charts.shapes({name: _shape(content, features, name) for name in drawn})
    shapes |= {name: charts.levels(name, _levels(content, name)) for name in categories}
    walked = [row | {"sample": row["fiscal_year"], "in_sample": "no"} for row in tables["walk_forward"] if row["auc"]]
    return render(
        "model",
        words_in("en"),
        notice=notice,
        version=version,
        model=content,
        own=own,
        tables=tables,
        shapes=shapes,
        by_class=by_class,
        walked=charts.auc_by_year(walked) if walked else None,
        performance=performance,
        beside=beside(connection, version, other),
    )
