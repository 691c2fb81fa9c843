"""Writes a synthetic register as a table file."""

from pathlib import Path

import pyarrow as pa
import pyarrow.csv

from finhealth_db.errors import FinhealthError


def write_table(table: pa.Table, path: Path) -> None:
    if not path.name.lower().endswith((".csv", ".csv.gz")):
        raise FinhealthError(f"{path}: give --out a name that ends in .csv or .csv.gz.")
    path.parent.mkdir(parents=True, exist_ok=True)
    with pa.output_stream(path, compression="gzip" if path.suffix.lower() == ".gz" else None) as stream:
        pyarrow.csv.write_csv(table, stream, pyarrow.csv.WriteOptions(quoting_style="none", quoting_header="none"))
