"""The Python API does what the commands do. What each result holds is tested in the folder of its subject."""

import csv
import json
import subprocess
import sys
from datetime import date, timedelta

import pandas as pd
import pytest
from helpers import SOUND_SCORE, filing, riskier_flagship

import finhealth_db
from finhealth_db import FinhealthError


@pytest.fixture
def loaded(db):
    exposure = {"company_id": "A", "exposure": 12345, "portfolio": "trade"}
    db.api.load(pd.DataFrame([filing("A", name="Anvil"), filing("B")]), pd.DataFrame([exposure]))
    return db


def printed(db, *arguments, status=0):
    return json.loads(db.cli(*arguments, "--format", "json", status=status).stdout)


def active(models):
    return models.loc[models.is_active.fillna(False).astype(bool), ["model", "model_version"]].to_numpy().tolist()


def test_importing_it_leaves_out_what_few_methods_need():
    code = "import sys, finhealth_db.api; print([m for m in ('matplotlib', 'dbt', 'sqlalchemy') if m in sys.modules])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"


@pytest.mark.parametrize(
    ("method", "options", "command", "words"),
    [
        ("company_report", {"company": "A", "year": 2020, "language": "nl"}, "company A --lang nl", 'lang="nl"'),
        ("model_report", {"horizon_days": 365}, "model --horizon 365", "log_short_term_debt_ratio"),
        ("portfolio_report", {"portfolio": "trade"}, "portfolio trade", "12,345"),
    ],
)
def test_a_report_is_the_page_that_the_command_writes(loaded, tmp_path, method, options, command, words):
    ours, theirs = tmp_path / "new" / "api.html", tmp_path / "command.html"
    page = getattr(loaded.api, method)(**options, out=str(ours))
    loaded.cli("report", *command.split(), "--out", theirs)
    assert words in page
    assert page == ours.read_text(encoding="utf-8") == theirs.read_text(encoding="utf-8")


def test_refused_input_raises_our_error_and_writes_no_file(loaded, tmp_path):
    api, out = loaded.api, tmp_path / "out"
    (other := tmp_path / "other.json").write_text("{}")
    for call, message in [
        (lambda: api.company_report("Z", out=out), "No accounts of company Z"),
        (lambda: api.company_report("A", language="de", out=out), "no report in 'de'"),
        (lambda: api.portfolio_report("loans", out=out), "portfolios: trade"),
        (lambda: api.export_model("absent", out=out), "absent"),
        (lambda: api.show_model("nbb_2011@one"), "is not NAME or NAME@VERSION"),
        (lambda: api.import_model(other), "other.json is not a model"),
        (lambda: api.restore(other), "other.json is damaged"),
        (lambda: api.history("A", on="31/12/2024"), "is not a date"),
        (lambda: api.history("A"), "The history has nothing on A"),
        (lambda: api.monitor(), "Name a model"),
        (lambda: api.monitor("nbb_2011", as_of="soon"), "as_of can't be 'soon'"),
        (lambda: finhealth_db.connect(loaded.url, schema="typo").backup(out), "no schema typo to back up"),
    ]:
        with pytest.raises(FinhealthError, match=message):
            call()
    assert not out.exists()


def test_the_lists_are_those_of_the_commands(loaded):
    api = loaded.api
    assert active(api.list_models()) == [["nbb_2011", 1]]
    assert list(api.list_models().model) == [row["model"] for row in printed(loaded, "models", "list")]
    assert list(api.list_loads().kind) == ["filings", "exposures"]
    assert list(api.list_loads().sha256) == [row["sha256"] for row in printed(loaded, "loads", "list")]
    assert "interest_burden" in set(api.list_features().name) - set(api.list_features(amounts=True).name)
    assert "total_assets" in set(api.list_features(amounts=True).name)
    shown = api.show_model("nbb_2011")
    assert list(shown) == list(printed(loaded, "models", "show", "nbb_2011"))
    assert shown["coefficients"].iloc[0][["term", "coefficient"]].tolist() == ["intercept", -4.1932]


def test_a_model_is_exported_imported_rolled_back_and_deactivated(loaded, tmp_path):
    api, file = loaded.api, tmp_path / "model.json"
    riskier_flagship(loaded)
    text = api.export_model("nbb_2011@2", out=file)
    assert text == file.read_text(encoding="utf-8") == loaded.cli("models", "export", "nbb_2011@2").stdout

    def score():
        return loaded.value("select score from financial_health where company_id = 'A'")

    assert active(api.import_model(file, activate=True)) == [["nbb_2011", 2]]
    assert score() == pytest.approx(SOUND_SCORE + 1)
    assert active(api.rollback("nbb_2011")) == [["nbb_2011", 1]]
    assert score() == pytest.approx(SOUND_SCORE)
    assert active(api.deactivate("nbb_2011")) == []
    assert loaded.rows("select from scores") == []


@pytest.mark.slow
def test_a_model_is_imported_under_another_name(db, tmp_path):
    db.api.export_model("nbb_2011", out=tmp_path / "model.json")
    versions = db.api.import_model(tmp_path / "model.json", name="mine")
    assert (list(versions.model), active(versions)) == (["mine"], [])


def test_a_feature_is_removed(db):
    db.rows("call add_feature('one', '1', '1')")
    db.api.remove_feature("one")
    assert db.rows("select from custom_features") == []


def test_monitor_gives_the_lights_and_objections_of_the_strict_command(loaded):
    lights = loaded.api.monitor("nbb_2011", as_of=date(2024, 12, 31))
    done = loaded.cli("validate", "nbb_2011", "--strict", "--as-of", "2024-12-31", "--format", "json", status=1)
    red, untested = lights.attrs["objections"]
    assert red.startswith("Red: ")
    assert untested.startswith("Nothing has tested nbb_2011@1.")
    assert f"Error: {red} {untested}" in done.stderr
    assert lights.light[0] == "red", lights
    assert list(lights.measure) == [row["measure"] for row in json.loads(done.stdout)["monitoring"]]


@pytest.mark.slow
def test_history_gives_the_changes_or_what_held_on_a_day(loaded):
    loaded.api.build(settings={"stored_scores": "history"})
    today = loaded.value("select current_date")
    assert list(loaded.api.history("A")["changes"].score) == [pytest.approx(SOUND_SCORE)]
    assert list(loaded.api.history("A", on=today.isoformat())["scores"].score) == [pytest.approx(SOUND_SCORE)]
    assert loaded.api.history("A", on=today - timedelta(2))["scores"].empty


def test_parquet_and_seeds_hold_the_accounts_and_the_models(loaded, tmp_path):
    written = loaded.api.export_parquet(str(tmp_path / "parquet")).set_index("file").rows
    assert written[str(tmp_path / "parquet/filings/part-0.parquet")] == 2
    assert sorted(pd.read_parquet(tmp_path / "parquet/companies").company_id) == ["A", "B"]
    seeds = loaded.api.export_seeds(tmp_path / "seeds")
    assert sorted(seeds.file) == sorted(map(str, (tmp_path / "seeds").glob("*.csv")))
    with (tmp_path / "seeds/finhealth_models.csv").open() as file:
        assert [row["model"] for row in csv.DictReader(file) if row["active_version"]] == ["nbb_2011"]


@pytest.mark.slow
def test_the_script_makes_a_database_that_scores(db, embedded, tmp_path):
    script = db.api.export_sql(out=tmp_path / "finhealth.sql")
    assert script == (tmp_path / "finhealth.sql").read_text(encoding="utf-8")
    for other in embedded.lend(None):
        other.rows("\n".join(line for line in script.splitlines() if not line.startswith("\\")))
        assert other.value("select to_regclass('financial_health') is not null")
        assert list(other.api.score(pd.DataFrame([filing()])).score) == [pytest.approx(SOUND_SCORE)]


@pytest.mark.slow
def test_a_backup_is_restored_and_the_doctor_then_finds_nothing(loaded, embedded, tmp_path):
    counts = loaded.api.backup(str(tmp_path / "backup.zip"))
    assert counts.set_index("table").rows["filings"] == 2
    with pytest.raises(FinhealthError, match="is in use"):
        loaded.api.restore(tmp_path / "backup.zip")
    for other in embedded.lend(None):
        before = other.api.doctor().set_index("check")
        assert list(before.result[["connection", "migrations", "build"]]) == ["ok", "failed", "skipped"]
        assert "is not installed" in before.details["migrations"]
        other.api.restore(tmp_path / "backup.zip")
        assert other.contents() == loaded.contents()
        assert set(other.api.doctor().result) == {"ok"}
