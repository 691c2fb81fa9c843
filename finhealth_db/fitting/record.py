"""Describes a fit as a document for the registry: its terms, classes, sample, metrics and warnings."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from finhealth_db.arrays import Flags, Floats
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.cautions import failures_in_both, out_of_order
from finhealth_db.evaluation.labelling import Labelling
from finhealth_db.evaluation.weighting import Weighting
from finhealth_db.fitting import misfit
from finhealth_db.fitting.classes import class_rates, describe_classes, find_cutoffs
from finhealth_db.fitting.equal_weights import least_error_cutoff
from finhealth_db.fitting.plan import Plan, Request
from finhealth_db.fitting.training import Trained
from finhealth_db.registry import models
from finhealth_db.regression import checks
from finhealth_db.regression.estimate import Estimate, likelihood_statistics, probability_of, score_of
from finhealth_db.regression.terms import features_of, ramps_of

Record = dict[str, Any]


def _median(values: "pd.Series[float]", weights: "pd.Series[float]") -> float:
    """A value that occurs."""
    if not np.ptp(weights.to_numpy()) or values.isna().all():
        return float(values.quantile(0.5, "lower"))
    return float(np.quantile(values.dropna(), 0.5, weights=weights[values.notna()], method="inverted_cdf"))


def _signs(result: Estimate) -> dict[str, float]:
    """Positive for a term or a feature whose higher values are riskier."""
    # Beside an interaction, a feature's own coefficient is not its effect.
    interacting = features_of(term for term in result.terms if "*" in term)
    signs = {}
    for term, coefficient in zip(result.terms, result.coefficients, strict=True):
        if term not in interacting:
            signs[term] = np.sign(coefficient)
    for choice, sign in (("higher_is_riskier", 1), ("higher_is_healthier", -1)):
        for name in result.choices.get(choice, ()):
            if ramps_of(name, result.terms):
                signs[name] = sign
    return signs


def _wild_features(rows: pd.DataFrame, plan: Plan) -> Iterator[str]:
    for name in plan.numbers:
        values = plan.measured(rows, name).dropna().to_numpy()
        if len(values) and checks.has_outliers(values):
            yield name


def _warnings(request: Request, trained: Trained) -> Iterator[str]:
    for segment, result in trained.estimates.items():
        where = f" in segment {segment}" if segment else ""
        for name, sign in _signs(result).items():
            if sign * trained.plan.expected.get(name, 0) < 0:
                effect = "riskier" if sign > 0 else "healthier"
                yield f"The sign of {name}{where} is against expectation: a higher value comes out {effect}."
        members = trained.rows[trained.rows["_segment"] == segment]
        yield from misfit.doubtful_unknowns(members, result)
        failures = members["_failed"].sum()
        if not request.shapes_features and failures < 10 * result.parameters:
            yield (
                f"{failures} failures for {result.parameters} terms{where} is thin. "
                "Ten for each term is the usual minimum."
            )
    if not request.shapes_features and request.outliers == "keep":
        wild = ", ".join(_wild_features(trained.rows, trained.plan))
        if wild:
            yield f"Extreme values of {wild} weigh heavily. Try --outliers winsorise or --method piecewise."


def _missed_bands(scored: pd.DataFrame, probability: Floats, names: list[str]) -> Iterator[str]:
    failed = scored["_failed"].to_numpy()
    weights = scored["_weight"].to_numpy()
    for name in names:
        warning = misfit.worst_band(name, scored[name].to_numpy(), failed, probability, weights)
        if warning:
            yield warning


def _performance(trained: Trained, score: Floats, held_out: pd.DataFrame) -> Record:
    found = {"train": trained.performance(trained.rows, score)}
    if not held_out.empty:
        found["test"] = trained.performance(held_out, trained.score(held_out))
        in_both = failures_in_both(pd.concat([trained.rows, held_out]))
        found["test"]["failures_also_in_training"] = in_both.sum()
    return found


def _link(method: str) -> str | None:
    if method == "equal-weights":
        return None
    return "probit" if method == "probit" else "logit"


def _cutoffs(request: Request, failed: Flags, score: Floats, weights: Floats) -> Floats:
    if request.method == "equal-weights":
        return least_error_cutoff(failed, score, weights)
    if request.classes:
        return score_of(np.array(request.classes), request.method)
    return find_cutoffs(failed, score, weights)


def _title(request: Request, feature_count: int) -> str:
    method = request.method.capitalize()
    if request.like:
        return f"{method} like {request.like}"
    noun = "features" if feature_count > 1 else "feature"
    return f"{method} on {feature_count} {noun}"


def _settings(request: Request, labelling: Labelling, weighting: Weighting, trained: Trained) -> Record:
    chosen = {segment or "all": result.choices for segment, result in trained.estimates.items() if result.choices}
    return {
        **labelling.stored(request.outcome),
        **weighting.stored(),
        "classes": list(request.classes) or None,
        "like": request.like,
        "drop": list(request.drop) or None,
        "train": request.split.train,
        "test": request.split.test,
        "split": request.split.key,
        "stepwise": request.stepwise,
        "outliers": request.outliers,
        "directions": dict(request.directions),
        "candidates": trained.plan.terms[1:] if request.stepwise else None,
        "chosen": chosen,
    }


def _sample(trained: Trained, numbers: list[str]) -> Record:
    rows = trained.rows
    return {
        "filings": len(rows),
        "companies": rows["_company"].nunique(),
        "failures": rows["_failed"].sum(),
        "years": [rows["_year"].min(), rows["_year"].max()],
        # The company that reasons compare with, in a year that has too few filings for a median of its own.
        "medians": {name: _median(trained.plan.measured(rows, name), rows["_weight"]) for name in numbers},
        **trained.left_out,
    }


def _coefficients(trained: Trained) -> Iterator[Record]:
    for segment, result in trained.estimates.items():
        p_values = result.p_values
        for index, term in enumerate(result.terms):
            coefficient = result.coefficients[index]
            yield {
                "segment": segment,
                "term": term,
                "coefficient": 0.0 if abs(coefficient) < 1e-30 else coefficient,
                "standard_error": result.standard_errors[index],
                "p_value": p_values[index],
            }


def _clips(trained: Trained, used: list[str]) -> Iterator[Record]:
    for name, (low, high) in trained.clips.items():
        if name in used:
            yield {"feature": name, "lower_clip": low, "upper_clip": high}


def record(
    request: Request, labelling: Labelling, weighting: Weighting, trained: Trained, held_out: pd.DataFrame
) -> models.Document:
    score = trained.score(trained.rows)
    performance = _performance(trained, score, held_out)
    has_score = ~np.isnan(score)
    scored, score = trained.rows[has_score], score[has_score]
    failed = scored["_failed"].to_numpy()
    weights = scored["_weight"].to_numpy()
    if not 0 < failed.sum() < len(failed):
        raise FinhealthError(
            "The model would score no failure or no survivor, since two thirds of their features are unknown. "
            "Drop the features that are mostly unknown."
        )
    estimates = trained.estimates.values()
    used = features_of(chain.from_iterable(result.terms for result in estimates))
    numbers = [name for name in used if name in trained.plan.numbers]
    warnings = [*trained.dropped, *_warnings(request, trained)]
    link = _link(request.method)
    probability = None
    if link:
        probability = probability_of(score, link)
        free_terms = sum(result.parameters for result in estimates)
        performance |= likelihood_statistics(failed, score, weights, link, free_terms, scored["_segment"])
        warnings += _missed_bands(scored, probability, numbers)

    cutoffs = _cutoffs(request, failed, score, weights)
    position = np.searchsorted(cutoffs, score)
    rates = class_rates(scored, position, len(cutoffs) + 1, probability, request.classes, labelling)
    if request.classes:
        warnings += out_of_order(scored.assign(health_class=position + 1))
    performance["warnings"] = warnings
    return {
        "finhealth_model_format": 1,
        "model": request.name,
        "origin": "fitted",
        "title": _title(request, len(used)),
        "method": request.method,
        "population": trained.plan.population,
        "segment_by": trained.plan.segment_by,
        "higher_is_riskier": True,
        "link": link,
        "settings": _settings(request, labelling, weighting, trained),
        "sample": _sample(trained, numbers),
        "metrics": performance,
        "coefficients": list(_coefficients(trained)),
        "clips": list(_clips(trained, used)),
        "classes": describe_classes(cutoffs, rates),
    }
