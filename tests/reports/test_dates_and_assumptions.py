"""A page states its dates and assumptions, leads with one probability, and does so on a phone too."""

import math
import re

import pandas as pd
import pytest
from browsing import on_a_phone
from helpers import SOUND_SCORE, filing, words_of

from finhealth_db.wording import LANGUAGES

PROBABILITY = 1 / (1 + math.exp(-SOUND_SCORE))
# 1,095 days, of which one is 29 February 2024.
PERIOD = "within 3 years, from 2023-12-31 to 2026-12-30"
# Those of class 2, which the suggested limit names.
LIMIT_SHARES = ["5%", "10%"]
FLOATING_YEARS = ["2020-01-05", "2021-01-03", "2022-01-02", "2023-01-01", "2023-12-31"]


@pytest.fixture(scope="module")
def desk(embedded):
    """On 30 June 2024. Every filing has the same sound accounts."""
    closings = {
        "current": ["2022-12-31", "2023-12-31"],
        "old": ["2019-12-31"],
        "failed": ["2022-12-31", "2023-12-31"],
        "ahead": ["2023-12-31", "2024-12-31"],
        "only ahead": ["2024-12-31"],
        "floating": FLOATING_YEARS,
        "short": ["2022-03-31", "2023-03-31", "2023-12-31"],
    }
    accounts = pd.DataFrame(
        filing(company, None, closing_date=day, name=f"The {company} company")
        for company, days in closings.items()
        for day in days
    )
    events = pd.DataFrame([{"company_id": "failed", "event": "bankruptcy", "event_date": "2024-03-01"}])
    owed = pd.DataFrame(
        {
            "company_id": ["current", "old", "failed", "stranger"],
            "exposure": [50_000_000, 30_000_000, 15_000_000, 5_000_000],
            "loss_given_default": [0.375, None, None, None],
        }
    )
    for db in embedded.lend(embedded.template):
        embedded.run(f"alter database {db.name} set finhealth.as_of = '2024-06-30'")
        db.api.score(accounts.drop(columns="fiscal_year"), events, owed)
        yield db


def explained(db, *arguments):
    return " ".join(db.cli("explain", *arguments).stdout.split())


def test_one_probability_leads_with_the_start_and_end_of_its_period(desk):
    said = words_of(desk.api.company_report("current"))
    top = said[: said.index("Annual accounts")]
    assert "Situation on 2024-06-30." in top
    assert f"{PROBABILITY:.2%} is this company's probability of failure {PERIOD}" in top
    assert re.findall(r"[\d.]*%", top) == [f"{PROBABILITY:.2%}", *LIMIT_SHARES]
    assert "ended" not in said
    assert "For comparison, 0.22% of the companies in class 2 failed within 3 years of their closing date" in said

    said = explained(desk, "current")
    top = said[: said.index("Against the median")]
    assert "on 2024-06-30" in top
    assert f"Its probability of failure is {PROBABILITY:.2%} {PERIOD}." in top
    assert re.findall(r"[\d.]*%", top) == [f"{PROBABILITY:.2%}", *LIMIT_SHARES]


def test_a_period_that_has_ended_is_said_before_its_probability(desk):
    for said in (words_of(desk.api.company_report("old")), explained(desk, "old")):
        assert said.index("a period that ended on 2022-12-30") < said.index(f"{PROBABILITY:.2%}")


def test_a_failed_company_opens_with_its_standing_and_shows_no_rate_and_no_green_class(desk):
    page = desk.api.company_report("failed")
    said = words_of(page)
    assert said.startswith("The failed company Situation on 2024-06-30. Bankrupt since 2024-03-01.")
    assert not re.search("probability|Failed within|favourable", said + explained(desk, "failed"))
    coloured = re.sub('<section class="uncoloured">.*?</section>', "", page[page.index("<body>") :], flags=re.DOTALL)
    assert 'class="favourable"' not in coloured


def test_accounts_that_closed_after_the_as_of_date_are_set_aside_or_marked(desk):
    for said in (words_of(desk.api.company_report("ahead")), explained(desk, "ahead")):
        assert "accounts at 2023-12-31" in said
        assert "Newer accounts, at 2024-12-31, are not counted" in said
    assert "<title>2024:" not in desk.api.company_report("ahead")
    for said in (words_of(desk.api.company_report("only ahead")), explained(desk, "ahead", "--year", "2024")):
        assert "closed on 2024-12-31, which is after the as-of date, 2024-06-30" in said


@pytest.mark.parametrize(
    ("company", "closings"), [("floating", FLOATING_YEARS), ("short", ["2022-03-31", "2023-03-31", "2023-12-31"])]
)
def test_two_filings_of_one_calendar_year_each_have_a_column_and_a_dot(desk, company, closings):
    page = desk.api.company_report(company)
    assert f"Balance sheet {' '.join(closings)} Total assets" in words_of(page)
    dots = re.findall(r'<circle [^>]*cx="([\d.]+)%"[^>]*><title>([\d-]+):', page)
    assert [day for _, day in dots] == closings
    across = [float(place) for place, _ in dots]
    assert across == sorted(set(across))
    assert page.count("<line") == len(closings) - 1
    assert f"What changed since {closings[-2]}" in words_of(page)


def test_explain_names_the_fiscal_year_of_accounts_that_close_early_in_january(desk):
    assert "since few filings of 2022 are loaded" in explained(desk, "floating", "--year", "2022")


def test_the_portfolio_states_its_date_currency_assumed_loss_and_periods(desk):
    said = words_of(desk.api.portfolio_report())
    top = said[: said.index("By class")]
    loss = 15e6 * 0.45 + PROBABILITY * (50e6 * 0.375 + 30e6 * 0.45)
    expected = [
        "Situation on 2024-06-30. 4 debtors. Amounts are in EUR",
        f"EUR {loss:,.0f} expected loss",
        "assumed to be 45% for 2 debtors, which owe 45,000,000",
        "Those dates run from 2019-12-31 to 2023-12-31. The periods end between 2022-12-30 and 2026-12-30.",
        "For an exposure of 30,000,000 (30.0%), the probability is for a period that has already ended",
        "The loss on 5,000,000 (5.0% of what is owed) is unknown",
    ]
    assert [text for text in expected if text not in top] == []
    assert "(provisional) accounts at 2019-12-31 (54 months old), period ended on 2022-12-30" in said
    assert "50,000,000 37.5%" in said


def test_the_portfolio_report_has_words_for_a_director(desk):
    said = words_of(desk.api.portfolio_report())
    assert "Belgian model Debtors Exposure Share Expected loss Class 2 of 10, favourable 2 80,000,000" in said
    assert "No class 1 5,000,000 5.0% unknown" in said
    assert "In a worse class: 0. In the same: 1. In a better one: 0." in said
    # 1 / (0.5² + 0.3² + 0.15² + 0.05²)
    assert "as if 2.7 debtors each owed the same amount" in said
    assert not re.search("_|Herfindahl|default|command|finhealth ", said[said.index("Situation") : said.index("-db,")])


def test_a_phone_hides_and_cuts_off_nothing_that_matters(desk, tmp_path):
    pages = [desk.api.portfolio_report(language=language) for language in LANGUAGES]
    pages += [desk.api.company_report("floating", language=language) for language in LANGUAGES]
    seen = on_a_phone(pages, tmp_path)
    assert [page["cut_off"] for page in seen] == [[]] * len(pages)
    portfolio, company = seen[0]["text"], seen[3]["text"]
    assert f"period ended on 2022-12-30 2 of 10 {PROBABILITY:.2%} 30,000,000 *45%" in portfolio
    assert all(text in portfolio for text in ("2024-06-30", "in EUR", "assumed to be 45%", "54 months old"))
    assert all(text in company for text in ("2024-06-30", "In EUR", PERIOD))
