"""Real Belgian filings, against scores that were computed elsewhere."""

import nbb_reference as reference
import numpy as np
import pandas as pd
import pytest
from analysts_day import assert_the_day_rests_on


def test_consult_exports_agree_with_the_expected_scores(any_db, data):
    any_db.cli("score", data / "belgium/consult")
    expected = pd.read_csv(data / "belgium/consult_expected.csv", dtype={"company_id": str})
    found = any_db.api.sql(
        "select * from financial_health join ratios using (filing_id, company_id, fiscal_year, closing_date)"
        " join (select filing_id, cash_flow from int_amounts) as amounts using (filing_id)"
    ).astype({"closing_date": str})
    both = expected.merge(found, on=["company_id", "closing_date"], suffixes=("", "_found"), validate="1:1")
    assert len(both) == len(found) == 167
    assert list(both.status) == list(both.status_found)
    assert list(both.scope_reasons.fillna("age_assumed")) == list(both.reasons)
    assert list(both.score.isna()) == list(both.score_found.isna())
    scored = both[both.score.notna()]
    ratios = ["short_term_debt_ratio", "cash_to_current_assets", "gross_operating_return", "interest_burden"]
    for column in [*ratios, "cash_flow", "score", "health_class"]:
        np.testing.assert_allclose(scored[f"{column}_found"], scored[column], rtol=0, atol=1e-6, equal_nan=False)


def test_every_amount_of_an_export_reads_back_as_given(db, data):
    for file in sorted((data / "belgium/consult").glob("*.csv"))[::10]:
        db.rows("delete from companies")
        db.api.load(file)
        entries = pd.read_csv(file, names=["key", "text"], dtype=str)
        given = {key: float(text) for key, text in entries.to_numpy() if key[0].isdigit()}
        assert {row["rubric"]: row["amount"] for row in db.rows("select * from statement_lines")} == given


@pytest.mark.parametrize("order", [("firms", "annual_accounts"), ("annual_accounts", "firms")])
@pytest.mark.slow
def test_an_analysts_tables_score_in_either_order_with_true_ages(db, data, order, caplog):
    folder = data / "belgium/table"
    for name in order:
        scores = db.api.score(folder / f"{name}.csv")
    assert len(scores) == 6061
    assert "the interest (650, 65 or 65/66B) is blank or 0 in nearly every row of 2012, 2013, 2014" in caplog.text
    firms = pd.read_csv(folder / "firms.csv", dtype=str, parse_dates=["start_date"]).set_index("enterprise_number")
    accounts = pd.read_csv(folder / "annual_accounts.csv", dtype=str).set_index(["enterprise_number", "year"])
    scored = scores[scores.score.notna()]
    assert len(scored) > 5900
    assert set(scored.reasons) == {"interest_assumed,period_unknown"}
    for row in scored.itertuples():
        given = accounts.loc[row.company_id, str(row.fiscal_year)].dropna().to_dict()
        age = reference.age_at(firms.start_date[row.company_id], row.closing_date)
        amounts = reference.amounts(given | {"65": given.get("65/66B", 0)}, full=False)
        assert row.score == pytest.approx(reference.score(reference.features(amounts, "m01", age)), abs=1e-9)
        assert row.company_name == firms.denomination[row.company_id]


@pytest.mark.slow
def test_a_large_year_gets_its_own_percentiles(db, data):
    file = data / "belgium/pfs_34k.csv.gz"
    scores = db.api.score(file, set={"fiscal_year": 2016})
    assert len(scores) == 34207
    assert set(scores.bounds_source) == {"own_year"}
    ratios = []
    for row in pd.read_csv(file, dtype=str).filter(regex="^[0-9]").to_dict("records"):
        amounts = reference.amounts({code: text for code, text in row.items() if isinstance(text, str)}, full=False)
        if not reference.exclusions(amounts, "m01", None, None):
            ratios.append(reference.ratios(amounts))
    bounds = db.rows("select * from winsor_bounds where population = 'nbb'")
    assert {row["feature"] for row in bounds} == set(reference.BOUNDS)
    for row in bounds:
        values = [ratio[row["feature"]] for ratio in ratios if ratio[row["feature"]] is not None]
        assert row["filings"] == len(values)
        assert [row["lower_bound"], row["upper_bound"]] == pytest.approx(np.percentile(values, [1, 99]), abs=1e-12)


@pytest.mark.slow
def test_other_published_models_drive_the_marts_and_reports_alone_or_in_a_list(db, data):
    table = data / "belgium/table"
    db.api.load(data / "belgium/consult", table / "firms.csv", table / "annual_accounts.csv")
    db.rows("insert into exposures (company_id, exposure) select company_id, 1000 from companies")
    names = ["dn_2004", "sim_12", "altman_z_double_prime"]
    db.api.use(*names)
    assert_the_day_rests_on(db, names)
    for name in names:
        assert_the_day_rests_on(db, [name], as_option=True)
