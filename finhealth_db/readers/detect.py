"""Tells from its content what a file is, and hands it to its reader."""

import re
from collections.abc import Iterator
from dataclasses import replace

from finhealth_db.progress import log
from finhealth_db.readers.base import Options, Reading, Refusal, Refuse, Source
from finhealth_db.readers.belgium.consult import is_consult, read_consult, read_consult_csv
from finhealth_db.readers.belgium.register import read_register, register_part
from finhealth_db.readers.belgium.web_service import WebService
from finhealth_db.readers.belgium.xbrl import read_xbrl
from finhealth_db.readers.formats import workbook
from finhealth_db.readers.formats.grid import Grid, csv_grid, parquet_grid, rows_grid
from finhealth_db.readers.formats.text import ROWS_SEARCHED, open_text
from finhealth_db.readers.tables.headers import renamed
from finhealth_db.readers.tables.kinds import is_number_header
from finhealth_db.readers.tables.long_form import long_columns, widen
from finhealth_db.readers.tables.other_rows import data_rows
from finhealth_db.readers.tables.table import TableReader
from finhealth_db.readers.tables.units import stated_units
from finhealth_db.text import printable

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file. Save it as xlsx or CSV",
    b"%PDF": "a PDF. Download the filing's XBRL or CSV",
}


def _known_cells(row: list[str], options: Options) -> int:
    """How much a row looks like a header. Rubric codes alone do not count, since amounts look like them."""
    return sum(renamed(cell, options).role in ("field", "item") for cell in row[:200] if any(map(str.isalpha, cell)))


def _names_company(row: list[str], options: Options) -> bool:
    return any(renamed(cell, options).name == "company_id" for cell in row[:200])


def _header_index(name: str, rows: list[list[str]], options: Options) -> int:
    """The row that names the company's id, else the one with most known names, else the first."""
    filled = [index for index, row in enumerate(rows) if any(cell.strip() for cell in row)]
    if not filled:
        raise Refusal(name, "no header row was found. Put the names of the columns in the first row.")
    if register_part(name, rows[filled[0]]):
        return filled[0]
    return max(filled, key=lambda index: (_names_company(rows[index], options), _known_cells(rows[index], options)))


class Readers:
    """The readers of one load. They share it because the bank's JSON comes in two files."""

    def __init__(self, options: Options, refuse: Refuse) -> None:
        self.options, self.refuse, self.web_service = options, refuse, WebService(self._finish)
        self._unused_constants: set[str] = set()

    def read(self, source: Source) -> Iterator[tuple[str, Reading]]:
        """Each table or filing in the file, with its name for messages."""
        for name, reading in self._read(source):
            yield from self._finish(name, reading)

    def _finish(self, name: str, reading: Reading | None) -> list[tuple[str, Reading]]:
        """Names only the first file that does not use a --set value, since a folder may hold thousands."""
        if reading is None:
            return []
        for constant in sorted(set(reading.unused_constants) - self._unused_constants):
            log.warning(
                "--set %s does not apply to %s, nor to any other file that has its own value or no place for one.",
                printable(constant),
                name,
            )
            self._unused_constants.add(constant)
        return [(name, reading)]

    def _read(self, source: Source) -> Iterator[tuple[str, Reading | None]]:
        options = replace(self.options, decimal=source.decimal, encoding="utf-8") if source.decimal else self.options
        with source.path.open("rb") as file:
            start = file.read(4096)
        first_character = re.sub(rb"^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)|[\s\0]", b"", start)[:2]
        if start[:4] in _UNREADABLE:
            raise Refusal(source.name, f"it is {_UNREADABLE[start[:4]]}.")
        if start.startswith(b"PK\x03\x04"):
            yield from self._workbook(source)
        elif start.startswith(b"PAR1"):
            grid, has_text_amounts = parquet_grid(
                source,
                lambda name: is_number_header(name, options) or renamed(name, options).name in ("amount", "value"),
            )
            yield source.name, self._table(grid, source, options if has_text_amounts else replace(options, decimal="."))
        elif first_character.startswith(b"<"):
            yield source.name, read_xbrl(source, options)
        elif first_character in (b'{"', b"[{", b"[]", b"{}", b"[["):
            self.web_service.take(source)
        else:
            text = open_text(source, options.encoding, lambda row: _known_cells(row, options))
            if is_consult(text.first_rows):
                yield source.name, read_consult_csv(text, options)
            else:
                yield (
                    source.name,
                    self._table(csv_grid(text, _header_index(source.name, text.first_rows, options)), source, options),
                )

    def _table(self, grid: Grid, source: Source, options: Options) -> Reading:
        if part := register_part(grid.name, grid.header):
            return read_register(grid, part, self.refuse)
        grid = data_rows(grid, options)
        if not (positions := long_columns(grid.header, options)):
            return TableReader(grid, options, self.refuse).reading()
        size = grid.size or source.path.stat().st_size
        units = stated_units(grid.header, grid.captions, [positions[1]])
        reading = TableReader(widen(grid, positions, size, options, self.refuse), options, self.refuse, units).reading()
        reading.columns += [
            (grid.header[positions[0]], "the rubric, in long form"),
            (grid.header[positions[1]], "its amount"),
        ]
        return reading

    def _workbook(self, source: Source) -> Iterator[tuple[str, Reading | None]]:
        """A sheet with nothing like a header, such as one of notes, is left out."""
        options, found = self.options, False
        for sheet in workbook.sheets(source):
            first_rows = list(sheet.rows(last=ROWS_SEARCHED))
            if is_consult(first_rows):
                mark = sheet.decimal(options, list(range(len(first_rows[0]))), 0)
                yield sheet.name, read_consult(sheet.name, sheet.rows(mark), replace(options, decimal=mark))
            elif any(_names_company(row, options) or _known_cells(row, options) > 1 for row in first_rows):
                index = _header_index(sheet.name, first_rows, options)
                header = first_rows[index]
                amounts = [at for at, name in enumerate(header) if is_number_header(name, options)] or list(
                    long_columns(header, options) or ()
                )[1:]
                mark = sheet.decimal(options, amounts, index + 1)
                grid = rows_grid(sheet.name, first_rows[: index + 1], lambda: sheet.rows(mark, index + 1))  # noqa: B023
                yield sheet.name, self._table(grid, source, replace(options, decimal=mark))
            else:
                if first_rows:
                    log.warning("%s has no column company_id, and is left out.", sheet.name)
                continue
            found = True
            if sheet.hidden_parts:
                log.warning("%s has hidden %s. They are read like the others.", sheet.name, sheet.hidden_parts)
        if not found:
            raise Refusal(
                source.name, "no visible sheet has a column company_id. Name yours with --map YOURS=company_id."
            )
