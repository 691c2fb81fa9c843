"""What a load stores, and what it refuses."""

import gzip
import hashlib
import itertools
import zipfile
from datetime import date

import pandas as pd
import pytest
from helpers import SOUND, SOUND_SCORE, filing, write_consult, write_table

from finhealth_db import FinhealthError


def test_loading_twice_changes_nothing(any_db, tmp_path):
    write_consult(tmp_path / "export.csv", SOUND | {"9906": "12.5"})
    write_table(
        tmp_path / "table.csv",
        [
            filing("B", name="Old", failed=1, note="x", **{"9905": 3}),
            filing("B", 2021, name="New", failed_on="2023-01-02"),
        ],
    )
    write_table(
        tmp_path / "firms.csv", [{"company_id": "A", "name": "Named", "start_date": "2001-02-03", "group": "g"}]
    )
    write_table(tmp_path / "activities.csv", [{"company_id": "A", "nace": "41.201", "classification": "MAIN"}])
    write_table(tmp_path / "events.csv", [{"company_id": "A", "event": "Faillissement", "event_date": "2024-05-06"}])
    assert list(any_db.api.load(tmp_path).rows_stored) == [1, 1, 1, 1, 2]
    before = any_db.contents()
    assert any_db.api.load(tmp_path).rows_stored.sum() == 0
    for file in tmp_path.iterdir():
        assert any_db.api.load(file, file).rows_stored.sum() == 0
    assert any_db.contents() == before
    assert any_db.rows("select name, founded_on, nace from companies order by company_id") == [
        {"name": "Named", "founded_on": date(2001, 2, 3), "nace": "41201"},
        {"name": "New", "founded_on": None, "nace": None},
    ]
    assert any_db.column("select event from legal_events order by company_id") == ["bankruptcy", "failure"]


@pytest.mark.parametrize("together", [True, False])
def test_the_last_correction_counts_in_whichever_order_they_are_loaded(db, tmp_path, together):
    files = [
        write_consult(
            tmp_path / f"{number}.csv",
            SOUND | {"65": 4000 * number},
            Reference_number=f"2021-0000000{number}",
            Deposit_type=kind,
        )
        for number, kind in enumerate(["Initial", "Correction", "Correction"], 1)
    ]
    for order in itertools.permutations(files):
        db.rows("delete from companies")
        for batch in [order] if together else [[file] for file in order]:
            db.api.load(*batch)
        assert db.value("select interest_burden from ratios") == pytest.approx(0.03)
        assert db.value("select count(*) from statements") == 3


def test_an_edited_table_replaces_only_the_rows_that_changed(db, tmp_path):
    db.api.load(write_table(tmp_path / "a.csv", [filing("A"), filing("B")]))
    kept = db.value("select filing_id from ratios where company_id = 'A'")
    assert db.api.load(write_table(tmp_path / "a.csv", [filing("A"), filing("B", **{"65": 8000})])).rows_stored[0] == 1
    assert db.value("select filing_id from ratios where company_id = 'A'") == kept
    assert db.column("select interest_burden from ratios order by company_id") == [0.01, 0.02]


@pytest.mark.parametrize("order", [("labels", "accounts"), ("accounts", "labels"), ("",)])
def test_a_table_without_amounts_adds_to_a_filing_and_does_not_replace_it(db, tmp_path, order):
    write_table(tmp_path / "accounts", [filing()])
    write_table(tmp_path / "labels", [{"company_id": "A", "year": 2020, "failed": 1, "Rating": 4.5}])
    for name in order:
        db.api.load(tmp_path / name)
    assert db.value("select score from financial_health") == pytest.approx(SOUND_SCORE)
    assert db.row("select failed, extras from filing_extras") == {"failed": True, "extras": {"rating": 4.5}}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"10/49": "12x"}, '"12x" in 10/49 is not a number'),
        ({"10/49": "inf"}, '"inf" in 10/49 is not a number'),
        ({"10/49": "1e300"}, '"1e300" in 10/49 is not 0 or between'),
        ({"10/49": "1e-999"}, '"1e-999" in 10/49 is not 0 or between'),
        ({"10/49": "1.234"}, '"1.234" in 10/49 could be 1234 or 1.234. Pass --decimal'),
        ({"fiscal_year": "20"}, '"20" in fiscal_year is not a year'),
        ({"fiscal_year": ""}, '"" in fiscal_year is blank'),
        ({"company_id": " "}, '" " in company_id is blank'),
        ({"company_id": "4.05E+08"}, '"4.05E+08" in company_id is a number that a spreadsheet has rounded'),
        ({"start_date": "2020-02-30"}, '"2020-02-30" in start_date is not a date'),
        ({"start_date": "2021-01-01"}, '"2021-01-01" in start_date is after the closing date'),
        ({"founded_on": "01/02/2003"}, '"01/02/2003" in founded_on could have the day or the month first'),
        ({"closing_date": "2015-12-31"}, '"2020" in fiscal_year does not fit the closing date'),
        ({"format": "tiny"}, '"tiny" in format is not a format'),
        ({"failed": "2"}, '"2" in failed is neither 0 nor 1'),
        ({"unit": "500"}, '"500" in unit is not a unit'),
        ({"currency": "euros!"}, '"euros!" in currency is not a currency'),
        ({"company_id": "B", "65": 1}, "company B at 2020-12-31 is also on row 2, with other values"),
    ],
)
def test_a_refusal_names_the_place_and_stores_nothing(db, tmp_path, change, message):
    write_consult(tmp_path / "1 good.csv")
    bad = write_table(tmp_path / "2 bad.csv", [filing("B"), filing("C") | change, filing("D")])
    before = db.contents()
    with pytest.raises(FinhealthError) as refusal:
        db.api.load(tmp_path)
    assert str(refusal.value).startswith(f"{bad}, row 3: {message}")
    assert db.contents() == before
    assert db.api.load(tmp_path, skip_bad=True).attrs["refused"] == [str(refusal.value)]
    assert db.column("select company_id from ratios order by 1") == ["A", "B", "D"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (b"\x00\x01\x02binary\xff" * 9, "neither text nor a format"),
        (b"firm,year,10/49\nA,2020,1\n", "there is no column company_id. Name yours with --map"),
        (b"company_id,10/49\nA,1\n", "there is no column closing_date or fiscal_year"),
        (b"company_id,year,20/58,total_assets\nA,2020,1,2\n", '"20/58" and "total_assets" are both total_assets'),
        (b"company_id,year,10/49\nA,2020,1\n\nB,2020\n", "row 4: it has 2 cells, and the header 3"),
        (b'company_id,year,name\nA,2020,"Open\nB,2020,Lost\n', "row 2: a quote is opened and not closed"),
        (b"company_id,name\nA,One\nA,Two\n", "row 3: company A is also on row 2"),
        (b'"Entity number","A"\n"Model code","m01-f"\n"10/49","1"\n', 'it has no "Accounting period end date"'),
        (b'"Entity number","A"\n"Model code","m01-f"\n"10/49","12', "it is cut short"),
        (gzip.compress(b"company_id\n" + b"A\n" * 999, mtime=0)[:-12], "the archive can't be unpacked"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_by_name(db, tmp_path, content, message):
    (tmp_path / "bad.csv").write_bytes(content)
    with pytest.raises(FinhealthError, match=r"bad\.csv") as refusal:
        db.api.load(tmp_path)
    assert message in str(refusal.value)


def test_archives_map_set_and_units(db, tmp_path):
    thousands = {code: amount and amount / 1000 for code, amount in SOUND.items()}
    table = write_table(
        tmp_path / "t.csv", [{"Firm": "BE 0405.404.273", **thousands, "9087": 2.5, "70": "1.1", "9905": "0.0011"}]
    )
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("deep/t.csv.gz", gzip.compress(table.read_bytes()))
        archive.writestr("README.md", "Not data")
    scores = db.api.score(tmp_path / "all.zip", map={"firm": "company_id"}, set={"year": 2020, "unit": 1000})
    assert (scores.company_id[0], scores.score[0]) == ("0405404273", pytest.approx(SOUND_SCORE))
    lines = {row["rubric"]: row["amount"] for row in db.rows("select * from statement_lines")}
    assert (lines["70"], lines["9087"], lines["9905"]) == (1100, 2.5, 1.1)


def test_english_items_and_identities(db):
    accounts = {
        "Total Assets": 200.125,
        "total_liabilities": 150.125,
        "current_assets": 90,
        "current_liabilities": 60,
        "ebit": 20.0125,
    }
    db.api.load(pd.DataFrame([{"company_id": "US", "fiscal_year": 2010, "net_income": None, **accounts}]))
    ratios = db.row("select * from ratios")
    assert ratios["equity_ratio"] == pytest.approx(50 / 200.125)
    assert (ratios["current_ratio"], ratios["net_return_on_assets"]) == (1.5, pytest.approx(0.1))
    assert ratios["net_profit_to_assets"] is ratios["cash_to_assets"] is None


def test_the_form_on_the_filing_wins_over_the_companys(db, tmp_path):
    write_table(tmp_path / "firms.csv", [{"company_id": "A", "legal_form": "VOF"}])
    write_table(tmp_path / "accounts.csv", [filing("A", 2019, legal_form="SPRL"), filing("A", 2020)])
    assert list(db.api.score(tmp_path).status) == ["provisional", "out_of_scope"]


def test_users_text_stays_text(db, tmp_path):
    nasty = "O'Neil\"; drop table filings; -- {{ 1 + 1 }} %s \\N"
    scores = db.api.score(
        write_table(
            tmp_path / "it's {{ x }}.csv", [filing(nasty, name=nasty, **{nasty: 7, "note": nasty, "code": "007"})]
        )
    )
    assert (scores.company_id[0], scores.company_name[0]) == (nasty, nasty)
    assert db.value("select extra_o_neil_drop_table_filings_1_1_s_n from features") == 7
    assert db.row("select extras ->> 'note' as note, extras ->> 'code' as code from filing_extras") == {
        "note": nasty,
        "code": "007",
    }


def test_remove_takes_a_filing_or_a_whole_company(db, tmp_path):
    file = write_table(
        tmp_path / "a.csv", [filing("405404273", year, failed=0) for year in (2019, 2020)] + [filing("B")]
    )
    db.api.load(file)
    assert db.api.remove("BE0405.404.273", "2019-12-31").filings_removed[0] == 1
    assert db.column("select fiscal_year from ratios") == [2020, 2020]
    assert db.api.remove("0405404273").companies_removed[0] == 1
    assert db.api.remove("0405404273").companies_removed[0] == 0
    assert db.column("select company_id from companies union select company_id from filing_extras") == ["B"]
    assert db.api.load(file).rows_stored[0] == 2


def test_a_load_is_undone_whole_and_later_ones_first(any_db, tmp_path):
    db = any_db
    first = write_table(tmp_path / "1.csv", [filing("A", name="Old", failed=0, rating=1), filing("B")])
    second = [
        write_table(
            tmp_path / "2.csv",
            [
                filing("A", name="New", failed=1, failed_on="2022-01-01", **{"65": 1}),
                filing("B", filed_on="2021-06-01"),
                filing("C"),
            ],
        ),
        write_table(tmp_path / "3.csv", [{"company_id": "B", "nace": "41201", "classification": "main"}]),
        write_table(tmp_path / "4.csv", [{"year": 2020, "output_gap": 1}]),
    ]
    states, ids = [], []
    for files in ([first], second):
        states.append(db.contents())
        ids.append(db.api.load(*files).load_id[0])
    assert (
        db.value("select sha256 from load_files where file = %s", str(first))
        == hashlib.sha256(first.read_bytes()).hexdigest()
    )
    assert "Undo that one first" in db.cli("loads", "undo", ids[0], status=1).stderr
    for load_id, state in zip(ids[::-1], states[::-1], strict=True):
        db.cli("loads", "undo", load_id)
        assert db.contents() == state


def test_undoing_a_table_of_companies_keeps_their_later_filings(db, tmp_path):
    load_id = db.api.load(
        write_table(tmp_path / "1.csv", [{"company_id": name, "name": "Wrong"} for name in "AB"])
    ).load_id[0]
    db.api.load(write_table(tmp_path / "2.csv", [filing("A")]))
    db.api.undo(load_id)
    assert db.rows("select company_id, name from companies") == [{"company_id": "A", "name": None}]
    assert db.value("select score from financial_health") == pytest.approx(SOUND_SCORE)


def test_a_dry_run_shows_each_column_and_warns_of_a_near_miss(db, tmp_path):
    file = write_table(
        tmp_path / "a.csv", [{"Ondernemingsnummer": "A", "boekjaar": 2020, "10/49": 1, "current_liabilites": 2}]
    )
    before = db.contents()
    done = db.cli("load", file, "--dry-run", "--format", "csv")
    assert [line.split(",", 2)[2] for line in done.stdout.splitlines()[1:]] == [
        "Ondernemingsnummer,company_id", "boekjaar,fiscal_year", "10/49,rubric 10/49 (total_equity_and_liabilities)",
        "current_liabilites,extra column current_liabilites",
    ]  # fmt: skip
    assert "If it is current_liabilities" in done.stderr
    assert db.contents() == before


def test_a_users_table_is_never_taken_for_a_temporary_one(db, tmp_path):
    names = ("known", "merged", "fresh", "staged_filings", "fresh_rows", "first_changes", "shared_dates")
    db.rows(";".join(f"create table public.{name} as select 'mine' as owner" for name in names))
    assert db.api.score(write_table(tmp_path / "a.csv", [filing()])).status[0] == "provisional"
    db.api.undo(1)
    assert [db.value(f"table public.{name}") for name in names] == ["mine"] * len(names)


def test_every_row_of_a_long_table_is_stored_as_given(any_db, tmp_path):
    """It is longer than what is sent to the server at once, and has blanks in columns of each type."""
    given = [
        {
            "company_id": f"C{number}",
            "closing_date": date(1999 + number % 3, 12, 31),
            "name": f'Société "{number}", é' if number % 2 else None,
            "founded_on": date(1850 + number % 140, 2, 28) if number % 5 else None,
            "failed": bool(number % 2) if number % 7 else None,
            "total_assets": number + 0.1,
            "equity": -number / 4 if number % 11 else None,
        }
        for number in range(5000)
    ]
    assert any_db.api.load(write_table(tmp_path / "a.csv", given)).rows_stored[0] == 5000
    stored = any_db.rows(
        f"select {', '.join(given[0])} from filings join statements using (filing_id) join companies using (company_id)"
        " left join filing_extras using (company_id, closing_date) order by filing_id"
    )
    assert stored == sorted(given, key=lambda row: row["closing_date"])


def test_a_row_counts_once_whether_it_adds_a_filing_or_changes_something_else(db, tmp_path):
    db.api.load(write_table(tmp_path / "a.csv", [filing("A"), filing("B")]))
    rows = [filing("A"), filing("B", failed=1, name="Known"), filing("C", failed=1, name="New")]
    assert db.api.load(write_table(tmp_path / "a.csv", rows)).rows_stored[0] == 2


@pytest.mark.parametrize("amount", ["1e-400", "0." + "0" * 400 + "1"])
def test_an_amount_too_small_for_a_float_is_not_taken_for_zero(db, tmp_path, amount):
    table = write_table(tmp_path / "a.csv", [filing(**{"65": amount})])
    for file in (table, write_consult(tmp_path / "b.csv", SOUND | {"65": amount})):
        with pytest.raises(FinhealthError, match="is not 0 or between"):
            db.api.load(file)


@pytest.mark.parametrize("day", ["0000-01-01", "0999-12-31", "2101-01-01", "2019-02-29"])
def test_an_impossible_date_is_refused_in_a_column_of_iso_dates(db, tmp_path, day):
    table = write_table(tmp_path / "a.csv", [filing("A", founded_on="2001-02-03"), filing("B", founded_on=day)])
    with pytest.raises(FinhealthError, match=f'row 3: "{day}" in founded_on'):
        db.api.load(table)
