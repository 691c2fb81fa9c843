"""Times the bounds and scores of ten synthetic years on Spark, against PostgreSQL, and at ten times the size.

python benchmarks/spark.py
"""

import argparse
import os
import shutil
import subprocess
from pathlib import Path

import pyarrow.compute as pc
import pyarrow.parquet as pq
from harness import command, seconds, synthetic_years

from finhealth_db import resources
from finhealth_db.database.embedded import scratch_folder
from finhealth_db.database.session import session
from finhealth_db.database.target import Database
from finhealth_db.synthetic.write import write_table


def multiply(export: Path, larger: Path, times: int, filings: int) -> None:
    """Each copy has ids of its own, and amounts that differ a little, so that no percentile gets cheap repeats."""
    shutil.copytree(export, larger)
    for name in ("companies", "filings", "statements"):
        table, folder = pq.read_table(export / name), larger / name
        for copy in range(times):
            changed = table
            for index, column in enumerate(table.column_names):
                if column == "company_id":
                    changed = changed.set_column(index, column, pc.replace_substring(table[column], "SYN", f"S{copy}_"))
                elif column in ("filing_id", "total_assets", "total_equity_and_liabilities"):
                    step = filings if column == "filing_id" else 0.01
                    changed = changed.set_column(index, column, pc.add(table[column], copy * step))
            pq.write_table(changed, folder / f"part-{copy}.parquet", row_group_size=100_000)


def on_spark(export: Path, folder: Path) -> tuple[float, Path]:
    """The seconds of a dbt run up to the scores, start-up included, and the table of scores that it wrote."""
    shutil.copytree(resources.DBT_PROJECT, folder / "dbt_project")
    project = shutil.copytree(resources.EXAMPLES / "spark", folder / "examples/spark")
    environment = os.environ | {
        "FINHEALTH_PARQUET": str(export),
        "EXECUTOR_MEGABYTES": "4096",
        "SHUFFLE_PARTITIONS": "16",
    }

    def dbt(*arguments: str) -> None:
        done = subprocess.run([project / "run", *arguments], env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout

    dbt("deps")
    return seconds(lambda: dbt("run", "--select", "+all_scores")), project / "spark-warehouse/lake.db/all_scores"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--filings", type=int, default=1_000_000)
    filings = parser.parse_args().filings
    with scratch_folder() as folder:
        database = Database.locate(folder)
        write_table(synthetic_years(filings // 10, 2011, 2020), folder / "filings.csv")
        print(
            f"| Work | Seconds | Ratio |\n|---|---|---|\n| PostgreSQL: `load` of {filings:,} | {command(database, 'load', folder / 'filings.csv')[0]:.0f} | |"
        )
        with session(database) as connection:
            connection.execute("vacuum analyze")
            peer = command(database, "build")[0] + seconds(
                lambda: connection.execute("create table result as table scores")
            )
            expected = connection.execute("select sum(score), sum(health_class) from result").fetchone()
        print(f"| PostgreSQL: build, and write the scores | {peer:.0f} | |")
        print(f"| `export` | {command(database, 'export', '--out', folder / 'small')[0]:.0f} | |", flush=True)

        small, written = on_spark(folder / "small", folder / "first")
        scores = pq.read_table(written)
        assert abs(pc.sum(scores["score"]).as_py() / expected[0] - 1) < 1e-9
        assert pc.sum(scores["health_class"]).as_py() == expected[1]
        print(f"| Spark: the same for {filings:,} | {small:.0f} | {small / peer:.1f} times PostgreSQL's |", flush=True)

        multiply(folder / "small", folder / "large", 10, filings)
        large, written = on_spark(folder / "large", folder / "second")
        assert pq.read_table(written, columns=["score"])["score"].null_count == 10 * scores["score"].null_count
        print(f"| Spark: the same for {10 * filings:,} | {large:.0f} | {large / small:.1f} times the row above |")


if __name__ == "__main__":
    main()
