"""The synthetic register."""

import numpy as np
import pandas as pd
import pytest
from helpers import cli

import finhealth_db


@pytest.mark.slow
def test_a_seed_gives_one_file(tmp_path):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        cli("synth", "--companies", 50, "--years", "2019:2021", "--seed", seed, "--out", tmp_path / f"{name}.csv")
    a, b, c = ((tmp_path / f"{name}.csv").read_bytes() for name in "abc")
    assert a == b != c
    table = pd.read_csv(tmp_path / "a.csv")
    assert (table.company_id.nunique(), set(table.fiscal_year)) == (50, {2019, 2020, 2021})


@pytest.mark.slow
def test_accounts_balance_and_resemble_the_papers_and_fail_as_the_model_says(db):
    register = finhealth_db.synth(6000, (2012, 2019), seed=3)
    a = register.filter(regex="^[0-9]").fillna(0)
    np.testing.assert_allclose(a["10/15"] + a["16"] + a["17/49"], a["10/49"], rtol=0, atol=1e-4)
    np.testing.assert_allclose(
        a["21/28"] + a["3"] + a["40/41"] + a["50/53"] + a["54/58"] + a["490/1"], a["20/58"], rtol=0, atol=1e-4
    )

    scores = db.api.score(register).merge(register[["company_id", "fiscal_year", "failed_on"]])
    assert set(scores.status) == {"scored"}
    # Vivet (2011), annex 3.
    quartiles = {
        "equity_ratio": (0.12, 0.32, 0.59), "short_term_debt_ratio": (0.19, 0.38, 0.63), "cash_to_assets": (0.02, 0.08, 0.25),
        "cash_to_current_assets": (0.05, 0.22, 0.56), "gross_operating_return": (0.04, 0.11, 0.20),
        "net_return_on_assets": (0.01, 0.06, 0.13), "value_added_to_assets": (0.09, 0.22, 0.44),
    }  # fmt: skip
    ratios = db.api.sql("select * from ratios")
    for name, expected in quartiles.items():
        assert list(ratios[name].quantile([0.25, 0.5, 0.75])) == pytest.approx(expected, abs=0.08), name

    days = (pd.to_datetime(scores.failed_on) - pd.to_datetime(scores.closing_date)).dt.days
    assert days.min() > 0
    for _, band in scores.assign(failed=days <= 1095).groupby(pd.qcut(scores.probability, 4)):
        assert abs(band.failed.sum() - band.probability.sum()) < 3.5 * np.sqrt(band.probability.sum())
