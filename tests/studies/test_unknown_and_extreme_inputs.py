"""What every published model, and a user's own, makes of inputs that are unknown, extreme or not its kind.

The companies are invented. One build serves all the tests, and a model that is added later needs no change here.
"""

import json
from random import Random

import pandas as pd
import pytest
from helpers import FAULTS, unbuilt_fits

pytestmark = pytest.mark.slow

PUBLISHED = "select distinct model from model_catalogue where origin = 'published' order by 1"
COMPANIES = 41
# Of the interquartile range of a model's scores. That range spans five classes of ten, so this is about one.
LARGEST_MOVE = 0.2
# An input that has another way in is also hidden together with that.
HIDDEN_TOGETHER = [
    ("current_assets", "current_liabilities"),
    ("equity", "total_liabilities"),
    ("ebit", "operating_result"),
    ("ebit", "operating_result", "income_taxes"),
    ("ebit", "operating_result", "income_taxes", "profit_before_tax"),
    ("distributed_profit", "dividends"),
    ("interest_expense", "financial_charges"),
    ("retained_earnings", "reserves"),
]
ACTIVITIES = {
    "bank": ("64190", "2"), "insurer": ("65", "2"), "recoded insurer": ("65120", "2.1"), "old bank": ("65121", "1.1"),
    "old insurer": ("66010", "1.1"), "holding": ("64200", "2"), "broker": ("66220", "2"), "old lessor": ("65210", "1.1"),
}  # fmt: skip
OWN_MODEL = {
    "finhealth_model_format": 1, "model": "by_size", "origin": "fitted", "title": "By size", "method": "logit",
    "population": "all", "higher_is_riskier": True, "segment_by": "size_class", "transform": "none",
    "classes": [{"health_class": 1, "cutoff": 0}, {"health_class": 2}],
    "coefficients": [
        {"segment": "1", "term": "intercept", "coefficient": 1},
        {"segment": "1", "term": "raw_equity_ratio", "coefficient": -2},
        {"segment": "1", "term": "raw_cash_to_assets", "coefficient": -10},
        {"segment": "2", "term": "intercept", "coefficient": 0.5},
        {"segment": "2", "term": "raw_equity_ratio", "coefficient": -3},
        {"segment": "2", "term": "raw_equity_ratio*raw_net_profit_to_assets", "coefficient": -20},
    ],
}  # fmt: skip


def company(seed):
    """Accounts that add up. As in real life, most companies have no payout, provisions, remark or group loans."""
    random = Random(seed)

    def part(whole, low, high, chance=1.0):
        return round(whole * random.uniform(low, high)) if random.random() < chance else 0

    total = round(10 ** random.uniform(5, 7))
    current, debts, provisions = part(total, 0.3, 0.9), part(total, 0.3, 1), part(total, 0, 0.05, 0.2)
    short, operating, interest = part(debts, 0.4, 1), part(total, -0.08, 0.18), part(debts, 0.005, 0.04)
    equity, capital, taxes = total - debts - provisions, part(total, 0.02, 0.1), max(0, operating - interest) // 4
    wages, depreciation, payout = part(total, 0.1, 0.5), part(total, 0.01, 0.08), part(taxes, 1, 2, 0.25)
    bank, cash = part(short, 0.05, 0.3, 0.4), part(current, 0.02, 0.5)
    stocks, bought, margin = part(current, 0, 0.4), part(total, 0.2, 0.8), operating + wages + depreciation
    return {
        "fiscal_year": 2020, "format": "abbreviated", "legal_form": random.choice(["BV", "BV", "NV"]), "nace": "25620",
        "founded_on": f"{2020 - round(random.lognormvariate(2.5, 0.7))}-06-01", "start_date": "2020-01-01",
        "auditor_remark": int(random.random() < 0.1), "group_loans": part(debts, 0, 0.3, 0.2),
        "market_value_of_equity": part(total, 0.2, 1.5), "employees": max(1, wages // 50000),
        "total_assets": total, "fixed_assets": total - current, "current_assets": current, "cash_at_bank": cash,
        "inventories": stocks, "receivables": current - cash - stocks, "equity": equity, "capital": capital,
        "reserves": 0, "accumulated_profit": equity - capital, "retained_earnings": equity - capital,
        "provisions": provisions, "amounts_payable": debts, "total_liabilities": debts + provisions,
        "current_liabilities": short, "long_term_debt": debts - short, "long_term_financial_debt": debts - short,
        "long_term_bank_and_lease_debt": debts - short, "current_portion_of_debt": 0, "short_term_financial_debt": bank,
        "short_term_bank_debt": bank, "tax_and_payroll_debt": part(short, 0.05, 0.3), "overdue_social_security": 0,
        "overdue_taxes": part(short, 0, 0.05, 0.05), "state_guaranteed_debt": 0, "secured_debt": part(debts, 0, 0.5, 0.3),
        "revenue": margin + bought, "gross_margin": margin, "staff_costs": wages,
        "purchases_and_services": bought, "depreciation": depreciation, "operating_result": operating,
        "ebit": operating, "financial_charges": interest, "interest_expense": interest, "income_taxes": taxes,
        "profit_before_tax": operating - interest, "net_income": operating - interest - taxes,
        "distributed_profit": payout, "dividends": payout, "intangibles_acquired": 0, "financial_assets_acquired": 0,
        "tangibles_acquired": part(total, 0, 0.1),
    }  # fmt: skip


def with_each_input_hidden():
    """Each company as 7/, and without some inputs as in 7/12, where 12 is their place in the list."""
    return [
        company(seed) | dict.fromkeys(hidden) | {"company_id": f"{seed}/{place or ''}"}
        for seed in range(COMPANIES)
        for place, hidden in enumerate(HIDDEN)
    ]


HIDDEN = [(), *((name,) for name in company(0) if name != "fiscal_year"), *HIDDEN_TOGETHER]


def odd_companies():
    sound = company(0) | {"fiscal_year": 2019, "start_date": None, "founded_on": "2000-01-01"}
    rows = {name: {"nace": nace, "nace_version": version} for name, (nace, version) in ACTIVITIES.items()}
    rows["Danish bank"] = {"nace": "64190", "country": "DK", "currency": "DKK"}
    rows["cash to spare"] = {"cash_at_bank": sound["total_assets"]}
    rows["half a year"] = {"start_date": "2019-07-01"}
    for amount in (0, 1):
        rows[f"wages of {amount}"] = {"staff_costs": amount}
        debts = sound["total_assets"] - amount
        rows[f"equity of {amount}"] = {"equity": amount, "total_liabilities": debts}
    rows["debt of 1"] = {"current_liabilities": 1, "total_liabilities": 1, "equity": sound["total_assets"] - 1}
    return [sound | change | {"company_id": name} for name, change in rows.items()]


def growing_company():
    columns = ["fiscal_year", "total_assets", "equity", "cash_at_bank", "net_income"]
    years = [(2017, 200_000, 40_000, 20_000, 10_000), (2018, 1_000_000, 400_000, 300_000, 100_000)]
    return pd.DataFrame(years, columns=columns).assign(company_id="growing")


def labelled_companies():
    """Each of the three features is unknown in a third of them."""
    random, rows = Random(1), []
    for number in range(900):
        age, equity, cash = random.randint(1, 30), random.randint(1, 900), random.randint(1, 500)
        inputs = {"founded_on": f"{2010 - age}-06-01", "equity": equity, "cash_at_bank": cash}
        known = {name: given for name, given in inputs.items() if random.random() > 1 / 3}
        failed = random.random() < 0.9 - age / 100 - equity / 3000 - cash / 1700
        rows.append(known | {"company_id": f"L{number}", "fiscal_year": 2010, "total_assets": 1000, "failed": failed})
    return pd.DataFrame(rows)


@pytest.fixture(scope="module")
def db(embedded):
    for db in embedded.lend(embedded.template):
        db.api.load(pd.DataFrame(with_each_input_hidden()), pd.DataFrame(odd_companies()), growing_company())
        db.api.load(FAULTS / "filings/unclassified", FAULTS / "filings/bank", labelled_companies())
        db.api.load(FAULTS / "tables/liabilities_include_equity.csv", FAULTS / "tables/zero_for_missing.csv")
        db.rows("select import_model(%s)", json.dumps(OWN_MODEL))
        with unbuilt_fits():
            features = ["log_age", "raw_equity_ratio", "raw_cash_to_assets"]
            db.api.fit("with_ages", features, method="piecewise", label="given")
        for model in [*db.column(PUBLISHED), "by_size", "with_ages"]:
            db.rows("call activate_model(%s, 1)", model)
        db.api.build(settings={"foreign_models": "dn_2004,general_2026,general_balance_2026"})
        yield db


@pytest.fixture(scope="module")
def scores(db):
    found = db.api.sql("select * from scores")
    return found.assign(risk=found.score.astype(float).where(found.higher_is_riskier, -found.score.astype(float)))


def scores_of(scores, company_id):
    return scores[scores.company_id == company_id].set_index("model")


def median_moves(scores):
    """By model and hidden inputs: the median rise in risk, in interquartile ranges of the companies' own scores."""
    scored = scores[scores.company_id.str.contains("/")].dropna(subset="risk")
    scored[["seed", "place"]] = scored.company_id.str.split("/", expand=True)
    moves = {}
    for model, rows in scored.groupby("model"):
        risks = rows.pivot(index="seed", columns="place", values="risk")
        spread = risks[""].quantile(0.75) - risks[""].quantile(0.25)
        for place in risks.columns.drop(""):
            moves[model, " and ".join(HIDDEN[int(place)])] = (risks[place] - risks[""]).median() / spread
    return pd.Series(moves)


def test_hiding_an_input_withholds_the_score_or_hardly_moves_the_median_company(db, scores):
    complete = scores[scores.company_id.str.endswith("/")].groupby("model").risk.count()
    assert set(complete[db.column(PUBLISHED)]) == {COMPANIES}
    moves = median_moves(scores)[db.column(PUBLISHED)]
    assert ("nbb_2011", "founded_on") in moves
    assert ("nbb_2011", "net_income") not in moves
    largest = moves.sort_values(key=abs, ascending=False).head(12)
    assert abs(largest.iloc[0]) <= LARGEST_MOVE, largest


def test_a_balance_sheet_without_current_items_gets_no_class_and_says_why(db):
    assert db.row(
        "select model, status, reasons, health_class from filing_facts where company_id = 'US0009900013'"
    ) == {
        "model": "general_2026",
        "status": "missing_input",
        "reasons": "current_assets,current_liabilities",
        "health_class": None,
    }


def test_the_general_model_says_what_it_took_for_a_years_ebit(scores):
    place = HIDDEN.index(("ebit", "operating_result", "income_taxes"))
    without_ebit = scores_of(scores, f"0/{place}").loc["general_2026"]
    assert (without_ebit.status, without_ebit.reasons) == ("provisional", "ebit_assumed")
    assert scores_of(scores, "half a year").reasons["general_2026"] == "period_length"


@pytest.mark.parametrize("name", ACTIVITIES)
def test_only_the_belgian_models_and_ones_own_score_a_bank_or_an_insurer(scores, name):
    found = scores_of(scores, name)
    is_left_out = found.reasons.fillna("").str.contains("bank_or_insurer")
    if "bank" in name or "insurer" in name:
        assert set(found.index[found.score.notna()]) == {"nbb_2011", "nbb_2011_stepwise", "by_size", "with_ages"}
        assert set(found.status[found.score.isna()]) == {"out_of_scope"}
        assert list(is_left_out) == list(found.score.isna())
    else:
        assert not is_left_out.any()
        assert found.status["general_2026"] == "scored"


def test_a_bank_from_abroad_falls_through_to_no_model(db):
    found = db.rows("select status, reasons from filing_facts where company_id in ('US0009900014', 'Danish bank')")
    assert found == [{"status": "out_of_scope", "reasons": "bank_or_insurer"}] * 2


def test_a_real_bank_is_out_of_scope(db, data):
    db.api.load(data / "registers/jpm_companyfacts.json.gz")
    found = db.rows("select distinct status, reasons from filing_facts where company_id = 'US0000019617'")
    assert found == [{"status": "out_of_scope", "reasons": "bank_or_insurer"}]


def test_no_model_plainly_scores_amounts_that_contradict_each_other(scores):
    found = scores_of(scores, "cash to spare")
    assert set(found.status) == {"provisional"}
    assert found.reasons.str.startswith("cash_above_current_assets").all()
    for name, reasons in (("SCR-0", "unbalanced"), ("ZERO-0", "unbalanced,current_liabilities_above_total")):
        found = scores_of(scores, name)
        assert "scored" not in set(found.status)
        assert (found.status["general_2026"], found.reasons["general_2026"]) == ("provisional", reasons)


@pytest.mark.parametrize("amount", ["wages", "equity"])
@pytest.mark.parametrize("model", ["logit_m_1y", "logit_m_3y"])
def test_a_denominator_of_one_euro_is_as_good_as_none(scores, model, amount):
    none, tiny = (scores_of(scores, f"{amount} of {euros}").loc[model] for euros in (0, 1))
    assert tiny.score == pytest.approx(none.score, abs=1e-6)
    assert (tiny.status, tiny.reasons) == ("provisional", "ratio_assumed")


def test_next_to_no_debt_is_no_distress(scores):
    found, amounts = scores_of(scores, "debt of 1").loc["zmijewski_1984"], company(0)
    by_hand = -4.336 + (5.679 - 4.513 * amounts["net_income"]) / amounts["total_assets"] + 0.004 * 100
    assert (found.score, found.class_label, found.reasons) == (pytest.approx(by_hand), "no distress", "ratio_capped")


def test_a_fit_measures_itself_on_the_rows_that_sql_scores(db, scores):
    given = labelled_companies().set_index("company_id")
    is_known_enough = given[["founded_on", "equity", "cash_at_bank"]].notna().sum(axis=1) >= 2
    in_sql = scores[scores.model == "with_ages"].set_index("company_id").score[given.index]
    assert list(in_sql.notna()) == list(is_known_enough)
    measured = db.value("select metrics -> 'train' from model_versions where model = 'with_ages'")
    assert (measured["filings"], measured["failures"]) == (is_known_enough.sum(), given.failed[is_known_enough].sum())


def test_a_change_of_segment_gets_only_what_the_other_coefficients_add(db):
    """Equity goes from 0.2 to 0.4 of the total, profit from 0.05 to 0.1, and cash from 0.1 to 0.3.

    The segment's share is what the other reasons leave over, so their sum proves nothing. Each is worked by hand.
    """
    changes = "select reason, effect from score_changes_by_model where model = 'by_size' and company_id = 'growing'"
    with db.connect() as connection:
        found = connection.execute(changes).fetchall()
    assert dict(found) == pytest.approx(
        {
            "equity_ratio": -3 * 0.2 - 20 * 0.2 * (0.05 + 0.1) / 2,
            "net_profit_to_assets": -20 * 0.05 * (0.2 + 0.4) / 2,
            # The old ratios under the new coefficients, less the same under the old.
            "segment": (0.5 - 3 * 0.2 - 20 * 0.2 * 0.05) - (1 - 2 * 0.2 - 10 * 0.1),
        }
    )
