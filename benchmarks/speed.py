"""Times finhealth on ten synthetic years, against its peers and its own earlier code, and prints a table.

python benchmarks/speed.py                                 every row, on a new embedded server
python benchmarks/speed.py --db postgresql://...           in databases that it makes and drops there
python benchmarks/speed.py --only models --filings 1500    a few rows, in under a minute

Earlier code comes from git, so run it in a clone with its history.
"""

import argparse
import logging

import commands
import dashboards
import on_duckdb
import one_company
import one_year
from harness import HEADER
from workbench import workbench

from finhealth_db.database.target import server_version, value

# The rows that have a target.
TARGETS = {
    "models": one_company.with_four_models,
    "lookup": one_company.against_first_release,
    "year": one_year.against_select,
    "marts": commands.stored_marts,
    "duckdb": on_duckdb.against_postgres,
}
ROWS = TARGETS | {
    "jit": one_company.monitoring_with_jit,
    "pandas": one_year.against_flat_table,
    "all-models": one_year.among_all_models,
    "load": commands.load,
    "refit": commands.refit,
    "daily": dashboards.daily_work,
    "dashboards": dashboards.stored_queries,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--db", help="a postgresql:// URL, whose user may create databases")
    parser.add_argument("--filings", type=int, default=225_000, help="in each year; at least 1500")
    parser.add_argument("--only", nargs="+", choices=["targets", *ROWS], default=list(ROWS), help="groups of rows")
    given = parser.parse_args()
    if given.filings < 1500:
        parser.error("A year needs enough filings for its bounds. Give --filings 1500 or more.")
    chosen = set(given.only)
    if "targets" in chosen:
        chosen.update(TARGETS)

    logging.getLogger("finhealth_db").setLevel(logging.ERROR)
    with workbench(given.db, given.filings) as bench:
        with bench.server.open() as connection:
            jit = "with" if value(connection, "select pg_jit_available()") else "without"
            print(f"{10 * given.filings:,} filings on PostgreSQL {server_version(connection)}, {jit} JIT\n\n{HEADER}")
        for name, measure in ROWS.items():
            if name in chosen:
                measure(bench)


if __name__ == "__main__":
    main()
