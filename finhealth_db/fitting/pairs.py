"""Adds products of two ramps to a piecewise model, such as "little cash and much debt".

Both ramps rise towards risk and the coefficient is positive, or both rise towards health and it is negative.
So every feature keeps its direction.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.linalg import block_diag
from scipy.special import expit

from finhealth_db.arrays import Flags, Floats
from finhealth_db.regression.penalised import Problem
from finhealth_db.regression.terms import design_matrix, ramp

MOST_PAIRS = 8
_PENALTY = 1.0
# The full score test is run on the most promising so many.
_SHORTLIST = 300
# Pairs are kept only if they lower the cross-validated loss by this much.
_WORTHWHILE = 2.0
Pair = tuple[int, int]


@dataclass(frozen=True)
class Model:
    problem: Problem
    penalty: Floats
    signs: Floats
    coefficients: Floats

    def rows(self, chosen: Flags) -> "Model":
        return replace(self, problem=self.problem.rows(chosen))

    def solved(self, tolerance: float = 0.01) -> "Model":
        coefficients, _ = self.problem.solve(self.penalty, self.signs, self.coefficients, tolerance)
        return replace(self, coefficients=coefficients)


class Steps:
    """The ramps that a pair may have. Each spans two stretches of a feature that has a direction, either way."""

    def __init__(self, knots: Mapping[str, list[float]], directions: Floats, codes: Sequence[str]) -> None:
        self.codes = codes
        self.terms: list[str] = []
        features, sides = [], []
        for index, (name, points) in enumerate(knots.items()):
            if not directions[index]:
                continue
            every_other = sorted({*points[::2], points[-1]})
            for low, high in pairwise(every_other):
                # The ramp of side 1 rises towards risk, and that of side -1 towards health.
                for side in (1, -1):
                    rises = side * directions[index] > 0
                    self.terms.append(ramp(name, low, high) if rises else ramp(name, high, low))
                    features.append(index)
                    sides.append(side)
        owners = np.array(features)
        self.sides = np.array(sides)
        self.can_pair = (owners[:, None] < owners) & (self.sides[:, None] == self.sides)

    def values(self, rows: pd.DataFrame) -> Floats:
        return design_matrix(rows, [*self.terms, *self.codes])[:, : len(self.terms)]

    def term(self, pair: Pair) -> str:
        return "*".join(self.terms[index] for index in pair)

    def with_pairs(self, model: Model, rows: pd.DataFrame | Floats, pairs: Sequence[Pair]) -> Model:
        """`rows` may be their `values`. The new coefficients start at 0."""
        if not pairs:
            return model
        if isinstance(rows, pd.DataFrame):
            columns = design_matrix(rows, [*map(self.term, pairs), *self.codes])[:, : len(pairs)]
        else:
            columns = np.column_stack([rows[:, first] * rows[:, second] for first, second in pairs])
        return Model(
            replace(model.problem, matrix=np.c_[model.problem.matrix, columns]),
            block_diag(model.penalty, _PENALTY * np.eye(len(pairs))),
            np.r_[model.signs, [self.sides[first] for first, _ in pairs]],
            np.r_[model.coefficients, np.zeros(len(pairs))],
        )

    def _best(self, model: Model, values: Floats, taken: list[Pair]) -> Pair | None:
        """The pair with the highest score statistic, among those whose coefficient would get the right sign."""
        problem = model.problem
        probability = expit(problem.matrix @ model.coefficients)
        spread = problem.weights * probability * (1 - probability)
        pulls = (values.T * problem.weights * (problem.failed - probability)) @ values * self.sides[:, None]
        for pair in taken:
            pulls[pair] = 0
        curvatures = (values.T**2 * spread) @ values**2 + _PENALTY
        first, second = np.nonzero(self.can_pair & (pulls > 0))
        if not len(first):
            return None
        shortlist = np.argsort(-(pulls**2 / curvatures)[first, second])[:_SHORTLIST]
        first, second = first[shortlist], second[shortlist]
        moves = (model.signs == 0) | (np.abs(model.coefficients) > 1e-9)
        weighted = problem.matrix[:, moves].T * spread
        shared = weighted @ (values[:, first] * values[:, second])
        own = weighted @ problem.matrix[:, moves] + model.penalty[np.ix_(moves, moves)]
        left = curvatures[first, second] - np.sum(shared * np.linalg.solve(own, shared), axis=0)
        best = np.argmax(pulls[first, second] ** 2 / left)
        return int(first[best]), int(second[best])

    def _path(self, model: Model, values: Floats, count: int) -> Iterator[tuple[list[Pair], Model]]:
        """The model with no pair, with the best one, with the next best too, and so on."""
        taken: list[Pair] = []
        for step in range(count + 1):
            pair = self._best(model, values, taken) if step else None
            if pair:
                taken = [*taken, pair]
                model = self.with_pairs(model, values, [pair])
            model = model.solved()
            yield taken, model

    def choose(self, model: Model, rows: pd.DataFrame, folds: Sequence[Flags]) -> list[Pair]:
        """Cross-validation says how many. Each fold chooses its own pairs, so that the search is tested too."""
        if not self.can_pair.any():
            return []
        values = self.values(rows)
        losses = np.zeros(MOST_PAIRS + 1)
        for outside in folds:
            tested = model.rows(outside)
            path = self._path(model.rows(~outside), values[~outside], MOST_PAIRS)
            for count, (pairs, fitted) in enumerate(path):
                problem = self.with_pairs(tested, values[outside], pairs).problem
                losses[count] += problem.loss(fitted.coefficients)
        if losses[0] - losses.min() < _WORTHWHILE:
            return []
        *_, (pairs, _) = self._path(model, values, int(losses.argmin()))
        return pairs
