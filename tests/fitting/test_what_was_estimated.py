"""A term that the rows say nothing about has no test, and a base rate reaches every horizon."""

import numpy as np
import pandas as pd
import pytest
from helpers import unbuilt_fits
from scipy import special

from finhealth_db.fitting.misfit import doubtful_unknowns
from finhealth_db.fitting.piecewise import estimate_piecewise


def rows_with_a_strong_feature(size=3000):
    random = np.random.default_rng(4)
    x = random.normal(size=size)
    failed = random.random(size) < special.expit(-3 + 1.5 * x)
    return pd.DataFrame({"x": x, "_failed": failed, "_company": np.arange(size)})


def without_x(failures, survivors):
    rows = rows_with_a_strong_feature()
    rows.loc[[*rows.index[rows._failed][:failures], *rows.index[~rows._failed][:survivors]], "x"] = np.nan
    return rows


@pytest.mark.parametrize(
    ("failures", "survivors", "has_test"), [(0, 0, False), (0, 40, False), (3, 0, False), (3, 40, True)]
)
def test_an_unknown_value_has_a_test_only_if_both_failures_and_survivors_lack_the_feature(
    failures, survivors, has_test
):
    rows = without_x(failures, survivors)
    result = estimate_piecewise(rows, ["x"], [], [], np.ones(len(rows)), {}, False)
    tests = dict(zip(result.terms, np.isfinite(result.p_values), strict=True))
    assert tests.pop("unknown(x)") == has_test
    assert all(tests.values())
    ramps = len(tests) - 1
    assert result.parameters == ramps + (failures + survivors > 0)


@pytest.mark.parametrize(("failures", "survivors", "warnings"), [(0, 0, 0), (6, 10, 1), (30, 50, 0)])
def test_a_fit_warns_if_a_few_failures_make_an_unknown_value_bad_news(failures, survivors, warnings):
    rows = without_x(failures, survivors)
    result = estimate_piecewise(rows, ["x"], [], [], np.ones(len(rows)), {}, False)
    found = list(doubtful_unknowns(rows, result))
    assert len(found) == warnings
    assert all("only 6 of the 16 training rows" in warning for warning in found)


def test_a_term_that_was_not_estimated_shows_no_test_and_no_odds_ratio(db):
    rows = rows_with_a_strong_feature()
    table = pd.DataFrame({"company_id": "C" + rows._company.astype(str), "failed": rows._failed.astype(int)})
    db.api.load(table.assign(fiscal_year=2020, total_assets=1000, equity=(500 - 100 * rows.x).round()))
    with unbuilt_fits():
        terms = db.api.fit("mine", ["raw_equity_ratio"], method="piecewise")["coefficients"].set_index("term")
    figures = terms[["standard_error", "p_value", "odds_ratio"]]
    assert figures.loc["unknown(raw_equity_ratio)"].isna().all()
    assert figures.drop("unknown(raw_equity_ratio)").notna().all(axis=None)


@pytest.mark.slow
def test_a_base_rate_corrects_the_rates_of_every_horizon(db):
    # Of 4,000 companies, 40 fail in the first year, 40 in the second and 32 in the third.
    days = ["2016-06-30"] * 40 + ["2017-06-30"] * 40 + ["2018-06-30"] * 32 + [None] * 3888
    table = pd.DataFrame({"company_id": [f"C{number}" for number in range(4000)], "failed_on": days})
    equity = np.random.default_rng(6).normal(500, 100, 4000) - 60 * table.failed_on.notna()
    db.api.load(table.assign(fiscal_year=2015, total_assets=1000, equity=equity.round()))
    # One class holds every filing.
    db.api.fit("mine", ["raw_equity_ratio"], horizon_days=365, as_of="2019-01-31", classes=[0.99])
    db.api.calibrate("mine", base_rate=0.03)

    def rates(version):
        return list(db.api.show_model(version)["classes"].loc[0, [f"failure_rate_{years}y" for years in (1, 2, 3)]])

    assert rates("mine@1") == pytest.approx([0.01, 0.02, 0.028])
    # The odds of failing in each year rise by as much as those of the first.
    odds = np.array([40 / 3960, 40 / 3920, 32 / 3888]) * (0.03 / 0.97) / (0.01 / 0.99)
    assert rates("mine@2") == pytest.approx(1 - np.cumprod(1 / (1 + odds)))
    assert np.round(rates("mine@2"), 3).tolist() == [0.03, 0.059, 0.083]
