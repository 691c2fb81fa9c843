"""Times finhealth against its peers on one and on ten synthetic years, and prints each ratio.

python benchmarks/speed.py                          on a new embedded server
python benchmarks/speed.py --db postgresql://...    in a schema that it makes and drops
"""

import argparse
from collections.abc import Callable
from pathlib import Path

import peers
import pyarrow as pa
import sqlalchemy as sa
from dashboards import Dashboards
from harness import command, report, scratch_schema, seconds, synthetic_years

from finhealth_db.database.build import build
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
OTHER_MODELS = ["altman_z_double_prime", "sim_12", "dn_2004", "zmijewski_1984"]
HEADER = "| Work | finhealth | Peer | Ratio |\n|---|---|---|---|"


def load(connection: Connection, database: Database, table: pa.Table, file: Path) -> None:
    write_table(table, file)
    bare = seconds(lambda: peers.bare_copy(connection, file, table.schema))
    connection.execute("drop table bare")
    taken, memory = command(database, "load", file)
    connection.execute("vacuum analyze companies, filings, statements, legal_events, load_changes")
    # The least that any loader of this schema could take.
    connection.execute(peers.KEYED_TABLES)
    keyed = seconds(lambda: connection.execute(peers.KEYED_INSERT))
    connection.execute("drop table peer_statements, peer_filings, peer_companies")
    report("`load`, against inserting the ready rows under the same keys and checks", taken, keyed, memory)
    report("`load`, against a bare COPY", taken, bare)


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
        timed(lambda: peers.with_read_sql(engine, YEAR, bounds), 1),
    )
    report(
        "A year, against pandas with COPY both ways", ours, timed(lambda: peers.with_copy(connection, YEAR, bounds), 3)
    )
    for name, source in (("the same three tables", peers.JOINED), ("a flat table", "flat")):
        theirs = into_result(peers.hand_written_select(YEAR, bounds, source))
        report(f"A year, against a hand-written SELECT over {name}", ours, theirs)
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


def one_year(db: str | None, filings: int) -> float:
    """Returns the seconds to look up one company."""
    with scratch_folder() as folder, scratch_schema(db or folder) as database, session(database) as connection:
        print(f"\n{filings:,} filings\n\n{HEADER}")
        write_table(synthetic_years(filings, YEAR, YEAR), folder / "filings.csv")
        command(database, "load", folder / "filings.csv")
        connection.execute("vacuum analyze companies, filings, statements")
        build(connection, database)
        with database.open() as reader:
            lookup = one_company(reader)
            among_all_models(reader, database)
        return lookup


def ten_years(db: str | None, filings: int, small_lookup: float) -> None:
    table = synthetic_years(filings, YEAR - 9, YEAR)
    with (
        scratch_folder() as folder,
        scratch_schema(db or folder) as database,
        session(database) as connection,
        # As a BI tool connects, with the server's own settings.
        database.open() as reader,
    ):
        jit = "on" if value(reader, "select pg_jit_available()") else "off"
        print(f"\n{len(table):,} filings on PostgreSQL {value(reader, 'show server_version')}, JIT {jit}\n\n{HEADER}")
        load(connection, database, table, folder / "filings.csv")
        for model in OTHER_MODELS:
            connection.execute("call activate_model(%s)", [model])
        print(f"| The first build | {seconds(lambda: build(connection, database)):.3g} s | | |")
        year, lookup = score_a_year(reader, database), one_company(reader)
        report("One company, against a year", lookup, year)
        report("One company, against the same at a tenth of the data", lookup, small_lookup)
        dashboards = Dashboards(connection, reader, database, table, folder, year)
        dashboards.live()
        refit(connection, database)
        dashboards.store()
        dashboards.stored()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", help="a postgresql:// URL")
    parser.add_argument("--filings", type=int, default=225_000, help="in each year")
    given = parser.parse_args()
    ten_years(given.db, given.filings, one_year(given.db, given.filings))


if __name__ == "__main__":
    main()
