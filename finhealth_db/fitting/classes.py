"""Classes for a fitted model, as in Vivet (2011), section III.3, or from a master scale. And their failure rates."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from finhealth_db.arrays import Flags, Floats, Weights
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.labelling import Labelling
from finhealth_db.evaluation.metrics import bands, effective_counts, rate_interval, tally
from finhealth_db.regression.estimate import score_of

YEARLY_RATES = {years: f"failure_rate_{years}y" for years in (1, 2, 3, 5, 10)}
# A yearly rate needs so many filings that were followed for that long.
_FOLLOWED = 100
MOST_CLASSES = 10
# Risk rises fastest among the worst scores, so the first bands are narrow enough to show it.
_FIRST_BANDS = 200


def check_scale(scale: Sequence[float]) -> None:
    if len(scale) > 49 or not all(low < high for low, high in pairwise([1e-12, *scale, 1])):
        raise FinhealthError(
            "--classes takes up to 49 rising probabilities between 0 and 1, one for each class but the last. "
            "An example is 0.001,0.01,0.05, or 0.1%,1%,5%."
        )


def cutoffs_of_scale(scale: Sequence[float], model: Mapping[str, Any]) -> Floats:
    """The scores at which a model's probability reaches each limit of a master scale."""
    cutoffs: Floats = (score_of(np.array(scale), model["link"]) - model["link_intercept"]) / model["link_slope"]
    return cutoffs


def find_cutoffs(failed: Flags, risk: Floats, weights: Weights = None) -> Floats:
    """Merges neighbouring bands until each has a higher failure rate than the last, with no overlap of 95% intervals."""
    band = bands(risk, min(_FIRST_BANDS, max(2, len(risk) // 20)))
    tallies = tally(failed, weights, band)
    ordered = np.sort(risk)
    starts = np.bincount(band).cumsum()[:-1]
    # Halfway between two filings, so that rounding in the database moves none across.
    cutoffs: Floats = (ordered[starts - 1] + ordered[starts]) / 2
    while len(cutoffs):
        failures, filings = effective_counts(tallies)
        low, high = rate_interval(failures, filings)
        if (low[1:] > high[:-1]).all() and len(filings) <= MOST_CLASSES:
            break
        # The pair whose rates differ least, in widths of their intervals. A falling rate counts as negative.
        widths = high - low
        rises = np.diff(failures / filings) / (widths[1:] + widths[:-1])
        at = int(rises.argmin())
        tallies[:, at + 1] += tallies[:, at]
        tallies = np.delete(tallies, at, axis=1)
        cutoffs = np.delete(cutoffs, at)
    return cutoffs


def _days_followed(rows: pd.DataFrame, labelling: Labelling) -> Floats:
    """For how long each filing's fate is known. If the failures stop long before today, so has the list of events."""
    followed = rows["_followed"].to_numpy()
    has_date = rows["_days"].notna()
    if not has_date[rows["_failed"]].all():
        return np.zeros(len(rows))
    quiet = (rows["_followed"] - rows["_days"]).min()
    if quiet > 365 and labelling.as_of >= date.today().isoformat():
        at_least = labelling.horizon_days if labelling.is_from_events else 0
        followed = np.maximum(followed - quiet, at_least)
    return followed


class _Classes:
    def __init__(self, rows: pd.DataFrame, position: NDArray[np.intp], count: int) -> None:
        self.weights = rows["_weight"].to_numpy()
        self.position = position
        self.count = count
        self.as_failures = rows["_if_failed"].to_numpy() / self.weights

    def total(self, values: Any) -> Floats:
        return np.bincount(self.position, self.weights * values, self.count).astype(float)

    def mean(self, values: Any, among: Any = 1) -> Floats:
        """NaN for a class that has no such rows."""
        size = self.total(among)
        means: Floats = self.total(values) / np.where(size > 0, size, np.nan)
        return means

    def yearly_rates(self, days: Floats, followed: Floats) -> dict[int, Floats]:
        """A life table: each year's risk is counted among the filings that were followed to its end.

        A base rate corrects every year's failures alike, also those that come after the label's horizon.
        """
        surviving = np.ones(self.count)
        rates = {}
        for year in range(1, max(YEARLY_RATES) + 1):
            is_followed = followed >= 365 * year
            if is_followed.sum() < min(_FOLLOWED, len(days)):
                break
            at_risk = is_followed & ~(days <= 365 * (year - 1))
            fails = at_risk & (days <= 365 * year)
            correction = np.where(fails, self.as_failures, 1)
            hazard = self.mean(fails * correction, among=at_risk * correction)
            surviving = surviving * (1 - np.nan_to_num(hazard))
            rates[year] = 1 - surviving
        return {year: rate for year, rate in rates.items() if year in YEARLY_RATES}


def _without_zeros(yearly: dict[int, Floats], share: Floats, forecast: Floats) -> dict[str, Floats]:
    """A class with no failures gets the overall rate times its relative risk, but no more than over a longer time."""
    relative_risk = forecast / (np.nansum(share * forecast) or np.nan)
    longer = np.ones(len(share))
    columns = {}
    for years, rate in reversed(yearly.items()):
        overall = share @ rate or np.nan
        predicted = np.minimum(relative_risk * overall, longer)
        longer = np.where(rate > 0, rate, predicted)
        columns[YEARLY_RATES[years]] = longer
    return columns


def class_rates(
    rows: pd.DataFrame,
    position: NDArray[np.intp],
    count: int,
    probability: Floats | None,
    scale: Sequence[float],
    labelling: Labelling,
) -> list[dict[str, Any]]:
    """The columns of model_classes that are counted. A rate of 0 is no forecast, so the model's own takes its place."""
    classes = _Classes(rows, position, count)
    failed = rows["_failed"].to_numpy()
    forecast = classes.mean(np.nan if probability is None else probability).clip(1e-9)
    if scale:
        middles = np.r_[np.convolve([0, *scale], [0.5, 0.5], "valid"), scale[-1]]
        forecast = np.where(np.isnan(forecast), middles, forecast)
    share = classes.total(1) / classes.weights.sum()
    observed = classes.mean(failed)
    columns = {
        "share": share,
        "failures": np.bincount(position[failed], minlength=count),
        "failure_rate": np.where(observed > 0, observed, forecast),
    }
    yearly = classes.yearly_rates(rows["_days"].to_numpy(), _days_followed(rows, labelling))
    columns |= _without_zeros(yearly, share, forecast)
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def describe_classes(cutoffs: Floats, rates: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Rows of model_classes."""
    limits = [*cutoffs, None]
    return [{"health_class": index + 1, "cutoff": limits[index], **each} for index, each in enumerate(rates)]
