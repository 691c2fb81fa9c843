"""Tells from its content what a file is, and hands it to its reader."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import takewhile

from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log
from finhealth_db.readers import fetched
from finhealth_db.readers.base import BadValue, Options, Reading, Refusal, Refuse, Source
from finhealth_db.readers.countries import COUNTRIES
from finhealth_db.readers.country import Country, Spellings
from finhealth_db.readers.formats import workbook, xbrl
from finhealth_db.readers.formats.documents import parse_json, parse_xml
from finhealth_db.readers.formats.grid import Grid, csv_grid, parquet_grid, rows_grid
from finhealth_db.readers.formats.text import open_text, with_separator
from finhealth_db.readers.ledger.table import read_ledger
from finhealth_db.readers.statements.files import Statements
from finhealth_db.readers.tables import fields
from finhealth_db.readers.tables.headers import renamed
from finhealth_db.readers.tables.kinds import exposure_columns, is_number_header
from finhealth_db.readers.tables.long_form import long_columns, widen
from finhealth_db.readers.tables.other_rows import data_rows
from finhealth_db.readers.tables.table import TableReader
from finhealth_db.readers.tables.units import stated_units
from finhealth_db.readers.vendors.export import read_export
from finhealth_db.readers.vendors.layout import IDS, find_layout, is_summary, known_cells
from finhealth_db.text import printable, quoted

# Each table or filing in a file, with its name for messages.
Readings = Iterator[tuple[str, Reading]]
# A header is known by its first so many cells.
_CELLS_JUDGED = 200
_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file. Save it as xlsx or CSV",
    b"%PDF": "a PDF. Download the filing's XBRL or CSV",
}


def _spellings() -> list[Spellings]:
    return [country.spellings for country in COUNTRIES if country.spellings]


def company_key(given: str) -> str:
    """The id as it is stored, for a company's number in any spelling."""
    try:
        return fields.company_id(given, _spellings())
    except BadValue as problem:
        raise FinhealthError(f"{given!r} {problem}") from None


def _known_cells(row: list[str], options: Options) -> int:
    """How much a row looks like a header. Rubric codes alone do not count, since amounts look like them."""
    names = [cell for cell in row[:_CELLS_JUDGED] if any(map(str.isalpha, cell))]
    return sum(renamed(name, options).role in ("field", "item") for name in names)


def _is_ledger(row: list[str], options: Options) -> bool:
    """Whether a row is the header of a table of exposures, which may name no company's id."""
    return exposure_columns(row[:_CELLS_JUDGED], replace(options, kind=None, constants={})) is not None


def _names_company(row: list[str], options: Options) -> bool:
    has_id = any(renamed(cell, options).name == "company_id" for cell in row[:_CELLS_JUDGED])
    return has_id or _is_ledger(row, options)


def _likeness(row: list[str], options: Options) -> tuple[bool, bool, int]:
    """The header of a long table may have fewer known names than its rows."""
    is_long = long_columns(row[:_CELLS_JUDGED], options) is not None
    return _names_company(row, options), is_long, _known_cells(row, options)


def _export_header(rows: list[list[str]], options: Options) -> int | None:
    """The row with the headers of a vendor's export, if no row above it names the company's id.

    One below it may, since Orbis lists identifiers such as "VAT number" in its cells.
    """
    above = list(takewhile(lambda row: not _names_company(row, options), rows))
    if not above:
        return None
    index = max(range(len(above)), key=lambda index: known_cells(above[index]))
    layout = find_layout(above[index], options)
    if not layout:
        return None
    is_only_header = len(above) == len(rows)
    return index if is_only_header or layout.field(*IDS, "name") else None


def _parquet(source: Source, options: Options) -> tuple[Grid, Options]:
    """The table, and the options to read it with. Amounts that are not text have a decimal point."""

    def is_number(header: str) -> bool:
        return is_number_header(header, options) or renamed(header, options).name in ("amount", "value")

    grid, has_text_amounts = parquet_grid(source, is_number)
    layout = find_layout(grid.header, options)
    if layout:
        amounts = {grid.header[part.position] for part in layout.amounts}
        grid, has_text_amounts = parquet_grid(source, lambda header: header in amounts)
    if not has_text_amounts:
        options = replace(options, decimal=".")
    return grid, options


def _amount_positions(header: list[str], options: Options) -> list[int]:
    """The columns whose cells show a sheet's decimal mark."""
    layout = find_layout(header, options)
    if layout:
        amounts = [part.position for part in layout.parts if part.is_money or part.role == "amount"]
    else:
        amounts = [position for position, name in enumerate(header) if is_number_header(name, options)]
    if amounts:
        return amounts
    positions = long_columns(header, options)
    return [positions[1]] if positions else []


def _say_left_out(sheet: workbook.Sheet) -> None:
    if not sheet.first_rows:
        return
    if is_summary(sheet.first_rows):
        log.info("%s is the summary of a search, and is left out.", sheet.name)
    else:
        log.warning("%s has no column company_id, and is left out.", sheet.name)


class Readers:
    """The readers of one load. They share it because one filing may come in two files."""

    def __init__(self, options: Options, refuse: Refuse) -> None:
        self.options = options
        self.refuse = refuse
        self._countries = [country() for country in COUNTRIES]
        self._unused_constants: set[str] = set()

    def read(self, source: Source) -> Readings:
        options = fetched.with_details(self.options, source.name)
        if source.decimal:
            options = replace(options, decimal=source.decimal, encoding="utf-8")
        with source.path.open("rb") as file:
            start = file.read(4096)
        if start[:4] in _UNREADABLE:
            raise Refusal(source.name, f"it is {_UNREADABLE[start[:4]]}.")
        if start.startswith(b"PK\x03\x04"):
            yield from self._workbook(source)
        else:
            yield from self._named(source.name, self._file(source, start, options))

    def waiting(self) -> Iterator[tuple[Source, Readings]]:
        """The files that had to wait for the others. Each is read, or refused, when its readings are asked for."""
        for country in self._countries:
            for source, readings in country.waiting(self.options):
                yield source, self._named(source.name, readings)

    def _named(self, name: str, readings: Iterable[Reading]) -> Readings:
        """Warns only of the first file that does not use a --set value, since a folder may hold thousands."""
        for reading in readings:
            unused = self.options.constants.keys() & reading.unused_constants
            for constant in sorted(unused - self._unused_constants):
                log.warning(
                    "--set %s does not apply to %s, nor to any other file that has its own value or no place for one.",
                    printable(constant),
                    name,
                )
                self._unused_constants.add(constant)
            yield name, fetched.checked(name, reading)

    def _ask(self, read: Callable[[Country], list[Reading] | None]) -> list[Reading] | None:
        """The answer of the first country that takes the file."""
        for country in self._countries:
            found = read(country)
            if found is not None:
                return found
        return None

    def _header_index(self, name: str, rows: list[list[str]], options: Options) -> int:
        """The row that names the company's id, else the one with most known names, else the first."""
        filled = [index for index, row in enumerate(rows) if "".join(row).strip()]
        if not filled:
            raise Refusal(name, "no header row was found. Put the names of the columns in the first row.")
        if any(country.is_header(name, rows[filled[0]]) for country in self._countries):
            return filled[0]
        return max(filled, key=lambda index: _likeness(rows[index], options))

    def _file(self, source: Source, start: bytes, options: Options) -> list[Reading]:
        if start.startswith(b"PAR1"):
            grid, options = _parquet(source, options)
            return self._table(grid, source, options)
        found = self._document(source, start, options)
        if found is not None:
            return found
        return self._text(source, options)

    def _text(self, source: Source, options: Options) -> list[Reading]:
        text = open_text(source, options.encoding, lambda row: _known_cells(row, options))
        found = self._ask(lambda country: country.read_text(text, options))
        if found is not None:
            return found
        reading = Statements(options, self.refuse, _spellings()).read_text(text)
        if reading:
            return [reading]
        index = self._header_index(source.name, text.first_rows, options)
        is_ordinary = index == 0 and _names_company(text.first_rows[0], options)
        if not is_ordinary:
            export = with_separator(text, lambda row: max(known_cells(row), _known_cells(row, options)))
            export_index = _export_header(export.first_rows, options)
            if export_index is not None:
                text, index = export, export_index
        return self._table(csv_grid(text, index), source, options)

    def _document(self, source: Source, start: bytes, options: Options) -> list[Reading] | None:
        """Parses XML or JSON once, for all the countries."""
        start = re.sub(rb"^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)|[\s\0]", b"", start)
        if start.startswith(b"<"):
            root = parse_xml(source)
            report = xbrl.from_xml(root, *map(parse_xml, source.other_pages))
            if report and report.broken_texts:
                log.warning(
                    "%s has a text that breaks off at the continuation %s. That text is left out. Is a page missing?",
                    source.name,
                    quoted(report.broken_texts[0]),
                )
            return self._ask(lambda country: country.read_xml(source, root, report, options))
        if start.startswith((b'{"', b"[{", b"[]", b"{}", b"[[")):
            content = parse_json(source)
            if content == []:
                log.warning("%s is an empty list, and is left out.", source.name)
                return []
            return self._ask(lambda country: country.read_json(source, content, options))
        return None

    def _table(self, grid: Grid, source: Source, options: Options) -> list[Reading]:
        found = self._ask(lambda country: country.read_table(grid, self.refuse))
        if found is not None:
            return found
        layout = find_layout(grid.header, options)
        if layout:
            return read_export(grid, layout, options, self.refuse, _spellings())
        columns = exposure_columns(grid.header, options)
        if columns:
            return [read_ledger(grid, columns, options, self.refuse, _spellings())]
        grid = data_rows(grid, options)
        positions = long_columns(grid.header, options)
        if positions:
            return [self._long_table(grid, positions, source, options)]
        return [TableReader(grid, options, self.refuse, _spellings()).reading()]

    def _long_table(self, grid: Grid, positions: tuple[int, int], source: Source, options: Options) -> Reading:
        rubric, amount = positions
        size = grid.size or source.path.stat().st_size
        wide = widen(grid, positions, size, options, self.refuse)
        units = stated_units(grid.header, grid.captions, [amount])
        reading = TableReader(wide, options, self.refuse, _spellings(), units).reading()
        reading.columns.append((grid.header[rubric], "the rubric, in long form"))
        reading.columns.append((grid.header[amount], "its amount"))
        return reading

    def _sheet_header(self, sheet: workbook.Sheet) -> int | None:
        index = _export_header(sheet.first_rows, self.options)
        if index is not None:
            return index
        for row in sheet.first_rows:
            if _names_company(row, self.options) or _known_cells(row, self.options) > 1:
                return self._header_index(sheet.name, sheet.first_rows, self.options)
        return None

    def _sheet(self, sheet: workbook.Sheet, source: Source, statements: Statements) -> list[Reading] | None:
        """None for a sheet with nothing like a header, such as one of notes."""
        options = self.options
        found = self._ask(lambda country: country.read_sheet(sheet, options))
        if found is not None:
            return found
        if statements.take_sheet(sheet):
            return []
        index = self._sheet_header(sheet)
        if index is None:
            return None
        first_data_row = index + 1
        amounts = _amount_positions(sheet.first_rows[index], options)
        mark = sheet.decimal(options, amounts, first_data_row)
        grid = rows_grid(sheet.name, sheet.first_rows[:first_data_row], lambda: sheet.rows(mark, first_data_row))
        return self._table(grid, source, replace(options, decimal=mark))

    def _workbook(self, source: Source) -> Readings:
        found, has_tables = False, False
        statements = Statements(self.options, self.refuse, _spellings())
        for sheet in workbook.sheets(source):
            readings = self._sheet(sheet, source, statements)
            if readings is None:
                _say_left_out(sheet)
                continue
            yield from self._named(sheet.name, readings)
            found = True
            if readings:
                has_tables = True
            if sheet.hidden_parts:
                log.warning("%s has hidden %s. They are read like the others.", sheet.name, sheet.hidden_parts)
        for name, reading in statements.read_sheets(has_tables):
            yield from self._named(name, [reading])
        if not found:
            raise Refusal(
                source.name, "no visible sheet has a column company_id. Name yours with --map YOURS=company_id."
            )
