"""What is particular to the Danish, British, French and Norwegian forms, on invented files."""

import json
from pathlib import Path

import pytest
from abroad import (
    BRITISH,
    DANISH,
    DANISH_REGISTER,
    FRENCH_FULL,
    FRENCH_SIMPLIFIED,
    NORWEGIAN_REPLY,
    YEAR,
    fact,
    inline,
    inpi,
    instance,
    words,
)
from reading import column, numbers, read

from finhealth_db.readers.base import Refusal

FAULTS = Path(__file__).parents[1] / "faults" / "filings"


@pytest.fixture
def rows(tmp_path):
    def of(text):
        (tmp_path / "a").write_text(text, encoding="utf-8")
        return read(tmp_path / "a")

    return of


def amounts(found, *names):
    (row,) = found
    return [numbers([row], name)[0] for name in names]


def of_the_year(**stated):
    return [fact(name, value, YEAR) for name, value in stated.items()]


def inpi_record(**identity):
    record = json.loads((FAULTS / "inpi_json" / "bilan.json").read_text())
    record["bilanSaisi"]["bilan"]["identite"] |= identity
    return record


def test_a_start_in_the_year_one_is_replaced_by_that_of_the_amounts():
    (row,) = read(FAULTS / "dk_year_one")
    assert (row["start_date"], row["total_assets"], row["net_income"]) == ("2024-01-01", "900000", "50000")


def test_a_bad_optional_date_in_france_or_the_danish_register_is_unknown(rows):
    (filing,) = rows(inpi(FRENCH_FULL).replace("20211231", "20211331"))
    assert (filing.get("start_date"), filing["total_assets"]) == (None, "1000")
    company, _ = rows(DANISH_REGISTER.replace("1890-05-17", "0001-01-01"))
    assert (company.get("founded_on"), company["name"]) == (None, "Rugbrød A/S")


def test_inpis_json_is_read():
    (row,) = found = read(FAULTS / "inpi_json")
    names = ("company_id", "name", "closing_date", "filed_on", "currency", "format")
    assert [row[name] for name in names] == ["FR123456782", "INVENTEE", "2024-12-31", "2025-06-30", "EUR", "full"]
    assert amounts(found, "total_assets", "equity", "total_liabilities") == [1000, 400, 600]


@pytest.mark.parametrize("wrap", [lambda records: records, lambda records: {"actes": [], "bilansSaisis": records}])
def test_a_list_from_inpi_gives_each_filing_that_is_not_withdrawn(rows, caplog, wrap):
    earlier = inpi_record(dateClotureExercice="2023-12-31", dateClotureExerciceNMoins1="2022-06-30")
    withdrawn = {"id": "x", "siren": "123456782", "deleted": True}
    found = rows(json.dumps(wrap([withdrawn, earlier, inpi_record(codeActivite="1071C")])))
    assert column(found, "closing_date") == ["2023-12-31", "2024-12-31"]
    assert (column(found, "start_date"), column(found, "nace")) == (["2022-07-01", None], [None, "1071"])
    assert "filings that INPI has withdrawn are left out (1)" in caplog.text


def test_other_json_from_inpi_is_refused_with_the_cure(rows):
    with pytest.raises(Refusal, match="has a SIREN, but no accounts"):
        rows('{"siren": "123456782", "formality": {}}')


def test_a_french_group_has_its_whole_result_and_no_tax_is_taken_for_nil():
    found = read(FAULTS / "inpi_group")
    assert amounts(found, "net_income", "operating_result", "profit_before_tax") == [70, 110, None]
    assert column(found, "format") == ["consolidated"]


def test_a_french_groups_equity_takes_in_the_minority_that_stands_beside_it(rows, caplog):
    boxes = FRENCH_FULL | {"DL.m1": 250, "P7.m1": 50, "R8.m1": 60, "R7.m1": 10, "GW.m3": 95, "HI.m1": 5, "GU.m3": 8}
    assert amounts(rows(inpi(boxes, "K")), "equity", "net_income", "ebit") == [300, 70, 108]
    assert amounts(rows(inpi(boxes | {"DL.m1": 300}, "K")), "equity") == [300]
    assert not caplog.messages


def norwegian(fields):
    head = "<orgnr>912345678</orgnr><regnskapstype>S</regnskapstype><valutakode>NOK</valutakode>"
    lines = "".join(f"<info><feltkode>{code}</feltkode><sum>{value}</sum></info>" for code, value in fields.items())
    return f"<deler><del><hode>{head}<avslutningsdato>20221231</avslutningsdato></hode>{lines}</del></deler>"


def with_no_charges(income):
    """Each has an operating result of 100, this financial income, and a profit before tax of 120."""
    profit = {"ProfitLossFromOrdinaryOperatingActivities": 100, "ProfitLossFromOrdinaryActivitiesBeforeTax": 120}
    british = {"OperatingProfitLoss": 100, "ProfitLossOnOrdinaryActivitiesBeforeTax": 120}
    return [
        instance(DANISH + of_the_year(**profit, OtherFinanceIncome=income)),
        inline(BRITISH + of_the_year(**british, OtherInterestReceivableSimilarIncomeFinanceIncome=income)),
        inpi(FRENCH_FULL | {"GG.m3": 100, "GP.m3": income, "GW.m3": 120, "HK.m1": 30, "HN.m1": 90}),
        inpi(FRENCH_SIMPLIFIED | {"270.m1": 100, "280.m1": income, "306.m1": 30, "310.m1": 90}, "S"),
        norwegian({146: 100, 153: income, 167: 120}),
    ]


@pytest.mark.parametrize(("income", "charges_and_ebit"), [(20, [0, 120]), (50, [None, None])])
def test_financial_charges_are_nil_only_if_the_result_follows_without_them(rows, income, charges_and_ebit):
    for text in with_no_charges(income):
        assert amounts(rows(text), "financial_charges", "ebit") == charges_and_ebit, text


@pytest.mark.parametrize(("costs", "revenue"), [(70, 0), (500, None)])
def test_norwegian_revenue_is_nil_only_if_the_costs_are_the_whole_loss(rows, costs, revenue):
    assert amounts(rows(norwegian({146: -70, 17126: costs})), "revenue") == [revenue]


@pytest.mark.parametrize(("payables", "totals"), [(450, [1000, 600, 500, 450, 500]), (300, [None] * 5)])
def test_a_danish_filing_with_no_totals_is_added_up_if_both_sides_agree(rows, payables, totals):
    stated = {
        "PropertyPlantAndEquipment": 400, "ShorttermTradeReceivables": 350, "CashAndCashEquivalents": 250,
        "PaidContributedCapital": 125, "RetainedEarnings": 375, "ProvisionsForDeferredTax": 50,
        "ShorttermTradePayables": payables,
    }  # fmt: skip
    found = rows(instance([fact(name, value) for name, value in stated.items()]))
    names = ("total_assets", "current_assets", "equity", "current_liabilities", "total_liabilities")
    assert amounts(found, *names) == totals


def test_a_danish_statement_by_function_gives_its_operating_result(rows):
    lines = of_the_year(GrossProfitLoss=500, DistributionCosts=100, AdministrativeExpenses=300, OtherFinanceExpenses=10)
    found = rows(instance(DANISH + lines + of_the_year(ProfitLossFromOrdinaryActivitiesBeforeTax=90)))
    assert amounts(found, "operating_result") == [100]


@pytest.mark.parametrize(("result", "before_tax"), [(160, 200), (100, None)])
def test_a_british_micro_entitys_lines_count_if_they_lead_to_its_result(rows, result, before_tax):
    lines = of_the_year(TurnoverRevenue=900, StaffCostsEmployeeBenefitsExpense=400, OtherOperatingExpensesFormat2=300)
    lines += of_the_year(TaxTaxCreditOnProfitOrLossOnOrdinaryActivities=40, ProfitLoss=result)
    assert amounts(rows(inline(BRITISH + lines)), "profit_before_tax", "operating_result") == [before_tax] * 2


def test_the_danish_register_tells_of_a_compulsory_dissolution_and_of_a_return_to_trading(rows):
    history = {
        "2024-06-01": "TVANGSOPLØST", "2010-01-01": "NORMAL", "2020-02-01": "UNDER TVANGSOPLØSNING",
        "2020-03-01": "UNDER REASSUMERING", "2020-04-01": "NORMAL", "2024-02-01": "UNDER TVANGSOPLØSNING",
    }  # fmt: skip
    reply = json.loads(DANISH_REGISTER)
    states = [{"status": status, "periode": {"gyldigFra": day}} for day, status in history.items()]
    reply["hits"]["hits"][0]["_source"]["Vrvirksomhed"]["virksomhedsstatus"] = states
    _, *events = rows(json.dumps(reply))
    assert [(each["event_date"], each["event"]) for each in events] == [
        ("2020-02-01", "dissolution"),
        ("2020-04-01", "liquidation_revoked"),
        ("2024-02-01", "dissolution"),
        ("2024-06-01", "liquidation_closed"),
    ]


def test_norwegian_liquidation_accounts_give_the_event(rows):
    bulk = norwegian({219: 5}).replace("</hode>", "<avviklingsregnskap>J</avviklingsregnskap></hode>")
    for text in (bulk, json.dumps(NORWEGIAN_REPLY | {"avviklingsregnskap": True})):
        filing, event = rows(text)
        assert event["company_id"] == filing["company_id"]
        assert (event["event"], event["event_date"]) == ("liquidation", "2022-12-31")
    assert column(rows(json.dumps(NORWEGIAN_REPLY | {"avviklingsregnskap": False})), "kind") == ["filings"]


def test_revised_british_accounts_are_a_correction(rows):
    revised = words("ReportAnAmendedRevisedVersionPreviouslyFiledReportTruefalse", "Amended", format="t:booleantrue")
    assert column(rows(inline([*BRITISH, revised])), "is_correction") == ["True"]
