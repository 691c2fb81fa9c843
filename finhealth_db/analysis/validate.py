"""Judges models on the user's outcomes, by year and overall."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import pandas as pd
from scipy import stats

from finhealth_db.analysis import metrics
from finhealth_db.analysis.sample import Outcome, Split, Years
from finhealth_db.analysis.scored import NoScores, read_scores
from finhealth_db.database.rows import Rows, Tables
from finhealth_db.database.target import Connection, Database
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log
from finhealth_db.registry import models

Record = dict[str, Any]


def _has_both(rows: pd.DataFrame) -> bool:
    return bool(rows["_failed"].nunique() == 2)


def _samples(rows: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    yield "all", rows
    if rows["_part"].nunique() == 2:
        yield from ((part, rows[rows["_part"] == part]) for part in ("train", "test"))
    yield from ((str(year), members) for year, members in rows.groupby("_year"))


def _summary(rows: pd.DataFrame) -> Record:
    failed, risk, probability = rows["_failed"].to_numpy(), rows["risk"].to_numpy(), rows["probability"].to_numpy()
    found: Record = {"filings": len(rows), "failures": failed.sum()}
    found |= dict.fromkeys(
        ["auc", "auc_low", "auc_high", "gini", "ks", "brier", "hosmer_lemeshow", "hosmer_lemeshow_p"]
    )
    if _has_both(rows):
        found["auc"], found["auc_low"], found["auc_high"] = metrics.auc(failed, risk)
        found |= {"gini": 2 * found["auc"] - 1, "ks": metrics.kolmogorov_smirnov(failed, risk)}
    if rows["probability"].notna().all():
        found["brier"] = metrics.brier_score(failed, probability)
        found["hosmer_lemeshow"], found["hosmer_lemeshow_p"] = metrics.hosmer_lemeshow(failed, probability)
    return found


def _classification(rows: pd.DataFrame) -> Iterator[Record]:
    if _has_both(rows):
        for rule, table in metrics.classifications(rows["_failed"].to_numpy(), rows["risk"].to_numpy()).items():
            errors = {name: getattr(table, name) for name in ("type_1_error", "type_2_error", "unweighted_error")}
            yield {"rule": rule, **asdict(table), "cutoff": table.cutoff * rows["sign"].iloc[0], **errors}


def _classes(rows: pd.DataFrame) -> Iterator[Record]:
    """A model without classes is shown by decile."""
    classes = rows["health_class"] if rows["health_class"].notna().all() else 1 + metrics.bands(rows["risk"].to_numpy())
    for number, members in rows.groupby(classes):
        failures, predicted = int(members["_failed"].sum()), members["probability"].mean()
        yield {
            "class": int(float(str(number))),
            "filings": len(members),
            "failures": failures,
            "observed_rate": failures / len(members),
            "predicted_rate": predicted,
            "jeffreys_p": metrics.jeffreys_test(failures, len(members), predicted),
        }


def _comparison(first: pd.DataFrame, second: pd.DataFrame) -> Iterator[Record]:
    """On the filings that both models score."""
    common = first.merge(second[["_filing", "risk"]], on="_filing", suffixes=("", "_other"))
    for sample, rows in _samples(common):
        if _has_both(rows):
            failed, ours, other = (rows[name].to_numpy() for name in ("_failed", "risk", "risk_other"))
            difference, p_value = metrics.delong_test(failed, ours, other)
            varies = rows["risk"].nunique() > 1 and rows["risk_other"].nunique() > 1
            yield {
                "sample": sample,
                "filings": len(rows),
                "auc": metrics.auc(failed, ours)[0],
                "other_auc": metrics.auc(failed, other)[0],
                "difference": difference,
                "delong_p": p_value,
                "rank_correlation": stats.spearmanr(ours, other).statistic if varies else None,
            }


def validate(
    connection: Connection,
    database: Database,
    names: Sequence[str],
    outcome: Outcome | None = None,
    years: Years | None = None,
    split: str | None = None,
) -> Tables:
    """With no `split`, a fitted model's own training and test rows are also shown apart.

    Whatever `outcome` leaves open is taken from the first model's fit.
    """
    versions = list(dict.fromkeys(models.find(connection, name) for name in names))
    models.ensure_built(connection, database, versions)
    fitted = [models.document(connection, version)["settings"] for version in versions]
    outcome = (outcome or Outcome()).like_fit(fitted[0])
    outcome.apply(connection)
    scored = {}
    for version, settings in zip(versions, fitted, strict=True):
        parts = (
            Split(column=split) if split else Split(settings.get("train"), settings.get("test"), settings.get("split"))
        )
        try:
            rows = read_scores(connection, version, outcome, parts, years)
        except NoScores as error:
            if version == versions[0]:
                raise
            log.warning("%s It is left out.", error)
            continue
        # A model that came from another database may name a column that this one lacks.
        rows = rows.assign(_part=parts.parts(rows["_part"])) if split or rows["_part"].notna().any() else rows
        scored[version] = rows[rows["_part"] == "test"] if split else rows
        if scored[version].empty:
            raise FinhealthError(f"No labelled filing has test in the column {split}.")

    tables: dict[str, list[Record]] = {"summary": [], "classification": [], "classes": [], "comparison": []}
    for version, rows in scored.items():
        for sample, members in _samples(rows):
            key = {"model": version.model, "model_version": version.number, "sample": sample}
            tables["summary"].append(key | _summary(members))
            tables["classification"] += [key | record for record in _classification(members)]
            tables["classes"] += [key | record for record in _classes(members)]
    first, *others = scored
    for other in others:
        tables["comparison"] += [
            {"model": str(first), "other": str(other)} | record for record in _comparison(scored[first], scored[other])
        ]
    return {name: Rows.of_records(records) for name, records in tables.items()}
