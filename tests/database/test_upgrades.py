"""Databases that an earlier release, a publication or an undone load left in a state that must still build."""

import shutil

import pytest
from helpers import ROOT, SOUND_SCORE, filing, write_table

from finhealth_db.database import published
from finhealth_db.database.target import Database
from finhealth_db.exporting.backup import restore

# The first release wrote it. It has one invented filing, frozen bounds, an edited coefficient of altman_z, an edited
# label of nbb_2011@1, and an active nbb_2011@2 with another link.
RELEASE_BACKUP = ROOT / "tests/faults/upgrade/release_backup.zip"
VERSIONS = "select model || '@' || model_version from model_versions where model_version > 1 and model !~ '^general' order by 1"


@pytest.fixture
def release(monkeypatch, tmp_path):
    """Changes the text of a file of published models, as a later release would."""
    for table, file in published.FILES.items():
        monkeypatch.setitem(published.FILES, table, shutil.copy(file, tmp_path / file.name))

    def change(table, old, new):
        text = published.FILES[table].read_text()
        assert old in text
        published.FILES[table].write_text(text.replace(old, new))

    return change


def test_a_corrected_model_arrives_once_beside_the_users_edits_and_the_user_is_told(db, release, caplog):
    db.rows("update coefficients set coefficient = 2 where model = 'nbb_2011' and term = 'gross_operating_return'")
    edited = db.rows("select * from coefficients where model = 'nbb_2011' order by term")
    release("coefficients", "nbb_2011,1,,intercept,-4.1932", "nbb_2011,1,,intercept,-4.2")
    db.api.sql("select 1")
    assert "finhealth models activate nbb_2011@2" in caplog.text
    caplog.clear()
    release("coefficients", "nbb_2011,1,,intercept,-4.2", "nbb_2011,1,,intercept,-4.20")
    db.api.sql("select 1")
    assert caplog.text == ""
    assert db.column(VERSIONS) == ["nbb_2011@2"]
    assert db.rows("select * from coefficients where (model, model_version) = ('nbb_2011', 1) order by term") == edited
    assert db.column(
        "select coefficient from coefficients where (model, model_version) = ('nbb_2011', 2) and term in ('gross_operating_return', 'intercept') order by term"
    ) == [-2.0465, -4.2]
    assert db.value("select active_version from models where model = 'nbb_2011'") == 1

    unused = (ROOT / "sql/doctor/unused_corrections.sql").read_text()
    assert db.value(unused) == "nbb_2011@2"
    db.rows("call activate_model('nbb_2011'); call rollback_model('nbb_2011')")
    assert db.value("select active_version from models where model = 'nbb_2011'") == 1
    assert db.value(unused) is None


def test_a_new_description_adds_no_version_and_leaves_the_users_own(db, release):
    db.rows("update model_versions set title = 'Mine' where model = 'sim_1'")
    titles = "select title from model_versions where model in ('nbb_2011', 'sim_1', 'sim_2') order by model"
    release("model_versions", "Simple-intuitive model", "SIM")
    for old, new in [("Financial health indicator", "The indicator"), ("The indicator", "An indicator")]:
        release("model_versions", old, new)
        assert db.api.sql(titles).title.tolist() == [f"{new} of the National Bank of Belgium", "Mine", "SIM 2"]


@pytest.mark.slow
def test_the_first_releases_backup_opens_under_a_publication_and_gets_only_true_corrections(db, release, tmp_path):
    administrator = db.server.admin_url.rsplit("/", 1)[0] + "/" + db.name
    type(db)(administrator, db.name, db.server).rows("create publication everything for all tables")
    # The first release gave its stored tables no replica identity.
    for table in db.column("select tablename from pg_tables where tablename ~ '__stored$'"):
        db.rows(f"alter table {table} replica identity default")
    release("model_classes", "nbb_2011,1,2,-5.66,", "nbb_2011,1,2,-5.67,")
    with db.connect() as connection:
        restore(connection, Database(db.url), RELEASE_BACKUP)
    assert db.column(VERSIONS) == ["nbb_2011@2", "nbb_2011@3"]
    assert db.row("select model_version, score from financial_health") == {
        "model_version": 2,
        "score": pytest.approx(SOUND_SCORE),
    }
    assert db.value("select count(*) from coefficients where model = 'altman_z' and coefficient = 2") == 1
    assert db.column("select model_version from model_classes where class_label = 'gunstig'") == [1]
    assert db.column("select nspname from pg_namespace where nspname ~ 'restoring'") == []

    db.api.build(settings={"statistics": "stored", "stored_scores": "history"})
    assert len(db.api.score(write_table(tmp_path / "b.csv", [filing("B")]))) == 1
    assert db.value("select count(*) from stored_scores") == 2
    without_identity = (
        "select relname from pg_class where relkind = 'r' and relnamespace::regnamespace::text ~ '^finhealth'"
        " and relreplident = 'd' and oid not in (select indrelid from pg_index where indisprimary)"
    )
    assert db.column(without_identity) == []


@pytest.mark.slow
def test_views_shed_extra_columns_that_are_gone_and_the_most_extreme_settings_build(db, tmp_path):
    db.api.load(write_table(tmp_path / "a.csv", [filing(rating=3, gone=1)]))
    db.api.build()
    db.rows("create view public.mine as select * from features; grant select on int_features to pg_monitor")
    # As after a build that got no further than this view: it has room for them, and those above it have not.
    room = 1600 - db.value("select count(*) from pg_attribute where attrelid = 'int_features'::regclass and attnum > 0")
    added = ", ".join(f"0::float8 as extra_c{number}" for number in range(room))
    definition = db.value("select pg_get_viewdef('int_features')").rstrip(";")
    db.rows(f"create or replace view finhealth_internal.int_features as select *, {added} from ({definition}) as v")
    db.rows("delete from extra_columns where name = 'gone'")

    extremes = {
        "lower_percentile": "0." + "0" * 320 + "1", "upper_percentile": "0.5", "minimum_population": "999999999",
        "minimum_peers": "999999999", "loss_given_default": "0.000001", "horizon_days": "9999", "as_of": "1900-01-01",
        "minimum_capital_private": "0", "minimum_capital_public": "999999999999", "failure_events": "0",
    }  # fmt: skip
    db.api.build(settings=extremes)
    assert db.row("select extra_rating, extra_gone from public.mine") == {"extra_rating": 3, "extra_gone": None}
    assert db.column("select name from feature_catalogue where origin = 'extra'") == ["extra_rating"]
    assert db.value("select score from scores") == pytest.approx(SOUND_SCORE)
    assert db.value("select has_table_privilege('pg_monitor', 'int_features', 'select')")
    assert db.column("select relname from pg_class where relname ~ '__retired_'") == []
    for view in db.column("select viewname from pg_views where schemaname = 'finhealth'"):
        assert db.value(f"select count(v::text) = count(*) from {view} as v")
