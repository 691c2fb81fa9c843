"""The statistics of a study are views until a built model or a formula reads that study."""

import re

import pandas as pd
import pytest
from helpers import filing, on_one_server, write_table

import finhealth_db

pytestmark = [pytest.mark.slow, on_one_server]

OPTIONAL = ["dn_bounds_by_year", "dn_percentiles", "dn_sector_medians", "ooghe_means"]
OTHERS = ["median_companies", "score_percentiles", "sector_quartiles"]


@pytest.fixture(scope="module")
def filled(server):
    for template in server.lend(server.template):
        # 2020 has too few filings for bounds of its own, and borrows those of 2019.
        register = finhealth_db.synth(200, (2018, 2020), seed=3)
        register["employees"] = 1 + register.index % 7
        template.api.load(pd.concat([register.query("fiscal_year < 2020"), register.query("fiscal_year == 2020")[:19]]))
        template.api.build(settings={"minimum_population": 20, "minimum_peers": 3})
        yield template


@pytest.fixture
def db(filled):
    yield from filled.server.lend(filled)


def stored(db):
    return [name for name in OPTIONAL if db.value("select to_regclass(%s)", f"{name}__stored")]


def shown(db, suffix=""):
    return {name: db.column(f"select t::text from {name}{suffix} as t order by 1") for name in OPTIONAL + OTHERS}


def test_danish_and_ooghe_statistics_are_not_stored_until_needed_yet_their_features_are_right(db):
    assert stored(db) == []
    assert not db.value("select statistics_are_stale()")
    rows = db.api.sql(
        "select fiscal_year, value_added / employees as per_head, ooghe_value_added_per_employee as shown"
        " from key_figures join published_features using (filing_id, fiscal_year) where employees > 0"
    )
    assert len(rows) > 100
    assert list(rows.shown) == pytest.approx(
        list(rows.per_head / rows.groupby("fiscal_year").per_head.transform("mean"))
    )

    computed = db.scores("published_features")
    db.api.activate("dn_2004")
    assert stored(db) == OPTIONAL[:3]
    assert db.scores("published_features") == computed
    assert shown(db) == shown(db, "__live")


def test_no_digit_of_a_statistic_depends_on_the_order_in_which_rows_are_read(db):
    before = shown(db, "__live")
    for table in ("filings", "statements"):
        db.rows(f"create index shuffled on {table} (md5(filing_id::text)); cluster {table} using shuffled")
        db.rows("drop index shuffled")
    assert shown(db, "__live") == before


def test_a_mean_keeps_the_small_values_beside_large_ones_that_cancel_out(db, tmp_path):
    added = [9e14, 0.01, 0.03, -9e14]
    rows = [filing(n, 2021, employees=1, gross_margin=value) for n, value in enumerate(added)]
    db.api.score(write_table(tmp_path / "a.csv", rows))
    assert db.value("select mean_value_added from ooghe_means where fiscal_year = 2021") == 0.01


@pytest.mark.parametrize("chosen", ["true", "fiscal_year = 2019", "company_id = 'SYN0000001'"])
def test_a_query_computes_them_only_if_it_shows_them_and_then_once(db, chosen):
    def aggregates(plan):
        """How often each node that takes medians or means has run."""
        if plan["Node Type"] == "Aggregate" and re.search(r"percentile_cont|employees", str(plan["Output"])):
            yield plan["Actual Loops"]
        for below in plan.get("Plans", []):
            yield from aggregates(below)

    def most_runs(view):
        (found,) = db.value(f"explain (analyze, verbose, format json) select * from {view} where {chosen}")
        return max(aggregates(found["Plan"]), default=0)

    assert most_runs("features") == 0
    assert most_runs("published_features") == 1


def test_freezing_stores_them_so_that_new_filings_move_nothing(db, tmp_path):
    before = shown(db)
    db.api.build(settings={"statistics": "frozen"})
    assert stored(db) == OPTIONAL
    db.api.score(write_table(tmp_path / "a.csv", [filing(n, 2019, employees=1, gross_margin=9) for n in range(9)]))
    assert shown(db) == before


def test_scoring_one_filing_refreshes_every_statistic_that_is_stored(db, tmp_path):
    db.api.activate("dn_2004")
    before = shown(db)
    extreme = filing("NEW", 2019, nace="47110", legal_form="SA", **{"9901": -4000000})
    db.api.score(write_table(tmp_path / "a.csv", [extreme]))
    after = shown(db)
    assert after == shown(db, "__live")
    assert all(after[name] != before[name] for name in OPTIONAL[:3] + OTHERS)
    assert db.findings(status=0) == {}


def test_freezing_first_stores_what_an_earlier_release_put_off(db):
    db.rows("delete from sector_quartiles__stored; delete from stored_years where relation = 'sector_quartiles'")
    db.rows("insert into deferred_parts values ('sector_quartiles', 2019, '', 0)")
    db.rows("call stop_refreshing('sector_quartiles', is_freezing => true)")
    found = shown(db)["sector_quartiles"]
    assert found
    assert found == shown(db, "__live")["sector_quartiles"]
    assert db.rows("table deferred_parts") == []
