"""The accounts and the registry as Parquet for Spark, or the registry as seeds for the dbt package."""

import json
from pathlib import Path

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet
from psycopg import sql

from finhealth_db.database.rows import Rows
from finhealth_db.database.settings import is_frozen
from finhealth_db.database.target import Connection, snapshot
from finhealth_db.exporting.tables import REGISTRY, Columns, columns_of, drafts
from finhealth_db.progress import log, progress

_ACCOUNTS = (
    "companies",
    "filings",
    "statements",
    "other_amounts",
    "filing_extras",
    "legal_events",
    "overdue_credit",
    "output_gaps",
    "exchange_rates",
    "exposures",
    "dated_rates",
    "customer_links",
    "provision_matrix",
    "limit_shares",
    "class_overrides",
    "closed_provisions",
)
_PART = "part-0.parquet"
_TYPES = {
    "text": pa.string(),
    "jsonb": pa.string(),
    "integer": pa.int32(),
    "bigint": pa.int64(),
    "double precision": pa.float64(),
    "boolean": pa.bool_(),
    "date": pa.date32(),
    "timestamp with time zone": pa.timestamp("us", "UTC"),
}


def _write_csv(connection: Connection, table: str, columns: Columns, path: Path) -> int:
    """Leaves out what concerns only this database: how it stores rows, and which spare versions it keeps built."""
    names = [sql.SQL("false as keep_built") if name == "keep_built" else sql.Identifier(name) for name in columns]
    condition = "name not in ('statistics', 'stored_scores')" if table == "settings" else "true"
    statement = sql.SQL("copy (select {} from {} where {}) to stdout (format csv, header)").format(
        sql.SQL(", ").join(names), sql.Identifier(table), sql.SQL(condition)
    )
    cursor = connection.cursor()
    with path.open("wb") as file, cursor.copy(statement) as copy:
        file.writelines(copy)
    return cursor.rowcount


def export_parquet(connection: Connection, folder: Path) -> Rows:
    if is_frozen(connection):
        log.warning("Frozen bounds are not exported. Spark computes its own, so its scores may differ.")
    written = []
    with drafts(folder) as scratch, snapshot(connection), progress("Exporting"):
        text = scratch / "rows.csv"
        for table in (*_ACCOUNTS, *REGISTRY):
            columns = columns_of(connection, table)
            written.append((str(folder / table / _PART), _write_csv(connection, table, columns, text)))
            (scratch / table).mkdir()
            options = pyarrow.csv.ConvertOptions(
                column_types={name: _TYPES[kind] for name, kind in columns.items()},
                null_values=[""],
                true_values=["t"],
                false_values=["f"],
                strings_can_be_null=True,
                quoted_strings_can_be_null=False,
            )
            blocks, lines = pyarrow.csv.ReadOptions(block_size=2**24), pyarrow.csv.ParseOptions(newlines_in_values=True)
            with (
                pyarrow.csv.open_csv(text, blocks, lines, options) as batches,
                pyarrow.parquet.ParquetWriter(scratch / table / _PART, batches.schema) as writer,
            ):
                for batch in batches:
                    writer.write(batch)
            text.unlink()
    return Rows(["file", "rows"], written)


def export_seeds(connection: Connection, folder: Path) -> Rows:
    """Each column is declared, so that dbt never takes a segment such as 01 for a number."""
    written, seeds = [], []
    with drafts(folder) as scratch, snapshot(connection):
        for table in REGISTRY:
            name = f"finhealth_{table}"
            columns = {column: kind for column, kind in columns_of(connection, table).items() if kind != "jsonb"}
            written.append(
                (str(folder / f"{name}.csv"), _write_csv(connection, table, columns, scratch / f"{name}.csv"))
            )
            seeds.append({"name": name, "config": {"column_types": columns, "full_refresh": False}})
        # JSON is YAML too.
        (scratch / "finhealth_seeds.yml").write_text(json.dumps({"seeds": seeds}, indent=2) + "\n")
    return Rows(["file", "rows"], written)
