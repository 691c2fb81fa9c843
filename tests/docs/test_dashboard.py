"""The Superset dashboard fits the views. scripts/check_dashboard.py tries it in Superset itself."""

import io
import re
import secrets
import sys
import zipfile
from unittest.mock import patch

import psycopg
import pytest
import yaml
from helpers import ROOT, Db
from sqlalchemy.engine import make_url

EXAMPLE = ROOT / "examples/superset"
with patch.object(sys, "path", [str(EXAMPLE), *sys.path]):
    import bundle
    import install

DATASETS, FILTERS = bundle.DEFINITION["datasets"], bundle.DEFINITION["filters"]
QUERIES = dict(re.findall(r"^-- (.*)\n(.*);$", (EXAMPLE / "queries.sql").read_text(), re.MULTILINE))
USERS = {chart["title"]: chart for chart in bundle.CHARTS} | {f"Filter: {name}": it for name, it in FILTERS.items()}
PASSWORD = "a@b/c%d e"


@pytest.fixture(scope="module")
def new_login(register):
    """Makes a login with these options of CREATE ROLE, and returns its address without the password."""
    server = register.server
    Db(f"{server.admin_url.rsplit('/', 1)[0]}/{register.name}", register.name, server).cli("db", "roles")

    def make(options):
        name = f"dashboard_{secrets.token_hex(4)}"
        server.run(f"create role {name} login password '{PASSWORD}' {options}")
        return f"postgresql://{name}@{register.url.split('@')[1]}"

    return make


@pytest.fixture(scope="module")
def reader(new_login):
    address = new_login("in role finhealth_reader")
    with psycopg.connect(address, password=PASSWORD, options=bundle.SESSION, autocommit=True) as connection:
        yield connection


@pytest.fixture
def run_install(monkeypatch):
    """Runs the command up to the upload. Returns its status, and the files that it would have sent."""
    monkeypatch.setenv("PGPASSWORD", PASSWORD)
    monkeypatch.setenv("SUPERSET_PASSWORD", "other")

    def run(*arguments, failure=None):
        with patch.object(install, "upload", side_effect=failure) as upload:
            status = install.main(["--superset", "http://127.0.0.1:8088", *arguments])
        if not upload.called:
            return status, {}
        with zipfile.ZipFile(io.BytesIO(upload.call_args.args[2])) as file:
            return status, {name: yaml.safe_load(file.read(name)) for name in file.namelist()}

    return run


def test_charts_and_filters_name_only_columns_and_metrics_that_exist(reader):
    columns = install.column_types(reader, "finhealth")
    for name, user in USERS.items():
        named = [user[key] for key in ("x", "y", "series", "metric", "column") if key in user]
        for key in ("columns", "metrics", "coloured", "sort"):
            named += [user[key]] if isinstance(user.get(key), str) else user.get(key, [])
        # Superset silently skips a filter on a column that the dataset lacks.
        named += [FILTERS[followed]["column"] for followed in user.get("filters", [])]
        known = {*columns[user["dataset"]], *DATASETS[user["dataset"]].get("metrics", {})}
        assert {each.removeprefix("-") for each in named} <= known, name


def test_each_chart_and_filter_has_a_recorded_query_of_its_present_definition():
    """To mend this, run scripts/check_dashboard.py."""

    def squeezed(text):
        return re.sub(r"[\s()]", "", text).lower()

    assert list(QUERIES) == list(USERS)
    assert len(USERS) == len(bundle.CHARTS) + len(FILTERS), "two charts have the same title"
    for name, user in USERS.items():
        metrics = DATASETS[user["dataset"]].get("metrics", {})
        parts = [bundle.dataset_sql(user["dataset"], "finhealth"), user.get("where", "")]
        parts += [metrics[metric] for metric in [user.get("metric"), *user.get("metrics", [])] if metric]
        assert [part for part in parts if squeezed(part) not in squeezed(QUERIES[name])] == [], name


def test_the_reader_gets_rows_from_each_recorded_query(reader):
    (company,) = reader.execute("select min(company_id) from finhealth.company_health where trend = 'worse'").fetchone()
    queries = {name: re.sub(r"'SYN\d+'", f"'{company}'", query) for name, query in QUERIES.items()}
    assert [name for name, query in queries.items() if not reader.execute(query).fetchall()] == []


@pytest.mark.parametrize(
    ("views", "needed"),
    [
        ("score_reasons|score_changes|peer_ratios|key_figures", {"company_id"}),
        ("filing_facts", {"company_id", "fiscal_year"}),
        ("class_shares|class_migration", {"model"}),
    ],
)
def test_a_view_that_is_slow_or_mixes_models_has_a_required_filter(views, needed):
    charts = [chart for chart in bundle.CHARTS if re.search(rf"\.({views})\b", DATASETS[chart["dataset"]]["sql"])]
    assert charts
    for chart in charts:
        required = {FILTERS[name]["column"] for name in chart["filters"] if FILTERS[name].get("required")}
        assert any(f"{column} IN (" in QUERIES[chart["title"]] for column in required & needed), chart["title"]


def test_a_second_import_sends_the_same_assets(new_login, run_install, capsys):
    arguments = ["--db", new_login("in role finhealth_reader"), "--db-host", "db.example"]
    status, files = run_install(*arguments)
    assert (status, files) == run_install(*arguments)
    assert sum("/charts/" in name for name in files) == len(bundle.CHARTS)
    (url,) = [make_url(asset["sqlalchemy_uri"]) for asset in files.values() if "sqlalchemy_uri" in asset]
    assert (url.host, url.password) == ("db.example", PASSWORD)
    assert set(capsys.readouterr().out.splitlines()) == {
        "The dashboard is at http://127.0.0.1:8088/superset/dashboard/finhealth/"
    }


def test_another_schema_gets_assets_of_its_own():
    types = {name: {} for name in DATASETS}
    ours, theirs = (
        [asset for _, asset in bundle.assets("", schema, "", types, [])] for schema in ("finhealth", "Risk")
    )
    assert not {asset["uuid"] for asset in ours} & {asset["uuid"] for asset in theirs}
    assert all('"Risk".' in asset["sql"] and "finhealth" not in asset["sql"] for asset in theirs if "sql" in asset)


@pytest.mark.parametrize(
    "options", ["", "in role finhealth_reader, finhealth_loader", "createrole in role finhealth_reader"]
)
def test_a_login_that_is_not_just_a_reader_is_refused(new_login, run_install, capsys, options):
    assert run_install("--db", new_login(options)) == (1, {})
    assert "must have the role finhealth_reader, and no other rights" in capsys.readouterr().err


def test_no_message_shows_a_password(new_login, run_install, capsys):
    address = new_login("in role finhealth_reader")
    assert run_install("--db", address.replace("@", ":hunter2@")) == (1, {})
    assert "hunter2" not in capsys.readouterr().err
    run_install("--db", address, failure=install.Refused(f"Bad {PASSWORD} in //x:a%40b%2Fc%25d e@host"))
    assert capsys.readouterr().err == "Bad *** in //x:***@host\n"
