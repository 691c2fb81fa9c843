"""The analyses that come before a fit, as in Vivet (2011), part II."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from psycopg import sql

from finhealth_db.database.build import build
from finhealth_db.database.rows import Rows, Tables
from finhealth_db.database.target import Connection, Database
from finhealth_db.errors import FinhealthError, refuse_all
from finhealth_db.evaluation import metrics
from finhealth_db.evaluation.cautions import cautions
from finhealth_db.evaluation.labelling import Outcome, settle
from finhealth_db.evaluation.sample import Split, read_labelled, text_column
from finhealth_db.progress import log, progress
from finhealth_db.registry.features import Catalogue
from finhealth_db.regression import checks
from finhealth_db.regression.estimate import estimate
from finhealth_db.regression.terms import INTERCEPT
from finhealth_db.text import plain

Record = dict[str, Any]
_GROUPS = ("sector", "size_class", "age_class")


def _rate(failed: "pd.Series[bool]") -> Record:
    low, high = metrics.rate_interval(np.array(failed.sum(), float), np.array(len(failed), float))
    return {
        "filings": len(failed),
        "failures": failed.sum(),
        "failure_rate": failed.mean(),
        "rate_low": low,
        "rate_high": high,
    }


def _univariate(rows: pd.DataFrame, name: str) -> Record:
    known = rows[rows[name].notna()]
    failed, values = known["_failed"].to_numpy(), known[name].to_numpy()
    found: Record = {"feature": name, "filings": len(known), "failures": failed.sum()}
    found |= dict.fromkeys(["auc", "higher_is", "coefficient", "standard_error", "p_value", "note"])
    if 0 < failed.sum() < len(failed):
        area = metrics.auc(failed, values)[0]
        found |= {"auc": max(area, 1 - area), "higher_is": "risky" if area > 0.5 else "healthy"}
    try:
        checks.check_size(failed, 1)
        matrix = np.column_stack([np.ones(len(values)), values])
        refuse_all(checks.problems_of([INTERCEPT, name], matrix, failed))
        result = estimate([INTERCEPT, name], matrix, failed, known["_company"], "logit")
    except FinhealthError as error:
        return found | {"note": str(error).split(". ")[0].split(",")[0]}
    return found | {
        "coefficient": result.coefficients[1],
        "standard_error": result.standard_errors[1],
        "p_value": result.p_values[1],
    }


def _separation(rows: pd.DataFrame, name: str) -> Record:
    """Ooghe's D-max is the Kolmogorov-Smirnov distance between the failures and the survivors."""
    known = rows[rows[name].notna()]
    failed, values = known["_failed"].to_numpy(), known[name].to_numpy()
    if not 0 < failed.sum() < len(failed) or not np.ptp(values):
        return {"d_max": None, "spearman": None}
    return {
        "d_max": metrics.kolmogorov_smirnov(failed, values),
        "spearman": metrics.rank_correlation(values, failed.astype(float), np.ones(len(failed))),
    }


def _matrix(correlations: pd.DataFrame) -> list[Record]:
    names = list(map(str, correlations))
    return [{"feature": name} | dict(zip(names, correlations[name], strict=True)) for name in names]


def _closest(correlations: pd.DataFrame, name: str) -> Record:
    """The other feature that ranks the filings most alike, or most the other way round."""
    others = correlations[name].drop(name).dropna()
    if others.empty:
        return {"closest": None, "spearman": None}
    closest = str(others.abs().idxmax())
    return {"closest": closest, "spearman": others[closest]}


def _correlations(features: pd.DataFrame) -> dict[str, list[Record]]:
    by_rank = pd.DataFrame(metrics.rank_correlations(features.to_numpy(float)), features.columns, features.columns)
    pearson = _matrix(features.corr())
    for record in pearson:
        for column, cell in _closest(by_rank, record["feature"]).items():
            # A user's feature of the same name keeps its column.
            record.setdefault(column, cell)
    return {"correlations": pearson, "rank_correlations": _matrix(by_rank)}


def _bands(rows: pd.DataFrame, name: str) -> Iterator[Record]:
    """Deciles, or each value of a dummy or a class. The unknown values come last, with no number."""
    known = rows.loc[rows[name].notna(), [name, "_failed"]]
    if len(known):
        values = known[name].to_numpy()
        band = metrics.bands(values) if known[name].nunique() > 10 else np.unique(values, return_inverse=True)[1]
        for number, (_, members) in enumerate(known.groupby(band), 1):
            yield {
                "feature": name,
                "band": number,
                "lowest": members[name].min(),
                "highest": members[name].max(),
                **_rate(members["_failed"]),
            }
    if len(known) < len(rows):
        yield {
            "feature": name,
            "band": None,
            "lowest": None,
            "highest": None,
            **_rate(rows.loc[rows[name].isna(), "_failed"]),
        }


def _by_time_to_failure(values: "pd.Series[float]", tranche: "pd.Series[Any]") -> Iterator[Record]:
    for label, members in values.dropna().groupby(tranche, observed=True):
        quantiles = dict(
            zip(["p10", "p25", "median", "p75", "p90"], members.quantile([0.1, 0.25, 0.5, 0.75, 0.9]), strict=True)
        )
        yield {
            "feature": values.name,
            "years_to_failure": label,
            "filings": len(members),
            "mean": members.mean(),
            **quantiles,
        }


def explore(connection: Connection, database: Database, names: Sequence[str], outcome: Outcome, split: Split) -> Tables:
    """With no names, every feature that varies. Only the training rows are read, if any are named."""
    build(connection, database, only_if_needed=True)
    catalogue = Catalogue(connection)
    # The region is a group to explore, but no feature to fit on. A column that the user loaded keeps that name.
    is_region = [plain(name) == "region" and not catalogue.is_loaded("region") for name in names]
    chosen = list(catalogue.find_all(name for name, ours in zip(names, is_region, strict=True) if not ours).values())
    if not names:
        chosen = [each for each in catalogue.features.values() if each.origin in ("built_in", "extra", "custom")]
    labelling = settle(connection, outcome)
    groups = list(dict.fromkeys([*_GROUPS, *(feature.name for feature in chosen if feature.is_category)]))
    texts = {f"_{name}": text_column(name) for name in groups}
    texts["_age_class"] = sql.SQL("case when not source.age_assumed then source.age_class end")
    texts["_region"] = sql.SQL("(select region from company_details where company_id = source.company_id)")
    columns = {feature.name: sql.Identifier("source", feature.column) for feature in chosen if not feature.is_category}
    rows = read_labelled(
        connection,
        labelling,
        sql.SQL("select * from int_custom_features"),
        columns,
        {**texts, "_part": split.sql()},
        split.years,
    )
    rows = rows[split.parts(rows["_part"]) == "train"]
    features = [name for name in columns if names or rows[name].nunique() > 1]
    if rows.empty or not (features or names):
        raise FinhealthError("No labelled filing with a feature that varies is left. Check --train and --split.")
    if any(is_region) or rows["_region"].notna().any():
        groups.append("region")
    labelling = labelling.as_found_in(rows, outcome)
    for note in cautions(connection, rows.assign(_part="train"), labelling, outcome):
        log.warning("%s", note)

    # A ready label has no date, so its failures form one group.
    order = [*map(str, range(1, 11)), "failed", "no failure"]
    years = np.ceil(rows["_days"] / 365).map(lambda years: f"{years:.0f}")
    tranche = years.where(rows["_days"] <= 3650, np.where(rows["_failed"], "failed", "no failure")).astype(
        pd.CategoricalDtype(order)
    )
    tables: dict[str, list[Record]] = {"univariate": [], "bands": [], "time_to_failure": []}
    with progress("Exploring", len(features)) as done:
        for number, name in enumerate(features, 1):
            own = rows[["_failed", "_company", name]]
            tables["univariate"].append(_univariate(own, name) | labelling.facts() | _separation(own, name))
            tables["bands"] += _bands(rows, name)
            tables["time_to_failure"] += _by_time_to_failure(rows[name], tranche)
            done(number)
    tables["univariate"].sort(key=lambda record: -(record["auc"] or 0))
    tables["groups"] = [
        {"by": name, "group": group, **_rate(failed)}
        for name in groups
        for group, failed in rows["_failed"].groupby(rows[f"_{name}"].fillna("unknown"))
    ]
    tables |= _correlations(rows[features])
    return {name: Rows.of_records(records) for name, records in tables.items()}
