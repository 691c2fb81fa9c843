"""Times finhealth against its peers on a synthetic register, and prints each ratio.

python benchmarks/speed.py                          on a new embedded server
python benchmarks/speed.py --db postgresql://...    in a schema that it makes and drops
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import peers
import sqlalchemy as sa

from finhealth_db.database.build import build
from finhealth_db.database.embedded import EmbeddedServer
from finhealth_db.database.session import session
from finhealth_db.database.target import Connection, Database, value
from finhealth_db.loading.load import load
from finhealth_db.readers.base import Options
from finhealth_db.registry import models
from finhealth_db.synthetic.register import make_register
from finhealth_db.synthetic.write import write_table

YEAR = 2020
FILINGS = 225_000
SCHEMA = "finhealth_benchmark"


def seconds(work: Callable[[], object], runs: int = 1, before: Callable[[], object] = lambda: None) -> float:
    times = []
    for _ in range(runs):
        before()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def report(work: str, ours: float, peer: float) -> None:
    ratio = f"{peer / ours:.1f} times faster" if ours < peer else f"{ours / peer:.2f} times as long"
    print(f"| {work} | {ours:.3g} s | {peer:.3g} s | {ratio} |", flush=True)


def score_a_year(connection: Connection, database: Database) -> float:
    """Every path ends with the same table of scores in the database, and they must agree."""
    connection.execute(peers.FLAT_TABLE)
    connection.execute("vacuum analyze flat, companies, filings, statements")
    rows = connection.execute(
        "select feature, lower_bound, upper_bound from winsor_bounds where fiscal_year = %s", [YEAR]
    )
    bounds = {feature: (lower, upper) for feature, lower, upper in rows}
    view = f"select filing_id, score, probability, health_class from financial_health where fiscal_year = {YEAR}"

    def connect() -> Connection:
        opened = database.open()
        opened.autocommit = False
        return opened

    def timed(work: Callable[[], object], runs: int) -> float:
        taken = seconds(work, runs, lambda: connection.execute("drop table if exists result"))
        disagreeing = value(
            connection,
            f"select count(*) from ({view}) as ours full join result using (filing_id)"
            " where (abs(ours.score - result.score) < 1e-9 and ours.health_class = result.health_class) is not true",
        )
        assert disagreeing == 0, f"{disagreeing} scores differ"
        return taken

    def into_result(select: str) -> float:
        return timed(lambda: connection.execute(f"create table result as {select}"), 7)

    ours = into_result(view)
    engine = sa.create_engine("postgresql+psycopg://", creator=connect, poolclass=sa.NullPool)
    report(
        "A year, against pandas with read_sql and to_sql",
        ours,
        timed(lambda: peers.with_read_sql(engine, YEAR, bounds), 3),
    )
    report(
        "A year, against pandas with COPY both ways", ours, timed(lambda: peers.with_copy(connection, YEAR, bounds), 3)
    )
    report("A year, against a hand-written SELECT", ours, into_result(peers.hand_written_select(YEAR, bounds)))
    report(
        "A year with all columns, against a year with four",
        into_result(view.replace("filing_id, score, probability, health_class", "*")),
        ours,
    )
    return ours


def one_company(connection: Connection) -> float:
    """The id is a literal and nothing is prepared, so that planning counts."""
    query = "select * from financial_health where company_id = 'SYN0100000'"
    plan = "\n".join(line for (line,) in connection.execute(f"explain {query}"))
    scanned = [table for table in ("filings", "statements", "companies") if f"Seq Scan on {table}" in plan]
    assert not scanned, f"the lookup reads all of {scanned}"
    return seconds(lambda: connection.execute(query, prepare=False).fetchall(), 101)


def among_all_models(connection: Connection, database: Database) -> None:
    published = [name for (name,) in connection.execute("select model from model_catalogue where origin = 'published'")]

    def query(name: str) -> float:
        select = f"create table result as select * from scores where model = '{name}'"
        return seconds(lambda: connection.execute(select), 5, lambda: connection.execute("drop table if exists result"))

    alone = {}
    for name in ("altman_z_double_prime", "sim_12", "nbb_2011"):
        models.deactivate(
            connection, database, [other for other in published if other != name and other in (*alone, "nbb_2011")]
        )
        models.activate(connection, database, [name])
        alone[name] = query(name)
    models.activate(connection, database, published)
    for name, taken in alone.items():
        report(f"{name} with all {len(published)} models active, against alone", query(name), taken)


@contextmanager
def scratch_database(url: str | None, folder: Path) -> Iterator[Database]:
    database = Database.locate(url or folder, SCHEMA)
    try:
        yield database
    finally:
        with database.open() as connection:
            connection.execute(f"drop schema if exists {SCHEMA}, {SCHEMA}_internal cascade")
        EmbeddedServer(folder).stop()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", help="a postgresql:// URL")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        scratch.chmod(0o755)
        with scratch_database(parser.parse_args().db, scratch / "db") as database, session(database) as connection:
            print(
                f"PostgreSQL {value(connection, 'show server_version')}, JIT {'on' if value(connection, 'select pg_jit_available()') else 'off'}"
            )
            print("| Work | finhealth | Peer | Ratio |\n|---|---|---|---|")
            write_table(make_register(FILINGS, (YEAR, YEAR), seed=1), scratch / "year.csv")
            load(connection, [scratch / "year.csv"], Options())
            build(connection, database)
            year = score_a_year(connection, database)
            report("One company by index, against a year", one_company(connection), year)
            among_all_models(connection, database)


if __name__ == "__main__":
    main()
