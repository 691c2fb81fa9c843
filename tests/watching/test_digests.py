"""Consecutive digests miss no news, however it was stored, and a correction that lowers the class is a downgrade."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import pandas as pd
from helpers import FAULTS, ROOT, filing, wait_until

WEAK = {"54/58": 500, "42/48": 390000, "17/49": 440000, "10/15": -40000, "9901": -90000, "9904": -95000}
WAITING = "select exists (select from pg_locks join pg_database on oid = database where datname = %s and not granted)"


def now():
    return datetime.now().isoformat()


def digest(db, since):
    news = db.api.changes(since)
    return list(zip(news.change, news.company_id, strict=True))


def test_a_load_that_is_open_during_one_digest_is_in_the_next(db):
    with db.connect() as blocker, ThreadPoolExecutor(1) as pool:
        with blocker.transaction():
            blocker.execute("lock load_files in exclusive mode")
            loading = pool.submit(db.api.load, FAULTS / "loads/events_jan.csv")
            wait_until(lambda: db.value(WAITING, db.name))
            moment = now()
            assert digest(db, "2020-01-01") == []
        loading.result()
    assert digest(db, moment) == [("standing", "DEMO-2")]


def test_a_digest_waits_for_news_that_has_its_time_but_is_not_yet_visible(db):
    with db.connect() as writer, ThreadPoolExecutor(1) as pool:
        with writer.transaction():
            writer.execute(
                "insert into companies values ('A'); insert into legal_events values ('A', '2020-01-01', 'bankruptcy')"
            )
            writer.execute("set constraints all immediate")
            reading = pool.submit(digest, db, "2021-01-01")
            wait_until(lambda: db.value(WAITING, db.name))
        assert reading.result() == [("standing", "A")]


def test_what_plain_sql_stores_is_news_when_it_commits(db):
    db.api.load(pd.DataFrame([filing(name) for name in "ABCD"]))
    with db.connect() as writer, writer.transaction():
        writer.execute(
            "insert into filings (company_id, closing_date) values ('A', '2021-12-31');"
            "insert into filings (company_id, closing_date, filed_on) values ('B', '2019-12-31', '2020-06-01');"
            "insert into legal_events values ('C', '2021-03-01', 'bankruptcy');"
            "update companies set legal_situation = 'bankrupt' where company_id = 'D'"
        )
        moment = now()
    assert digest(db, moment) == [("standing", "D"), ("standing", "C"), ("lost_class", "A"), ("filing", "B")]
    moment = now()
    db.rows("update companies set name = 'Renamed'")
    db.api.load(pd.DataFrame([{"company_id": "D", "name": "Again"}, {"company_id": "C", "failed_on": None}]))
    assert digest(db, moment) == []
    db.api.remove("C")
    assert db.rows("select from arrivals where company_id = 'C'") == []


def test_a_correction_is_compared_with_the_version_that_it_replaces(db, caplog):
    db.api.load(ROOT / "examples/filings")
    moment = now()
    db.api.load(FAULTS / "loads/correction.csv")
    before = db.contents()
    for since in (moment, "2020-01-01"):
        row = db.api.changes(since).query("company_id == 'DEMO-1'").iloc[0]
        assert (row.change, row.kind, row.previous_class, row.health_class) == ("downgrade", "correction", 1, 9)
    assert db.contents() == before

    db.server.run(f"alter database {db.name} set default_transaction_read_only = on")
    assert digest(db, moment) == [("correction", "DEMO-1")]
    assert "Corrections are compared only with the year before" in caplog.text


def test_a_fall_is_a_downgrade_although_two_years_or_versions_came_at_once(db):
    db.api.load(pd.DataFrame([filing("YEARS"), filing("VERSIONS")]))
    moment = now()
    db.api.load(
        pd.DataFrame([filing("YEARS", 2021, **WEAK), filing("YEARS", 2022, **WEAK), filing("VERSIONS", **WEAK)])
    )
    db.api.load(pd.DataFrame([filing("VERSIONS", **WEAK | {"54/58": 501})]))
    assert sorted(digest(db, moment)) == [("downgrade", "VERSIONS"), ("downgrade", "YEARS"), ("filing", "YEARS")]
