"""The stored copy of the scores, and their history."""

import json
from datetime import date

import psycopg
import pytest
from helpers import SOUND_SCORE, filing, on_one_server, riskier_flagship, write_table

from finhealth_db import FinhealthError

pytestmark = [pytest.mark.slow, on_one_server]


@pytest.fixture(scope="module")
def keeping(server):
    for template in server.lend(server.template):
        template.api.build(settings={"stored_scores": "history", "minimum_population": 20})
        yield template


@pytest.fixture
def db(keeping):
    yield from keeping.server.lend(keeping)


def year_of(count, year, step=1000):
    return [filing(f"C{n}", year, **{"42/48": (1 + n) * step}) for n in range(count)]


def test_the_copies_equal_the_views_after_every_kind_of_change(db, tmp_path):
    db.api.score(write_table(tmp_path / "a.csv", year_of(30, 2018) + year_of(30, 2019) + year_of(5, 2020, 20000)))
    riskier_flagship(db)
    written = "select xmin::text from stored_scores__stored where fiscal_year = 2018 order by filing_id"
    untouched = db.column(written)
    changes = [
        # 2020 has too few filings for bounds of its own, so this moves its scores too.
        "update statements set current_liabilities = 3 * current_liabilities where filing_year = 2019",
        "delete from filings where fiscal_year = 2020 and company_id = 'C1'",
        "update filings set closing_date = '2021-12-31' where fiscal_year = 2020 and company_id = 'C2'",
        "update companies set name = 'Renamed' where company_id = 'C3'",
        "update coefficients set coefficient = 1 where term = 'log_age' and model = 'nbb_2011'",
        "update model_classes set failure_rate_3y = 0.5 where model = 'nbb_2011'",
        "call activate_model('nbb_2011', 2)",
        "call deactivate_model('nbb_2011')",
    ]
    for number, change in enumerate(changes):
        before = db.scores("stored_financial_health")
        db.rows(change)
        assert db.scores("stored_financial_health") == before
        db.rows("call refresh_statistics()")
        assert db.scores("stored_financial_health") == db.scores("financial_health") != before, change
        assert db.scores("stored_scores") == db.scores("scores"), change
        assert not db.value("select statistics_are_stale()")
        assert number > 2 or db.column(written) == untouched


def test_the_history_says_what_held_at_each_moment_and_on_what_basis(db, tmp_path):
    def now():
        return db.value("select clock_timestamp()")

    def said(moment):
        return db.rows("select * from scores_as_of(%s) where company_id = 'A'", moment)

    nothing = now()
    db.api.score(write_table(tmp_path / "a.csv", [filing("A")]))
    first = now()
    db.api.score(write_table(tmp_path / "b.csv", [filing(n) for n in range(20)]))
    own_bounds = now()
    db.rows(f"call activate_model('nbb_2011', {riskier_flagship(db)}); call refresh_statistics()")
    second = now()
    today = json.loads(db.cli("history", "A", "--on", date.today(), "--format", "json").stdout)
    db.api.remove("A")
    db.rows("call refresh_statistics()")

    assert said(nothing) == said(now()) == []
    for moment, version, source, upper in (
        (first, 1, "published", 1.8),
        (own_bounds, 1, "own_year", 0.25),
        (second, 2, "own_year", 0.25),
    ):
        (row,) = said(moment)
        assert (row["model_version"], row["score"]) == (version, pytest.approx(SOUND_SCORE + version - 1))
        assert row["coefficients"][0]["coefficient"] == pytest.approx(-4.1932 + version - 1)
        bounds = row["bounds"]["nbb"]["short_term_debt_ratio"]
        assert (bounds["bounds_source"], bounds["upper_bound"]) == (source, upper)
    assert [len(today[table]) for table in ("scores", "coefficients", "bounds")] == [1, 14, 25]
    # A score that stayed the same under new bounds was not written again.
    changes = json.loads(db.cli("history", "A", "--format", "json").stdout)["changes"]
    assert [(row["model_version"], row["status"]) for row in changes] == [
        (1, "provisional"),
        (2, "provisional"),
        (None, "withdrawn"),
    ]
    for statement in (
        "delete from score_history",
        "update score_snapshots set bounds = '{}'",
        "truncate score_history",
    ):
        with pytest.raises(psycopg.errors.RaiseException, match="append-only"):
            db.rows(statement)


def test_scores_are_not_stored_on_live_statistics(db):
    with pytest.raises(FinhealthError, match="live statistics"):
        db.api.build(settings={"statistics": "live"})
    assert db.findings(status=0) == {}
