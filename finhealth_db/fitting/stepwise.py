"""Stepwise selection, as in Vivet (2011), section II.6."""

import numpy as np
import pandas as pd
from scipy import stats

from finhealth_db.arrays import Flags, Floats
from finhealth_db.errors import FinhealthError, refuse_all
from finhealth_db.regression.checks import problem_with, problems_of
from finhealth_db.regression.estimate import Estimate, estimate
from finhealth_db.regression.penalised import Problem

SIGNIFICANCE = 0.05
MOST_TERMS = 20


def _entry_statistics(problem: Problem, chosen: list[int]) -> Floats:
    """The logit's score test for adding each column. It is 0 for one that follows from the chosen ones."""
    smaller = Problem(problem.matrix[:, chosen], problem.failed, problem.weights)
    coefficients = np.zeros(problem.matrix.shape[1])
    coefficients[chosen], _ = smaller.solve(1e-8 * np.eye(len(chosen)), np.zeros(len(chosen)))
    slope, curvature = problem.slope_and_curvature(coefficients)
    shared = curvature[chosen]
    left = np.diag(curvature) - np.sum(shared * np.linalg.solve(shared[:, chosen], shared), axis=0)
    statistics: Floats = slope**2 / np.where(left > 1e-7 * np.diag(curvature), left, np.inf)
    return statistics


def select(
    terms: list[str],
    fixed: int,
    matrix: Floats,
    failed: Flags,
    companies: "pd.Series[int]",
    method: str,
    weights: Floats,
) -> Estimate:
    """Adds the most significant term, drops any that is then not significant, and repeats. A dropped term stays out.

    The first `fixed` terms, which start with the intercept, are always in.
    """
    refuse_all(problems_of(terms[:fixed], matrix[:, :fixed], failed))
    waiting = [index for index in range(fixed, len(terms)) if not problem_with(terms[index], matrix[:, index], failed)]
    spread = matrix.std(0)
    problem = Problem.of(matrix / np.where(spread > 0, spread, 1), failed, weights)
    chosen = list(range(fixed))
    result = None
    while waiting and len(chosen) <= min(MOST_TERMS, failed.sum() // 2):
        statistics = _entry_statistics(problem, chosen)
        best = max(waiting, key=lambda index: statistics[index])
        if stats.chi2.sf(statistics[best], 1) >= SIGNIFICANCE:
            break
        waiting.remove(best)
        chosen.append(best)
        while len(chosen) > fixed:
            result = estimate([terms[index] for index in chosen], matrix[:, chosen], failed, companies, method, weights)
            weakest = fixed + int(result.p_values[fixed:].argmax())
            if result.p_values[weakest] < SIGNIFICANCE:
                break
            del chosen[weakest]
    if result is None or len(chosen) == fixed:
        candidates = terms[fixed:]
        named = ", ".join(candidates[:5])
        if len(candidates) > 5:
            named += ", ..."
        raise FinhealthError(f"None of {named} is significant at 5%. Try other features, or --outliers winsorise.")
    return result
