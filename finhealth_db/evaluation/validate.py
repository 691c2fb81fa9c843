"""Judges models on the user's outcomes, by year and overall."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from finhealth_db.database.rows import Rows, Tables
from finhealth_db.database.target import Connection
from finhealth_db.evaluation import metrics
from finhealth_db.evaluation.groups import groups_of
from finhealth_db.evaluation.judged import Judged, in_sample, judge, metric_arguments
from finhealth_db.evaluation.labelling import Outcome
from finhealth_db.evaluation.sample import NoLabels, Split, Years
from finhealth_db.evaluation.scored import NoScores, read_scores
from finhealth_db.evaluation.weighting import Weighting
from finhealth_db.progress import log
from finhealth_db.registry.labels import Own
from finhealth_db.registry.models import Version

Record = dict[str, Any]


@dataclass(frozen=True)
class Question:
    """What a validation is asked. Whatever it leaves open is each version's own."""

    outcome: Outcome = field(default_factory=Outcome)
    years: Years | None = None
    split: str | None = None
    weighting: Weighting = field(default_factory=Weighting)
    by: str | None = None
    strict: bool = False


def _has_both(rows: pd.DataFrame) -> bool:
    return bool(rows["_failed"].nunique() == 2)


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


def _classification(
    rows: pd.DataFrame, training: pd.DataFrame | None, published: Mapping[str, float]
) -> Iterator[Record]:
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
    sign = rows["sign"].iloc[0]
    for rule, cutoff in published.items():
        # A score that is exactly on a published cut-off counts as healthy, as it does in a class.
        table = metrics.classification_at(failed, risk, np.nextafter(sign * cutoff, np.inf), weights)
        tables.append((rule, replace(table, cutoff=sign * cutoff), "published"))
    for rule, table, origin in tables:
        errors = {name: getattr(table, name) for name in ("type_1_error", "type_2_error", "unweighted_error")}
        cutoff = table.cutoff * sign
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


def _named(judged: Judged, sample: str, rows: pd.DataFrame) -> tuple[Record, Record]:
    """The first and the last columns of a row: what it is of, its label, and whether the model learnt from it."""
    key = {"model": judged.version.model, "model_version": judged.version.number, "sample": sample}
    return key, {"in_sample": in_sample(rows)} | judged.labelling.facts()


def figures(*versions: Judged) -> dict[str, list[Record]]:
    tables: dict[str, list[Record]] = {"summary": [], "classification": [], "classes": []}
    for judged in versions:
        training = judged.rows[judged.rows["_part"] == "train"]
        for sample, rows in _samples(judged.rows):
            key, marks = _named(judged, sample, rows)
            tables["summary"].append(key | _summary(rows) | marks)
            counted = _classification(rows, training if sample == "test" else None, judged.cutoffs)
            tables["classification"] += [key | record | marks for record in counted]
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


def judge_all(connection: Connection, versions: Sequence[Version], question: Question) -> dict[Version, Judged]:
    """The versions must be built. Any but the first is left out, with a warning, if nothing can judge it."""
    judged: dict[Version, Judged] = {}
    for version in versions:
        own = Own.of(connection, version)
        try:
            own = _beside(own, judged[versions[0]]) if judged else own
            judged[version] = judge(
                connection, version, own, question.outcome, question.years, question.split, question.weighting
            )
        except (NoLabels, NoScores) as error:
            if not judged:
                raise
            log.warning("%s %s is left out.", error, version)
    for note in dict.fromkeys(note for each in judged.values() for note in each.cautions):
        log.warning("%s", note)
    return judged


def _in_natural_order(group: tuple[Any, pd.DataFrame]) -> tuple[bool, float, str]:
    """2-10 comes before 11-20, and unknown last."""
    name = str(group[0])
    number = re.match("[0-9]+", name)
    return name == "unknown", int(number[0]) if number else np.inf, name


def _by_group(connection: Connection, judged: Judged, column: str) -> Iterator[Record]:
    grouped = judged.rows.groupby(groups_of(connection, judged.rows, column))
    for group, members in sorted(grouped, key=_in_natural_order):
        for sample, rows in _samples(members):
            key, marks = _named(judged, sample, rows)
            yield key | _summary(rows) | marks | {"group": group}


def tables_of(connection: Connection, judged: Sequence[Judged], question: Question) -> Tables:
    """The training and test rows of each version are also shown apart."""
    tables = figures(*judged)
    if question.by:
        tables["summary"] = [record for each in judged for record in _by_group(connection, each, question.by)]
    tables["comparison"] = []
    for other in judged[1:]:
        tables["comparison"] += _compared(connection, judged[0], other, question.years)
    return {name: Rows.of_records(records) for name, records in tables.items()}
