"""The risk of all scored companies together."""

import numpy as np
import pandas as pd
import pytest
from helpers import filing

import finhealth_db

KEY = ["fiscal_year", "dimension", "member"]
REGIONS = {"1000": "Brussels", "9000": "Flanders", "5000": "Wallonia"}
SECTORS = {"41200": "construction", "47110": "trade"}


def test_each_group_has_the_sums_of_pandas(db):
    rows = finhealth_db.synth(300, (2020, 2021), seed=4)
    number = rows.company_id.str[-4:].astype(int)
    rows["postal_code"] = np.array([*REGIONS, None])[number % 4]
    rows["nace"] = np.array([*SECTORS, None])[number % 3]
    rows["employees"] = np.array([0, 1.2, 10.4, 10.5, 100, 250, np.nan])[number % 7]
    rows = rows.merge(db.api.score(rows)[["company_id", "fiscal_year", "probability"]]).dropna(subset="probability")
    rows["debt"] = rows[["170/4", "42", "43"]].fillna(0).sum(axis=1)
    staff = pd.cut(rows.employees, [0, 0.5, 1.5, 10.5, 20.5, 100.5, np.inf], right=False)
    members = {
        "all": "all",
        "sector": rows.nace.map(SECTORS),
        "region": rows.postal_code.map(REGIONS),
        "size": pd.cut(rows["10/49"], [0, 250e3, 5e6, np.inf], right=False, labels=["1", "2", "3"]).astype(object),
        "staff": staff.cat.rename_categories(["0", "1", "2-10", "11-20", "21-100", "over_100"]).astype(object),
    }
    long = pd.concat(rows.assign(dimension=name, member=member) for name, member in members.items())
    long = long.fillna({"member": "unknown"}).assign(
        debt_at_risk=lambda it: it.probability * it.debt,
        staff_at_risk=lambda it: it.probability * it.employees,
        annual=lambda it: 1 - (1 - it.probability) ** (1 / 3),
    )
    groups = long.groupby(KEY)
    expected = pd.DataFrame(
        {
            "filings": groups.size(),
            "mean_probability": groups.probability.mean(),
            "mean_annual_probability": groups.annual.mean(),
            "financial_debt": groups.debt.sum(),
            "debt_at_risk": groups.debt_at_risk.sum(),
            "staff": groups.employees.sum(min_count=1),
            "staff_at_risk": groups.staff_at_risk.sum(min_count=1),
            "filings_with_staff": groups.employees.count(),
        }
    )
    found = db.api.sql("select * from population_risk").set_index(KEY).sort_index()
    assert len(expected) == 2 * (1 + 3 + 4 + 3 + 7)
    pd.testing.assert_frame_equal(
        found[expected.columns], expected, check_dtype=False, check_index_type=False, rtol=1e-9
    )
    assert found[["model", "country", "currency", "horizon_days"]].drop_duplicates().to_numpy().tolist() == [
        ["nbb_2011", "BE", "EUR", 1095]
    ]


@pytest.mark.slow
def test_debts_in_two_currencies_are_not_added_and_a_model_that_only_ranks_has_no_risk(db):
    debts = {"170/4": 10000, "42": 0, "43": 0, "13": 0, "14": 0}
    rows = [
        filing(name, country="GB", currency=currency, **debts)
        for name, currency in (("A", "GBP"), ("B", "GBP"), ("C", "USD"))
    ]
    db.api.load(pd.DataFrame(rows))
    db.api.use("general_2026")
    probability = db.value("select distinct probability from filing_facts")
    total = db.row("select * from population_risk where dimension = 'all'")
    assert (total["filings"], total["filings_with_debt"], total["currency"]) == (3, 2, "GBP")
    assert (total["financial_debt"], total["debt_at_risk"]) == pytest.approx((20000, 20000 * probability))
    assert (total["assumed_rate"], total["staff_at_risk"]) == (0.01, None)

    db.api.use("general_2026@1")
    total = db.row("select * from population_risk where dimension = 'all'")
    assert (total["filings"], total["mean_probability"], total["debt_at_risk"]) == (3, None, None)
