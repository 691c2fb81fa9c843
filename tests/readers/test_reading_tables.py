"""What the readers make of tables as people keep them. No test here needs a database."""

import re
from datetime import date

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from reading import column, numbers, read

from finhealth_db import FinhealthError
from finhealth_db.readers.tables import fields


@pytest.fixture
def table(tmp_path):
    def reading(*lines, **options):
        (tmp_path / "a.csv").write_text("\n".join(lines), encoding="utf-8")
        return read(tmp_path / "a.csv", **options)

    return reading


def workbook(path, *rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(path)
    return path


KINDS = {
    "filings": ("company_id,year,10/49", "A,2020,1", "B,2020,2"),
    "long": ("company_id,year,rubric,amount", "A,2020,10/49,1", "B,2020,10/49,2"),
    "companies": ("company_id,name,staff", "A,One,1", "B,Two,2"),
    "exposures": ("company_id,name,exposure", "A,One,1", "B,Two,2"),
    "overdue": ("company_id,month,overdue_amount", "A,2020-01,1", "B,2020-01,2"),
    "events": ("company_id,event,event_date", "A,merger,2020-01-01", "B,merger,2020-01-01"),
    "activities": ("company_id,nace,classification", "A,41201,main", "B,41201,main"),
    "output_gaps": ("year,note,output_gap", "2020,,1", "2021,,2"),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "last",
    [
        "Total,{}3",
        "Eindtotaal,{}3",
        "TOTAL GÉNÉRAL:,{}3",
        "Totaal,3",
        "Average,{}2",
        "Source: our ledger",
        "Total portfolio,{}3",
    ],
)
def test_totals_and_footnotes_are_left_out_of_every_kind_of_table(table, caplog, kind, last):
    header, *rows = KINDS[kind]
    if kind in ("events", "activities"):
        # These have no numbers to add up.
        last = {"Total portfolio,{}3": ",Total portfolio,", "Average,{}2": "Average,,"}.get(last, last)
    assert table(header, *rows, last.format("," * (header.count(",") - 1))) == table(header, *rows)
    assert len(re.findall(r"row 4 .* is left out", caplog.text)) == 1


@pytest.mark.parametrize("kind", KINDS)
def test_a_row_of_units_and_a_repeated_header_are_left_out(table, caplog, kind):
    header, first, second = KINDS[kind]
    found = table(header, "," * header.count(",") + "EUR", first, header, second)
    assert column(found, "row_number") == [3, 5]
    assert re.findall(r"row (\d) \(.*\) is (.*), and is left out", caplog.text) == [
        ("2", "a row of units"),
        ("4", "the header again"),
    ]


def test_subtotals_are_left_out_and_a_sum_with_no_label_only_if_it_adds_up(table):
    rows = ("company_id,name,exposure", "0999000129,One,1", "B,Two,2")
    assert numbers(table(*rows, "0999000129 Total,,1", ",Subtotal,2"), "exposure") == [1, 2]
    assert numbers(table(*rows, ",,3"), "exposure") == [1, 2]
    with pytest.raises(FinhealthError, match='row 4: "" in company_id is blank'):
        table(*rows, ",,4")


def test_a_company_that_sounds_like_a_total_stays(table):
    rows = table(
        "company_id,name,year,10/49", "TOTAL,Total SA,2020,5", "SUM,,2020,7", "Total Belgium,,2020,8", "NA,,2020,9"
    )
    assert column(rows, "company_id") == ["TOTAL", "SUM", "Total Belgium", "NA"]


def test_a_second_table_with_other_columns_refuses_the_file_even_when_bad_rows_are_skipped(table):
    with pytest.raises(FinhealthError, match="row 3: another table starts here"):
        table("company_id,year,10/49,9904", "A,2020,9,1", "company_id,year,9904,10/49", "B,2020,1,9", refuse=[].append)


@pytest.mark.parametrize(
    ("above", "below", "scale", "currency"),
    [
        ("Amounts in thousands of EUR", "", 1000, None),
        ("Jaarrekeningen 2020 (x 1.000 €)", "", 1000, None),
        ("Comptes en milliers d'euros", "", 1000, None),
        ("Accounts (EUR '000)", "", 1000, None),
        ("$ in millions", "", 10**6, "USD"),
        ("Accounts in GBP", "", 1, "GBP"),
        (",,kEUR,kEUR,FTE", "", 1000, None),
        ("", ",,k€,th EUR,FTE", 1000, None),
        ("", "unit,,USD,USD,", 1, "USD"),
        ("", ",,in duizenden,,", 1000, None),
        ("Companies with sales above 5 million USD", "", 1, None),
        ("Top 1.000 dollar stores, group K", "", 1, None),
    ],
)
def test_a_unit_that_the_table_states_is_applied_and_said(table, caplog, above, below, scale, currency):
    (row,) = table(above, "company_id,year,10/49,9904,9087", below, "A,2020,400,1.5,3")
    assert [float(row[name]) for name in ("total_equity_and_liabilities", "net_income", "employees")] == [400 * scale, 1.5 * scale, 3]  # fmt: skip
    assert row.get("currency") == currency
    assert ("and they are read so" in caplog.text) == (scale > 1 or bool(currency))


def test_a_stated_unit_holds_for_exposures_long_form_and_mapped_headers(table):
    assert numbers(table("company_id,Encours (k€)", "A,2"), "exposure") == [2000]
    assert numbers(table("In thousands", "company_id,year,rubric,amount", "A,2020,20/58,2"), "total_assets") == [2000]
    rows = ("company_id,year,Assets th EUR", "A,2020,2")
    assert numbers(table(*rows, renames={"Assets th EUR": "20/58"}), "total_assets") == [2000]
    assert numbers(table(*rows, renames={"Assets th EUR": "20/58"}, constants={"unit": "1000"}), "total_assets") == [
        2000
    ]


def test_a_header_with_a_unit_gets_a_hint_and_one_with_a_per_cent_sign_is_no_amount(table, caplog):
    (row,) = table("company_id,year,Equity %,Total assets (in thousands of EUR),cash", "A,2020,35,400,1")
    assert "equity" not in row
    assert row["extras"] == {"equity_pct": 35, "total_assets_in_thousands_of_eur": 400}
    assert "If it is total_assets" in caplog.text


ACCOUNTS = "company_id,year,10/49,9904"
REFUSED = {
    "amounts are in whole units and in thousands": (ACCOUNTS, ",,kEUR,EUR", "A,2020,1,2"),
    '"$400" in 10/49 is not in the filing\'s currency': (ACCOUNTS, "A,2020,$400,2"),
    '"#N/B" in company_id is an error': (ACCOUNTS, "#N/B,2020,1,2"),
    '"#WAARDE!" in 9904 is an error': (ACCOUNTS, "A,2020,1,#WAARDE!"),
    '"#N/A" in legal_form is an error': ("company_id,legal_form", "A,#N/A"),
    '"n/a" in company_id is not an id': ("company_id,exposure", "n/a,1"),
    '"4E+08" in company_id is a number that a spreadsheet has rounded': ("company_id,exposure", "4E+08,1"),
    '"24-12-31" in closing_date does not show which part is the year': ("company_id,closing_date", "A,24-12-31"),
    '"45" in lgd is not between 0 and 1 in size. Write 45% as': ("company_id,exposure,lgd", "A,1,0.4", "B,1,45"),
    '"-1" in exposure is negative': ("company_id,exposure", "A,-1", "B,-2"),
    '"encours" and "ead" are both exposure': ("company_id,encours,ead", "A,1,2"),
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_has_two_readings_is_refused(table, message):
    with pytest.raises(FinhealthError, match=re.escape(message)):
        table(*REFUSED[message])


WARNED = {
    '"-5" in 65 is negative, like most of its column': ("company_id,year,65", "A,2020,-5", "B,2020,-6", "C,2020,1"),
    '"n.a." in 65 counts as nil': ("company_id,year,10/49,65", "A,2020,9,n.a."),
    'row 3: "" in unit is blank, and is read as 1': ("company_id,year,unit,10/49", "A,2020,1000,9", "B,2020,,9"),
    '"1110" in nace is shorter than other codes': ("company_id,nace", "A,1110", "B,41201"),
    '"Faillissement" in status is only kept as text': ("company_id,status", "A,Actief", "B,Faillissement"),
    "If it is failed, rename it": ("company_id,year,bankrupt", "A,2020,1"),
    "is stored as the event aanvraag_faillissement": ("company_id,event,event_date", "A,Aanvraag faillissement,2020-01-01"),
    'of companies, but "Saldo klant" suggests exposures': ("company_id,naam,Saldo klant", "A,One,1"),
    'of companies, but "event" suggests events. If it is one, name its event_date': ("company_id,event,date", "A,bankruptcy,2020-01-01"),
    'of filings, but "encours" suggests exposures': ("company_id,year,10/49,encours", "A,2020,9,1"),
    'of exposures, but "10/49" suggests filings. If it is one, pass --kind filings': ("company_id,year,10/49,exposure", "A,2020,9,1"),
}  # fmt: skip


@pytest.mark.parametrize("message", WARNED)
def test_what_may_be_misread_is_loaded_with_a_warning(table, caplog, message):
    assert len(table(*WARNED[message])) == len(WARNED[message]) - 1
    assert message in caplog.text


def test_a_plain_table_gets_no_warning(table, caplog):
    for lines in KINDS.values():
        assert len(table(*(line.replace("note,", "").replace(",,", ",") for line in lines))) == 2
    assert caplog.text == ""


@pytest.mark.parametrize("header", ["Openstaand saldo", "Montant dû", "Amount due", "EAD", "Encours (EUR)"])
def test_exposures_have_synonyms(table, header):
    (row,) = table(f"company_id,name,{header}", "A,One,5")
    assert (row["kind"], row["name"], row["exposure"]) == ("exposures", "One", "5")


@pytest.mark.parametrize("cells", [("0.45", "1"), ("45%", "100 %"), ("45", "100"), ("45%", "1"), ('"45,0%"', "100")])
def test_a_loss_given_default_may_be_a_percentage(table, cells):
    rows = table("company_id,exposure,lgd", *(f"A,1,{cell}" for cell in cells), "A,1,")
    assert numbers(rows, "loss_given_default") == [0.45, 1, None]


def test_a_credit_note_keeps_its_sign_and_na_may_be_a_portfolio(table, caplog):
    rows = table("company_id,exposure,portfolio", "A,5,NA", "A,-2,-")
    assert (numbers(rows, "exposure"), column(rows, "portfolio")) == ([5, -2], ["NA", None])
    assert caplog.messages == []


@pytest.mark.parametrize(
    ("cells", "stored"),
    [
        (["Ja", "nee", "", "NA"], [1, 0, None, None]),
        (["TRUE", "0"], [1, 0]),
        (["4,5%", "(12 %)", "NA"], [0.045, -0.12, None]),
        (["EU", "NA", "None"], ["EU", "NA", "None"]),
        (["BE", "NO"], ["BE", "NO"]),
        (["NO", "NO"], ["NO", "NO"]),
        (["A", "B", "N", "1.10"], ["A", "B", "N", "1.10"]),
        (["A", "B", "1.234"], ["A", "B", "1.234"]),
        (["Y", "N"], [1, 0]),
        (["1", "2", "#DEEL/0!", "#1 supplier"], [1, 2, None, "#1 supplier"]),
    ],
)
def test_an_extra_column_is_read_as_a_whole(table, cells, stored):
    rows = table("company_id;mine", *(f"C{number};{cell}" for number, cell in enumerate(cells)))
    assert [row["extras"].get("mine") for row in rows] == stored


def test_extra_columns_of_one_name_are_all_kept(table):
    assert table("company_id,note,Note,note_2", "A,x,y,z")[0]["extras"] == {"note": "x", "note_3": "y", "note_2": "z"}


def test_only_a_residue_becomes_0(table):
    cells = ["-4.65661287308e-10", "1.86265E-09", "0.0000000000002", "1e-9", "0.00012"]
    rows = table("company_id,year,9904", *(f"A,2020,{cell}" for cell in cells))
    assert numbers(rows, "net_income") == [0, 0, 0, 1e-9, 0.00012]


def test_a_year_given_with_set_makes_no_filings_of_the_other_tables(tmp_path, caplog):
    files = {
        "accounts": "company_id,10/49\nA,1",
        "activities": "company_id,nace,classification\nA,41201,main",
        "dated": "company_id,closing_date,10/49\nB,2012-06-30,1",
        "debtors": "company_id,encours\nA,1",
        "firms": "company_id,start_date,status\nA,1990-01-31,active",
        "ratings": "company_id,name,rating\nA,One,3",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    rows = read(tmp_path, constants={"fiscal_year": "2020", "unit": "1000"})
    assert column(rows, "kind") == ["filings", "activities", "filings", "exposures", "companies", "filings"]
    assert column(rows, "closing_date")[:3] == [date(2020, 12, 31), None, date(2012, 6, 30)]
    assert (rows[4]["founded_on"], rows[4]["extras"]) == (date(1990, 1, 31), {"status": "active"})
    assert re.findall(r"--set (\w+) does not apply", caplog.text) == ["fiscal_year", "unit"]


EVENTS = {
    "bankruptcy": ["Faillietverklaring", "failliet verklaard", "Ouverture de la faillite", "En faillite", "Declared bankrupt", "Opening faillissement"],
    "judicial_reorganisation": ["Opschorting (gerechtelijke reorganisatie)", "Procédure de réorganisation judiciaire"],
    "liquidation": ["In vereffening", "Mise en liquidation"],
    "liquidation_closed": ["Sluiting van vereffening", "Clôture de liquidation"],
    "bankruptcy_revoked": ["Intrekking van het faillissement"],
    "not_bankrupt": ["Not bankrupt"],
    "change_of_address": ["Change of address"],
}  # fmt: skip


@pytest.mark.parametrize(("event", "spellings"), EVENTS.items())
def test_events_as_courts_and_people_name_them(event, spellings):
    assert {fields.event(spelling) for spelling in spellings} == {event}


def test_hidden_rows_and_columns_are_read_with_a_note_and_errors_on_other_sheets_do_no_harm(tmp_path, caplog):
    def hide(sheet):
        sheet.row_dimensions[2].hidden = sheet.column_dimensions["B"].hidden = True
        sheet.parent.create_sheet("Notes").append(["#REF!"])

    file = workbook(tmp_path / "a.xlsx", ["company_id", "exposure"], ["A", 1], ["B", 2], change=hide)
    assert numbers(read(file), "exposure") == [1, 2]
    assert "has hidden rows and columns" in caplog.text


@pytest.mark.parametrize(("results", "read_as"), [((0, 0), []), ((0, 7), [0, 7])])
def test_formulas_that_were_never_calculated_are_not_read_as_0(tmp_path, results, read_as):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["company_id", "year", "65"])
        for row, result in enumerate(results, 1):
            sheet.write_row(row, 0, [f"C{row}", 2020])
            sheet.write_formula(row, 2, "=3+4", None, result)
    refused = []
    assert numbers(read(tmp_path / "a.xlsx", refused.append), "financial_charges") == read_as
    assert len(refused) == 2 - len(read_as)


def test_an_exposure_stored_as_text_needs_a_clear_decimal_mark(tmp_path):
    pd.DataFrame({"company_id": ["A"], "exposure": ["1.000"]}).to_parquet(tmp_path / "a.parquet")
    for file in (tmp_path / "a.parquet", workbook(tmp_path / "a.xlsx", ["company_id", "encours"], ["A", "1.000"])):
        with pytest.raises(FinhealthError, match="Pass --decimal"):
            read(file)
        assert numbers(read(file, decimal=","), "exposure") == [1000]
