"""Measures of how well a score tells failures apart. `risk` is a score on which higher is riskier.

`weights` are sampling weights: each row stands for so many filings, but is still only one observation.
"""

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from finhealth_db.arrays import Flags, Floats, Weights, or_ones

Z_95 = float(stats.norm.ppf(0.975))


def _outranked(values: Floats, others: Floats, weights: Floats) -> Floats:
    """The share of the others that lies below each value. A tie counts as half."""
    order = np.argsort(others)
    ordered = others[order]
    below = np.r_[0, weights[order].cumsum()]
    first, last = np.searchsorted(ordered, values, "left"), np.searchsorted(ordered, values, "right")
    share: Floats = (below[first] + below[last]) / (2 * below[-1])
    return share


def _placements(failed: Flags, risk: Floats, weights: Floats) -> Floats:
    """For each failure the share of survivors that it outranks, and the reverse (DeLong et al. 1988)."""
    placements = np.full(len(risk), np.nan)
    if not np.isnan(risk).any():
        placements[failed] = _outranked(risk[failed], risk[~failed], weights[~failed])
        placements[~failed] = 1 - _outranked(risk[~failed], risk[failed], weights[failed])
    return placements


def _mean_and_error(failed: Flags, placements: Floats, weights: Floats) -> tuple[float, float]:
    mean = float(np.average(placements[failed], weights=weights[failed]))
    variance = 0.0
    for part in (failed, ~failed):
        pulls = weights[part] * (placements[part] - mean) / weights[part].sum()
        count = part.sum()
        variance += pulls @ pulls * count / (count - 1) if count > 1 else np.nan
    return mean, float(np.sqrt(variance))


def auc(failed: Flags, risk: Floats, weights: Weights = None) -> tuple[float, float, float]:
    """The area under the ROC curve, and DeLong's 95% interval."""
    weights = or_ones(weights, failed)
    area, error = _mean_and_error(failed, _placements(failed, risk, weights), weights)
    low, high = np.clip([area - Z_95 * error, area + Z_95 * error], 0, 1)
    return area, float(low), float(high)


def own_direction(failed: Flags, values: Floats, weights: Weights = None) -> int:
    """1 if failures tend to have the higher values, else -1."""
    known = ~np.isnan(values)
    has_both = 0 < failed[known].sum() < known.sum()
    if not has_both:
        return 1
    area, _, _ = auc(failed[known], values[known], or_ones(weights, failed)[known])
    return -1 if area < 0.5 else 1


def delong_test(failed: Flags, first: Floats, second: Floats, weights: Weights = None) -> tuple[float, float]:
    """The difference between two AUCs on the same filings, and its two-sided p-value."""
    weights = or_ones(weights, failed)
    gaps = _placements(failed, first, weights) - _placements(failed, second, weights)
    difference, error = _mean_and_error(failed, gaps, weights)
    if not error:
        return difference, 1.0 if difference == 0 else 0.0
    return difference, float(2 * stats.norm.sf(abs(difference) / error))


def rank_correlation(first: Floats, second: Floats, weights: Floats) -> float:
    """Spearman's."""
    covariance = np.cov([_outranked(values, values, weights) for values in (first, second)], aweights=weights)
    return float(covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1]))


def _centred_ranks(places: NDArray[np.intp]) -> Floats:
    """`places` number the values in order. Equal values share their mean rank."""
    counts = np.bincount(places)
    ranks: Floats = (counts.cumsum() - counts / 2 - len(places) / 2)[places]
    return ranks


def rank_correlations(columns: Floats) -> Floats:
    """Spearman's for each pair of columns, on the rows in which both are known.

    Each column is sorted once. pandas sorts again for each pair that has an unknown value, which takes minutes.
    """
    places = [np.unique(column, return_inverse=True)[1] for column in columns.T]
    known = [~np.isnan(column) for column in columns.T]
    found = np.full((len(places), len(places)), np.nan)
    for first, second in combinations_with_replacement(range(len(places)), 2):
        both = known[first] & known[second]
        ours, theirs = _centred_ranks(places[first][both]), _centred_ranks(places[second][both])
        spread = np.sqrt((ours @ ours) * (theirs @ theirs))
        if spread:
            found[first, second] = found[second, first] = ours @ theirs / spread
    return found


@dataclass(frozen=True)
class Classification:
    """Filings at or above the cut-off are predicted to fail."""

    cutoff: float
    failures_caught: float
    failures_missed: float
    false_alarms: float
    survivors_cleared: float

    @property
    def type_1_error(self) -> float:
        return self.failures_missed / (self.failures_caught + self.failures_missed)

    @property
    def type_2_error(self) -> float:
        return self.false_alarms / (self.false_alarms + self.survivors_cleared)

    @property
    def unweighted_error(self) -> float:
        return (self.type_1_error + self.type_2_error) / 2


def counts_above(failed: Flags, risk: Floats, weights: Weights = None) -> tuple[Floats, Floats, Floats]:
    """Each distinct score from the riskiest down, with the failures and survivors at or above it."""
    negated, position = np.unique(-risk, return_inverse=True)
    failures, survivors, *_ = tally(failed, weights, position)
    return -negated, failures.cumsum(), survivors.cumsum()


def kolmogorov_smirnov(failed: Flags, risk: Floats, weights: Weights = None) -> float:
    _, caught, alarms = counts_above(failed, risk, weights)
    return float(np.abs(caught / caught[-1] - alarms / alarms[-1]).max())


def classifications(failed: Flags, risk: Floats, weights: Weights = None) -> dict[str, Classification]:
    """At the cut-off where the two error rates are closest, and where their mean is least."""
    cutoffs, caught, alarms = counts_above(failed, risk, weights)
    missed_rate, alarm_rate = 1 - caught / caught[-1], alarms / alarms[-1]
    chosen = {
        "equal_error": np.abs(missed_rate - alarm_rate).argmin(),
        "least_error": (missed_rate + alarm_rate).argmin(),
    }
    return {rule: classification_at(failed, risk, float(cutoffs[at]), weights) for rule, at in chosen.items()}


def classification_at(failed: Flags, risk: Floats, cutoff: float, weights: Weights = None) -> Classification:
    weights = or_ones(weights, failed)
    flagged = risk >= cutoff
    totals = [weights @ rows for rows in (failed & flagged, failed & ~flagged, ~failed & flagged, ~failed & ~flagged)]
    as_count = int if (weights == 1).all() else float
    return Classification(cutoff, *map(as_count, totals))


def brier_score(failed: Flags, probability: Floats, weights: Weights = None) -> float:
    return float(np.average((probability - failed) ** 2, weights=weights))


def tally(failed: Flags, weights: Weights, group: NDArray[np.intp]) -> Floats:
    """A column for each group: the weight of its failures and of its survivors, and then their squared weights."""
    weights = or_ones(weights, failed)
    of_failures = np.where(failed, weights, 0)
    of_survivors = np.where(failed, 0, weights)
    parts = (of_failures, of_survivors, of_failures**2, of_survivors**2)
    return np.array([np.bincount(group, part) for part in parts])


def effective_counts(tallies: Floats) -> tuple[Floats, Floats]:
    """The failures and filings of an unweighted sample that has the same rate and precision (Korn and Graubard 1998)."""
    bad, good, bad_squares, good_squares = tallies
    rate = bad / (bad + good)
    spread = (1 - rate) ** 2 * bad_squares + rate**2 * good_squares
    kish = (bad + good) ** 2 / (bad_squares + good_squares)
    filings = np.divide(bad * good, spread, out=kish, where=bad * good > 0)
    return rate * filings, filings


def group_means(values: Floats, weights: Weights, group: NDArray[np.intp]) -> Floats:
    weights = or_ones(weights, values)
    means: Floats = np.bincount(group, weights * values) / np.bincount(group, weights)
    return means


def calibration_counts(
    failed: Flags, probability: Floats, weights: Weights, group: NDArray[np.intp]
) -> tuple[Floats, Floats]:
    """For each group, the failures and filings of an unweighted sample that tests the probabilities as precisely.

    If they are right, a row adds p(1 - p) to the variance, times its weight as a failure and its weight as a survivor.
    We see only one of the two. The other follows from how failures are weighted beside survivors of the same risk.
    int_backtests.sql has the same rule.
    """
    weights = or_ones(weights, failed)
    ratio = 1.0
    if 0 < failed.sum() < len(failed):
        risk = np.maximum(probability[~failed], 1e-100)
        ratio = weights[failed].mean() / np.average(weights[~failed], weights=risk)
    other_weights = np.where(failed, weights / ratio, weights * ratio)
    filings = np.bincount(group, weights) ** 2 / np.bincount(group, weights * other_weights)
    return filings * group_means(failed.astype(float), weights, group), filings


def bands(values: Floats, count: int = 10) -> NDArray[np.intp]:
    """Numbers each value's quantile band from 0. Equal values share a band, so there may be fewer."""
    # Sorting first is faster than selecting each of many quantiles.
    edges = np.unique(np.quantile(np.sort(values), np.linspace(0, 1, count + 1)[1:-1]))
    band = np.searchsorted(edges, values)
    numbers: NDArray[np.intp] = np.cumsum(np.bincount(band) > 0) - 1
    return numbers[band]


def hosmer_lemeshow(failed: Flags, probability: Floats, weights: Weights = None) -> tuple[float, float]:
    """The statistic over deciles of the probability, and its p-value with two degrees fewer than bands."""
    band = bands(probability)
    observed, size = calibration_counts(failed, probability, weights, band)
    expected = size * group_means(probability, weights, band)
    statistic = float(np.sum((observed - expected) ** 2 / np.maximum(expected * (1 - expected / size), 1e-300)))
    return statistic, float(stats.chi2.sf(statistic, len(size) - 2))


def jeffreys_test(failures: float, filings: float, predicted: float) -> float:
    """A small p-value says that the predicted rate is too low."""
    return float(stats.beta.cdf(predicted, failures + 0.5, filings - failures + 0.5))


def rate_interval(failures: Floats, filings: Floats) -> tuple[Floats, Floats]:
    """Wilson's 95% interval of a failure rate."""
    centre = (failures + Z_95**2 / 2) / (filings + Z_95**2)
    margin = Z_95 * np.sqrt(failures * (filings - failures) / filings + Z_95**2 / 4) / (filings + Z_95**2)
    return np.maximum(centre - margin, 0), np.minimum(centre + margin, 1)
