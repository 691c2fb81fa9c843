"""How many filings each labelled row stands for: by a column of weights, and by the population's failure rate."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.sample import Columns, Years, extra_text
from finhealth_db.registry.labels import Own
from finhealth_db.text import plain

NONE = "none"
# The macro stated_weight must be able to read every weight in this range.
_LIGHTEST, _HEAVIEST = 1e-12, 1e15


@dataclass(frozen=True)
class Weighting:
    """The first two are what a user asks for. A base rate comes down to the last two."""

    column: str | None = None
    base_rate: float | None = None
    # What a failure's weight is multiplied by, in the years of the sample that was rich in them.
    failure_weight: float | None = None
    years: Years = (0, 9999)

    def __post_init__(self) -> None:
        if self.base_rate is not None and not 1e-9 <= self.base_rate < 1:
            raise FinhealthError(
                f"--base-rate can't be {self.base_rate:g}. Give the share that fails, such as 0.02 or 2%."
            )

    def __str__(self) -> str:
        parts = [f"by the column {self.column}"] if self.column else []
        if self.failure_weight:
            years = " to ".join(map(str, sorted(set(self.years))))
            parts.append(f"to a base rate, so that a failure of {years} counts {self.failure_weight:.3g} times")
        return " and ".join(parts)

    def over(self, own: Own | None) -> "Weighting":
        """What the user leaves open is the version's own."""
        if self.column == NONE:
            return replace(self, column=None)
        if own is None:
            return self
        if self.base_rate or not own.failure_weight:
            return replace(self, column=self.column or own.weight_column)
        years = (own.weighted_from or 0, own.weighted_to or 9999)
        return Weighting(self.column or own.weight_column, None, own.failure_weight, years)

    def texts(self) -> Columns:
        """What `weigh` needs to have been read."""
        return {"_weight_cell": extra_text(self.column)} if self.column else {}

    def _given(self, rows: pd.DataFrame, is_strict: bool) -> "pd.Series[float]":
        if not self.column:
            return pd.Series(1.0, rows.index)
        cells = rows["_weight_cell"]
        given = pd.to_numeric(cells, errors="coerce").astype(float)
        is_usable = given.between(_LIGHTEST, _HEAVIEST) | (given == 0)
        is_bad = ~is_usable if is_strict else ~is_usable & cells.notna()
        if is_bad.any():
            first = rows[is_bad].iloc[0]
            found = "blank" if pd.isna(first["_weight_cell"]) else repr(first["_weight_cell"][:40])
            raise FinhealthError(
                f"{is_bad.sum():,} labelled filings have no usable weight in the column {self.column}. That of "
                f"{first['_company']} in {first['_year']} is {found}. Load a number from 0 to 1e15 for each."
            )
        return given.fillna(1)

    def weigh(self, rows: pd.DataFrame, *, is_strict: bool = False) -> pd.DataFrame:
        """Adds `_sampling` from the column, and `_weight`, which also follows the base rate. A row of weight 0 goes.

        `_if_failed` is the weight that a row would have as a failure. A blank weight counts as 1, unless `is_strict` refuses it.
        """
        given = self._given(rows, is_strict)
        if not given.any():
            raise FinhealthError(f"Every labelled filing has the weight 0 in the column {self.column}.")
        if_failed = given.mask(rows["_year"].between(*self.years), given * (self.failure_weight or 1))
        weighed = rows.assign(_sampling=given, _weight=if_failed.where(rows["_failed"], given), _if_failed=if_failed)
        return weighed if given.all() else weighed[given > 0]

    def settled(self, rows: pd.DataFrame, sample: pd.DataFrame) -> "Weighting":
        """Finds the weight at which `rows` fail at the base rate. It holds for the years of the whole `sample`."""
        if not self.base_rate:
            return self
        given = self._given(rows, False)
        failures, survivors = given[rows["_failed"]].sum(), given[~rows["_failed"]].sum()
        if not failures or not survivors:
            raise FinhealthError("--base-rate needs both failures and survivors. Check the label and the years.")
        weight = self.base_rate / (1 - self.base_rate) * survivors / failures
        years = (int(sample["_year"].min()), int(sample["_year"].max()))
        return replace(self, failure_weight=float(weight), years=years)

    def cautions(self, rows: pd.DataFrame) -> list[str]:
        if not str(self):
            return []
        blank = rows["_weight_cell"].isna().sum() if self.column else 0
        sentences = [f"The figures are weighted {self}."]
        if blank:
            sentences.append(f"{blank:,} filings have no weight, and count once.")
        sentences.append(f"If these filings are not that sample, pass --weights {NONE}.")
        return [" ".join(sentences)]

    def stored(self) -> dict[str, Any]:
        """The settings of a fit or a calibration, which model_labels reads."""
        return {
            "weights": self.column and plain(self.column).removeprefix("extra_"),
            "base_rate": self.base_rate,
            "failure_weight": self.failure_weight,
            "weighted_years": self.years if self.failure_weight else None,
        }


def intercept_shift(rows: pd.DataFrame) -> float:
    """King and Zeng's (2001) correction of log-odds that were fitted under `_sampling`. It is 0 without a base rate."""
    failed = rows["_failed"].to_numpy()
    return float(np.log(rows["_weight"].to_numpy()[failed].sum() / rows["_sampling"].to_numpy()[failed].sum()))
