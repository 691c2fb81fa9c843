"""The Danish models on extreme ratios, under the law of each date, and outside the paper's sectors."""

import pandas as pd
import pytest
from helpers import filing

# The last day of each minimum and the first of the next, from section 4 of selskabsloven and its amendments.
LAW = {
    "ApS": {
        "2010-02-28": 125_000, "2010-03-01": 80_000, "2013-12-31": 80_000, "2014-01-01": 50_000, "2019-04-14": 50_000,
        "2019-04-15": 40_000, "2025-02-26": 40_000, "2025-02-27": 20_000,
    },
    "A/S": {"2018-06-30": 500_000, "2018-07-01": 400_000, "2025-12-31": 400_000},
}  # fmt: skip
DANISH = {"country": "DK", "currency": "DKK", "legal_form": "ApS"}
RATIOS = "dn_adjusted_return, dn_solvency, dn_reduced_liquidity, dn_debt_ratio"


def after_another_loss(name, form, day, equity_left):
    row = {"company_id": name, "closing_date": day, **DANISH, "legal_form": form}
    return row | {"total_assets": 1e6, "net_income": -1000, "equity": equity_left + 1000}


def shortfalls(db):
    rows = db.rows("select company_id, dn_has_capital_shortfall from published_features")
    return {row["company_id"]: row["dn_has_capital_shortfall"] for row in rows}


def test_the_minimum_capital_is_that_of_the_closing_date_and_the_legal_form(db):
    rows, expected = [], {}
    for form, minimums in LAW.items():
        for day, minimum in minimums.items():
            for short in (0, 1):
                name = f"{form} {day} short by {short}"
                rows.append(after_another_loss(name, form, day, minimum - short))
                expected[name] = short
    db.api.load(pd.DataFrame(rows))
    assert shortfalls(db) == expected


@pytest.mark.slow
def test_a_users_minimum_capital_wins_even_if_it_is_nil(db):
    rows = [
        after_another_loss("private", "ApS", "2025-12-31", 100_000),
        after_another_loss("public", "A/S", "2025-12-31", 100_000),
    ]
    db.api.load(pd.DataFrame(rows))
    assert shortfalls(db) == {"private": 0, "public": 1}
    db.api.build(settings={"minimum_capital_private": 125_000, "minimum_capital_public": 0})
    assert shortfalls(db) == {"private": 1, "public": 0}


def test_with_few_filings_every_ratio_keeps_within_the_fallback_bounds(db):
    cases = {
        "small profit": ({"9901": 1}, (0.00025, 62.5, 154, 0.25)),
        "small loss": ({"9901": -1}, (-0.00025, 62.5, -176, 0.25)),
        "ruined": ({"9901": -4e6, "42/48": 8e6, "17/49": 8e6, "10/15": -7.6e6}, (-82, -242, -2, 2.82)),
        "windfall": ({"9901": 4e6, "42/48": 0, "17/49": 0, "17": 0, "10/15": 4e5}, (67, 99.5, 0, 0)),
    }
    db.api.load(pd.DataFrame([filing(name, **DANISH, **change) for name, (change, _) in cases.items()]))
    found = db.api.sql(f"select company_id, {RATIOS} from published_features").set_index("company_id")
    for name, (_, expected) in cases.items():
        assert tuple(found.loc[name]) == pytest.approx(expected), name


def test_activities_outside_the_six_sectors_share_a_median_but_unknown_ones_have_none(db):
    rows = []
    for number in range(31):
        amounts = {"9901": 4000 * number, **DANISH}
        rows.append(filing(f"other {number}", nace="86220" if number % 2 else "01110", **amounts))
        rows.append(filing(f"unknown {number}", nace="", **amounts))
    db.api.score(pd.DataFrame(rows), model="nbb_2011")
    found = db.api.sql("select company_id, dn_adjusted_return from published_features").set_index("company_id")
    # The returns run from 0% to 30%.
    assert list(found.dn_adjusted_return[["other 20", "unknown 20"]]) == pytest.approx([5, 20])


@pytest.mark.slow
def test_real_companies_with_equity_and_a_profit_are_never_near_failure(db, data):
    db.api.score(data / "abroad/denmark", data / "belgium/consult", model="dn_2004")
    db.api.activate("dn_2004")
    sound = db.api.sql(
        "select scores.company_id, probability from scores join key_figures using (filing_id)"
        " where model = 'dn_2004' and score is not null and net_income > 0 and equity > 0.2 * total_assets"
    )
    assert {"0218993039", "DK21783684"} <= set(sound.company_id)
    # Half of the paper's failed companies were above 5.59%.
    assert sound.probability.max() < 0.0559
    bounds = db.api.sql("select * from winsor_bounds where population = 'dn' and feature = 'dn_reduced_liquidity'")
    assert set(bounds.country) == {"BE", "DK"}
    assert set(zip(bounds.lower_bound, bounds.upper_bound, bounds.bounds_source, strict=True)) == {
        (-176, 154, "fallback")
    }
