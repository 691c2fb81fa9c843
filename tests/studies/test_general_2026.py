"""Our own models, and which model a filing from abroad takes."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, assert_reasons_add_up, words_of

pytestmark = pytest.mark.slow

FOLDERS = ["denmark_cvr", "denmark", "uk", "ifrs", "sec", "france", "norway", "vendors"]
ACCOUNTS = {"total_assets": 1e6, "total_liabilities": 7e5, "current_assets": 4e5, "current_liabilities": 5e5}
RESULTS = {"net_income": -2e4, "operating_result": -1e4}
RATIOS = {"leverage": 0.7, "working_capital": -0.1, "current_ratio": 0.8, "net_return": -0.02, "ebit_return": -0.01}
DANISH = {"legal_form": "ApS", "founded_on": "2001-01-01", "currency": "DKK", "depreciation": 0, "long_term_debt": 2e5}


def by_hand(model):
    def value(factor):
        if not (ramp := re.fullmatch(r"ramp\(general_(\w+),(.*),(.*)\)", factor)):
            return factor == "intercept"
        start, end = float(ramp[2]), float(ramp[3])
        return np.clip((RATIOS[ramp[1]] - start) / (end - start), 0, 1)

    terms = pd.read_csv(ROOT / "dbt_project/registry/published_coefficients.csv").query("model == @model")
    return sum(row.coefficient * np.prod([value(each) for each in row.term.split("*")]) for row in terms.itertuples())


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
    assert list(found.score[["whole", "bare"]]) == pytest.approx([by_hand(found.model[n]) for n in ("whole", "bare")])
    assert (found.status["dormant"], found.reasons["dormant"]) == ("out_of_scope", "no_assets")
    assert found.probability[["whole", "bare"]].isna().all()
    assert "model general_balance_2026" in db.cli("explain", "bare").stdout
    assert f"Class {found.health_class['whole']:.0f} of 10" in words_of(db.api.company_report("whole"))
    assert "activates" not in db.cli("score", tmp_path / "a.csv").stderr
    assert_reasons_add_up(db, least=4)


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
