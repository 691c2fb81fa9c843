"""Vendors' exports and tables with a column for each year. All companies and amounts here are invented."""

import csv
import io
import random
import re
from datetime import date
from decimal import Decimal

import openpyxl
import pandas as pd
import pytest
from reading import column, read

from finhealth_db.readers.base import Options, Refusal, Source
from finhealth_db.readers.detect import Readers
from finhealth_db.readers.vendors.export import ROW_SPAN
from finhealth_db.readers.vendors.vocabulary import TERMS
from finhealth_db.schema.items import ITEMS

ORBIS = [
    [None, "Company name Latin alphabet", "BvD ID number", "Consolidation code", "Identifier", "Total assets\nth EUR 2021",
     "Total assets\nth EUR 2020", "Shareholders funds\nm EUR 2021", "Depreciation\nth EUR 2021", "Cash flow\nth EUR 2021",
     "Profit margin %\n2021", "Number of employees\n2021", "DM\nFull name"],
    ["1.", "Alfa A/S", "DK15231599", "U1", "TIN", 1200.5, 1100, 0.4, -30, 70.25, 4.5, 12, "A. Person"],
    [None, None, None, None, "VAT number", None, None, None, None, None, None, None, "B. Person"],
    [None, "Alfa A/S", "DK15231599", "U1", None, 1200.5, 1100, 0.4, -30, 70.25, 4.5, 12, "C. Person"],
    ["2.", "TOTAL", "FR015850282", "C1", "TIN", 900, "n.a.", "n.s.", -7, "n.a.", "n.s.", "n.a.", None],
]  # fmt: skip
BELFIRST = """\
Mark;Naam;Gemeente;Laatste jaar;Totaal der activa dz EUR Laatst beschikb. jr;Totaal der activa dz EUR Jaar - 2;\
Totaal der activa dz EUR Jaar - 1;Eigen vermogen dz EUR 2019
1;Bakkerij Één;Gent;2020;1.200,5;800;900;50
2;Bakkerij Één;Luik;2019;70;n.b.;60;7
"""
SABI = [
    [None, "Nombre", "Código NIF", "Total activo (A + B)\nmil EUR\n2019", "Resultado del ejercicio\nmil EUR\n2019",
     "Gastos financieros\nmil EUR\n2019", "Impuestos sobre beneficios\nmil EUR\n2019",
     "Resultado del ejercicio (A4 + 20)\nmil EUR\n2019", "Fecha constitución"],
    ["1.", "Uno SA", "A11111119", 500, 11, -4, -3, 12, date(1990, 5, 1)],
    ["2.", "Dos Lda", "501234567", 600, 21, -6, 2, "n.d.", 96162],
]  # fmt: skip
COMPUSTAT = """\
gvkey,datadate,fyear,indfmt,consol,conm,fic,curcd,at,lt,teq,seq,emp,xsga,epspx
1004,31MAY2021,2020,FS,C,ACME,USA,USD,999,1,,,,,
1004,31MAY2021,2020,INDL,C,ACME,USA,USD,1539.7,565.3,,974.4,4.7,182.4,1.31
2005,20201231,2020,FS,C,BANK,CAN,CAD,80,70,10,9,,,
"""
WRDS = """\
bvdid,closdate,conscode,orig_currency,toas,shfd,culi,opre,turn,pl
NO915330193,2020-06-30,C2,NOK,9000,900,90,99,98,9
NO915330193,2020-06-30,U2,NOK,5000,500,50,55,,5
NO915330193,2019-06-30,C2,NOK,8000,800,80,88,87,8
"""
WIDE = """\
company_id,name,total_assets_2021,Equity 2021,total_assets_2020,Equity 2020,rating_2021,failed_2021
A,Alfa,100,40,90,,7,1
B,Beta,,,50,5,,
"""


def write(tmp_path, content):
    if isinstance(content, str):
        (path := tmp_path / "a.csv").write_text(content)
        return path
    book = openpyxl.Workbook()
    book.active.append(["List export"])
    sheet = book.create_sheet("Results")
    for row in content:
        sheet.append(row)
    book.save(path := tmp_path / "a.xlsx")
    return path


@pytest.fixture
def filings(tmp_path):
    return lambda content, **options: [
        row for row in read(write(tmp_path, content), **options) if row["kind"] == "filings"
    ]


def pick(rows, *names):
    return [(row["company_id"], row["closing_date"].year, *(row.get(name) for name in names)) for row in rows]


def countries(rows):
    return [row["extras"].get("country") for row in rows]


def meanings(path, **options):
    return dict(next(Readers(Options(**options), print).read(Source(path.name, path)))[1].columns)


def test_orbis_gives_a_filing_for_each_year_that_has_amounts(filings, caplog):
    rows = filings(ORBIS)
    assert pick(rows, "total_assets", "equity", "depreciation", "employees", "format", "currency") == [
        ("DK15231599", 2020, 1_100_000, None, None, None, None, "EUR"),
        ("DK15231599", 2021, 1_200_500, 400_000, 30_000, 12, None, "EUR"),
        ("FR015850282", 2021, 900_000, None, 7_000, None, "consolidated", "EUR"),
    ]
    assert rows[1]["extras"] == {"country": "DK", "identifier": "TIN", "cash_flow": 70_250, "profit_margin_pct": 4.5}
    assert [row["row_number"] % ROW_SPAN for row in rows] == [2, 2, 5]
    assert len(set(column(rows, "row_number"))) == 3
    assert "row 3 continues the company above it, and is left out. This holds for 2 rows." in caplog.text
    assert "the sign of depreciation is reversed" in caplog.text
    assert len(caplog.records) == 2


def test_a_dry_run_says_how_each_header_is_understood(tmp_path):
    said = meanings(write(tmp_path, ORBIS))
    assert said["Total assets th EUR 2020"] == "total_assets, in thousands of EUR, 2020"
    assert said["Shareholders funds m EUR 2021"] == "equity, in millions of EUR, 2021"
    assert said["Depreciation th EUR 2021"] == "depreciation, in thousands of EUR, 2021, sign reversed"
    assert said["Cash flow th EUR 2021"] == "extra column cash_flow, in thousands of EUR, 2021"
    assert said["DM Full name"].startswith("not stored")
    said = meanings(write(tmp_path, BELFIRST))
    assert said["Totaal der activa dz EUR Jaar - 2"] == "total_assets, in thousands of EUR, last available year - 2"


def test_relative_years_count_back_from_each_rows_last_year(filings, caplog):
    assert pick(filings(BELFIRST), "total_assets", "equity") == [
        ("bakkerij-een.gent", 2018, 800_000, None),
        ("bakkerij-een.gent", 2019, 900_000, 50_000),
        ("bakkerij-een.gent", 2020, 1_200_500, None),
        ("bakkerij-een.luik", 2018, 60_000, None),
        ("bakkerij-een.luik", 2019, 70_000, 7_000),
    ]
    assert caplog.text.count("has no company id") == caplog.text.count("--set country=CODE") == 1


def test_a_country_given_with_set_silences_the_warning_and_moves_no_id(filings, caplog):
    rows = filings(BELFIRST, constants={"country": "LU"})
    assert (rows[0]["company_id"], set(countries(rows))) == ("bakkerij-een.gent", {"LU"})
    assert "--set country" not in caplog.text


def test_a_last_year_that_is_a_date_gives_the_closing_dates(filings, caplog):
    rows = filings("Name,Last year,Total assets th EUR Last avail. yr,Total assets th EUR Year - 1\nA,29/02/2020,2,1\n")
    assert column(rows, "closing_date") == [date(2019, 2, 28), date(2020, 2, 29)]
    assert "taken to close on the same day" in caplog.text


def test_set_gives_the_last_year_where_no_column_does(filings):
    table = "company_id,Total assets th EUR Last avail. yr,Total assets th EUR Year - 1\nA,2,1\n"
    assert pick(filings(table, constants={"fiscal_year": "2020"}), "total_assets") == [
        ("A", 2019, 1e3),
        ("A", 2020, 2e3),
    ]


def test_sabi_has_thousands_negative_charges_and_repeated_labels(filings, caplog):
    rows = filings([*SABI[:2], SABI[0], SABI[2]])
    assert pick(rows, "total_assets", "net_income", "financial_charges", "income_taxes", "founded_on") == [
        ("A11111119", 2019, 500_000, 12_000, 4_000, 3_000, date(1990, 5, 1)),
        ("501234567", 2019, 600_000, 21_000, 6_000, -2_000, None),
    ]
    assert countries(rows) == ["ES", "PT"]
    assert rows[0]["extras"]["resultado_del_ejercicio"] == 11_000
    assert '"96162" in Fecha constitución is not a possible date' in caplog.text


def test_charges_that_are_mostly_positive_keep_their_sign(filings):
    rows = filings("Name,Interest paid th EUR 2020\nA,5\nB,-1\nC,2\n")
    assert column(rows, "interest_expense") == [5000, -1000, 2000]


def test_mil_is_a_million_under_english_labels(filings, caplog):
    assert column(filings("Name,Total assets mil USD 2020\nA,5\n"), "total_assets") == [5e6]
    assert '"mil" under English labels is read as millions' in caplog.text


@pytest.mark.parametrize(
    ("constants", "currency", "equity"), [({}, "EUR", 10_000), ({"currency": "usd"}, "USD", 12_000)]
)
def test_of_two_currencies_one_is_read(filings, constants, currency, equity):
    table = "Numéro BvD,Capitaux propres kEUR 2021,Capitaux propres kUSD 2021\nFR015850282,10,12\n"
    assert pick(filings(table, constants=constants), "currency", "equity") == [("FR015850282", 2021, currency, equity)]


def test_an_item_that_is_only_in_another_currency_stays_out_of_the_filing(filings, caplog):
    (row,) = filings("Name,Total assets th EUR 2021,Sales th USD 2021\nA,10,12\n")
    assert (row.get("revenue"), row["extras"]) == (None, {"sales_usd": 12_000})
    assert '"Sales th USD 2021" is not in EUR' in caplog.text


def test_compustat_is_in_millions_and_its_rows_for_banks_give_way(filings):
    rows = filings(COMPUSTAT)
    assert pick(rows, "total_assets", "equity", "employees", "currency", "format") == [
        ("GVKEY001004", 2021, 1_539_700_000, 974_400_000, 4700, "USD", "consolidated"),
        ("GVKEY002005", 2020, 80_000_000, 10_000_000, None, "CAD", "consolidated"),
    ]
    assert (rows[0]["extras"]["xsga"], rows[0]["extras"]["epspx"]) == (182_400_000, 1.31)
    assert countries(rows) == ["USA", "CAN"]


@pytest.mark.parametrize("total", ["at", "Assets - Total", "(at) Assets - Total"])
def test_compustat_may_have_names_or_labels(filings, total):
    rows = filings(f"gvkey,fyear,{total}\n001004,2020,1.234\n")
    assert pick(rows, "total_assets", "currency") == [("GVKEY001004", 2020, 1_234_000, "USD")]


def test_a_unit_column_or_set_replaces_the_millions_of_compustat(filings):
    assert column(filings("gvkey,fyear,at\n1,2020,7\n", constants={"unit": "1"}), "total_assets") == [7]
    assert column(filings("gvkey,fyear,at,unit\n1,2020,7,1000\n"), "total_assets") == [7000]


def test_a_companys_own_accounts_count_before_its_groups(filings, caplog):
    assert pick(filings(WRDS), "total_assets", "revenue", "format", "currency") == [
        ("NO915330193", 2020, 5000, 55, None, "NOK"),
        ("NO915330193", 2019, 8000, 87, "consolidated", "NOK"),
    ]
    assert "row 2 is left out, since another row has that company's own accounts" in caplog.text


def test_a_row_with_no_mark_but_other_accounts_is_no_continuation(filings):
    table = "Mark,Name,Cons. code,Total assets th EUR 2020,Total assets th EUR 2019\n1,A,C2,9,8\n,A,U2,5,\n,B,U1,5,\n"
    assert pick(filings(table), "total_assets", "format") == [("a", 2020, 5000, None), ("b", 2020, 5000, None)]


def test_a_users_table_may_have_a_column_for_each_year(filings):
    rows = filings(WIDE)
    assert pick(rows, "total_assets", "equity", "failed", "extras") == [
        ("A", 2020, 90, None, None, {}),
        ("A", 2021, 100, 40, True, {"rating": 7}),
        ("B", 2020, 50, 5, None, {}),
    ]


@pytest.mark.parametrize(
    ("title", "header"),
    [("", "Total assets (k€) {}"), ("", "Total assets {} (in thousands of EUR)"), ("", "{} total_assets x 1000"),
     ("In thousands of EUR\n", "totalassets{}"), ("", "balanstotaal_th_eur_FY{}")],
)  # fmt: skip
def test_the_year_and_the_unit_may_be_written_in_many_ways(filings, title, header):
    rows = filings(f"{title}company_id,{header.format(2020)},{header.format(2021)}\nA,1,2\nB,3,4\nTotal,4,6\n")
    assert pick(rows, "total_assets") == [("A", 2020, 1e3), ("A", 2021, 2e3), ("B", 2020, 3e3), ("B", 2021, 4e3)]


def test_a_blank_rubric_is_nil_only_in_a_year_that_has_its_column(filings):
    rows = filings("company_id,10/49 2020,10/49 2021,42/48 2021\nA,5,6,\n")
    assert pick(rows, "total_equity_and_liabilities", "current_liabilities") == [
        ("A", 2020, 5, None),
        ("A", 2021, 6, 0),
    ]


def test_map_renames_a_label_in_every_year(filings, tmp_path):
    table, renames = "Nr,Bilanz th EUR 2020,Bilanz th EUR 2021\nA,1,2\n", {"Nr": "company_id", "Bilanz": "total_assets"}
    assert pick(filings(table, renames=renames), "total_assets") == [("A", 2020, 1000), ("A", 2021, 2000)]
    assert {"Nr", "Bilanz"} <= set(meanings(tmp_path / "a.csv", renames=renames))


def test_parquet_may_have_a_column_for_each_year(tmp_path):
    pd.DataFrame({"bvdid": ["DK15231599"], "toas2020": [1.234], "toas2021": [2]}).to_parquet(tmp_path / "a.parquet")
    assert column(read(tmp_path / "a.parquet"), "total_assets") == [1.234, 2]


def test_the_company_keeps_the_columns_of_a_users_wide_table_as_extras(tmp_path):
    path = write(tmp_path, WIDE)
    as_companies = read(path, kind="companies")
    assert as_companies[0]["extras"]["total_assets_2021"] == 100
    assert [row for row in read(path) if row["kind"] == "companies"] == as_companies
    assert set(column(read(path, kind="filings"), "kind")) == {"filings"}


@pytest.mark.parametrize(
    ("table", "options", "kind", "extras"),
    [
        ("company_id,sales_2020,employees_2020\nA,1,2", {}, "companies", {"sales_2020": 1, "employees_2020": 2}),
        ("company_id,total_assets_2020\nA,1", {}, "companies", {"total_assets_2020": 1}),
        ("company_id,year,equity_2019,equity_2018\nA,2020,1,2", {}, "filings", {"equity_2019": 1, "equity_2018": 2}),
        ("company_id,exposure,equity_2019,equity_2018\nA,5,1,2", {}, "exposures", {}),
        ("gvkey,fyear,at\n1004,2020,5", {"renames": {"gvkey": "company_id", "fyear": "year"}}, "filings", {"at": 5}),
        ("Equity 2020,Equity 2021\ncompany_id,size\nA,3", {}, "companies", {"size": 3}),
    ],
)
def test_an_ordinary_table_is_not_taken_for_an_export(tmp_path, table, options, kind, extras):
    (row,) = read(write(tmp_path, table), **options)
    assert (row["kind"], row["extras"]) == (kind, extras)
    assert row["company_id"] in ("A", "1004")


YEARS = ",".join(f"Equity th EUR {year}" for year in range(1950, 2051))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Name,Equity th EUR 2020,Equity th EUR 2021\nA,1,2\nB,3,4x", 'row 3: "4x" in Equity th EUR 2021 is not a number'),
        ("Name,Equity m EUR 2020\nA,1e12", 'row 2: "1e12" in Equity m EUR 2020 is not 0 or between'),
        ('Name,Equity th EUR 2020\nA,"2,747"', "in Equity th EUR 2020 could be 2747 or 2.747. Pass --decimal"),
        ("Name,Equity th EUR 2020\nA,$5", "is not in the filing's currency"),
        ("Name,Equity th EUR 2020,Equity th EUR 2015\nA,1,\nA,,2", 'row 3: company "a" is also on row 2, with other'),
        ("Name,Equity th EUR 2020\nA,1\n,2", 'row 3: "" in Name is blank'),
        ("Name,Equity th EUR Year - 1\nA,1", "counts from the last available year, which no column gives"),
        ("Name,Last year,Equity th EUR Year - 1\nA,n.a.,1", 'row 2: "" in Last year is blank, so the years'),
        ("Name,Last year,Equity th EUR Year - 1\nA,20,1", 'row 2: "20" in Last year is not a year'),
        ("Name,Last year,Equity th EUR\nA,2020,1", '"Equity th EUR" names no year'),
        ("Name,Equity th LCU 2020\nA,1", "in local currency. Add a column currency"),
        ("Nom,Capitaux propres mil EUR 2020\nA,1", '"mil" could be thousands or millions'),
        ("Name,unit,Equity th EUR 2020\nA,1000,1", "states a unit, and so does a column"),
        ("Ticker,Equity th EUR 2020\nA,1", "there is no column company_id"),
        ("name,sales_2020,turnover_2020\nA,1,2", 'the columns "sales_2020" and "turnover_2020" are both revenue'),
        ("gvkey,datadate,at\nACME,20201231,1", 'row 2: "ACME" in gvkey is not a gvkey'),
        ("gvkey,datadate,at\n1,20201331,1", 'row 2: "20201331" in datadate is not a date'),
        ("gvkey,fyear,curcd,at\n1,2020,US,1", 'row 2: "US" in curcd is not a currency'),
        pytest.param(f"Name,{YEARS}\nA" + ",1" * 101, "more than 100 years", id="years"),
        pytest.param("Name" + ",Equity 2020" * 5000 + "\nA" + ",1" * 5000, "the limit is 5,000", id="columns"),
    ],
)  # fmt: skip
def test_what_is_unclear_is_refused_in_the_users_own_terms(filings, table, message):
    with pytest.raises(Refusal, match=re.escape(message)):
        filings(table)


def test_skip_bad_leaves_out_all_years_of_a_bad_row_and_lists_it_once(filings):
    refusals = []
    table = "Name,currency,Equity 2020,Equity 2021\nA,EUR,x,2\nB,EUR,3,4\nC,E,5,6\n"
    assert pick(filings(table, refuse=refusals.append), "equity") == [("b", 2020, 3), ("b", 2021, 4)]
    assert [refusal.row for refusal in refusals] == [2, 4]


def test_batches_of_any_size_give_the_same_filings(filings, monkeypatch):
    whole = filings(ORBIS)
    monkeypatch.setattr("finhealth_db.readers.formats.grid._ROWS", 1)
    assert filings(ORBIS) == whole


def test_the_vocabulary_names_only_items_and_fields_that_exist():
    fields = """bvd_id nif gvkey name city country postal_code nace founded_on legal_form consolidation last_year
        closing_date closing_month fiscal_year currency industry_format data_format money"""
    assert {name for term in TERMS.values() for name in term.meaning.split()} - set(ITEMS) == set(fields.split())


def as_csv(rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("sample", [as_csv(ORBIS), BELFIRST, as_csv(SABI), COMPUSTAT, WRDS, WIDE], ids=range(6))
def test_a_mutated_export_is_read_or_refused_and_never_crashes(tmp_path, sample):
    generator, outcomes = random.Random(sample), set()
    pieces = [*'",;\n-.(%0 é\0', "", "n.a.", "1e999", " 2020", " Year - 99", " th USD", "Total", "#N/A", "9" * 30]
    for attempt in range(40):
        text = sample
        for _ in range(generator.randint(1, 3)):
            at = generator.randrange(len(text))
            text = text[:at] + generator.choice(pieces) + text[at + generator.choice([0, 1, 1, 5]) :]
        try:
            rows = read(write(tmp_path, text), **({"refuse": lambda refusal: None} if attempt % 2 else {}))
        except Refusal as refusal:
            assert "a.csv" in str(refusal)
            outcomes.add("refused")
        else:
            assert len({(row["kind"], row["row_number"]) for row in rows}) == len(rows)
            outcomes.add("read")
    assert outcomes == {"read", "refused"}


# For each real layout: its unit, and the item that each label gives. A minus marks a reversed sign.
REAL = {
    "amadeus.csv": (1000, {
        "Operating revenue (Turnover)": "revenue", "P/L before tax": "profit_before_tax", "Total assets": "total_assets",
        "P/L for period [= Net Income]": "net_income", "Shareholders funds": "equity",
    }),
    "belfirst_resaved.csv": (1000, {
        "Turnover Last year": "revenue", "P/L for the period aft. taxes": "net_income", "Total assets": "total_assets",
    }),
    "orbis_by_year.xlsx": (1000, {
        "Operating P/L [=EBIT]": "ebit", "P/L for period [=Net income]": "net_income", "Total assets": "total_assets",
        "Total Current Assets": "current_assets", "Cash & cash equivalent": "cash_at_bank",
        "Total Liabilities and Debt": "total_liabilities", "Total Current Liabilities": "current_liabilities",
        "Depreciation & Amortization": "depreciation",
    }),
    "orbis_french.xlsx": (1000, {
        "Chiffre d'affaires net": "revenue", "Dettes à long terme": "long_term_debt", "Capitaux propres": "equity",
        "EBITDA": "ebitda",
    }),
    "orbis_last_year.xlsx": (1000, {"Operating revenue (Turnover)": "revenue"}),
    "sabi.xlsx": (1000, {
        "Total activo (A + B)": "total_assets", "Activo corriente": "current_assets", "Patrimonio neto": "equity",
        "Pasivo corriente": "current_liabilities", "Importe neto de la cifra de negocios": "revenue",
        "Resultado del ejercicio (A4 + 20)": "net_income", "Gastos de personal": "-staff_costs",
        "Amortización del inmovilizado": "-depreciation", "Gastos financieros": "-financial_charges",
        "Impuestos sobre beneficios": "-income_taxes",
    }),
    "compustat_labels.csv": (10**6, {
        "Assets - Total": "total_assets", "Current Assets - Total": "current_assets", "Sales/Turnover (Net)": "revenue",
        "Current Liabilities - Total": "current_liabilities", "Liabilities - Total": "total_liabilities",
    }),
    "compustat_mnemonics.csv": (10**6, {
        "at": "total_assets", "act": "current_assets", "lt": "total_liabilities", "teq": "equity",
        "mkvalt": "market_value_of_equity",
    }),
}  # fmt: skip


def cells_of(path):
    """Each company's row as pandas reads it, by its number in the file."""
    if path.suffix == ".xlsx":
        table = pd.read_excel(path, sheet_name=-1, dtype=str, engine="openpyxl")
    else:
        table = pd.read_csv(path, dtype=str, encoding="utf-16" if path.stem == "amadeus" else "utf-8")
    table = table[table.iloc[:, 0].notna() & (table.get("indfmt", "") != "FS")]
    return {index + 2: row.dropna().to_dict() for index, row in table.iterrows()}


def year_of(rest, row):
    if found := re.search("[0-9]{4}$", rest):
        return int(found[0])
    if not rest:
        return int((row.get("datadate") or row["Data Date"])[:4])
    last = int(float(row.get("Last available year") or row["Last avail. year"]))
    return last - (int(rest[-1]) if "Year -" in rest else 0)


@pytest.mark.parametrize("name", REAL)
def test_a_real_layout_gives_the_amounts_in_its_cells(data, name):
    path, (unit, labels) = data / "abroad" / "vendors" / name, REAL[name]
    rows, cells = read(path), cells_of(path)
    for label, item in labels.items():
        expected = {
            (number, year_of(found[1], row)): float(Decimal(text.replace(",", "")) * (-unit if "-" in item else unit))
            for number, row in cells.items()
            for header, text in row.items()
            if (found := re.fullmatch(rf"{re.escape(label)}(|\s(?:th |mil |kEUR).*)", header, re.DOTALL))
            and not text.startswith("n.")
        }
        item = item.lstrip("-")
        got = {(row["row_number"] % ROW_SPAN, row["closing_date"].year): row[item] for row in rows}
        assert expected
        assert {key: value for key, value in got.items() if value is not None} == pytest.approx(expected, rel=1e-13)
