"""What people are handed: the board pack and the workbook."""

from datetime import datetime

import openpyxl
import pandas as pd
import pytest
from browsing import on_a_phone
from helpers import FAULTS, on_one_server, words_of

pytestmark = on_one_server
HOSTILE = "=HYPERLINK(1)<b>{{7*7}}"


@pytest.fixture
def december(books, tmp_path):
    books.api.load(FAULTS / "ledgers/november.csv", snapshot="2023-11-30")
    books.api.provision(close=True)
    ledger = pd.read_csv(FAULTS / "ledgers/december.csv", sep=";", skiprows=2, dtype=str)
    ledger.loc[2] = ["007", HOSTILE, None, "BE", "+32", "15/12/2023", "100", "EUR", None]
    ledger.to_csv(file := tmp_path / "december.csv", index=False)
    books.api.load(file, pd.DataFrame([{"company_id": "DEMO-1", "parent_id": "DEMO-2"}]), snapshot="2023-12-31")
    books.api.override("DEMO-1", 5, reason=HOSTILE, author="@desk")
    return books


def test_the_board_pack_opens_with_the_provision_its_movement_and_who_needs_attention(december):
    page = december.api.portfolio_report()
    said = words_of(page)
    # 18,000 on the haulier, 1,000 x 0.79% x 45% on the bakery, and 100 x 2% x 45%. November's was 18,275.
    expected = [
        "EUR 18,004 is the provision",
        "EUR −271 since the close of 2023-11-30",
        "The policy is yours to approve",
        "Paid or written off −275",
        "Who needs attention",
        "Example Haulage K002 vulnerable class",
        "over its limit",
        "What the provision rests on",
        "Expected loss",
    ]
    places = [said.index(text) for text in expected]
    assert places == sorted(places)
    assert HOSTILE in said
    assert "<b>{{" not in page


@pytest.mark.parametrize(("language", "sheet"), [("nl", "Openstaande posten"), ("fr", "Postes ouverts")])
def test_both_are_in_dutch_and_french_too(december, tmp_path, language, sheet):
    page = december.api.portfolio_report(language=language, out=tmp_path / "pack.xlsx")
    assert "provision" not in words_of(page).lower().replace("provisional", "")
    assert openpyxl.load_workbook(tmp_path / "pack.xlsx").sheetnames[-1] == sheet


def test_an_overridden_debtor_stays_in_the_lists_with_or_without_accounts(december):
    december.api.override("007", 9, reason="No accounts")
    said = words_of(december.api.portfolio_report())
    losses = said[said.index("Largest expected losses") : said.index("How to read")]
    assert "Example Bakery K001 accounts at 2022-12-31" in losses
    assert f"{HOSTILE} 007 – overridden to 9" in losses
    assert "could not be assessed" not in said


def test_a_stress_test_says_that_it_leaves_an_overridden_debtor_alone(december):
    debtors = december.api.portfolio(changes=["9901=-20%"])["debtors"].set_index("company_id")
    assert "overridden" in debtors.not_stressed["DEMO-1"]
    assert debtors.expected_loss["DEMO-1"] == debtors.expected_loss_as_filed["DEMO-1"]


def test_a_phone_cuts_off_no_override_and_no_group(december, tmp_path):
    seen = on_a_phone([december.api.portfolio_report(language=language) for language in ("en", "nl", "fr")], tmp_path)
    assert all(text in seen[0]["text"] for text in ("1 of 10 overridden to 5", "Groups"))
    assert [page["cut_off"] for page in seen] == [[], [], []]


def test_the_workbook_has_named_sheets_real_numbers_and_text_that_stays_text(december, tmp_path):
    december.cli("report", "portfolio", "--out", tmp_path / "pack.xlsx")
    book = openpyxl.load_workbook(tmp_path / "pack.xlsx")
    assert book.sheetnames == [
        "Summary", "Attention", "Provision", "Movement", "Debtors", "Limits", "Groups", "Overrides", "Open items",
    ]  # fmt: skip
    assert all(sheet.auto_filter.ref == sheet.dimensions for sheet in book.worksheets[1:])
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f" or cell.hyperlink]

    def rows(name):
        header, *rest = book[name]
        return [{head.value: cell for head, cell in zip(header, row, strict=True)} for row in rest]

    first = rows("Provision")[0]
    assert [first[name].value for name in ("Customer", "Days past due", "Provision")] == ["K002", "Over 90", 18_000]
    assert [first[name].number_format for name in ("Provision", "Probability")] == ["#,##0.00", "0.00%"]
    item = rows("Open items")[0]
    assert [item[name].value for name in ("Customer", "Name", "Invoice")] == ["007", HOSTILE, "+32"]
    assert item["Due date"].value == datetime(2023, 12, 15)
    assert rows("Overrides")[0]["Reason"].value == HOSTILE
    assert sum(row["In your currency"].value for row in rows("Open items")) == book["Summary"]["C10"].value == 41_100
