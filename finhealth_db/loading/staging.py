"""Copies readings into the temporary tables of sql/load/staging.sql."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import psycopg
import pyarrow as pa
import pyarrow.csv
from psycopg import sql

from finhealth_db import resources
from finhealth_db.database.target import Connection
from finhealth_db.readers.base import Reading, Refusal, Source
from finhealth_db.schema.items import STATEMENT_ITEMS
from finhealth_db.text import printable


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


def script(name: str) -> str:
    """A file of sql/load, with the columns of `statements` filled in."""
    return resources.read_sql(f"load/{name}").replace("{{ items }}", ", ".join(STATEMENT_ITEMS))


def _copy(connection: Connection, table: str, batch: pa.Table) -> None:
    text = pa.BufferOutputStream()
    pyarrow.csv.write_csv(batch, text, pyarrow.csv.WriteOptions(include_header=False))
    statement = sql.SQL("copy {} ({}) from stdin (format csv)").format(
        sql.Identifier(table), sql.SQL(", ").join(map(sql.Identifier, batch.column_names))
    )
    with connection.cursor().copy(statement) as copy:
        copy.write(memoryview(text.getvalue()))


def stage(connection: Connection, number: int, name: str, source: Source, reading: Reading) -> Staged:
    staged = Staged(number, printable(name), source.sha256, reading.kind, reading.columns)
    # The server takes one batch while the next is read.
    with ThreadPoolExecutor(1) as sender:
        sent = sender.submit(lambda: None)
        for batch in reading.batches:
            sent.result()
            numbered = batch.append_column("source_number", pa.repeat(number, len(batch)))
            sent = sender.submit(_copy, connection, f"staged_{reading.kind}", numbered)
            staged.rows_read += len(batch)
        sent.result()
    if reading.numeric_extras:
        try:
            connection.execute(
                "insert into extra_columns select unnest(%s::text[]) on conflict do nothing", [reading.numeric_extras]
            )
        except psycopg.errors.ProgramLimitExceeded as error:
            raise Refusal(name, str(error.diag.message_primary)) from None
    return staged
