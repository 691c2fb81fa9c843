"""A table as cells of text, in batches, whatever file it came from."""

import csv
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet

from finhealth_db.readers.base import Refusal, Refuse, Source
from finhealth_db.readers.formats.text import TextFile
from finhealth_db.text import printable

_BLOCK = 2**23
_ROWS = 20_000
_MOST_PARQUET_CELLS = 5_000_000_000
_LINES_IN_A_CELL = 1000


@dataclass(frozen=True)
class Cells:
    """`rows` numbers the rows as a spreadsheet would. An empty cell is null."""

    rows: pa.Array
    columns: list[pa.Array]
    # For a column whose cells came from other rows, as in a table in long form: those rows.
    cell_rows: dict[int, pa.Array] = field(default_factory=dict)

    def only(self, keep: pa.Array | np.ndarray) -> "Cells":
        """The rows for which `keep` is true, without `cell_rows`."""
        return Cells(self.rows.filter(keep), [column.filter(keep) for column in self.columns])


@dataclass(frozen=True)
class Grid:
    name: str
    header: list[str]
    # Each call reads from the top, so that a reader can look ahead for how numbers and dates are written.
    read: Callable[[Refuse], Iterator[Cells]]
    # Its size in bytes as text, where that is far from the size of the file.
    size: int | None = None
    # The rows around the header that are not data, such as a title. They may state the unit.
    captions: list[list[str]] = field(default_factory=list)


class RaggedRow(Refusal):
    """A row with more or fewer cells than the header."""

    def __init__(self, source: str, problem: str, row: int, cells: list[str]) -> None:
        super().__init__(source, problem, row)
        self.cells = cells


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
                    line = " ".join(row.text[: csv.field_size_limit()].splitlines())
                    refuse(RaggedRow(name, problem, rows_before + row.number, next(text.rows([line]))))
            rows_before += count
            yield Cells(pa.array(rows), columns)

    return Grid(name, header, read, captions=text.first_rows[:header_index])


def rows_grid(name: str, top: list[list[str]], rows: Callable[[], Iterator[list[str]]]) -> Grid:
    """`top` are the rows down to the header, and `rows` gives those below it."""

    def read(refuse: Refuse) -> Iterator[Cells]:
        remaining, start = rows(), len(top) + 1
        while chunk := list(islice(remaining, _ROWS)):
            columns = [
                pa.array([cell.replace("\0", " ") or None for cell in column], pa.string())
                for column in zip(*chunk, strict=True)
            ]
            yield Cells(pa.array(np.arange(start, start + len(chunk))), columns)
            start += len(chunk)

    return Grid(name, top[-1], read, captions=top[:-1])


def parquet_grid(source: Source, is_amount: Callable[[str], bool]) -> tuple[Grid, bool]:
    """Also says whether any amount is stored as text. Rows count from 1, since there is no header row."""

    def damaged(error: Exception) -> Refusal:
        return Refusal(
            source.name,
            f"it can't be read as Parquet ({printable(str(error))[:200]}). Write it again, with plain columns.",
        )

    try:
        file = pyarrow.parquet.ParquetFile(source.path)
        columns = [column for column in file.schema_arrow if not column.name.startswith("__index_level_")]
        names, count = [column.name for column in columns], file.metadata.num_rows
    except (pa.ArrowException, OSError, ValueError) as error:
        raise damaged(error) from None
    if count * len(columns) > _MOST_PARQUET_CELLS:
        raise Refusal(source.name, f"it has more than {_MOST_PARQUET_CELLS:,} cells. Split it.")

    def read(refuse: Refuse) -> Iterator[Cells]:
        start = 1
        try:
            for batch in file.iter_batches(_ROWS, columns=names, use_threads=False):
                batch.validate(full=True)
                texts = [pc.replace_substring(pc.cast(column, pa.string()), "\0", " ") for column in batch.columns]
                yield Cells(
                    pa.array(np.arange(start, start + len(batch))),
                    [pc.if_else(pc.equal(text, ""), None, text) for text in texts],
                )
                start += len(batch)
        except (pa.ArrowException, OSError, ValueError) as error:
            raise damaged(error) from None

    is_number = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal, pa.types.is_null)
    has_text = any(is_amount(column.name) and not any(test(column.type) for test in is_number) for column in columns)
    return Grid(source.name, names, read, 10 * count * len(columns)), has_text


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
                column_types=dict.fromkeys(names, pa.string()),
                null_values=[""],
                strings_can_be_null=True,
                check_utf8=False,  # Python encoded the block.
            ),
        )
    except pa.ArrowInvalid as error:
        raise Refusal(text.source.name, f"it is not valid CSV ({error}). Look for an unclosed quote.") from None
    return [each.chunk(0) if each.num_chunks == 1 else each.combine_chunks() for each in table.columns], ragged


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
