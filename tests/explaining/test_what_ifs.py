"""A what-if is booked as an accountant would book it, or refused with the cure."""

import math
from decimal import Decimal

import pandas as pd
import pytest
from helpers import SOUND, SOUND_SCORE, filing

from finhealth_db.errors import FinhealthError
from finhealth_db.explaining import bookkeeping
from finhealth_db.explaining.explain import explain
from finhealth_db.schema.items import STATEMENT_ITEMS


@pytest.fixture(scope="module")
def ask(embedded):
    """A is the sound filing, and LARGE twenty times that. BARE lacks most subtotals."""
    large = {rubric: amount and 20 * amount for rubric, amount in SOUND.items()}
    bare = {
        "company_id": "BARE", "fiscal_year": 2020, "total_assets": 400000, "current_assets": 200000,
        "cash_at_bank": 90000, "equity": 250000, "current_liabilities": 100000, "operating_result": 40000,
        "depreciation": 20000, "financial_charges": 4000, "net_income": 27000,
    }  # fmt: skip
    for db in embedded.lend(embedded.template):
        sound = filing(**{"70": 500000, "44": 95000, "9903": 36000, "70/76A": "", "14": 60000})
        db.api.load(pd.DataFrame([sound]), pd.DataFrame([filing("LARGE", **large)]), pd.DataFrame([bare]))
        before = db.contents()
        with db.connect() as connection:

            def ask(*changes, company="A", balance_with=None):
                tables = explain(connection, company, changes=changes, balance_with=balance_with)
                moved = {row[0]: row[2] - row[1] for row in tables["what_if"].rows if row[1] != row[2]}
                return tables["health"].records()[1], moved

            ask.db = db
            yield ask
        assert db.contents() == before


def by_hand(assets=400000, current=200000, cash=90000, debt=100000, gross_result=60000, interest=4000):
    """Vivet (2011), table 11, for a medium company of age 12 with a positive cash flow."""
    owed, liquid = math.log(debt / assets + 0.05), math.log(cash / current + 0.05)
    rest = -4.1932 - 0.4098 * math.log(12) + 0.5963 + (8.8396 * interest - 2.0465 * gross_result) / assets
    return pytest.approx(rest + 1.4215 * owed - 0.6263 * liquid + 0.176 * owed * liquid)


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("54/58+=50000", 51000),
        ("54/58 += 50 000", 51000),
        ("54/58+=1.250.000", 1251000),
        ("54/58+=1,250.50", 2250.5),
        ("54/58-=0,5", 999.5),
        ("9904=(200)", -200),
        ("cash_at_bank=-12,5%", 875),
    ],
)
def test_numbers_are_read_as_in_a_file(text, result):
    assert bookkeeping.Change.read(text).applied_to(Decimal(1000)) == result


def test_the_tree_of_subtotals_names_stored_items_and_gives_each_one_sign():
    for item, row in bookkeeping._ROWS.items():
        above = bookkeeping.subtotals(item)
        assert {item, *above} <= set(STATEMENT_ITEMS)
        for name in row["part_of"].split():
            total, sign = name.lstrip("-"), -1 if name[0] == "-" else 1
            assert all(above[higher] == sign * theirs for higher, theirs in bookkeeping.subtotals(total).items())


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ("54/58+=50.000", {}, "ambiguous: it could be 50 or 50000"),
        ("54/58+=lots", {}, "lots is not a number"),
        ("54/58+=5%", {}, "--change can't be"),
        ("10/11+=5", {}, "No model reads that rubric"),
        ("9904=1e30", {}, "Give a smaller change"),
        ("54/58+=20000000", {"company": "LARGE"}, "21,800,000.00, above 29/58 .* a part can't exceed its subtotal"),
        ("29/58=-90%", {}, "a part can't exceed its subtotal. Lower 54/58 too"),
        ("42/48+=60000", {"company": "BARE"}, "above total_liabilities at 150,000.00"),
        ("54/58=-5000", {}, "54/58 would be -5,000.00, and it can't be negative"),
        ("42/48=0", {"balance_with": "54/58"}, "54/58 would be -10,000.00"),
        ("17/49+=5", {"company": "BARE"}, "17/49 is unknown"),
        ("54/58+=5", {"company": "BARE", "balance_with": "17"}, "17 is unknown"),
        ("54/58+=5 29/58+=5", {"balance_with": "10/15"}, "54/58 is a part of 29/58"),
        ("54/58+=5", {"balance_with": "54/58"}, "would undo"),
        ("54/58+=5", {"balance_with": "9087"}, "can't book 9087"),
        ("", {"balance_with": "54/58"}, "Give the first with --change"),
    ],
)
def test_a_what_if_that_cannot_be_is_refused(ask, changes, options, message):
    with pytest.raises(FinhealthError, match=message):
        ask(*changes.split(), **options)


@pytest.mark.parametrize("company", ["A", "BARE"])
def test_a_rubric_that_the_model_does_not_read_is_named(ask, caplog, company):
    assert ask("70=-50%", company=company)[0]["score"] == pytest.approx(SOUND_SCORE)
    assert "does not read 70" in caplog.text


def test_a_result_that_counts_by_its_sign_is_not_called_unread(ask, caplog):
    assert ask("9904=0")[0]["score"] == pytest.approx(SOUND_SCORE)
    assert "count only by its sign" in caplog.text
    assert "its part 9901 stays as filed" in caplog.text
    assert "does not read" not in caplog.text


def test_an_unbalanced_what_if_names_the_option_that_balances_it(ask, caplog):
    assert ask("10/15+=1000000")[0]["reasons"] == "unbalanced"
    assert "--balance-with 54/58" in caplog.text
    health, moved = ask("10/15+=1000000", balance_with="54/58")
    assert moved == dict.fromkeys(["10/15", "10/49", "54/58", "29/58", "20/58"], 1000000)
    assert health["score"] == by_hand(assets=1400000, current=1200000, cash=1090000)
    shown = ask.db.cli("explain", "A", "--change", "10/15+=1000000", "--balance-with", "54/58").stdout
    assert "1,090,000.00  second entry" in shown


def test_income_and_charges_reach_the_results_and_equity(ask):
    health, moved = ask("70=-2%", "65+=1000", balance_with="42/48")
    assert moved == {
        "70": -10000, "65": 1000, "9901": -10000, "9903": -11000, "9904": -11000, "14": -11000, "10/15": -11000,
        "42/48": 11000, "17/49": 11000,
    }  # fmt: skip
    assert health["score"] == by_hand(debt=111000, gross_result=50000, interest=5000)


def test_subtotals_that_a_table_lacks_stay_unknown(ask):
    health, moved = ask("42/48-=40000", company="BARE", balance_with="54/58")
    assert moved == dict.fromkeys(["42/48", "54/58", "29/58", "20/58"], -40000)
    assert health["score"] == by_hand(assets=360000, current=160000, cash=50000, debt=60000)


def test_a_subtotal_may_fall_below_a_part_that_the_model_does_not_read(ask, caplog):
    assert ask("42/48=-20%")[0]["score"] == by_hand(debt=80000)
    assert "44 would be 95,000.00, above 42/48 at 80,000.00" in caplog.text
