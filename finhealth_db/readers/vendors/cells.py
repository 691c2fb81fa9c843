"""Reads the cells of an export while they still have the user's own row and column, which a message must name."""

import re
from collections.abc import Callable, Iterator
from datetime import date

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.readers.base import BadValue, Options
from finhealth_db.readers.formats.dates import DateReader, date_order
from finhealth_db.readers.formats.grid import Grid
from finhealth_db.readers.formats.numerals import (
    OUT_OF_RANGE,
    Ambiguous,
    NumberReader,
    convert_distinct,
    decimal_mark,
    outside,
    shifted,
    with_marks,
    without_residues,
)
from finhealth_db.readers.tables import fields
from finhealth_db.readers.tables.batch import Batch
from finhealth_db.readers.tables.headers import Column
from finhealth_db.readers.vendors import companies
from finhealth_db.readers.vendors.layout import Layout, Part
from finhealth_db.readers.vendors.rows import ignore
from finhealth_db.schema.items import LARGEST_AMOUNT, SMALLEST_AMOUNT


def column_of(part: Part) -> Column:
    """Its key in a batch. The position tells repeated headers apart."""
    return Column(" ".join(part.text.split()), "extra", str(part.position))


def _texts(grid: Grid, parts: list[Part], pick: Callable[[pa.Array], list[str]]) -> Iterator[str]:
    for cells in grid.read(ignore) if parts else ():
        for part in parts:
            yield from pick(cells.columns[part.position].drop_null())


def _find_mark(grid: Grid, layout: Layout) -> str | None:
    """Whole thousands such as 2,747 leave it open, but a ratio beside them settles it. WRDS writes a point."""
    ratios = [part for part in layout.parts if part.role == "extra" and (part.when is not None or part.is_money)]
    if mark := decimal_mark(_texts(grid, layout.amounts, with_marks)) or decimal_mark(_texts(grid, ratios, with_marks)):
        return mark
    is_wrds = layout.vendor in ("wrds", "compustat")
    return "." if is_wrds and not any("," in text for text in _texts(grid, layout.amounts, with_marks)) else None


class CellReader:
    def __init__(self, grid: Grid, layout: Layout, options: Options, power: int) -> None:
        """`power` is the table's unit, which the reader of ordinary tables applies to amounts of money."""
        self.layout, self.power = layout, power
        self.numbers = NumberReader(lambda: options.decimal or _find_mark(grid, layout))
        dated = layout.fields("closing_date", "last_year", "founded_on", "start_date", "filed_on", "failed_on")
        self.dates = DateReader(
            lambda: options.dates or date_order(_texts(grid, dated, lambda cells: pc.unique(cells).to_pylist()))
        )

    def _written(self, numbers: pa.Array, power: int, is_reversed: bool) -> pa.Array:
        """Scaled, and with the file's decimal mark."""
        values = pc.cast(shifted(numbers, power), pa.float64())
        values = pc.subtract(0.0, values) if is_reversed else values
        is_whole = pc.and_(pc.equal(pc.floor(values), values), pc.less(pc.abs(values), LARGEST_AMOUNT))
        whole = pc.cast(pc.cast(pc.if_else(is_whole, values, None), pa.int64()), pa.string())
        return pc.coalesce(whole, pc.replace_substring(pc.cast(values, pa.string()), ".", self.numbers.mark or "."))

    def amount(self, batch: Batch, part: Part) -> pa.Array:
        column = column_of(part)
        numbers, problems = self.numbers.column(batch.cells[column])
        batch.refuse_texts(column, problems)
        whole = without_residues(shifted(numbers, part.power) if part.power else numbers)
        batch.refuse(outside(whole, SMALLEST_AMOUNT, LARGEST_AMOUNT), column, OUT_OF_RANGE)
        power = part.power - self.power * part.is_money
        if power or part.is_reversed:
            return self._written(numbers, power, part.is_reversed)
        return pc.if_else(pc.is_valid(numbers), batch.cells[column], None)

    def extra(self, batch: Batch, part: Part) -> pa.Array:
        cells = batch.cells[column_of(part)]
        if not part.power:
            return cells
        numbers, problems = self.numbers.column(cells)
        batch.refuse_texts(column_of(part), {text: why for text, why in problems.items() if isinstance(why, Ambiguous)})
        return pc.coalesce(self._written(numbers, part.power, False), cells)

    def last_day(self, text: str) -> str:
        """The last available year, which Bel-first and SABI may give as its closing date."""
        if len(text.strip()) < 5 or re.fullmatch(r"(FY ?)?[0-9][., ]?[0-9]{3}([.,]00?)?", text.strip(), re.IGNORECASE):
            return str(fields.fiscal_year(text))
        if not (day := self.dates.cell(text)):
            raise BadValue("is not a year. Write it as 2024.")
        return day.isoformat()

    def _founded_on(self, text: str) -> str | None:
        day = self.dates.cell(text, may_be_old=True)
        if day and day > date.today():
            raise BadValue("is in the future.")
        return day.isoformat() if day else None

    def field(self, batch: Batch, part: Part) -> pa.Array:
        """A user can't mend a vendor's data, so a detail that no filing needs is not worth refusing its row."""
        column, name = column_of(part), part.names[0]
        cells = batch.cells[column]
        if name == "consolidation":
            return pc.if_else(companies.are_groups(self.layout, cells), "consolidated", None)
        if name == "closing_date":
            return pc.cast(batch.convert(column, pa.date32(), self.dates.cell), pa.string())
        if name not in ("founded_on", "nace") or self.layout.vendor == "own":
            return cells
        values, problems = convert_distinct(cells, self._founded_on if name == "founded_on" else _nace, pa.string())
        is_wrong = pc.is_in(cells, pa.array(list(problems), pa.string()))
        if problems:
            why = (
                "could have the day or the month first, without --dates"
                if any("--dates" in str(problem) for problem in problems.values())
                else f"is not a possible {'date of formation' if name == 'founded_on' else 'NACE code'}"
            )
            batch.remark(is_wrong, column, f"{why}, and counts as unknown.")
        return values


def _nace(text: str) -> str:
    """An export has four digits or more, so a spreadsheet has dropped the 0 of a code with three."""
    code = fields.nace(text)
    return code.zfill(4) if len(code) == 3 and "." not in text.removesuffix(".0") else code
