"""Years of 52 or 53 weeks, some of which close in the first days of January."""

from datetime import date

import pandas as pd
from helpers import FAULTS, filing

from finhealth_db.database.install import migrate
from finhealth_db.database.target import Database

CLOSINGS = ["2021-01-03", "2022-01-02", "2023-01-01", "2023-12-31", "2024-12-29"]
YEARS = [2020, 2021, 2022, 2023, 2024]


def load_closings(db, closings, **details):
    rows = pd.DataFrame([filing(closing_date=closing, **details) for closing in closings])
    db.api.load(rows.drop(columns="fiscal_year"))


def test_each_year_of_an_official_filer_has_a_fiscal_year_of_its_own(db):
    db.api.load(FAULTS / "filings/53_weeks")
    assert db.column("select closing_date::text from filings order by 1") == CLOSINGS
    assert db.column("select fiscal_year from ratios order by closing_date") == YEARS


def test_shares_and_migrations_count_the_company_once_in_every_year(db):
    load_closings(db, CLOSINGS)
    shares = db.rows("select fiscal_year, filings from class_shares where dimension = 'all' order by 1")
    assert shares == [{"fiscal_year": year, "filings": 1} for year in YEARS]
    moves = db.rows("select fiscal_year, companies from class_migration order by 1")
    assert moves == [{"fiscal_year": year, "companies": 1} for year in YEARS[1:]]


def test_the_age_goes_by_the_closing_date_and_not_by_the_fiscal_year(db):
    load_closings(db, ["2021-01-03"], founded_on="2011-01-01")
    assert db.row("select fiscal_year, age from features") == {"fiscal_year": 2020, "age": 11}


def test_the_year_follows_a_closing_date_that_sql_changes(db):
    load_closings(db, ["2021-01-08"])
    years = "select array[fiscal_year, filing_year] from filings join statements using (filing_id)"
    assert db.value(years) == [2021, 2021]
    db.rows("update filings set closing_date = %s", date(2021, 1, 7))
    assert db.value(years) == [2020, 2020]
    db.rows("update filings set fiscal_year = 1999")
    assert db.value(years) == [2020, 2020]


def test_an_upgrade_moves_the_years_that_a_release_stored(embedded):
    for db in embedded.lend(None):
        migrate(Database(db.url), "0014")
        db.rows("insert into companies (company_id) values ('A')")
        db.rows("insert into filings (company_id, closing_date, version) select 'A', unnest(%s::date[]), 1", CLOSINGS)
        db.rows("insert into statements (filing_id, filing_year) select filing_id, fiscal_year from filings")
        db.cli("db", "migrate")
        assert db.column("select filing_year from statements order by filing_id") == YEARS
