"""One company's statements, with a row for each item and a column for each year."""

import random
from datetime import date

import pytest
import xlsxwriter
from helpers import FAULTS
from reading import column, numbers, read

from finhealth_db.readers.base import Refusal

X = {"company_id": "X"}
BELGIAN = """\
Jaarrekening van een verzonnen NV;;;;;
Bedragen in duizenden EUR;;;;;
;Toel.;Codes;31/12/2024;31/12/2023;Evolutie %
ACTIVA;;;;;
Vlottende activa;3;29/58;450,5;400;12,6
Totaal van de activa;;20/58;1.000;900;11,1
Voorzieningen;14;16;;;
Eigen vermogen;13;10/15;580;500;16
RESULTATENREKENING;;;31/12/2024;31/12/2023;
Winst (verlies) van het boekjaar;;9904;(90);70;
Gemiddeld personeelsbestand;;9087;4,1;4;
"""


def statement(tmp_path, *lines, **options):
    (tmp_path / "a.csv").write_text("\n".join(lines))
    return read(tmp_path / "a.csv", **{"constants": X} | options)


def workbook(tmp_path, **sheets):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx", {"default_date_format": "dd/mm/yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return tmp_path / "a.xlsx"


def amounts(rows, *names):
    return [numbers(rows, name) for name in names]


def test_names_in_rows_give_a_filing_for_each_column(caplog):
    rows = read(FAULTS / "tables/items_in_rows.csv", constants=X)
    assert [(row["company_id"], str(row["closing_date"])) for row in rows] == [("X", "2024-12-31"), ("X", "2023-12-31")]
    assert amounts(rows, "total_assets", "current_assets", "current_liabilities", "equity", "net_income") == [
        [1000, 900], [450, 400], [200, 190], [580, 500], [90, 70],
    ]  # fmt: skip
    assert not caplog.messages


def test_codes_count_before_names_and_the_numbers_of_notes_are_no_codes(tmp_path, caplog):
    rows = statement(tmp_path, BELGIAN)
    assert amounts(rows, "current_assets", "total_assets", "provisions", "net_income", "employees", "reserves") == [
        [450_500, 400_000], [1_000_000, 900_000], [0, 0], [-90_000, 70_000], [4.1, 4], [None, None],
    ]  # fmt: skip
    assert 'column 6 ("Evolutie %") is not the accounts of a year' in caplog.text


@pytest.mark.parametrize("labels", [("10/15", "9904"), ("10/15 Fonds", "9904 Solde"), ("Fonds (10/15)", "Solde (9904)"), ("okt/15", "9904"), ("I. Equity", "Net profit (note 4)")])  # fmt: skip
def test_a_label_in_any_spelling(tmp_path, labels):
    rows = statement(tmp_path, "rubric,2024", f"{labels[0]},5", f"{labels[1]},2")
    assert amounts(rows, "equity", "net_income") == [[5], [2]]


@pytest.mark.parametrize(
    ("heading", "closing"),
    [("FY24", "2024-12-31"), ("2023/24", "2024-12-31"), ("Boekjaar 2024", "2024-12-31"), ("Mar 2024", "2024-03-31"),
     ("As at 30 June 2024", "2024-06-30"), ("6/30/2024", "2024-06-30"), ("45657", "2024-12-31"), ("2024 (EUR)", "2024-12-31")],
)  # fmt: skip
def test_a_year_in_any_spelling(tmp_path, heading, closing):
    (row,) = statement(tmp_path, f",{heading}", "Total assets,9", "Equity,5")
    assert str(row["closing_date"]) == closing


def test_rows_may_describe_the_company(tmp_path):
    lines = ["company_id,A", "Name,Acme", "Currency,JPY", "year,2024,2023", "Equity,5,4", "Cash,1,", "failed,1,0"]
    rows = statement(tmp_path, *lines, constants={})
    assert [(row["company_id"], row["name"], row["currency"], row["failed"]) for row in rows] == [
        ("A", "Acme", "JPY", True), ("A", "Acme", "JPY", False),
    ]  # fmt: skip
    assert numbers(rows, "cash_at_bank") == [1, None]


def test_an_english_income_statement_keeps_its_meaning(tmp_path, caplog):
    lines = ["Revenue,100", "Depreciation,(8)", "Operating income,12", "Interest expense,-2", "Income tax expense,(3)"]
    more = ["Shareholders' equity,40", "Total equity,45", "Equity %,30", "Goodwill,7", "Revenue,100"]
    (row,) = statement(tmp_path, ",2024", *lines, *more)
    names = ("revenue", "depreciation", "operating_result", "interest_expense", "income_taxes", "equity")
    assert [row[name] for name in names] == [100, 8, 12, 2, 3, 45]
    assert row["extras"] == {"shareholders_equity": 40, "equity_pct": 30, "goodwill": 7}
    assert "writes charges with a minus" in caplog.text
    (row,) = statement(tmp_path, ",2024", *lines, "Bilanzsumme,70", renames={"Bilanzsumme": "total_assets"})
    assert row["total_assets"] == 70


def test_a_budget_is_no_filing(tmp_path, caplog):
    rows = statement(tmp_path, ",2024,2025,2026E", ",Actual,Budget,", "Total assets,9,10,11", "Equity,5,6,7")
    assert column(rows, "closing_date") == [date(2024, 12, 31)]
    assert caplog.text.count("is not the accounts of a year") == 2


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([",2024,2023", "Equity,5,4", "Net income,1,abc"], 'row 3: "abc" in Net income is not a number'),
        ([",2024,2023", "Equity,5,4", "Cash,1,000,2"], "row 3: it has 4 cells, and the row of years 3"),
        ([",2024,2023", "Equity,5,4", "Cash,1"], "row 3: it has 2 cells"),
        ([",2024,2024", "Equity,5,4", "Cash,1,2"], 'row 1: "2024" heads two columns'),
        ([",2024", "Inventories,5", "Cash,1", "Inventories,-2"], "row 4: .* on row 2 .* are both inventories"),
        ([",2024,2023", "Equity,5,4", ",2023,2024", "Cash,1,2"], "row 3: the years stand in other columns"),
        ([",2024 k€,2023 EUR", "Equity,5,4", "Cash,1,2"], "its years have different units"),
        ([",01/04/2024", "Equity,5", "Cash,1"], "row 1: .* Pass --dates"),
    ],
)
def test_what_is_unclear_is_refused_with_its_row(tmp_path, lines, message):
    with pytest.raises(Refusal, match=message):
        statement(tmp_path, *lines)


def test_a_statement_needs_its_company():
    with pytest.raises(Refusal, match="Pass --set company_id=ID"):
        read(FAULTS / "tables/items_in_rows.csv")


def test_one_column_of_amounts_takes_its_company_and_year_from_options(tmp_path):
    rows = statement(tmp_path, "item,amount", "cash,2020", "equity,5", "revenue,7", constants=X | {"year": "2024"})
    assert amounts(rows, "cash_at_bank", "equity") == [[2020], [5]]


def test_the_sheets_of_a_workbook_are_one_set_of_accounts(tmp_path):
    balance = [["", date(2024, 6, 30), date(2023, 6, 30)], ["Total assets", 1000.5, 900], ["Equity", 580, 500]]
    income = [["", date(2023, 6, 30), date(2024, 6, 30)], ["Revenue", 1, 2], ["Net income", 70, 90]]
    rows = read(workbook(tmp_path, Balance=balance, Income=income), constants=X)
    assert amounts(rows, "total_assets", "net_income") == [[1000.5, 900], [90, 70]]
    with pytest.raises(Refusal, match="sheet Income: it states another unit"):
        read(workbook(tmp_path, Balance=balance, Income=[["In thousands"], *income]), constants=X)
    table = [["company_id", "year", "equity"], ["A", 2020, 1]]
    assert column(read(workbook(tmp_path, Summary=balance, Data=table)), "company_id") == ["A"]


def test_a_mutated_statement_is_read_or_refused_and_never_crashes(tmp_path):
    chance, outcomes = random.Random(0), set()
    pieces = [*'",;\n-.(%0 é\0', "", ";;", "\nname;", "1e999", "2020", "31/12/2024", "Equity", "#N/A", "9" * 30]
    for _ in range(100):
        text = BELGIAN
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text))
            text = text[:at] + chance.choice(pieces) + text[at + chance.choice([0, 1, 5]) :]
        try:
            outcomes.add(len(statement(tmp_path, text)))
        except Refusal as refusal:
            outcomes.add(refusal.source)
    assert {2, str(tmp_path / "a.csv")} <= outcomes
