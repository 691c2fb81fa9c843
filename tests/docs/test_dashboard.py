"""The Superset dashboard fits the views. scripts/check_dashboard.py tries it in Superset itself."""

import io
import re
import secrets
import sys
import zipfile
from collections import Counter, defaultdict
from unittest.mock import patch
from urllib.parse import unquote

import psycopg
import pytest
import yaml
from helpers import ROOT, Db
from lxml import html
from psycopg import sql
from psycopg.rows import dict_row
from sqlalchemy.engine import make_url

EXAMPLE = ROOT / "examples/superset"
with patch.object(sys, "path", [str(EXAMPLE), *sys.path]):
    import bundle
    import install

DATASETS, FILTERS = bundle.DEFINITION["datasets"], bundle.DEFINITION["filters"]
QUERIES = dict(re.findall(r"^-- (.*)\n(.*);$", (EXAMPLE / "queries.sql").read_text(), re.MULTILINE))
USERS = {chart["title"]: chart for chart in bundle.CHARTS} | {f"Filter: {name}": it for name, it in FILTERS.items()}
PASSWORD = "a@b/c%d e"
DOWNGRADED = "trend = 'worse' and standing is null and closing_date = '2022-12-31'"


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
        connection.execute("set finhealth.as_of = '2023-12-31'")
        yield connection


def rows(reader, query):
    return reader.cursor(row_factory=dict_row).execute(query).fetchall()


def dataset(name):
    return f"({bundle.dataset_sql(name, 'finhealth')}) as dataset"


def a_company(reader, condition):
    (row,) = rows(reader, f"select * from finhealth.company_health where {condition} order by company_id limit 1")
    return row | {"label": f"{row['company_name']} ({row['company_id']})"}


def page_of(reader, label):
    (page,) = rows(reader, f"select * from {dataset('company')} where company = '{label}'")
    return page


def with_filter(title, condition):
    """The chart's recorded query, with one more filter."""
    start, rest = QUERIES[title].split(" AS virtual_table ")
    if rest.startswith("WHERE "):
        return f"{start} AS virtual_table WHERE {condition} AND {rest.removeprefix('WHERE ')}"
    return f"{start} AS virtual_table WHERE {condition} {rest}"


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
        for key in ("columns", "metrics", "coloured", "sort", "hidden", "bars"):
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
        metrics = bundle.metrics_of(user["dataset"])
        parts = [bundle.dataset_sql(user["dataset"], "finhealth"), user.get("where", "")]
        parts += [metrics[metric] for metric in [user.get("metric"), *user.get("metrics", [])] if metric]
        assert [part for part in parts if squeezed(part) not in squeezed(QUERIES[name])] == [], name


def test_the_reader_gets_rows_from_each_recorded_query(reader):
    chosen = f"company IN ('{a_company(reader, DOWNGRADED)['label']}')"
    queries = {name: re.sub(r"company IN \('.*?\)'\)", chosen, query) for name, query in QUERIES.items()}
    assert [name for name, query in queries.items() if not reader.execute(query).fetchall()] == []


@pytest.mark.parametrize(
    ("views", "needed"),
    [
        ("score_reasons|score_changes|peer_ratios|key_figures", {"company"}),
        ("filing_facts", {"company", "model"}),
        ("class_migration", {"model"}),
    ],
)
def test_a_view_that_is_slow_or_mixes_models_has_a_required_filter(views, needed):
    charts = [chart for chart in bundle.CHARTS if re.search(rf"\.({views})\b", DATASETS[chart["dataset"]]["sql"])]
    assert charts
    for chart in charts:
        required = {FILTERS[name]["column"] for name in chart["filters"] if FILTERS[name].get("required")}
        assert any(f"{column} IN (" in QUERIES[chart["title"]] for column in required & needed), chart["title"]


def test_one_filter_chooses_the_company_and_the_page_opens_with_its_name_and_standing():
    charts = bundle.charts_in(bundle.DEFINITION["tabs"]["One company"])
    assert {tuple(chart["filters"]) for chart in charts} == {("Company",)}
    assert charts[0]["columns"][:2] == ["company", "standing"]


def test_a_failed_company_has_no_outlook_trend_or_probability(reader):
    company = a_company(reader, "standing = 'failed' and outlook = 'favourable' and trend = 'better'")
    page = page_of(reader, company["label"])
    assert page["standing"] == f"Failed since {company['standing_since']}."
    assert page["class"].startswith("By the accounts alone")
    assert not re.search("favourable|better|%", str(page), re.IGNORECASE)
    history = rows(reader, f"select outlook from {dataset('history')} where company = '{company['label']}'")
    assert {row["outlook"] for row in history} == {"by the accounts alone"}


def test_a_failure_after_the_as_of_date_leads_too(reader):
    company = a_company(reader, "standing = 'failed' and standing_since > '2023-06-30'")
    with reader.transaction():
        reader.execute("set local finhealth.as_of = '2023-06-30'")
        page = page_of(reader, company["label"])
    assert page["standing"] == f"A failure or other end is dated {company['standing_since']}, after the as-of date."


def test_a_probability_has_its_period_and_says_when_that_is_over(reader):
    company = a_company(reader, DOWNGRADED)
    stated = (
        f"The probability of failure within 3 years of the closing date is {company['probability']:.2%}."
        " That period runs from 2022-12-31 to 2025-12-30."
    )
    assert page_of(reader, company["label"])["probability"] == stated
    with reader.transaction():
        reader.execute("set local finhealth.as_of = '2025-12-30'")
        page = page_of(reader, company["label"])
    assert page["probability"] == f"{stated} It was over by the as-of date."
    assert page["class"].startswith("On stale accounts")


def test_a_debtor_with_no_accounts_has_a_page_with_its_exposure(reader):
    page = page_of(reader, "Unnamed (stranger)")
    assert re.fullmatch(r"Exposure: 1,000 EUR, in \w+\. The loss is unknown\.", page["exposure"])
    assert "no accounts" in page["class"]


def test_a_link_shows_a_name_as_text_and_sets_the_filter_to_it(reader):
    name = '<b>O\'Neil</b> &amp; "Zoë"! @ #1'
    source = sql.SQL("select {} as company_name, 'X 1' as company_id").format(name).as_string()
    (row,) = rows(reader, f"select {bundle.sql_of('{{ link() }}')} as link from ({source}) as company")
    link = html.fromstring(row["link"])
    assert link.text_content() == f"{name} (X 1)"
    address, tab = link.get("href").split("#")
    assert tab == f"TAB-{list(bundle.DEFINITION['tabs']).index('One company') + 1}"
    assert address.startswith(f"./?native_filters=({bundle.filter_id('Company')}:")
    # Rison puts a ! before each ' and each !.
    assert "col:company,op:IN,val:!('<b>O!'Neil</b> &amp; \"Zoë\"!! @ #1 (X 1)')" in unquote(address)
    assert "&" not in address


def test_a_table_with_links_shows_no_text_of_a_user_unescaped():
    tables = [chart for chart in bundle.CHARTS if "hidden" in chart]
    assert {"watchlist", "watched_debtors"} <= {table["dataset"] for table in tables}
    for table in tables:
        assert not {"company_id", "company_name", "portfolio"} & set(table.get("columns", [])), table["title"]


def test_the_overview_follows_every_filter_or_its_title_says_otherwise():
    for chart in bundle.charts_in(bundle.DEFINITION["tabs"]["Overview"]):
        ignored = {"Model", "Year", "Sector", "Region", "Size"} - set(chart["filters"])
        for name in ignored:
            assert re.search(f"all .*{name.lower()}s", chart["title"]), chart["title"]


def test_the_trend_and_the_ranking_count_only_the_chosen_region(reader):
    facts = rows(reader, "select * from finhealth.filing_facts where region = 'Wallonia' and health_class is not null")
    trend = rows(reader, with_filter("Outlook over all years", "region = 'Wallonia'"))
    assert {(row["fiscal_year"], row["outlook"]): row["Filings"] for row in trend} == Counter(
        (fact["fiscal_year"], fact["outlook"]) for fact in facts
    )
    ranking = rows(reader, with_filter("Vulnerable by sector", "region = 'Wallonia'"))
    assert {row["sector"].lower().replace(" ", "_"): row["Filings"] for row in ranking} == Counter(
        fact["sector"] or "unknown" for fact in facts if fact["fiscal_year"] == 2022
    )


@pytest.mark.parametrize("name", ["watchlist", "watched_debtors"])
def test_a_flag_picks_companies_and_leaves_their_severity_and_other_flags(reader, name):
    (title,) = [chart["title"] for chart in bundle.CHARTS if chart["dataset"] == name]
    picked = rows(reader, with_filter(title, "flag = 'vulnerable'"))
    assert any(row["Flags"] != "vulnerable" for row in picked)
    flags = defaultdict(dict)
    for row in rows(reader, "select * from finhealth.watchlist where severity <= 3"):
        flags[row["company_id"]][row["flag"].replace("_", " ")] = row["severity"]
    for row in picked:
        own = flags[row["company_id"]]
        assert "vulnerable" in own
        assert (set(row["Flags"].split(", ")), row["Severity"]) == (set(own), min(own.values()))


def test_the_page_states_the_date_the_currency_the_assumed_loss_and_what_is_unknown(reader):
    (top,) = rows(reader, QUERIES["Date and currency"])
    assert top["as_of"].startswith("As-of date: 2023-12-31.")
    assert top["currency"] == "Exposures and losses are in EUR."
    (stated,) = rows(reader, QUERIES["What the expected loss assumes"])
    (owed,) = rows(reader, "select sum(exposure) from finhealth.portfolio_risk where expected_loss is null")
    assert "assumed to be 45%" in stated["Share lost"]
    assert stated["Left out"].startswith(f"The loss on an exposure of {owed['sum']:,.0f} is unknown.")


def test_model_health_explains_each_cell_and_has_the_levels_of_the_manual(reader):
    (legend,) = [
        cell["text"] for row in bundle.DEFINITION["tabs"]["Model health"] for cell in row["charts"] if "text" in cell
    ]
    cells = rows(reader, f"select * from {dataset('lights')}")
    reasons = {cell["light"] for cell in cells} - {"green", "amber", "red"}
    assert {"first year", "no outcomes"} <= reasons <= set(re.findall(r"^- \*(.+)\*:", legend, re.MULTILINE))
    assert [cell["check_name"] for cell in cells if cell["check_name"] not in legend] == []

    levels = r"\| ([\d.]+)[^|]* \| ([\d.]+)[^|]* \|$"
    manual = re.findall(rf"^\| `(\w+)` .*{levels}", (ROOT / "docs/monitoring.md").read_text(), re.MULTILINE)
    assert len(manual) == len(re.findall(levels, legend, re.MULTILINE)) > 0
    for measure, amber, red in manual:
        (row,) = rows(
            reader, bundle.sql_of(f"select {{{{ check_name() }}}} from (select '{measure}', '') as c (measure, model)")
        )
        (line,) = [line for line in legend.splitlines() if line.startswith(f"| {row['measure']}")]
        assert re.findall(levels, line) == [(amber, red)]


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
