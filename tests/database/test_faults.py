"""Commands that are killed, cut off or locked out, on servers that the tests may kill too.

A transaction of the test's stops each command halfway, so that every fault strikes at a known point.
"""

import os
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

import psutil
import psycopg
import pytest
from helpers import ROOT, SOUND_SCORE, Db, Server, cli, filing, start, wait_until, write_table

import finhealth_db
from finhealth_db.database.embedded import EmbeddedServer
from finhealth_db.database.install import migrate
from finhealth_db.database.target import Database

pytestmark = pytest.mark.slow


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


class OwnServer(Server):
    def __init__(self, data, launch, folder):
        self.data, self.launch = data, launch
        super().__init__(launch(), folder)

    def kill(self):
        """Only the main process, as the out-of-memory killer would. Returns those that it leaves behind."""
        main = psutil.Process(int((self.data / "postmaster.pid").read_text().split()[0]))
        orphans = main.children()
        main.kill()
        wait_until(lambda: is_gone(main))
        return orphans


@pytest.fixture(scope="module")
def own_embedded(session_folder, tmp_path_factory, warm):
    home = session_folder / "mortal"

    def launch():
        cli("--db", home, "db", "url")
        return EmbeddedServer(home).login().url("postgres")

    return OwnServer(home / "postgres/data", launch, tmp_path_factory.mktemp("notes"))


@pytest.fixture(scope="module")
def own_debian(session_folder, tmp_path_factory, warm):
    if not os.environ.get("FINHEALTH_TEST_POSTGRES") or os.geteuid() or not Path("/usr/lib/postgresql/15").exists():
        pytest.skip("needs root, Debian's PostgreSQL 15 and FINHEALTH_TEST_POSTGRES, as in .ci/run")
    home = session_folder / "debian"

    def launch():
        # An init system would have reaped the killed server.
        (home / "data/postmaster.pid").unlink(missing_ok=True)
        return subprocess.check_output([ROOT / ".ci/postgres", "start", home], text=True).strip()

    yield OwnServer(home / "data", launch, tmp_path_factory.mktemp("notes"))
    subprocess.run([ROOT / ".ci/postgres", "stop", home], cwd="/", check=True)


@pytest.fixture(
    params=[pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in ("own_embedded", "own_debian")]
)
def own(request):
    return request.getfixturevalue(request.param)


# For a command that takes long to reach its lock, and that meets a fault in the same way on every server.
on_own_embedded = pytest.mark.parametrize(
    "own", [pytest.param("own_embedded", marks=pytest.mark.xdist_group("own_embedded"))], indirect=True
)


@pytest.fixture
def db(own):
    yield from own.lend(own.template)


@pytest.fixture
def empty_db(own):
    yield from own.lend(None)


def strike_once(db, fault, blocker, arguments):
    others = "from pg_stat_activity where datname = current_database() and usename = user and pid <> pg_backend_pid()"
    holder, watcher, orphans = db.connect(), db.connect(), []
    holder.execute(f"begin; {blocker}")
    running = start(
        *arguments, env={"FINHEALTH_DB": db.url, "FINHEALTH_LOCK_WAIT": "2" if fault == "lock held" else "600"}
    )
    wait_until(
        lambda: running.poll() is not None or watcher.execute(f"select {others} and wait_event = 'relation'").rowcount
    )
    assert running.poll() is None, (fault, running.communicate()[1])
    children = psutil.Process(running.pid).children()
    if fault == "connection dropped":
        watcher.execute(f"select pg_terminate_backend(pid) {others} and pid <> {holder.info.backend_pid}")
    elif fault == "command killed":
        running.kill()
    elif fault == "server killed":
        orphans = db.server.kill()
    message = running.communicate(timeout=120)[1]
    assert running.returncode == (-signal.SIGKILL if fault == "command killed" else 1), (fault, message)
    assert "Traceback" not in message, message
    assert db.server.password not in message
    assert fault != "lock held" or str(holder.info.backend_pid) in message, message
    wait_until(lambda: all(map(is_gone, children)))
    holder.close()
    watcher.close()
    if fault == "server killed":
        wait_until(lambda: all(map(is_gone, orphans)))
        db.server.launch()


def strike(db, blocker, *arguments):
    """Stops the command at `blocker` four times, with another fault each time, and yields after each."""
    for fault in ("lock held", "connection dropped", "command killed", "server killed"):
        strike_once(db, fault, blocker, arguments)
        yield fault


def test_a_load_that_is_cut_short_stores_nothing_and_loses_nothing(db, tmp_path):
    db.api.load(write_table(tmp_path / "a.csv", [filing("kept")]))
    before, file = db.contents(), write_table(tmp_path / "b.csv", [filing("new", failed_on="2021-06-01")])
    for fault in strike(db, "lock legal_events in share mode", "load", file):
        assert db.contents() == before, fault
    assert list(db.api.score(file).score) == [pytest.approx(SOUND_SCORE)]
    assert db.column("select company_id from scores order by 1") == ["kept", "new"]


@on_own_embedded
def test_a_build_that_is_cut_short_leaves_working_views_and_is_finished_by_the_next_command(db, tmp_path):
    file = write_table(tmp_path / "a.csv", [filing(n) for n in range(10)])
    db.api.score(file)
    before = db.scores("financial_health")
    for fault in strike(db, "select from winsor_bounds", "build", "--set", "minimum_population=10"):
        assert db.scores("financial_health") == before, fault
    assert "build" in db.findings()
    assert set(db.api.score(file).bounds_source) == {"own_year"}
    assert db.findings(status=0) == {}


@on_own_embedded
def test_a_build_that_loses_its_lock_changes_no_more_views(db, tmp_path):
    db.api.score(write_table(tmp_path / "a.csv", [filing("debtor")]))
    db.rows("insert into exposures (company_id, exposure) values ('debtor', 100)")
    here = "from pg_stat_activity where datname = current_database()"
    with db.connect() as holder:
        holder.execute("begin; select from nbb_bounds")
        changes = ("--set", "minimum_population=10", "--set", "loss_given_default=0.9")
        running = start("build", *changes, env={"FINHEALTH_DB": db.url})
        wait_until(lambda: db.value(f"select count(*) {here} and wait_event = 'relation'"))
        db.rows(f"select pg_terminate_backend(pid) {here} and pid in (select pid from pg_locks where objsubid = 2)")
    message = running.communicate(timeout=120)[1]
    assert running.returncode == 1, message
    assert db.value("select loss_given_default from portfolio_risk") == 0.45


@on_own_embedded
def test_a_refresh_that_is_cut_short_leaves_all_stored_marts_as_they_were(db, tmp_path):
    def companies():
        marts = ("filing_facts", "company_standing", "company_health", "watchlist")
        lists = (f"array(select distinct company_id from {mart} order by 1) as {mart}" for mart in marts)
        return list(db.row(f"select {', '.join(lists)}").values())

    db.api.load(write_table(tmp_path / "a.csv", [filing("kept", failed_on="2021-06-01")]))
    db.api.build(settings={"marts": "stored"})
    file = write_table(tmp_path / "b.csv", [filing("new", failed_on="2021-06-01")])
    # The watchlist is written after the other three.
    blocker = "lock watchlist__stored in share mode"
    strike_once(db, "server killed", blocker, ("score", file))
    assert companies() == [["kept"]] * 4
    assert db.value("select is_stale from mart_freshness")
    # The server may finish the refresh of a command that was killed, but only whole.
    strike_once(db, "command killed", blocker, ("score", file))
    assert companies() in ([["kept"]] * 4, [["kept", "new"]] * 4)
    db.api.score(file)
    assert companies() == [["kept", "new"]] * 4
    assert db.findings(status=0) == {}


def test_a_migration_that_is_cut_short_leaves_the_old_schema_and_then_keeps_every_row(empty_db):
    db = empty_db
    migrate(Database(db.url), "0007")
    db.rows(
        "insert into companies (company_id) values ('old');"
        "insert into filings (company_id, closing_date, version) values ('old', '2019-12-31', 1);"
        "insert into statements (filing_id, total_assets, equity) values (1, 400, 100);"
        "create view mine as select total_assets from statements;"
        "create function refuse() returns trigger language plpgsql as $$ begin raise 'fired'; end $$;"
        "create trigger of_an_older_release after update on statements execute function refuse()"
    )
    before = db.rows("table statements")
    for fault in strike(db, "select from stored_relations", "db", "migrate"):
        assert (db.value("table alembic_version"), db.rows("table statements")) == ("0007", before), fault
    assert "revision 0007. Run `finhealth db migrate`" in db.findings()["migrations"]
    assert db.api.sql("select fiscal_year, equity_ratio, total_assets from ratios, mine").values.tolist() == [
        [2019, 0.25, 400]
    ]


@on_own_embedded
def test_a_fit_that_is_cut_short_stores_no_part_of_a_model(db):
    db.api.score(finhealth_db.synth(900, (2015, 2016), seed=1))
    arguments = ("fit", "mine", "--features", "equity_ratio", "--as-of", "2020-01-01", "--activate")
    for fault in strike(db, "lock model_classes in share mode", *arguments):
        assert (
            db.rows(
                "select model from models where model = 'mine' union all select model from coefficients where model = 'mine'"
            )
            == []
        ), fault
    db.cli(*arguments)
    assert db.row("select distinct model_version, status from scores where model = 'mine'") == {
        "model_version": 1,
        "status": "scored",
    }


@pytest.mark.xdist_group("own_embedded")
def test_the_embedded_server_restarts_while_a_killed_one_is_still_at_work(own_embedded):
    db = own_embedded.create(own_embedded.template)
    db.rows("insert into companies (company_id) values ('kept')")
    with db.connect() as busy:
        busy.execute("set client_connection_check_interval = 0; set statement_timeout = '100s'")
        busy.pgconn.send_query(b"do $$ begin insert into companies (company_id) values ('half'); loop end loop; end $$")
        wait_until(
            lambda: db.rows("select 1 from pg_stat_activity where backend_xid is not null and datname = %s", db.name)
        )
        own_embedded.kill()
        own_embedded.launch()
        busy.close()
    assert db.column("select company_id from companies") == ["kept"]


@pytest.mark.xdist_group("own_debian")
def test_options_of_the_url_reach_dbt(own_debian, tmp_path):
    """The server lets this database be reached only over TLS, with a client certificate."""
    data, db = own_debian.data, own_debian.create(None)
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -keyout tls.key -out tls.crt"
    subprocess.run(request.split(), cwd=tmp_path, check=True, capture_output=True)
    for name in ("server.key", "server.crt"):
        source = tmp_path / name.replace("server", "tls")
        subprocess.run(["install", "-o", "postgres", "-m", "600", source, data / name], check=True)
    rules = f"hostssl {db.name} all all scram-sha-256 clientcert=verify-ca\nhost {db.name} all all reject\n"
    (data / "pg_hba.conf").write_text(rules + (data / "pg_hba.conf").read_text())
    for statement in (
        "alter system set ssl = on",
        "alter system set ssl_ca_file = 'server.crt'",
        "select pg_reload_conf()",
    ):
        own_debian.run(statement)
    with pytest.raises(psycopg.OperationalError):
        wait_until(lambda: psycopg.connect(db.url).close())
    url = f"{db.url}?sslmode=verify-full&sslrootcert=tls.crt&sslcert=tls.crt&sslkey=tls.key"
    assert Db(url, db.name, own_debian).cli(
        "sql", "select count(*) from scores", "--format", "csv", cwd=tmp_path
    ).stdout.split() == ["count", "0"]
