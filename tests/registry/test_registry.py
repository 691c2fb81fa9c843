"""Versions, activation, rollback, export and import."""

import json

import psycopg
import pytest
from helpers import filing, on_one_server, write_table
from psycopg.types.json import Jsonb


def model(intercept, **terms):
    rows = [{"term": term, "coefficient": value} for term, value in {"intercept": intercept, **terms}.items()]
    about = {"origin": "fitted", "title": "By hand", "method": "logit", "population": "all", "higher_is_riskier": True}
    return {"finhealth_model_format": 1, "model": "mine", **about, "coefficients": rows}


@pytest.mark.slow
@on_one_server
def test_versions_are_activated_and_rolled_back_from_sql_and_logged(any_db, tmp_path):
    db = any_db
    db.api.load(write_table(tmp_path / "a.csv", [filing()]))
    assert [db.value("select import_model(%s)", Jsonb(model(number))) for number in (1, 2, 3, 3)] == [1, 2, 3, 3]
    state = "select model_version, score, reasons from scores where model = 'mine'"
    db.rows("call activate_model('mine', 1)")
    assert db.row(state) == {"model_version": 1, "score": None, "reasons": "terms_not_built"}
    db.api.build()
    for statement, version in [
        ("activate_model('mine', 2)", 2),
        ("activate_model('mine')", 3),
        ("activate_model('mine')", 3),
        ("rollback_model('mine')", 2),
        ("rollback_model('mine')", 1),
    ]:
        db.rows(f"call {statement}")
        assert db.row(state) == {"model_version": version, "score": version, "reasons": None}
    with pytest.raises(psycopg.errors.RaiseException, match="no earlier active version"):
        db.rows("call rollback_model('mine')")

    db.value("select import_model(%s)", Jsonb(model(0, equity_ratio=8)))
    with pytest.raises(psycopg.errors.RaiseException, match="would go blank"):
        db.rows("call activate_model('mine')")
    db.cli("models", "activate", "mine")
    assert db.row(state)["score"] == 5
    db.rows("call rollback_model('mine')")
    assert db.row(state)["score"] == 1
    db.rows("call deactivate_model('mine')")
    assert db.rows(state) == []
    log = db.column(
        "select action || coalesce(model_version::text, '') from registry_log where model = 'mine' order by entry_id"
    )
    assert log == [
        "activate1",
        "activate2",
        "activate3",
        "rollback2",
        "rollback1",
        "activate4",
        "rollback1",
        "deactivate",
    ]


def test_several_models_are_activated_together_or_not_at_all(db):
    db.value("select import_model(%s)", Jsonb(model(1)))
    assert "mine has no version 7" in db.cli("models", "activate", "mine", "mine@7", status=1).stderr
    assert "no model 'yours'" in db.cli("models", "activate", "mine", "yours", status=1).stderr
    assert db.column("select model from model_catalogue where is_active") == ["nbb_2011"]


@on_one_server
@pytest.mark.slow
def test_an_exported_model_brings_its_formulas_and_scores_the_same_elsewhere(db, empty_db, tmp_path):
    accounts = write_table(tmp_path / "a.csv", [filing(rating=2)])
    db.api.load(accounts)
    db.api.add_features({"cover": "operating_result / interest * rating"})
    clips = [{"feature": "cover", "lower_clip": 0, "upper_clip": 15.5}]
    db.value("select import_model(%s)", Jsonb(model(0.1, cover=1 / 3) | {"clips": clips}))
    db.cli("models", "export", "mine", "--out", tmp_path / "mine.json")
    assert "mine uses it" in db.cli("features", "add", "cover", "1", status=1).stderr
    assert "mine uses it" in db.cli("features", "remove", "cover", status=1).stderr

    for _ in range(2):
        empty_db.cli("models", "import", tmp_path / "mine.json", "--activate")
    empty_db.api.load(accounts)
    assert empty_db.row("select model_version, score from scores where model = 'mine'") == {
        "model_version": 1,
        "score": 0.1 + 1 / 3 * 15.5,
    }
    assert empty_db.cli("models", "export", "mine").stdout == (tmp_path / "mine.json").read_text()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("not json", "is not a model"),
        (json.dumps(model(1) | {"finhealth_model_format": 2}), "not a model in format 1"),
        (json.dumps(model(1, nothing=2)), "uses nothing"),
        (json.dumps(model(1, **{"extra_a'); drop table filings; --": 2})), "term_is_well_formed"),
        (json.dumps(model(1) | {"population": "martians"}), "population"),
        (json.dumps(model(1) | {"model": "nbb_2011"}), "must be a logit on its population"),
        (json.dumps(model(1) | {"features": [{"name": "log_age", "formula": "1", "postfix": "1"}]}), "built-in name"),
    ],
)
def test_a_bad_model_file_is_refused_whole(db, tmp_path, content, message):
    (tmp_path / "m.json").write_text(content)
    before = db.rows("select * from model_catalogue order by model, model_version")
    assert message in db.cli("models", "import", tmp_path / "m.json", status=1).stderr
    assert db.rows("select * from model_catalogue order by model, model_version") == before


def test_show_lists_a_direct_edit(db):
    db.rows("update coefficients set coefficient = -4 where model = 'nbb_2011' and term = 'intercept'")
    shown = json.loads(db.cli("models", "show", "nbb_2011", "--format", "json").stdout)
    assert shown["coefficients"][0]["coefficient"] == -4
    assert "-4.1932" in shown["history"][-1]["details"]
