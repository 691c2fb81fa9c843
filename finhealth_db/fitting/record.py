"""Describes a fit as a document for the registry: its terms, classes, sample, metrics and warnings."""

from typing import Any

import numpy as np
import pandas as pd

from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.cautions import failures_in_both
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


def _median(values: "pd.Series[float]", weights: "pd.Series[float]") -> float:
    """A value that occurs."""
    if not np.ptp(weights.to_numpy()) or values.isna().all():
        return float(values.quantile(0.5, "lower"))
    return float(np.quantile(values.dropna(), 0.5, weights=weights[values.notna()], method="inverted_cdf"))


def _warnings(rows: pd.DataFrame, request: Request, plan: Plan, estimates: dict[str, Estimate]) -> list[str]:
    found = []
    for segment, result in estimates.items():
        where = f" in segment {segment}" if segment else ""
        # Beside an interaction, a feature's own coefficient is not its effect.
        interacting = features_of(term for term in result.terms if "*" in term)
        signs = {
            term: np.sign(value)
            for term, value in zip(result.terms, result.coefficients, strict=True)
            if term not in interacting
        }
        signs |= {
            name: sign
            for key, sign in (("higher_is_riskier", 1), ("higher_is_healthier", -1))
            for name in result.choices.get(key, ())
            if ramps_of(name, result.terms)
        }
        for name, sign in signs.items():
            if sign * plan.expected.get(name, 0) < 0:
                found.append(
                    f"The sign of {name}{where} is against expectation: a higher value comes out {'riskier' if sign > 0 else 'healthier'}."
                )
        found += misfit.doubtful_unknowns(rows[rows["_segment"] == segment], result)
        failures = rows["_failed"][rows["_segment"] == segment].sum()
        if not request.shapes_features and failures < 10 * result.parameters:
            found.append(
                f"{failures} failures for {result.parameters} terms{where} is thin. Ten for each term is the usual minimum."
            )
    if not request.shapes_features and request.outliers == "keep":
        measured = {name: plan.measured(rows, name).dropna().to_numpy() for name in plan.numbers}
        wild = [name for name, values in measured.items() if len(values) and checks.has_outliers(values)]
        found += [
            f"Extreme values of {', '.join(wild)} weigh heavily. Try --outliers winsorise or --method piecewise."
        ] * bool(wild)
    return found


def record(
    request: Request, labelling: Labelling, weighting: Weighting, trained: Trained, held_out: pd.DataFrame
) -> models.Document:
    plan, rows, estimates, clips = trained.plan, trained.rows, trained.estimates, trained.clips
    score = trained.score(rows)
    performance: dict[str, Any] = {"train": trained.performance(rows, score)}
    if not held_out.empty:
        performance["test"] = trained.performance(held_out, trained.score(held_out))
        performance["test"]["failures_also_in_training"] = failures_in_both(pd.concat([rows, held_out])).sum()
    scored, score = rows[~np.isnan(score)], score[~np.isnan(score)]
    failed, weights = scored["_failed"].to_numpy(), scored["_weight"].to_numpy()
    if not 0 < failed.sum() < len(failed):
        raise FinhealthError(
            "The model would score no failure or no survivor, since two thirds of their features are unknown. "
            "Drop the features that are mostly unknown."
        )
    used = features_of(term for result in estimates.values() for term in result.terms)
    numbers = [name for name in used if name in plan.numbers]
    warnings = _warnings(rows, request, plan, estimates)
    free_terms = sum(result.parameters for result in estimates.values())
    if request.method == "equal-weights":
        cutoffs, link, probability = least_error_cutoff(failed, score, weights), None, None
    else:
        link, probability = "probit" if request.method == "probit" else "logit", probability_of(score, request.method)
        cutoffs = score_of(np.array(request.classes), link) if request.classes else find_cutoffs(failed, score, weights)
        performance |= likelihood_statistics(failed, score, weights, request.method, free_terms, scored["_segment"])
        warnings += filter(
            None, (misfit.worst_band(name, scored[name].to_numpy(), failed, probability, weights) for name in numbers)
        )
    rates = class_rates(
        scored, np.searchsorted(cutoffs, score), len(cutoffs) + 1, probability, request.classes, labelling
    )
    performance["warnings"] = warnings
    split = request.split
    return {
        "finhealth_model_format": 1,
        "model": request.name,
        "origin": "fitted",
        "title": f"{request.method.capitalize()} "
        + (f"like {request.like}" if request.like else f"on {len(used)} feature{'s' * (len(used) > 1)}"),
        "method": request.method,
        "population": plan.population,
        "segment_by": plan.segment_by,
        "higher_is_riskier": True,
        "link": link,
        "settings": {
            **labelling.stored(request.outcome),
            **weighting.stored(),
            "classes": list(request.classes) or None,
            **{"like": request.like, "train": split.train, "test": split.test, "split": split.key},
            **{"stepwise": request.stepwise, "outliers": request.outliers, "directions": dict(request.directions)},
            "candidates": plan.terms[1:] if request.stepwise else None,
            "chosen": {segment or "all": result.choices for segment, result in estimates.items() if result.choices},
        },
        "sample": {
            "filings": len(rows),
            "companies": rows["_company"].nunique(),
            "failures": rows["_failed"].sum(),
            "years": [rows["_year"].min(), rows["_year"].max()],
            # The company that reasons compare with, in a year that has too few filings for a median of its own.
            "medians": {name: _median(plan.measured(rows, name), rows["_weight"]) for name in numbers},
            **trained.left_out,
        },
        "metrics": performance,
        "coefficients": [
            {
                "segment": segment,
                "term": term,
                "coefficient": value * (abs(value) >= 1e-30),
                "standard_error": error,
                "p_value": p_value,
            }
            for segment, result in estimates.items()
            for term, value, error, p_value in zip(
                result.terms, result.coefficients, result.standard_errors, result.p_values, strict=True
            )
        ],
        "clips": [
            {"feature": name, "lower_clip": low, "upper_clip": high}
            for name, (low, high) in clips.items()
            if name in used
        ],
        "classes": describe_classes(cutoffs, rates),
    }
