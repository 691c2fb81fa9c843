"""The provision of two months, worked out by hand, and what closing a month keeps."""

from datetime import date

import pandas as pd
import psycopg
import pytest
from helpers import FAULTS, on_one_server
from hypothesis import given, settings
from hypothesis import strategies as st

pytestmark = on_one_server
NOVEMBER, DECEMBER = FAULTS / "ledgers/november.csv", FAULTS / "ledgers/december.csv"
BUCKETS = ["not_due", "1_30", "31_60", "61_90", "over_90"]
MATRIX = pd.DataFrame({"bucket": BUCKETS, "rate": [0.005, 0.01, 0.05, 0.2, 0.4]})
MOVEMENT = ["opening", "new_debts", "paid_debts", "older_debts", "riskier_debts", "closing"]


def lines(db):
    return {
        (row["customer_id"], row["bucket"]): (row["provision"], row["basis"]) for row in db.rows("table provisions")
    }


def movement(db):
    return [round(amount, 6) for amount in db.api.provision()["movement"].loc[0, MOVEMENT]]


def test_two_months_worked_by_hand(books):
    books.api.load(MATRIX, NOVEMBER, snapshot="2023-11-30")
    three_years = books.value("select probability from company_health where company_id = 'DEMO-2'")
    haulage = 5000 * (1 - (1 - three_years) ** (1 / 3)) * 0.45
    assert haulage == pytest.approx(99.46, abs=0.005)
    assert lines(books) == {
        ("K001", "not_due"): (pytest.approx(5), "matrix"),  # 1,000 x 0.5%
        ("K002", "1_30"): (pytest.approx(haulage), "score"),  # 5,000 x 4.42% x 45%, which is above 1%
        ("K002", "over_90"): (pytest.approx(18_000), "over_90"),  # 40,000 x 100% x 45%, which is above 40%
        ("K003", "not_due"): (pytest.approx(22.5), "fallback"),  # 2,500 x 2% x 45%
        ("K004", "not_due"): (pytest.approx(63), "fallback"),  # 7,000 x 2% x 45%
        ("K005", "31_60"): (pytest.approx(500), "matrix"),  # 74,600 / 7.46 x 5%
        ("K006", "not_due"): (0, "matrix"),
    }
    assumed = books.value("select assumed from provisions where customer_id = 'K003'")
    assert assumed == "fallback_probability,loss_given_default"
    shown = books.cli("provision", "--close").stdout
    assert "a provision of 18,689.96 EUR on an exposure of 65,500.00" in shown
    assert "less 300.00 for debtors in credit, is the ledger's total of 65,200.00" in shown
    assert "The policy is yours to approve" in shown

    books.api.load(DECEMBER, snapshot="2023-12-31")
    assert lines(books) == {
        ("K001", "1_30"): (pytest.approx(10), "matrix"),
        ("K002", "over_90"): (pytest.approx(18_000), "over_90"),
    }
    paid = haulage + 22.5 + 63 + 500
    december = pytest.approx([18_005 + paid, 0, -paid, 5, 0, 18_010])
    assert movement(books) == december
    books.api.provision(close=True)
    assert movement(books) == december

    # The bakery fails, so its 1,000 counts at 45% and not 1%. Then it gets a new invoice of 200.
    books.api.load(pd.DataFrame([{"company_id": "DEMO-1", "event": "bankruptcy", "event_date": "2023-12-20"}]))
    assert movement(books) == [18_010, 0, 0, 0, 440, 18_450]
    january = pd.DataFrame({"company_id": "DEMO-1", "due_date": ["2023-12-15", "2024-02-15"], "exposure": [1000, 200]})
    books.api.load(january, snapshot="2024-01-31")
    assert movement(books) == [18_010, 90, -18_000, 0, 440, 540]
    assert books.column("select distinct basis from provisions") == ["standing"]


def test_a_closed_month_stays_for_good(books):
    load = books.api.load(NOVEMBER, snapshot="2023-11-30").load_id[0]
    books.api.provision(close=True)
    closed = books.rows("table closed_provisions")
    assert ({row["closed_on"] for row in closed}, len(closed)) == ({date(2023, 11, 30)}, 7)
    assert "already closed" in books.cli("provision", "--close").stderr
    books.api.load(MATRIX)
    assert "was closed on 2023-11-30 for good" in books.cli("provision", "--close", status=1).stderr
    for statement in (
        "update closed_provisions set provision = 0",
        "delete from closed_provisions",
        "truncate closed_provisions",
    ):
        with pytest.raises(psycopg.errors.RaiseException, match="append-only"):
            books.rows(statement)
    books.api.undo(load)
    books.api.remove("DEMO-2")
    assert books.rows("table closed_provisions") == closed


def test_a_debtor_that_is_linked_after_a_close_has_only_changed_in_risk(books):
    books.api.load(NOVEMBER, snapshot="2023-11-30")
    books.api.provision(close=True)
    books.api.match("K003", "DEMO-3")
    row = books.row("select * from provision_movements where customer_id = 'K003'")
    assert (row["company_id"], row["opening"], row["new_debts"], row["paid_debts"]) == (
        "DEMO-3",
        pytest.approx(22.5),
        0,
        0,
    )
    assert row["riskier_debts"] == pytest.approx(2500 * 0.0779 * 0.45 - 22.5, abs=0.05)


def oldest_first(amounts):
    return [age for age in range(4, -1, -1) for _ in range(amounts[age])]


def traced(before, now, old_rates, rates):
    """Unit by unit: today's oldest debt is the oldest of the close that was no older than it."""
    unpaid, moves = oldest_first(before), [0, 0, 0, 0]
    for age in oldest_first(now):
        was = next((old for old in unpaid if old <= age), None)
        if was is None:
            moves[0] += rates[age]
        else:
            unpaid.remove(was)
            moves[2] += rates[age] - rates[was]
            moves[3] += rates[was] - old_rates[was]
    moves[1] = -sum(old_rates[age] for age in unpaid)
    return moves


def test_each_movement_is_that_of_tracing_the_debts_one_by_one(books):
    amounts = st.lists(st.integers(0, 4), min_size=5, max_size=5)
    pairs = []

    @settings(max_examples=60)
    @given(amounts, amounts)
    def collect(before, now):
        pairs.append((before, now))

    collect()
    old_rates, rates = [0.01, 0.02, 0.1, 0.3, 0.5], [0.015, 0.04, 0.2, 0.35, 0.9]
    for side, (day, matrix) in enumerate({"2023-11-30": old_rates, "2023-12-31": rates}.items()):
        aged = pd.DataFrame([pair[side] for pair in pairs], columns=BUCKETS).rename_axis("customer_id")
        books.api.load(aged, MATRIX.assign(rate=matrix), snapshot=day)
        found = books.api.provision(close=True)["movements"].set_index("customer_id")
    for number, (before, now) in enumerate(pairs):
        row = found.loc[str(number)]
        assert list(row[MOVEMENT[1:5]]) == pytest.approx(traced(before, now, old_rates, rates), abs=1e-9), (before, now)
        assert row[MOVEMENT[:5]].sum() == pytest.approx(row.closing)
