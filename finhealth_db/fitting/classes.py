"""Classes for a fitted model, as in Vivet (2011), section III.3."""

from typing import Any

import numpy as np

from finhealth_db.arrays import Flags, Floats
from finhealth_db.evaluation.metrics import bands, rate_interval

MOST_CLASSES = 10
# Risk rises fastest among the worst scores, so the first bands are narrow enough to show it.
_FIRST_BANDS = 200


def find_cutoffs(failed: Flags, risk: Floats) -> Floats:
    """Merges neighbouring bands until each has a higher failure rate than the last, with no overlap of 95% intervals."""
    band = bands(risk, min(_FIRST_BANDS, max(2, len(risk) // 20)))
    filings, failures = np.bincount(band).astype(float), np.bincount(band, failed).astype(float)
    ordered, starts = np.sort(risk), filings.cumsum().astype(int)[:-1]
    # Halfway between two filings, so that rounding in the database moves none across.
    cutoffs: Floats = (ordered[starts - 1] + ordered[starts]) / 2
    while len(cutoffs):
        low, high = rate_interval(failures, filings)
        if (low[1:] > high[:-1]).all() and len(filings) <= MOST_CLASSES:
            break
        # The pair whose rates differ least, in widths of their intervals. A falling rate counts as negative.
        at = int((np.diff(failures / filings) / ((high - low)[1:] + (high - low)[:-1])).argmin())
        filings[at + 1] += filings[at]
        failures[at + 1] += failures[at]
        filings, failures, cutoffs = (np.delete(values, at) for values in (filings, failures, cutoffs))
    return cutoffs


def describe_classes(
    failed: Flags, risk: Floats, cutoffs: Floats, days_to_failure: Floats, horizon_days: int
) -> list[dict[str, Any]]:
    """Rows of model_classes. A yearly rate is given only for years that every filing has lived through."""
    position = np.searchsorted(cutoffs, risk)
    classes = []
    for index in range(len(cutoffs) + 1):
        members = position == index
        rates = {
            f"failure_rate_{years}y": (days_to_failure[members] <= 365 * years).mean()
            for years in (1, 2, 3, 5, 10)
            if 365 * years <= horizon_days
        }
        cutoff = cutoffs[index] if index < len(cutoffs) else None
        classes.append(
            {
                "health_class": index + 1,
                "cutoff": cutoff,
                "share": members.mean(),
                "failure_rate": failed[members].mean(),
            }
            | rates
        )
    return classes
