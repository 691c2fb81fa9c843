"""Refuses samples that no method could fit, and says which feature is the cause."""

from collections.abc import Iterator

import numpy as np

from finhealth_db.arrays import Flags, Floats
from finhealth_db.errors import FinhealthError

FEWEST_FAILURES = 10
_REDUNDANT = 1e-9


def check_size(failed: Flags, parameters: int) -> None:
    needed = max(FEWEST_FAILURES, parameters + 1)
    for count, group in ((failed.sum(), "failures"), ((~failed).sum(), "survivors")):
        if count < needed:
            raise FinhealthError(
                f"Too few {group}: the training rows have {count}, and {parameters} feature(s) need at least {needed}. "
                "Add years or companies, or use fewer features."
            )


def unusable(term: str, values: Floats) -> str | None:
    """Why no method can learn from this column."""
    known = values[~np.isnan(values)]
    if not len(known):
        return f"{term} is unknown in every training row. Load its inputs, or drop it."
    if np.ptp(known) == 0:
        return f"{term} is constant ({known[0]:g}) in the training rows. Drop it."
    return None


def problem_with(term: str, values: Floats, failed: Flags) -> str | None:
    """Why this one column can't have a coefficient."""
    problem = unusable(term, values)
    if problem:
        return problem
    known = ~np.isnan(values)
    bad, good = values[failed & known], values[~failed & known]
    if len(bad) and len(good) and (bad.min() >= good.max() or bad.max() <= good.min()):
        return (
            f"{term} separates the failures perfectly, wholly or on one side, so its coefficient would be infinite. "
            "If it gives the outcome away, drop it. If it is only rare, use --method piecewise."
        )
    return None


def problems_of(terms: list[str], matrix: Floats, failed: Flags) -> Iterator[str]:
    """Why each column can't have a coefficient. The first is the intercept's."""
    sound = []
    for index in range(1, len(terms)):
        problem = problem_with(terms[index], matrix[:, index], failed)
        if problem:
            yield problem
        else:
            sound.append(index)
    if len(sound) < 2:
        return
    correlations = np.atleast_2d(np.corrcoef(matrix[:, sound], rowvar=False))
    kept = [0]
    for index in range(1, len(sound)):
        weights = np.linalg.solve(correlations[np.ix_(kept, kept)], correlations[kept, index])
        if 1 - weights @ correlations[kept, index] < _REDUNDANT:
            partners = [terms[sound[other]] for other, weight in zip(kept, weights, strict=True) if abs(weight) > 1e-4]
            yield f"{terms[sound[index]]} is collinear with {' and '.join(partners)}: it follows from them exactly. Drop one."
        else:
            kept.append(index)


def has_outliers(values: Floats) -> bool:
    """Whether a few values lie so far out that they would decide the coefficient."""
    low, high = np.percentile(values, [1, 99])
    return bool(high > low and np.ptp(values) > 50 * (high - low))
