"""The dbt package in projects that are set up in other ordinary ways. Each run of dbt serves several tests."""

import json
import shutil

import pytest
import yaml
from helpers import ROOT, SOUND_SCORE, Dbt

pytestmark = pytest.mark.slow

FAULTS = ROOT / "tests/faults/package"
AWKWARD_ROWS = """
    alter table raw.accounts add "Currency" text, add extra_rating text, add is_audited boolean;
    update raw.accounts set "Currency" = 'eur ', extra_rating = ' 4.5', is_audited = true where company_id = 1;
    update raw.accounts set "Currency" = 'usd', extra_rating = 'n/a', is_audited = false where company_id = 2;
    insert into raw.accounts (company_id, closing_date, total_assets) values (4, '2021-12-31', 400000);
    alter table raw.accounts add country text;
    update raw.accounts set country = case company_id when 1 then 'België' when 2 then ' fr' end;
    create table raw.events as select * from (values ('BE 0001', 'Faillissement'), ('2', 'Judicial Reorganisation')) as v (company_id, event);
    create table raw.exposures as select 1 as company_id, 1000 as exposure, 45 as loss_given_default;
"""


def variables(name):
    return yaml.safe_load((FAULTS / name / "dbt_project.yml").read_text())["vars"]


def project(folder, db, *names):
    """The example project, with the files and variables of these faults in place of its own."""
    dbt = Dbt(folder, "warehouse", db)
    shutil.rmtree(dbt.folder / "models")
    dbt.variables.clear()
    for name in names:
        shutil.copytree(FAULTS / name, dbt.folder, dirs_exist_ok=True)
        dbt.variables |= variables(name)
    return dbt


def results(dbt):
    """The status and message of each node of the last run, by name."""
    ran = json.loads((dbt.folder / "target/run_results.json").read_text())["results"]
    return {each["unique_id"].split(".")[2]: (each["status"], each["message"]) for each in ran}


@pytest.fixture(scope="module")
def awkward(embedded, tmp_path_factory):
    """One schema, a model of our name, views by default, 53 extra columns and frozen bounds, built three times."""
    for db in embedded.lend(None):
        db.rows((FAULTS / "raw.sql").read_text() + AWKWARD_ROWS)
        dbt = db.dbt = project(tmp_path_factory.mktemp("awkward"), db, "one_schema", "many_extras", "all_views")
        dbt.project["flags"]["require_ref_searches_node_package_before_root"] = True
        dbt.variables["finhealth_filings_columns"] |= {"extra_audited": "is_audited", "extra_rating": "extra_rating"}
        dbt.variables |= {
            "finhealth_blank_is_nil": "false",
            "finhealth_exported_seeds": "false",
            "finhealth_minimum_population": 1,
            "finhealth_legal_events": "(select *, date '2022-06-01' as event_date from raw.events) as dated",
            "finhealth_exposures": "raw.exposures",
            "finhealth_failure_events": ["bankruptcy", "Judicial Reorganisation"],
        }
        dbt.project["models"] = {"+materialized": "view"}
        db.refusal = dbt.run("run", "--select", "ratios", status=2)
        cure = db.refusal[db.refusal.index("  models:\n") :].split("\n")[:3]
        dbt.project["models"] |= yaml.safe_load("\n".join(cure))["models"]

        dbt.project["models"]["finhealth"]["+grants"] = {"select": ["pg_monitor", "pg_checkpoint", "public"]}
        dbt.run("build", "--empty", "--select", "+financial_health")
        dbt.run("build", status=1)
        db.results, db.scores_before = results(dbt), db.scores("analytics.financial_health")

        db.rows("create view public.mine as select * from analytics.financial_health")
        db.rows((FAULTS / "all_views/more.sql").read_text())
        dbt.project["models"]["finhealth"]["+grants"] = {"select": ["pg_monitor"]}
        dbt.run("run", "--select", "nbb_percentiles", "nbb_bounds_by_year", "financial_health")
        yield db


def test_views_by_default_are_refused_with_lines_that_keep_frozen_scores_and_users_views(awkward):
    assert "`+materialized: view`" in awkward.refusal
    assert [row for row in awkward.scores("public.mine") if row["company_id"] != "3"] == awkward.scores_before
    assert awkward.value("select count(*) from public.mine") == 4


def test_an_empty_build_of_one_mart_on_a_new_schema_passes_and_freezes_nothing(awkward):
    assert awkward.value("select bounds_source from public.mine where company_id = '1'") == "own_year"


def test_a_users_stg_companies_is_read_in_the_same_schema_whichever_package_ref_searches_first(awkward):
    assert awkward.rows("table analytics.stg_companies") == [{"company_id": 1, "legal_form": "private_limited"}]
    assert awkward.row("select score, reasons from public.mine where company_id = '1'") == {
        "score": pytest.approx(SOUND_SCORE),
        "reasons": "age_assumed,distribution_assumed,period_unknown",
    }


def test_many_extra_columns_build_and_text_and_booleans_are_numbers(awkward):
    found = awkward.rows(
        "select extra_r1, extra_r51, extra_rating, extra_audited from analytics.features where company_id < '3' order by company_id"
    )
    assert [tuple(row.values()) for row in found] == [
        (27000, pytest.approx(27000 / 51), 4.5, 1),
        (-30000, pytest.approx(-30000 / 51), None, 0),
    ]


def test_a_role_taken_out_of_grants_loses_its_access(awkward):
    allowed = "select has_table_privilege(%s, 'analytics.financial_health', 'select')"
    assert [awkward.value(allowed, role) for role in ("pg_monitor", "pg_checkpoint")] == [True, False]


def test_words_are_read_in_any_case_and_the_text_false_is_false(awkward):
    assert awkward.value("select reasons from public.mine where company_id = '2'") == "country,currency"
    assert awkward.value("select status from public.mine where company_id = '4'") == "missing_input"
    assert awkward.column("select company_id from analytics.company_events where is_failure") == ["2"]


def test_ids_and_events_in_other_spellings_warn_and_a_percentage_for_a_fraction_fails(awkward):
    assert {name: status for name, (status, _) in awkward.results.items() if status in ("warn", "fail", "error")} == {
        "company_ids_are_written_alike": "warn",
        "events_are_in_our_words": "warn",
        "losses_given_default_are_fractions": "fail",
    }


def test_a_deferred_build_of_stored_scores_makes_its_schema_and_finds_the_extra_columns(awkward):
    dbt = awkward.dbt
    shutil.copytree(dbt.folder / "target", dbt.folder / "state")
    (dbt.folder / "macros/schema.sql").unlink()
    dbt.variables["finhealth_stored_scores"] = "copy"
    dbt.run("build", "--defer", "--state", "state", "--select", "stored_scores", "features")
    assert awkward.scores("analytics_finhealth.stored_scores") == awkward.scores("analytics.scores") != []
    assert awkward.value("select max(extra_rating) from analytics_finhealth.features") == 4.5


def test_an_ephemeral_input_a_company_given_twice_and_slips_in_variables_are_refused(embedded, tmp_path):
    for db in embedded.lend(None):
        db.rows(
            (FAULTS / "raw.sql").read_text()
            + "create table raw.twice as select 1 as company_id, 'BE' as country from raw.accounts"
        )
        dbt = project(tmp_path, db, "ephemeral")
        dbt.variables |= {"finhealth_companies": "raw.twice", "finhealth_minimum_populaton": 5}
        dbt.run("build", "--select", "+int_model_versions", "stg_filings", "stg_companies", status=1)
        found = results(dbt)
        assert "ephemeral model my_accounts" in found["stg_filings"][1]
        assert "config(materialized='view')" in found["stg_filings"][1]
        assert "Write finhealth_minimum_population" in found["int_model_versions"][1]
        assert found["one_row_for_each_company"][0] == "fail"

        dbt.variables["finhealth_upper_percentile"] = 99
        assert "upper_percentile must be a number from 0.5 to 1, not 99" in dbt.run("parse", status=2)


def test_the_country_of_the_filings_serves_a_table_of_companies_that_has_none(awkward):
    rows = awkward.rows("select company_id, country from analytics.filing_facts where company_id in ('1', '2', '4')")
    assert {row["company_id"]: row["country"] for row in rows} == {"1": "BE", "2": "FR", "4": None}
