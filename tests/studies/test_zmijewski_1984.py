"""Zmijewski (1984), on invented companies whose scores are worked by hand."""

import pandas as pd
import pytest

COLUMNS = ["company_id", "net_income", "total_liabilities", "current_assets", "current_liabilities"]
COMPANIES = [
    ("sound", 50, 600, 400, 200),  # -4.336 - 4.513 * 0.05 + 5.679 * 0.6 + 0.004 * 2
    ("weak", -100, 900, 300, 600),  # -4.336 + 4.513 * 0.1 + 5.679 * 0.9 + 0.004 * 0.5
    ("just_below", 0, 762, 500, 500),
    ("just_above", 0, 763, 500, 500),
    ("no_result", None, 600, 400, 200),
    ("no_short_term_debt", 50, 600, 400, 0),
]


def test_a_score_above_zero_is_distress_and_there_is_no_probability(db):
    db.api.load(pd.DataFrame(COMPANIES, columns=COLUMNS).assign(fiscal_year=2020, total_assets=1000, currency="USD"))
    db.api.activate("zmijewski_1984")
    rows = db.rows("select * from scores where model = 'zmijewski_1984'")
    assert {row["company_id"]: (row["status"], row["reasons"], row["score"], row["class_label"]) for row in rows} == {
        "sound": ("scored", None, pytest.approx(-1.14625), "no distress"),
        "weak": ("scored", None, pytest.approx(1.2284), "distress"),
        "just_below": ("scored", None, pytest.approx(-0.004602), "no distress"),
        "just_above": ("scored", None, pytest.approx(0.001077), "distress"),
        "no_result": ("missing_input", "net_income", None, None),
        "no_short_term_debt": ("missing_input", "zmijewski_liquidity", None, None),
    }
    assert {(row["probability"], row["higher_is_riskier"]) for row in rows} == {(None, True)}
