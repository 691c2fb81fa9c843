"""What events and the register say of a company comes before its class, and so does the age of its accounts."""

import json
import math
import re
from datetime import date

import pandas as pd
import pytest
from helpers import ROOT, SOUND_SCORE, filing, words_of

from finhealth_db.errors import FinhealthError
from finhealth_db.reports.company import company_report
from finhealth_db.reports.portfolio import portfolio_report

BANKRUPT = ROOT / "tests/faults/bankrupt"
BY_EVENT, BY_REGISTER = "0999000129", "0999000228"
SOUND_PROBABILITY = 1 / (1 + math.exp(-SOUND_SCORE))

# On 2026-06-30, with accounts of 2024: the events, the register's situation and snapshot, and the right standing.
CASES = {
    "nothing known": ("", None, None),
    "normal": ("", "normal 2026-06-01", "active"),
    "other situation": ("", "other 2026-06-01", None),
    "other event": ("change_of_name 2025-01-10", None, None),
    "failed_on": ("failure 2025-03-01", None, "failed 2025-03-01"),
    "bankrupt, then accounts": ("bankruptcy 2020-03-01", None, "failed 2020-03-01"),
    "bankrupt but normal": ("bankruptcy 2023-03-01", "normal 2026-06-01", "failed 2023-03-01"),
    "bankrupt in both": ("bankruptcy 2025-03-01", "bankrupt 2026-06-01", "failed 2025-03-01"),
    "bankrupt, then gone": ("bankruptcy 2025-03-01", "ceased 2026-06-01", "failed 2025-03-01"),
    "revoked": ("bankruptcy 2025-03-01 bankruptcy_revoked 2025-04-01", "bankrupt 2025-03-15", "active"),
    "revoked, yet listed": ("bankruptcy 2025-03-01 bankruptcy_revoked 2025-04-01", "bankrupt 2026-06-01", "failed"),
    "again": ("bankruptcy 2025-03-01 bankruptcy_revoked 2025-04-01 bankruptcy 2026-02-01", None, "failed 2026-02-01"),
    "revoked later": ("bankruptcy 2025-03-01 bankruptcy_revoked 2026-08-01", None, "failed 2025-03-01"),
    "fails later": ("bankruptcy 2026-07-01", "bankrupt 2026-11-30", None),
    "later snapshot": ("", "bankrupt 2026-11-30", "failed"),
    "reorganising": ("judicial_reorganisation 2026-01-05", "normal 2026-06-01", "reorganising 2026-01-05"),
    "listed as reorganising": ("judicial_reorganisation 2019-01-05", "reorganising 2026-06-01", "reorganising"),
    "reorganised": ("judicial_reorganisation 2026-01-05 reorganisation_ended 2026-05-01", None, "active"),
    "accounts after reorganising": ("judicial_reorganisation 2019-01-05", None, "active"),
    "normal after reorganising": ("judicial_reorganisation 2025-01-05", "normal 2026-06-01", "active"),
    "reorganising, then bankrupt": ("judicial_reorganisation 2025-01-05", "bankrupt 2026-06-01", "failed"),
    "accounts in liquidation": ("dissolution 2021-05-01", None, "liquidation 2021-05-01"),
    "listed in liquidation": ("", "in_liquidation 2026-06-01", "liquidation"),
    "liquidation revoked": ("liquidation 2021-05-01 liquidation_revoked 2022-01-01", None, "active"),
    "liquidated": ("liquidation 2025-05-01 liquidation_closed 2026-01-01", None, "ceased 2026-01-01"),
    "absorbed": ("merger 2025-05-01", "ceased 2026-06-01", "ceased 2025-05-01"),
    "absorbing": ("merger 2024-05-01", None, "active"),
}


@pytest.fixture(scope="module")
def known(embedded):
    for db in embedded.lend(embedded.template):
        embedded.run(f"alter database {db.name} set finhealth.as_of = '2026-06-30'")
        events = [
            {"company_id": company, "event": event, "event_date": day}
            for company, (text, _, _) in CASES.items()
            for event, day in re.findall(r"(\S+) (\S+)", text)
        ] + [
            {"company_id": company, "event": event, "event_date": "2025-02-03"}
            for company, event in (("no filing", "bankruptcy"), ("dollars", "bankruptcy"), ("own event", "default"))
        ]
        debts = {"170/4": 50000, "42": 0, "43": 0}
        filings = [filing(company, 2024, **debts) for company in CASES] + [
            filing("dollars", 2024, currency="USD", **debts),
            filing("old", 2020),
            filing("lost", 2023),
            filing("lost", 2024, currency="USD"),
            filing("gap", 2019),
            filing("gap", 2024, **{"54/58": 100}),
        ]
        twice = [{**filing("twice", 2024), "closing_date": day} for day in ("2024-03-31", "2024-12-31")]
        debtors = "no filing,dollars,old,lost,normal,reorganising,listed in liquidation,liquidated,absorbed"
        exposures = [{"company_id": name, "portfolio": "mixed", "exposure": 1000} for name in debtors.split(",")]
        db.api.load(BANKRUPT, *map(pd.DataFrame, (filings, twice, events, exposures)))
        db.rows("insert into companies (company_id, legal_situation) values ('only listed', 'bankrupt')")
        for company, (_, listed, _) in CASES.items():
            if listed:
                statement = "update companies set legal_situation = %s, registered_on = %s where company_id = %s"
                db.rows(statement, *listed.split(), company)
        yield db


def flags(db, company):
    return db.column("select flag from watchlist where company_id = %s order by severity", company)


def test_the_gravest_claim_that_still_holds_gives_the_standing(known):
    rows = known.rows("select company_id, nullif(concat_ws(' ', standing, standing_since), '') from company_health")
    found = {row["company_id"]: row["nullif"] for row in rows if row["company_id"] in CASES}
    assert found == {company: standing for company, (_, _, standing) in CASES.items()}


def test_an_event_of_ones_own_is_a_failure_if_the_setting_names_it(known):
    statement = "select standing from company_standing where company_id = 'own event'"
    with known.connect() as connection:
        assert connection.execute(statement).fetchall() == [(None,)]
        connection.execute("set finhealth.failure_events = 'default'")
        assert connection.execute(statement).fetchall() == [("failed",)]


@pytest.mark.parametrize(
    ("company", "loss", "notice"),
    [
        (BY_EVENT, 540000, "Bankrupt since 2025-06-10."),
        (BY_REGISTER, 225000, "Bankrupt, according to the company register of 2026-11-30."),
    ],
)
def test_a_bankrupt_debtor_keeps_its_score_and_counts_as_failed(known, company, loss, notice):
    health = known.row("select health_class, standing from company_health where company_id = %s", company)
    assert health == {"health_class": 2, "standing": "failed"}
    assert known.value("select expected_loss from portfolio_risk where company_id = %s", company) == loss
    assert known.row("select flag, severity from watchlist where company_id = %s", company) == {
        "flag": "failed",
        "severity": 1,
    }
    assert known.api.explain(company)["notices"].notice[0] == notice
    with known.connect() as connection:
        page = words_of(company_report(connection, company))
    assert page.index(notice) < page.index("Class 2 of 10")
    assert "favourable" not in page


def test_the_commands_lead_with_the_standing_and_keep_their_columns(known):
    assert known.cli("explain", BY_EVENT).stdout.startswith("Bankrupt since 2025-06-10.\n")
    header, row = known.cli("explain", BY_EVENT, "--format", "csv").stdout.splitlines()
    assert header.startswith("scenario,company_id,company_name,closing_date,health_class,")
    assert row.endswith(",failed,2025-06-10,18,false,,")
    assert "Bankrupt since 2025-06-10." in known.cli("score", BANKRUPT / "accounts.csv").stdout
    done = known.cli("score", BANKRUPT / "accounts.csv", "--format", "json")
    assert list(json.loads(done.stdout)[0]) == list(known.api.sql("select * from financial_health limit 0").columns)
    assert "ceased: 2 of these companies" in done.stderr


def test_a_failed_company_needs_no_score_to_be_flagged_and_explained(known):
    for company, status in (("no filing", "no_filing"), ("dollars", "out_of_scope")):
        assert flags(known, company) == ["failed"]
        assert known.api.explain(company)["health"][["status", "standing"]].to_numpy().tolist() == [[status, "failed"]]
    with known.connect() as connection:
        assert "Failliet sinds 03/02/2025. Er is geen" in words_of(
            company_report(connection, "no filing", language="nl")
        )
        assert "En faillite depuis le 03/02/2025." in words_of(company_report(connection, "dollars", language="fr"))
    with pytest.raises(FinhealthError, match="No accounts of company own event"):
        known.api.explain("own event")


def test_the_watchlist_has_each_standing_and_what_a_missing_class_would_hide(known):
    expected = {
        "reorganising": ["reorganising"],
        "listed in liquidation": ["liquidation"],
        "liquidated": ["ceased"],
        "fails later": ["later_event"],
        "lost": ["lost_class"],
        "old": ["late_accounts"],
        "revoked": [],
        "only listed": [],
    }
    assert {company: flags(known, company) for company in expected} == expected


def test_explain_says_what_the_standing_leaves_out(known, caplog):
    def said(company, **options):
        return " ".join(known.api.explain(company, **options)["notices"].notice)

    assert "register gives its situation as normal" in said("bankrupt but normal")
    assert "on 2026-07-01 is not counted" in said("fails later")
    assert "closed on 2020-12-31, and are 66 months old" in said("old")
    assert "accounts at 2019-12-31, which are not the latest" in said("gap", year=2019)
    said("twice", year=2024)
    assert "on 2024-03-31 and 2024-12-31" in caplog.text


def test_a_comparison_names_the_filing_that_it_is_with(known):
    assert set(known.api.explain("gap")["since_last_year"].previous_closing_date) == {date(2019, 12, 31)}
    assert known.value("select previous_closing_date from company_health where company_id = 'gap'").year == 2019
    with known.connect() as connection:
        assert "Balance sheet 2024-03-31 2024-12-31" in words_of(company_report(connection, "twice"))


def test_each_expected_loss_says_what_it_rests_on(known):
    by_score = pytest.approx(450 * SOUND_PROBABILITY)
    rows = known.rows("select * from portfolio_risk where portfolio = 'mixed'")
    assert {row["company_id"]: (row["loss_basis"], row["expected_loss"], row["debt_at_risk"]) for row in rows} == {
        "no filing": ("standing", 450, None),
        "dollars": ("standing", 450, None),
        "reorganising": ("standing", 450, 50000),
        "listed in liquidation": ("standing", 450, 50000),
        "liquidated": ("standing", 450, 50000),
        "absorbed": ("merged", None, None),
        "lost": ("no_score", None, None),
        "old": ("stale_score", by_score, 0),
        "normal": ("score", by_score, pytest.approx(50000 * SOUND_PROBABILITY)),
    }


def test_a_failed_debtor_is_neither_unscored_nor_in_its_class(known):
    rows = {row["member"]: row for row in known.rows("select * from portfolio_summary where portfolio = 'mixed'")}
    assert {member: row["exposure"] for member, row in rows.items() if row["dimension"] == "class"} == {
        "2": 2000, "no class": 1000, "failed": 2000, "reorganising": 1000, "liquidation": 1000, "ceased": 2000,
    }  # fmt: skip
    names = ("impaired_exposure", "unscored_exposure", "stale_exposure", "impaired_loss", "expected_loss")
    assert [rows["all"][name] for name in names] == pytest.approx(
        [5000, 2000, 1000, 2250, 2250 + 900 * SOUND_PROBABILITY]
    )
    with known.connect() as connection:
        page = words_of(portfolio_report(connection, "mixed"))
    assert page.index("5 of the debtors. They owe 5,000") < page.index("1,000 (11.1%) is scored on accounts")
    assert "66 months old" in page
    unscored = page[page.rindex("Debtors that could not be assessed") :]
    assert "absorbed 1,000 merged or split" in unscored
    assert "no filing" not in unscored


def test_the_standing_of_one_company_is_found_by_index(db):
    db.rows(
        "insert into companies (company_id) select n::text from generate_series(1, 3000) as n;"
        "insert into filings (company_id, closing_date, version) select company_id, '2020-12-31', 1 from companies;"
        "insert into legal_events select company_id, '2021-06-01', 'bankruptcy' from companies;"
        "insert into exposures (company_id, exposure) select company_id, 1 from companies; analyze"
    )
    db.server.run(f"alter database {db.name} set finhealth.as_of = '2021-12-31'")
    for view in ("company_standing", "company_health", "watchlist", "portfolio_risk"):
        plan = "\n".join(db.column(f"explain analyze select * from {view} where company_id = '77'"))
        # Only late accounts make the watchlist count each year's filings, and these are not late in 2021.
        plan = re.sub("(?m)^.*never executed.*", "", plan)
        assert not re.findall("Seq Scan on (filings|companies|legal_events)", plan), plan
