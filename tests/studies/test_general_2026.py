"""Our own models, and which model a filing from abroad takes."""

import json
import math
import re

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, assert_reasons_add_up, words_of
from scipy.special import expit

pytestmark = pytest.mark.slow

FOLDERS = ["denmark_cvr", "denmark", "uk", "ifrs", "sec", "france", "norway", "vendors"]
ACCOUNTS = {"total_assets": 1e6, "total_liabilities": 7e5, "current_assets": 4e5, "current_liabilities": 5e5}
ACCOUNTS["inventories"] = 1e5
RESULTS = {"net_income": -2e4, "operating_result": -1e4}
RATIOS = {"leverage": 0.7, "working_capital": -0.1, "current_ratio": 0.8, "net_return": -0.02, "ebit_return": -0.01}
RATIOS["quick_ratio"] = (4e5 - 1e5) / 5e5
DANISH = {"legal_form": "ApS", "founded_on": "2001-01-01", "currency": "DKK", "depreciation": 0, "long_term_debt": 2e5}


def by_hand(model, version, ratios=RATIOS):
    def value(factor):
        if not (ramp := re.fullmatch(r"ramp\(general_(\w+),(.*),(.*)\)", factor)):
            return factor == "intercept"
        start, end = float(ramp[2]), float(ramp[3])
        return np.clip((ratios[ramp[1]] - start) / (end - start), 0, 1)

    terms = pd.read_csv(ROOT / "dbt_project/registry/published_coefficients.csv")
    terms = terms.query("model == @model and model_version == @version")
    return sum(row.coefficient * math.prod(map(value, row.term.split("*"))) for row in terms.itertuples())


def test_a_filing_from_abroad_takes_the_best_model_that_its_country_and_amounts_allow(db, tmp_path):
    rows = [
        {"company_id": "whole", "country": "France", **ACCOUNTS, **RESULTS},
        {"company_id": "bare", "country": "GB", **ACCOUNTS},
        {"company_id": "danish", "country": "DK", **ACCOUNTS, **RESULTS, **DANISH},
        {"company_id": "swedish", "country": "SE", **ACCOUNTS, **RESULTS, **DANISH},
        {"company_id": "dormant", "country": "GB", **dict.fromkeys(ACCOUNTS, 0)},
        {"company_id": "belgian", "country": "BE", **ACCOUNTS, **RESULTS},
        {"company_id": "unstated", **ACCOUNTS, **RESULTS},
    ]
    pd.DataFrame(rows).assign(fiscal_year=2020).to_csv(tmp_path / "a.csv", index=False)
    done = db.cli("score", tmp_path / "a.csv", "--format", "json")
    assert "activates dn_2004, general_2026, general_balance_2026" in done.stderr
    found = pd.DataFrame(json.loads(done.stdout)).set_index("company_id")
    assert found.model.to_dict() == {
        "whole": "general_2026",
        "bare": "general_balance_2026",
        "danish": "dn_2004",
        "swedish": "general_2026",
        "dormant": "general_2026",
        "belgian": "nbb_2011",
        "unstated": "nbb_2011",
    }
    log_odds = [by_hand(found.model[name], 2) for name in ("whole", "bare")]
    assert list(found.score[["whole", "bare"]]) == pytest.approx(log_odds)
    assert (found.status["dormant"], found.reasons["dormant"]) == ("out_of_scope", "no_assets")
    assert list(found.probability[["whole", "bare"]]) == pytest.approx(expit(log_odds))
    assert "model general_balance_2026" in db.cli("explain", "bare").stdout
    assert f"Class {found.health_class['whole']:.0f} of 10" in words_of(db.api.company_report("whole"))
    assert "activates" not in db.cli("score", tmp_path / "a.csv").stderr
    assert_reasons_add_up(db, least=4)
    assert "only indicative" in db.cli("score", tmp_path / "a.csv").stderr

    db.api.activate("general_2026@1", "general_balance_2026@1")
    first = db.api.sql("select * from filing_facts").set_index("company_id").loc[["whole", "bare"]]
    assert list(first.score) == pytest.approx([by_hand(model, 1) for model in first.model])
    assert first.probability.isna().all()
    assert_reasons_add_up(db, least=4)


def test_the_level_is_the_one_that_is_stated_and_each_class_holds_a_tenth(data):
    """On the ratios that the Polish set gives, and those of the US amounts, with no part of the product."""
    us, poland = (pd.read_csv(data / "labelled" / name) for name in ("us_listed.csv.gz", "poland_5year.csv"))
    ratios = {
        "leverage": [us.total_liabilities / us.total_assets, poland.liabilities_to_assets],
        "net_return": [us.net_income / us.total_assets, poland.net_income_to_assets],
        "quick_ratio": [(us.current_assets - us.inventories) / us.current_liabilities, poland.quick_ratio],
        "working_capital": [
            (us.current_assets - us.current_liabilities) / us.total_assets,
            poland.working_capital_to_assets,
        ],
    }
    sets = [pd.DataFrame({name: both[index] for name, both in ratios.items()}).dropna() for index in (0, 1)]
    classes = pd.read_csv(ROOT / "dbt_project/registry/published_model_classes.csv").query("model_version == 2")
    for model in ("general_2026", "general_balance_2026"):
        scores = [by_hand(model, 2, each) for each in sets]
        assert np.mean([expit(each).mean() for each in scores]) == pytest.approx(0.01, rel=0.01)
        cutoffs = classes.cutoff[classes.model == model].dropna()
        shares = [np.mean([(each <= cutoff).mean() for each in scores]) for cutoff in cutoffs]
        # Filings that share a score stay in one class.
        np.testing.assert_allclose(shares, np.arange(1, 10) / 10, atol=0.02)


def test_real_filings_from_abroad_get_a_class_and_move_no_belgian_figure(db, data):
    def belgian():
        views = ["financial_health", "filing_facts", "score_reasons", "peer_ratios", "published_features"]
        chosen = "select t::text from {} as t where filing_id <= %s order by 1"
        return [db.column(chosen.format(view), last) for view in views]

    db.api.load(data / "belgium/consult")
    db.api.build(settings={"minimum_population": 10, "minimum_peers": 3})
    last = db.value("select max(filing_id) from filings")
    before = belgian()
    # Some vendors' files state no country, and would count as Belgian. This fills only those gaps.
    db.cli("score", *(data / "abroad" / folder for folder in FOLDERS), "--set", "country=LU")
    assert belgian() == before

    facts = db.api.sql("select company_id, closing_date::text, model, health_class from filing_facts")
    facts["number"] = facts.company_id.str.replace("^(DK|GB|FR|NO|US)", "", regex=True).str.lstrip("0")
    expected = pd.concat(
        pd.read_csv(data / "abroad" / folder / "expected.csv", dtype=str).assign(folder=folder)
        for folder in FOLDERS[1:-1]
    ).query("balance == 'ok' and year != 'prior'")
    expected["number"] = expected.company_id.str.lstrip("0")
    found = expected.drop_duplicates(["number", "closing_date"]).merge(facts, "left", ["number", "closing_date"])
    assert len(found) > 100
    assert found.health_class.notna().mean() >= 0.9
    assert found.query("folder == 'denmark'").model.mode()[0] == "dn_2004"

    scored = "select model, filing_id from scores where model ~ '^general' and score is not null order by 1, 2"
    by_second_version = db.rows(scored)
    db.api.activate("general_2026@1", "general_balance_2026@1")
    assert db.rows(scored) == by_second_version
