"""find, watchlist, portfolio with its stress test, and changes."""

import csv
import io
import math
from datetime import date, datetime

import pandas as pd
import pytest
from helpers import FAULTS, SOUND_SCORE, filing

from finhealth_db import FinhealthError

NUMBER = "0999000129"
WEAK = {"54/58": 500, "42/48": 390000, "17": 50000, "17/49": 440000, "10/15": -40000, "9901": -90000, "9904": -95000}


@pytest.fixture(scope="module")
def desk(embedded):
    """On 2026-06-30. The data ends in 2023, and only LATE stopped filing before that."""
    filings = [
        *(filing(NUMBER, year, name="Société Générale d'Œnologie") for year in (2022, 2023)),
        filing("SLIP", 2022, name="Bakkerij Müller BV"),
        filing("SLIP", 2023, name="Bakkerij Müller BV", **{"54/58": 40000}),
        filing("FALL", 2022, name="Bakkerij 100% Straße"),
        filing("FALL", 2023, name="Bakkerij 100% Straße", **WEAK),
        filing("LATE", 2022, name="Ørsted_Byg"),
        filing("GONE", 2023, name="Müller"),
    ]
    owed = {NUMBER: 1000, "FALL": 2000, "GONE": 4000, "STRANGER": 8000}
    exposures = [{"company_id": name, "exposure": amount, "portfolio": "trade"} for name, amount in owed.items()]
    for db in embedded.lend(embedded.template):
        embedded.run(f"alter database {db.name} set finhealth.as_of = '2026-06-30'")
        db.api.load(pd.DataFrame([row for row in filings if row["fiscal_year"] == 2022]), pd.DataFrame(exposures))
        db.rows("update loads set loaded_at = '2024-01-15'")
        failure = pd.DataFrame([{"company_id": "GONE", "event": "bankruptcy", "event_date": "2023-12-01"}])
        db.api.load(pd.DataFrame([row for row in filings if row["fiscal_year"] == 2023]), failure)
        yield db


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("SOCIETE generale", [NUMBER]),
        ("d’oenologie", [NUMBER]),
        ("BE 0999.000", [NUMBER]),
        ("muller", ["GONE", "SLIP"]),
        ("b.v. MÜLLER", ["SLIP"]),
        ("strasse", ["FALL"]),
        ("orsted", ["LATE"]),
        ("0%", ["FALL"]),
        ("d_b", ["LATE"]),
        ("r_j", []),
        ("strang", ["STRANGER"]),
    ],
)
def test_find_ignores_case_and_accents_and_takes_text_as_text(desk, text, found):
    assert list(desk.api.find(text).company_id) == found


def test_a_command_takes_a_name_that_matches_one_company(desk):
    assert desk.api.explain("oenologie")["health"].company_id[0] == NUMBER
    assert desk.api.explain("muller")["health"].company_id[0] == "GONE"
    with pytest.raises(FinhealthError, match=r"'bakkerij' matches 2 companies: FALL \(Bakkerij 100% Straße\), SLIP"):
        desk.api.company_report("bakkerij")
    assert desk.api.remove("oenologie").companies_removed[0] == 0


@pytest.mark.parametrize(
    ("typed", "suggestion"),
    [
        ("0999.000.128", "0999.000.129 (Société"),
        ("0990900129", "0999.000.129 (Société"),
        ("0405404200", "0405.404.273?"),
    ],
)
def test_a_wrong_check_digit_gets_a_suggestion(desk, typed, suggestion):
    assert f"Its check digits are wrong. Did you mean {suggestion}" in desk.cli("explain", typed, status=1).stderr


def test_severity_tells_grave_warnings_from_minor_ones(desk):
    rows = desk.api.watchlist()
    assert list(zip(rows.company_id, rows.flag, rows.severity, strict=True)) == [
        ("GONE", "failed", 1),
        ("GONE", "late_accounts", 4),
        ("FALL", "vulnerable", 2),
        ("FALL", "negative_equity", 2),
        ("FALL", "downgrade", 2),
        ("FALL", "late_accounts", 4),
        ("LATE", "late_accounts", 3),
        (NUMBER, "late_accounts", 4),
        ("SLIP", "downgrade", 4),
        ("SLIP", "late_accounts", 4),
    ]
    assert set(desk.api.watchlist("trade").company_id) == {"GONE", "FALL", NUMBER}


def test_the_watchlist_folds_what_is_minor_for_people_only(desk):
    shown = desk.cli("watchlist").stdout
    assert "SLIP" not in shown
    assert "2 more companies have only minor warnings (old accounts, where your data simply ends: 2, a small" in shown
    assert "SLIP" in desk.cli("watchlist", "--all").stdout
    assert len(list(csv.DictReader(io.StringIO(desk.cli("watchlist", "--format", "csv").stdout)))) == 10
    assert "Did you mean trade?" in desk.cli("watchlist", "--portfolio", "trad", status=1).stderr


def test_a_stress_test_is_the_what_if_of_each_debtor_and_stores_nothing(desk):
    before = desk.contents()
    tables = desk.api.portfolio(changes=["65+=4000"])
    debtors = tables["debtors"].set_index("company_id")
    probabilities = [1 / (1 + math.exp(-score)) for score in (SOUND_SCORE, SOUND_SCORE + 8.8396 * 0.01)]
    assert list(debtors.loc[NUMBER, ["expected_loss_as_filed", "expected_loss"]]) == pytest.approx(
        [450 * probability for probability in probabilities]
    )
    assert debtors.probability["FALL"] == desk.api.explain("FALL", changes=["65+=4000"])["health"].probability[1]
    assert debtors.expected_loss["GONE"] == 1800
    total = tables["summary"].query("dimension == 'all'").iloc[0]
    assert [total.expected_loss_as_filed, total.expected_loss] == pytest.approx(
        [debtors.expected_loss_as_filed.sum(), debtors.expected_loss.sum()]
    )
    assert f"{total.expected_loss:,.0f} stressed" in desk.cli("portfolio", "--change", "65+=4000").stdout
    assert desk.contents() == before


@pytest.mark.parametrize(
    ("change", "second", "left", "why"),
    [("9901-=10000", "54/58", "FALL", "can't be negative"), ("42/48-=100000", "10/15", NUMBER, "no short-term debt")],
)
def test_a_debtor_that_cannot_be_stressed_keeps_its_loss_and_is_named(desk, caplog, change, second, left, why):
    debtors = desk.api.portfolio(changes=[change], balance_with=second)["debtors"].set_index("company_id")
    assert list(debtors.not_stressed.dropna().index) == [left]
    assert why in debtors.not_stressed[left]
    assert debtors.expected_loss[left] == debtors.expected_loss_as_filed[left] > 0
    assert "could not be applied to 1 of the debtors" in caplog.text


def test_a_stress_test_that_fits_no_debtor_is_refused_with_the_cure(desk):
    with pytest.raises(FinhealthError, match=r"any debtor.*does not balance.*--balance-with"):
        desk.api.portfolio(changes=["10/15-=50000"])


def test_changes_go_by_when_they_were_loaded(desk):
    news = desk.api.changes("2024-02-01")
    assert list(zip(news.change, news.company_id, strict=True)) == [
        ("standing", "GONE"),
        ("downgrade", "FALL"),
        ("downgrade", "SLIP"),
        ("filing", NUMBER),
        ("filing", "GONE"),
    ]
    assert (news.happened_on[0], news.previous_class[2], news.health_class[2]) == (date(2023, 12, 1), 2, 3)
    assert len(desk.api.changes(date(2024, 1, 1))) == 9
    assert "SLIP" not in set(desk.api.changes("2024-02-01", portfolio="trade").company_id)
    shown = desk.cli("changes", "--since", "2024-02-01").stdout
    assert shown.index("bankruptcy") < shown.index("Moves to a worse class") < shown.index("0999.000.129")
    assert desk.cli("changes", "--since", datetime.now().isoformat()).stdout == ""
    for since, message in (("01/02/2024", "is not a date"), ("2999-01-01", "in the future")):
        assert message in desk.cli("changes", "--since", since, status=1).stderr


def test_a_correction_and_the_register_are_news_and_an_undone_load_is_not(db):
    db.api.load(pd.DataFrame([filing(NUMBER)]))
    db.rows("update loads set loaded_at = '2024-01-15'")
    load = db.api.load(pd.DataFrame([filing(NUMBER, **{"54/58": 40000})]), FAULTS / "bankrupt/register").load_id[0]
    db.rows("insert into filings (company_id, closing_date) values ('0999000228', '2019-12-31')")
    news = db.api.changes("2024-02-01")
    assert list(zip(news.kind, news.company_id, strict=True)) == [
        ("register", "0999000228"),
        ("correction", NUMBER),
        ("filing", "0999000228"),
    ]
    db.rows("delete from filings where company_id = '0999000228'")
    db.api.undo(load)
    assert db.api.changes("2024-02-01").empty
