"""Real PostgreSQL servers for the tests. Each test gets a copy of a database that was built once."""

import importlib.util
import os
import shutil
import tempfile
from pathlib import Path

import psycopg
import pytest
from helpers import Dbt, Server
from hypothesis import HealthCheck, Phase, settings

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
for _name in ("FINHEALTH_DB", "FINHEALTH_SCHEMA"):
    os.environ.pop(_name, None)


def _open_folder():
    """pytest's own folders are closed to the unprivileged user who runs a server for root."""
    folder = Path(tempfile.mkdtemp(prefix="finhealth-test-")).resolve()
    folder.chmod(0o755)
    yield folder
    for file in folder.rglob("server.json"):
        EmbeddedServer(file.parent).stop()
    shutil.rmtree(folder)


folder = pytest.fixture(_open_folder, name="folder")
session_folder = pytest.fixture(_open_folder, scope="session", name="session_folder")


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    os.environ["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def embedded(session_folder):
    url = EmbeddedServer(session_folder / "server").start().url("postgres")
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute("alter system set fsync = off")
        connection.execute("select pg_reload_conf()")
    return Server(url)


@pytest.fixture(scope="session")
def external():
    if not (url := os.environ.get("FINHEALTH_TEST_POSTGRES")):
        pytest.skip("set FINHEALTH_TEST_POSTGRES to an administrator's URL to test another server too")
    return Server(url)


@pytest.fixture(scope="session", params=["embedded", "external"])
def server(request):
    return request.getfixturevalue(request.param)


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
def on_spark(tmp_path):
    """A copy of the Spark example."""
    if not importlib.util.find_spec("pyspark"):
        (pytest.fail if os.environ.get("FINHEALTH_TEST_REQUIRE_SPARK") else pytest.skip)(
            "needs the extra spark, and Java 17"
        )
    dbt = Dbt(tmp_path, "spark")
    # On so few rows, compiling Java well costs more than it saves.
    dbt.environment["JAVA_TOOL_OPTIONS"] = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
    return dbt


@pytest.fixture(scope="session")
def data():
    path = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not path.is_dir():
        (pytest.fail if os.environ.get("FINHEALTH_TEST_REQUIRE_DATA") else pytest.skip)(
            f"the real filings are not at {path}"
        )
    return path
