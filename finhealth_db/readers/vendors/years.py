"""Turns rows with a column for each year into one row for each year, and finds the day on which a year closed."""

import calendar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.readers.vendors.layout import Part
from finhealth_db.schema.items import ITEMS

# A column's values, and the column that they come from.
Values = tuple[Part, pa.Array]
_YEARS = 10_000


def same_day(text: str) -> str | None:
    """ "2019 2020-02-29" gives the closing date of 2019 for a company that last closed on that day."""
    year, last = text.split()
    if len(last) == 4:
        return None
    return f"{year}-{last[5:7]}-{min(int(last[8:]), calendar.monthrange(int(year), int(last[5:7]))[1]):02}"


def compustat_closing(fyear: int | None, month: int | None) -> str | None:
    """By Compustat's definition of fyear, a year that ends from January to May has the number of the year before."""
    if not fyear or not month:
        return None
    year = fyear + 1 if month <= 5 else fyear
    return f"{year}-{month:02}-{calendar.monthrange(year, month)[1]}"


def _is_valid(cells: pa.Array) -> np.ndarray:
    valid: np.ndarray = pc.is_valid(cells).to_numpy(zero_copy_only=False)
    return valid


class Years:
    """The filings in some rows: each year of a row for which one of `signs` has a value.

    `last` is each row's last available year. "Year - 1" and "2020" can be the same filing, in some rows.
    """

    def __init__(self, last: np.ndarray, periods: list[int], signs: list[Values]) -> None:
        self._keys = {when: np.arange(len(last)) * _YEARS + (when if when > 0 else last + when) for when in periods}
        found = [self._keys[part.when][_is_valid(cells)] for part, cells in signs if part.when in self._keys]
        self._filings = np.unique(np.concatenate(found))
        self.rows, self.years = np.divmod(self._filings, _YEARS)

    def _places(self, when: int | None, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The filings that a column speaks for in the wanted rows, and those rows."""
        if when not in self._keys:
            places = np.flatnonzero(wanted[self.rows] if when is None else np.zeros(0))
            return places, self.rows[places]
        rows = np.flatnonzero(wanted & np.isin(self._keys[when], self._filings))
        return np.searchsorted(self._filings, self._keys[when][rows]), rows

    def gather(self, sources: list[Values]) -> pa.Array:
        """For each filing, the first of the sources that has a value."""
        index, size = np.full(len(self.rows), -1), len(sources[0][1])
        for number, (part, cells) in reversed(list(enumerate(sources))):
            places, rows = self._places(part.when, _is_valid(cells))
            index[places] = number * size + rows
        return pa.concat_arrays([cells for _, cells in sources]).take(pa.array(index, mask=index < 0))


def nil_where_blank(part: Part, cells: pa.Array, has_amounts: pa.Array) -> pa.Array:
    """A blank under a rubric is nil, but only in a year that has amounts and a column for that rubric."""
    is_nil = part.is_rubric and ITEMS[part.names[0]].blank == "zero"
    return pc.coalesce(cells, pc.if_else(has_amounts, "0", None)) if is_nil else cells
