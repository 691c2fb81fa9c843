"""Takes a statement's rows apart into its lines, which have amounts, and its captions, which may state the unit."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from finhealth_db.progress import log
from finhealth_db.readers.base import Options, Refusal
from finhealth_db.readers.statements.labels import FIELDS, Label, code_column, read_label
from finhealth_db.readers.statements.periods import Heading, Period, read_periods, units_in
from finhealth_db.readers.tables.headers import MOST_COLUMNS
from finhealth_db.readers.tables.units import is_unit
from finhealth_db.schema.items import BY_RUBRIC
from finhealth_db.text import quoted

# One value of these holds for every year.
_CONSTANT = {
    "company_id", "name", "country", "founded_on", "legal_form", "nace", "nace_version", "postal_code", "failed_on",
    "format", "currency", "unit",
}  # fmt: skip


@dataclass
class Line:
    label: Label
    row: int
    # The filled cells.
    cells: dict[Period, str]


@dataclass
class Statement:
    name: str
    heading_row: int
    periods: list[Period]
    lines: list[Line] = field(default_factory=list)
    captions: list[str] = field(default_factory=list)

    @property
    def company(self) -> str | None:
        ids = [cell for line in self.lines if line.label.name == "company_id" for cell in line.cells.values()]
        return min(ids, default=None)


def _has_digit(text: str) -> bool:
    return re.search("[0-9]", text) is not None


class _Sorter:
    def __init__(self, name: str, heading: Heading, rows: list[list[str]], options: Options) -> None:
        self.heading, self.options, self.width = heading, options, heading.positions[0]
        self.periods = read_periods(name, heading, rows, options)
        self.codes = code_column(rows[heading.index + 1 :], self.width)
        self.statement = Statement(name, heading.index + 1, list(self.periods.values()))
        self.statement.captions += [*heading.row[: self.width], *units_in(heading, name)]
        self.unread: set[int] = set()

    def _refusal(self, problem: str, number: int) -> Refusal:
        return Refusal(self.statement.name, problem, number)

    def _take_field(self, label: Label, number: int, row: list[str], cells: dict[Period, str]) -> None:
        values = {cell for cell in row if cell and " ".join(cell.split()) != label.text}
        if label.name in ("unit", "currency") and all(map(is_unit, values)):
            self.statement.captions += values
            return
        if label.name in _CONSTANT and len(values) == 1:
            cells = dict.fromkeys(self.periods.values(), *values)
        if cells:
            self.statement.lines.append(Line(label, number, cells))

    def _is_heading_again(self, number: int, row: list[str], label: Label) -> bool:
        """An income statement under a balance sheet often repeats the years."""
        own, theirs = ([each[position] for position in self.periods] for each in (self.heading.row, row))
        shared = set(own) & set(row[self.width :])
        if label.name or own == theirs or len(shared) < 2:
            return own == theirs and not label.name
        raise self._refusal("the years stand in other columns here. Give each year one column.", number)

    def _check_length(self, number: int, row: list[str]) -> None:
        if len(row) <= max(self.periods, default=0) or any(row[len(self.heading.row) :]):
            raise self._refusal(
                f"it has {len(row)} cells, and the row of years {len(self.heading.row)}. "
                "Mend the row, and put quotes round any value that holds the separator.",
                number,
            )

    def take(self, number: int, written: list[str]) -> None:
        written = [cell.replace("\0", " ").strip() for cell in written]
        row = written + [""] * (len(self.heading.row) - len(written))
        is_title = number < self.statement.heading_row
        label = read_label(row[: self.width], None if is_title else self.codes, self.options)
        cells = {period: row[position] for position, period in self.periods.items() if row[position]}
        has_numbers = any(_has_digit(cell) and not is_unit(cell) for cell in row[self.width :])
        if label.name in FIELDS:
            self._take_field(label, number, row, cells)
        elif is_title or self._is_heading_again(number, row, label):
            self.statement.captions += row
        elif has_numbers or (label.name and cells and not any(map(is_unit, cells.values()))):
            self._check_length(number, written)
            self.unread.update(at for at in range(self.width, len(row)) if _has_digit(row[at]))
            self.statement.lines.append(Line(label, number, cells))
        elif label.name in BY_RUBRIC:
            self.statement.lines.append(Line(label, number, {}))
        else:
            self.statement.captions += row

    def warn(self) -> None:
        for position in sorted(self.unread - self.periods.keys()):
            log.warning(
                "%s: column %s (%s) is not the accounts of a year, and is left out.",
                self.statement.name,
                position + 1,
                quoted(self.heading.row[position]),
            )


def read_lines(name: str, heading: Heading, rows: Iterable[list[str]], options: Options) -> Statement:
    held = list(islice(rows, MOST_COLUMNS + 1))
    if len(held) > MOST_COLUMNS:
        raise Refusal(name, f"it has its items in rows, and more than {MOST_COLUMNS:,} of them. Leave some out.")
    sorter = _Sorter(name, heading, held, options)
    if not sorter.periods:
        raise Refusal(name, "its years are budgets or forecasts. Load annual accounts.", heading.index + 1)
    for number, row in enumerate(held, 1):
        if number != heading.index + 1:
            sorter.take(number, row)
    sorter.warn()
    return sorter.statement
