"""Finds where a fitted model is plainly wrong about its own training rows, or takes an unknown value for news."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import stats

from finhealth_db.arrays import Flags, Floats
from finhealth_db.evaluation.metrics import bands, calibration_counts, group_means
from finhealth_db.regression.estimate import Estimate
from finhealth_db.regression.terms import codes_in, design_matrix, features_of, ramps_of

# A band is reported if its odds are off by this factor, and chance would do that less often than this.
_FACTOR, _CHANCE = 2, 1e-4
# A value that this share of the rows has, such as a code for "no data", is a band of its own.
_COMMON = 0.02
# With fewer failures than this, the risk of an unknown value may well be chance.
_FEW_FAILURES = 10


def _bands(values: Floats) -> NDArray[np.intp]:
    """Numbers each value's band from 0: first the common values, then the deciles of the others."""
    distinct, counts = np.unique(values, return_counts=True)
    common = distinct[counts >= _COMMON * len(values)]
    if not len(common):
        return bands(values)
    band = np.searchsorted(common, values)
    is_other = common.take(band, mode="clip") != values
    if is_other.any():
        band[is_other] = len(common) + bands(values[is_other])
    return band


def worst_band(name: str, values: Floats, failed: Flags, probability: Floats, weights: Floats) -> str | None:
    """The decile or common value of a feature whose failure rate the model misses most clearly, if any."""
    known = ~np.isnan(values)
    if not known.all():
        values, failed, probability, weights = values[known], failed[known], probability[known], weights[known]
    if not len(values):
        return None
    numbers = _bands(values)
    failure_counts, sizes = calibration_counts(failed, probability, weights, numbers)
    predictions = group_means(probability, weights, numbers)
    found = []
    for number, predicted in enumerate(predictions):
        failures, size = failure_counts[number], sizes[number]
        seen, trials = round(failures), round(size)
        chance = 2 * min(stats.binom.cdf(seen, trials, predicted), stats.binom.sf(seen - 1, trials, predicted))
        odds = failures * (1 - predicted), (size - failures) * predicted
        if chance < _CHANCE and max(odds) > _FACTOR * min(odds):
            members = values[numbers == number]
            found.append((chance, members.min(), members.max(), len(members), failures / size, predicted))
    if not found:
        return None
    _, low, high, size, observed, predicted = min(found)
    band = f"{low:.6g}" if low == high else f"from {low:.4g} to {high:.4g}"
    return (
        f"Where {name} is {band}, {observed:.1%} of the {size:,} training rows fail, but the model gives them "
        f"{predicted:.1%}. If that is a code, pass --special {name}=CODE. If the risk turns, pass "
        f"--direction {name}=free to a piecewise fit."
    )


def doubtful_unknowns(rows: pd.DataFrame, result: Estimate) -> Iterator[str]:
    """The features whose absence halves the odds of an average value, or doubles them on thin evidence."""
    weights = dict(zip(result.terms, result.coefficients, strict=True))
    unknown_terms = [term for term in weights if term.startswith("unknown(") and "*" not in term]
    for name in features_of(unknown_terms):
        ramps = ramps_of(name, weights)
        known = rows[name].notna()
        measured = known & ~rows[name].isin(codes_in(weights).get(name, ()))
        average = design_matrix(rows.loc[measured, [name]], ramps).mean(0) @ [weights[term] for term in ramps]
        effect = weights[f"unknown({name})"] - average
        failures = rows["_failed"][~known].sum()
        if effect > np.log(_FACTOR) and failures < _FEW_FAILURES:
            yield (
                f"An unknown {name} raises the risk, but only {failures} of the {(~known).sum():,} training rows that "
                "lack it failed. That may be chance, and every company that leaves it out gets a worse score."
            )
        elif effect < -np.log(_FACTOR):
            yield (
                f"An unknown {name} lowers the risk, as it did in {(~known).sum():,} training rows. "
                "Check why it is unknown there, since a company that leaves it out gets a better score."
            )
