"""Copies readings into the temporary tables of sql/load/staging.sql."""

import hashlib
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.csv
from psycopg import sql

from finhealth_db.database.target import Connection, value
from finhealth_db.readers.base import Reading, Source


@dataclass(frozen=True)
class Staged:
    """A file in the staging tables. Its rows carry its `load_id` as their source_number."""

    load_id: int
    name: str
    kind: str
    rows: int


def _copy(connection: Connection, table: str, batch: pa.Table) -> None:
    text = pa.BufferOutputStream()
    pyarrow.csv.write_csv(batch, text, pyarrow.csv.WriteOptions(include_header=False))
    statement = sql.SQL("copy {} ({}) from stdin (format csv)").format(
        sql.Identifier(table), sql.SQL(", ").join(map(sql.Identifier, batch.column_names))
    )
    with connection.cursor().copy(statement) as copy:
        copy.write(memoryview(text.getvalue()))


def stage(connection: Connection, source: Source, reading: Reading) -> Staged:
    with source.path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    load_id = value(
        connection,
        "insert into loads (source, sha256, kind, rows_read) values (%s, %s, %s, 0) returning load_id",
        source.name.encode(errors="replace").decode(),
        digest,
        reading.kind,
    )
    rows = 0
    for batch in reading.batches:
        _copy(
            connection,
            f"staged_{reading.kind}",
            batch.append_column("source_number", pa.repeat(load_id, len(batch))),
        )
        rows += len(batch)
    connection.execute("update loads set rows_read = %s where load_id = %s", [rows, load_id])
    if reading.numeric_extras:
        connection.execute(
            "insert into extra_columns select unnest(%s::text[]) on conflict do nothing",
            [reading.numeric_extras],
        )
    return Staged(load_id, source.name, reading.kind, rows)
