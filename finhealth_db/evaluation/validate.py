"""Judges models on the user's outcomes, by year and overall."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from finhealth_db.arrays import Flags, Floats
from finhealth_db.database.rows import Rows, Tables
from finhealth_db.database.target import Connection, Database
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation import metrics
from finhealth_db.evaluation.judged import Judged, in_sample, judge
from finhealth_db.evaluation.labelling import Outcome
from finhealth_db.evaluation.sample import NoLabels, Split, Years
from finhealth_db.evaluation.scored import NoScores, read_scores
from finhealth_db.evaluation.weighting import Weighting
from finhealth_db.progress import log
from finhealth_db.registry import models
from finhealth_db.registry.labels import Own

Record = dict[str, Any]


def _has_both(rows: pd.DataFrame) -> bool:
    return bool(rows["_failed"].nunique() == 2)


def metric_arguments(rows: pd.DataFrame, column: str = "risk") -> tuple[Flags, Floats, Floats]:
    """The outcomes, the values of `column` and the weights."""
    return rows["_failed"].to_numpy(), rows[column].to_numpy(), rows["_weight"].to_numpy()


def _samples(rows: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    yield "all", rows
    if rows["_part"].nunique() == 2:
        yield from ((part, rows[rows["_part"] == part]) for part in ("train", "test"))
    yield from ((str(year), members) for year, members in rows.groupby("_year"))


def _summary(rows: pd.DataFrame) -> Record:
    found: Record = {"filings": len(rows), "failures": rows["_failed"].sum()}
    found |= dict.fromkeys(
        ["auc", "auc_low", "auc_high", "gini", "ks", "brier", "hosmer_lemeshow", "hosmer_lemeshow_p"]
    )
    if _has_both(rows):
        found["auc"], found["auc_low"], found["auc_high"] = metrics.auc(*metric_arguments(rows))
        found |= {"gini": 2 * found["auc"] - 1, "ks": metrics.kolmogorov_smirnov(*metric_arguments(rows))}
    if rows["probability"].notna().all():
        arguments = metric_arguments(rows, "probability")
        found["brier"] = metrics.brier_score(*arguments)
        found["hosmer_lemeshow"], found["hosmer_lemeshow_p"] = metrics.hosmer_lemeshow(*arguments)
    return found


def _classification(rows: pd.DataFrame, training: pd.DataFrame | None) -> Iterator[Record]:
    """A cut-off that was chosen on the rows that it classifies is no test, so test rows also get those of `training`."""
    if not _has_both(rows):
        return
    failed, risk, weights = metric_arguments(rows)
    tables = [(rule, table, "these rows") for rule, table in metrics.classifications(failed, risk, weights).items()]
    if training is not None and _has_both(training):
        chosen = metrics.classifications(*metric_arguments(training))
        tables += [
            (f"training_{rule}", metrics.classification_at(failed, risk, table.cutoff, weights), "training rows")
            for rule, table in chosen.items()
        ]
    for rule, table, origin in tables:
        errors = {name: getattr(table, name) for name in ("type_1_error", "type_2_error", "unweighted_error")}
        cutoff = table.cutoff * rows["sign"].iloc[0]
        yield {"rule": rule, **asdict(table), "cutoff": cutoff, **errors, "cutoff_chosen_on": origin}


def classes_of(rows: pd.DataFrame) -> Iterator[Record]:
    """A model without classes is shown by decile."""
    classes = rows["health_class"] if rows["health_class"].notna().all() else 1 + metrics.bands(rows["risk"].to_numpy())
    numbers, position = np.unique(np.asarray(classes, int), return_inverse=True)
    failed, probability, weights = metric_arguments(rows, "probability")
    failures, filings = metrics.calibration_counts(failed, probability, weights, position)
    observed = metrics.group_means(failed.astype(float), weights, position)
    for index, predicted in enumerate(metrics.group_means(probability, weights, position)):
        yield {
            "class": int(numbers[index]),
            "filings": int((position == index).sum()),
            "failures": int(failed[position == index].sum()),
            "observed_rate": observed[index],
            "predicted_rate": predicted,
            "jeffreys_p": metrics.jeffreys_test(failures[index], filings[index], predicted),
        }


def _comparison(first: pd.DataFrame, second: pd.DataFrame) -> Iterator[Record]:
    """On the filings that both models score. One that either model learnt from is a training row."""
    common = first.merge(second[["_filing", "risk", "_part"]], on="_filing", suffixes=("", "_other"))
    other_part = common["_part_other"]
    common["_part"] = common["_part"].mask(common["_part"].isna() | (other_part == "train"), other_part)
    for sample, rows in _samples(common):
        if _has_both(rows):
            failed, ours, weights = metric_arguments(rows)
            other = rows["risk_other"].to_numpy()
            difference, p_value = metrics.delong_test(failed, ours, other, weights)
            varies = rows["risk"].nunique() > 1 and rows["risk_other"].nunique() > 1
            yield {
                "sample": sample,
                "filings": len(rows),
                "auc": metrics.auc(failed, ours, weights)[0],
                "other_auc": metrics.auc(failed, other, weights)[0],
                "difference": difference,
                "delong_p": p_value,
                "rank_correlation": metrics.rank_correlation(ours, other, weights) if varies else None,
                "in_sample": in_sample(rows),
            }


def figures(*versions: Judged) -> dict[str, list[Record]]:
    """Each row says what its label is, and whether the model learnt from its filings."""
    tables: dict[str, list[Record]] = {"summary": [], "classification": [], "classes": []}
    for judged in versions:
        training = judged.rows[judged.rows["_part"] == "train"]
        for sample, rows in _samples(judged.rows):
            key = {"model": judged.version.model, "model_version": judged.version.number, "sample": sample}
            marks = {"in_sample": in_sample(rows)} | judged.labelling.facts()
            tables["summary"].append(key | _summary(rows) | marks)
            tables["classification"] += [
                key | record | marks for record in _classification(rows, training if sample == "test" else None)
            ]
            tables["classes"] += [key | record | marks for record in classes_of(rows)]
    return tables


def _beside(own: Own, first: Judged) -> Own:
    """What a version leaves open, it takes from the one that it is compared with."""
    used = first.labelling
    if own.label is None:
        own = replace(own, label=used.name, horizon_days=used.horizon_days)
    if not (own.weight_column or own.failure_weight):
        weighting = first.weighting
        own = replace(own, weight_column=weighting.column, failure_weight=weighting.failure_weight)
        own = replace(own, weighted_from=weighting.years[0], weighted_to=weighting.years[1])
    if own.as_of is None and used.as_of_was_given:
        own = replace(own, as_of=date.fromisoformat(used.as_of))
    return replace(own, failure_events=own.failure_events or ",".join(used.failure_events))


def _compared(connection: Connection, first: Judged, other: Judged, years: Years | None) -> list[Record]:
    """Both on the label and the weights of the first."""
    rows = other.rows
    if (
        other.labelling.facts() != first.labelling.facts()
        or other.labelling.failure_events != first.labelling.failure_events
    ):
        log.warning(
            "%s is judged on %s, and %s on %s, so their summaries can't be compared. "
            "The table comparison puts both on the label of the first.",
            *(first.version, first.labelling, other.version, other.labelling),
        )
        try:
            rows, _ = read_scores(connection, other.version, first.labelling, Weighting(), Split(), years)
        except (NoLabels, NoScores):
            return []
    names = {"model": str(first.version), "other": str(other.version)}
    own_label = {f"other_{name}": other.labelling.facts()[name] for name in ("label", "horizon_days")}
    return [names | record | first.labelling.facts() | own_label for record in _comparison(first.rows, rows)]


def validate(
    connection: Connection,
    database: Database,
    names: Sequence[str],
    outcome: Outcome | None = None,
    years: Years | None = None,
    split: str | None = None,
    weighting: Weighting | None = None,
) -> Tables:
    """Each version is judged on its own label and weights, as far as `outcome` and `weighting` leave those open.

    Its training and test rows are also shown apart.
    """
    if not names:
        raise FinhealthError("Name a model to validate.")
    versions = list(dict.fromkeys(models.find(connection, name) for name in names))
    models.ensure_built(connection, database, versions)
    judged: list[Judged] = []
    for version in versions:
        own = Own.of(connection, version)
        try:
            own = _beside(own, judged[0]) if judged else own
            judged.append(judge(connection, version, own, outcome or Outcome(), years, split, weighting))
        except (NoLabels, NoScores) as error:
            if not judged:
                raise
            log.warning("%s %s is left out.", error, version)
    for note in dict.fromkeys(note for each in judged for note in each.cautions):
        log.warning("%s", note)

    tables = figures(*judged)
    tables["comparison"] = [record for other in judged[1:] for record in _compared(connection, judged[0], other, years)]
    return {name: Rows.of_records(records) for name, records in tables.items()}
