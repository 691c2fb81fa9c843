"""Amounts that can't all be right are named at the load, and are never plainly scored."""

import pandas as pd
import pytest
from helpers import FAULTS, SOUND_SCORE, filing

TOTALS = {"total_assets": 1000, "equity": 580, "total_liabilities": 420}
BALANCE_SHEET = TOTALS | {"current_assets": 450, "cash_at_bank": 100, "current_liabilities": 200}
# What is changed in that balance sheet, the codes that this gives, and the amounts that the warning names.
CASES = {
    "two totals": (
        {"total_equity_and_liabilities": 1000, "total_assets": 1200},
        "unbalanced",
        "total_assets 1,200, total_equity_and_liabilities 1,000",
    ),
    "short": ({"equity": 58}, "unbalanced", "equity 58, total_liabilities 420"),
    "assets": (
        {"current_assets": 4500, "cash_at_bank": 5000},
        "current_assets_above_total,cash_above_current_assets",
        "(current_assets 4,500, total 1,000); cash exceeds current assets (cash 5,000, current_assets 4,500)",
    ),
    "sign": ({"current_liabilities": -200}, "negative_balance", "current_liabilities -200"),
    "whole side": (
        {"equity": None, "total_liabilities": 1000},
        "liabilities_equal_total",
        "total_liabilities 1,000, total 1,000",
    ),
}
NO_CONTRADICTIONS = {
    "sound": {},
    "rounded": {"equity": 589},
    "insolvent": {"equity": -500, "total_liabilities": 1500, "current_liabilities": 1500},
    "no equity left": {"equity": 0, "total_liabilities": 1000},
    "in millions": dict.fromkeys(BALANCE_SHEET, 1) | {"total_assets": 3},
    "minority interests": {"format": "consolidated", "equity": 500},
    "temporary equity": {"country": "US", "equity": -300},
    "totals alone": dict.fromkeys(BALANCE_SHEET.keys() - TOTALS.keys()),
}


def test_a_load_names_the_amounts_that_contradict_each_other(db, caplog):
    changes = {name: change for name, (change, _, _) in CASES.items()} | NO_CONTRADICTIONS
    rows = [BALANCE_SHEET | change | {"company_id": name, "fiscal_year": 2024} for name, change in changes.items()]
    db.api.load(pd.DataFrame(rows))
    found = db.rows("select company_id, contradictions from int_amounts where contradictions is not null")
    assert {row["company_id"]: row["contradictions"] for row in found} == {
        name: codes for name, (_, codes, _) in CASES.items()
    }
    for name, (_, _, amounts) in CASES.items():
        (warning,) = [message for message in caplog.messages if message.startswith(f"Company {name} at 2024-12-31")]
        assert amounts in warning

    tables = FAULTS / "tables"
    said = db.cli("load", tables / "liabilities_include_equity.csv", tables / "zero_for_missing.csv").stderr
    assert "total_assets 1,000, equity 580, total_liabilities 1,000" in said
    assert "equity 50, total_liabilities 0" in said
    assert "current_liabilities 600, total_liabilities 0" in said
    assert "in 2 of the filings" in said


def test_an_edit_in_plain_sql_that_contradicts_a_total_makes_the_score_provisional(db):
    db.api.load(pd.DataFrame([filing(founded_on="2009-06-01", legal_form="NV", start_date="2020-01-01")]))
    health = "select status, reasons, score from financial_health"
    assert db.row(health) == {"status": "scored", "reasons": None, "score": pytest.approx(SOUND_SCORE)}
    db.rows("update statements set amounts_payable = 60000, equity = 340000")
    assert db.row(health) == {
        "status": "provisional",
        "reasons": "current_liabilities_above_total",
        "score": pytest.approx(SOUND_SCORE),
    }


@pytest.mark.slow
def test_the_first_build_warns_for_the_loads_before_it(embedded):
    for db in embedded.lend(None):
        said = db.cli("score", FAULTS / "tables/zero_for_missing.csv").stderr
        assert said.count("current_liabilities 600, total_liabilities 0") == 1


@pytest.mark.slow
def test_real_filings_raise_no_false_alarm(db, data):
    """Two British filings do tag negative current assets."""
    abroad = [data / "abroad" / folder for folder in ("denmark", "france", "ifrs", "norway", "sec", "uk")]
    db.api.load(data / "belgium/table")
    db.api.load(data / "belgium/consult", *abroad)
    assert db.value("select count(*) from int_amounts") > 6300
    flagged = db.column("select company_id from int_amounts where contradictions is not null")
    assert set(flagged) == {"GB09225262", "GB09495651"}
