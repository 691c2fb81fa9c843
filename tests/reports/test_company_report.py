"""What the company report says, in each language."""

import csv
import re
import string
from pathlib import Path

import pandas as pd
import pytest
from helpers import filing, words_of

from finhealth_db import wording
from finhealth_db.wording import LANGUAGES, Words

NUMBER = "0999000129"


@pytest.fixture(scope="module")
def known(embedded):
    """The company has seven years. Its NACE class has 5 peers, its group 35 and its sector 75."""
    about = {"name": "Anvil", "legal_form": "BV", "nace": "25620", "postal_code": "9000", "founded_on": "2010-09-01"}
    years = [filing(NUMBER, year, **about, **{"70": 1234567}) for year in range(2015, 2021)]
    years.append(filing(NUMBER, 2021, **about, **{"9901": -356000}))
    peers = [
        filing(f"P{number}", 2021, nace=nace, **{"54/58": 1000 * number})
        for number, nace in enumerate(["25621"] * 4 + ["25610"] * 30 + ["10710"] * 40 + ["47110"] * 10)
    ]
    for db in embedded.lend(embedded.template):
        embedded.run(f"alter database {db.name} set finhealth.as_of = '2022-08-31'")
        db.api.score(pd.DataFrame(years), pd.DataFrame(peers))
        db.rows("insert into exposures (company_id, exposure) values (%s, 1234567)", NUMBER)
        yield db


def test_it_starts_with_who_the_company_is_and_then_has_five_years_of_accounts(known):
    page = known.api.company_report(NUMBER)
    said = words_of(page)
    assert said.startswith(
        "Anvil Situation on 2022-08-31. Number 0999.000.129 Legal form Private limited company Founded 2010-09-01 (11 years)"
        " Activity Metal products (25.620) Standing Not known Latest accounts 2021-12-31 (8 months old"
    )
    assert "Balance sheet 2017 2018 2019 2020 2021 Total assets 400,000 400,000" in said
    assert "Turnover 1,234,567 1,234,567 1,234,567 1,234,567 –" in said
    assert len(re.findall("<circle", page)) == 7
    assert said.count("ear's length unknown") == 1


def test_it_shows_the_own_ratio_everywhere_and_says_what_the_score_used(known):
    """(-356,000 + 20,000) / 400,000 is -84%, and the published lower bound is -33%."""
    said = words_of(known.api.company_report(NUMBER))
    assert re.findall(r"Gross operating return (\S+)( counts as \S+)?", said) == [
        *[("−84.0%", " counts as −33.0%")] * 2,
        ("−84.0%", ""),
    ]
    assert "-84.0%, counts as -33.0%" in known.cli("explain", NUMBER).stdout


@pytest.mark.parametrize(
    ("company", "year", "peers"),
    [
        (NUMBER, 2021, "the 35 filings of 2021 with NACE code 25.6,"),
        ("P40", 2021, "the 40 filings of 2021 with NACE code 10.71,"),
        ("P80", 2021, "all 85 scored filings of 2021"),
        (NUMBER, 2020, "all Belgian companies in 2006"),
    ],
)
def test_the_peers_are_the_finest_group_that_has_enough(known, company, year, peers):
    said = words_of(known.api.company_report(company, year=year))
    assert f"The peers are {peers}" in said
    if company == "P40":
        # Cash runs from 34,000 to 73,000, over current assets of 200,000.
        assert "Cash / current assets 20.0% 21.9% 26.8% 31.6%" in said


@pytest.mark.parametrize(
    ("language", "company", "portfolio"),
    [
        ("nl", ["31/12/2021", "1.234.567", "−84,0%", "In faling gegaan", "Besloten vennootschap"], "Verwacht verlies"),
        ("fr", ["31/12/2021", "1 234 567", "−84,0 %", "défaillance", "comptes annuels"], "Perte attendue"),
    ],
)
def test_dutch_and_french_have_the_trades_terms_and_local_dates_and_numbers(known, language, company, portfolio):
    said = words_of(known.api.company_report(NUMBER, language=language))
    assert [text for text in company if text not in said] == []
    assert not re.search(r"\d{4}-\d\d-\d\d", said)
    said = words_of(known.api.portfolio_report(language=language))
    assert portfolio in said
    assert company[1] in said


def test_every_phrase_has_each_language_with_the_same_blanks():
    for file in Path(wording.__file__).parent.glob("*.csv"):
        with file.open(encoding="utf-8") as text:
            for row in csv.DictReader(text, delimiter=";"):
                blanks = [{part[1] for part in string.Formatter().parse(row[name])} - {None} for name in LANGUAGES]
                assert None not in row, row
                assert blanks[0] == blanks[1] == blanks[2], row
                assert len({bool(row[name]) for name in LANGUAGES}) == 1, row


@pytest.mark.parametrize(
    ("days", "words"), [(365, "a year"), (1095, "3 years"), (1826, "5 years"), (180, "180 days"), (400, "400 days")]
)
def test_a_horizon_is_in_whole_years_only_if_it_is_one(days, words):
    assert Words().horizon(days) == f"within {words}"


@pytest.mark.parametrize(
    ("language", "code", "expected"),
    [
        ("en", "altman_equity_to_debt", "needs “Equity / liabilities”"),
        ("en", "dn_reduced_liquidity", "needs “Short-term debt / operating result”"),
        ("nl", "short_term_debt_ratio", "ontbreekt: “Kortetermijnschulden / activa”"),
        ("en", "extra_days_late", "needs days late"),
    ],
)
def test_a_ratio_that_cannot_be_computed_is_named_by_its_label(language, code, expected):
    assert Words(language).reasons({"status": "missing_input", "reasons": code}) == [expected]
