"""What claims an as-of date uses only the accounts that had closed by then."""

import math
from datetime import date

import pandas as pd
import pytest
from helpers import SOUND_SCORE, filing

WEAK = {"54/58": 500, "42/48": 390000, "17/49": 440000, "10/15": -40000, "9901": -90000, "9904": -95000}


@pytest.fixture(scope="module")
def then(embedded):
    """On 2022-06-30. OLD weakens afterwards, EDGE closes on that very day, and YOUNG has only later accounts."""
    filings = [
        filing("OLD", 2021, closing_date="2021-12-31"),
        filing("OLD", 2025, closing_date="2025-12-31", **WEAK),
        filing("EDGE", 2022, closing_date="2022-06-30"),
        filing("YOUNG", 2022, closing_date="2022-07-01", **WEAK),
    ]
    owed = [{"company_id": name, "exposure": 1000} for name in ("OLD", "EDGE", "YOUNG")]
    for db in embedded.lend(embedded.template):
        embedded.run(f"alter database {db.name} set finhealth.as_of = '2022-06-30'")
        db.api.load(pd.DataFrame(filings), pd.DataFrame(owed))
        yield db


def test_the_portfolio_uses_the_accounts_that_had_closed(then):
    debtors = {row["company_id"]: row for row in then.rows("table portfolio_risk")}
    old, young = debtors["OLD"], debtors["YOUNG"]
    assert (old["closing_date"], old["accounts_age_months"]) == (date(2021, 12, 31), 6)
    assert old["expected_loss"] == pytest.approx(450 / (1 + math.exp(-SOUND_SCORE)))
    assert debtors["EDGE"]["accounts_age_months"] == 0
    assert (young["status"], young["closing_date"], young["expected_loss"]) == ("no_filing", None, None)
    assert "as-of date" in young["loss_cure"]


def test_later_accounts_raise_no_flag_but_are_named(then):
    assert then.rows("table watchlist") == []
    assert then.column("select company_id from company_health order by 1") == ["EDGE", "OLD"]
    later = then.column("select later_closing_date from company_standing order by company_id")
    assert later == [None, date(2025, 12, 31), date(2022, 7, 1)]


def test_a_stress_test_changes_the_accounts_that_count(then):
    debtors = then.api.portfolio(changes=["65+=4000"])["debtors"].set_index("company_id")
    assert debtors.probability["OLD"] == pytest.approx(1 / (1 + math.exp(-SOUND_SCORE - 8.8396 * 0.01)))


def test_the_command_names_its_date_and_what_has_an_unknown_loss(then):
    shown = " ".join(then.cli("portfolio").stdout.split())
    assert "Portfolio default as of 2022-06-30: 3 debtors, exposure 3,000 EUR" in shown
    assert "The loss on 1,000 (33.3% of what is owed) is unknown" in shown
    assert "assumed to be 45%" in shown
    assert "Accounts that closed after the as-of date are not used. Debtors that have them: 2." in shown
