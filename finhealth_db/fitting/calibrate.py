"""Maps a model's score to probabilities by a logit of the user's outcomes on it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from finhealth_db.arrays import Floats
from finhealth_db.database.published import FLAGSHIP
from finhealth_db.database.target import Connection, Database
from finhealth_db.errors import FinhealthError, refuse_all
from finhealth_db.evaluation import metrics
from finhealth_db.evaluation.cautions import cautions, out_of_order
from finhealth_db.evaluation.labelling import Labelling, Outcome, settle
from finhealth_db.evaluation.sample import NoLabels, Split
from finhealth_db.evaluation.scored import read_scores
from finhealth_db.evaluation.weighting import NONE, Weighting, intercept_shift
from finhealth_db.fitting.classes import YEARLY_RATES, check_scale, class_rates, cutoffs_of_scale, describe_classes
from finhealth_db.fitting.level import with_level
from finhealth_db.progress import log
from finhealth_db.registry import models
from finhealth_db.registry.labels import Own
from finhealth_db.regression import checks
from finhealth_db.regression.estimate import estimate, probability_of
from finhealth_db.regression.terms import INTERCEPT


def _own_rows(own: Own) -> tuple[Split, tuple[int, int]] | None:
    """The column and the years of the last calibration's rows, else of the fit's."""
    for column, first, last in (
        (own.calibration_split_column, own.calibrated_from, own.calibrated_to),
        (own.split_column, own.train_from, own.train_to),
    ):
        if first and last:
            return Split(column=column), (first, last)
    return None


def _read(
    connection: Connection, source: models.Version, own: Own, labelling: Labelling, weighting: Weighting, asked: Split
) -> tuple[pd.DataFrame, Split, list[str]]:
    """The rows to calibrate on, the split that chose them, and any cautions."""
    default = None if asked.train or asked.column else _own_rows(own)
    split, years = default or (asked, (0, 9999))
    rows, notes = read_scores(connection, source, labelling, weighting, split, asked.years)
    lacks_the_column = default and rows["_chosen"].isna().all()
    chosen = rows[:0] if lacks_the_column else rows[split.parts(rows["_chosen"]) == "train"]
    chosen = chosen[chosen["_year"].between(*years)]
    if default and chosen.empty:
        notes.append(f"The training rows of {source} are not in this database, so every labelled filing is used.")
        return rows, Split(), notes
    used_up = (chosen["_part"] == "test").sum()
    if used_up:
        notes.append(f"{used_up:,} of these filings are test rows of {source}. They are no test of the new version.")
    return chosen, split, notes


def _link(rows: pd.DataFrame, source: models.Version) -> tuple[float, float]:
    """The intercept and the slope that turn the score into log-odds."""
    failed = rows["_failed"].to_numpy()
    score = rows["score"].to_numpy()
    terms = [INTERCEPT, f"the score of {source.model}"]
    matrix = np.column_stack([np.ones(len(score)), score])
    checks.check_size(failed, 1)
    refuse_all(checks.problems_of(terms, matrix, failed))
    if checks.has_outliers(score):
        # A few wild scores would flatten the slope for all the others.
        matrix[:, 1] = score.clip(*np.percentile(score, [1, 99]))
    result = estimate(terms, matrix, failed, rows["_company"], "logit", rows["_sampling"].to_numpy())
    intercept, slope = result.coefficients
    intercept += intercept_shift(rows)
    if slope * rows["sign"].iloc[0] <= 0:
        raise FinhealthError(
            f"On these filings a worse score of {source.model} does not mean more failures, so nothing was stored. See `finhealth validate`."
        )
    return intercept, slope


def _still_true(measured: dict[str, Any], is_another_label: bool) -> dict[str, Any]:
    """A Brier score and a walk forward are of the old probabilities, and every figure is of the old label."""
    kept = {name: part for name, part in measured.items() if name not in ("calibration", "walk_forward")}
    for part in ("train", "test"):
        kept.get(part, {}).pop("brier", None)
    if not is_another_label:
        return kept
    of_old_label = [name for name in kept if name not in ("warnings", "original_label")]
    if of_old_label:
        kept["original_label"] = {name: kept.pop(name) for name in of_old_label}
    return kept


def _classes(
    content: models.Document, rows: pd.DataFrame, probability: Floats, scale: Sequence[float], labelling: Labelling
) -> list[dict[str, Any]]:
    """New ones for a master scale. Otherwise the old ones, with the failure rates of these rows."""
    if scale:
        cutoffs = cutoffs_of_scale(scale, content)
        position = np.searchsorted(scale, probability)
        for warning in out_of_order(rows.assign(health_class=position + 1)):
            log.warning("%s", warning)
        rates = class_rates(rows, position, len(scale) + 1, probability, scale, labelling)
        return describe_classes(cutoffs, rates)
    old: list[dict[str, Any]] = content["classes"]
    if content["class_basis"] != "score" or not old:
        return old
    position = rows["health_class"].to_numpy(int) - 1
    rates = class_rates(rows, position, len(old), probability, (), labelling)
    # A paper's yearly rates stay, since the view financial_health promises them.
    is_papers = content["origin"] == "published" and any("failure_rate_1y" in each for each in old)
    classes = []
    for before, counted in zip(old, rates, strict=True):
        updated = before | counted
        for name in YEARLY_RATES.values():
            updated[name] = before.get(name) if is_papers else counted.get(name)
        classes.append(updated)
    return classes


def _measure(content: models.Document, rows: pd.DataFrame, scale: Sequence[float], labelling: Labelling) -> None:
    """Gives the document the Brier score and the classes of its new probabilities. A master scale is carried on."""
    failed = rows["_failed"].to_numpy()
    log_odds = content["link_intercept"] + content["link_slope"] * rows["score"].to_numpy()
    probability = probability_of(log_odds, "logit")
    brier = metrics.brier_score(failed, probability, rows["_weight"].to_numpy())
    content["metrics"]["calibration"] = {"filings": len(failed), "failures": failed.sum(), "brier": brier}
    scale = list(scale) or content["settings"].get("classes", [])
    if scale:
        content["settings"]["classes"] = scale
        content["class_basis"] = "score"
    content["classes"] = _classes(content, rows, probability, scale, labelling)


class _TooFewFailures(FinhealthError):
    """A base rate was given, and there is nothing to estimate a slope on."""


def _on_failures(
    connection: Connection,
    source: models.Version,
    outcome: Outcome,
    split: Split,
    asked: Weighting,
    scale: Sequence[float],
) -> models.Document:
    own = Own.of(connection, source)
    labelling = settle(connection, outcome, own)
    weighting = asked.over(own)
    rows, split, notes = _read(connection, source, own, labelling, weighting, split)
    if asked.base_rate and rows["_failed"].sum() < checks.FEWEST_FAILURES:
        raise _TooFewFailures(f"Only {rows['_failed'].sum()} of the labelled filings failed")
    weighting = weighting.settled(rows, rows)
    notes += weighting.cautions(rows)
    rows = weighting.weigh(rows, is_strict=bool(asked.column))
    intercept, slope = _link(rows, source)
    labelling = labelling.as_found_in(rows, outcome)
    notes += cautions(connection, rows.assign(_part="train"), labelling, outcome)
    if labelling.differs_from(own):
        notes.append(f"{source} predicts {own.predicts}. The new version gives the probability of {labelling}.")
    for note in notes:
        log.warning("%s", note)

    content = models.document(connection, source) | {"link": "logit", "link_intercept": intercept, "link_slope": slope}
    years = [rows["_year"].min(), rows["_year"].max()]
    chosen: dict[str, Any] = {"train": split.train, "split": split.key, "years": years}
    if labelling.name == own.label == "given" and not outcome.failed_within:
        chosen["failed_within"] = own.probability_days
    content["settings"]["calibration"] = labelling.stored(outcome) | weighting.stored() | chosen
    content["settings"].pop("level", None)
    content["metrics"] = _still_true(content["metrics"], labelling.differs_from(own))
    _measure(content, rows, scale, labelling)
    return content


def _at_base_rate(
    connection: Connection, source: models.Version, outcome: Outcome, split: Split, rate: float, scale: Sequence[float]
) -> models.Document:
    days = outcome.horizon_days or Own.of(connection, source).probability_days
    if days and days > 9999:
        raise FinhealthError(f"--horizon can't be {days} for a base rate. Give at most 9999 days.")
    content = with_level(connection, source, rate, days, split, scale)
    content["metrics"] = _still_true(content["metrics"], is_another_label=False)
    if days is None:
        log.warning("%s states no horizon, so it gets no annual probability. Give the rate's with --horizon.", source)
    return content


def calibrate(
    connection: Connection,
    database: Database,
    name: str,
    outcome: Outcome,
    split: Split,
    activate: bool | None,
    asked: Weighting,
    scale: Sequence[float] = (),
    reason: str | None = None,
) -> models.Version:
    """Stores a new version with the same scores. By default it takes over if the old one was active.

    Whatever the arguments leave open is the version's own. `scale` is a master scale.
    """
    connection.require_session()
    check_scale(scale)
    models.give_reason(connection, reason, "`finhealth calibrate`")
    source = models.find(connection, name)
    if scale and source.model == FLAGSHIP:
        raise FinhealthError(
            f"{FLAGSHIP} keeps its ten classes. Calibrate a copy: `finhealth models export {FLAGSHIP} --out copy.json`, "
            "and `finhealth models import copy.json --name mine`."
        )
    models.ensure_built(connection, database, [source])
    try:
        content = _on_failures(connection, source, outcome, split, asked, scale)
    except (NoLabels, _TooFewFailures) as error:
        if not asked.base_rate:
            raise FinhealthError(f"{error} With no failures, --base-rate P sets an assumed level.") from None
        if asked.column not in (None, NONE):
            raise FinhealthError(
                "--weights needs failures to calibrate on. Leave it out to set only a level."
            ) from None
        content = _at_base_rate(connection, source, outcome, split, asked.base_rate, scale)
        why = "No scored filing has a label" if isinstance(error, NoLabels) else str(error)
        log.warning(
            "%s, so only the level moves. The probabilities are indicative: they assume that %s fail.",
            *(why, f"{asked.base_rate:.2%}"),
        )
    was_active = models.is_active(connection, source)
    version = models.store(connection, content)
    models.publish(connection, database, version, activate=was_active if activate is None else activate)
    return version
