"""A company or a year that arrives by two routes is stored once, whichever comes first."""

import itertools
import json
import random
from datetime import date

import pytest
from helpers import FAULTS, SOUND, filing, on_one_server, write_consult, write_table

from finhealth_db.database.install import migrate
from finhealth_db.database.target import Database

DEBTORS, EVENT, ORBIS = (
    FAULTS / f"loads/{name}.csv" for name in ("debtors_no_country", "event_no_country", "orbis_dk")
)
WHOLE = """
    select
        country,
        (select count(*) from filings where company_id = companies.company_id and is_current) as filings,
        (select count(*) from legal_events where company_id = companies.company_id) as events,
        (select sum(exposure) from exposures where company_id = companies.company_id) as exposure
    from companies order by country
"""
SHOWN = (
    "select closing_date, currency, total_assets from filings left join statements using (filing_id) where is_current"
)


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
def table(tmp_path):
    numbers = itertools.count()
    return lambda *rows: write_table(tmp_path / f"{next(numbers)}.csv", rows)


def empty(db):
    db.rows("delete from companies; delete from loads; delete from load_changes")


def rows(db, query):
    return [tuple(row.values()) for row in db.rows(query)]


def load_each(db, *files):
    """Returns the id of the last load."""
    for file in files:
        db.api.load(file)
    return db.value("select max(load_id) from loads")


def test_a_number_with_no_country_meets_its_danish_filing_in_any_order(db, data, caplog):
    official = data / "abroad/denmark/25606965_2016-12-31.xml"
    for loads in ([[official], [DEBTORS, EVENT]], [[DEBTORS], [official], [EVENT]], [[EVENT, official, DEBTORS]]):
        empty(db)
        caplog.clear()
        for files in loads:
            db.api.load(*files)
        assert "is taken for" in caplog.text
        db.api.load(DEBTORS, set={"country": "DK"})
        assert [(country, *rest) for country, _, *rest in rows(db, WHOLE)] == [("DK", 1, 1_000_000)]


def test_a_number_of_two_countries_is_reported_and_its_country_cures_it(db, table, caplog):
    load_each(db, table(filing("DK25606965", country="DK"), filing("GB25606965", country="GB")), DEBTORS, EVENT)
    assert "25606965 has no country, and is taken for company 25606965. If it is DK25606965" in caplog.text
    split = db.contents()
    cure = db.api.load(DEBTORS, EVENT, set={"country": "DK"}).load_id[0]
    assert rows(db, WHOLE) == [("DK", 1, 1, 1_000_000), ("GB", 1, 0, None), (None, 0, 0, None)]
    db.api.undo(cure)
    assert db.contents() == split


def test_loading_the_debtors_again_mends_a_company_that_is_stored_twice(db, table):
    load_each(db, table(filing("DK25606965", country="DK")))
    db.rows("insert into companies values ('25606965'); insert into exposures values ('25606965', 'default', 5)")
    load_each(db, DEBTORS)
    assert rows(db, "select company_id, exposure from exposures") == [("DK25606965", 1_000_000)]


@pytest.mark.parametrize(
    ("official", "own"),
    [
        (filing("US0000010001", country="US"), {"company_id": "10001", "exposure": 5}),
        (filing("DK25606965", country="DK"), filing("25606965", 2019)),
    ],
    ids=["a customer's number", "accounts, which count as Belgian"],
)
def test_a_doubtful_number_stays_apart_with_a_warning_in_either_order(db, table, caplog, official, own):
    for order in itertools.permutations([table(official), table(own)]):
        empty(db)
        caplog.clear()
        load_each(db, *order)
        assert db.column("select country from companies order by 1") == [official["country"], None]
        assert f"{own['company_id']} has no country" in caplog.text


def test_an_enterprise_number_is_no_foreign_number(db, table, caplog):
    load_each(db, table(filing("FR552032542", country="FR")), table({"company_id": "0552.032.542", "exposure": 5}))
    assert (db.column("select company_id from exposures"), caplog.messages) == (["0552032542"], [])


def test_a_year_with_no_date_joins_the_danish_filing_in_either_order(db, data, caplog):
    official = data / "abroad/denmark/10088127_2016-04-30.xml"
    load_each(db, official)
    alone = sorted(rows(db, SHOWN))
    assert alone[-1][:2] == (date(2016, 4, 30), "DKK")
    for order, at_once in itertools.product([(official, ORBIS), (ORBIS, official)], [False, True]):
        empty(db)
        caplog.clear()
        db.api.load(*order) if at_once else load_each(db, *order)
        assert (
            "the year 2016 of company DK10088127 came with no date, and joins its filing of 2016-04-30" in caplog.text
        )
        load_each(db, ORBIS)
        assert sorted(rows(db, SHOWN)) == alone
        assert db.value("select count(*) from filings") == len(alone) + 1


def test_a_label_follows_its_year_and_an_undo_takes_both_back(db, table):
    load_each(db, table(filing(failed=1, rating=3)))
    before = db.contents()
    dated = load_each(db, table({"company_id": "A", "closing_date": "2020-06-30", "total_assets": 7}))
    assert rows(db, SHOWN) == [(date(2020, 6, 30), "EUR", 7)]
    assert rows(db, "select closing_date, failed, extras from filing_extras") == [
        (date(2020, 6, 30), True, {"rating": 3})
    ]
    db.api.undo(dated)
    assert db.contents() == before


def test_a_year_takes_its_date_from_a_row_with_no_amounts(db, table):
    deposit = table({"company_id": "A", "closing_date": "2020-06-30", "filed_on": "2021-01-15"})
    for order in itertools.permutations([deposit, table(filing())]):
        empty(db)
        load_each(db, *order, table(filing(**{"20/58": 9})))
        assert rows(db, SHOWN) == [(date(2020, 6, 30), "EUR", 9)]


def test_two_dates_for_what_may_be_one_year_are_reported(db, table, caplog):
    def closing(day, **more):
        return table({"company_id": "A", "closing_date": day, "total_assets": 7, **more})

    load_each(db, closing("2020-04-30"), closing("2020-12-31", start_date="2020-05-01"), closing("2021-12-31"))
    assert not caplog.messages
    load_each(db, closing("2021-04-30"))
    assert "closes on 2021-04-30, and has another filing at 2021-12-31" in caplog.text
    assert db.value("select count(*) from filings where is_current") == 4


def test_the_later_deposit_counts_whatever_its_number(db, table):
    deposits = [("9876", "2021-07-01"), ("99", "2022-02-01"), ("120", "2022-02-01")]
    files = [
        table(filing(reference=number, filed_on=day, **{"20/58": number}, country="FR")) for number, day in deposits
    ]
    for order in (files, files[::-1]):
        empty(db)
        load_each(db, *order)
        assert rows(db, "select reference, filed_on from filings where is_current") == [("120", date(2021, 7, 1))]


def test_a_table_with_its_items_in_rows_is_two_filings(db):
    db.cli("load", FAULTS / "tables/items_in_rows.csv", "--set", "company_id=X")
    assert sorted(rows(db, SHOWN)) == [(date(2023, 12, 31), "EUR", 900), (date(2024, 12, 31), "EUR", 1000)]


@on_one_server
def test_an_upgrade_gives_the_staff_of_stored_xbrl_its_rubric(empty_db):
    stored = [
        {"dec1 bas:m73 gdr:m1 part:m8 typ:m16 wkr:m1 wrg:m3": 4.1, "22": 5},
        {"AverageNumberEmployeesPersonnelRegisterTotalFullTimeEquivalents prior year": 2},
    ]
    empty_db.rows("create schema finhealth")
    migrate(Database(empty_db.url), "0014")
    empty_db.rows("insert into companies values ('A')")
    for version, amounts in enumerate(stored, 1):
        statement = (
            "insert into filings (company_id, closing_date, version) values ('A', '2020-12-31', %s) returning filing_id"
        )
        empty_db.rows(
            "insert into other_amounts values (%s, %s)", empty_db.value(statement, version), json.dumps(amounts)
        )
    empty_db.cli("db", "migrate")
    found = empty_db.column("select amounts from other_amounts order by filing_id")
    assert found == [{"1003": 4.1, "22": 5}, {"1003 prior year": 2}]


BELGIAN = ["0999000129", "0999000228"]
ABROAD = ["DK12345674", "DK12999992", "NO915330193"]


def invent_files(folder, chance):
    """Official filings, their amendments and the user's tables. Something ranks any two that disagree."""

    def spelt(company):
        if company in BELGIAN:
            return chance.choice([company, f"BE {company}", company[1:]])
        return chance.choice([company, company[2:], f"{company[2:5]} {company[5:]}"])

    def write(name, rows):
        files.append(write_table(folder / f"{name}.csv", rows))

    files = [*(FAULTS / "filings/continuation_id").iterdir(), *(FAULTS / "filings/amendment_order").iterdir()]
    for company in BELGIAN:
        for deposit, kind in enumerate(["Initial", "Correction", "Correction"][: chance.randint(2, 3)]):
            details = {"Reference_number": f"2021-0000000{deposit}", "Deposit_type": kind}
            details |= {
                "Accounting_period_end_date": "2020-06-30",
                "Liquidation_flag": chance.choice(["TRUE", "FALSE"]),
            }
            amounts = SOUND | {"65": chance.randrange(9000)}
            files.append(write_consult(folder / f"{company} {deposit}.csv", amounts, Entity_number=company, **details))
    write("dated", [filing(spelt(each), closing_date="2020-04-30", country=each[:2]) for each in ABROAD])
    for year in (2019, 2020):
        guessed = {"65": chance.randrange(9000), "rating": chance.randrange(9)}
        write(year, [filing(spelt(each), year, country=each[:2] if each in ABROAD else "", **guessed) for each in BELGIAN + ABROAD])  # fmt: skip
    write("labels", [{"company_id": spelt(each), "year": 2020, "failed": chance.randrange(2)} for each in BELGIAN])
    # One file spells a company in one way, and all files with no country spell it alike.
    own_ids = list(map(spelt, BELGIAN + ABROAD))
    write("events", [{"company_id": each, "event": "bankruptcy", "event_date": "2025-05-06"} for each in own_ids[1::2]])
    write("exposures", [{"company_id": each, "exposure": chance.randrange(9000)} for each in own_ids])
    return files


def stored(db):
    """A company from abroad keeps the id under which it came first, so each is named by its country and number."""
    relations = {
        "companies": "select company_id, name from companies",
        "filings": "select * from filings left join statements using (filing_id) where is_current",
        "versions": "select company_id, closing_date, reference, date_source from filings",
        **{name: f"table {name}" for name in ("filing_extras", "legal_events", "exposures")},
    }
    return {
        name: db.column(f"""
            select concat(country, national_number(company_id, coalesce(country, 'BE')), ' ',
                jsonb_strip_nulls(to_jsonb(found)) - '{{company_id, filing_id, load_id, version}}'::text[])
            from ({query}) as found join companies using (company_id) order by 1
        """)
        for name, query in relations.items()
    }


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2, 3))])
def test_shuffled_filings_amendments_and_tables_give_the_same_rows(db, tmp_path, seed):
    chance = random.Random(seed)
    files = invent_files(tmp_path, chance)
    db.api.load(*files)
    expected = stored(db)
    assert [len(expected[name]) for name in ("companies", "exposures")] == [6, 5]
    assert db.value("select count(*) from filings where closing_date = '2020-12-31'") == 0
    for loads in (1, 2, 5, len(files)):
        empty(db)
        shuffled = chance.sample(files, len(files))
        for number in range(loads):
            db.api.load(*shuffled[number::loads])
        for name, found in stored(db).items():
            assert found == expected[name]
