"""Open items and aged balances, as accounting systems export them."""

from collections import Counter
from datetime import date

import pytest
from helpers import FAULTS
from reading import column, numbers, read

from finhealth_db.errors import FinhealthError
from finhealth_db.readers.company_numbers import has_wrong_check_digit, official_number
from finhealth_db.readers.tables.ledger_headers import bucket_of

LEDGERS = FAULTS / "ledgers"


@pytest.fixture
def table(tmp_path):
    def reading(*lines, **options):
        (tmp_path / "a.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
        return read(tmp_path / "a.csv", **options)

    return reading


def by(rows, name):
    sums = Counter()
    for row in rows:
        sums[row.get(name)] += float(row["exposure"])
    return dict(sums)


def test_dutch_open_items_keep_their_customers_dates_currencies_and_limits():
    rows = read(LEDGERS / "november.csv")
    assert by(rows, "currency") == {"EUR": 55_200, "DKK": 74_600}
    unmatched = rows[4]
    assert (unmatched["customer_id"], unmatched["company_id"], unmatched["name"]) == ("K003", None, "Exampel Bistro")
    assert (unmatched["invoice"], unmatched["due_date"]) == ("F2304", date(2023, 12, 31))
    assert float(unmatched["credit_limit"]) == 5000


def test_an_aged_balance_gives_an_item_for_each_bucket(caplog):
    caplog.set_level("INFO")
    assert by(read(LEDGERS / "aged.csv"), "bucket") == {"not_due": 1200, "1_30": 5300, "over_90": 40_000}
    assert 'row 4 ("TOTAL") is a total of 46,500.00, and agrees with its rows' in caplog.text


AGED = {
    "Dutch": ("Klant;Niet vervallen;1-30 dagen;31-60 dagen;61-90 dagen;> 90 dagen;Totaal", "A;1;2;3;4;5;15"),
    "French": ("Client;Non échu;1 à 30 jours;31 à 60 j;61 à 90 j;Plus de 90 jours;Solde", "A;1;2;3;4;5;15"),
    "finer": ("Customer,Current,<30,30-60,60-90,91-120,120+", "A,1,2,3,4,2,3"),
    "our names": ("company_id,not_due,1_30,31_60,61_90,over_90", "A,1,2,3,4,5"),
    "the rest is not due": ("company_id,exposure,1-30,31-60,61-90,Older", "A,15,2,3,4,5"),
    "under a title": ("Aged debtors", "", "Customer,Current,1-30,31-60,61-90,90+", "A,1,2,3,4,5"),
}


@pytest.mark.parametrize("lines", AGED.values(), ids=AGED)
def test_the_buckets_of_an_aged_balance_have_many_headers(table, lines):
    assert by(table(*lines), "bucket") == {"not_due": 1, "1_30": 2, "31_60": 3, "61_90": 4, "over_90": 5}


@pytest.mark.parametrize("header", ["1-60", "> 60", "45-75", "30", "2023", "10/49", "Total"])
def test_days_that_are_not_within_one_bucket_are_none(header):
    assert bucket_of(header) is None


ITEMS = {
    "English": ("Customer No,Customer Name,Invoice No,Due Date,Amount,Balance", "K1,A,F1,2023-12-15,9,7"),
    "French": ("Code client;Raison sociale;N° facture;Échéance;Montant;Reste à payer", "K1;A;F1;15/12/2023;9;7"),
    "two sides": ("Klantnr;Naam;Factuur;Vervaldag;Debet;Credit;Saldo", "K1;A;F1;15/12/2023;9;2;99"),
    "a code under Customer": ("Customer,Invoice,Due,VAT,Year,Open amount", "K1,F1,2023-12-15,1.47,2023,7"),
}


@pytest.mark.parametrize("lines", ITEMS.values(), ids=ITEMS)
def test_open_items_have_many_headers(table, lines):
    (row,) = table(*lines)
    assert (row["customer_id"], row["invoice"], row["due_date"]) == ("K1", "F1", date(2023, 12, 15))
    assert (float(row["exposure"]), row.get("company_id")) == (7, None)


HEADER = "company_id,name,invoice,exposure"
TOTALS = {
    "in the id": ("A,One,1,6", "A,One,2,4", "Total for A,,,10", "B,Two,3,25", "Total for B,,,25"),
    "in the name": ("A,One,1,6", "A,One,2,4", "A,Total One,,10", "B,Two,3,25", ",Totaal Two,,25", ",Eindtotaal,,35"),
    "beside the name": ("A,One,1,6", "A,One,2,4", "Total,One,,10", "B,Two,3,25", "Total,Total Two,,25"),
    "in the invoice": ("A,One,1,6", "A,One,2,4", "A,One,Subtotal,10", "B,Two,3,25", "B,Two,Sous-total,25"),
    "with no label": ("A,One,1,6", "A,One,2,4", "A,One,,10", "B,Two,3,25", "B,Two,,25", ",,,35"),
    "above their rows": ("A,One,,10", "A,One,1,6", "A,One,2,4", "B,Two,Total,25", "B,Two,3,25"),
    "under headings": ("A,One,,", ",,1,6", ",,2,4", "Total for A,,,10", ",,,", "B,Two,,", ",,3,25", ",,,25"),
    "as Excel writes them": (
        "A,One,1,6",
        "A,One,2,4",
        "A Total,,,10",
        "B,Two,3,25",
        "B Total,,,25",
        "Grand Total,,,35",
    ),
}


@pytest.mark.parametrize("lines", TOTALS.values(), ids=TOTALS)
def test_subtotals_are_no_debts(table, lines):
    assert by(table(HEADER, *lines), "company_id") == {"A": 10, "B": 25}


def test_a_plain_list_may_have_subtotals_too(table):
    lines = ("A,Loan,6", "A,Lease,4", "A,Subtotal,10", "B,Subtotal,25", "B,Loan,25", ",Total,35")
    assert by(table("company_id,product,exposure", *lines), "company_id") == {"A": 10, "B": 25}


DEBTS = {
    "with an id": ("company_id,name,exposure", "A,One,5", "B,Total Belgium,5", "B,Total Belgium,10"),
    "as a ticker": ("company_id,name,exposure", "A,One,5", "TOTAL,Total SA,5", "TOTAL,Total SA,10"),
    "by name alone": ("Customer,Current,1-30", "One,5,", "Total Belgium,5,", "Two,10,"),
    "with an invoice": ("Customer,Invoice,Balance", "One,1,5", "One,2,5", "Total Belgium,3,10"),
    "in a note": ("company_id,note,exposure", "A,,5", "B,,5", "C,total of two loans,10"),
    "as a kind of guarantee": ("company_id,cover,exposure", "A,Partial,10", "B,Total,5", "A,Total,5"),
    "in a portfolio of that name": ("company_id,portfolio,exposure", "A,Total,5", "A,Total,5", "B,Total,10"),
    "on account": ("company_id,invoice,exposure", "A,1,5", "A,,5", "B,2,10"),
}


@pytest.mark.parametrize("lines", DEBTS.values(), ids=DEBTS)
def test_a_debt_that_looks_like_a_total_stays(table, lines):
    assert sorted(numbers(table(*lines), "exposure")) == [5, 5, 10]


REFUSED = {
    'row 4: "Total" is 11.00, but its rows add up to 10.00': (HEADER, "A,One,1,6", "A,One,2,4", "Total,,,11"),
    '"9" in Total is not the sum of its row': ("Customer,Current,1 Month,Older,1-30,31-60,61-90,Total", "A,1,5,3,,,,9"),
    "no column for 1_30": ("Customer,Current,30-Jan,31-60,61-90", "A,1,2,3,4"),
    "its row is a credit note": ("company_id,invoice,type,exposure", "A,1,Invoice,9", "A,2,Credit note,3"),
    '"DKK" in Munt differs from the EUR': ("company_id,Munt,Openstaand (EUR)", "A,DKK,9"),
    'row 3: "" in company_id is blank': (HEADER, "A,One,1,6", ",,2,4"),
    'row 5: "" in company_id is blank': (HEADER, "A,One,,", ",,1,6", ",Total,,6", ",,2,4"),
    'row 2: "" in exposure is blank': (HEADER, "A,One,1,"),
    '"-5" in credit_limit is negative': ("company_id,exposure,credit_limit", "A,1,-5"),
    '"25,000" in Kredietlimiet has the file': ("company_id;exposure;Kredietlimiet", "A;1.000,00;25,000"),
    '"1-60" in bucket is not within one bucket': ("bucket,rate", "1-60,2%"),
    '"0" in per_euro is no rate': ("currency,per_euro,rate_date", "DKK,0,2023-01-01"),
    "there is no column rate_date": ("currency,per_euro", "DKK,7.46"),
}


@pytest.mark.parametrize(("message", "lines"), REFUSED.items(), ids=REFUSED)
def test_a_doubtful_ledger_is_refused_with_its_place(table, message, lines):
    with pytest.raises(FinhealthError, match=message):
        table(*lines)


def test_a_currency_may_stand_beside_the_amount_or_in_the_header_and_a_unit_scales(table):
    assert column(table("company_id,exposure", "A,£5", "B,7 DKK", "C,9"), "currency") == ["GBP", "DKK", None]
    assert column(table("company_id,invoice,Outstanding (USD)", "A,1,5"), "currency") == ["USD"]
    rows = table("company_id,unit,exposure,credit_limit", "A,1000,1.1,2", "B,,3,4")
    assert (numbers(rows, "exposure"), numbers(rows, "credit_limit")) == ([1100, 3], [2000, 4])


def test_a_plain_list_keeps_the_meaning_that_it_had(table, caplog):
    rows = table("company_id,unit,bucket,limit,exposure", "A,North,B,high,£5", "A,South,C,low,£7")
    assert (numbers(rows, "exposure"), column(rows, "currency")) == ([5, 7], [None, None])
    assert 'has no place for "unit", "bucket", "limit"' in caplog.text
    assert "is in GBP, and is not converted" in caplog.text
    (row,) = table("company_id,year,10/49,rate,bucket,parent_id,credit_limit,due_date", "A,2020,9,1,2,3,4,5")
    assert row["extras"] == {"rate": 1, "bucket": 2, "parent_id": 3, "credit_limit": 4, "due_date": 5}


def test_a_matrix_has_fractions_or_percentages(table):
    for cells in (("0.005", "0.5"), ("0.5%", "50%")):
        rows = table("Bucket,Rate", f"Current,{cells[0]}", f"> 90,{cells[1]}")
        assert (column(rows, "bucket"), numbers(rows, "rate")) == (["not_due", "over_90"], [0.005, 0.5])


@pytest.mark.parametrize(
    ("written", "country", "expected"),
    [
        ("FR 11 123 456 782", None, "FR123456782"),
        ("fr11123456782", "BE", "FR123456782"),
        ("123 456 782 00010", None, "FR123456782"),
        ("SIREN 123.456.782", None, "FR123456782"),
        ("NO 915 330 193 MVA", None, "NO915330193"),
        ("915330193MVA", None, "NO915330193"),
        ("Org.nr. 915 330 193", None, "NO915330193"),
        ("BTW BE 0999.000.129", None, "0999000129"),
        ("TVA: BE999000129", "FR", "0999000129"),
        ("CVR-nr. 12 34 56 74", None, "DK12345674"),
        ("FR 12 123 456 782", None, None),
        ("123456782", None, None),
        ("DEMO-1", "BE", None),
    ],
)
def test_a_number_in_any_spelling_gives_the_id_of_the_official_filings(written, country, expected):
    official = official_number(written, country)
    assert (official and official.company_id) == expected


def test_only_a_known_kind_of_number_can_have_a_wrong_check_digit():
    for written in ("FR12123456782", "BE 0999.000.128", "0999000128", "DK12345675", "NO915330194MVA", "DE136695978"):
        assert has_wrong_check_digit(written), written
    for written in ("FR11123456782", "0999000129", "DE136695976", "GB09113928", "K001", "customer:0999000128"):
        assert not has_wrong_check_digit(written), written


def test_rubrics_and_features_that_look_like_buckets_stay_accounts(table):
    (row,) = table("company_id,10/49,10/15,42/48,54/58,61/66", "A,9,5,4,1,2", constants={"year": "2020"})
    assert (row["kind"], row["equity"]) == ("filings", 5)
    (row,) = table("company_id,year,overdue_1_30,overdue_31_60", "A,2020,1,2")
    assert row["extras"] == {"overdue_1_30": 1, "overdue_31_60": 2}
