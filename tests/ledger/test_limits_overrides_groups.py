"""Limits, overrides and groups, and the warnings that they raise."""

from datetime import date, datetime

import pandas as pd
import psycopg
import pytest
from helpers import FAULTS, filing, on_one_server, words_of

pytestmark = on_one_server
NOVEMBER = FAULTS / "ledgers/november.csv"


def table(*rows):
    return pd.DataFrame(rows)


def flags(db, company):
    return {row["flag"]: row["severity"] for row in db.rows("select * from watchlist where company_id = %s", company)}


def suggested(db, company):
    return tuple(
        db.row("select suggested_limit, limit_basis from suggested_limits where company_id = %s", company).values()
    )


def test_a_debtor_has_its_own_limit_and_headroom(books):
    books.api.load(NOVEMBER, snapshot="2023-11-30")
    limits = books.api.limits().set_index("customer_id")
    assert limits.headroom.to_dict() == {
        "K002": -15_000, "K003": 2500, "K004": 3000, "K005": 10_000, "K006": 15_000, "K001": 24_000,
    }  # fmt: skip
    assert (limits.limit_basis["K003"], limits.suggested_limit["K002"]) == ("no_accounts", 0)
    assert "-15,000" in books.cli("limits").stdout.splitlines()[2]


def test_a_new_customer_gets_a_suggested_limit_from_shares_that_can_be_edited(books):
    books.api.load(table(filing("NEW", 2022, **{"21": 30_000})))
    assert books.value("select final_class from company_health where company_id = 'NEW'") == 2
    # 5% of 250,000 - 30,000, and 10% of 200,000 - 100,000.
    assert suggested(books, "NEW") == (21_000, "accounts")
    assert "Suggested credit limit: 21,000 EUR. As a rule of thumb" in books.cli("explain", "NEW").stdout
    assert "Voorgestelde kredietlimiet: 21.000 EUR" in words_of(books.api.company_report("NEW", language="nl"))
    books.rows("update limit_shares set equity_share = 0.1, working_capital_share = 0.0055 where health_class = 2")
    assert suggested(books, "NEW") == (22_500, "accounts")
    books.api.load(table({"company_id": "NEW", "event": "bankruptcy", "event_date": "2023-05-01"}))
    assert suggested(books, "NEW") == (0, "standing")
    assert suggested(books, "DEMO-4") == (None, "no_class")


def test_a_suggested_limit_is_converted_or_absent(books):
    books.api.load(table(filing("DANE", 2022, currency="DKK"), filing("SWEDE", 2022, currency="SEK")))
    for company in ("DANE", "SWEDE"):
        books.api.override(company, 1, reason="Known to us")
    # (12,500 + 10,000) / 7.46 is 3,016.
    assert (suggested(books, "DANE"), suggested(books, "SWEDE")) == ((3000, "accounts"), (None, "no_rate"))


def test_an_override_stands_beside_the_models_class_until_it_ends(books):
    books.api.load(table({"company_id": "DEMO-1", "exposure": 1000}))
    arguments = ["override", "DEMO-1", "--class", "7", "--reason", "Fire", "--until", "2024-06-30", "--author", "Desk"]
    books.cli(*arguments)
    assert "has this override already" in books.cli(*arguments).stderr
    risk = books.row("table portfolio_risk")
    assert (risk["health_class"], risk["final_class"], risk["loss_basis"]) == (1, 7, "override")
    # Vivet (2011): 10.2% of class 7 failed within three years.
    assert risk["expected_loss"] == pytest.approx(1000 * 0.102 * 0.45)
    assert books.value("select provision from provisions") == pytest.approx(1000 * (1 - 0.898 ** (1 / 3)) * 0.45)
    assert flags(books, "DEMO-1") == {"vulnerable": 2}
    shown = books.cli("explain", "DEMO-1").stdout
    assert "Class 1 of 10" in shown
    assert "Overridden to class 7 by Desk, until 2024-06-30: “Fire”." in shown

    final = "select final_class from company_health where company_id = 'DEMO-1'"
    assert [
        books.api.sql(f"set finhealth.as_of = '{day}'; {final}").final_class[0] for day in ("2024-06-30", "2024-07-01")
    ] == [7, 1]
    books.cli("override", "DEMO-1", "--end", "--reason", "Rebuilt")
    assert books.value(final) == 1
    assert list(books.api.list_overrides().state) == ["ended", "replaced"]
    for statement in (
        "update class_overrides set reason = 'x'",
        "delete from class_overrides",
        "truncate class_overrides",
    ):
        with pytest.raises(psycopg.errors.RaiseException, match="append-only"):
            books.rows(statement)


def test_new_accounts_flag_an_override_and_a_failure_beats_it(books):
    books.api.load(table({"company_id": "DEMO-2", "exposure": 1000}))
    made = books.api.override("DEMO-2", 3, reason="Parent's guarantee").iloc[0]
    assert (made.ends_on, made.model_class, made.needs_review) == (date(2024, 12, 30), 8, False)
    books.api.load(table(filing("DEMO-2", 2023)))
    assert flags(books, "DEMO-2")["review_override"] == 3
    assert books.row("select state, needs_review from overrides") == {"state": "holds", "needs_review": True}
    books.api.override("DEMO-2", 3, reason="Parent's guarantee")
    assert "review_override" not in flags(books, "DEMO-2")
    books.api.load(table({"company_id": "DEMO-2", "event": "bankruptcy", "event_date": "2023-12-01"}))
    risk = books.row(
        "select loss_basis, applied_probability, final_class = health_class as is_models from portfolio_risk"
    )
    assert risk == {"loss_basis": "standing", "applied_probability": 1, "is_models": True}
    assert books.api.list_overrides("DEMO-2").state[0] == "beaten_by_standing"


def test_a_debtor_with_no_accounts_can_be_given_a_class(books):
    books.api.load(NOVEMBER, snapshot="2023-11-30")
    books.api.override("K003", 10, reason="Bounced cheques")
    line = books.row("select * from provisions where customer_id = 'K003'")
    assert (line["basis"], line["probability"]) == ("override", pytest.approx(1 - (1 - 0.2625) ** (1 / 3)))
    assert "Bounced cheques" in words_of(books.api.portfolio_report())
    assert "override" in books.cli("portfolio").stdout


def test_a_wrong_override_is_refused(books):
    for arguments, message in {
        ("DEMO-1", "--class", "11", "--reason", "x"): "nbb_2011 has the classes 1 to 10",
        ("DEMO-1", "--class", "2", "--reason", " "): "needs a reason",
        ("DEMO-1", "--class", "2", "--reason", "x", "--until", "2023-12-30"): "before the as-of date",
        ("DEMO-9", "--class", "2", "--reason", "x"): "There is no company",
    }.items():
        assert message in books.cli("override", *arguments, status=1).stderr
    books.cli("override", "DEMO-1", "--class", "2", status=2)
    assert books.rows("table class_overrides") == []


def test_groups_add_up_through_any_depth_and_a_cycle_is_refused(books):
    books.api.load(NOVEMBER, snapshot="2023-11-30")
    chain = [{"company_id": f"H{step}", "parent_id": f"H{step + 1}"} for step in range(150)]
    members = {"DEMO-1": "H0", "DEMO-2": "H70", "DK12345674": "FR 11 123 456 782"}
    load = books.api.load(table(*chain, *({"company_id": one, "parent_id": other} for one, other in members.items())))
    groups = {row["group_id"]: (row["companies"], row["exposure"]) for row in books.rows("table group_exposures")}
    assert groups == {"H150": (2, 46_000), "FR123456782": (2, 17_000), "customer:K003": (1, 2500), "DEMO-5": (1, 0)}
    assert list(books.api.portfolio()["groups"].group_id) == ["H150", "FR123456782"]
    with pytest.raises(psycopg.errors.RaiseException, match="cycle: H2 > H1 > H2"):
        books.rows("update companies set parent_id = 'H1' where company_id = 'H2'")
    books.api.load(table({"company_id": "DEMO-1", "name": "Renamed"}))
    assert books.value("select parent_id from companies where company_id = 'DEMO-1'") == "H0"
    books.api.undo(load.load_id[0])
    assert books.value("select count(parent_id) from companies") == 0


def test_arrears_and_breached_limits_reach_the_watchlist_and_the_digest(books):
    start = datetime.now().astimezone().isoformat()
    books.api.load(NOVEMBER, snapshot="2023-11-30")
    books.api.load(table({"company_id": "DEMO-2", "exposure": 5, "portfolio": "loans"}))
    assert flags(books, "DEMO-2").items() >= {"overdue": 2, "over_limit": 2}.items()
    assert (flags(books, "DK12345674"), flags(books, "DEMO-1")) == ({"overdue": 3}, {})
    assert set(books.api.watchlist("default").query("flag == 'overdue'").customer_id) == {"K002", "K005"}
    assert not {"overdue", "over_limit"} & set(books.api.watchlist("loans").flag)
    news = books.api.changes(start)
    assert list(zip(news.change, news.customer_id, news.amount, strict=True)) == [
        ("over_limit", "K002", 15_000), ("overdue", "K002", 45_000), ("overdue", "K005", 10_000),
    ]  # fmt: skip
    assert "Breached limits" in books.cli("changes", "--since", start).stdout
    assert books.api.changes(start, portfolio="loans").empty
    assert books.api.changes(datetime.now().astimezone().isoformat()).empty
