"""Describes a fit as a document for the registry: its terms, classes, sample, metrics and warnings."""

from typing import Any

import numpy as np
import pandas as pd

from finhealth_db.arrays import Floats
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation import metrics
from finhealth_db.evaluation.cautions import failures_in_both
from finhealth_db.evaluation.labelling import Labelling
from finhealth_db.fitting import misfit
from finhealth_db.fitting.classes import describe_classes, find_cutoffs
from finhealth_db.fitting.equal_weights import least_error_cutoff
from finhealth_db.fitting.plan import Plan, Request
from finhealth_db.registry import models
from finhealth_db.regression import checks
from finhealth_db.regression.estimate import Estimate, likelihood_statistics, probability_of
from finhealth_db.regression.terms import design_matrix, features_of, has_too_little, ramps_of

Clips = dict[str, tuple[float, float]]


def _predict(rows: pd.DataFrame, estimates: dict[str, Estimate]) -> Floats:
    score = np.full(len(rows), np.nan)
    for segment, result in estimates.items():
        members = (rows["_segment"] == segment).to_numpy()
        total = design_matrix(rows[members], result.terms) @ result.coefficients
        score[members] = np.where(has_too_little(rows[members], result.terms), np.nan, total)
    return score


def _performance(rows: pd.DataFrame, score: Floats, method: str) -> dict[str, float]:
    failed, score = rows["_failed"].to_numpy()[~np.isnan(score)], score[~np.isnan(score)]
    counts: dict[str, float] = {"filings": len(failed), "failures": failed.sum()}
    if len(failed) < len(rows):
        counts["unscored"] = len(rows) - len(failed)
    if not 0 < failed.sum() < len(failed):
        return counts
    area, low, high = metrics.auc(failed, score)
    counts |= {"auc": area, "auc_low": low, "auc_high": high}
    return (
        counts
        if method == "equal-weights"
        else counts | {"brier": metrics.brier_score(failed, probability_of(score, method))}
    )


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
        found += misfit.rewarded_unknowns(rows[rows["_segment"] == segment], result)
        failures = rows["_failed"][rows["_segment"] == segment].sum()
        if not request.shapes_features and failures < 10 * (len(result.terms) - 1):
            found.append(
                f"{failures} failures for {len(result.terms) - 1} terms{where} is thin. Ten for each term is the usual minimum."
            )
    if not request.shapes_features and request.outliers == "keep":
        wild = [
            name
            for name in plan.features
            if rows[name].notna().any() and checks.has_outliers(rows[name].dropna().to_numpy())
        ]
        found += [
            f"Extreme values of {', '.join(wild)} weigh heavily. Try --outliers winsorise or --method piecewise."
        ] * bool(wild)
    return found


def record(
    request: Request,
    plan: Plan,
    labelling: Labelling,
    rows: pd.DataFrame,
    held_out: pd.DataFrame,
    estimates: dict[str, Estimate],
    clips: Clips,
    left_out: dict[str, Any],
) -> models.Document:
    score = _predict(rows, estimates)
    performance: dict[str, Any] = {"train": _performance(rows, score, request.method)}
    if not held_out.empty:
        performance["test"] = _performance(held_out, _predict(held_out, estimates), request.method)
        performance["test"]["failures_also_in_training"] = failures_in_both(pd.concat([rows, held_out])).sum()
    scored, score = rows[~np.isnan(score)], score[~np.isnan(score)]
    failed = scored["_failed"].to_numpy()
    if not 0 < failed.sum() < len(failed):
        raise FinhealthError(
            "The model would score no failure or no survivor, since two thirds of their features are unknown. "
            "Drop the features that are mostly unknown."
        )
    used = features_of(term for result in estimates.values() for term in result.terms)
    warnings = _warnings(rows, request, plan, estimates)
    free_terms = sum(len(result.terms) - 1 for result in estimates.values())
    if request.method == "equal-weights":
        cutoffs, link = least_error_cutoff(failed, score), None
    else:
        cutoffs, link = find_cutoffs(failed, score), "probit" if request.method == "probit" else "logit"
        performance |= likelihood_statistics(failed, score, request.method, free_terms, scored["_segment"])
        probability = probability_of(score, request.method)
        warnings += filter(
            None, (misfit.worst_band(name, scored[name].to_numpy(), failed, probability) for name in used)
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
            "medians": {name: rows[name].quantile(0.5, "lower") for name in used},
            **left_out,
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
        "classes": describe_classes(
            failed,
            score,
            cutoffs,
            scored["_days"].to_numpy(),
            labelling.horizon_days if labelling.name == "horizon" else 0,
        ),
    }
