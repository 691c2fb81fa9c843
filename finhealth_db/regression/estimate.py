"""Logit, probit and linear discriminant, by statsmodels, with standard errors clustered by company."""

import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy import special, stats
from statsmodels.discrete.discrete_model import Logit, Probit
from statsmodels.regression.linear_model import OLS

from finhealth_db.arrays import Flags, Floats
from finhealth_db.errors import FinhealthError
from finhealth_db.regression.penalised import Problem
from finhealth_db.regression.terms import INTERCEPT


@dataclass(frozen=True)
class Estimate:
    terms: list[str]
    coefficients: Floats
    standard_errors: Floats
    # What the method chose by itself.
    choices: dict[str, Any] = field(default_factory=dict)

    @property
    def p_values(self) -> Floats:
        values: Floats = 2 * stats.norm.sf(np.abs(self.coefficients / self.standard_errors))
        return values


def clusters(companies: "pd.Series[str]") -> dict[str, Any]:
    """A company's filings are not independent of each other."""
    return {"cov_type": "cluster", "cov_kwds": {"groups": pd.factorize(companies)[0]}}


def probability_of(score: Floats, method: str) -> Floats:
    probability: Floats = special.ndtr(score) if method == "probit" else special.expit(score)
    return probability


def likelihood_statistics(
    failed: Flags, score: Floats, method: str, extra_terms: int, segments: "pd.Series[str]"
) -> dict[str, float]:
    """Against a model with only an intercept in each segment."""
    signed = np.where(failed, score, -score)
    fitted = float((special.log_ndtr(signed) if method == "probit" else special.log_expit(signed)).sum())
    rate = pd.Series(failed).groupby(segments.to_numpy()).transform("mean").to_numpy(float)
    null = float(np.log(np.where(failed, rate, 1 - rate)).sum())
    ratio = 2 * (fitted - null)
    return {
        "log_likelihood": fitted,
        "likelihood_ratio": ratio,
        "likelihood_ratio_p_value": float(stats.chi2.sf(ratio, extra_terms)),
        "pseudo_r2": 1 - fitted / null,
    }


def _maximum_likelihood(model: Any, options: dict[str, Any], start: Floats | None) -> Any:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            result = model.fit(start, maxiter=40, disp=False, **options)
            return result if result.mle_retvals["converged"] and np.isfinite(result.bse).all() else None
    except np.linalg.LinAlgError:
        return None


def _binary(
    terms: list[str], matrix: Floats, failed: Flags, method: str, options: dict[str, Any]
) -> tuple[Floats, Floats]:
    model = (Probit if method == "probit" else Logit)(failed.astype(float), matrix, check_rank=False, hasconst=True)
    link = special.ndtri if method == "probit" else special.logit
    result = _maximum_likelihood(model, options, np.r_[link(failed.mean()), np.zeros(len(terms) - 1)])
    if result is None:
        # Newton's full steps overshoot on extreme values. Damped ones get close enough to start again.
        start, loss = Problem(matrix, failed, np.ones(len(failed))).solve(
            1e-8 * np.eye(len(terms)), np.zeros(len(terms))
        )
        culprits = " and ".join(terms[index] for index in 1 + np.argsort(-np.abs(start[1:]))[:2])
        if loss < 0.01:
            raise FinhealthError(
                f"{culprits} together separate the failures perfectly, so the coefficients are infinite. Drop one, or use --method piecewise."
            )
        if method == "probit":
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                start = model.fit(start / 2, method="bfgs", maxiter=500, disp=False, skip_hessian=True).params
        if (result := _maximum_likelihood(model, options, start)) is None:
            raise FinhealthError(
                f"The fit did not converge: the coefficients of {culprits} keep growing. Drop one, pass --outliers winsorise, or use --method piecewise."
            )
    return result.params, result.bse


def _discriminant(matrix: Floats, failed: Flags, options: dict[str, Any]) -> tuple[Floats, Floats]:
    """Fisher's coefficients are a multiple of those of least squares. They are scaled so that the score is log-odds."""
    result = OLS(failed.astype(float), matrix, hasconst=True).fit(**options)
    bad, good, count, failures = matrix[failed].mean(0), matrix[~failed].mean(0), len(failed), failed.sum()
    scale = (count - 2) * count / (failures * (count - failures) * (1 - result.params @ (bad - good)))
    coefficients, errors = scale * result.params, scale * result.bse
    coefficients[0] = np.log(failures / (count - failures)) - coefficients[1:] @ (bad + good)[1:] / 2
    errors[0] = np.nan
    return coefficients, errors


def estimate(terms: list[str], matrix: Floats, failed: Flags, companies: "pd.Series[str]", method: str) -> Estimate:
    """The columns are scaled while fitting, because a feature may be in billions or in thousandths."""
    assert terms[0] == INTERCEPT
    spread = np.r_[1, matrix[:, 1:].std(0)]
    scaled, options = matrix / spread, clusters(companies)
    if method == "discriminant":
        coefficients, errors = _discriminant(scaled, failed, options)
    else:
        coefficients, errors = _binary(terms, scaled, failed, method, options)
    return Estimate(terms, coefficients / spread, errors / spread)
