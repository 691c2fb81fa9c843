"""Estimates a model on some rows, segment by segment, and scores rows with it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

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
    left_out: dict[str, int]
    notes: list[str]
    # A warning for each optional feature that it left out.
    dropped: list[str]

    def score(self, rows: pd.DataFrame) -> Floats:
        """As the views will."""
        rows = _clipped(rows, self.plan, self.clips)
        score = np.full(len(rows), np.nan)
        for segment, result in self.estimates.items():
            members = (rows["_segment"] == segment).to_numpy()
            own = rows if members.all() else rows[members]
            total = design_matrix(own, result.terms) @ result.coefficients
            score[members] = np.where(has_too_little(own, result.terms), np.nan, total)
        return score

    def performance(self, rows: pd.DataFrame, score: Floats) -> dict[str, float]:
        known = ~np.isnan(score)
        failed = rows["_failed"].to_numpy()[known]
        weights = rows["_weight"].to_numpy()[known]
        score = score[known]
        found: dict[str, float] = {"filings": len(failed), "failures": failed.sum()}
        if len(failed) < len(rows):
            found["unscored"] = len(rows) - len(failed)
        if 0 < failed.sum() < len(failed):
            found["auc"], found["auc_low"], found["auc_high"] = metrics.auc(failed, score, weights)
            if self.method != "equal-weights":
                found["brier"] = metrics.brier_score(failed, probability_of(score, self.method), weights)
        return found


def _clipped(rows: pd.DataFrame, plan: Plan, clips: Clips) -> pd.DataFrame:
    """A code stays as it is."""
    clipped = {}
    for name, (low, high) in clips.items():
        clipped[name] = plan.measured(rows, name).clip(low, high).fillna(rows[name])
    return rows.assign(**clipped)


def _continuous(rows: pd.DataFrame, plan: Plan) -> pd.DataFrame:
    """The features to clip or trim, without their codes. That would erase a rare dummy."""
    columns = {name: plan.measured(rows, name) for name in plan.numbers}
    return pd.DataFrame({name: values for name, values in columns.items() if values.nunique() > 3}, rows.index)


def _winsorising_clips(rows: pd.DataFrame, plan: Plan) -> Clips:
    clips = {}
    for name, values in _continuous(rows, plan).items():
        low, high = np.nanpercentile(values, [1, 99])
        if low < high:
            clips[str(name)] = (low, high)
    return clips


def _is_outlier(rows: pd.DataFrame, plan: Plan) -> "pd.Series[bool]":
    """Whether a feature lies more than three standard deviations from the mean of its year."""
    values = _continuous(rows, plan)
    by_year = values.groupby(rows["_year"])
    distance = (values - by_year.transform("mean")).abs()
    return (distance > 3 * by_year.transform("std")).any(axis=1)


def _complete_rows(rows: pd.DataFrame, request: Request, plan: Plan) -> tuple[pd.DataFrame, list[str]]:
    """Those that have every value that the method needs, and a note if others are left out."""
    needed = []
    if request.method != "piecewise":
        needed = features_of(term for term in plan.terms if "or_zero(" not in term)
    # A feature that is never known would take every row with it. _estimate names it with the others.
    needed = [name for name in needed if rows[name].notna().any()]
    unknown = rows[[*needed, "_segment"]].isna()
    is_incomplete = unknown.any(axis=1)
    most = str(unknown.sum().idxmax())
    if is_incomplete.all():
        raise FinhealthError(
            f"No training row has every feature. {most} is unknown most often: drop it, or use --method piecewise."
        )
    notes = []
    if is_incomplete.any():
        most = most.replace("_segment", plan.segment_by or "")
        notes.append(f"{is_incomplete.sum():,} training rows are left out for an unknown value, most often of {most}.")
    return rows[~is_incomplete], notes


def _categories(rows: pd.DataFrame, request: Request, plan: Plan) -> tuple[list[list[str]], list[str]]:
    """The terms of each category that has some, and why the others have none."""
    terms, problems = [], []
    for name in plan.categories:
        try:
            terms.append(level_terms(name, rows, is_penalised=request.method == "piecewise"))
        except FinhealthError as error:
            problems.append(str(error))
    return terms, problems


def _codes(rows: pd.DataFrame, plan: Plan, *, seen: bool) -> Iterator[tuple[str, float]]:
    """The feature and the value of each code that some row has, or of each that none has."""
    for name, values in plan.codes.items():
        for value in values:
            if (rows[name] == value).any() == seen:
                yield name, value


def _codes_at_the_average(rows: pd.DataFrame, plan: Plan, result: Estimate) -> Iterator[tuple[str, float]]:
    """A code that no training row has must still not be read as a number. It counts as an average value."""
    for name, values in plan.codes.items():
        own = [index for index, term in enumerate(result.terms) if features_of([term]) == [name]]
        for value in values:
            term = code(name, value)
            if own and term not in result.terms:
                matrix = design_matrix(rows[plan.measured(rows, name).notna()], result.terms)
                yield term, float(matrix[:, own].mean(0) @ result.coefficients[own])


def _check_sample(rows: pd.DataFrame, request: Request, plan: Plan) -> None:
    if request.stepwise:
        parameters = 1
    elif request.method == "piecewise":
        parameters = len(plan.numbers) + len(plan.categories)
    else:
        parameters = len(plan.terms[1:]) + len(plan.categories)
    checks.check_size(rows["_failed"].to_numpy(), parameters)
    if rows["_company"].nunique() < 3:
        raise FinhealthError("The training rows have fewer than three companies. Check the column company_id.")


def _unusable(rows: pd.DataFrame, plan: Plan, names: list[str]) -> list[str | None]:
    return [checks.unusable(name, plan.measured(rows, name).to_numpy()) for name in names]


def _estimate(rows: pd.DataFrame, request: Request, plan: Plan) -> Estimate:
    _check_sample(rows, request, plan)
    failed = rows["_failed"].to_numpy()
    companies = rows["_company"]
    # A probit has no intercept that would take up a base rate exactly, so there the failures are weighed instead.
    weights = rows["_weight" if request.method == "probit" else "_sampling"].to_numpy()
    categories, problems = _categories(rows, request, plan)
    levels = []
    for _baseline, *others in categories:
        levels += others
    codes = [code(name, value) for name, value in _codes(rows, plan, seen=True)]
    if request.shapes_features:
        refuse_all([*problems, *_unusable(rows, plan, plan.numbers)])
    if request.method == "equal-weights":
        return estimate_equal_weights(rows[plan.numbers], failed, plan.expected, weights)
    if request.method == "piecewise":
        result = estimate_piecewise(rows, plan.numbers, codes, levels, weights, plan.directions, request.pairs)
    else:
        terms = [INTERCEPT, *codes, *plan.terms[1:], *levels]
        matrix = design_matrix(rows, terms)
        if request.stepwise:
            never_known = [name for name in plan.numbers if rows[name].isna().all()]
            refuse_all([*problems, *_unusable(rows, plan, never_known)])
            result = stepwise.select(terms, 1 + len(codes), matrix, failed, companies, request.method, weights)
        else:
            refuse_all([*problems, *checks.problems_of(terms, matrix, failed)])
            result = estimate(terms, matrix, failed, companies, request.method, weights)
    if request.method != "probit":
        result.coefficients[0] += intercept_shift(rows)
    result = result.adding(dict(_codes_at_the_average(rows, plan, result)))
    return with_every_level(result, list(chain.from_iterable(categories)))


def _constant_options(rows: pd.DataFrame, plan: Plan) -> dict[str, list[str]]:
    """By segment, the optional features that have one value in all its rows."""
    return {
        str(segment): [name for name in sorted(plan.optional) if members[name].nunique() <= 1]
        for segment, members in rows.groupby("_segment")
    }


def _dropped(constant: dict[str, list[str]]) -> Iterator[str]:
    for name in sorted(set(chain.from_iterable(constant.values()))):
        segments = [segment for segment, names in constant.items() if name in names]
        where = "" if len(segments) == len(constant) else f" of {', '.join(segments)}"
        yield f"{name} is constant in the training rows{where}, so it is dropped. To keep it, load its input."


def _estimate_segments(
    rows: pd.DataFrame, request: Request, plan: Plan, constant: dict[str, list[str]]
) -> dict[str, Estimate]:
    estimates, problems = {}, []
    for segment, members in rows.groupby("_segment"):
        try:
            estimates[str(segment)] = _estimate(members, request, plan.without(constant[str(segment)]))
        except FinhealthError as error:
            problems.append(f"In segment {segment!s}: {error}" if segment else str(error))
    if request.like and any("drop " in problem.lower() for problem in problems):
        problems.append("--drop FEATURE takes a feature out of the model of --like.")
    refuse_all(problems)
    return estimates


def train(offered: pd.DataFrame, request: Request, plan: Plan) -> Trained:
    rows, notes = _complete_rows(offered, request, plan)
    left_out = {"left_out_unknown": len(offered) - len(rows)}
    if request.outliers == "trim":
        is_outlier = _is_outlier(rows, plan)
        rows = rows[~is_outlier]
        left_out["trimmed"] = is_outlier.sum()
    clips = _winsorising_clips(rows, plan) if request.outliers == "winsorise" else {}
    rows = _clipped(rows, plan, clips)
    constant = _constant_options(rows, plan)
    estimates = _estimate_segments(rows, request, plan, constant)
    for name, value in _codes(rows, plan, seen=False):
        notes.append(
            f"No training row has the code {value:g} in {name}. A filing that has it counts as an average one."
        )
    return Trained(request.method, plan, estimates, clips, rows, left_out, notes, list(_dropped(constant)))
