"""Logit, probit and linear discriminant, by statsmodels, with standard errors clustered by company.

Those errors are sandwich estimates, so they also hold under sampling weights.
"""

import warnings
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import special, stats
from statsmodels.discrete.discrete_model import Logit, Probit
from statsmodels.regression.linear_model import WLS

from finhealth_db.arrays import Flags, Floats, Weights, or_ones
from finhealth_db.errors import FinhealthError
from finhealth_db.regression.penalised import Problem
from finhealth_db.regression.terms import INTERCEPT

# The number of each row's company, from 0.
Groups = NDArray[np.intp]
# From this many rows on, a logit starts from a fit on one survivor in _THINNING.
_MANY_ROWS, _THINNING = 50_000, 16


@dataclass(frozen=True)
class Estimate:
    terms: list[str]
    coefficients: Floats
    standard_errors: Floats
    # What the method chose by itself.
    choices: dict[str, Any] = field(default_factory=dict)
    # How many of the terms were added afterwards, and not estimated.
    added: int = 0

    @property
    def parameters(self) -> int:
        return len(self.terms) - 1 - self.added

    def adding(self, given: dict[str, float]) -> "Estimate":
        """With further terms, whose coefficients are given."""
        coefficients = np.r_[self.coefficients, list(given.values())]
        errors = np.r_[self.standard_errors, [np.nan] * len(given)]
        return Estimate([*self.terms, *given], coefficients, errors, self.choices, self.added + len(given))

    @property
    def p_values(self) -> Floats:
        values: Floats = 2 * stats.norm.sf(np.abs(self.coefficients / self.standard_errors))
        return values


class _Weighted:
    """statsmodels' binary models take no weights. This multiplies each row's part in the likelihood by its own."""

    def __init__(self, failed: Flags, matrix: Floats, weights: Floats) -> None:
        super().__init__(failed.astype(float), matrix, check_rank=False, hasconst=True)  # type: ignore[call-arg]
        self.problem = Problem(matrix, failed, weights)

    def loglike(self: Any, params: Floats) -> float:
        return float(self.problem.weights @ self.loglikeobs(params))

    def score_obs(self: Any, params: Floats) -> Any:
        return (self.problem.weights * self.score_factor(params))[:, None] * self.exog

    def score(self: Any, params: Floats) -> Any:
        return (self.problem.weights * self.score_factor(params)) @ self.exog


class _Logit(_Weighted, Logit):  # type: ignore[misc]
    def hessian(self, params: Floats) -> Floats:
        return -self.problem.slope_and_curvature(params)[1]


class _Probit(_Weighted, Probit):  # type: ignore[misc]
    def hessian(self, params: Floats) -> Any:
        slope = self.score_factor(params)
        return -(self.exog.T * self.problem.weights * slope * (slope + self.exog @ params)) @ self.exog


def _clustered_errors(result: Any, groups: Groups) -> Floats:
    """statsmodels' own formula, since a company's filings are not independent of each other.

    Its option cov_type would compute the Hessian once more, and copy the matrix several times.
    """
    scores = result.model.score_obs(result.params)
    filings, terms = scores.shape
    companies = groups.max() + 1
    sums = np.array([np.bincount(groups, column) for column in scores.T])
    covariance = result.normalized_cov_params @ (sums @ sums.T) @ result.normalized_cov_params
    errors: Floats = np.sqrt(np.diag(covariance) * companies / (companies - 1) * (filings - 1) / (filings - terms))
    return errors


def probability_of(score: Floats, method: str) -> Floats:
    probability: Floats = special.ndtr(score) if method == "probit" else special.expit(score)
    return probability


def score_of(probability: Floats, method: str) -> Floats:
    score: Floats = special.ndtri(probability) if method == "probit" else special.logit(probability)
    return score


def likelihood_statistics(
    failed: Flags, score: Floats, weights: Floats, method: str, extra_terms: int, segments: "pd.Series[str]"
) -> dict[str, float]:
    """Against a model with only an intercept in each segment. Under weights the ratio is no test, and is left out."""
    signed = np.where(failed, score, -score)
    weights = weights / weights.mean()
    segment, _ = pd.factorize(segments)
    fitted = float(weights @ (special.log_ndtr(signed) if method == "probit" else special.log_expit(signed)))
    rate = (np.bincount(segment, weights * failed) / np.bincount(segment, weights))[segment]
    null = float(weights @ np.log(np.where(failed, rate, 1 - rate)))
    statistics = {"log_likelihood": fitted, "pseudo_r2": 1 - fitted / null}
    if np.ptp(weights) == 0:
        ratio = 2 * (fitted - null)
        statistics["likelihood_ratio"] = ratio
        statistics["likelihood_ratio_p_value"] = float(stats.chi2.sf(ratio, extra_terms))
    return statistics


def _maximum_likelihood(model: Any, groups: Groups, start: Floats) -> tuple[Floats, Floats] | None:
    """The coefficients and their standard errors, or None if the fit does not converge."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            result = model.fit(start, maxiter=40, disp=False)
            if not result.mle_retvals["converged"] or result.normalized_cov_params is None:
                return None
            errors = _clustered_errors(result, groups)
            return (result.params, errors) if np.isfinite(errors).all() else None
    except np.linalg.LinAlgError:
        return None


def _rough_logit(whole: Problem) -> Floats:
    """From every failure and a share of the survivors. Starting there halves the steps on all rows."""
    filings, terms = whole.matrix.shape
    failed = whole.failed
    thinned = Problem(whole.matrix, failed, whole.weights * np.where(failed, 1, _THINNING))
    problem = thinned.rows(failed | (np.arange(filings) % _THINNING == 0))
    return problem.solve(1e-3 * np.eye(terms), np.zeros(terms), tolerance=1)[0]


def _from_damped_start(
    model: Any, terms: list[str], problem: Problem, method: str, groups: Groups
) -> tuple[Floats, Floats]:
    """Newton's full steps overshoot on extreme values. Damped ones get close enough to start again."""
    start, loss = problem.solve(1e-8 * np.eye(len(terms)), np.zeros(len(terms)))
    largest = 1 + np.argsort(-np.abs(start[1:]))[:2]
    culprits = " and ".join(terms[index] for index in largest)
    if loss < 0.01:
        raise FinhealthError(
            f"{culprits} together separate the failures perfectly, so the coefficients are infinite. Drop one, or use --method piecewise."
        )
    if method == "probit":
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            start = model.fit(start / 2, method="bfgs", maxiter=500, disp=False, skip_hessian=True).params
    result = _maximum_likelihood(model, groups, start)
    if result is None:
        raise FinhealthError(
            f"The fit did not converge: the coefficients of {culprits} keep growing. Drop one, pass --outliers winsorise, or use --method piecewise."
        )
    return result


def _binary(terms: list[str], problem: Problem, method: str, groups: Groups) -> tuple[Floats, Floats]:
    """Tries up to three starts, the quickest first."""
    kind = _Probit if method == "probit" else _Logit
    model = kind(problem.failed, problem.matrix, problem.weights)
    result = None
    if method == "logit" and len(groups) >= _MANY_ROWS:
        with suppress(np.linalg.LinAlgError):
            result = _maximum_likelihood(model, groups, _rough_logit(problem))
    if result is None:
        rate = np.array(np.average(problem.failed, weights=problem.weights))
        intercept_only = np.r_[score_of(rate, method), np.zeros(len(terms) - 1)]
        result = _maximum_likelihood(model, groups, intercept_only)
    if result is None:
        result = _from_damped_start(model, terms, problem, method, groups)
    return result


def _discriminant(problem: Problem, groups: Groups) -> tuple[Floats, Floats]:
    """Fisher's coefficients are a multiple of those of least squares. They are scaled so that the score is log-odds."""
    matrix, failed = problem.matrix, problem.failed
    weights = problem.weights / problem.weights.mean()
    model = WLS(failed.astype(float), matrix, weights, hasconst=True)
    result = model.fit(cov_type="cluster", cov_kwds={"groups": groups})
    bad = np.average(matrix[failed], 0, weights[failed])
    good = np.average(matrix[~failed], 0, weights[~failed])
    count, failures = len(failed), weights @ failed
    scale = (count - 2) * count / (failures * (count - failures) * (1 - result.params @ (bad - good)))
    coefficients, errors = scale * result.params, scale * result.bse
    coefficients[0] = np.log(failures / (count - failures)) - coefficients[1:] @ (bad + good)[1:] / 2
    errors[0] = np.nan
    return coefficients, errors


def estimate(
    terms: list[str], matrix: Floats, failed: Flags, companies: "pd.Series[int]", method: str, weights: Weights = None
) -> Estimate:
    """The columns are scaled while fitting, because a feature may be in billions or in thousandths."""
    assert terms[0] == INTERCEPT
    spread = np.r_[1, matrix[:, 1:].std(0)]
    groups, _ = pd.factorize(companies)
    problem = Problem.of(matrix / spread, failed, or_ones(weights, failed))
    if method == "discriminant":
        coefficients, errors = _discriminant(problem, groups)
    else:
        coefficients, errors = _binary(terms, problem, method, groups)
    return Estimate(terms, coefficients / spread, errors / spread)
