"""The dbt package, the SQL script and Spark give the product's results on the real filings."""

import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from helpers import PATH, Dbt, copy_rows, on_one_server

pytestmark = pytest.mark.slow

PUBLISHED = ["nbb_2011", "sim_12", "dn_2004_sector", "bdp_logit_entry_total", "altman_z_prime"]
KEY = ["company_id", "closing_date"]
# Of the contributions, those of one year, which keeps the comparison quick.
SHOWN = {
    "scores": "true",
    "financial_health": "true",
    "score_contributions": "fiscal_year = 2024",
    "winsor_bounds": "true",
}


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
        db.expected = read(db, "finhealth")
        scored = db.expected["scores"].groupby("model").score.count()
        assert set(scored.index) == {*PUBLISHED, "bent"}
        assert scored.min() > 100
        yield db


def read(db, schema):
    with db.connect() as connection:
        cursors = {
            view: connection.execute(f"select * from {schema}.{view} where {condition}")
            for view, condition in SHOWN.items()
        }
        return {
            view: pd.DataFrame(rows.fetchall(), columns=[c.name for c in rows.description])
            for view, rows in cursors.items()
        }


def assert_same(found, expected):
    """Numbers to 1e-9, and all else exactly. A user's table need not have our filing_id."""
    for view, wanted in expected.items():
        key = [
            name
            for name in (*KEY, "model", "term", "population", "country", "fiscal_year", "feature")
            if name in wanted
        ]
        ours, theirs = (frame.sort_values(key, ignore_index=True) for frame in (wanted, found[view]))
        assert list(ours) == list(theirs)
        assert len(ours) == len(theirs) > 0, view
        for column in ours.columns.drop("filing_id", errors="ignore"):
            if pd.api.types.is_numeric_dtype(ours[column]):
                np.testing.assert_allclose(
                    theirs[column].astype(float),
                    ours[column].astype(float),
                    rtol=0,
                    atol=1e-9,
                    err_msg=f"{view}.{column}",
                )
            else:
                assert list(theirs[column].fillna("-")) == list(ours[column].fillna("-")), (view, column)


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


def test_spark_with_two_executors_agrees(product, on_spark, tmp_path):
    dbt = on_spark
    product.cli("export", "--out", tmp_path / "an export")
    dbt.environment["FINHEALTH_PARQUET"] = str(tmp_path / "an export")
    for view, condition in SHOWN.items():
        model = f"{{{{ config(materialized='table', file_format='parquet') }}}} select * from {{{{ ref('finhealth', '{view}') }}}} where {condition}"
        (dbt.folder / f"models/all_{view}.sql").write_text(model)
    dbt.run("run", "--select", *(f"+all_{view}" for view in SHOWN))
    assert_same(
        {view: pd.read_parquet(dbt.folder / f"spark-warehouse/lake.db/all_{view}") for view in SHOWN}, product.expected
    )
