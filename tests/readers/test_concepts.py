"""What the tables of US GAAP and IFRS make of the many ways to tag the same accounts."""

from pathlib import Path

import pytest
from abroad import END, YEAR, fact, only_facts, xbrl_json
from reading import column, numbers, read

FILINGS = Path(__file__).parents[1] / "faults" / "filings"
MILLION = 1_000_000


@pytest.mark.parametrize(
    ("folder", "expected"),
    [
        ("revenue_slice", {"revenue": 1300 * MILLION}),
        ("revenue_incl_tax", {"revenue": 1300 * MILLION}),
        ("partnership", {"equity": 580 * MILLION, "total_liabilities": 420 * MILLION}),
        ("no_ebit", {"profit_before_tax": 120 * MILLION, "ebit": 130 * MILLION}),
        ("sec_concepts", {"revenue": 20_000, "depreciation": 500, "ebit": 3400}),
        ("sec_temporary_equity", {"equity": 10_000, "total_liabilities": 19_000}),
        ("ifrs_owners_profit", {"net_income": -400_000}),
        ("ifrs_held_for_sale", {"current_assets": 450_000}),
        ("ifrs_net_assets", {"total_assets": MILLION, "total_liabilities": 420_000}),
    ],
)
def test_an_amount_is_found_under_another_tag(folder, expected, caplog):
    found = read(FILINGS / folder, constants={"country": "FI"} if folder.startswith("ifrs") else {})
    assert {name: numbers(found, name)[0] for name in expected} == expected
    assert caplog.messages == []


@pytest.fixture
def filed(tmp_path):
    """The row of a filing with these balances, and with these flows of the year."""

    def row(taxonomy, balances, flows=None, **options):
        stated = [(name, value, END) for name, value in balances.items()]
        stated += [(name, value, YEAR) for name, value in ({"ProfitLoss": 40} | (flows or {})).items()]
        if taxonomy == "ifrs":
            text = xbrl_json([fact(*each) for each in stated])
        else:
            text = only_facts([(*each, "10-K", "2023-03-01") for each in stated])
        (tmp_path / "a.json").write_text(text)
        (found,) = read(tmp_path / "a.json", **options)
        return found

    return row


ALL_EQUITY = "StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest"
REDEEMABLE = "TemporaryEquityCarryingAmountAttributableToParent"


@pytest.mark.parametrize(
    "stated",
    [
        {"StockholdersEquity": 250, "MinorityInterest": 50},
        {"StockholdersEquity": 300, "MinorityInterest": 50},
        {"StockholdersEquity": 300, ALL_EQUITY: 20},
        {"StockholdersEquity": 300, REDEEMABLE: 100},
        {"MembersEquity": 280, "MembersEquityAttributableToNoncontrollingInterest": 20},
    ],
    ids=["minority beside", "minority inside", "total on a part", "temporary inside", "members"],
)
def test_equity_is_the_reading_that_balances(filed, caplog, stated):
    assert filed("us", {"Assets": 1000, "Liabilities": 700} | stated)["equity"] == "300"
    assert caplog.messages == []


def test_a_gap_that_no_tag_explains_is_still_named(filed, caplog):
    filed("us", {"Assets": 1000, "Liabilities": 500, "StockholdersEquity": 300, REDEEMABLE: 100})
    assert "does not balance" in caplog.text


@pytest.mark.parametrize(
    ("taxonomy", "flows", "name", "value"),
    [
        ("us", {"Revenues": 900, "RevenueFromContractWithCustomerExcludingAssessedTax": 800}, "revenue", "900"),
        ("us", {"SalesRevenueGoodsNet": 700, "SalesRevenueServicesNet": 200}, "revenue", "900"),
        ("us", {"Depreciation": 30, "AmortizationOfIntangibleAssets": 5}, "depreciation", "35"),
        ("us", {"IncomeTaxExpenseBenefit": 10}, "profit_before_tax", "50"),
        ("us", {"InterestIncomeExpenseNonoperatingNet": -10}, "financial_charges", None),
        ("ifrs", {"Revenue": 90, "RevenueFromContractsWithCustomers": 900}, "revenue", "900"),
        (
            "ifrs",
            {"IncomeTaxExpenseContinuingOperations": 10, "ProfitLossFromDiscontinuedOperations": -5},
            "profit_before_tax",
            "55",
        ),
    ],
)
def test_a_result_follows_from_its_parts(filed, taxonomy, flows, name, value):
    assert filed(taxonomy, {"Assets": 1000}, flows).get(name) == value


FOR_SALE = "NoncurrentAssetsOrDisposalGroupsClassifiedAsHeldForSale"
NET_ASSETS = {"NoncurrentAssets": 400, "CurrentAssets": 500, "CurrentLiabilities": -200, "NoncurrentLiabilities": -500}


@pytest.mark.parametrize(
    ("stated", "assets", "liabilities"),
    [
        (NET_ASSETS | {"NetAssetsLiabilities": 200}, "900", "700"),
        (NET_ASSETS | {"NetAssetsLiabilities": 300, FOR_SALE: 100}, "1000", "700"),
        (NET_ASSETS | {"NetAssetsLiabilities": 300}, None, "700"),
        ({"Assets": 1000, "Equity": 300}, "1000", "700"),
        ({"Assets": 1000, "Equity": 900, "CurrentLiabilities": 500}, "1000", None),
    ],
)
def test_an_ifrs_total_that_is_not_tagged_must_be_proved(filed, stated, assets, liabilities):
    row = filed("ifrs", stated)
    assert (row.get("total_assets"), row.get("total_liabilities")) == (assets, liabilities)


def test_a_bank_gets_a_banks_activity_unless_the_user_gives_another(caplog):
    assert column(read(FILINGS / "bank"), "nace") == ["6419"]
    assert "Taken for a bank or an insurer" in caplog.text
    caplog.clear()
    assert column(read(FILINGS / "bank", constants={"nace": "70.10"}), "nace") == ["7010"]
    assert caplog.messages == []


@pytest.mark.parametrize(
    ("taxonomy", "balances", "flows", "nace"),
    [
        ("ifrs", {"DepositsFromCustomers": 600, "DepositsFromBanks": 100}, {}, "6419"),
        ("ifrs", {"LoansAndAdvancesToCustomers": 600}, {}, "6419"),
        ("ifrs", {"InsuranceContractsIssuedThatAreLiabilities": 700}, {}, "65"),
        ("us", {"LiabilityForClaimsAndClaimsAdjustmentExpense": 400, "UnearnedPremiums": 150}, {}, "65"),
        ("us", {"AssetsCurrent": 300}, {"PremiumsEarnedNet": 800, "Revenues": 1000}, "65"),
        # A car maker with a bank, a conglomerate with old policies, a pharmacy with a health plan, and a small lender.
        ("ifrs", {"CurrentAssets": 400, "DepositsFromCustomers": 250}, {}, None),
        ("us", {"AssetsCurrent": 300, "LiabilityForFuturePolicyBenefits": 300}, {}, None),
        ("us", {"AssetsCurrent": 300}, {"PremiumsEarnedNet": 300, "Revenues": 1000}, None),
        ("us", {"Deposits": 90}, {}, None),
        ("us", {}, {}, None),
    ],
)
def test_only_a_filer_that_is_mostly_a_bank_or_an_insurer_is_taken_for_one(filed, taxonomy, balances, flows, nace):
    assert filed(taxonomy, {"Assets": 1000} | balances, flows).get("nace") == nace


def test_the_real_bank_is_told_from_the_real_retailer(data):
    bank = read(data / "registers" / "jpm_companyfacts.json.gz")
    retailer = read(data / "registers" / "wmt_companyfacts.json.gz")
    assert bank[-1]["nace"] == "6419"
    assert column(retailer, "nace") == [None] * 3
