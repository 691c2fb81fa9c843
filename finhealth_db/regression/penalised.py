"""A logit with a quadratic penalty, in which each coefficient may be held to one sign."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize
from scipy.special import expit

from finhealth_db.arrays import Flags, Floats

# So many rows of a matrix stay in the processor's cache.
_BLOCK = 4096


@dataclass(frozen=True)
class Problem:
    """The first column of `matrix` is the intercept's. `weights` says how many filings each row stands for."""

    matrix: Floats
    failed: Flags
    weights: Floats

    @classmethod
    def of(cls, matrix: Floats, failed: Flags, weights: Floats) -> "Problem":
        """Failures carry most of the evidence, so their mean weight becomes 1. A penalty then ignores the weights' unit."""
        return cls(matrix, failed, weights / weights[failed].mean())

    def rows(self, chosen: Flags) -> "Problem":
        return Problem(self.matrix[chosen], self.failed[chosen], self.weights[chosen])

    def loss(self, coefficients: Floats) -> float:
        """The negative log-likelihood."""
        score = self.matrix @ coefficients
        return float(self.weights @ (np.logaddexp(0, score) - self.failed * score))

    def slope_and_curvature(self, coefficients: Floats) -> tuple[Floats, Floats]:
        probability = expit(self.matrix @ coefficients)
        spread = np.sqrt(self.weights * probability * (1 - probability))
        curvature = np.zeros((len(coefficients), len(coefficients)))
        for first in range(0, len(spread), _BLOCK):
            scaled = self.matrix[first : first + _BLOCK] * spread[first : first + _BLOCK, None]
            curvature += scaled.T @ scaled
        return self.matrix.T @ (self.weights * (probability - self.failed)), curvature

    def solve(
        self, penalty: Floats, signs: Floats, start: Floats | None = None, tolerance: float = 1e-4
    ) -> tuple[Floats, float]:
        """Minimises loss + b' penalty b / 2 by damped Newton steps, and returns b and that minimum.

        A sign of 0 leaves a coefficient free. Each step is a small bounded least-squares problem.
        """

        def objective(coefficients: Floats) -> float:
            return self.loss(coefficients) + float(coefficients @ penalty @ coefficients) / 2

        lower, upper = np.where(signs > 0, 0, -np.inf), np.where(signs < 0, 0, np.inf)
        if start is None:
            rate = np.average(self.failed, weights=self.weights)
            start = np.r_[np.log(rate / (1 - rate)), np.zeros(len(signs) - 1)]
        coefficients = start.clip(lower, upper)
        value = objective(coefficients)
        for _ in range(200):
            slope, curvature = self.slope_and_curvature(coefficients)
            slope, curvature = slope + penalty @ coefficients, curvature + penalty
            root = linalg.cholesky(curvature + 1e-10 * np.eye(len(signs)))
            target = root @ coefficients - linalg.solve_triangular(root, slope, trans="T")
            bounded = optimize.lsq_linear(root, target, (lower, upper), method="bvls")
            step = bounded.x.clip(lower, upper) - coefficients
            reached = objective(coefficients + step)
            while reached > value + 1e-9:
                step /= 2
                reached = objective(coefficients + step)
            coefficients = coefficients + step
            gain = value - reached
            value = reached
            if gain < tolerance:
                break
        return coefficients, value
