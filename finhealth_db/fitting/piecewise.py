"""A logit that is piecewise linear in each feature, and monotone unless the user frees it.

Each feature becomes ramps between its quantiles. A ramp's coefficient is the change in log-odds
across it, so holding them to one sign makes the feature monotone. A penalty on the coefficients and
on the steps between neighbours keeps the shape smooth, and cross-validation sets its strength.
The constants were chosen by cross-validation on training rows only.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress, pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.linalg import block_diag
from scipy.special import expit

from finhealth_db.arrays import Flags, Floats
from finhealth_db.errors import refuse_all
from finhealth_db.evaluation.metrics import own_direction
from finhealth_db.fitting.pairs import Model, Steps
from finhealth_db.regression.estimate import Estimate
from finhealth_db.regression.penalised import Problem
from finhealth_db.regression.terms import INTERCEPT, codes_in, design_matrix, features_of, ramp

_KNOTS = 9
# Failures crowd into the tails. Giving them this share of the weight puts more knots there.
_FAILURES_WEIGHT = 0.25
_STRENGTHS = (30.0, 10.0, 3.0, 1.0, 0.3)
_FOLDS = 5
# Reversing a direction must raise twice the log-likelihood by this much: four standard deviations.
_DECISIVE = 16
# The searches use every failure and a sample of at least this many survivors. The final fit uses all.
_SURVIVORS = 20_000


def _knots(values: Floats, failed: Flags) -> list[float]:
    known = ~np.isnan(values)
    values, failed = values[known].clip(-1e29, 1e29), failed[known]
    weights = (1 - _FAILURES_WEIGHT) / len(values) + _FAILURES_WEIGHT * failed / max(failed.sum(), 1)
    quantiles = np.quantile(values, np.linspace(0.01, 0.99, _KNOTS), weights=weights, method="inverted_cdf")
    for points in (quantiles, [values.min(), values.max()]):
        knots = sorted({float(f"{round(point, 20):.6g}") + 0.0 for point in points})
        if len(knots) > 1:
            break
    return knots


class _Basis:
    """The terms, and for each ramp the feature that it belongs to."""

    def __init__(self, rows: pd.DataFrame, measured: pd.DataFrame, codes: Sequence[str], levels: Sequence[str]) -> None:
        knots = {str(name): _knots(values.to_numpy(), rows["_failed"].to_numpy()) for name, values in measured.items()}
        refuse_all(f"{name} hardly varies. Drop it." for name, points in knots.items() if len(points) < 2)
        self.knots = knots
        self.terms = [INTERCEPT]
        owners = [-1]
        for index, (name, points) in enumerate(knots.items()):
            self.terms += [ramp(name, start, end) for start, end in pairwise(points)]
            self.terms.append(f"unknown({name})")
            self.terms += [term for term in codes if features_of([term]) == [name]]
            owners += [index] * (len(self.terms) - len(owners))
        self.terms += levels
        self.owners = np.array(owners + [-1] * len(levels))
        self.is_ramp = np.array([term.startswith("ramp(") for term in self.terms])
        # In the fit, an unknown value or a code sits at the feature's average, from which its own term may move it.
        # This matrix turns those coefficients into the stored ones, whose ramps are 0 for such a value.
        self.to_stored = np.eye(len(self.terms))
        self.matrix = design_matrix(rows, self.terms)
        for index, name in enumerate(knots):
            ramps = np.flatnonzero(self.is_ramp & (self.owners == index))
            average = self.matrix[:, ramps].sum(0) / measured[name].count()
            for term in np.flatnonzero(~self.is_ramp & (self.owners == index)):
                has_term = self.matrix[:, term] == 1
                self.matrix[np.ix_(has_term, ramps)] = average
                self.to_stored[term, ramps] = average

    def centre_pairs(self, matrix: Floats, pairs: list[str]) -> Floats:
        """Does the same for the last columns of `matrix`, in place, and returns the wider `to_stored`."""
        to_stored: Floats = block_diag(self.to_stored, np.eye(len(pairs)))
        for column, pair in enumerate(pairs, len(self.terms)):
            owners = [list(self.knots).index(name) for name in features_of([pair])]
            stand_ins = np.flatnonzero(~self.is_ramp & np.isin(self.owners, owners))
            lacking = matrix[:, stand_ins].sum(1)
            average = matrix[:, column].sum() / (lacking == 0).sum()
            to_stored[stand_ins, column] = average
            matrix[:, column] += average * lacking
        return to_stored

    def count_outcomes(self, failed: Flags) -> tuple[Floats, Floats]:
        """For each term that is 0 or 1, the failures and the survivors that have it."""
        return failed @ self.matrix, ~failed @ self.matrix

    def penalty(self, strength: float) -> Floats:
        has_neighbour = self.is_ramp[1:] & self.is_ramp[:-1]
        steps = np.diff(np.eye(len(self.terms)), axis=0)[has_neighbour]
        on_size = np.where(self.is_ramp, strength, 1)
        # The intercept goes free.
        on_size[0] = 0
        matrix: Floats = np.diag(on_size) + strength * steps.T @ steps
        return matrix

    def signs(self, directions: Floats) -> Floats:
        return np.where(self.is_ramp, np.r_[directions, 0][self.owners], 0)


def _search_sample(whole: Problem, random: np.random.Generator) -> tuple[Problem, Flags]:
    """Every failure and some survivors, which stand for all of them. Also which rows those are."""
    failed = whole.failed
    survivors_wanted = max(_SURVIVORS, 5 * failed.sum())
    share = min(1, survivors_wanted / (~failed).sum())
    sampled = failed | (random.random(len(failed)) < share)
    weights = whole.weights * np.where(failed, 1, 1 / share)
    return Problem(whole.matrix, failed, weights).rows(sampled), sampled


def _folds(failed: Flags, company: NDArray[np.intp], sampled: Flags, random: np.random.Generator) -> list[Flags]:
    """Of the sampled rows. A company stays in one fold, and the failed ones are spread evenly."""
    has_failed = np.bincount(company, failed) > 0
    shuffled = np.lexsort((random.random(len(has_failed)), has_failed))
    fold_of_company = np.argsort(shuffled) % _FOLDS
    fold_of_row = fold_of_company[company[sampled]]
    folds = []
    for number in range(_FOLDS):
        fold = fold_of_row == number
        others = failed[sampled][~fold]
        if others.any() and not others.all():
            folds.append(fold)
    return folds


def _first_directions(measured: pd.DataFrame, failed: Flags, weights: Floats, given: Mapping[str, int]) -> Floats:
    """The one that the user gave, else the feature's own."""
    directions = []
    for name in map(str, measured):
        if name in given:
            directions.append(given[name])
        else:
            directions.append(own_direction(failed, measured[name].to_numpy(), weights))
    return np.array(directions, float)


def _reversed_at(directions: Floats, index: int) -> Floats:
    changed = directions.copy()
    changed[index] = -directions[index]
    return changed


def _reverse_where_decisive(problem: Problem, basis: _Basis, directions: Floats, free: list[int]) -> Floats:
    """Beside the other features, one may work against its own direction. The clearest case is reversed first."""
    penalty = basis.penalty(5)
    coefficients, best = problem.solve(penalty, basis.signs(directions))
    while free:
        solutions, losses = {}, {}
        for index in free:
            signs = basis.signs(_reversed_at(directions, index))
            solutions[index], losses[index] = problem.solve(penalty, signs, coefficients, 0.01)
        chosen = min(free, key=lambda index: losses[index])
        if 2 * (best - losses[chosen]) < _DECISIVE:
            break
        directions = _reversed_at(directions, chosen)
        coefficients, best = solutions[chosen], losses[chosen]
        free = [index for index in free if index != chosen]
    return directions


def _cross_validate(problem: Problem, basis: _Basis, signs: Floats, folds: Sequence[Flags]) -> float:
    losses = np.zeros(len(_STRENGTHS))
    for fold in folds:
        inside, outside = problem.rows(~fold), problem.rows(fold)
        coefficients = None
        for index, strength in enumerate(_STRENGTHS):
            coefficients, _ = inside.solve(basis.penalty(strength), signs, coefficients, 0.01)
            losses[index] += outside.loss(coefficients)
    return _STRENGTHS[int(losses.argmin())]


def _covariance(
    problem: Problem, penalty: Floats, coefficients: Floats, company: NDArray[np.intp], free: Flags
) -> Floats:
    """The sandwich estimate, clustered by company, among the terms that their sign does not hold at 0."""
    _, curvature = problem.slope_and_curvature(coefficients)
    bread = np.linalg.inv((curvature + penalty)[np.ix_(free, free)])
    residuals = problem.weights * (problem.failed - expit(problem.matrix @ coefficients))
    pulls = np.column_stack([np.bincount(company, column * residuals) for column in problem.matrix.T[free]])
    covariance = np.zeros_like(penalty)
    covariance[np.ix_(free, free)] = bread @ (pulls.T @ pulls) @ bread
    return covariance


def _final_fit(model: Model, basis: _Basis, pairs: list[str], company: NDArray[np.intp]) -> Estimate:
    """On all rows. A ramp or a pair that its sign holds at 0 is dropped."""
    to_stored = basis.centre_pairs(model.problem.matrix, pairs)
    model = model.solved(1e-12)
    always_kept = np.r_[~basis.is_ramp, np.zeros(len(pairs), bool)]
    kept = always_kept | (np.abs(model.coefficients) > 1e-9)
    coefficients = np.where(kept, model.coefficients, 0)
    stored = (to_stored @ coefficients).round(14)

    covariance = _covariance(model.problem, model.penalty, coefficients, company, kept)
    errors = np.sqrt(np.diag(to_stored @ covariance @ to_stored.T).clip(0))
    errors[errors == 0] = np.nan
    failures, survivors = basis.count_outcomes(model.problem.failed)
    # Without both outcomes it is the penalty, and not the rows, that sets a term's coefficient.
    lacks_an_outcome = ~basis.is_ramp & ((failures == 0) | (survivors == 0))
    errors[np.flatnonzero(lacks_an_outcome)] = np.nan
    never_seen = ~basis.is_ramp & (failures + survivors == 0)
    terms = list(compress(basis.terms + pairs, kept))
    return Estimate(terms, stored[kept], errors[kept], added=int(never_seen.sum()))


def estimate_piecewise(
    rows: pd.DataFrame,
    names: list[str],
    codes: Sequence[str],
    levels: Sequence[str],
    weights: Floats,
    given: Mapping[str, int],
    with_pairs: bool,
) -> Estimate:
    """`names` are the numeric features. `codes` and `levels` are terms.

    `given` has the directions that the user set: 1 where higher is riskier, -1 where it is healthier, 0 for free.
    """
    failed = rows["_failed"].to_numpy()
    company, _ = pd.factorize(rows["_company"])
    measured = rows[names].mask(rows[names].isin(codes_in(codes)))
    basis = _Basis(rows, measured, codes, levels)
    whole = Problem.of(basis.matrix, failed, weights)
    random = np.random.default_rng(0)
    sample, sampled = _search_sample(whole, random)
    folds = _folds(failed, company, sampled, random)

    first_directions = _first_directions(measured, failed, weights, given)
    reversible = [index for index, name in enumerate(names) if name not in given]
    directions = _reverse_where_decisive(sample, basis, first_directions, reversible)
    signs = basis.signs(directions)
    strength = _cross_validate(sample, basis, signs, folds)
    penalty = basis.penalty(strength)
    start, _ = sample.solve(penalty, signs)

    steps = Steps(basis.knots, directions, codes)
    pairs = []
    if with_pairs:
        pairs = steps.choose(Model(sample, penalty, signs, start), rows[sampled], folds)
    model = steps.with_pairs(Model(whole, penalty, signs, start), rows, pairs)
    result = _final_fit(model, basis, [steps.term(pair) for pair in pairs], company)
    choices = {
        "penalty": strength,
        "higher_is_riskier": list(compress(names, directions > 0)),
        "higher_is_healthier": list(compress(names, directions < 0)),
        "free": list(compress(names, directions == 0)),
        "reversed": list(compress(names, directions != first_directions)),
    }
    return replace(result, choices=choices)
