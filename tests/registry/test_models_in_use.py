"""Every change of the models in use is logged, and only what is needed comes into use."""

from datetime import date, timedelta

import pandas as pd
import pytest
from helpers import filing, riskier_flagship

from finhealth_db.database.dbt import run_dbt
from finhealth_db.database.target import Database

Z = "altman_z_double_prime"
RESERVES = {"13": 1000, "14": 1000, "67/77": 1000}


def changes(db, setting="primary_models"):
    rows = db.rows(
        "select details from registry_log where action = 'use' and details ->> 'setting' = %s order by entry_id",
        setting,
    )
    return [(row["details"]["before"], row["details"]["after"]) for row in rows]


def test_plain_sql_on_the_settings_is_logged(db):
    moments = []
    for statement in (
        "insert into settings values ('primary_models', 'sim_12,ov82'), ('foreign_models', 'ov82,general_2026')",
        "insert into settings values ('horizon_days', '365')",
        "update settings set value = 'ov82' where name = 'primary_models'",
        "delete from settings where name = 'primary_models'",
        "truncate settings",
    ):
        db.rows(statement)
        moments.append(db.value("select now()"))
    assert changes(db) == [
        (None, "nbb_2011"),
        ("nbb_2011", "sim_12,ov82"),
        ("sim_12,ov82", "ov82"),
        ("ov82", "nbb_2011"),
    ]
    assert changes(db, "foreign_models") == [(None, "ov82,general_2026"), ("ov82,general_2026", "none")]
    assert db.rows("select preference, model, used_for from models_in_use_as_of(%s)", moments[0]) == [
        {"preference": 1, "model": "sim_12", "used_for": "all filings"},
        {"preference": 2, "model": "ov82", "used_for": "all filings"},
        {"preference": 3, "model": "general_2026", "used_for": "filings from abroad"},
    ]
    assert db.column("select model from models_in_use_as_of(now())") == ["nbb_2011"]
    assert list(db.api.show_model("general_2026")["history"].action) == ["publish", "publish", "use", "use"]


def test_a_rollback_looks_past_a_change_of_use_and_removing_an_active_model_is_logged(db):
    db.rows(f"call activate_model('nbb_2011', {riskier_flagship(db)})")
    db.rows("insert into settings values ('primary_models', 'nbb_2011,ov82')")
    db.rows("call rollback_model('nbb_2011')")
    assert db.value("select active_version from models where model = 'nbb_2011'") == 1
    db.rows("delete from models where model = 'nbb_2011'")
    assert db.row("select model, action, details from registry_log order by entry_id desc limit 1") == {
        "model": "nbb_2011",
        "action": "deactivate",
        "details": {"before": 1},
    }


@pytest.mark.slow
def test_commands_and_dbt_variables_are_logged_and_the_history_says_which_model_was_in_use(db, caplog):
    in_dollars = filing("dollars", **RESERVES, currency="USD")
    db.api.load(pd.DataFrame([filing("A", **RESERVES, currency="EUR"), in_dollars]))
    db.api.build(settings={"stored_scores": "history", "primary_models": f"nbb_2011,{Z}"})

    def in_use(company):
        scores = db.api.history(company, on=date.today())["scores"]
        return dict(zip(scores.model, scores.in_use, strict=True))

    assert (in_use("A"), in_use("dollars")) == ({"nbb_2011": True, Z: False}, {"nbb_2011": False, Z: True})
    db.cli("models", "use", Z)
    assert in_use("A") == {"nbb_2011": False, Z: True}
    with db.connect() as connection:
        variables = "finhealth_primary_models: nbb_2011"
        run_dbt(connection, Database(db.url), "run", "--select", "int_primary", "--vars", variables)
    assert [after for _, after in changes(db)] == ["nbb_2011", f"nbb_2011,{Z}", Z, "nbb_2011"]
    assert list(db.api.history("A", on=date.today())["models_in_use"].model) == ["nbb_2011"]

    # As in a database whose log starts after its history.
    db.rows("update registry_log set logged_at = %s", date.today() + timedelta(days=2))
    assert in_use("A") == {"nbb_2011": None, Z: None}
    assert "in_use is unknown" in caplog.text


@pytest.mark.slow
def test_score_activates_models_only_for_the_foreign_filings_that_need_them(db):
    def active():
        return db.column("select model from models where active_version is not null order by 1")

    db.api.use(Z)
    covered = filing("danish", country="DK", **RESERVES)
    assert list(db.api.score(pd.DataFrame([covered])).model) == [Z]
    assert active() == [Z, "nbb_2011"]

    balance_sheet = {"total_assets": 1000, "equity": 400, "current_assets": 500, "current_liabilities": 300}
    bare = pd.DataFrame([{"company_id": "british", "country": "GB", "fiscal_year": 2020, **balance_sheet}])
    scores = db.api.score(pd.DataFrame([covered | {"fiscal_year": 2021}]), bare)
    assert list(scores.model) == ["general_balance_2026", Z]
    assert "dn_2004" not in active()
    assert changes(db, "foreign_models") == [(None, "general_2026,general_balance_2026")]
