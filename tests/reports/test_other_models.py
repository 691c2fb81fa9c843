"""The reports under models that need a build: one with no probability, one with another horizon, and a fitted one."""

import re

import pandas as pd
import pytest
from browsing import on_a_phone
from helpers import FAULTS, filing, unbuilt_fits, words_of

import finhealth_db
from finhealth_db.wording import LANGUAGES

pytestmark = pytest.mark.slow
AMERICAN = "Invented 53-weeks 0"


@pytest.fixture(scope="module")
def mixed(embedded):
    """A Belgian, a Danish and an American debtor, among a synthetic register on which `mine` is fitted."""
    register = finhealth_db.synth(1200, (2012, 2018), seed=2)
    danish = filing("dane", 2023, country="DK", currency="DKK", legal_form="ApS", nace="25620", employees=9)
    for db in embedded.lend(embedded.template):
        db.api.load(register, pd.DataFrame([filing("belgian", 2023), danish]), FAULTS / "filings/53_weeks")
        with unbuilt_fits():
            years = {"train": (2012, 2013), "test": (2017, 2018)}
            db.api.fit("mine", ["short_term_debt_ratio"], method="piecewise", as_of="2022-06-30", **years)
        db.rows("call activate_model('mine'); call activate_model('general_2026', 1)")
        db.api.build(settings={"foreign_models": "dn_2004,general_2026", "currency": "USD", "as_of": "2026-09-30"})
        american = db.value("select company_id from companies where name = %s", AMERICAN)
        db.api.load(pd.DataFrame({"company_id": ["belgian", "dane", american], "exposure": [5000, 2000, 3000]}))
        db.register = register
        yield db


def test_a_class_with_no_probability_is_an_unknown_loss_and_the_cure_is_kept_off_the_page(mixed, tmp_path):
    done = mixed.cli("report", "portfolio", "--out", tmp_path / "page.html")
    said = words_of((tmp_path / "page.html").read_text(encoding="utf-8"))
    assert "The loss on 3,000 (30.0% of what is owed) is unknown" in said
    assert "whose model ranks them, but gives no probability of failure, owe 3,000" in said
    assert "USD 3,000 is owed with an unknown loss" in said
    assert "United States 1 3,000 30.0% unknown" in said
    assert "could not be assessed" not in said
    assert "An exposure of 10,000 (100.0%) is scored on accounts that are more than 19 months old" in said
    assert "finhealth calibrate general_2026" in done.stderr
    assert "calibrate" not in said


def test_each_model_has_a_name_in_words_its_own_classes_and_its_own_period(mixed):
    said = words_of(mixed.api.portfolio_report())
    for model in ("Belgian model", "Danish model", "General model"):
        assert f"{model} Debtors Exposure Share Expected loss" in said
    assert "Belgian model: the probability is of failure within 3 years, from 2023-12-31 to 2026-12-30." in said
    assert "Danish model: the probability is of failure within a year, from 2023-12-31 to 2024-12-30." in said
    assert "adds up periods of different lengths" in said
    belgian, danish = mixed.column(
        "select probability from portfolio_risk where probability is not null order by model desc"
    )
    one_year = 0.45 * (5000 * (1 - (1 - belgian) ** (1 / 3)) + 2000 * danish)
    assert f"For one year, the expected loss is {one_year:,.0f}." in said
    assert "_" not in said[: said.index("finhealth-db,")]


def test_a_company_under_a_model_with_no_probability_is_said_to_have_none(mixed):
    said = words_of(mixed.api.company_report(AMERICAN))
    assert "gives no probability of failure" in said
    assert "Balance sheet 2021-01-03 2022-01-02 2023-01-01 2023-12-31 2024-12-29" in said
    assert "gives no probability of failure" in mixed.cli("explain", AMERICAN).stdout


def test_the_model_report_names_its_years_accounts_for_every_filing_and_explains_its_words(mixed):
    said = words_of(mixed.api.model_report("mine"))
    assert "The years 2017 to 2018 were held out to test it." in said
    samples = re.findall(r"(Training|Test|Neither): ([\d,]+) filings of (\d+ to \d+)", said)
    assert [(name, years) for name, _, years in samples] == [
        ("Training", "2012 to 2013"),
        ("Test", "2017 to 2018"),
        ("Neither", "2014 to 2016"),
    ]
    counts = [int(count.replace(",", "")) for _, count, _ in samples]
    assert counts[2] == mixed.register.fiscal_year.between(2014, 2016).sum()
    assert f"all partly in-sample {sum(counts):,}" in said
    assert "ramp(short_term_debt_ratio," in said
    meanings = ["ramp(x,a,b) 0 until", "Jeffreys p A test of", "AUC The chance", "KS The", "Brier The", "Odds ratio By"]
    assert [text for text in meanings if text not in said] == []
    assert "level(x" not in said


def test_nothing_is_cut_off_on_a_phone(mixed, tmp_path):
    pages = [mixed.api.portfolio_report(language=language) for language in LANGUAGES]
    pages += [mixed.api.company_report("belgian", language="fr"), mixed.api.model_report("mine")]
    seen = on_a_phone(pages, tmp_path)
    assert [page["cut_off"] for page in seen] == [[]] * len(pages)
