"""From a company's number to its class and the digest, with a real database."""

import gzip
import json
import threading
from dataclasses import replace
from datetime import datetime

import pandas as pd
import pytest
from helpers import start, wait_until, write_table
from stand_ins.registers import KEYS

from finhealth_db import FinhealthError

slow = pytest.mark.slow
CURRENT = "select total_assets from filings join statements using (filing_id) where is_current order by closing_date"


def outcomes(result):
    return dict(zip(result["outcomes"].subject, result["outcomes"].outcome, strict=True))


def test_a_number_gives_its_class_and_the_table_says_what_became_of_each(registers, db):
    bank = registers["BE"]
    bank.add(2022, 400000)
    done = db.cli("fetch", "BE 0999.001.119", bank.second)
    lines = [line.split() for line in done.stdout.splitlines()]
    # These are the ratios of helpers.SOUND. Its indicator of 5.96 is in the paper's class 2, from 5.66 to 6.99.
    assert ["0999001119", "2022-12-31", "2"] in [line[:3] for line in lines]
    assert lines[-2][:5] == [bank.second, "BE", "unknown", "0", "0"]
    assert lines[-1] == ["BE", "0999.001.119", "BE", "updated", "1", "1"]
    assert str(db.value("select filed_on from filings")) == "2023-06-30"


@slow
def test_json_is_that_of_score_and_loading_the_folder_changes_nothing(registers, db, tmp_path):
    bank = registers["BE"]
    bank.add(2022)
    bank.add(2022, 200000, correction=True)
    done = db.cli("fetch", bank.first, "--format", "json", "--out", tmp_path / "kept")
    assert "updated" in done.stderr
    before = db.contents()
    assert json.loads(db.cli("score", tmp_path / "kept", "--format", "json").stdout) == json.loads(done.stdout)
    assert db.contents() == before
    again = db.cli("fetch", bank.first, "--format", "csv", "--table", "outcomes", "--out", tmp_path / "kept")
    assert again.stdout.splitlines() == [
        "subject,register,outcome,files,stored,notes",
        f"{bank.first},BE,unchanged,0,0,",
    ]


@slow
def test_a_correction_takes_the_place_of_its_original_and_a_third_run_changes_nothing(register, abroad_db):
    register.add(2022)
    first = abroad_db.api.fetch(register.first)
    assert (outcomes(first), abroad_db.column(CURRENT)) == ({register.first: "updated"}, [100000])
    register.add(2022, 200000, correction=True)
    abroad_db.api.fetch(register.first)
    assert abroad_db.column(CURRENT) == [200000]
    assert abroad_db.column("select kind from company_news") == ["correction"]
    before, downloads = abroad_db.contents(), register.downloads
    third = abroad_db.api.fetch(register.first)
    assert (outcomes(third), register.downloads) == ({register.first: "unchanged"}, downloads)
    assert abroad_db.contents() == before
    assert third["scores"].health_class.notna().tolist() == [True]


@slow
@pytest.mark.parametrize("register", ["BE", "GB", "DK"], indirect=True)
def test_an_original_that_arrives_after_its_correction_does_not_replace_it(register, abroad_db):
    register.add(2022)
    register.add(2022, 200000, correction=True)
    abroad_db.api.fetch(register.first, since="2023-09-01")
    abroad_db.api.fetch(register.first)
    assert (abroad_db.value("select count(*) from filings"), abroad_db.column(CURRENT)) == (2, [200000])


@slow
def test_another_companys_filing_is_refused_and_the_others_are_stored(register, abroad_db):
    wrong = register.add(2022, 900000, about=register.second)
    register.add(2022, company=register.second)
    done = abroad_db.cli("fetch", register.first, register.second, status=1)
    assert f'asked for as a filing of {register.first}, but is one of "{register.second}"' in done.stderr
    assert abroad_db.column(CURRENT) == [100000]
    assert abroad_db.column("select company_id from filings") == [register.second]
    # The register mends it.
    wrong.content = register.document(wrong, register.first).encode()
    assert outcomes(abroad_db.api.fetch(register.first)) == {register.first: "updated"}


@slow
def test_an_old_filing_that_can_not_be_read_fails_only_the_first_run(registers, db, tmp_path):
    bank = registers["BE"]
    bank.add(2009, content=b"<xbrl")
    bank.add(2022)
    assert "not well-formed" in db.cli("fetch", bank.first, status=1).stderr
    (tmp_path / "fetched" / bank.first / "own copy.pdf").write_text("%PDF")
    assert "The filing of 2010-06-30 was refused before." in db.cli("fetch", bank.first).stdout
    assert (bank.downloads, db.column(CURRENT)) == (2, [100000])
    assert len(db.api.load(tmp_path / "fetched")) == 1


@slow
def test_a_portfolio_of_three_countries_is_followed_from_day_to_day(registers, db, tmp_path):
    bank, house, centre = registers["BE"], registers["GB"], registers["NO"]
    debtors = [
        ("BE0999.001.119", "BE"),
        ("01234567", "GB"),
        ("NO 987 654 325 MVA", ""),
        ("123456782", "FR"),
        ("US10001", "US"),
    ]
    rows = [
        {"company_id": name, "country": country, "portfolio": "trade", "exposure": 1000} for name, country in debtors
    ]
    db.api.load(write_table(tmp_path / "debtors.csv", rows))
    for register in (bank, house, centre):
        register.add(2021)
    first = db.api.fetch(portfolio="trade")
    assert outcomes(first) == {
        "0999001119": "updated", "01234567": "updated", centre.first: "updated",
        "123456782": "no_register", "US10001": "no_register",
    }  # fmt: skip
    assert set(first["scores"].dropna(subset="health_class").company_id) == {"0999001119", "01234567", centre.first}
    assert registers["US"].requests == []

    since = datetime.now().isoformat()
    db.cli("fetch", "--portfolio", "trade")
    assert db.api.changes(since, portfolio="trade").empty

    house.add(2022)
    centre.companies[centre.first] = {"konkurs": True, "konkursdato": "2024-03-04"}
    db.cli("fetch", "--portfolio", "trade")
    news = db.api.changes(since, portfolio="trade")
    assert list(zip(news.company_id, news.company_name, news.kind, news.happened_on.map(str), strict=True)) == [
        (centre.first, "FJORDFISK AS", "event", "2024-03-04"),
        ("01234567", "KETTLE LTD", "filing", "2022-12-31"),
    ]
    assert db.value("select standing from portfolio_risk where company_id = %s", centre.first) == "failed"
    assert [register.downloads for register in (bank, house, centre)] == [1, 2, 1]


@slow
def test_a_failed_key_fails_the_command_after_the_others_are_scored(registers, abroad_db, monkeypatch):
    registers["BE"].key = "another"
    registers["NO"].add(2022)
    done = abroad_db.cli("fetch", registers["BE"].first, registers["NO"].first, status=1)
    assert "general_" in done.stdout
    assert "answered 401 Unauthorized to FINHEALTH_BE_KEY" in done.stderr
    assert KEYS["FINHEALTH_BE_KEY"] not in done.stdout + done.stderr + repr(abroad_db.contents())


@slow
def test_a_fetch_that_is_killed_goes_on_where_it_was(registers, abroad_db):
    virk, is_killed = registers["DK"], threading.Event()
    for year in (2020, 2021, 2022):
        virk.add(year)
    stalled = []

    def stall(request, reply):
        if request.path.endswith("/3.xml") and not stalled:
            stalled.append(request)
            is_killed.wait(120)
            return replace(reply, is_cut=True)
        return None

    virk.meddle = stall
    process = start("fetch", virk.first, env={"FINHEALTH_DB": abroad_db.url})
    wait_until(lambda: stalled)
    process.kill()
    process.communicate()
    is_killed.set()
    assert abroad_db.column(CURRENT) == []
    abroad_db.api.fetch(virk.first)
    assert (abroad_db.column(CURRENT), virk.downloads) == ([100000] * 3, 3)


@slow
@pytest.mark.parametrize(
    "take_back", [lambda api: api.undo(1), lambda api: api.remove("0999001119")], ids=["undo", "remove"]
)
def test_what_the_database_has_lost_is_loaded_again_from_the_folder(registers, db, take_back):
    bank = registers["BE"]
    bank.add(2022)
    db.api.fetch(bank.first)
    take_back(db.api)
    assert (len(db.api.fetch(bank.first)["scores"]), bank.downloads) == (1, 1)


@slow
@pytest.mark.parametrize("register", ["BE", "GB", "DK"], indirect=True)
def test_a_day_is_scored_without_its_bad_file_and_equals_the_companys_own_fetch(register, abroad_db):
    register.add(2022)
    register.add(2022, company=register.second, content=b"<broken")
    result = abroad_db.api.fetch(country=register.code, day="2023-06-30")
    assert (list(result["scores"].company_id), result["outcomes"].stored[0]) == ([register.first], 1)
    assert result["outcomes"].outcome[0] == "updated"
    assert "refused" in result["outcomes"].notes[0]
    abroad_db.api.fetch(register.first)
    assert abroad_db.value("select count(*) from filings") == 1


@slow
def test_a_bare_number_is_of_the_country_that_is_given_or_stored(registers, abroad_db):
    registers["NO"].add(2022)
    assert outcomes(abroad_db.api.fetch("12345674")) == {"12345674": "bad_id"}
    assert outcomes(abroad_db.api.fetch("987 654 325", country="no")) == {"987 654 325": "updated"}
    assert outcomes(abroad_db.api.fetch("987654325", "NO987654325")) == {"987654325": "unchanged"}


def test_what_is_no_number_fails_the_command_and_reaches_no_register(registers, db):
    done = db.cli(
        "fetch",
        "ACME",
        "FR123456782",
        "0999001118",
        "GB../../x",
        "NO",
        "--format",
        "json",
        "--table",
        "outcomes",
        status=1,
    )
    rows = json.loads(done.stdout)
    assert [row["outcome"] for row in rows] == ["bad_id"] * 5
    assert rows[2]["notes"].endswith("Its check digits are wrong.")
    assert not any(server.requests for server in registers.values())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "Say what to fetch"),
        ({"country": "NO", "day": "2023-06-30"}, "offers days: BE, DK, GB"),
        ({"country": "FR", "day": "2023-06-30"}, "--country can't be 'FR'"),
        ({"country": "BE", "day": "2999-01-01"}, "not over yet"),
        ({"portfolio": "none"}, "No exposures are loaded"),
        ({"rates": True, "model": "none"}, "none"),
    ],
)
def test_a_request_that_can_not_work_is_refused_before_any_download(registers, db, options, message):
    with pytest.raises(FinhealthError, match=message):
        db.api.fetch(**options)
    assert not any(server.requests for server in registers.values())


@slow
def test_the_ecbs_real_rates_convert_a_ledger_and_a_new_day_loads_one_month(registers, db, data):
    ecb = registers["EU"]
    ecb.content = (data / "registers/eurofxref-hist.zip").read_bytes()
    db.cli("fetch", "--rates", "--since", "2026-01-01")
    # 12 April 2026 is a Sunday. On the Friday before, a euro was 1.1711 dollars.
    db.api.load(pd.DataFrame([{"company_id": "A", "exposure": 11711, "currency": "USD"}]), snapshot="2026-04-12")
    assert db.value("select exposure from portfolio_risk") == pytest.approx(10000)
    ecb.content, ecb.lines = None, ["2026-04-14,1.2,N/A,N/A,"]
    result = db.api.fetch(rates=True)
    assert (result["outcomes"].files[0], result["outcomes"].stored[0]) == (1, 1)


@slow
def test_the_secs_real_facts_of_a_retailer_and_a_bank_are_told_apart(registers, abroad_db, data):
    for company, name in {"US0000104169": "wmt", "US0000019617": "jpm"}.items():
        content = gzip.decompress((data / f"registers/{name}_companyfacts.json.gz").read_bytes())
        registers["US"].add(2022, company=company, content=content)
    scores = abroad_db.api.fetch("US104169", "US19617")["scores"]
    assert scores.groupby("company_id").status.last().to_dict() == {
        "US0000019617": "out_of_scope",
        "US0000104169": "scored",
    }


@slow
def test_a_listed_company_gets_its_name_and_a_table_can_give_its_country(registers, abroad_db):
    index = registers["LEI"]
    index.add(2022)
    abroad_db.api.fetch(index.first.lower())
    assert abroad_db.row("select name, country from companies") == {"name": "Esimerkki Oyj", "country": "ZZ"}
    abroad_db.api.load(pd.DataFrame([{"company_id": index.first, "country": "FI"}]))
    index.add(2023)
    abroad_db.api.fetch(index.first)
    assert abroad_db.column("select country from filings join companies using (company_id)") == ["FI", "FI"]
