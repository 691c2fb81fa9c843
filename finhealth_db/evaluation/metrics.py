"""Measures of how well a score tells failures apart. `risk` is a score on which higher is riskier."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from finhealth_db.arrays import Flags, Floats

Z_95 = float(stats.norm.ppf(0.975))


def _outranked(values: Floats, others: Floats) -> Floats:
    """How many of the others lie below each value. A tie counts as half."""
    ordered = np.sort(others)
    count: Floats = (np.searchsorted(ordered, values, "left") + np.searchsorted(ordered, values, "right")) / 2
    return count


def _placements(failed: Flags, risk: Floats) -> tuple[Floats, Floats]:
    """For each failure the share of survivors that it outranks, and the reverse (DeLong et al. 1988)."""
    bad, good = risk[failed], risk[~failed]
    if np.isnan(risk).any():
        return np.full(len(bad), np.nan), np.full(len(good), np.nan)
    return _outranked(bad, good) / len(good), 1 - _outranked(good, bad) / len(bad)


def _standard_error(*placements: Floats) -> float:
    return float(np.sqrt(sum(part.var(ddof=1) / len(part) if len(part) > 1 else np.nan for part in placements)))


def auc(failed: Flags, risk: Floats) -> tuple[float, float, float]:
    """The area under the ROC curve, and DeLong's 95% interval."""
    placements = _placements(failed, risk)
    area, margin = float(placements[0].mean()), Z_95 * _standard_error(*placements)
    low, high = np.clip([area - margin, area + margin], 0, 1)
    return area, float(low), float(high)


def own_direction(failed: Flags, values: Floats) -> int:
    """1 if failures tend to have the higher values, else -1."""
    known = ~np.isnan(values)
    has_both = 0 < failed[known].sum() < known.sum()
    return -1 if has_both and auc(failed[known], values[known])[0] < 0.5 else 1


def delong_test(failed: Flags, first: Floats, second: Floats) -> tuple[float, float]:
    """The difference between two AUCs on the same filings, and its two-sided p-value."""
    gaps = [a - b for a, b in zip(_placements(failed, first), _placements(failed, second), strict=True)]
    difference, error = float(gaps[0].mean()), _standard_error(*gaps)
    return difference, float(2 * stats.norm.sf(abs(difference) / error)) if error else float(difference == 0)


@dataclass(frozen=True)
class Classification:
    """Filings at or above the cut-off are predicted to fail."""

    cutoff: float
    failures_caught: int
    failures_missed: int
    false_alarms: int
    survivors_cleared: int

    @property
    def type_1_error(self) -> float:
        return self.failures_missed / (self.failures_caught + self.failures_missed)

    @property
    def type_2_error(self) -> float:
        return self.false_alarms / (self.false_alarms + self.survivors_cleared)

    @property
    def unweighted_error(self) -> float:
        return (self.type_1_error + self.type_2_error) / 2


def counts_above(failed: Flags, risk: Floats) -> tuple[Floats, Floats, Floats]:
    """Each distinct score from the riskiest down, with the failures and survivors at or above it."""
    negated, position = np.unique(-risk, return_inverse=True)
    return -negated, np.bincount(position, failed).cumsum(), np.bincount(position, ~failed).cumsum()


def kolmogorov_smirnov(failed: Flags, risk: Floats) -> float:
    _, caught, alarms = counts_above(failed, risk)
    return float(np.abs(caught / caught[-1] - alarms / alarms[-1]).max())


def classifications(failed: Flags, risk: Floats) -> dict[str, Classification]:
    """At the cut-off where the two error rates are closest, and where their mean is least."""
    cutoffs, caught, alarms = counts_above(failed, risk)
    missed_rate, alarm_rate = 1 - caught / caught[-1], alarms / alarms[-1]
    chosen = {
        "equal_error": np.abs(missed_rate - alarm_rate).argmin(),
        "least_error": (missed_rate + alarm_rate).argmin(),
    }
    return {rule: classification_at(failed, risk, float(cutoffs[at])) for rule, at in chosen.items()}


def classification_at(failed: Flags, risk: Floats, cutoff: float) -> Classification:
    flagged = risk >= cutoff
    counts = (failed & flagged, failed & ~flagged, ~failed & flagged, ~failed & ~flagged)
    return Classification(cutoff, *(int(count.sum()) for count in counts))


def brier_score(failed: Flags, probability: Floats) -> float:
    return float(np.mean((probability - failed) ** 2))


def bands(values: Floats, count: int = 10) -> NDArray[np.intp]:
    """Numbers each value's quantile band from 0. Equal values share a band, so there may be fewer."""
    # Sorting first is faster than selecting each of many quantiles.
    edges = np.unique(np.quantile(np.sort(values), np.linspace(0, 1, count + 1)[1:-1]))
    band = np.searchsorted(edges, values)
    numbers: NDArray[np.intp] = np.cumsum(np.bincount(band) > 0) - 1
    return numbers[band]


def hosmer_lemeshow(failed: Flags, probability: Floats) -> tuple[float, float]:
    """The statistic over deciles of the probability, and its p-value with two degrees fewer than bands."""
    band = bands(probability)
    size, observed, expected = np.bincount(band), np.bincount(band, failed), np.bincount(band, probability)
    statistic = float(np.sum((observed - expected) ** 2 / np.maximum(expected * (1 - expected / size), 1e-300)))
    return statistic, float(stats.chi2.sf(statistic, len(size) - 2))


def jeffreys_test(failures: int, filings: int, predicted: float) -> float:
    """A small p-value says that the predicted rate is too low."""
    return float(stats.beta.cdf(predicted, failures + 0.5, filings - failures + 0.5))


def rate_interval(failures: Floats, filings: Floats) -> tuple[Floats, Floats]:
    """Wilson's 95% interval of a failure rate."""
    centre = (failures + Z_95**2 / 2) / (filings + Z_95**2)
    margin = Z_95 * np.sqrt(failures * (filings - failures) / filings + Z_95**2 / 4) / (filings + Z_95**2)
    return np.maximum(centre - margin, 0), np.minimum(centre + margin, 1)
