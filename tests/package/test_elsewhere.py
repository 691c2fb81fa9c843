"""The dbt package, the SQL script, DuckDB and Spark give the product's results on the real filings."""

import importlib.util
import os
import re
import shutil
import subprocess
from datetime import date

import numpy as np
import pandas as pd
import pytest
from helpers import PATH, ROOT, Dbt, copy_rows, on_one_server

from finhealth_db.synthetic.ledger import make_invoices, open_on

pytestmark = pytest.mark.slow

PUBLISHED = ["nbb_2011", "sim_12", "dn_2004_sector", "bdp_logit_entry_total", "altman_z_prime"]
IN_USE = {"primary_models": "bent,nbb_2011", "foreign_models": "altman_z_prime"}
SCORING = ["scores", "financial_health", "score_contributions", "winsor_bounds"]
ON_SPARK = [*SCORING, "filing_facts", "company_health", "score_reasons", "class_shares"]
# The first needs our journal, and the second gives the time of the query.
NOT_COMPARED = {"company_news", "mart_freshness"}
# Of the longest views, the rows of one year, which keeps the comparison quick.
LONG = {"score_contributions", "score_reasons", "peer_ratios", "statement_lines", "key_figures"}
# The real filings come with none of these.
EVENTS_AND_DEBTS = """
    insert into legal_events (company_id, event_date, event)
    select company_id, max(closing_date) + abs(hashtext(company_id)) % 1500,
        (array['bankruptcy', 'judicial_reorganisation', 'liquidation', 'merger'])[abs(hashtext(company_id)) % 4 + 1]
    from filings where md5(company_id) > 'e' group by company_id;
    update companies set legal_situation = 'bankrupt' where md5(company_id) like '_0%';
    insert into overdue_credit (company_id, month, overdue_amount)
    select company_id, month, 200 + abs(hashtext(company_id)) % 900
    from companies, generate_series(date '2011-10-01', '2012-04-01', '1 month') as month where md5(company_id) like '_1%';
    insert into exposures (company_id, portfolio, exposure)
    select company_id, 'desk ' || abs(hashtext(company_id)) % 2, abs(hashtext(company_id)) % 10000 / 4.0
    from companies where md5(company_id) like '_2%' or company_id in (select company_id from filings where fiscal_year > 2020);
"""


def add_ledger(db):
    """Two months in two currencies, of which the first is closed, with a link, overrides and a group."""
    companies = db.column("select company_id from company_health where health_class is not null order by 1 limit 40")
    invoices = make_invoices(
        {f"Customer {each}": each for each in companies} | {"Unknown": None}, date(2025, 12, 31), 0
    )
    invoices = invoices.assign(portfolio="trade", currency=np.where(invoices.index % 7, "EUR", "GBP"))
    policy = [ROOT / "examples/ledger/rates.csv", ROOT / "examples/ledger/matrix.csv"]
    db.api.load(open_on(invoices, date(2025, 11, 30)), *policy, snapshot="2025-11-30")
    db.api.provision("trade", close=True)
    db.api.load(open_on(invoices, date(2025, 12, 31)), snapshot="2025-12-31")
    db.api.load(pd.DataFrame({"company_id": companies[:3], "parent_id": companies[1:4]}))
    db.api.match("Unknown", companies[5])
    for company, health_class in [(companies[0], 1), (companies[0], 2), (companies[6], 2)]:
        db.api.override(company, health_class, reason="Invented")


@pytest.fixture(scope="module")
def product(embedded, data):
    """The real filings have no failures, so the model is fitted on made-up ones. Only its arithmetic matters here."""
    for db in embedded.lend(embedded.template):
        real = data / "belgium"
        db.api.load(real / "consult", real / "table")
        # Enough for a year with bounds of its own, and for Spark to bracket their percentiles.
        db.api.load(pd.read_csv(real / "pfs_34k.csv.gz", dtype=str, nrows=12000), set={"fiscal_year": 2011})
        db.rows(
            "delete from filing_extras; delete from extra_columns; update companies set extras = null;"
            "update companies set country = 'DK' where md5(company_id) < '2';"
            "insert into extra_columns values ('rating');"
            "insert into filing_extras (company_id, closing_date, failed, extras)"
            " select company_id, closing_date, filing_id % 97 < 3 + filing_id % 5 + 20 * coalesce((equity < 0)::int, 0),"
            " jsonb_build_object('rating', case when filing_id % 11 = 0 then -999 else filing_id % 5 end,"
            " 'desk', (array['a', 'O''Neil, $x', null])[filing_id % 3 + 1]) from filings join statements using (filing_id) where filing_id % 7 = 0;"
            f"update models set active_version = 1 where model = any('{{{','.join(PUBLISHED)}}}')"
        )
        db.rows(
            "call add_feature('cover', 'ln(abs(cash / current_liabilities) + 1)', 'cash item_current_liabilities / abs 1 + ln')"
        )
        db.api.fit(
            "bent",
            ["equity_ratio", "cover", "rating", "desk"],
            method="piecewise",
            special={"rating": -999},
            activate=True,
        )
        db.rows(EVENTS_AND_DEBTS)
        for name, value in (IN_USE | {"as_of": "2025-12-31", "minimum_peers": "2"}).items():
            db.rows(
                "insert into settings (name, value) values (%s, %s) on conflict (name) do update set value = excluded.value",
                name,
                value,
            )
        db.cli("build")
        add_ledger(db)
        db.expected = read(db, "finhealth")
        scored = db.expected["scores"].groupby("model").score.count()
        assert set(scored.index) == {*PUBLISHED, "bent"}
        assert scored.min() > 100
        yield db


def condition(view):
    return "fiscal_year = 2024" if view in LONG else "true"


def frames(connection, schema, views):
    """PostgreSQL's connection and DuckDB's are read alike."""
    found = {}
    for view in views:
        cursor = connection.execute(f"select * from {schema}.{view} where {condition(view)}")
        found[view] = pd.DataFrame(cursor.fetchall(), columns=[column[0] for column in cursor.description])
    return found


def read(db, schema, views=SCORING):
    with db.connect() as connection:
        return frames(connection, schema, views)


def comparable(frame, numbers):
    """A user's table need not have our filing_id, and each engine has its own class of time zone."""
    frame = frame.drop(columns=["filing_id", "created_at", "recorded_at"], errors="ignore")
    words = frame.drop(columns=numbers).astype(object).fillna("-")
    values = frame[numbers].astype(float)
    order = pd.concat([words.astype(str), values.round(6)], axis=1).sort_values([*words, *numbers]).index
    return words.loc[order], values.loc[order]


def assert_same(found, expected):
    """Numbers to 1e-9, or to their last digits if they are large amounts, and all else exactly."""
    for view, wanted in expected.items():
        assert list(wanted) == list(found[view]), view
        assert len(wanted) == len(found[view]) > 0, view
        numbers = list(wanted.select_dtypes("number").columns.drop("filing_id", errors="ignore"))
        words, values = comparable(wanted, numbers)
        their_words, their_values = comparable(found[view], numbers)
        for column in words:
            assert list(their_words[column]) == list(words[column]), (view, column)
        # The last digits of a sum of thousands of debts depend on their order.
        digits = 1e-12 if view == "population_risk" else 1e-14
        for column in numbers:
            np.testing.assert_allclose(
                their_values[column], values[column], rtol=digits, atol=1e-9, err_msg=f"{view}.{column}"
            )


@on_one_server
def test_the_package_in_the_example_project_agrees(product, empty_db, tmp_path):
    dbt = Dbt(tmp_path, "warehouse", empty_db)
    theirs = dbt.variables["finhealth_filings_columns"]
    columns = product.column(
        "select attname from pg_attribute where attrelid = 'statements'::regclass and attnum > 1 and attname <> 'filing_year'"
    )
    columns += [
        "company_id",
        "closing_date",
        "start_date",
        "filed_on",
        "format",
        "form_code",
        "currency",
        "legal_form",
        "filing_id",
    ]
    empty_db.rows("create schema raw")
    for table, query in {
        "jaarrekeningen": f"select {', '.join(f'{name} as {theirs.get(name, name)}' for name in columns)}, (extras -> 'rating')::int as ster,"
        " extras ->> 'desk' as loket"
        " from filings left join statements using (filing_id) left join filing_extras using (company_id, closing_date) where is_current",
        "ondernemingen": "select company_id as nummer, name as naam, founded_on as opgericht, legal_form as rechtsvorm, nace, nace_version, country from companies",
        "overige": "select * from other_amounts",
    }.items():
        copy_rows(product, query, empty_db, f"raw.{table}", create=True)
    staging = dbt.folder / "models/stg_companies.sql"
    staging.write_text(staging.read_text().replace("    nace\n", "    nace, nace_version, country\n"))
    product.cli("export", "--seeds", "--out", dbt.folder / "seeds")
    dbt.variables |= {
        "finhealth_filings_columns": theirs | {"extra_rating": "ster", "extra_desk": "loket"},
        "finhealth_other_amounts": "raw.overige",
        "finhealth_exported_seeds": True,
        "finhealth_active_models": [*PUBLISHED, "bent@1"],
    }
    dbt.run("build")
    assert_same(read(empty_db, "analytics_finhealth"), product.expected)


@on_one_server
def test_the_sql_script_makes_the_same_database_and_agrees(product, empty_db, tmp_path):
    product.cli("export", "--sql", "--out", tmp_path / "finhealth.sql")
    psql = [
        shutil.which("psql", path=PATH),
        "--set",
        "ON_ERROR_STOP=1",
        "--quiet",
        "--file",
        tmp_path / "finhealth.sql",
        empty_db.url,
    ]
    subprocess.run(psql, check=True, capture_output=True)
    for table in ("companies", "filings", "statements", "other_amounts", "filing_extras"):
        names = product.value(
            "select string_agg(attname, ', ') from pg_attribute where attrelid = %s::regclass and attnum > 0 and attname not in ('fiscal_year', 'filing_year')",
            table,
        )
        copy_rows(product, f"select {names} from {table}", empty_db, f"{table} ({names})")
    empty_db.rows("analyze; call refresh_statistics()")
    assert subprocess.run(psql, capture_output=True).returncode != 0
    assert_same(read(empty_db, "finhealth"), product.expected)
    assert empty_db.findings(status=0) == {}

    ours = "in ('finhealth'::regnamespace, 'finhealth_internal'::regnamespace)"
    objects = (
        "select concat_ws(' ', relname, relkind, attname, atttypid::regtype, col_description(attrelid, attnum))"
        f" from pg_class join pg_attribute on attrelid = pg_class.oid where relnamespace {ours} and attnum > 0"
        f" union all select proname || prosrc from pg_proc where pronamespace {ours}"
        " union all select pg_get_triggerdef(oid) from pg_trigger where not tgisinternal"
    )
    # A part's name is a hash of its SQL, which depends on whether its model was active at the build.
    made, wanted = ({re.sub("__part_[0-9a-f]+", "", line) for line in db.column(objects)} for db in (empty_db, product))
    assert made == wanted


@pytest.fixture(scope="module")
def export(product, tmp_path_factory):
    folder = tmp_path_factory.mktemp("parquet") / "an export"
    product.cli("export", "--out", folder)
    return folder


@pytest.fixture(scope="module")
def duckdb():
    if not importlib.util.find_spec("duckdb"):
        (pytest.fail if os.environ.get("FINHEALTH_TEST_REQUIRE_DUCKDB") else pytest.skip)("needs the extra duckdb")
    return importlib.import_module("duckdb")


@pytest.fixture
def on_duckdb(duckdb, export, tmp_path):
    """A copy of the DuckDB example."""
    dbt = Dbt(tmp_path, "duckdb")
    dbt.environment["FINHEALTH_PARQUET"] = str(export)
    dbt.connect = lambda: duckdb.connect(dbt.folder / "desk.duckdb")
    return dbt


def test_duckdb_agrees_in_every_public_view(product, on_duckdb):
    public = product.column("select viewname from pg_views where schemaname = 'finhealth'")
    views = {view for view in public if view not in NOT_COMPARED and not view.endswith("_by_model")}
    assert views > {*ON_SPARK, "labels", "monitoring", "portfolio_summary"}
    on_duckdb.run("build")
    with on_duckdb.connect() as connection:
        assert_same(frames(connection, "desk_finhealth", views), read(product, "finhealth", views))


def test_duckdb_reads_a_users_table_and_files_and_keeps_frozen_bounds(product, export, on_duckdb):
    dbt = on_duckdb
    files = {table.name: f"'{table}/part-0.parquet'" for table in export.iterdir()}
    with dbt.connect() as connection:
        connection.execute(
            f"create table accounts as select * exclude (filing_id) rename (company_id as firm)"
            f" from {files['filings']} left join {files['statements']} using (filing_id)"
        )
    dbt.variables |= {
        "finhealth_filings": "main.accounts",
        "finhealth_filings_columns": {"company_id": "firm"},
        "finhealth_companies": files["companies"],
        "finhealth_filing_extras": f"read_parquet({files['filing_extras']})",
        "finhealth_active_models": ["nbb_2011"],
        "finhealth_primary_models": ["nbb_2011"],
        "finhealth_foreign_models": "none",
        "finhealth_statistics": "frozen",
    }
    expected = {"financial_health": product.expected["financial_health"]}
    dbt.run("build", "--select", "+financial_health", "--indirect-selection", "cautious")
    with dbt.connect() as connection:
        assert_same(frames(connection, "desk_finhealth", expected), expected)
        connection.execute("delete from accounts where equity < 0")

    def count_after_a_run():
        dbt.run("run", "--select", "nbb_percentiles")
        with dbt.connect() as connection:
            return connection.execute("select max(filings) from desk_finhealth_internal.nbb_percentiles").fetchone()[0]

    population = product.value("select max(filings) from winsor_bounds where population = 'nbb'")
    assert count_after_a_run() == population
    dbt.variables["finhealth_statistics"] = "stored"
    assert count_after_a_run() < population


def test_duckdb_ages_a_users_own_items_beside_an_export_of_an_earlier_release(product, export, on_duckdb, tmp_path):
    dbt, earlier = on_duckdb, shutil.copytree(export, tmp_path / "earlier")
    for table in (
        "dated_rates",
        "customer_links",
        "provision_matrix",
        "limit_shares",
        "class_overrides",
        "closed_provisions",
    ):
        shutil.rmtree(earlier / table)
    file = earlier / "exposures/part-0.parquet"
    pd.read_parquet(file).iloc[:, :4].to_parquet(file)
    with dbt.connect() as connection:
        connection.execute(
            "create table items as select * from (values ('A', 1000, date '2025-09-01', 50), ('A', -300, null, 50),"
            " ('A', 200, '2026-01-15', 50)) as given (company_id, open, due_date, credit_limit)"
        )
    dbt.environment["FINHEALTH_PARQUET"] = str(earlier)
    dbt.variables |= {"finhealth_exposures": "main.items", "finhealth_exposures_columns": {"exposure": "open"}}
    # The flagship fills all ten classes.
    dbt.variables["finhealth_primary_models"] = "nbb_2011"
    dbt.run("run", "--select", "+provisions", "+credit_limits", "+suggested_limits")
    with dbt.connect() as connection:
        lines = connection.execute("select bucket, provision from desk_finhealth.provisions").fetchall()
        assert dict(lines) == pytest.approx({"over_90": 700 * 0.45, "not_due": 200 * 0.02 * 0.45})
        assert connection.execute("select headroom from desk_finhealth.credit_limits").fetchall() == [(-850,)]
        found = connection.execute(
            "select final_class, equity_share, working_capital_share from desk_finhealth.suggested_limits"
            " where class_count = 10 and final_class is not null"
        ).fetchall()
    installed = product.rows("select health_class, equity_share, working_capital_share from limit_shares")
    assert set(found) == {tuple(row.values()) for row in installed}


def test_an_engine_with_no_dialect_is_refused_with_the_recipe(on_duckdb):
    (on_duckdb.folder / "../../dbt_project/macros/dialects/duckdb.sql").unlink()
    refusal = " ".join(on_duckdb.run("parse", status=2).split())
    assert "finhealth has no macro duckdb__" in refusal
    assert "dbt test --select dialect_keeps_its_contracts" in refusal


def test_spark_with_two_executors_agrees(product, export, on_spark):
    dbt = on_spark
    dbt.environment["FINHEALTH_PARQUET"] = str(export)
    for view in ON_SPARK:
        model = f"{{{{ config(materialized='table', file_format='parquet') }}}} select * from {{{{ ref('finhealth', '{view}') }}}} where {condition(view)}"
        (dbt.folder / f"models/all_{view}.sql").write_text(model)
    selected = [f"+all_{view}" for view in ON_SPARK]
    dbt.run("build", "--select", *selected, "dialect_keeps_its_contracts", "--indirect-selection", "empty")
    found = {view: pd.read_parquet(dbt.folder / f"spark-warehouse/lake.db/all_{view}") for view in ON_SPARK}
    assert_same(found, read(product, "finhealth", ON_SPARK))
