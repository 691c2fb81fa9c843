"""Which tests run, and on what. All workers share the servers, and a test gets a copy of a database that was built once."""

import gc
import importlib.util
import os
import runpy
import shutil
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pandas as pd
import pytest
import stand_ins
import warm_dbt
from helpers import OFFLINE, ROOT, Dbt, Server
from hypothesis import HealthCheck, Phase, settings

import finhealth_db
from finhealth_db.database.embedded import EmbeddedServer

settings.register_profile(
    "seeded",
    derandomize=True,
    phases=[Phase.generate],
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# The user's own database, keys and mirrors stay out of the tests. So does a proxy, which could carry a request away.
for _name in list(os.environ):
    if (_name.startswith("FINHEALTH_") and not _name.startswith("FINHEALTH_TEST_")) or _name.lower().endswith("_proxy"):
        del os.environ[_name]
runpy.run_path(str(OFFLINE / "sitecustomize.py"))
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(OFFLINE), os.environ.get("PYTHONPATH")]))
# The cores are taken by the workers, so NumPy's threads would only wait for each other. Nobody reads dbt's log file.
os.environ.update(OPENBLAS_NUM_THREADS="1", DBT_LOG_LEVEL_FILE="none")
# With pandas and SciPy loaded, frequent collections of garbage take a twentieth of the time.
gc.set_threshold(100_000)

JAVA_FOR_FEW_ROWS = [
    # Compiling Java well costs more than it saves. The quick compiler alone would get too small a cache for Spark.
    "-XX:TieredStopAtLevel=1",
    "-XX:ReservedCodeCacheSize=256m",
    "-XX:+UseSerialGC",
    "-XX:NewSize=300m",
    "-XX:+UseTransparentHugePages",
    # Each of Spark's processes loads tens of thousands of classes.
    "-XX:MetaspaceSize=400m",
    "-XX:+UnlockDiagnosticVMOptions",
    "-XX:-BytecodeVerificationRemote",
    # Spark describes each plan for a web page that is off.
    "-Dspark.sql.ui.explainMode=simple",
    "-Dspark.sql.maxPlanStringLength=1000",
    # Planning again after each stage and compiling whole stages take longer than the work.
    "-Dspark.sql.adaptive.enabled=false",
    "-Dspark.sql.codegen.wholeStage=false",
    "-Dspark.sql.codegen.factoryMode=NO_CODEGEN",
]


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="also run the tests that are marked slow")


def pytest_report_header(config):
    return [] if config.getoption("all") else "Slow tests run only with --all, or if you name their file."


def pytest_configure(config):
    """The first process makes the folder of the run, and its workers inherit the variables."""
    if not hasattr(config, "workerinput"):
        stack = ExitStack()
        config.add_cleanup(stack.close)
        folder = stack.enter_context(_open_folder())
        os.environ.update(FINHEALTH_TEST_FOLDER=str(folder), XDG_CACHE_HOME=str(folder / "cache"))
    os.environ["FINHEALTH_TEST_ATTEMPTS"] = f"{os.environ['FINHEALTH_TEST_FOLDER']}/attempts-{os.getpid()}"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    named = {(config.invocation_params.dir / argument.split("::")[0]).resolve() for argument in config.args}
    slow = [item for item in items if item.get_closest_marker("slow")]
    left_out = [] if config.getoption("all") else [item for item in slow if item.path.resolve() not in named]
    config.hook.pytest_deselected(items=left_out)
    items[:] = [item for item in items if item not in left_out]

    # Slow files go first, and Spark's before all, so that the workers end together.
    slow_files = {item.path for item in slow}
    items.sort(key=lambda item: (item.path.parent.name != "package", item.path not in slow_files))
    for item in items:
        if _shares_a_fixture(item) and not item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.xdist_group(item.path.stem))


def _shares_a_fixture(item):
    """Such tests stay on one worker, which then makes the fixture once."""
    fixtures = item._fixtureinfo.name2fixturedefs
    return any(found[-1].scope == "module" for name, found in fixtures.items() if name != "server")


@contextmanager
def _open_folder():
    """pytest's own folders are closed to the unprivileged user who runs a server for root."""
    folder = Path(tempfile.mkdtemp(prefix="finhealth-test-")).resolve()
    folder.chmod(0o755)
    yield folder
    for file in folder.rglob("server.json"):
        EmbeddedServer(file.parent).stop()
    shutil.rmtree(folder)


@pytest.fixture(autouse=True)
def only_loopback():
    """Fails a test that tried to reach another machine, from any of its Python processes."""
    attempts = Path(os.environ["FINHEALTH_TEST_ATTEMPTS"])
    yield
    if attempts.exists():
        hosts = attempts.read_text().split()
        attempts.unlink()
        pytest.fail(f"it tried to connect to {', '.join(hosts)}")


@pytest.fixture
def registers(monkeypatch, tmp_path):
    """A stand-in for each register, by its code. The environment leads to them, and has their keys."""
    with stand_ins.serving() as (servers, variables):
        for name, value in (variables | {"FINHEALTH_FILINGS": str(tmp_path / "fetched")}).items():
            monkeypatch.setenv(name, value)
        yield servers


@pytest.fixture
def folder():
    with _open_folder() as folder:
        yield folder


@pytest.fixture(scope="session")
def session_folder():
    """One for all workers."""
    return Path(os.environ["FINHEALTH_TEST_FOLDER"])


@pytest.fixture(scope="session")
def warm():
    """Makes the runs of dbt start faster."""
    with warm_dbt.serving():
        yield


@pytest.fixture(scope="session")
def embedded(session_folder, warm):
    url = EmbeddedServer(session_folder / "server").start().url("postgres")
    server = Server(url, session_folder / "embedded")
    server.run("alter system set fsync = off")
    server.run("select pg_reload_conf()")
    return server


@pytest.fixture(scope="session")
def external(session_folder, warm):
    if not (url := os.environ.get("FINHEALTH_TEST_POSTGRES")):
        pytest.skip("set FINHEALTH_TEST_POSTGRES to an administrator's URL to test another server too")
    return Server(url, session_folder / "external")


@pytest.fixture(scope="module", params=["embedded", "external"])
def server(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="module")
def register(embedded):
    """A synthetic register with the example filings, and an exposure to a stranger. Tests only read it."""

    def fill(db):
        stranger = pd.DataFrame([{"company_id": "stranger", "exposure": 1000}])
        db.api.score(finhealth_db.synth(2500, (2020, 2022), seed=1), ROOT / "examples/filings", stranger)

    yield from embedded.lend(embedded.prepared("register", fill, embedded.template))


@pytest.fixture
def db(embedded):
    """A built database with no filings, on the embedded server."""
    yield from embedded.lend(embedded.template)


@pytest.fixture
def any_db(server):
    """The same on each server in turn."""
    yield from server.lend(server.template)


@pytest.fixture
def empty_db(server):
    yield from server.lend(None)


@pytest.fixture
def on_spark(tmp_path, warm):
    """A copy of the Spark example."""
    if not importlib.util.find_spec("pyspark"):
        (pytest.fail if os.environ.get("FINHEALTH_TEST_REQUIRE_SPARK") else pytest.skip)(
            "needs the extra spark, and Java 17"
        )
    dbt = Dbt(tmp_path, "spark")
    dbt.environment["JAVA_TOOL_OPTIONS"] = " ".join(JAVA_FOR_FEW_ROWS)
    return dbt


@pytest.fixture(scope="session")
def data():
    path = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not path.is_dir():
        (pytest.fail if os.environ.get("FINHEALTH_TEST_REQUIRE_DATA") else pytest.skip)(
            f"the real filings are not at {path}"
        )
    return path
