"""Times finhealth against its peers on one and on ten synthetic years, and prints each ratio.

python benchmarks/speed.py                          on a new embedded server
python benchmarks/speed.py --db postgresql://...    in a schema that it makes and drops
"""

import argparse
from collections.abc import Callable
from pathlib import Path

import peers
import pyarrow as pa
import pyarrow.compute as pc
import sqlalchemy as sa
from harness import command, scratch_schema, seconds, synthetic_years

from finhealth_db.database.build import build
from finhealth_db.database.dbt import run_dbt
from finhealth_db.database.embedded import scratch_folder
from finhealth_db.database.rows import query
from finhealth_db.database.session import session
from finhealth_db.database.target import Connection, Database, value
from finhealth_db.evaluation.labelling import Outcome
from finhealth_db.evaluation.sample import Split
from finhealth_db.fitting.fit import fit
from finhealth_db.fitting.plan import Request
from finhealth_db.registry import models
from finhealth_db.regression.terms import design_matrix, features_of
from finhealth_db.synthetic.write import write_table

YEAR = 2020
TRAINING, AS_OF = (2011, 2012), "2024-01-01"


def report(work: str, ours: float, peer: float, memory: float | None = None) -> None:
    ratio = f"{peer / ours:.1f} times faster" if ours < peer else f"{ours / peer:.1f} times as long"
    print(f"| {work} | {ours:.3g} s{f', {memory:.0f} MiB' if memory else ''} | {peer:.3g} s | {ratio} |", flush=True)


def load_and_build(connection: Connection, database: Database, table: pa.Table, file: Path) -> float:
    """Returns the seconds of the first build."""
    write_table(table, file)
    bare = seconds(
        lambda: peers.bare_copy(connection, file, table.schema),
        3,
        lambda: connection.execute("drop table if exists bare"),
    )
    connection.execute("drop table bare")
    taken, memory = command(database, "load", file)
    report("`load`, against a bare COPY", taken, bare, memory)
    connection.execute("vacuum analyze companies, filings, statements, legal_events, load_changes")
    return seconds(lambda: build(connection, database))


def keyed_insert(connection: Connection) -> None:
    """The least that any loader of this schema could take."""
    with connection.transaction(force_rollback=True):
        connection.execute(peers.KEYED_TABLES)
        print(
            f"| Inserting the ready rows under the same keys and checks | | {seconds(lambda: connection.execute(peers.KEYED_INSERT)):.3g} s | |"
        )


def score_a_year(connection: Connection, database: Database) -> float:
    """Every path ends with the same table of scores in the database, and they must agree."""
    connection.execute(peers.FLAT_TABLE)
    connection.execute("vacuum analyze flat")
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
        return timed(lambda: connection.execute(f"create table result as {select}"), 9)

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
    return ours


def one_company(connection: Connection) -> float:
    """The id is a literal and nothing is prepared, so that planning counts."""
    lookup = "select * from financial_health where company_id = 'SYN0000100'"
    plan = "\n".join(line for (line,) in connection.execute(f"explain {lookup}"))
    scanned = [table for table in ("filings", "statements", "companies") if f"Seq Scan on {table}" in plan]
    assert not scanned, f"the lookup reads all of {scanned}"
    return seconds(lambda: connection.execute(lookup, prepare=False).fetchall(), 101)


def among_all_models(connection: Connection, database: Database) -> None:
    published = [name for (name,) in connection.execute("select model from model_catalogue where origin = 'published'")]

    def timed(name: str) -> float:
        select = f"create table result as select * from scores where model = '{name}'"
        return seconds(lambda: connection.execute(select), 5, lambda: connection.execute("drop table if exists result"))

    alone = {}
    for name in ("altman_z_double_prime", "sim_12", "nbb_2011"):
        models.deactivate(
            connection, database, [other for other in published if other != name and other in (*alone, "nbb_2011")]
        )
        models.activate(connection, database, [name])
        alone[name] = timed(name)
    models.activate(connection, database, published)
    for name, taken in alone.items():
        report(f"{name} with all {len(published)} models active, against alone", timed(name), taken)


def new_filings(connection: Connection, database: Database, table: pa.Table, folder: Path, full_build: float) -> None:
    newcomers = table.slice(len(table) - 1001)
    newcomers = newcomers.set_column(0, "company_id", pc.replace_substring(newcomers["company_id"], "SYN", "NEW"))
    write_table(newcomers.slice(1), folder / "thousand.csv")
    write_table(newcomers.slice(0, 1), folder / "one.csv")
    command(database, "load", folder / "thousand.csv")
    start_up, again = (
        seconds(lambda: run_dbt(connection, database, "parse")),
        seconds(lambda: build(connection, database)),
    )
    report(
        "`build` after 1,000 new filings, against a full one, both less dbt's start-up",
        again - start_up,
        full_build - start_up,
    )
    report("`score` of one more filing, against that `build`", command(database, "score", folder / "one.csv")[0], again)


def refit(connection: Connection, database: Database) -> None:
    """The first fit also runs dbt, which a refit of the same terms does not. Both must find the peer's coefficients."""
    request = Request("again", like="nbb_2011", split=Split(TRAINING), outcome=Outcome(as_of=AS_OF))
    years = ":".join(map(str, TRAINING))
    whole, memory = command(database, "fit", "again", "--like", "nbb_2011", "--train", years, "--as-of", AS_OF)
    ours = seconds(lambda: fit(connection, database, request), 3)
    fitted = dict(
        connection.execute("select term, coefficient from coefficients where model = 'again' and model_version = 1")
    )
    rows = query(
        connection,
        f"select labels.company_id, failed, {', '.join(features_of(fitted))} from features join labels using (filing_id)"
        f" where features.fiscal_year between %s and %s and failed is not null",
        TRAINING,
    ).frame()
    matrix, groups = design_matrix(rows, list(fitted)), rows.company_id.factorize()[0]

    def peer() -> None:
        found = peers.logit(rows.failed.to_numpy(), matrix, groups)
        assert abs(found - list(fitted.values())).max() < 1e-6

    theirs = seconds(peer, 3)
    report(f"A refit like `nbb_2011` on {len(rows):,} filings, against statsmodels", ours, theirs)
    report("The first `fit`, as a whole command with imports and dbt, against the same", whole, theirs, memory)


def dashboard(connection: Connection, database: Database) -> None:
    def classes(view: str) -> float:
        select = f"select fiscal_year, health_class, count(*) from {view} group by 1, 2"
        return seconds(lambda: connection.execute(select, prepare=False), 3)

    build(connection, database, {"stored_scores": "copy"})
    connection.execute("vacuum stored_financial_health__stored")
    report(
        "Classes by year from the stored copy, against the live view",
        classes("stored_financial_health"),
        classes("financial_health"),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", help="a postgresql:// URL")
    parser.add_argument("--filings", type=int, default=225_000, help="in each year")
    given = parser.parse_args()
    lookups = []
    for years in (1, 10):
        table = synthetic_years(given.filings, YEAR - years + 1, YEAR)
        with (
            scratch_folder() as folder,
            scratch_schema(given.db or folder) as database,
            session(database) as connection,
            # As a BI tool connects, with the server's own settings.
            database.open() as reader,
        ):
            jit = "on" if value(reader, "select pg_jit_available()") else "off"
            print(f"\n{len(table):,} filings on PostgreSQL {value(connection, 'show server_version')}, JIT {jit}\n")
            print("| Work | finhealth | Peer | Ratio |\n|---|---|---|---|")
            full_build = load_and_build(connection, database, table, folder / "filings.csv")
            year = score_a_year(reader, database)
            lookups.append(one_company(reader))
            report("One company, against a year", lookups[-1], year)
            if years == 1:
                keyed_insert(connection)
                among_all_models(reader, database)
            else:
                report("One company, against the same at a tenth of the data", lookups[1], lookups[0])
                new_filings(connection, database, table, folder, full_build)
                refit(connection, database)
                dashboard(reader, database)


if __name__ == "__main__":
    main()
