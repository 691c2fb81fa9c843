"""The same data, as people and spreadsheets save it, must be stored the same."""

import csv
import gzip
import io
import json
import zipfile
from datetime import date
from random import Random

import openpyxl
import pandas as pd
import pytest
from helpers import SOUND, write_consult
from hypothesis import given, settings
from hypothesis import strategies as st

from finhealth_db import FinhealthError

AMOUNTS = {"10/49": 1234567.89, "10/15": -2500.5, "42/48": 1000.0, "9904": 0.25, "9906": 4000.0}
DETAILS = {"name": 'Société; "Zoë", €', "legal_form": "Société anonyme"}
TABLES = {
    "accounts": [
        ["company_id", "closing_date", *DETAILS, *AMOUNTS],
        ["0405404273", date(2020, 12, 31), *DETAILS.values(), *AMOUNTS.values()],
        ["0400220218", date(2020, 3, 4), "Other", "BV", 5.0, None, 7000.0, 8.0, None],
    ],
    "companies": [["company_id", *DETAILS, "start_date"], ["0405404273", *DETAILS.values(), date(1999, 3, 4)], ["0400220218", "Other", "BV", date(2001, 11, 25)]],
    "consult": [
        ["Entity number", "0405404273"], ["Accounting period start date", date(2020, 1, 2)], ["Accounting period end date", date(2020, 12, 31)],
        ["Model code", "m01-f"], ["Entity name", DETAILS["name"]], ["Legal form", DETAILS["legal_form"]], *map(list, AMOUNTS.items()),
    ],
}  # fmt: skip


def grouped(number):
    return f"{abs(number):,.2f}"


def belgian(number):
    return grouped(number).translate(str.maketrans(",.", ".,"))


def excel_code(text):
    return {"10/49": "okt/49", "10/15": "15-Oct"}.get(text, text)


VARIANTS = {
    "byte-order mark": {"encoding": "utf-8-sig"},
    "UTF-16 with tabs": {"encoding": "utf-16", "separator": "\t"},
    "UTF-16 with no mark": {"encoding": "utf-16-be"},
    "Windows-1252": {"encoding": "cp1252"},
    "semicolons": {"separator": ";"},
    "sep= line": {"separator": "|", "above": "sep=|\n"},
    "old Mac lines": {"ending": "\r"},
    "title": {"above": "Accounts, 2020\n\n"},
    "empty rows and columns": {"padded": True},
    "decimal commas": {"separator": ";", "number": lambda n: str(n).replace(".", ",")},
    "English thousands": {"number": lambda n: "-" * (n < 0) + grouped(n)},
    "Belgian thousands and euros": {"separator": ";", "number": lambda n: "€ " + "-" * (n < 0) + belgian(n)},
    "spaces as thousands": {"number": lambda n: "-" * (n < 0) + belgian(n).replace(".", "\u202f")},
    "brackets": {"number": lambda n: f"({grouped(n)})" if n < 0 else grouped(n)},
    "trailing minus": {"number": lambda n: belgian(n) + "-" * (n < 0)},
    "day first": {"day": lambda d: f"{d.day}/{d:%m/%Y}"},
    "month first": {"day": lambda d: f"{d:%m/%d/%Y} 00:00"},
    "serial dates": {"day": lambda d: (d - date(1899, 12, 30)).days},
    "lost zero": {"text": lambda text: text.lstrip("0")},
    "dotted numbers": {"text": lambda text: f"BE {text[:4]}.{text[4:7]}.{text[7:]}" if text.startswith("04") else text},
    "capitals": {
        "text": lambda text: (
            f" {text.upper()} " if "_" in text or text.startswith(("Ent", "Acc", "Mod", "m01")) else text
        )
    },
    "codes as dates": {"text": excel_code},
    "codes as serials": {"text": lambda text: {"10/49": "18172", "10/15": "42278"}.get(text, text)},
}


def as_csv(
    rows,
    encoding="utf-8",
    separator=",",
    ending="\r\n",
    above="",
    padded=False,
    number=repr,
    day=date.isoformat,
    text=str,
):
    spell = {float: number, date: day, str: text, type(None): lambda _: ""}
    lines = [[spell[type(cell)](cell) for cell in row] for row in rows]
    if padded:
        lines = [line for row in lines for line in (["", *row, ""], [""] * (len(row) + 2), [])]
    content = io.StringIO()
    csv.writer(content, delimiter=separator, lineterminator=ending).writerows(lines)
    return (above + content.getvalue()).encode(encoding)


def as_workbook(rows, spell=lambda cell: cell, above=0):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in [["Title"], []] * above + [[None] * above + [spell(cell) for cell in row] for row in rows]:
        book.active.append(row)
    book.create_sheet("Notes").append(["Nothing to load here"])
    book.save(content)
    return content.getvalue()


def as_parquet(rows):
    return pd.DataFrame(rows[1:], columns=rows[0]).to_parquet()


def as_long(rows):
    lines = [
        [*row[:4], code, amount]
        for row in rows[1:]
        for code, amount in zip(rows[0][4:], row[4:], strict=True)
        if amount
    ]
    return [[*rows[0][:4], "Rubriek", "Bedrag"], *Random(0).sample(lines, len(lines))]


def stored(db, path, content, **options):
    db.rows("delete from companies")
    path.write_bytes(content)
    db.api.load(path, **options)
    return (
        db.rows("select company_id, name, legal_form, founded_on from companies order by 1"),
        db.rows("select company_id, start_date, closing_date, format, legal_form from filings order by 1"),
        db.rows("select company_id, rubric, amount from statement_lines order by 1, 2"),
    )


@pytest.fixture(scope="module")
def db(embedded):
    yield from embedded.lend(embedded.template)


@pytest.mark.parametrize("kind", TABLES)
def test_the_clean_files_are_read_right(db, tmp_path, kind):
    companies, filings, lines = stored(db, tmp_path / "a", as_csv(TABLES[kind]))
    assert companies[-1]["name"] == DETAILS["name"]
    if kind == "companies":
        assert (companies[-1]["founded_on"], companies[-1]["legal_form"]) == (date(1999, 3, 4), "public_limited")
    else:
        assert (filings[-1]["closing_date"], filings[-1]["legal_form"]) == (date(2020, 12, 31), "public_limited")
        assert {line["rubric"]: line["amount"] for line in lines if line["company_id"] == "0405404273"} == AMOUNTS


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_csv_variant_is_stored_like_the_clean_file(db, tmp_path, variant):
    for rows in TABLES.values():
        assert stored(db, tmp_path / "a", as_csv(rows, **VARIANTS[variant])) == stored(db, tmp_path / "b", as_csv(rows))


WORKBOOKS = {
    "typed cells": {},
    "title and margin": {"above": 2},
    "numbers as Belgian text": {
        "spell": lambda cell: belgian(cell) if isinstance(cell, float) and cell > 1000 else cell
    },
    "dates as text": {"spell": lambda cell: f"{cell:%d-%m-%Y}" if isinstance(cell, date) else cell},
    "ids as numbers": {"spell": lambda cell: int(cell) if str(cell).startswith("04") else cell},
    "codes as dates": {
        "spell": lambda cell: {"10/49": date(1949, 10, 1), "10/15": date(2026, 10, 15), "9904": 9904}.get(cell, cell)
    },
}


@pytest.mark.parametrize("variant", WORKBOOKS)
def test_a_workbook_is_stored_like_the_clean_file(db, tmp_path, variant):
    for rows in TABLES.values():
        assert stored(db, tmp_path / "a", as_workbook(rows, **WORKBOOKS[variant])) == stored(
            db, tmp_path / "b", as_csv(rows)
        )


def test_parquet_long_form_and_an_export_left_in_one_column(db, tmp_path, monkeypatch):
    monkeypatch.setattr("finhealth_db.readers.tables.long_form._BYTES_IN_A_PART", 100)
    rows = TABLES["accounts"]
    clean = stored(db, tmp_path / "a", as_csv(rows))
    for content in (
        as_parquet(rows),
        as_csv(as_long(rows)),
        as_workbook(as_long(rows)),
        gzip.compress(as_parquet(as_long(rows))),
    ):
        assert stored(db, tmp_path / "a", content) == clean
    export = write_consult(tmp_path / "export", SOUND).read_text()
    one_column = as_csv([[line.replace('"', "", 2)] for line in export.splitlines()], separator=";")
    assert stored(db, tmp_path / "a", one_column) == stored(db, tmp_path / "b", export.encode())


def zipped(content, name="a.csv"):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return packed.getvalue()


def stray_cell():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1048576"] = "company_id", 1
    book.save(content)
    return content.getvalue()


LONG = b"company_id,year,rubric,amount\nA,2020,10/49,1\n"
REFUSED = {
    "is also on row 2, with another amount": lambda: LONG + b"A,2020,10/49,2\n",
    'row 3: "12x" in 42/48 is not a number': lambda: LONG + b"A,2020,42/48,12x\n",
    'row 3: "assets" in rubric is neither': lambda: LONG + b"A,2020,assets,1\n",
    'row 2: "#REF!" in 10/49 is an error': lambda: as_workbook([["company_id", "year", "10/49"], ["A", 2020, "#REF!"]]),
    "or a formula with no result": lambda: as_workbook([["company_id", "year", "10/49"], ["A", 2020, "=1+1"]]),
    'the text "1.234" could have': lambda: as_workbook(
        [["company_id", "year", "10/49", "9904"], ["A", 2020, "1.234", 0.5]]
    ),
    "spans more than": stray_cell,
    "nested more than 3 deep": lambda: zipped(zipped(zipped(zipped(LONG)))),
    "unpacks to more than": lambda: zipped(bytes(300 * 2**20)),
    "the limit is 5,000": lambda: b"company_id," + b",".join(b"c%d" % n for n in range(5001)),
    "it has a DOCTYPE": lambda: b'<!DOCTYPE x [<!ENTITY a SYSTEM "file:///nowhere">]><x>&a;</x>',
    "Save it as UTF-8": lambda: b"company_id,name\nB,Zo\xeb\n" + "A,Zoë\n".encode(),
    "is not one key and one value": lambda: as_csv(
        [TABLES["consult"][0], *([*row, "checked"] for row in TABLES["consult"][1:])]
    ),
    "it is not valid JSON": lambda: b"[[" * 100000,
    "the text is not valid utf-8": lambda: "company_id,name\nA,Zoë\n".encode() + b"B,Zo\xeb\n",
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_cannot_be_read_safely_is_refused(db, tmp_path, message):
    with pytest.raises(FinhealthError) as refusal:
        stored(db, tmp_path / "a", REFUSED[message]())
    assert message in str(refusal.value)


def test_an_archive_cannot_choose_where_it_is_unpacked(db, tmp_path):
    assert stored(db, tmp_path / "a", zipped(LONG, str(tmp_path / "escaped.csv")))[1]
    assert [file.name for file in tmp_path.iterdir()] == ["a"]


XBRL = b"""<xbrl xmlns="http://www.xbrl.org/2003/instance" xmlns:l="http://www.xbrl.org/2003/linkbase" xmlns:x="http://www.w3.org/1999/xlink" xmlns:p="p">
<l:schemaRef x:href="pfs-abbr-2017.xsd"/><context id="CurrentInstant"><entity><identifier>BE0405404273</identifier></entity></context>
<unit id="u"><measure>iso4217:EUR</measure></unit><p:PeriodEndDate contextRef="CurrentInstant">2018-12-31</p:PeriodEndDate>
<p:Assets contextRef="CurrentInstant" unitRef="u">100.5</p:Assets></xbrl>"""
REPLY = {
    "ReferenceNumber": "1",
    "EnterpriseNumber": "A",
    "ExerciseDates": {"endDate": "2020-12-31"},
    "Rubrics": [{"Code": "10/49", "Value": "5", "Period": "N"}],
}
FORMATS = {
    "table": lambda: as_csv(TABLES["accounts"]),
    "consult": lambda: as_csv(TABLES["consult"]),
    "long": lambda: as_csv(as_long(TABLES["accounts"])),
    "xlsx": lambda: as_workbook(TABLES["accounts"]),
    "parquet": lambda: as_parquet(TABLES["accounts"]),
    "zip": lambda: zipped(as_csv(TABLES["accounts"])),
    "gzip": lambda: gzip.compress(as_csv(TABLES["companies"])),
    "xbrl": lambda: XBRL,
    "json": lambda: json.dumps(REPLY).encode(),
    "register": lambda: (
        b'"EnterpriseNumber","JuridicalSituation","TypeOfEnterprise","JuridicalForm","StartDate"\n"0200.065.765","000","2","416",09-08-1960\n'
    ),
}


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.slow
def test_a_damaged_file_is_loaded_or_refused_by_name_and_never_half_stored(db, tmp_path, name):
    whole = FORMATS[name]()
    assert stored(db, tmp_path / "damaged", whole)[0]

    @settings(max_examples=60)
    @given(st.sampled_from(range(60)))
    def run(seed):
        random, content = Random(seed), bytearray(whole)
        for _ in range(random.choice([1, 1, 3])):
            at = random.randrange(len(content) or 1)
            content[at : random.choice([at, at + 1, at + 1, at + 9, len(content)])] = random.choice(
                [b"", b'"', b",", b"\n", b"9", b"-", b"e", b"\0", random.randbytes(1)]
            )
        db.rows("delete from companies")
        (tmp_path / "damaged").write_bytes(content)
        try:
            db.api.load(tmp_path / "damaged")
        except FinhealthError as refusal:
            assert str(refusal).startswith(str(tmp_path / "damaged")), bytes(content)
            assert db.value("select count(*) from companies") == 0

    run()
