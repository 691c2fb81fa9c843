"""Behind a real PgBouncer, readers get the rows that the server gives directly, and a command works or refuses."""

import re
import shlex
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir
from threading import Event

import psycopg
import pytest
import typer
from helpers import ROOT, filing, write_table
from pgbouncer import pooling

from finhealth_db.cli import app

pytestmark = pytest.mark.slow

OTHER = "altman_z_double_prime"
CURE = "Give --db the server's own port, or a pool in session mode."
DASHBOARD = dict(re.findall(r"^-- (.*)\n(.*);$", (ROOT / "examples/superset/queries.sql").read_text(), re.MULTILINE))
# All that a client could leave behind for the next one. The application's name is PgBouncer's to set.
LEFT_BEHIND = """
    select name || ' = ' || setting from pg_settings where source = 'session' and name <> 'application_name'
        and setting <> reset_val
    union all
    select name from unnest(array['as_of', 'horizon_days', 'failure_events', 'marts', 'load_id']) as name
    where current_setting('finhealth.' || name, true) <> ''
    union all
    select 'an advisory lock' from pg_locks where locktype = 'advisory' and pid = pg_backend_pid()
    union all
    select statement from pg_prepared_statements
    union all
    select relname from pg_class where relnamespace = pg_my_temp_schema()
"""
# These must print what they print on a direct connection.
READING = [
    "find DEMO",
    f"explain DEMO-2 --model {OTHER} --change 42/48=-20%",
    "watchlist",
    "portfolio --change 9901=-20%",
    "changes --since 2020-01-01",
    "match",
    "provision",
    "limits",
    "history DEMO-2",
    f"validate {OTHER} --years 2020:2020 --horizon 365 --as-of 2023-12-31",
    "explore --features equity_ratio --train 2020:2020 --as-of 2024-12-31",
    "sql \"set finhealth.as_of = '2021-06-30'; select max(closing_date) from company_health\"",
    "loads list",
    "models list",
    f"models show {OTHER}",
    f"models export {OTHER}",
    "features list",
    "export --seeds --out seeds",
    "db backup backup.zip",
]
WORKING = [
    f"report company DEMO-2 --model {OTHER} --out company.html",
    f"report portfolio --model {OTHER} --out portfolio.html",
    f"report model {OTHER} --out model.html",
    "doctor",
    "db status",
    "db url",
    "db migrate",
]
REFUSING = [
    "load new.csv",
    "score new.csv",
    "fetch FR123456782 --out fetched",
    "loads undo 1",
    "remove DEMO-2",
    "build --set minimum_peers=5",
    "fit mine --like nbb_2011",
    f"calibrate {OTHER}",
    "explain DEMO-2 --model zmijewski_1984",
    f"models use {OTHER}",
    "models activate zmijewski_1984",
    f"models deactivate {OTHER}",
    f"models rollback {OTHER}",
    "models import other.json --name mine",
    "features add mine 'equity / total_assets'",
    "features remove own",
    "db migrate --schema another",
    "db restore whole.zip --schema another",
    "sql vacuum",
]


@pytest.fixture(scope="module")
def direct(register):
    with register.connect() as connection:
        connection.execute("call activate_model(%s)", [OTHER])
        connection.execute("call add_feature('own', 'equity', 'equity')")
    register.api.build(settings={"stored_scores": "history", "marts": "stored"})
    return register


@pytest.fixture(scope="module")
def pools(direct):
    """In `single`, every client gets the one server connection, so nothing that is left there can hide."""
    with pooling(direct, single=("transaction", 1), shared=("transaction", 2)) as pools:
        yield pools


@pytest.fixture(scope="module")
def files(direct, tmp_path_factory):
    folder = tmp_path_factory.mktemp("pooler")
    write_table(folder / "new.csv", [filing("NEW")])
    direct.api.export_model(OTHER, out=folder / "other.json")
    direct.api.backup(folder / "whole.zip")
    return folder


def run(db, files, line, status=0):
    with chdir(files):
        return db.cli(*shlex.split(line), "--format", "csv", status=status)


def read(db, statement):
    """As a BI tool does, with none of our settings."""
    with psycopg.connect(db.url, autocommit=True, prepare_threshold=None) as connection:
        return connection.execute(statement).fetchall()


def rounded(text):
    """The last digits of a sum depend on the order of its rows."""
    return re.sub(r"\d+\.\d{7,}", lambda number: f"{float(number[0]):.7g}", text)


def all_that_is_stored(db):
    tables = db.column("select oid::regclass::text from pg_class where relkind = 'r' and oid >= 16384")
    digests = (f"select '{table}' as name, sum(hashtext(t::text)) from {table} as t" for table in tables)
    return db.rows(" union all ".join(digests) + " order by name")


def test_a_dashboard_gets_its_own_rows_beside_commands_with_another_model(direct, pools):
    def charts(db):
        return {title: sorted(rounded(str(row)) for row in read(db, query)) for title, query in DASHBOARD.items()}

    expected = charts(direct)
    assert sum(map(bool, expected.values())) > len(DASHBOARD) / 2
    is_done = Event()

    def explain_until_done():
        models = set()
        while not is_done.is_set():
            models.update(pools["shared"].api.explain("DEMO-2", model=OTHER)["health"].model)
            is_done.wait(1)
        return models

    with ThreadPoolExecutor(1) as beside:
        explained = beside.submit(explain_until_done)
        try:
            found = charts(pools["shared"])
        finally:
            is_done.set()
    assert found == expected
    assert explained.result() == {OTHER}


@pytest.mark.parametrize("line", READING)
def test_a_command_that_reads_prints_the_same_and_leaves_nothing(direct, pools, files, line):
    printed = run(pools["single"], files, line).stdout
    assert read(pools["single"], LEFT_BEHIND) == []
    assert printed.count("\n") > 1
    assert rounded(printed) == rounded(run(direct, files, line).stdout)


@pytest.mark.parametrize("line", WORKING)
def test_reports_and_checks_work_and_leave_nothing(pools, files, line):
    run(pools["single"], files, line)
    assert read(pools["single"], LEFT_BEHIND) == []


@pytest.mark.parametrize("line", REFUSING)
def test_a_command_that_needs_a_session_names_the_cure_and_changes_nothing(direct, pools, files, line):
    before = all_that_is_stored(direct)
    assert CURE in " ".join(run(pools["single"], files, line, status=1).stderr.split())
    assert read(pools["single"], LEFT_BEHIND) == []
    assert all_that_is_stored(direct) == before


def test_a_small_write_is_stored_and_leaves_nothing(direct, pools, files):
    run(pools["single"], files, "features label own 'Own funds'")
    run(pools["single"], files, "sql 'create temporary table draft as select 7 as n; create table kept as table draft'")
    assert read(pools["single"], LEFT_BEHIND) == []
    assert direct.value("select label from feature_catalogue where name = 'own'") == "Own funds"
    assert direct.value("select n from kept") == 7


def test_a_link_an_override_and_a_close_are_stored_and_leave_nothing(direct, pools, files):
    for line in ("match stranger DEMO-1", "override DEMO-1 --class 6 --reason Invented", "provision --close"):
        run(pools["single"], files, line)
        assert read(pools["single"], LEFT_BEHIND) == []
    direct.rows("call refresh_statistics()")
    assert direct.column("select distinct final_class from closed_provisions where company_id = 'DEMO-1'") == [6]


def test_a_command_computes_stale_marts_and_the_next_reader_still_gets_the_stored_ones(direct, pools):
    stored_name = "select company_name from finhealth.company_health where company_id = 'DEMO-2'"
    ((name,),) = read(direct, stored_name)
    rename = "update companies set name = %s where company_id = 'DEMO-2'"
    direct.rows(rename, "Renamed")
    try:
        assert "Renamed" in pools["single"].api.company_report("DEMO-2")
        assert read(pools["single"], stored_name) == [(name,)]
        assert read(pools["single"], LEFT_BEHIND) == []
    finally:
        direct.rows(rename, name)
        direct.rows("call refresh_statistics()")


def test_a_plain_set_reaches_the_next_client_and_set_local_does_not(direct):
    with pooling(direct, single=("transaction", 1)) as pools, psycopg.connect(pools["single"].url) as client:
        client.execute("set local finhealth.horizon_days = 365; set finhealth.as_of = '2021-06-30'")
        client.commit()
        assert read(pools["single"], LEFT_BEHIND) == [("as_of",)]


def test_every_command_is_tried():
    def names(command, path=()):
        below = getattr(command, "commands", {})
        return [name for word in below for name in names(below[word], (*path, word))] or [" ".join(path)]

    tried = [*READING, *WORKING, *REFUSING, "features label", "override"]
    untried = {name for name in names(typer.main.get_command(app)) if not any(line.startswith(name) for line in tried)}
    # The first three never connect to a URL. The last needs the right to create roles, and is one script of SQL.
    assert untried == {"demo", "synth", "db stop", "db roles"}


def test_a_lock_that_is_held_is_named(direct, pools, monkeypatch):
    monkeypatch.setenv("FINHEALTH_LOCK_WAIT", "1")
    with direct.connect() as holder, holder.transaction():
        holder.execute("lock table exposures")
        refused = pools["single"].cli("sql", "table exposures", status=1)
        assert f"process {holder.info.backend_pid} " in " ".join(refused.stderr.split())


def test_a_full_pool_in_session_mode_still_loads(db, tmp_path):
    with pooling(db, full=("session", 1)) as pools:
        pools["full"].api.load(write_table(tmp_path / "first.csv", [filing("A")]))
    assert db.column("select company_id from filings") == ["A"]


def test_a_pool_in_session_mode_loads_and_builds_what_one_in_transaction_mode_will_not(db, tmp_path):
    db.api.load(write_table(tmp_path / "first.csv", [filing("A")]))
    with pooling(db, **{db.name: ("session", 10)}, alias=("session", 2), by_transaction=("transaction", 2)) as pools:
        refused = pools["by_transaction"].cli("validate", "nbb_2011", status=1)
        assert CURE in " ".join(refused.stderr.split())
        assert f"a pool that is named {db.name}" in " ".join(pools["alias"].cli("build", status=1).stderr.split())
        scored = pools[db.name].api.score(write_table(tmp_path / "second.csv", [filing("B")]), model=OTHER)
    assert scored[["company_id", "model"]].values.tolist() == [["B", OTHER]]
