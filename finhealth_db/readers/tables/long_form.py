"""Turns a table with one row for each amount into one with a column for each rubric.

The rows may be in any order, so a large file is first split by company into parts that fit in memory.
A rubric that the file has for any filing is a column, and so it is nil where another filing lacks it.
"""

import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.progress import log
from finhealth_db.readers.base import BadValue, Options, Refusal, Refuse
from finhealth_db.readers.formats.grid import Cells, Grid
from finhealth_db.readers.formats.numerals import convert_distinct
from finhealth_db.readers.tables.batch import any_valid
from finhealth_db.readers.tables.headers import MOST_COLUMNS, recognise, renamed
from finhealth_db.text import plain, quoted

_CODES = {"rubric", "rubric_code", "code", "item", "rubriek", "rubriekcode", "rubrique"}
_AMOUNTS = {"amount", "value", "bedrag", "waarde", "montant", "valeur"}
_BYTES_IN_A_PART = 2**25


def long_columns(header: list[str], options: Options) -> tuple[int, int] | None:
    """The positions of the rubric and the amount, if the table is in long form."""
    columns = [renamed(name, options) for name in header]
    code, amount = (
        next((index for index, column in enumerate(columns) if column.name in names), None)
        for names in (_CODES, _AMOUNTS)
    )
    return None if code is None or amount is None or any(column.is_amount for column in columns) else (code, amount)


def _rubric(text: str) -> str:
    if not (column := recognise(text.strip())).is_amount:
        raise BadValue("is neither a rubric code nor an item. Correct it, or remove the row.")
    return column.name


def _pivot(name: str, part: pa.Table, keys: list[str], codes: list[str], refuse: Refuse) -> Cells:
    # With no keys, --set names the one filing.
    texts = [part[key] for key in keys] or [pa.chunked_array([pa.repeat("", len(part))])]
    joined = pc.binary_join_element_wise(*texts, "\0", null_handling="replace")
    filing = pc.dictionary_encode(joined.combine_chunks()).indices.to_numpy().astype(np.int64)
    code = pc.index_in(part["code"], pa.array(codes)).to_numpy()
    rows, amounts = part["row"].to_numpy(), part["amount"].combine_chunks()
    cells, first, which = np.unique(filing * len(codes) + code, return_index=True, return_inverse=True)
    differs = pc.not_equal(amounts.fill_null(""), amounts.take(first[which]).fill_null(""))
    for index in pc.indices_nonzero(differs).to_pylist():
        problem = f"{codes[code[index]]} of this filing is also on row {rows[first[which[index]]]}, with another amount. Remove one."
        refuse(Refusal(name, problem, int(rows[index])))
    starts = np.unique(filing, return_index=True)[1]
    columns, cell_rows = [part[key].combine_chunks().take(starts) for key in keys], {}
    for position in range(len(codes)):
        found = np.full(len(starts), -1)
        chosen = cells % len(codes) == position
        found[cells[chosen] // len(codes)] = first[chosen]
        cell_rows[len(columns)] = pa.array(rows[found])
        columns.append(amounts.take(pa.array(found, mask=found < 0)))
    return Cells(pa.array(rows[starts]), columns, cell_rows)


def widen(grid: Grid, positions: tuple[int, int], size: int, options: Options, refuse: Refuse) -> Grid:
    columns = [renamed(name, options) for name in grid.header]
    keys = [index for index, column in enumerate(columns) if column.role == "field" or column.is_country]
    company = next((index for index in keys if columns[index].name == "company_id"), None)
    if others := [
        quoted(name) for index, name in enumerate(grid.header) if index not in (*keys, *positions) and plain(name)
    ]:
        log.warning("%s: a table in long form has no place for %s.", grid.name, ", ".join(others))
    scratch = tempfile.TemporaryDirectory(prefix="finhealth-")
    count, codes = size // _BYTES_IN_A_PART + 1, dict[str, None]()
    schema = pa.schema({"row": pa.int64(), **dict.fromkeys(["code", "amount", *map(str, keys)], pa.string())})
    with ExitStack() as files:
        writers = [
            files.enter_context(pa.ipc.new_stream(str(Path(scratch.name, str(part))), schema)) for part in range(count)
        ]
        for cells in grid.read(refuse):
            texts = cells.columns[positions[0]].fill_null("")
            code, problems = convert_distinct(texts, _rubric, pa.string())
            for index in pc.indices_nonzero(pc.and_(pc.is_null(code), any_valid(cells.columns))).to_pylist():
                text = texts[index].as_py()
                refuse(
                    Refusal.of_cell(
                        grid.name, cells.rows[index].as_py(), grid.header[positions[0]], text, problems[text]
                    )
                )
            table = pa.table(
                [cells.rows, code, cells.columns[positions[1]], *(cells.columns[key] for key in keys)], schema
            ).filter(pc.is_valid(code))
            codes |= dict.fromkeys(pc.unique(table["code"]).to_pylist())
            if len(codes) > MOST_COLUMNS:
                raise Refusal(
                    grid.name, f"it has more than {MOST_COLUMNS:,} rubrics. Check which column holds the code."
                )
            ids = pa.repeat("", len(table))
            if keys:
                ids = table[str(keys[0] if company is None else company)].combine_chunks().fill_null("")
            parts, _ = convert_distinct(ids, lambda text: zlib.crc32(text.encode()) % count, pa.int64())
            for part, writer in enumerate(writers):
                writer.write(table.filter(pc.equal(parts, part)))

    def read(refuse: Refuse) -> Iterator[Cells]:
        for part in range(count):
            with pa.ipc.open_stream(str(Path(scratch.name, str(part)))) as stream:
                table = stream.read_all()
            if len(table):
                yield _pivot(grid.name, table, list(map(str, keys)), list(codes), refuse)

    return Grid(grid.name, [*(grid.header[key] for key in keys), *codes], read)
