"""Copies readings into the temporary tables of sql/load/staging.sql."""

from collections import defaultdict
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import chain

import numpy as np
import psycopg
import pyarrow as pa
import pyarrow.compute as pc
from psycopg import sql

from finhealth_db import resources
from finhealth_db.database.target import Connection
from finhealth_db.readers.base import ROW_SPAN, Reading, Refusal, Source
from finhealth_db.schema.items import STATEMENT_ITEMS
from finhealth_db.text import printable

# The type of each column of each staging table.
Types = Mapping[str, Mapping[str, str]]

# COPY's binary format spares the server the parsing of every amount, which would keep our reader waiting.
# See https://www.postgresql.org/docs/current/sql-copy.html.
_HEADER = b"PGCOPY\n\xff\r\n\0" + bytes(8)
_TRAILER = b"\xff" * 2
_NULL = b"\xff" * 4
_FIXED_WIDTH = {"bool": "?", "int4": ">i4", "int8": ">i8", "float8": ">f8", "date": ">i4"}
_DAYS_FROM_1970_TO_2000 = 10957
# The server takes these while the next are encoded.
_ROWS_SENT_AT_ONCE = 4096


@dataclass
class Staged:
    """A file in the staging tables. Its rows carry its `number` as their source_number."""

    number: int
    name: str
    sha256: str
    kind: str
    columns: list[tuple[str, str]]
    rows_read: int = 0
    rows_stored: int = 0
    has_countries: bool = False

    def place(self, row_number: int) -> str:
        """For a message."""
        if self.rows_read > 1:
            return f"{self.name}, row {row_number % ROW_SPAN}"
        return self.name


def same_for_more(cases: int, what: str) -> str:
    """Ends a message about the first of several cases."""
    return f" The same holds for {cases - 1:,} more {what}." if cases > 1 else ""


def script(name: str) -> str:
    """A file of sql/load, with the columns of `statements` filled in."""
    return resources.read_sql(f"load/{name}").replace("{{ items }}", ", ".join(STATEMENT_ITEMS))


def create_tables(connection: Connection) -> Types:
    connection.execute(script("staging.sql"))
    types: dict[str, dict[str, str]] = defaultdict(dict)
    for table, column, kind in connection.execute(script("staged_types.sql")):
        types[table][column] = kind
    return types


def _as_binary(values: np.ndarray) -> pa.Array:
    offsets = np.arange(0, values.nbytes + 1, values.itemsize, dtype=np.int32)
    return pa.Array.from_buffers(pa.binary(), len(values), [None, pa.py_buffer(offsets), pa.py_buffer(values)])


def _fields(values: pa.Array, kind: str) -> pa.Array:
    """Each value after its length. What a null gives is not defined."""
    if kind not in _FIXED_WIDTH:
        texts = values.cast(pa.string()).cast(pa.binary()).fill_null(b"")
        version = b"\1" if kind == "jsonb" else b""
        lengths = (pc.binary_length(texts).to_numpy() + len(version)).astype(">i4")
        return pc.binary_join_element_wise(_as_binary(lengths), texts, version)
    if kind == "date":
        values = pc.subtract(values.cast(pa.date32()).cast(pa.int32()), _DAYS_FROM_1970_TO_2000)
    fields = np.empty(len(values), [("length", ">i4"), ("value", _FIXED_WIDTH[kind])])
    fields["length"] = fields["value"].itemsize
    values = values.cast(pa.from_numpy_dtype(fields["value"].dtype.type))
    fields["value"] = values.fill_null(pa.scalar(0).cast(values.type)).to_numpy(zero_copy_only=False)
    return _as_binary(fields)


def _encode(rows: pa.RecordBatch, groups: Mapping[tuple[str, pa.DataType], list[str]]) -> memoryview:
    """Encodes each group of columns at once, and then picks the fields row by row."""
    pieces = [pa.array([rows.num_columns.to_bytes(2), _NULL], pa.binary())]
    places = [np.zeros((1, len(rows)), np.int32)]
    for (kind, _), names in groups.items():
        values = pa.concat_arrays(rows.select(names).columns)
        start = sum(map(len, pieces))
        own = np.arange(start, start + len(values), dtype=np.int32)
        places.append(np.where(values.is_valid(), own, 1).reshape(len(names), -1))
        pieces.append(_fields(values, kind))
    fields = pa.concat_arrays(pieces).take(np.vstack(places).T.ravel())
    return memoryview(fields.buffers()[2][: fields.total_values_length])


def _copy(connection: Connection, table: str, batch: pa.Table, types: Types) -> None:
    # Column by column would be slow for a filing that is a file of its own, with one row and many columns.
    groups = defaultdict(list)
    for column in batch.schema:
        groups[types[table][column.name], column.type].append(column.name)
    columns = sql.SQL(", ").join(map(sql.Identifier, chain.from_iterable(groups.values())))
    statement = sql.SQL("copy {} ({}) from stdin (format binary)").format(sql.Identifier(table), columns)
    with connection.cursor().copy(statement) as copy:
        copy.write(_HEADER)
        for rows in batch.to_batches(_ROWS_SENT_AT_ONCE):
            copy.write(_encode(rows, groups))
        copy.write(_TRAILER)


def stage(connection: Connection, types: Types, number: int, name: str, source: Source, reading: Reading) -> Staged:
    staged = Staged(number, printable(name), source.sha256, reading.kind, reading.columns)
    # The server takes one batch while the next is read.
    with ThreadPoolExecutor(1) as sender:
        sent = sender.submit(lambda: None)
        for batch in filter(len, reading.batches):
            sent.result()
            numbered = batch.append_column("source_number", pa.repeat(number, len(batch)))
            sent = sender.submit(_copy, connection, f"staged_{reading.kind}", numbered, types)
            staged.rows_read += len(batch)
            staged.has_countries |= "country" in batch.column_names
        sent.result()
    if reading.numeric_extras:
        try:
            connection.execute(
                "insert into extra_columns select unnest(%s::text[]) on conflict do nothing", [reading.numeric_extras]
            )
        except psycopg.errors.ProgramLimitExceeded as error:
            raise Refusal(name, str(error.diag.message_primary)) from None
    return staged
