"""Tells from its content what a file is, and hands it to its reader."""

from dataclasses import replace

from finhealth_db.readers.base import Options, Reading, Refusal, Refuse, Source
from finhealth_db.readers.consult import is_consult, read_consult_csv
from finhealth_db.readers.grid import csv_grid
from finhealth_db.readers.headers import renamed
from finhealth_db.readers.table import TableReader
from finhealth_db.readers.text import open_text


def _known_cells(row: list[str], options: Options) -> int:
    """How much a row looks like a header. Rubric codes alone do not count, since amounts look like them."""
    return sum(renamed(cell, options).role in ("field", "item") for cell in row[:200] if any(map(str.isalpha, cell)))


def _header_index(source: Source, rows: list[list[str]], options: Options) -> int:
    """The row that names the company's id, else the one with most known names, else the first."""

    def likeness(index: int) -> tuple[bool, int]:
        row = rows[index]
        return any(renamed(cell, options).name == "company_id" for cell in row[:200]), _known_cells(row, options)

    filled = [index for index, row in enumerate(rows) if any(cell.strip() for cell in row)]
    if not filled:
        raise Refusal(source.name, "no header row was found. Put the names of the columns in the first row.")
    return max(filled, key=likeness)


def read(source: Source, options: Options, refuse: Refuse) -> Reading:
    if source.decimal:
        options = replace(options, decimal=source.decimal, encoding="utf-8")
    text = open_text(source, options.encoding, lambda row: _known_cells(row, options))
    if is_consult(text.first_rows):
        return read_consult_csv(text, options)
    return TableReader(csv_grid(text, _header_index(source, text.first_rows, options)), options, refuse).reading()
