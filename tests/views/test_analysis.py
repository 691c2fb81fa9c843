"""Explanations, marts, portfolios, monitoring, reports and roles, on a synthetic register with the examples."""

import math
import os
import secrets
import shutil
import subprocess
from datetime import date

import numpy as np
import pandas as pd
import psycopg
import pytest
from helpers import ROOT, SOUND_SCORE, Db, filing, on_one_server, write_table
from sklearn.metrics import roc_auc_score

import finhealth_db


@pytest.fixture(scope="module")
def study(embedded):
    for db in embedded.lend(embedded.template):
        db.register = finhealth_db.synth(2500, (2020, 2022), seed=1)
        db.api.score(
            db.register, ROOT / "examples/filings", pd.DataFrame([{"company_id": "stranger", "exposure": 1000}])
        )
        yield db


def test_reasons_and_changes_add_up_to_the_distance_from_their_reference(study):
    for view, reference in (("score_reasons", "reference_score"), ("score_changes", "previous_score")):
        totals = study.api.sql(f"select filing_id, max({reference}) + sum(effect) as total from {view} group by 1")
        both = totals.merge(study.api.sql("select filing_id, score from financial_health"))
        assert len(both) > 4000
        np.testing.assert_allclose(both.total, both.score, rtol=0, atol=1e-9, equal_nan=False)
    median = study.value(
        "select distinct reference_value from score_reasons where reason = 'cash' and fiscal_year = 2021"
    )
    cash = study.api.sql("select cash_to_current_assets from features where fiscal_year = 2021").iloc[:, 0]
    assert median == cash.quantile(0.5, "lower")


def test_one_company_is_explained_against_the_paper_and_a_what_if_stores_nothing(db, tmp_path):
    db.api.load(write_table(tmp_path / "a.csv", [filing()]))
    before = db.contents()
    effects = db.api.explain("A")["reasons"].set_index("reason").effect
    assert effects["interest"] == pytest.approx(8.8396 * (0.01 - 0.02))
    # Half of the interaction goes by the filing's debt, and half by the median company's.
    assert effects["cash"] == pytest.approx(math.log(0.5 / 0.27) * (-0.6263 + 0.176 * math.log(0.3 * 0.43) / 2))
    scores = db.api.explain("A", changes=["42/48=-20%", "65+=4000"])["health"].score
    moved = math.log(0.25 / 0.3) * (1.4215 + 0.176 * math.log(0.5)) + 0.088396
    assert list(scores) == pytest.approx([SOUND_SCORE, SOUND_SCORE + moved])
    assert db.contents() == before


def test_marts_agree_with_pandas(study):
    facts = study.api.sql(
        "select * from filing_facts join ratios using (filing_id, company_id, fiscal_year) where score is not null"
    )
    trade = facts.query("sector == 'trade' and fiscal_year == 2021")
    row = study.row(
        "select * from peer_ratios where filing_id = %s and ratio = 'equity_ratio'", int(trade.filing_id.iloc[0])
    )
    assert [row["lower_quartile"], row["median"], row["upper_quartile"]] == pytest.approx(
        list(trade.equity_ratio.quantile([0.25, 0.5, 0.75]))
    )
    assert (row["peers"], row["is_small_group"], row["paper_median"]) == (len(trade), False, 0.32)
    shares = study.api.sql("select health_class, share from class_shares where member = 'trade' and fiscal_year = 2021")
    assert dict(shares.to_numpy()) == pytest.approx(trade.health_class.value_counts(normalize=True).to_dict())
    classes = facts.pivot(index="company_id", columns="fiscal_year", values="health_class")
    moves = study.rows("select * from class_migration where fiscal_year = 2022")
    assert {(row["from_class"], row["to_class"]): row["companies"] for row in moves} == classes.value_counts(
        [2021, 2022]
    ).to_dict()
    assert study.row("select region, trend from company_health where company_id = 'DEMO-2'") == {
        "region": "Wallonia",
        "trend": "worse",
    }


@pytest.mark.parametrize(("day", "late"), [(date(2024, 7, 31), set()), (date(2024, 8, 1), {"late_accounts"})])
def test_the_watchlist(study, day, late):
    with study.connect() as connection:
        connection.execute(f"set finhealth.as_of = '{day}'")
        flags = {flag for (flag,) in connection.execute("select flag from watchlist where company_id = 'DEMO-2'")}
    assert flags == {"downgrade", "vulnerable", "negative_equity"} | late


def test_a_portfolio_keeps_exposures_that_have_no_score(study):
    risk = {row["company_id"]: row for row in study.rows("select * from portfolio_risk")}
    probability = study.value(
        "select probability from financial_health where company_id = 'DEMO-2' and fiscal_year = 2022"
    )
    assert [risk["DEMO-2"]["expected_loss"], risk["DEMO-2"]["debt_at_risk"]] == pytest.approx(
        [probability * 250000 * 0.45, probability * (188000 + 31333)]
    )
    assert (risk["stranger"]["status"], risk["DEMO-4"]["status"]) == ("no_filing", "out_of_scope")
    total = study.row("select * from portfolio_summary where dimension = 'all'")
    squares = sum(part**2 for part in (120, 250, 40, 15, 90, 1)) / 516**2
    assert [total["exposure"], total["unscored_exposure"], total["herfindahl_index"]] == pytest.approx(
        [516000, 16000, squares]
    )


def test_monitoring_measures_and_turns_red_on_a_shift(study, embedded):
    def value(db, measure, subject, year):
        return db.row(
            "select value, light from monitoring where (measure, subject, fiscal_year) = (%s, %s, %s)",
            measure,
            subject,
            year,
        )

    rows = study.api.sql(
        "select * from scores join labels using (filing_id, fiscal_year) where fiscal_year = 2020 and score is not null"
    )
    assert value(study, "auc", "score", 2020)["value"] == pytest.approx(roc_auc_score(rows.failed, rows.score))
    assert value(study, "observed_to_expected", "score", 2020)["value"] == pytest.approx(
        rows.failed.sum() / rows.probability.sum()
    )
    assert "green" in study.cli("validate", "nbb_2011", "--strict").stdout
    for db in embedded.lend(study):
        db.rows(
            "update statements set cash_at_bank = cash_at_bank / 4 from filings where filings.filing_id = statements.filing_id and fiscal_year = 2022"
        )
        cash = (
            db.api.sql("select fiscal_year, cash_to_current_assets as value from features").groupby("fiscal_year").value
        )
        edges = cash.get_group(2021).quantile(np.arange(1, 10) / 10)
        p, q = (
            np.maximum(
                np.bincount(np.searchsorted(edges, cash.get_group(year)), minlength=10) / len(cash.get_group(year)),
                0.0025,
            )
            for year in (2022, 2021)
        )
        assert value(db, "stability", "cash_to_current_assets", 2022) == {
            "value": pytest.approx(((p - q) * np.log(p / q)).sum(), rel=0.15),
            "light": "red",
        }
        assert "Red: " in db.cli("validate", "nbb_2011", "--strict", status=1).stderr


@pytest.mark.parametrize("file", sorted((ROOT / "sql/examples").glob("*.sql")), ids=lambda file: file.stem)
def test_each_example_query_has_an_answer(study, file):
    assert study.rows(file.read_text())


def in_browser(page, profile):
    """The page's own policy forbids every request, so one that is tried is a message on the console."""
    if not (browser := shutil.which("chromium") or shutil.which("chromium-browser")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    assert "default-src 'none'" in page.read_text()
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync"
    flags += " --enable-logging=stderr --dump-dom" + " --no-sandbox" * (os.geteuid() == 0)
    done = subprocess.run(
        [browser, *flags.split(), f"--user-data-dir={profile}", page.as_uri()],
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert "CONSOLE" not in done.stderr
    return done.stdout


def test_reports_open_cleanly_for_one_company_with_a_hostile_name(db, tmp_path):
    name = "<script>console.error(1)</script>"
    db.api.score(
        pd.DataFrame([filing(name=name)]), pd.DataFrame([{"company_id": "A", "exposure": 5, "portfolio": "=1+1"}])
    )
    reports = {
        ("company", "A"): "Class 2 of 10", ("company", "A", "--language", "nl"): "Klasse 2 van 10",
        ("company", "A", "--language", "fr"): "Classe 2 sur 10", ("portfolio",): "Portfolio =1+1", ("model",): "No scored filing has a label",
    }  # fmt: skip
    for arguments, expected in reports.items():
        db.cli("report", *arguments, "--out", tmp_path / "page.html")
        shown = in_browser(tmp_path / "page.html", tmp_path / "profile")
        assert expected in shown
        assert "<script" not in shown
        assert ("&lt;script&gt;" in shown) == (arguments != ("model",))


def test_the_model_report_draws_its_charts(study, tmp_path):
    study.cli("report", "model", "nbb_2011", "--out", tmp_path / "page.html")
    shown = in_browser(tmp_path / "page.html", tmp_path / "profile")
    assert all(f'alt="{title}' in shown for title in ("ROC", "Calibration", "Stability", "Score by time", "log_age"))


@on_one_server
def test_the_reader_reads_every_view_and_changes_nothing_and_the_loader_loads(any_db, tmp_path):
    server = any_db.server
    Db(f"{server.admin_url.rsplit('/', 1)[0]}/{any_db.name}", any_db.name, server).cli("db", "roles")

    def user(role):
        name = f"{role}_{secrets.token_hex(4)}"
        server.run(f"create role {name} login password '{server.password}' in role finhealth_{role}")
        return Db(any_db.url.replace(server.user, name), any_db.name, server)

    assert user("loader").api.score(write_table(tmp_path / "a.csv", [filing()])).score[0] == pytest.approx(SOUND_SCORE)
    reader = user("reader")
    for view in any_db.column("select viewname from pg_views where schemaname = 'finhealth'"):
        assert reader.value(f"select count(v::text) from {view} as v") == any_db.value(f"select count(*) from {view}")
    assert "provisional" in reader.cli("explain", "A").stdout
    writable = "select relname from pg_class where relnamespace::regnamespace::text like 'finhealth%' and relkind in ('r', 'v') and has_table_privilege(oid, 'insert, update, delete, truncate')"
    assert reader.rows(writable) == []
    for statement in (
        "select * from statements",
        "select * from finhealth_internal.int_amounts",
        "call refresh_statistics()",
        "call deactivate_model('nbb_2011')",
    ):
        with pytest.raises(psycopg.errors.InsufficientPrivilege):
            reader.rows(statement)
    user("modeller").rows("call deactivate_model('nbb_2011')")
    assert reader.rows("select * from scores") == []
