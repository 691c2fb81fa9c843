"""The rows for the long commands: loading, storing the marts and fitting."""

from pathlib import Path

import peers
from harness import ROOT, command, report, report_size, seconds
from workbench import FIRST_YEAR, STACKED, Step, Workbench

from finhealth_db.api import Client
from finhealth_db.database.rows import query
from finhealth_db.database.session import connected
from finhealth_db.database.target import value
from finhealth_db.regression.terms import design_matrix, features_of

WHEN_STACKED = f"The stacked studies, {STACKED}"
TRAINING = (FIRST_YEAR, FIRST_YEAR + 1)
AS_OF = "2024-01-01"
MEBIBYTES = "select sum(pg_total_relation_size(name::regclass))::float8 / 2 ^ 20 from ({}) as tables (name)"
MARTS = "select relation || '__stored' from stored_relations where is_mart"
ACCOUNTS = "values ('companies'), ('filings'), ('statements')"


def load(bench: Workbench) -> None:
    ours = bench.loaded
    report("`load`", WHEN_STACKED, ours.seconds, bench.loaded_when_stacked.seconds)
    report_size("`load`: the command's memory", ours.memory)
    with connected(bench.copy(ours.database)) as connection:
        # The least that any loader of this schema could take.
        connection.execute(peers.KEYED_TABLES)
        keyed = seconds(lambda: connection.execute(peers.KEYED_INSERT))
        bare = seconds(lambda: peers.bare_copy(connection, bench.file, bench.table.schema))
    report("`load`", "Inserting ready rows under our keys and checks", ours.seconds, keyed)
    report("`load`", "A bare COPY", ours.seconds, bare)


def time_refresh(stored: Step, newcomers: Path, code: Path) -> float:
    command(stored.database, "load", newcomers, code=code)
    with connected(stored.database) as connection:
        assert value(connection, "select marts_are_stale()")
        taken = seconds(lambda: connection.execute("call refresh_statistics()"))
        assert not value(connection, "select marts_are_stale()")
    return taken


def stored_marts(bench: Workbench) -> None:
    code = bench.code_of(STACKED)
    ours = bench.stored
    theirs = bench.store_marts(bench.loaded_when_stacked.database, code)
    report("The build that first stores the marts", WHEN_STACKED, ours.seconds, theirs.seconds)
    our_idle, _ = command(ours.database, "build")
    their_idle, _ = command(theirs.database, "build", code=code)
    report("A build with nothing to store", WHEN_STACKED, our_idle, their_idle)
    newcomers = bench.newcomers(1000)
    our_refresh = time_refresh(ours, newcomers, ROOT)
    their_refresh = time_refresh(theirs, newcomers, code)
    report("A refresh of the stored marts after 1,000 filings", WHEN_STACKED, our_refresh, their_refresh)
    with connected(ours.database) as connection:
        report_size("The stored marts on disk", value(connection, MEBIBYTES.format(MARTS)))
        report_size("The accounts on disk", value(connection, MEBIBYTES.format(ACCOUNTS)))


def refit(bench: Workbench) -> None:
    """The first fit also runs dbt, which a refit of the same terms does not. It must find the peer's coefficients."""
    database = bench.copy(bench.built)
    years = "{}:{}".format(*TRAINING)
    first, memory = command(database, "fit", "again", "--like", "nbb_2011", "--train", years, "--as-of", AS_OF)
    ours = seconds(lambda: Client(database).fit("again", like="nbb_2011", train=TRAINING, as_of=AS_OF), 3)
    with connected(database) as connection:
        terms = "select term, coefficient from coefficients where model = 'again' and model_version = 1"
        fitted = dict(connection.execute(terms))
        connection.execute(f"set finhealth.as_of = '{AS_OF}'")
        sample = f"""
            select labels.company_id, failed, {", ".join(features_of(fitted))}
            from features join labels using (filing_id)
            where features.fiscal_year between %s and %s and failed is not null
        """
        rows = query(connection, sample, TRAINING).frame()
    matrix = design_matrix(rows, list(fitted))
    groups = rows.company_id.factorize()[0]

    def peer() -> None:
        found = peers.logit(rows.failed.to_numpy(), matrix, groups)
        assert abs(found - list(fitted.values())).max() < 1e-6

    theirs = seconds(peer, 3)
    report(f"A refit of `nbb_2011` on {len(rows):,} filings", "statsmodels, in memory", ours, theirs)
    report("The first such `fit`, with imports and dbt", "statsmodels, in memory", first, theirs)
    report_size("The first such `fit`: the command's memory", memory)
