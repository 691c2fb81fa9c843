"""Turns statements into an ordinary table, with a row for each year, and hands it to the reader of those."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import pyarrow as pa

from finhealth_db.progress import log
from finhealth_db.readers.base import ROW_SPAN, Options, Reading, Refusal, Refuse
from finhealth_db.readers.country import Spellings
from finhealth_db.readers.formats.grid import Cells, Grid
from finhealth_db.readers.statements.labels import Label
from finhealth_db.readers.statements.lines import Line, Statement
from finhealth_db.readers.tables.headers import renamed
from finhealth_db.readers.tables.table import TableReader
from finhealth_db.readers.tables.units import Units, stated_units
from finhealth_db.readers.vendors.money import constant
from finhealth_db.text import plain, quoted

_CHARGES = {
    "cost_of_goods_sold", "purchases", "services", "purchases_and_services", "staff_costs", "depreciation",
    "interest_expense", "financial_charges", "total_financial_charges",
}  # fmt: skip
_MINUS = re.compile(r"[-−–(].*[1-9]|[1-9].*-$")
# The longest name of a feature, less room for a number that tells two apart.
_LONGEST_NAME = 45


def _units(statement: Statement) -> Units:
    return stated_units([], [[caption] for caption in statement.captions], [0])


def combine(statements: list[Statement]) -> Statement:
    """The sheets of a workbook, such as a balance sheet and an income statement."""
    first = statements[0]
    for other in statements[1:]:
        if _units(other) != _units(first):
            raise Refusal(other.name, f"it states another unit or currency than {first.name}. State the same on each.")
    return Statement(
        " and ".join(each.name for each in statements),
        first.heading_row,
        list(dict.fromkeys(period for each in statements for period in each.periods)),
        [line for each in statements for line in each.lines],
        [caption for each in statements for caption in each.captions],
    )


def _one_for_each_item(statement: Statement) -> list[Line]:
    """A row that repeats another adds nothing. Of two that differ, the better label counts, if there is one."""
    best: dict[str, Line] = {}
    extras = [line for line in statement.lines if not line.label.name]
    for line in sorted(statement.lines, key=lambda line: line.label.rank):
        if not (meaning := line.label.meaning) or (first := best.setdefault(meaning, line)) is line:
            continue
        both = f"{quoted(first.label.text)} on row {first.row} and {quoted(line.label.text)} are both {meaning}"
        if all(first.cells.get(period, cell) == cell for period, cell in line.cells.items()):
            first.cells |= line.cells
        elif first.label.rank == line.label.rank:
            raise Refusal(statement.name, f"{both}, with other values. Rename or remove one.", line.row)
        else:
            log.warning("%s, row %s: %s. The first of them is read.", statement.name, line.row, both)
            extras.append(replace(line, label=Label(line.label.text)))
    return sorted([*best.values(), *extras], key=lambda line: line.row)


def _negated(cell: str) -> str:
    if _MINUS.search(cell):
        return re.sub("[-−–()]", "", cell)
    return f"-{cell}" if re.search("[1-9]", cell) else cell


def _reverse_charges(source: str, lines: list[Line]) -> None:
    """Tax may be a credit, so it is reversed only with the other charges."""
    cells = [cell for line in lines if line.label.meaning in _CHARGES for cell in line.cells.values()]
    amounts = [cell for cell in cells if re.search("[1-9]", cell)]
    if 2 * sum(map(bool, map(_MINUS.search, amounts))) <= len(amounts):
        return
    labels = []
    for line in lines:
        is_negative = any(map(_MINUS.search, line.cells.values()))
        if line.label.meaning == "income_taxes" or (line.label.meaning in _CHARGES and is_negative):
            line.cells = {period: _negated(cell) for period, cell in line.cells.items()}
            labels.append(quoted(line.label.text))
    log.warning("%s writes charges with a minus, so the sign of %s is reversed.", source, ", ".join(labels))


def _period_lines(statement: Statement) -> list[Line]:
    """A row of its own, such as closing_date under a row of years, counts before the heading."""
    own = {line.label.name for line in statement.lines}
    lines = {name: Line(Label(name, name), statement.heading_row, {}) for name in ("closing_date", "fiscal_year")}
    for period in statement.periods:
        lines["closing_date" if isinstance(period, date) else "fiscal_year"].cells[period] = str(period)
    return [line for name, line in lines.items() if line.cells and name not in own]


def _headers(lines: list[Line], options: Options) -> tuple[list[str], dict[str, str]]:
    """Each line's header, and the names that they are read as. A message about a cell then quotes the user's label."""
    renames = {line.label.text: line.label.name for line in lines if line.label.name}
    taken = set(map(plain, renames))
    headers = []
    for line in lines:
        header = line.label.text or f"row {line.row}"
        if not line.label.name:
            header = f"{header} (row {line.row})" if plain(header) in taken and "%" not in header else header
            column = renamed(header, options)
            name = column.name if column.role == "extra" else plain(header)
            renames[header] = f"extra_{name[:_LONGEST_NAME]}"
        headers.append(header)
    return headers, renames


def _warn_of_extras(source: str, lines: list[Line]) -> None:
    if unknown := [quoted(line.label.text) for line in lines if not line.label.name]:
        log.warning(
            "%s: no model reads %s%s. They are kept as extra columns. If one is an item, name it with --map.",
            source,
            ", ".join(unknown[:5]),
            f" and {len(unknown) - 5:,} more rows" if len(unknown) > 5 else "",
        )


def read_statement(statement: Statement, options: Options, refuse: Refuse, spellings: Sequence[Spellings]) -> Reading:
    if not statement.company and constant(options, "company_id") is None:
        raise Refusal(
            statement.name,
            "it has its items in rows, and does not say its company. Pass --set company_id=ID, or add a row company_id.",
        )
    lines = _period_lines(statement) + _one_for_each_item(statement)
    _reverse_charges(statement.name, lines)
    _warn_of_extras(statement.name, lines)
    headers, renames = _headers(lines, options)
    # A year with no value is left out.
    periods = [period for period in statement.periods if any(period in line.cells for line in statement.lines)]
    cells = Cells(
        pa.array([statement.heading_row + ROW_SPAN * count for count in range(len(periods))], pa.int64()),
        [pa.array([line.cells.get(period) for period in periods], pa.string()) for line in lines],
        {position: pa.repeat(line.row, len(periods)) for position, line in enumerate(lines)},
    )
    captions = [[caption] for caption in statement.captions]
    grid = Grid(statement.name, headers, lambda _: iter([cells]), captions=captions)
    reading = TableReader(grid, replace(options, renames=renames, kind="filings"), refuse, spellings).reading()
    # A row that only repeats another may still be the one that --map names.
    mapped = [line.label.text for line in statement.lines if line.label.text not in headers]
    reading.columns += [(text, "the same as another row") for text in mapped if text]
    return reading
