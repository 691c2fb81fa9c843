"""Estimates a model on some rows, segment by segment, and scores rows with it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from finhealth_db.arrays import Floats
from finhealth_db.errors import FinhealthError, refuse_all
from finhealth_db.evaluation import metrics
from finhealth_db.evaluation.weighting import intercept_shift
from finhealth_db.fitting import stepwise
from finhealth_db.fitting.categories import level_terms, with_every_level
from finhealth_db.fitting.equal_weights import estimate_equal_weights
from finhealth_db.fitting.piecewise import estimate_piecewise
from finhealth_db.fitting.plan import Plan, Request
from finhealth_db.regression import checks
from finhealth_db.regression.estimate import Estimate, estimate, probability_of
from finhealth_db.regression.terms import INTERCEPT, code, design_matrix, features_of, has_too_little

Clips = dict[str, tuple[float, float]]


@dataclass(frozen=True)
class Trained:
    method: str
    plan: Plan
    estimates: dict[str, Estimate]
    clips: Clips
    # The rows that it learnt from, how many others were left out and why, and what the user should hear of that.
    rows: pd.DataFrame
    left_out: dict[str, Any]
    notes: list[str]

    def score(self, rows: pd.DataFrame) -> Floats:
        """As the views will."""
        score, rows = np.full(len(rows), np.nan), _clipped(rows, self.plan, self.clips)
        for segment, result in self.estimates.items():
            members = (rows["_segment"] == segment).to_numpy()
            own = rows if members.all() else rows[members]
            total = design_matrix(own, result.terms) @ result.coefficients
            score[members] = np.where(has_too_little(own, result.terms), np.nan, total)
        return score

    def performance(self, rows: pd.DataFrame, score: Floats) -> dict[str, float]:
        known = ~np.isnan(score)
        failed, weights, score = rows["_failed"].to_numpy()[known], rows["_weight"].to_numpy()[known], score[known]
        found: dict[str, float] = {"filings": len(failed), "failures": failed.sum()}
        if len(failed) < len(rows):
            found["unscored"] = len(rows) - len(failed)
        if 0 < failed.sum() < len(failed):
            found |= dict(zip(("auc", "auc_low", "auc_high"), metrics.auc(failed, score, weights), strict=True))
            if self.method != "equal-weights":
                found["brier"] = metrics.brier_score(failed, probability_of(score, self.method), weights)
        return found


def _clipped(rows: pd.DataFrame, plan: Plan, clips: Clips) -> pd.DataFrame:
    return rows.assign(
        **{name: plan.measured(rows, name).clip(*bounds).fillna(rows[name]) for name, bounds in clips.items()}
    )


def _continuous(rows: pd.DataFrame, plan: Plan) -> pd.DataFrame:
    """The features to clip or trim, without their codes. That would erase a rare dummy."""
    columns = {name: plan.measured(rows, name) for name in plan.numbers}
    return pd.DataFrame({name: values for name, values in columns.items() if values.nunique() > 3}, rows.index)


def _usable_rows(rows: pd.DataFrame, request: Request, plan: Plan) -> tuple[pd.DataFrame, dict[str, Any], list[str]]:
    """Also says how many rows were left out, and why."""
    needed = [] if request.method == "piecewise" else features_of(term for term in plan.terms if "or_zero(" not in term)
    # A feature that is never known would take every row with it. _estimate names it with the others.
    unknown = rows[[*(name for name in needed if rows[name].notna().any()), "_segment"]].isna()
    if unknown.any(axis=1).all():
        raise FinhealthError(
            f"No training row has every feature. {unknown.sum().idxmax()} is unknown most often: drop it, or use --method piecewise."
        )
    kept, notes = rows[~unknown.any(axis=1)], []
    left_out: dict[str, Any] = {"left_out_unknown": len(rows) - len(kept)}
    if left_out["left_out_unknown"]:
        most = str(unknown.sum().idxmax()).replace("_segment", plan.segment_by or "")
        notes.append(
            f"{len(rows) - len(kept):,} training rows are left out for an unknown value, most often of {most}."
        )
    if request.outliers == "trim":
        values = _continuous(kept, plan)
        by_year = values.groupby(kept["_year"])
        beyond = ((values - by_year.transform("mean")).abs() > 3 * by_year.transform("std")).any(axis=1)
        kept, left_out["trimmed"] = kept[~beyond], beyond.sum()
    return kept, left_out, notes


def _categories(rows: pd.DataFrame, request: Request, plan: Plan) -> tuple[list[list[str]], list[str]]:
    """The terms of each category that has some, and why the others have none."""
    terms, problems = [], []
    for name in plan.categories:
        try:
            terms.append(level_terms(name, rows, is_penalised=request.method == "piecewise"))
        except FinhealthError as error:
            problems.append(str(error))
    return terms, problems


def _codes_at_the_average(rows: pd.DataFrame, plan: Plan, result: Estimate) -> Iterator[tuple[str, float]]:
    """A code that no training row has must still not be read as a number. It counts as an average value."""
    for name, values in plan.codes.items():
        own = [index for index, term in enumerate(result.terms) if features_of([term]) == [name]]
        for term in (code(name, value) for value in values):
            if own and term not in result.terms:
                matrix = design_matrix(rows[plan.measured(rows, name).notna()], result.terms)
                yield term, float(matrix[:, own].mean(0) @ result.coefficients[own])


def _estimate(rows: pd.DataFrame, request: Request, plan: Plan) -> Estimate:
    failed, companies = rows["_failed"].to_numpy(), rows["_company"]
    # A probit has no intercept that would take up a base rate exactly, so there the failures are weighed instead.
    weights = rows["_weight" if request.method == "probit" else "_sampling"].to_numpy()
    parameters = len(plan.numbers if request.method == "piecewise" else plan.terms[1:]) + len(plan.categories)
    checks.check_size(failed, 1 if request.stepwise else parameters)
    if companies.nunique() < 3:
        raise FinhealthError("The training rows have fewer than three companies. Check the column company_id.")
    categories, problems = _categories(rows, request, plan)
    levels = [term for terms in categories for term in terms[1:]]
    codes = [
        code(name, value) for name, values in plan.codes.items() for value in values if (rows[name] == value).any()
    ]
    if request.shapes_features:
        refuse_all([*problems, *(checks.unusable(name, plan.measured(rows, name).to_numpy()) for name in plan.numbers)])
    if request.method == "equal-weights":
        return estimate_equal_weights(rows[plan.numbers], failed, plan.expected, weights)
    if request.method == "piecewise":
        result = estimate_piecewise(rows, plan.numbers, codes, levels, weights, plan.directions, request.pairs)
    else:
        terms = [INTERCEPT, *codes, *plan.terms[1:], *levels]
        matrix = design_matrix(rows, terms)
        if request.stepwise:
            never_known = [name for name in plan.numbers if rows[name].isna().all()]
            refuse_all([*problems, *(checks.unusable(name, rows[name].to_numpy()) for name in never_known)])
            result = stepwise.select(terms, 1 + len(codes), matrix, failed, companies, request.method, weights)
        else:
            refuse_all([*problems, *checks.problems_of(terms, matrix, failed)])
            result = estimate(terms, matrix, failed, companies, request.method, weights)
    if request.method != "probit":
        result.coefficients[0] += intercept_shift(rows)
    result = result.adding(dict(_codes_at_the_average(rows, plan, result)))
    return with_every_level(result, [term for terms in categories for term in terms])


def train(rows: pd.DataFrame, request: Request, plan: Plan) -> Trained:
    rows, left_out, notes = _usable_rows(rows, request, plan)
    clips: Clips = {}
    if request.outliers == "winsorise":
        limits = {str(name): np.nanpercentile(values, [1, 99]) for name, values in _continuous(rows, plan).items()}
        clips = {name: (low, high) for name, (low, high) in limits.items() if low < high}
    rows, estimates, problems = _clipped(rows, plan, clips), {}, []
    for segment, members in rows.groupby("_segment"):
        try:
            estimates[str(segment)] = _estimate(members, request, plan)
        except FinhealthError as error:
            problems.append(f"In segment {segment!s}: {error}" if segment else str(error))
    refuse_all(problems)
    notes += [
        f"No training row has the code {value:g} in {name}. A filing that has it counts as an average one."
        for name, values in plan.codes.items()
        for value in values
        if not (rows[name] == value).any()
    ]
    return Trained(request.method, plan, estimates, clips, rows, left_out, notes)
