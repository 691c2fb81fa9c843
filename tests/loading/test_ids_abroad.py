"""Ids of two countries never collide, and one company's ids meet. An official filing is a row with its country's code."""

import itertools

import pandas as pd
import pytest
from helpers import filing, write_consult, write_table

from finhealth_db.database.install import migrate
from finhealth_db.database.target import Database
from finhealth_db.errors import FinhealthError
from finhealth_db.explaining.companies import stored_id

# Both a French SIREN and, with a zero in front, a valid Belgian enterprise number.
SIREN, TEN_DIGITS = "552032542", "0552032542"


@pytest.fixture(scope="module")
def shared(embedded):
    for db in embedded.lend(None):
        db.cli("db", "migrate")
        yield db


@pytest.fixture
def db(shared):
    empty(shared)
    return shared


@pytest.fixture
def load(db, tmp_path):
    """Loads files or lists of rows together, and returns the id of the load."""
    numbers = itertools.count(10)

    def run(*tables):
        files = [
            write_table(tmp_path / f"{next(numbers)}.csv", rows) if isinstance(rows, list) else rows for rows in tables
        ]
        db.api.load(*files)
        return db.value("select max(load_id) from loads")

    return run


def empty(db):
    db.rows("delete from companies; delete from loads; delete from load_changes")


def companies(db):
    """Each company's country, and its years with a filing."""
    years = "array(select fiscal_year from filings where company_id = companies.company_id order by 1)"
    return {
        row["company_id"]: (row["country"], row["years"])
        for row in db.rows(f"select company_id, country, {years} as years from companies")
    }


def exposure(company, **more):
    return {"company_id": company, "exposure": 100, **more}


def test_a_national_number_reaches_its_official_filing_in_any_order(db, load):
    ids = [
        ("DK", "DK15231599", "15 23 15 99"),
        ("GB", "GB09113928", "9113928"),
        ("GB", "GBSC720321", "sc720321"),
        ("FR", "FR015850282", "15850282.0"),
        ("US", "US0001640147", "1640147"),
    ]
    official = [filing(prefixed, 2020, country=country) for country, prefixed, _ in ids]
    table = [filing(own, 2021, country=country) for country, _, own in ids]
    for loads, kept in (([[official], [table]], 1), ([[table], [official]], 2), ([[official, table]], 2)):
        empty(db)
        for files in loads:
            load(*files)
        assert companies(db) == {each[kept]: (each[0], [2020, 2021]) for each in ids}
        load([exposure("15 23 15 99"), exposure("GB09113928")])
        assert set(db.column("select company_id from exposures")) == {ids[0][kept], ids[1][kept]}


def test_a_table_that_only_repeats_a_filing_still_makes_its_id_known(db, load):
    load([filing("DK15231599", country="DK")])
    load([filing("15231599", country="DK")])
    load([exposure("15231599")])
    assert companies(db) == {"DK15231599": ("DK", [2020])}


def test_ids_that_are_no_national_numbers_stay_apart(db, load):
    ids = ["A-1", "A1", "a1", "001", "1", "100-11", "1001-1"]
    load([filing(company, country="DK") for company in ids])
    assert companies(db) == dict.fromkeys(ids, ("DK", [2020]))


@pytest.mark.parametrize("company", ["12345678", "A1"])
def test_one_id_in_two_countries_is_two_companies_in_one_file_or_two_loads(db, load, caplog, company):
    rows = [filing(company, country="DK"), filing(company, country="NO", **{"9904": 1})]
    for loads in ([rows], [rows[:1], rows[1:]]):
        empty(db)
        caplog.clear()
        for table in loads:
            load(table)
        assert f"that of NO is stored as NO{company}" in caplog.text
        before = db.contents()
        db.api.undo(load(rows[::-1]))
        assert db.contents() == before
        assert companies(db) == {company: ("DK", [2020]), f"NO{company}": ("NO", [2020])}
    load([exposure(company, country="Norway")], [exposure(company, portfolio="unsure")])
    assert db.column("select company_id from exposures order by portfolio") == [f"NO{company}", company]
    assert f"is taken for company {company}. If it is NO{company}" in caplog.text


def test_an_id_with_a_code_in_front_never_takes_that_of_another_company(db, load):
    load([filing("A1", country="DK"), filing("A1", country="SE"), filing("SEA1", 2019)])
    assert companies(db) == {"A1": ("DK", [2020]), "SE-A1": ("SE", [2020]), "SEA1": (None, [2019])}


def test_two_spellings_of_one_company_in_a_file_are_checked_as_duplicates(db, load):
    with pytest.raises(FinhealthError, match="row 3: company 15231599 at 2020-12-31 is also on row 2"):
        load([filing("15231599", country="DK"), filing("DK15231599", country="DK", **{"9904": 1})])
    load([filing(SIREN), filing("BE" + TEN_DIGITS)])
    assert companies(db) == {TEN_DIGITS: (None, [2020])}


def test_own_ids_with_a_country_meet_the_same_ids_without_one_in_any_order(db, load):
    accounts = [filing("1001", country="DK"), filing(SIREN, country="FR")]
    debtors = [exposure("1001"), exposure(SIREN)]
    for loads, french in (
        ([[accounts], [debtors]], SIREN),
        ([[debtors, accounts]], SIREN),
        ([[debtors], [accounts]], TEN_DIGITS),
    ):
        empty(db)
        for files in loads:
            load(*files)
        assert companies(db) == {"1001": ("DK", [2020]), french: ("FR", [2020])}
        assert set(db.column("select company_id from exposures")) == {"1001", french}
        with db.connect() as connection:
            assert stored_id(connection, SIREN) == french


def test_a_belgian_filing_and_a_foreign_company_with_the_same_digits_stay_apart(db, load, tmp_path):
    belgian = write_consult(tmp_path / "belgian.csv", Entity_number=TEN_DIGITS)
    french, polish = [filing(SIREN, 2019, country="FR")], [filing(TEN_DIGITS, 2018, country="PL")]
    for loads, belgian_id, polish_id in (
        ([[belgian], [french], [polish]], TEN_DIGITS, "PL" + TEN_DIGITS),
        ([[french, polish, belgian]], TEN_DIGITS, "PL" + TEN_DIGITS),
        ([[french], [polish], [belgian]], "BE" + TEN_DIGITS, TEN_DIGITS),
    ):
        empty(db)
        for files in loads:
            load(*files)
        assert companies(db) == {belgian_id: (None, [2020]), SIREN: ("FR", [2019]), polish_id: ("PL", [2018])}
        load([filing(SIREN, 2021, country="Belgium")], [exposure("BE 0552.032.542")])
        assert companies(db)[belgian_id] == ("BE", [2020, 2021])
        assert db.column("select company_id from exposures") == [belgian_id]


def test_a_company_gains_a_country_its_years_become_stale_and_undo_takes_it_back(db, load, caplog):
    load([filing("A", 2019), filing("B", 2020)])
    before, last_change = db.contents(), db.value("select max(change_id) from year_changes")
    gained = load([exposure("A", country="DK")])
    assert companies(db) == {"A": ("DK", [2019]), "B": (None, [2020])}
    assert "company A had filings and no country, and is now of DK" in caplog.text
    assert db.column("select fiscal_year from year_changes where change_id > %s", last_change) == [2019]
    db.api.undo(gained)
    assert db.contents() == before


def test_a_country_stays_while_a_load_or_plain_sql_states_it(db, load):
    db.rows("insert into companies (company_id, country) values ('B', 'SE')")
    first = load([filing("A", 2019, country="DK"), filing("B", 2019, country="SE")])
    second = load([filing("A", 2020, country="DK")])
    load([filing("A", 2021)])
    db.api.undo(first)
    assert companies(db) == {"A": ("DK", [2020, 2021]), "B": ("SE", [])}
    db.api.undo(second)
    assert companies(db)["A"] == (None, [2021])


def test_a_command_finds_a_company_by_its_number_unless_two_have_it(db, load):
    ids = [("DK15231599", "DK"), ("DK12345678", "DK"), ("GB12345678", "GB"), ("915330193", "NO")]
    load([filing(company, country=country) for company, country in ids])
    with db.connect() as connection:
        found = [stored_id(connection, given) for given in ("15231599", "NO915330193", "SE15231599")]
        assert found == ["DK15231599", "915330193", "SE15231599"]
        with pytest.raises(FinhealthError, match="is the number of DK12345678 and GB12345678"):
            stored_id(connection, "12345678")


def test_a_national_number_is_found_through_the_index(db):
    lookup = "select from companies where national_number(company_id, country) = '15231599' and country = 'DK'"
    with db.connect() as connection:
        connection.execute("set enable_seqscan = off")
        plan = "\n".join(line for (line,) in connection.execute(f"explain {lookup}"))
    assert "companies_national_number_idx" in plan
    assert "Index Cond" in plan


def test_an_export_has_the_country(db, load, tmp_path):
    load([filing("A", country="NAM")])
    db.cli("export", "--out", tmp_path / "out")
    assert list(pd.read_parquet(tmp_path / "out" / "companies").country) == ["NA"]


def test_an_upgrade_fills_the_country_from_extra_columns_and_old_loads_can_be_undone(embedded, tmp_path):
    # A release stored any column of countries as it now stores one that is declared an extra column.
    tables = [
        [filing(SIREN, extra_country="France"), filing("B", 2019), filing("C", extra_country="Atlantis")],
        [filing("B", 2020, extra_country="dnk"), filing("D", extra_country=3, extra_land="NO"), filing("E", extra_land="YES")],
        [{"company_id": "C", "extra_pays": "Suède"}],
    ]  # fmt: skip
    for db in embedded.lend(None):
        for number, rows in enumerate(tables):
            db.api.load(write_table(tmp_path / f"{number}.csv", rows))
        newest = db.value("table alembic_version")
        db.rows(
            "drop table stated_countries; alter table companies drop column country; delete from installed_parts;"
            "update load_changes set before = before - 'country'; update alembic_version set version_num = '0013'"
        )
        migrate(Database(db.url), "0014")
        db.rows("update alembic_version set version_num = %s", newest)
        db.cli("db", "migrate")
        stated = "select jsonb_object_agg(company_id, country) from companies where country is not null"
        assert db.value(stated) == {TEN_DIGITS: "FR", "B": "DK", "C": "SE"}

        again = [filing(SIREN, 2021, country="FR"), filing("FR" + SIREN, 2022, country="FR"), filing(SIREN, 2023)]
        db.api.load(write_table(tmp_path / "again.csv", again))
        assert companies(db)[TEN_DIGITS] == ("FR", [2020, 2021, 2022, 2023])
        for load_id in (3, 2):
            db.api.undo(load_id)
        assert db.value(stated) == {TEN_DIGITS: "FR"}


def test_a_filer_with_an_lei_and_no_country_gets_one_later(db):
    lei = "529900T8BM49AURSDO55"
    db.api.load(pd.DataFrame([{"company_id": lei, "name": "Invented"}]))
    db.rows("update companies set country = 'ZZ'")
    db.api.load(pd.DataFrame([{"company_id": lei, "name": "Invented", "country": "Finland"}]))
    assert db.rows("select company_id, country from companies") == [{"company_id": lei, "country": "FI"}]
