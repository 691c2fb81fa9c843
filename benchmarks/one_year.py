"""The rows for scoring one year's filings. Every way ends with the same table in the database, and they must agree."""

from collections.abc import Callable

import peers
import sqlalchemy as sa
from harness import command, report, seconds
from workbench import LAST_YEAR, Workbench

from finhealth_db.database.target import Connection, Database, value

A_YEAR = "A live year"
OURS = f"select filing_id, score, probability, health_class from financial_health where fiscal_year = {LAST_YEAR}"
DISAGREEING = f"""
    select count(*) from ({OURS}) as ours full join result using (filing_id)
    where (abs(ours.score - result.score) < 1e-9 and ours.health_class = result.health_class) is not true
"""


def time_result(reader: Connection, work: Callable[[], object], runs: int) -> float:
    """`work` must make the table `result`."""
    taken = seconds(work, runs, lambda: reader.execute("drop table if exists result"))
    disagreeing = value(reader, DISAGREEING)
    assert disagreeing == 0, f"{disagreeing} scores differ"
    reader.execute("drop table result")
    return taken


def time_select(reader: Connection, select: str) -> float:
    return time_result(reader, lambda: reader.execute(f"create table result as {select}"), 9)


def seconds_of_a_year(reader: Connection) -> float:
    return time_select(reader, OURS)


def bounds_of_the_year(reader: Connection) -> peers.Bounds:
    statement = "select feature, lower_bound, upper_bound from winsor_bounds where fiscal_year = %s"
    return {feature: (lower, upper) for feature, lower, upper in reader.execute(statement, [LAST_YEAR])}


def against_select(bench: Workbench) -> None:
    with bench.built.open() as reader:
        select = peers.hand_written_select(LAST_YEAR, bounds_of_the_year(reader), peers.JOINED)
        ours = seconds_of_a_year(reader)
        report(A_YEAR, "A hand-written SELECT over the same three tables", ours, time_select(reader, select))


def engine_for(database: Database) -> sa.Engine:
    def connect() -> Connection:
        opened = database.open()
        opened.autocommit = False
        return opened

    return sa.create_engine("postgresql+psycopg://", creator=connect, poolclass=sa.NullPool)


def against_flat_table(bench: Workbench) -> None:
    database = bench.copy(bench.built)
    with database.open() as reader:
        reader.execute(peers.FLAT_TABLE)
        reader.execute("vacuum analyze flat")
        bounds = bounds_of_the_year(reader)
        ours = seconds_of_a_year(reader)
        read_sql = time_result(reader, lambda: peers.with_read_sql(engine_for(database), LAST_YEAR, bounds), 1)
        report(A_YEAR, "pandas, with `read_sql` and `to_sql`", ours, read_sql)
        copy = time_result(reader, lambda: peers.with_copy(reader, LAST_YEAR, bounds), 3)
        report(A_YEAR, "pandas, with COPY both ways", ours, copy)
        flat = time_select(reader, peers.hand_written_select(LAST_YEAR, bounds))
        report(A_YEAR, "A hand-written SELECT over one flat table", ours, flat)


def time_model(database: Database, model: str) -> float:
    select = f"create table result as select * from scores where model = '{model}' and fiscal_year = {LAST_YEAR}"
    with database.open() as reader:
        return seconds(lambda: reader.execute(select), 5, lambda: reader.execute("drop table if exists result"))


def among_all_models(bench: Workbench) -> None:
    database = bench.copy(bench.built)
    with database.open() as reader:
        published = [name for (name,) in reader.execute("select model from model_catalogue where origin = 'published'")]
    previous = "nbb_2011"
    alone = {previous: time_model(database, previous)}
    for model in ("altman_z_double_prime", "sim_12"):
        command(database, "models", "activate", model)
        if previous != "nbb_2011":
            command(database, "models", "deactivate", previous)
        alone[model] = time_model(database, model)
        previous = model
    command(database, "models", "activate", *published)
    for model, taken in alone.items():
        work = f"A year of `{model}`, with all {len(published)} models active"
        report(work, "With only it and the flagship", time_model(database, model), taken)
