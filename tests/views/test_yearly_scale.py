"""Horizons, annual probabilities, published class rates, and levels that are assumed."""

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, filing, words_of
from scipy.optimize import brentq
from scipy.special import expit, ndtr

import finhealth_db
from finhealth_db import FinhealthError

INDICATIVE = "only indicative: its level assumes that on average {} of companies fail within a year"
# Table 5 of Soares (2006), for entry into default among all companies, from the healthiest decile.
SOARES = [0.0003, 0.0019, 0.0031, 0.0049, 0.0054, 0.0103, 0.0156, 0.0165, 0.0238, 0.0394]


def without_failures(companies, **columns):
    return finhealth_db.synth(companies, (2022, 2022), seed=2).drop(columns="failed_on").assign(**columns)


def owe(db):
    db.rows(
        "insert into exposures (company_id, exposure) select company_id, 1000 from companies on conflict do nothing"
    )


def test_every_published_model_with_a_probability_or_class_rates_states_its_horizon(register):
    stated = register.rows(
        "select model, model_version, horizon_days, probability_days from model_labels"
        " join model_versions using (model, model_version) where link is not null or model like 'bdp%%'"
    )
    assert len(stated) == 2 + 3 + 8 + 2
    for row in stated:
        days = 1095 if row["model"].startswith("nbb") else 365
        assert (row["horizon_days"], row["probability_days"]) == (days, days), row["model"]


def test_three_years_become_one(register):
    for view in ("company_health", "portfolio_risk"):
        rows = register.api.sql(f"select * from {view} where probability is not null")
        np.testing.assert_allclose(rows.annual_probability, 1 - (1 - rows.probability) ** (365 / 1095), rtol=1e-9)
        assert rows.assumed_rate.isna().all()
    expected = (rows.annual_probability * rows.exposure * rows.loss_given_default).sum()
    total = register.row("select * from portfolio_summary where dimension = 'all'")
    assert (total["annual_expected_loss"], total["no_annual_loss_exposure"]) == (pytest.approx(expected), 16000)
    assert f"For one year, the expected loss is {expected:,.0f}." in register.cli("portfolio").stdout


def test_a_certain_failure_is_certain_in_one_year_too(db):
    db.api.score(pd.DataFrame([filing()]))
    db.rows("update coefficients set coefficient = 1000 where model = 'nbb_2011' and term = 'intercept'")
    assert db.row("select probability, annual_probability from company_health") == pytest.approx(
        {"probability": 1, "annual_probability": 1}
    )


@pytest.mark.slow
def test_a_portuguese_class_gives_its_published_rate_as_the_loss(db):
    db.api.load(without_failures(200))
    owe(db)
    db.api.use("bdp_logit_entry_total")
    debtors = db.api.sql("select * from portfolio_risk")
    rates = np.array(SOARES)[debtors.health_class - 1]
    assert set(debtors.loss_basis) == {"class_rate"}
    assert debtors.probability.isna().all()
    np.testing.assert_allclose(debtors.expected_loss, rates * 1000 * 0.45)
    np.testing.assert_allclose(debtors.annual_probability, rates)
    total = db.row("select * from portfolio_summary where dimension = 'all'")
    assert (total["unscored_exposure"], total["horizon_days"]) == (0, 365)
    assert db.value("select mean_probability from population_risk where dimension = 'all'") == pytest.approx(
        rates.mean()
    )
    for shown in (db.cli("portfolio").stdout, words_of(db.api.portfolio_report())):
        assert "counts with the published failure rate of its class" in shown
        assert "3.94%" in shown


@pytest.mark.slow
def test_a_base_rate_alone_sets_the_level_and_is_stated_wherever_the_probability_is(db):
    before = db.api.score(without_failures(150, country="FR")).set_index("company_id")
    owe(db)
    done = db.cli("calibrate", "general_2026", "--base-rate", "3%", "--reason", "Our sector")
    assert "only the level moves" in done.stderr
    assert "too few filings" not in done.stderr
    after = db.api.sql("select * from company_health").set_index("company_id").loc[before.index]
    shift = brentq(lambda shift: expit(before.score + shift).mean() - 0.03, -10, 10)
    np.testing.assert_allclose(after.probability, expit(before.score + shift), rtol=1e-8)
    np.testing.assert_allclose(after.annual_probability, after.probability)
    assert list(after.health_class) == list(before.health_class)
    assert set(zip(after.model_version, after.assumed_rate, strict=True)) == {(3, 0.03)}
    assert db.value("select reason from registry_log order by entry_id desc limit 1") == "Our sector"
    assert db.api.calibrate("general_2026", base_rate=0.03).model_version[0] == 3
    assert db.value("select indicative_exposure from portfolio_summary where dimension = 'all'") == 1000 * len(after)

    company = before.index[0]
    db.api.build(settings={"stored_scores": "history"})
    pages = [db.api.company_report(company), db.api.portfolio_report(), db.api.model_report("general_2026")]
    commands = [db.cli("explain", company).stdout, db.cli("portfolio").stdout, db.cli("history", company).stderr]
    for shown in [*map(words_of, pages), *commands]:
        assert INDICATIVE.format("3.00%") in shown
    assert "gemiddeld 3,00%" in words_of(db.api.company_report(company, language="nl"))
    other = words_of(db.api.company_report(company, model="general_2026@1"))
    assert f"General balance-sheet model. This probability is {INDICATIVE.format('1.00%')}" in other


@pytest.mark.slow
def test_a_level_needs_a_score_on_a_known_scale_and_warns_of_few_filings(db, caplog):
    with pytest.raises(FinhealthError, match="scores no filing here"):
        db.api.calibrate("nbb_2011", base_rate=0.02)
    db.api.load(without_failures(40))
    with pytest.raises(FinhealthError, match="With no failures, --base-rate P sets an assumed level"):
        db.api.calibrate("nbb_2011")
    with pytest.raises(FinhealthError, match="a base rate alone gives no probability"):
        db.api.calibrate("altman_z_double_prime", base_rate=0.02)
    assert db.value("select max(model_version) from model_versions where model !~ '^general'") == 1

    db.api.calibrate("zmijewski_1984", base_rate=0.05, horizon_days=730, classes=[0.01, 0.1], activate=True)
    assert "The level rests on too few filings: 40, where it takes 100" in caplog.text
    assert db.value("select label_days from model_labels where (model, model_version) = ('zmijewski_1984', 2)") == 730
    db.api.use("zmijewski_1984")
    found = db.api.sql("select * from company_health")
    shift = brentq(lambda shift: ndtr(found.score + shift).mean() - 0.05, -50, 50)
    np.testing.assert_allclose(found.probability, ndtr(found.score + shift), atol=1e-9)
    np.testing.assert_allclose(found.annual_probability, 1 - np.sqrt(1 - found.probability), atol=1e-12)
    assert list(found.health_class) == list(1 + np.searchsorted([0.01, 0.1], found.probability))


@pytest.mark.slow
def test_failures_replace_an_assumed_level_and_a_column_failed_has_the_period_that_the_user_states(db):
    rows = finhealth_db.synth(2500, (2015, 2015), seed=2)
    db.api.load(rows.assign(failed=rows.failed_on.notna().astype(int)).drop(columns="failed_on"))
    db.api.use("general_2026")
    stated = "select distinct horizon_days, assumed_rate, annual_probability is null as lacks from company_health"
    db.api.calibrate("general_2026")
    assert db.row(stated) == {"horizon_days": None, "assumed_rate": None, "lacks": True}
    db.cli("calibrate", "general_2026", "--failed-within", 1095)
    db.api.calibrate("general_2026", base_rate=0.05)
    assert db.row(stated) == {"horizon_days": 1095, "assumed_rate": None, "lacks": False}


@pytest.mark.slow
def test_every_real_debtor_with_a_class_has_an_annual_probability(db, data):
    abroad = [folder for folder in (data / "abroad").iterdir() if folder.is_dir()]
    db.api.score(ROOT / "examples/filings", *abroad)
    owe(db)
    debtors = db.api.sql("select * from portfolio_risk where health_class is not null")
    assert set(debtors.model) == {"nbb_2011", "dn_2004", "general_2026", "general_balance_2026"}
    assert len(debtors) > 100
    assert debtors.annual_probability.between(0, 1, inclusive="neither").all()
    assert debtors.annual_expected_loss.notna().all()
