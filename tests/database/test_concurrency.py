"""Dashboards and other commands at work beside a command."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from helpers import SOUND_SCORE, filing, on_one_server, riskier_flagship, start, wait_until, write_table

pytestmark = pytest.mark.slow


@contextmanager
def readers(db, *queries, pause=0.02):
    """Yields the set of the distinct results. An error in any reader is raised at the end."""
    seen, finished = set(), threading.Event()

    def read(query):
        with db.connect() as connection:
            while not finished.wait(pause):
                seen.add(tuple(connection.execute(query)))

    with ThreadPoolExecutor(len(queries)) as pool:
        running = [pool.submit(read, query) for query in queries]
        try:
            yield seen
        finally:
            finished.set()
        for reader in running:
            reader.result()


def test_readers_get_no_error_and_one_version_during_loads_builds_activations_and_rollbacks(any_db, tmp_path):
    def table(name, **extra):
        return write_table(tmp_path / f"{name}.csv", [filing(f"{name}{n}", 2000 + n % 5, **extra) for n in range(50)])

    any_db.api.load(table("a"))
    summary = "select model_version, round(score::numeric, 5)::float8, count(*) from {} group by 1, 2"
    contributions = (
        "(select model_version, sum(contribution) as score from score_contributions group by filing_id, 1) as sums"
    )
    # The join is empty if one mart is refreshed before the other.
    marts = "company_health join filing_facts using (filing_id, model_version, score)"
    views = ("financial_health", "scores", "stored_scores", contributions, marts)
    with readers(any_db, *map(summary.format, views), pause=0.2) as seen:
        wait_until(lambda: seen)
        any_db.api.load(table("b", rating=1))
        any_db.api.build(settings={"stored_scores": "history", "marts": "stored"})
        riskier_flagship(any_db, equity_ratio=2)
        any_db.api.activate("nbb_2011")
        wait_until(lambda: len(seen) > 2)
        any_db.cli("models", "rollback", "nbb_2011")
        for version in [2, 1] * 3:
            any_db.rows(f"call activate_model('nbb_2011', {version})")
            any_db.rows("call refresh_statistics()")
            time.sleep(0.1)
    first, second = round(SOUND_SCORE, 5), round(SOUND_SCORE + 1 + 2 * 0.625, 5)
    assert seen == {((1, first, 50),), ((1, first, 100),), ((2, second, 100),)}


def test_a_build_gets_through_between_queries_that_never_pause(db):
    with readers(db, *[f"select pg_sleep({seconds})::text, count(*) from winsor_bounds" for seconds in (1, 1.3, 1.7)]):
        db.api.build(settings={"minimum_population": 7})
    assert "filings >= 7)" in db.value("select pg_get_viewdef('nbb_bounds')")


def both_succeed(db, *commands):
    running = [start(*command, env={"FINHEALTH_DB": db.url}) for command in commands]
    messages = [each.communicate()[1] for each in running]
    assert [each.returncode for each in running] == [0, 0], messages
    return "".join(messages)


@on_one_server
def test_two_loads_on_a_new_database_and_two_builds_at_once_all_succeed(empty_db, tmp_path):
    files = [
        write_table(tmp_path / f"{first}.csv", [filing(n) for n in range(first, first + 600)]) for first in (0, 300)
    ]
    both_succeed(empty_db, *[("load", file) for file in files])
    assert "Waiting for another build to finish" in both_succeed(empty_db, ["build"], ["build"])
    assert empty_db.value("select count(*) from filings") == 900
    assert empty_db.column("select score from scores") == [pytest.approx(SOUND_SCORE)] * 900
