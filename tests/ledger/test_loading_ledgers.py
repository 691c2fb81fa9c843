"""What a ledger stores, whom it matches, and what an undo brings back."""

from datetime import date, timedelta
from fractions import Fraction

import pandas as pd
import psycopg
import pytest
from helpers import FAULTS, filing, on_one_server
from hypothesis import given, settings
from hypothesis import strategies as st

from finhealth_db import FinhealthError

pytestmark = on_one_server
LEDGERS = FAULTS / "ledgers"
NOVEMBER, DECEMBER = LEDGERS / "november.csv", LEDGERS / "december.csv"


def table(*rows):
    return pd.DataFrame(rows)


def owed(db, by="company_id"):
    return {row[by]: row["exposure"] for row in db.rows("select * from portfolio_risk")}


@pytest.mark.parametrize(
    ("name", "expected"),
    [("credit_note", {"DEMO-1": 700, "DEMO-2": 2500}), ("subtotals", {"DEMO-1": 1000, "DEMO-2": 2500})],
)
def test_credit_notes_are_taken_off_and_subtotals_left_out(books, name, expected):
    books.api.load(LEDGERS / f"{name}.csv")
    assert owed(books) == expected
    assert {row["company_id"]: row["exposure"] for row in books.rows("table exposures")} == expected


def test_an_amount_with_no_rate_is_never_added_in(books):
    before = books.contents()
    refusal = books.cli("load", LEDGERS / "currencies.csv", status=1).stderr
    assert "currencies.csv, row 3: the amount is in JPY, and JPY has no rate on or before 2023-12-31" in refusal
    assert books.contents() == before

    days = {"2023-06-30": 100, "2023-12-31": 160, "2024-01-01": 999}
    rates = books.api.load(
        table(*({"currency": "JPY", "per_euro": rate, "rate_date": day} for day, rate in days.items()))
    )
    books.api.load(LEDGERS / "currencies.csv")
    assert owed(books) == {"DEMO-1": 1000, "DEMO-2": 2500 + 6250}
    books.api.load(LEDGERS / "currencies.csv", snapshot="2023-12-30")
    assert owed(books)["DEMO-2"] == books.value("select max(exposure) from exposures") == 2500 + 10_000

    books.api.undo(rates.load_id[0])
    assert owed(books)["DEMO-2"] == 2500
    assert "1 debtor has amounts with no exchange rate" in books.cli("provision").stdout
    assert "nothing was closed" in books.cli("provision", "--close", status=1).stderr
    books.rows("insert into exchange_rates values ('JPY', 125)")
    assert owed(books)["DEMO-2"] == 2500 + 8000


def test_november_reaches_each_company_and_says_how_it_adds_up(books):
    said = books.cli("load", NOVEMBER, "--snapshot", "2023-11-30").stderr
    assert "55,200.00 EUR and 74,600.00 DKK (10,000.00 EUR at the rate of 2023-11-01), so 65,200.00 EUR" in said
    assert "an exposure of 65,500.00, less 300.00 for 1 debtor in credit" in said
    assert 'row 9: "Exemple SAS" has the number of "INVENTEE"' in said
    rows = {row["customer_id"]: row for row in books.rows("table portfolio_risk")}
    assert {customer: (row["company_id"], row["exposure"], row["in_credit"]) for customer, row in rows.items()} == {
        "K001": ("DEMO-1", 1000, 0),
        "K002": ("DEMO-2", 45_000, 0),
        "K003": ("customer:K003", 2500, 0),
        "K004": ("FR123456782", 7000, 0),
        "K005": ("DK12345674", 10_000, 0),
        "K006": ("DEMO-5", 0, -300),
    }
    assert books.value("select days_past_due from open_items where invoice = 'F2211'") == 390
    assert (rows["K002"]["overdue_over_90"], rows["K002"]["overdue_1_30"]) == (40_000, 5000)
    assert books.api.load(NOVEMBER, snapshot="2023-11-30").rows_stored[0] == 0


def test_a_snapshot_ends_the_debts_that_it_lacks_and_an_undo_brings_them_back(books):
    books.api.load(NOVEMBER, snapshot="2023-11-30")
    books.api.load(table({"company_id": "DEMO-3", "exposure": 5, "portfolio": "loans"}))
    november = books.contents()

    said = books.cli("load", DECEMBER).stderr
    assert "has 3 debtors whom this load lacks, and who still owe 19,500.00" in said
    assert sum(owed(books).values()) == 41_000 + 19_500 + 5
    books.api.undo(books.value("select max(load_id) from loads"))

    december = books.api.load(DECEMBER, snapshot=date(2023, 12, 31)).load_id[0]
    assert owed(books) == {"DEMO-1": 1000, "DEMO-2": 40_000, "DEMO-3": 5}
    with pytest.raises(FinhealthError, match="has the snapshot of 2023-12-31, which is after 2023-11-30"):
        books.api.load(NOVEMBER, snapshot="2023-11-30")
    books.api.undo(december)
    assert books.contents() == november


def test_an_undo_restores_items_whose_sum_did_not_change(books):
    first = {"company_id": "DEMO-1", "invoice": "A", "exposure": 5}
    books.api.load(table(first))
    more = books.api.load(table(first, first | {"invoice": "B"}, first | {"invoice": "C", "exposure": -5}))
    books.api.undo(more.load_id[0])
    assert books.column("select invoice from open_items") == ["A"]


def test_an_aged_balance_keeps_its_buckets(books):
    books.api.load(LEDGERS / "aged.csv")
    rows = books.rows("select bucket, sum(exposure) from provisions group by 1")
    assert {row["bucket"]: row["sum"] for row in rows} == {"not_due": 1200, "1_30": 5300, "over_90": 40_000}


ITEM = {"customer_id": "K1", "company_id": "DEMO-1", "invoice": "A", "exposure": 5}
REFUSED = {
    "the limit of K1 is also on row 2": ([ITEM | {"credit_limit": 1}, ITEM | {"credit_limit": 2}], {}),
    "the rate for over_90 is also on row 2": ([{"bucket": "91-120", "rate": 0.5}, {"bucket": "120+", "rate": 1}], {}),
    "nothing can be skipped": ([ITEM, ITEM | {"exposure": "x"}], {"snapshot": "2023-11-30", "skip_bad": True}),
    "--snapshot is for a table of exposures": ([filing()], {"snapshot": "2023-11-30"}),
    "--snapshot can't be '30/11/2023'": ([ITEM], {"snapshot": "30/11/2023"}),
    "row 2: the parents form a cycle: A > B > A": (
        [{"company_id": "A", "parent_id": "B"}, {"company_id": "B", "parent_id": "A"}],
        {},
    ),
}


def test_bad_input_is_refused_and_nothing_is_stored(books):
    before = books.contents()
    for message, (rows, options) in REFUSED.items():
        with pytest.raises(FinhealthError, match=message):
            books.api.load(table(*rows), **options)
    assert books.contents() == before


def test_a_number_in_any_spelling_reaches_its_company(books, caplog):
    books.api.load(table(filing("NO915330193", country="NO"), filing("0999000129"), filing("FR44732829320")))
    spellings = ["NO 915 330 193 MVA", "BTW BE 0999.000.129", "12345678200010", "FR11123456782", "FR44732829320"]
    books.api.load(table(*({"company_id": each, "exposure": 1} for each in spellings)))
    # The user keeps accounts under the last one, as it is written.
    assert owed(books) == {"NO915330193": 1, "0999000129": 1, "FR123456782": 2, "FR44732829320": 1}
    books.api.load(table({"company_id": "FR 11 123 456 782", "event": "bankruptcy", "event_date": "2023-05-01"}))
    assert books.value("select standing from portfolio_risk where company_id = 'FR123456782'") == "failed"
    assert list(books.api.find("TVA FR 11 123456782").company_id) == ["FR123456782"]
    books.api.load(table({"company_id": "FR12123456782", "exposure": 1}))
    assert '"FR12123456782" has a wrong check digit' in caplog.text


def test_a_debt_that_an_earlier_release_stored_under_a_vat_number_counts_once(books):
    books.rows(
        "insert into companies values ('FR11123456782'); insert into exposures values ('FR11123456782', 'default', 5)"
    )
    books.api.load(table({"company_id": "FR11123456782", "exposure": 7}))
    assert owed(books) == {"FR123456782": 7}


def test_match_only_suggests_and_a_link_holds_for_later_files(books):
    books.api.load(NOVEMBER, snapshot="2023-11-30")
    listed = books.api.match()
    assert (listed.customer_id[0], listed.candidate_name[0]) == ("K003", "Example Bistro")
    assert owed(books)["customer:K003"] == 2500

    books.cli("match", "K003", "Example Bistro")
    assert owed(books)["DEMO-3"] == 2500
    assert books.cli("match").stdout == "Every debtor has accounts.\n"
    later = {"customer_id": "K003", "name": "Bistro", "company_id": "BE0999000128", "exposure": 9}
    books.api.load(table(later, {"customer_id": "K009", "company_id": "DEMO-3", "exposure": 1}), snapshot="2023-12-31")
    assert owed(books, "customer_id") == {"K003,K009": 10}
    # The same number in another portfolio may be another customer.
    books.api.load(table({"customer_id": "K003", "name": "Other", "exposure": 4, "portfolio": "loans"}))
    assert owed(books) == {"DEMO-3": 10, "customer:loans:K003": 4}

    for arguments, message in {
        ("K003", "DEMO-1"): "names several debtors",
        ("K009", "DEMO-1"): "which has accounts",
        ("K404", "DEMO-1"): "No debtor has the number",
        ("Other", "nobody"): "There is no company 'nobody'",
    }.items():
        assert message in books.cli("match", *arguments, status=1).stderr
    books.cli("match", "K003", status=2)


def test_a_link_outlasts_the_undo_and_reload_of_its_companys_accounts(books):
    accounts = table(filing(company_id="NEW"))
    first = books.api.load(accounts).load_id[0]
    books.api.load(table({"customer_id": "K1", "exposure": 5}))
    books.cli("match", "K1", "NEW")
    books.api.undo(first)
    books.api.load(accounts)
    assert owed(books) == {"NEW": 5}


def test_a_customer_who_gains_a_number_counts_once_and_keeps_its_limit(books):
    books.api.load(
        table({"customer_id": "K1", "name": "A", "exposure": 5}, ITEM | {"customer_id": "K2", "credit_limit": 9})
    )
    rows = [ITEM | {"company_id": "DEMO-2"}, ITEM | {"company_id": None}, ITEM | {"customer_id": "K2"}]
    books.api.load(table(*rows))
    assert owed(books) == {"DEMO-1": 5, "DEMO-2": 10}
    assert books.value("select credit_limit from credit_limits where customer_id = 'K2'") == 9


def test_find_forgives_a_typo_and_takes_a_customers_number(books):
    books.api.load(NOVEMBER, snapshot="2023-11-30")
    assert list(books.api.find("exampel haulgae").company_id) == ["DEMO-2"]
    assert list(books.api.find("K002").company_id) == ["DEMO-2"]
    assert books.api.find("zebra").empty


def test_plain_sql_on_exposures_works_as_before(books):
    books.api.load(NOVEMBER, snapshot="2023-11-30")
    books.rows(
        "insert into exposures (company_id, exposure) values ('DEMO-2', 8)"
        " on conflict (company_id, portfolio) do update set exposure = excluded.exposure"
    )
    assert owed(books)["DEMO-2"] == 8
    for items in ('[{"amount": "x"}]', '[{"amount": 1, "due_date": "2023-02-30"}]', '[{"amount": 1e99}]', "{}", "[1]"):
        with pytest.raises(psycopg.errors.CheckViolation):
            books.rows("update exposures set items = %s", items)
    books.rows("truncate exposures")
    assert books.rows("table open_items") == []


ITEMS = st.lists(
    st.tuples(
        st.sampled_from(["DEMO-1", "DEMO-2", "DEMO-4", None]),
        st.integers(-5000_00, 9000_00),
        st.sampled_from([None, -10, 0, 1, 30, 31, 60, 61, 90, 91, 400]),
        st.sampled_from(["EUR", "EUR", "DKK"]),
    ),
    min_size=1,
    max_size=12,
)


def settled(items):
    """By bucket, after each debtor's credit has paid off its items one by one from the oldest."""
    left = {}
    for company in {company for company, _, _ in items}:
        own = [(days or 0, value) for debtor, value, days in items if debtor == company]
        credit = -sum(value for _, value in own if value < 0)
        for days, value in sorted((item for item in own if item[1] > 0), reverse=True):
            paid = min(credit, value)
            credit -= paid
            bucket = ["not_due", "1_30", "31_60", "61_90", "over_90"][min(max((days + 29) // 30, 0), 4)]
            left[bucket] = left.get(bucket, 0) + value - paid
    return {bucket: pytest.approx(float(value), abs=1e-6) for bucket, value in left.items() if value}


def test_the_provisions_exposure_and_the_debtors_in_credit_add_up_to_the_ledger(books):
    day = date(2023, 12, 31)

    @settings(max_examples=20)
    @given(ITEMS)
    def check(items):
        rows = [
            {"customer_id": company or "K9", "company_id": company, "invoice": f"F{number}", "currency": currency}
            | {"exposure": f"{cents / 100:.2f}", "due_date": None if days is None else day - timedelta(days)}
            for number, (company, cents, days, currency) in enumerate(items)
        ]
        books.api.load(table(*rows), snapshot=day)
        valued = [
            (company, Fraction(cents, 746 if code == "DKK" else 100), days) for company, cents, days, code in items
        ]
        lines = pd.DataFrame(books.rows("table provisions"))
        total = float(sum(value for _, value, _ in valued))
        assert lines.exposure.sum() + lines.in_credit.sum() == pytest.approx(total, abs=1e-6)
        assert lines.exposure.sum() == pytest.approx(books.value("select sum(exposure) from exposures"), abs=1e-6)
        assert lines[lines.exposure > 1e-6].groupby("bucket").exposure.sum().to_dict() == settled(valued)

    check()


def test_a_plain_list_gives_the_rows_that_the_last_release_gave(books, tmp_path):
    (tmp_path / "a.csv").write_text(
        "Exposures in thousands\n\nOndernemingsnummer;Naam;Portefeuille;Encours;LGD;Afdeling;Remark\n"
        "BE 0999.000.129;Total Belgium;loans;1,5;30%;North;total of two\n"
        "BE 0999.000.129;Total Belgium;loans;0,5;50%;North;\n"
        "DEMO-1;Example Bakery;;0;;South;\nTotaal;;;2;;;\n"
    )
    books.api.load(tmp_path / "a.csv", table({"company_id": "15 23 15 99", "country": "DK", "exposure": 7}))
    assert [tuple(row.values()) for row in books.rows("select * from exposures order by 1")] == [
        ("0999000129", "loans", 2000, 0.35, None, None, None, None),
        ("15 23 15 99", "default", 7, None, None, None, None, None),
        ("DEMO-1", "default", 0, None, None, None, None, None),
    ]
