"""How single cells and headers are read."""

import csv
from datetime import date

import pyarrow as pa
import pytest

from finhealth_db.readers.base import BadValue
from finhealth_db.readers.belgium.legal_forms import legal_form
from finhealth_db.readers.detect import company_key
from finhealth_db.readers.formats.dates import DateReader, date_order
from finhealth_db.readers.formats.numerals import NumberReader, decimal_mark
from finhealth_db.readers.tables.headers import recognise

FORMS = {
    "public_limited": ["NV", "s.a.", "AG", "014", "14", "Société Anonyme", "naamloze vennootschap", "Public limited company", "NV/SA"],
    "private_limited": ["BV", "B.V.B.A.", "SRL", "sprl", "GmbH", "610", "15.0", "Gesellschaft mit beschraenkter Haftung", "Private limited company", "Besloten vennootschap (BV)"],
    "cooperative": ["CV", "CVBA", "SC", "SCRL", "706", "Coöperatieve vennootschap", "SOCIETE COOPERATIVE", "Co-operative society"],
    "association": ["VZW", "asbl", "017", "Association sans but lucratif"],
    "other": ["VOF", "CVOA", "Comm.V.", "114", "SE", "Naamloze vennootschap van publiek recht", "SCRL à finalité sociale", "Burgerlijke vennootschap onder vorm van NV", "Limited partnership"],
    None: ["Nammloze vennootschap", "NV/BV"],
}  # fmt: skip


@pytest.mark.parametrize(("form", "spellings"), FORMS.items())
def test_legal_forms(form, spellings):
    assert {spelling: legal_form(spelling) for spelling in spellings} == dict.fromkeys(spellings, form)


def test_every_name_in_the_register_is_in_scope_exactly_if_its_code_is(data):
    covered = (
        {"014": "public_limited"}
        | dict.fromkeys(["010", "015", "610"], "private_limited")
        | dict.fromkeys(["008", "009", "016", "706"], "cooperative")
    )
    with (data / "belgium/kbo/update_0434/code.csv").open(encoding="utf-8") as file:
        names = [row for row in csv.DictReader(file) if row["Category"] == "JuridicalForm"]
    assert len(names) > 300
    for row in names:
        for spelling in (row["Code"], row["Description"]):
            form = legal_form(spelling)
            assert (form if form in covered.values() else None) == covered.get(row["Code"]), spelling


@pytest.mark.parametrize(
    ("given", "stored"),
    [("BE 0405.404.273", "0405404273"), ("405404273", "0405404273"), ("405404273.0", "0405404273"), ("be0405 404 273", "0405404273"),
     ("405404274", "405404274"), ("007", "007"), (" C_1 ", "C_1")],
)  # fmt: skip
def test_only_a_valid_enterprise_number_is_rewritten(given, stored):
    assert company_key(given) == stored


@pytest.mark.parametrize(
    "cells",
    [
        ["-1234567.5", "1000", "0.25"],
        ["-1234567,5", "1000", "0,25"],
        ["-1.234.567,50", "1.000", ",25"],
        ["-1,234,567.50", "1,000", ".25"],
        ["(1 234 567,50)", "1\u00a0000", "0,25 €"],
        ["1'234'567.5-", "1e3", "EUR 0.25"],
        ["−€ 1.234.567,50", "€ 1.000,00", "2,5E-01"],
        ["$(1,234,567.50)", " +1000 ", "$0.25"],
    ],
)
def test_numbers_as_people_write_them(cells):
    texts, problems = NumberReader(lambda: decimal_mark(cells)).column(pa.array([*cells, None, "-", "n/a"]))
    assert not problems
    assert texts.cast(pa.float64()).to_pylist() == [-1234567.5, 1000, 0.25, None, None, None]


@pytest.mark.parametrize(
    "cell", ["1,5", "1,23,4", "12 34", "--1", "(1", "-(1)", "1-2", "5%", "0x10", "١٢", "#REF!", "."]
)
def test_what_is_not_clearly_a_number_is_refused(cell):
    assert list(NumberReader(lambda: ".").column(pa.array([cell]))[1]) == [cell]


@pytest.mark.parametrize(
    "cell",
    ["2023-03-31", "2023-03-31 00:00:00", "2023/3/31", "20230331", "31/03/2023", "31-3-23", "31.03.2023", "3/31/2023", "45016",
     "31 maart 2023", "31-Mar-23", "March 31st, 2023", "31 März 2023", "3/31/2023 12:00:00 AM"],
)  # fmt: skip
def test_dates_as_people_write_them(cell):
    assert DateReader(lambda: date_order([cell])).cell(cell) == date(2023, 3, 31)


def test_one_clear_date_settles_the_order_of_the_others():
    assert DateReader(lambda: date_order(["01/02/2003", "13/02/2003"])).cell("01/02/2003") == date(2003, 2, 1)
    reader = DateReader(lambda: date_order(["02/13/2003"]))
    assert reader.cell("01/02/2003") == date(2003, 1, 2)
    with pytest.raises(BadValue):
        reader.cell("13/02/2003")


@pytest.mark.parametrize(
    ("header", "name"),
    [("Ondernemingsnummer", "company_id"), ("Numéro d'entreprise", "company_id"), (" BOEKJAAR ", "fiscal_year"), ("ClosingDate", "closing_date"),
     ("10 / 49", "10/49"), ("code_42_48", "42/48"), ("76a", "76A"), ("8199P", "8199P"), ("Current Liabilities", "current_liabilities")],
)  # fmt: skip
def test_headers(header, name):
    assert recognise(header).name == name
