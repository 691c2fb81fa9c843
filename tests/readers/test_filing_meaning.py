"""A filing is read by what was filed last, and by its statements' own period, entity and currency."""

from pathlib import Path

import pytest
from abroad import BEFORE, DANISH, END, IFRS, LEI, YEAR, balance, fact, inline, instance, only_facts, words
from reading import column, numbers, read

from finhealth_db.readers.base import Refusal

FILINGS = Path(__file__).parents[1] / "faults" / "filings"
MILLION = 1_000_000
ALL_EQUITY = "StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest"
BEFORE_TAX = "IncomeLossFromContinuingOperationsBeforeIncomeTaxesExtraordinaryItemsNoncontrollingInterest"


@pytest.fixture
def rows(tmp_path):
    def of(text):
        (tmp_path / "a").write_text(text, encoding="utf-8")
        return read(tmp_path / "a")

    return of


def periods(found):
    return [(row.get("start_date"), row["closing_date"]) for row in found]


def report(filed, period=YEAR, form="10-K", currency="USD", **changes):
    """One column of an annual report, for company facts. A change to None leaves that concept out."""
    end = period.rpartition("/")[2]
    balances = {"Assets": 1000, "Liabilities": 700, "StockholdersEquity": 300}
    flows = {"Revenues": 900, "NetIncomeLoss": 40, BEFORE_TAX: 50, "InterestExpense": 5}
    facts = []
    for name, value in (balances | flows | changes).items():
        is_flow = name in flows or name == "ProfitLoss"
        if value is not None:
            facts.append((name, value, period if is_flow else end, form, filed, currency))
    return facts


def sec_report(*facts):
    taxonomies = ("http://fasb.org/us-gaap/2022", "http://xbrl.sec.gov/dei/2022")
    return inline(facts, *taxonomies, ("http://www.sec.gov/CIK", "42"))


def test_a_restatement_counts_under_whichever_tag():
    revenue = read(FILINGS / "restated_other_tag" / "CIK0009900005.json")
    assert numbers(revenue, "revenue") == [800 * MILLION, 850 * MILLION]
    loss = read(FILINGS / "restated_other_tag" / "CIK0009900006.json")
    assert (numbers(loss, "net_income"), numbers(loss, "ebit")) == ([-210 * MILLION], [-200 * MILLION])


def test_only_a_restated_year_is_a_correction(rows):
    repeated = report("2023-03-01") + report("2024-03-01")
    assert column(rows(only_facts(repeated)), "is_correction") == [None]
    (row,) = rows(only_facts(repeated + report("2024-06-01", Revenues=800) + report("2025-03-01", Revenues=800)))
    assert (row["is_correction"], row["reference"]) == ("True", "2024-06-01")


def test_an_amendment_of_the_same_day_comes_after_its_original(rows):
    facts = report("2023-03-01", form="10-K/A", NetIncomeLoss=-9) + report("2023-03-01")
    assert column(rows(only_facts(facts)), "net_income") == ["-9"]


def test_a_later_report_that_repeats_the_owners_share_does_not_replace_the_whole(rows):
    original = report("2023-03-01", ProfitLoss=45, StockholdersEquity=280, **{ALL_EQUITY: 300})
    later = [("NetIncomeLoss", 40, YEAR, "10-K", "2025-03-01"), ("StockholdersEquity", 280, END, "10-K", "2025-03-01")]
    (row,) = rows(only_facts(original + later))
    assert (row["net_income"], row["equity"]) == ("45", "300")


def test_ebit_follows_a_restated_result(rows):
    amendment = report("2023-08-01", form="10-K/A", InterestExpense=None, **{BEFORE_TAX: -100})
    assert column(rows(only_facts(report("2023-03-01") + amendment)), "ebit") == ["-95"]


@pytest.mark.parametrize(
    ("later", "equity"),
    [
        ([("StockholdersEquity", 250, END, "10-K", "2025-03-01")], "300"),
        (report("2023-08-01", form="10-K/A", Liabilities=800, StockholdersEquity=200), "200"),
    ],
    ids=["an opening balance alone", "temporary equity becomes a debt"],
)
def test_two_reports_never_mix_into_a_sheet_that_does_not_balance(rows, caplog, later, equity):
    original = report("2023-03-01", Liabilities=600, TemporaryEquityCarryingAmountAttributableToParent=100)
    assert column(rows(only_facts(original + later)), "equity") == [equity]
    assert caplog.messages == []


def test_a_transition_period_is_the_latest_filing():
    found = read(FILINGS / "10_kt")
    assert periods(found) == [("2023-01-01", "2023-12-31"), ("2024-01-01", "2024-06-30")]
    assert numbers(found, "equity") == [580 * MILLION, -100 * MILLION]


def test_a_short_first_year_is_a_filing_and_a_quarter_is_not(rows):
    first, quarter = f"2021-08-09/{BEFORE}", "2022-07-01/2022-09-30"
    facts = report("2023-03-01") + report("2023-03-01", first) + report("2023-03-01", quarter)
    assert periods(rows(only_facts(facts))) == [("2021-08-09", BEFORE), ("2022-01-01", END)]


def test_a_transition_period_is_not_the_twelve_months_that_its_report_also_shows(rows):
    short = report("2023-09-01", "2023-01-01/2023-06-30", "10-KT", NetIncomeLoss=7)
    twelve_months = report("2023-09-01", "2022-07-01/2023-06-30", "10-KT")
    last = rows(only_facts(report("2023-03-01") + short + twelve_months))[-1]
    assert (last["start_date"], last["net_income"]) == ("2023-01-01", "7")


def test_a_last_report_with_no_total_is_not_passed_over(rows, caplog):
    last = report("2024-03-01", "2023-01-01/2023-12-31", Assets=None)
    assert column(rows(only_facts(report("2023-03-01") + last)), "total_assets") == ["1000", None]
    assert "neither stated nor proved" in caplog.text


def test_years_of_52_and_53_weeks_keep_their_own_dates():
    assert periods(read(FILINGS / "53_weeks")) == [
        ("2019-12-30", "2021-01-03"),
        ("2021-01-04", "2022-01-02"),
        ("2022-01-03", "2023-01-01"),
        ("2023-01-02", "2023-12-31"),
        ("2024-01-01", "2024-12-29"),
    ]


def test_a_translation_for_convenience_is_left_out():
    found = read(FILINGS / "convenience_currency")
    assert column(found, "currency") == ["ZAR", "ZAR"]
    assert numbers(found, "total_assets") == [30_000 * MILLION] * 2


def test_in_one_report_the_currency_with_comparative_figures_is_its_own(rows):
    own = [*balance(1000, unit="yen"), *balance(900, period=BEFORE, unit="yen")]
    (row,) = rows(instance([*balance(70), fact("Inventories", 1), *own]))
    assert (row["currency"], row["total_assets"]) == ("JPY", "1000")


def test_a_year_that_is_filed_again_in_a_new_currency_takes_nothing_from_the_old(rows):
    old = report("2023-03-01", currency="CAD")
    new = report("2024-03-01", Revenues=None) + report("2024-03-01", "2023-01-01/2023-12-31")
    restated, _ = rows(only_facts(old + new))
    assert (restated["currency"], restated["revenue"]) == ("USD", None)


def test_a_wrong_year_on_the_cover_does_not_pick_the_comparative_column(caplog):
    found = read(FILINGS / "cover_year_typo")
    assert (periods(found), numbers(found, "equity")) == ([("2024-01-01", "2024-12-31")], [50 * MILLION])
    assert "The stated closing date is not that of the statements" in caplog.text


@pytest.mark.parametrize("stated", ["2023-12-31", "2023-03-15", "2022-12-29", "no date"])
def test_a_cover_date_with_no_amounts_gives_way_to_the_period_that_it_is_tagged_in(rows, stated):
    (row,) = rows(instance([words("ReportingPeriodEndDate", stated), *balance(), *balance(9, period=BEFORE)]))
    assert (row["closing_date"], row["total_assets"]) == (END, "1000")


@pytest.mark.parametrize(
    ("folder", "closing", "assets"), [("later_instant", "2024-12-31", MILLION), ("floating_year", "2024-12-28", 1000)]
)
def test_a_second_date_does_not_move_the_closing(folder, closing, assets, caplog):
    found = read(FILINGS / folder)
    assert (column(found, "closing_date"), numbers(found, "total_assets")) == ([closing], [assets])
    assert "closing date" not in caplog.text


@pytest.mark.parametrize(
    "later", [balance(2000, period="2023-01-01"), [fact("CashAndCashEquivalents", 5, "2023-03-15")]]
)
def test_the_next_years_opening_sheet_and_a_later_event_are_not_the_year(rows, later):
    entity = ("http://standards.iso.org/iso/17442", LEI)
    (row,) = rows(inline([*balance(), fact("ProfitLoss", 40, YEAR), *later], IFRS, entity=entity))
    assert (row["closing_date"], row["total_assets"]) == (END, "1000")


def test_an_income_statement_that_is_dated_a_day_off_is_still_the_years(rows):
    flows = [fact(name, 40, "2022-01-01/2022-12-30") for name in ("ProfitLoss", "Revenue", "GrossResult")]
    (row,) = rows(instance(balance() + flows))
    assert (row["closing_date"], row["total_assets"], row["net_income"]) == (END, "1000", "40")


def test_the_totals_since_formation_are_not_the_year(rows):
    since_formation = fact("NetIncomeLoss", 999, f"2015-05-01/{END}")
    (row,) = rows(sec_report(fact("Assets", 1000), since_formation, fact("NetIncomeLoss", 40, YEAR)))
    assert (row["start_date"], row["net_income"]) == ("2022-01-01", "40")


def test_a_co_registrant_does_not_name_the_parent():
    found = read(FILINGS / "co_registrant")
    assert (column(found, "name"), numbers(found, "total_assets")) == (["Invented co-registrant 0"], [1000 * MILLION])


def test_facts_under_another_companys_number_are_left_out(rows):
    theirs = [fact("Revenue", 9, YEAR, context="x"), fact("g:NameOfReportingEntity", "A", YEAR, unit=None, context="x")]
    text = instance([*theirs, words("IdentificationNumberCvrOfReportingEntity", "12345678"), *DANISH])
    (row,) = rows(text.replace("12345678", "87654321", 1))
    assert (row["company_id"], row["name"], row.get("revenue")) == ("DK12345678", "Rugbrød ApS", None)


def test_of_two_stated_numbers_only_that_of_the_contexts_counts(rows):
    def stating(*ids):
        return instance([*(words("IdentificationNumberCvrOfReportingEntity", each) for each in ids), *DANISH])

    assert column(rows(stating("11111111", "12345678")), "company_id") == ["DK12345678"]
    with pytest.raises(Refusal, match="it is about both"):
        rows(stating("11111111", "22222222"))


def test_a_qualified_opinion_outweighs_a_clean_one(rows):
    concept = "TypeOfModifiedOpinionOnAuditedFinancialStatements"
    opinions = [words(concept, "Opinion"), words(concept, "Qualified Opinion")]
    assert column(rows(instance(DANISH + opinions)), "auditor_remark") == ["True"]


def test_an_irish_number_is_an_irish_company(rows):
    (row,) = read(FILINGS / "irish_number")
    assert (row["company_id"], row["country"]) == ("IE123456", "IE")
    (row,) = rows(inline([fact("Equity", 1)], entity=("http://www.revenue.ie/", "1234567T")))
    assert (row["company_id"], row["country"]) == ("IE1234567T", "IE")


@pytest.mark.parametrize(
    ("cover", "is_correction"),
    [
        ([words("DocumentType", "10-K/A")], "True"),
        ([words("DocumentType", "10-K"), words("AmendmentFlag", "Yes", format="t:fixed-true")], "True"),
        ([words("DocumentType", "10-K"), words("AmendmentFlag", "false")], None),
    ],
)
def test_an_amendment_is_a_correction(rows, cover, is_correction):
    assert column(rows(sec_report(*cover, fact("Assets", 1000))), "is_correction") == [is_correction]


def test_an_amendment_with_only_a_cover_is_left_out(rows, caplog):
    assert rows(sec_report(words("DocumentType", "10-K/A"), words("DocumentPeriodEndDate", END))) == []
    assert "An amendment with no balance sheet" in caplog.text
