"""The setting marts=stored. A connection with finhealth.marts = live computes the same names, which is the reference."""

import json
from datetime import date

import psycopg
import pytest
from helpers import SOUND_SCORE, filing, on_one_server, riskier_flagship, write_table

import finhealth_db
from finhealth_db import FinhealthError
from finhealth_db.database import marts

pytestmark = on_one_server

MARTS = [
    "filing_facts",
    "company_health",
    "company_standing",
    "watchlist",
    "class_shares",
    "class_migration",
    "population_risk",
    "monitoring",
    "portfolio_risk",
    "portfolio_summary",
]


@pytest.fixture(scope="module")
def storing(server):
    for template in server.lend(server.template):
        template.api.load(finhealth_db.synth(250, (2016, 2019), seed=3))
        template.rows(
            "insert into exposures (company_id, exposure) select company_id, 1000 from companies order by 1 limit 20"
        )
        template.rows("call activate_model('altman_z_double_prime')")
        template.api.build(settings={"marts": "stored", "minimum_population": 20, "minimum_peers": 3})
        yield template


@pytest.fixture
def db(storing):
    yield from storing.server.lend(storing)


def read(db, *settings, views=MARTS):
    """The last digits of a sum depend on the order of its rows. The nudge keeps a sum of cents off a rounding tie."""
    with db.connect() as connection:
        for setting in settings:
            connection.execute(f"set finhealth.{setting}")
        return {
            view: sorted(
                repr([f"{cell * (1 + 1e-12):.9g}" if isinstance(cell, float) else cell for cell in row])
                for row in connection.execute(f"select * from {view}")
            )
            for view in views
        }


@pytest.mark.slow
def test_stored_rows_equal_the_live_ones_after_every_kind_of_change(db, tmp_path):
    first, second, third = db.column("select company_id from exposures order by 1 limit 3")

    def load(*rows):
        return lambda: db.api.load(write_table(tmp_path / "a.csv", list(rows)))

    def sql(statement):
        return lambda: db.rows(statement)

    def undo():
        db.api.undo(db.value("select max(load_id) from loads"))

    changes = {
        "a new company": load(filing("NEW", 2018), filing("NEW", 2019, **{"42/48": 140000})),
        "a correction": load(filing("NEW", 2018, is_correction=1, **{"9901": -90000})),
        "its undo": undo,
        "a new year": load(filing(first, 2020), filing("NEW", 2020)),
        "an event": load({"company_id": first, "event": "bankruptcy", "event_date": "2019-03-01"}),
        "the event's undo": undo,
        "a debtor that is only in the register": sql(
            "insert into companies (company_id, legal_situation) values ('GONE', 'bankrupt')"
        ),
        "its exposure": load({"company_id": "GONE", "exposure": 5}),
        "an unmatched debt that is late": load(
            {"customer_id": "K1", "due_date": "2019-01-01", "exposure": 50, "credit_limit": 60}
        ),
        "its link": lambda: db.api.match("K1", "NEW"),
        "a linked debt in dollars": lambda: (
            db.rows("insert into exchange_rates values ('USD', 1)"),
            load({"customer_id": "K1", "exposure": 70, "currency": "USD"})(),
        ),
        "a rate": load({"currency": "USD", "per_euro": 2, "rate_date": "2019-01-01"}),
        "an override": lambda: db.api.override("NEW", 9, reason="Invented"),
        "a name and an address": sql(
            f"update companies set name = 'Renamed', postal_code = '1000' where company_id = '{second}'"
        ),
        "an activity": sql(f"update companies set nace = '0111' where company_id = '{second}'"),
        "an id": sql(f"update companies set company_id = 'OTHER' where company_id = '{second}'"),
        "a removal": lambda: db.api.remove(third),
        "a coefficient": sql("update coefficients set coefficient = 0 where term = 'log_age' and model = 'nbb_2011'"),
        "an activation": lambda: db.rows(f"call activate_model('nbb_2011', {riskier_flagship(db)})"),
        "a deactivation": sql("call deactivate_model('altman_z_double_prime')"),
        "a whole year": sql("delete from filings where fiscal_year = 2017"),
        "all events": sql("truncate legal_events"),
    }
    before = read(db)
    assert all(before.values())
    assert before == read(db, "marts = live")
    for name, change in changes.items():
        change()
        assert db.value("select is_stale from mart_freshness"), name
        db.rows("call refresh_statistics()")
        after = read(db)
        assert after == read(db, "marts = live"), name
        assert after != before, name
        assert not db.value("select is_stale from mart_freshness"), name
        before = after


def test_a_refresh_writes_only_what_changed_and_all_of_it_in_one_transaction(db):
    company = db.value("select min(company_id) from company_health where fiscal_year = 2019")
    tables = ("filing_facts", "company_health", "company_standing", "watchlist", "class_shares")
    written = " union all ".join(
        f"select '{name}' as name, xmin::text, t::text from {name}__stored t" for name in tables
    )
    before, refreshed_at = db.rows(written), db.value("select refreshed_at from mart_freshness")
    db.rows("insert into legal_events values (%s, '2021-01-01', 'liquidation')", company)
    assert db.rows(written) == before
    db.rows("call refresh_statistics()")
    new = [row for row in db.rows(written) if row not in before]
    assert {row["name"] for row in new} == {"company_health", "company_standing", "watchlist"}
    assert all(company in row["t"] for row in new)
    assert len({row["xmin"] for row in new}) == 1
    assert db.value("select refreshed_at from mart_freshness") > refreshed_at


def test_new_bounds_send_the_watchlist_only_the_companies_that_they_moved(db, tmp_path):
    """A stamp is written when all of a relation's rows are computed."""
    stamps = "select xmin::text from stored_years where relation = 'watchlist'"
    bounds = "select sum(upper_bound) from winsor_bounds"
    db.rows("call refresh_statistics()")
    stamped, bounded = db.column(stamps), db.value(bounds)
    db.api.load(write_table(tmp_path / "a.csv", [filing("NEW", 2019, **{"9901": -90000})]))
    db.rows("call refresh_statistics()")
    assert db.value(bounds) != bounded
    assert db.column(stamps) == stamped
    assert read(db, views=["watchlist"]) == read(db, "marts = live", views=["watchlist"])


@pytest.mark.slow
def test_backtests_follow_a_model_that_leaves_the_label_that_it_shared(db):
    """The flagship has its paper's horizon, and Altman's model has the setting's."""
    sharing = "select labelled_as from int_shared_labels where model = 'nbb_2011'"
    before = read(db, views=["monitoring"])
    assert db.value(sharing) == "altman_z_double_prime"
    db.api.build(settings={"horizon_days": 365})
    assert db.value(sharing) == "nbb_2011"
    assert before != read(db, views=["monitoring"]) == read(db, "marts = live", views=["monitoring"])


def test_a_change_that_commits_during_a_refresh_is_not_lost(db):
    company = db.value("select min(company_id) from company_health where standing is null")
    with db.connect() as writer, writer.transaction():
        writer.execute("insert into legal_events values (%s, '2021-01-01', 'bankruptcy')", [company])
        db.rows("call refresh_statistics()")
    db.rows("call refresh_statistics()")
    assert db.value("select standing from company_health where company_id = %s", company) == "failed"


def test_a_new_day_makes_the_marts_stale(db):
    company = db.value("select min(company_id) from company_health where standing is null")
    standing = f"select standing from company_health where company_id = '{company}'"
    db.rows("insert into legal_events select %s, as_of + 2, 'bankruptcy' from int_label_settings", company)
    db.rows("call refresh_statistics()")
    assert db.value(standing) is None
    assert not db.value("select is_stale from mart_freshness")

    # Other tests share the server's clock, so only the view that reads it is moved on.
    definition = db.value("select pg_get_viewdef('int_label_settings')")
    later = definition.replace("now()", "(now() + interval '2 days')")
    db.rows(f"create or replace view finhealth_internal.int_label_settings as {later}")
    assert db.value("select is_stale from mart_freshness")
    db.rows("call refresh_statistics()")
    assert db.value(standing) == "failed"


def test_a_connections_own_date_and_model_are_computed_and_never_stored(db):
    stored = read(db)
    then = read(db, "as_of = '2018-06-30'")
    assert then == read(db, "as_of = '2018-06-30'", "marts = live")
    assert then["company_standing"] != stored["company_standing"]
    with db.connect() as connection:
        connection.execute("set finhealth.as_of = '2018-06-30'")
        with connection.transaction():
            connection.execute("delete from stored_years; call refresh_statistics()")
            assert connection.execute("select distinct as_of from company_standing").fetchall() == [
                (date(2018, 6, 30),)
            ]
            chosen = "select distinct model from filing_facts_by_model where model = 'altman_z_double_prime'"
            assert connection.execute(chosen).fetchall() == [("altman_z_double_prime",)]
    assert read(db) == stored


def test_a_statement_that_was_prepared_before_a_new_date_refuses_to_give_the_stored_rows(db):
    with db.connect() as connection:
        connection.execute("prepare dates as select distinct as_of from company_standing")
        stored = connection.execute("execute dates").fetchall()
        connection.execute("set finhealth.as_of = '2018-06-30'")
        with pytest.raises(psycopg.errors.ObjectNotInPrerequisiteState, match="DISCARD PLANS"):
            connection.execute("execute dates")
        connection.execute("discard plans")
        assert connection.execute("execute dates").fetchall() == [(date(2018, 6, 30),)]
        connection.execute("reset finhealth.as_of")
        assert connection.execute("execute dates").fetchall() == stored


def test_a_change_that_began_before_a_mart_was_stored_is_not_lost(db):
    company = db.value("select min(company_id) from company_health where standing is null")
    db.rows("create table entered as table stored_relations; delete from stored_relations")
    with db.connect() as writer, writer.transaction():
        writer.execute("insert into legal_events values (%s, '2021-01-01', 'bankruptcy')", [company])
        db.rows("insert into stored_relations table entered; call refresh_statistics()")
    db.rows("call refresh_statistics()")
    assert db.value("select standing from company_health where company_id = %s", company) == "failed"


def test_commands_never_show_old_rows_and_a_stress_test_moves_the_losses(db, tmp_path):
    summary = db.api.portfolio(changes=["9901=-1000000"])["summary"].query("dimension == 'all'").iloc[0]
    assert summary.expected_loss > summary.expected_loss_as_filed > 0
    db.api.load(write_table(tmp_path / "a.csv", [filing("NEW", 2010)]))
    assert db.api.sql("select * from filing_facts where company_id = 'NEW'").empty
    done = db.cli("explain", "NEW", "--format", "json")
    assert json.loads(done.stdout)["health"][0]["score"] == pytest.approx(SOUND_SCORE)
    assert "stored marts are out of date" in done.stderr
    assert "out of date. Run `finhealth build`" in db.findings()["marts"]


@pytest.mark.slow
def test_builds_keep_the_marts_equal_and_users_views_on_them(db, tmp_path, monkeypatch):
    db.rows("create view mine as select count(*) from company_health")
    db.api.use("altman_z_double_prime", "nbb_2011")
    stored = read(db)
    assert stored == read(db, "marts = live")
    assert "altman_z_double_prime" in db.column("select model from class_shares")
    with pytest.raises(FinhealthError, match="marts=live"):
        db.api.build(settings={"statistics": "live"})

    db.api.build(settings={"marts": "live"})
    assert read(db) == stored
    assert db.value("table mine") == len(stored["company_health"])
    assert db.rows("select from pg_tables where tablename = 'company_health__stored'") == []
    db.rows("update companies set name = 'Renamed'")
    assert db.column("select distinct company_id from stale_companies") == [None]
    assert not db.value("select statistics_are_stale()")
    db.rows("call refresh_statistics()")
    assert db.rows("table stale_companies") == []

    assert "marts=stored" not in db.cli("doctor").stdout
    monkeypatch.setattr(marts, "MANY_FILINGS", 2)
    assert "marts=stored" in db.cli("doctor", "--format", "csv").stdout
    assert "marts=stored" in db.cli("load", write_table(tmp_path / "a.csv", [filing("A"), filing("B")])).stderr
