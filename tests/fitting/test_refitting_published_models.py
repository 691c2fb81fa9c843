"""Users repeat the published studies on their own outcomes."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from helpers import filing, unbuilt_fits
from scipy.special import expit
from sklearn.metrics import roc_auc_score, roc_curve

import finhealth_db
from finhealth_db import FinhealthError


@pytest.mark.slow
def test_specifications_and_equal_weights_are_fitted_and_scored(db):
    register = finhealth_db.synth(3000, (2015, 2016), seed=1)
    random, a = np.random.default_rng(0), register.filter(regex="^[0-9]").fillna(0)
    lag = random.integers(100, 400, len(a))
    a = a.assign(
        **{code: (random.random(len(a)) * 0.2 * a["10/49"]).round() for code in ("8029", "8169", "8365", "9291")}
    )
    register = register.assign(
        **a, filed_on=pd.to_datetime(register.fiscal_year.astype(str) + "-12-31") + pd.to_timedelta(lag, "D")
    )
    db.api.load(register)
    keys = register[["company_id", "fiscal_year"]]
    failed = keys.merge(db.api.sql("select * from labels")).failed

    with unbuilt_fits():
        found = db.api.fit("mine", like="ojd91_3y")["coefficients"].set_index("term").coefficient
    total, ebitda = a["10/49"], a["9904"] + a["65"] + a["630"] + a["67/77"]
    x = pd.DataFrame({
        "intercept": 1, "ojd_self_financing": (a["13"] + a["14"]) / (total - a["492/3"]), "ojd_publication_lag": lag,
        "has_overdue_tax": a["9072"] + a["9076"] > 0, "ojd_ebitda_after_investment": (ebitda - a["8029"] - a["8169"] - a["8365"]) / total,
        "ojd_affiliates": a["9291"] / total, "ojd_debt_ratio": (a["17"] + a["42/48"]) / (total - a["492/3"]),
    }).astype(float)  # fmt: skip
    np.testing.assert_allclose(found[x.columns], sm.Logit(failed, x).fit(disp=False).params, rtol=1e-6)

    tables = db.api.fit(
        "simple",
        ["ooghe_equity_ratio", "raw_short_term_debt_ratio", "raw_cash_to_assets"],
        method="equal-weights",
        activate=True,
    )
    risk = 1 - (expit(a["10/15"] / total) + expit(-a["42/48"] / total) + expit((a["50/53"] + a["54/58"]) / total)) / 3
    scores = keys.merge(db.api.sql("select * from scores where model = 'simple'"))
    np.testing.assert_allclose(scores.score, risk, atol=1e-12)
    alarms, caught, cutoffs = roc_curve(failed, scores.score, drop_intermediate=False)
    assert list(scores.health_class) == list(1 + (scores.score >= cutoffs[(caught - alarms).argmax()]))
    assert len(tables["classes"]) == 2
    assert scores.probability.isna().all()


def test_the_variables_of_the_one_year_specification(db):
    extra = {
        "13": 30000,
        "14": 10000,
        "492/3": 20000,
        "3": 8000,
        "40/41": 52000,
        "44": 9000,
        "45": 7000,
        "46": 4000,
        "21": 5000,
        "22/27": 35000,
        "9903": 36000,
    }
    db.api.load(pd.DataFrame([filing(**extra)]))
    row = db.row("select * from published_features")
    # Leverage: 40,000 / 400,000 less 4,000 / 150,000.
    assert (row["ooghe_leverage"], row["ojd_has_positive_leverage"]) == (pytest.approx(0.1 - 4 / 150), 1)
    assert [row["ojd_self_financing"], row["ojd_working_capital_need"], row["ojd_operating_return"]] == pytest.approx(
        [40 / 380, 0.1, 0.4]
    )


def test_the_portuguese_labels(any_db):
    months = {
        "enters": {"2019-03": 400, "2019-04": 600, "2019-05": 600},
        "stays": dict.fromkeys(["2018-01", "2018-02", "2018-03", "2019-10", "2019-11", "2019-12"], 900),
        "small": dict.fromkeys(["2019-03", "2019-04", "2019-05"], 500),
        "gap": {"2019-03": 900, "2019-04": 0, "2019-05": 900, "2019-06": 900},
        "across years": dict.fromkeys(["2018-12", "2019-01", "2019-02"], 900),
        "later": dict.fromkeys(["01/2020", "202002", "2020-03-31"], 900),
    }
    debts = {"170/4": 1000, "42": 0, "43": 0}
    filings = [filing(name, 2018, **debts) for name in [*months, "clean", "repaid"]] + [
        filing("repaid", 2019, **debts | {"170/4": 0})
    ]
    filings += [filing("clean", 2020, **debts), filing("stays", 2017, **debts)]
    overdue = [
        {"company_id": name, "month": month, "overdue_amount": amount}
        for name, spell in months.items()
        for month, amount in spell.items()
    ]
    any_db.api.load(pd.DataFrame(filings), pd.DataFrame(overdue))
    labels = {
        (row["company_id"], row["fiscal_year"]): (row["failed_occurrence"], row["failed_entry"])
        for row in any_db.rows("select * from labels")
    }
    assert labels == {
        ("enters", 2018): (1, 1), ("stays", 2017): (1, None), ("stays", 2018): (1, None), ("small", 2018): (0, 0), ("gap", 2018): (0, 0),
        ("across years", 2018): (0, 0), ("later", 2018): (0, None), ("clean", 2018): (0, 0), ("clean", 2020): (None, None),
        ("repaid", 2018): (None, None), ("repaid", 2019): (0, 0),
    }  # fmt: skip


@pytest.mark.slow
def test_validate_compares_the_models_that_the_us_columns_allow(db, data, caplog):
    file = data / "labelled/us_listed.csv.gz"
    us = pd.read_csv(file).query("fiscal_year >= 2015")
    db.api.load(us, set={"currency": "USD"})
    summary = db.api.validate("altman_z_double_prime", "altman_z_prime", "altman_z", "sim_12")["summary"].query(
        "sample == 'all'"
    )
    assert list(summary.model) == ["altman_z_double_prime", "altman_z_prime", "altman_z"]
    assert "sim_12 scores no labelled filing" in caplog.text
    z = (
        6.56 * (us.current_assets - us.current_liabilities) + 3.26 * us.retained_earnings + 6.72 * us.ebit
    ) / us.total_assets
    z += 1.05 * (us.total_assets - us.total_liabilities) / us.total_liabilities
    assert summary.auc.iloc[0] == pytest.approx(roc_auc_score(us.failed, -z)) == pytest.approx(0.77, abs=0.01)

    db.api.calibrate("altman_z_double_prime", activate=True)
    probability = db.api.sql("select probability from scores where model = 'altman_z_double_prime'").probability
    assert probability.median() == pytest.approx(us.failed.mean(), rel=0.5)


def coefficients(tables):
    return tables["coefficients"].set_index("term").coefficient


@pytest.mark.slow
@pytest.mark.parametrize(
    ("like", "options", "constant"),
    [
        ("dn_2004", {"label": "last-account"}, "dn_has_remark"),
        ("bdp_logit_occurrence_total", {}, "bdp_output_gap"),
    ],
)
def test_a_constant_optional_input_is_dropped_and_the_rest_is_the_fit_of_statsmodels(db, like, options, constant):
    db.api.load(finhealth_db.synth(2000, (2015, 2016), seed=1))
    with unbuilt_fits():
        tables = db.api.fit("mine", like=like, **options)
    assert tables["warnings"].warning[0].startswith(f"{constant} is constant in the training rows, so it is dropped")
    published = set(db.column("select term from coefficients where model = %s", like))
    found = coefficients(tables)
    assert set(found.index) == published - {constant}
    rows = db.api.sql(
        "select * from published_features join (select filing_id, is_young from features) as own using (filing_id)"
        " join (select filing_id, cash_to_assets as raw_cash_to_assets, net_profit_to_assets as raw_net_profit_to_assets"
        " from ratios) as raw using (filing_id)"
        " join (select filing_id, failed, failed_after_last_account from labels) as labels using (filing_id)"
    )
    rows = rows.assign(intercept=1, y=rows.failed_after_last_account if options else rows.failed)
    rows = rows[["y", *found.index]].dropna().astype(float)
    np.testing.assert_allclose(found, sm.Logit(rows.y, rows[found.index]).fit(disp=False).params, rtol=1e-5)


@pytest.mark.slow
def test_drop_takes_out_a_feature_with_its_products_and_an_error_points_to_it(db):
    db.api.load(finhealth_db.synth(2000, (2015, 2016), seed=1).assign(legal_form="BV"))
    with unbuilt_fits():
        with pytest.raises(FinhealthError, match=r"(?s)dn_is_private is constant.*--drop FEATURE"):
            db.api.fit("mine", like="dn_2004")
        with pytest.raises(FinhealthError, match="dn_has_remark is constant"):
            db.api.fit("mine", ["dn_has_remark"], like="dn_2004", drop=["dn_is_private"])
        with pytest.raises(FinhealthError, match=r"dn_2004 has no such feature\. It has .*dn_size"):
            db.api.fit("mine", like="dn_2004", drop=["size"])
        assert "dn_is_private" not in coefficients(db.api.fit("mine", like="dn_2004", drop=["dn_is_private"]))
        db.cli("fit", "other", "--like", "nbb_2011", "--drop", "log_cash_to_current_assets")
    published, kept = (
        set(db.column("select term from coefficients where model = %s", model)) for model in ("nbb_2011", "other")
    )
    assert kept == {term for term in published if "log_cash_to_current_assets" not in term}
    assert len(published - kept) > 1
