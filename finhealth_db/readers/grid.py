"""A table as cells of text, in batches, whatever file it came from."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from finhealth_db.readers.base import Refusal, Refuse
from finhealth_db.readers.text import TextFile

_BLOCK = 2**23
_LINES_IN_A_CELL = 1000


@dataclass(frozen=True)
class Cells:
    """`rows` numbers the rows as a spreadsheet would. An empty cell is null."""

    rows: pa.Array
    columns: list[pa.Array]


@dataclass(frozen=True)
class Grid:
    name: str
    header: list[str]
    # Each call reads from the top, so that a reader can look ahead for how numbers and dates are written.
    read: Callable[[Refuse], Iterator[Cells]]


def csv_grid(text: TextFile, header_index: int) -> Grid:
    name, header = text.source.name, text.first_rows[header_index]

    def read(refuse: Refuse) -> Iterator[Cells]:
        rows_before = header_index + 1
        for block in _blocks(text, rows_before):
            columns, ragged = _parse(text, block, len(header))
            count = len(columns[0]) + len(ragged)
            rows = rows_before + np.setdiff1d(np.arange(1, count + 1), [row.number for row in ragged], True)
            _refuse_runaway_quote(name, text.separator, columns, rows)
            for row in ragged:
                if row.text.strip(f' \t\x1a"{text.separator}'):
                    problem = (
                        f"it has {row.actual_columns} cells, and the header {row.expected_columns}. "
                        f"Mend the row, and put quotes round any value that holds a {text.separator!r}."
                    )
                    refuse(Refusal(name, problem, rows_before + row.number))
            rows_before += count
            yield Cells(pa.array(rows), columns)

    return Grid(name, header, read)


def _blocks(text: TextFile, skipped_rows: int) -> Iterator[bytes]:
    """The file in pieces of whole rows, so that memory does not grow with its size."""
    with text.open() as file:
        above = text.rows(iter(file.readline, ""))
        for _ in range(skipped_rows):
            next(above)
        while block := file.read(_BLOCK):
            lines = [block, file.readline(_BLOCK)]
            if len(lines[1]) == _BLOCK:
                raise Refusal(text.source.name, f"a line is longer than {_BLOCK // 2**20} MiB. Is it a table?")
            quotes = block.count('"') + lines[1].count('"')
            while quotes % 2 and len(lines) < _LINES_IN_A_CELL:
                lines.append(file.readline())
                quotes += lines[-1].count('"')
            yield "".join(lines).encode()


def _parse(text: TextFile, block: bytes, width: int) -> tuple[list[pa.Array], list[pyarrow.csv.InvalidRow]]:
    names = [str(index) for index in range(width)]
    ragged: list[pyarrow.csv.InvalidRow] = []

    def skip(row: pyarrow.csv.InvalidRow) -> str:
        ragged.append(row)
        return "skip"

    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(block),
            pyarrow.csv.ReadOptions(column_names=names, block_size=len(block) + 1, use_threads=False),
            pyarrow.csv.ParseOptions(
                delimiter=text.separator, newlines_in_values=True, ignore_empty_lines=False, invalid_row_handler=skip
            ),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()), null_values=[""], strings_can_be_null=True
            ),
        )
    except pa.ArrowInvalid as error:
        raise Refusal(text.source.name, f"it is not valid CSV ({error}). Look for an unclosed quote.") from None
    return [column.combine_chunks() for column in table.columns], ragged


def _refuse_runaway_quote(name: str, separator: str, columns: list[pa.Array], rows: np.ndarray) -> None:
    """A quote that is never closed swallows the rows below it into one cell."""
    for column in columns:
        if (data := column.buffers()[2]) is not None and b"\n" in data.to_pybytes():
            swallowed = pc.and_(
                pc.match_substring(column, "\n"),
                pc.greater_equal(pc.count_substring(column, separator), len(columns) - 1),
            )
            if (index := pc.index(swallowed, True).as_py()) >= 0:
                raise Refusal(name, "a quote is opened and not closed. Close it, or double it.", int(rows[index]))
