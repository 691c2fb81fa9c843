"""Leaves out the rows of a table that are not data: totals, units, dashes, footnotes and a repeated header."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.progress import log
from finhealth_db.readers.base import Options, Refusal, Refuse
from finhealth_db.readers.formats.grid import Cells, Grid, RaggedRow
from finhealth_db.readers.formats.numerals import canonical
from finhealth_db.readers.tables.batch import any_valid
from finhealth_db.readers.tables.headers import renamed
from finhealth_db.readers.tables.units import is_unit
from finhealth_db.text import plain, quoted

# As plain() spells them. Excel labels a subtotal "2024 Total" or "Totaal 2024".
TOTAL_WORD = "(grand_|sub_?|sous_|eind|algemeen_)?(totals?|totaal|totalen|totaux)(_general|_generaal)?"
TOTAL = re.compile(rf"(.*[0-9]_)?{TOTAL_WORD}(_[a-z]{{0,2}}[0-9].*)?|gesamt(ergebnis|summe)?")
# "Total portfolio" could be a company, so it counts only where there is no id or the numbers add up.
LOOSE_TOTAL = re.compile(rf"{TOTAL_WORD}_.*|.*_{TOTAL_WORD}")
# These could be a ticker, so they count only in a row with no date.
_STATISTIC = re.compile("sum|som|somme|summe|average|mean|median|gemiddelde|mediaan|moyenne|mediane")
_FOOTNOTE = re.compile(
    r"(sources?|bron|notes?|noot|opmerking|remarque) ?:|(export|generat|print)ed (on|by|at)\b"
    r"|\([0-9]+ (rows?|row\(s\))( affected)?\)$",
    re.IGNORECASE,
)
# A database's client draws such a line under the header.
_DASHES = re.compile(r"[-–—=_+:\s]+")
# Spares nearly every row the tests above.
_SUSPECT = r"^[-–—=_+\s]*$|^\(|tota|gesamt|^\W*(sum|som|aver|mean|m[eé]dia|gemid|moyen|unit|eenheid)|:|ed (on|by|at)"
_OF_TOTALS = "a row of totals"
_ROWS_OF_UNITS = 3
_ROWS_ADDED = 1000
_DATES = ("closing_date", "fiscal_year", "event_date", "month")


def _row(cells: Cells, index: int) -> list[str]:
    return [(column[index].as_py() or "").strip() for column in cells.columns]


def _adds_up(column: pa.Array, index: int) -> bool:
    """Whether a cell is the sum of two or more above it, under either decimal mark. It is slow on a long column."""
    texts = column.slice(0, index + 1).drop_null().to_pylist()
    for mark in ".,":
        numbers = [float(number) for text in texts if (number := canonical(text, mark))]
        if len(numbers) > 2 and math.isclose(sum(numbers[:-1]), numbers[-1], rel_tol=1e-4):
            return True
    return False


class _Rows:
    def __init__(self, grid: Grid, options: Options, key: int | None, keeps_totals: bool) -> None:
        self.keeps_totals = keeps_totals
        self.grid, self.columns = grid, [renamed(name, options) for name in grid.header]
        places = {column.name: at for at, column in enumerate(self.columns) if column.role == "field"}
        # A row of data can't do without this column.
        self.key = (
            next((places[name] for name in ("company_id", *_DATES) if name in places), None) if key is None else key
        )
        self.name = places.get("name")
        self.dates = [at for name, at in places.items() if name in _DATES and at != self.key]
        self.noted: set[int] = set()

    def _is_units(self, row: list[str], key: str) -> bool:
        units = [cell for cell in row if cell and is_unit(cell)]
        if key and (key not in units or any(row[at][:1].isdigit() for at in self.dates)):
            return False
        stated = [cell for cell, column in zip(row, self.columns, strict=False) if column.name != "currency"]
        others = (cell for cell in row if cell not in units)
        return any(cell in units for cell in stated) and not any(re.search("[0-9]", cell) for cell in others)

    def _what(self, row: list[str], key: str) -> str | None:
        """What a row is, if its words show that it is not data."""
        if list(map(plain, row)) == list(map(plain, self.grid.header)):
            return "the header again"
        if _DASHES.fullmatch("".join(row)):
            return "a row of dashes"
        if len(filled := [cell for cell in row if cell]) == 1 and _FOOTNOTE.match(filled[0]):
            return "a footnote"
        is_dated = any(row[at] for at in self.dates)

        def is_label(cell: str) -> bool:
            return bool(TOTAL.fullmatch(plain(cell)) or (not is_dated and _STATISTIC.fullmatch(plain(cell))))

        name = "" if self.name is None else row[self.name]
        if is_label(key) and name and not is_label(name) and not re.search("[0-9]", key + name):
            # A company that is called Total has a name beside its id.
            return None
        return _OF_TOTALS if any(map(is_label, [key] if key else filled)) else None

    def _is_unclear_total(self, cells: Cells, index: int, row: list[str], key: str, is_last: bool) -> bool:
        """A total with more words in its label, or a sum under the table with none."""
        filled = [at for at, cell in enumerate(row) if cell]
        is_labelled = any(LOOSE_TOTAL.fullmatch(plain(cell)) for cell in ([key] if key else row))
        is_dated = any(row[at] for at in self.dates)
        if is_labelled and not key and not is_dated:
            return True
        is_bare = is_last and not key and not is_dated and (self.name is None or not row[self.name])
        numbers = [at for at in filled if re.search("[1-9]", row[at]) and at not in (self.key, *self.dates)]
        return (is_bare or (is_labelled and (is_last or index < _ROWS_ADDED))) and any(
            _adds_up(cells.columns[at], index) for at in numbers[:3]
        )

    def _note(self, number: int, what: str, row: list[str]) -> None:
        if number not in self.noted and len(self.noted) <= 5:
            more = " So are any more such rows." if len(self.noted) == 5 else ""
            first = quoted(next(filter(None, row)))
            log.warning("%s, row %s (%s) is %s, and is left out.%s", self.grid.name, number, first, what, more)
            self.noted.add(number)

    def units(self, key: int) -> dict[int, list[str]]:
        """The rows of units under the header, by their number."""
        cells = next(self.grid.read(lambda refusal: None), None)
        if cells is None:
            return {}
        first = pc.indices_nonzero(any_valid(cells.columns))[:_ROWS_OF_UNITS].to_pylist()
        rows = {cells.rows[index].as_py(): _row(cells, index) for index in first}
        return {number: row for number, row in rows.items() if self._is_units(row, row[key])}

    def _ragged(self, refusal: Refusal, refuse: Refuse) -> None:
        """A total or a footnote often has fewer cells than the table."""
        row = [cell.strip() for cell in refusal.cells] if isinstance(refusal, RaggedRow) else []
        padded = row + [""] * (len(self.columns) - len(row))
        if refusal.row and any(row) and (what := self._what(padded, padded[self.key or 0])):
            self._note(refusal.row, what, row)
        else:
            refuse(refusal)

    def read(self, key: int, units: dict[int, list[str]], refuse: Refuse) -> Iterator[Cells]:
        header = self.grid.header[key].strip()
        for number, row in units.items():
            self._note(number, "a row of units", row)
        for cells in self.grid.read(lambda refusal: self._ragged(refusal, refuse)):
            keys, filled = cells.columns[key].fill_null(""), any_valid(cells.columns)
            suspect = pc.or_(pc.match_substring_regex(keys, _SUSPECT, ignore_case=True), pc.equal(keys, header))
            last = np.flatnonzero(filled.to_numpy(zero_copy_only=False)).max(initial=0)
            keep = ~np.isin(cells.rows.to_numpy(), list(units))
            for index in pc.indices_nonzero(pc.and_(pc.and_(suspect, filled), pa.array(keep))).to_pylist():
                row, number = _row(cells, index), cells.rows[index].as_py()
                what = self._what(row, row[key])
                if not what and header and row[key] == header:
                    raise Refusal(self.grid.name, "another table starts here. Put each in a file of its own.", number)
                if self.keeps_totals and what in (None, _OF_TOTALS) and not _STATISTIC.fullmatch(plain(row[key])):
                    continue
                if what or self._is_unclear_total(cells, index, row, row[key], index == last):
                    self._note(number, what or _OF_TOTALS, row)
                    keep[index] = False
            yield cells if keep.all() else cells.only(keep)


def data_rows(grid: Grid, options: Options, key: int | None = None, *, keeps_totals: bool = False) -> Grid:
    """The table without its other rows. A row of units joins its captions.

    `key` is the position of the column that every row of data fills, if its header does not show that.
    A ledger keeps its totals, for its reader to check.
    """
    rows = _Rows(grid, options, key, keeps_totals)
    if (key := rows.key) is None:
        return grid
    units = rows.units(key)
    return replace(grid, read=lambda refuse: rows.read(key, units, refuse), captions=[*grid.captions, *units.values()])
