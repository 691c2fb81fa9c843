"""The dbt package in a user's project, on their own tables."""

import json
import re

import pandas as pd
import pytest
from helpers import SOUND_SCORE, Dbt

pytestmark = pytest.mark.slow


@pytest.fixture
def bank(embedded, tmp_path):
    for db in embedded.lend(None):
        dbt = Dbt(tmp_path, "warehouse", db)
        db.rows((dbt.folder / "raw.sql").read_text())
        yield db, dbt


def test_the_example_builds_beside_models_and_macros_of_the_same_name_and_documents_every_column(bank):
    db, dbt = bank
    (dbt.folder / "models/features.sql").write_text("select 1 as mine")
    (dbt.folder / "macros").mkdir()
    (dbt.folder / "macros/theirs.sql").write_text(
        "{% macro ratio(a, b) %}1{% endmacro %}{% macro text(a) %}{% endmacro %}"
    )
    dbt.run("compile")
    assert "WARN=0 ERROR=0 SKIP=0" in dbt.run("build")
    found = db.rows(
        "select status, reasons, score from analytics_finhealth.financial_health order by company_id, fiscal_year"
    )
    assert found[0] == {"status": "provisional", "reasons": "distribution_assumed", "score": pytest.approx(SOUND_SCORE)}
    assert found[1] == {"status": "missing_input", "reasons": "cash_at_bank", "score": None}
    assert db.column("select distinct reasons from analytics_finhealth.scores where model = 'altman_z_prime'") == [
        "ebit,retained_earnings,revenue"
    ]
    assert db.column("select company_name from analytics.companies_to_review") == ["Example Couriers"]
    assert set(db.column("select viewname from pg_views where schemaname = 'analytics'")) == {
        "stg_companies",
        "features",
        "companies_to_review",
    }
    for view in db.column("select viewname from pg_views where schemaname = 'analytics_finhealth'"):
        assert db.value(f"select count(v::text) = count(*) from analytics_finhealth.{view} as v")

    dbt.run("docs", "generate")
    manifest, catalogue = (
        json.loads((dbt.folder / f"target/{name}.json").read_text()) for name in ("manifest", "catalog")
    )
    ours = {key: node for key, node in manifest["nodes"].items() if node["package_name"] == "finhealth"}
    assert {node["resource_type"] for node in ours.values()} == {"model", "seed", "test"}
    public = {key: node for key, node in ours.items() if node["schema"] == "analytics_finhealth"}
    assert len(public) > 20
    for key, node in ours.items():
        assert node["resource_type"] == "test" or (node["description"] and key in catalogue["nodes"]), key
    later_studies = [node for node in ours.values() if re.match("studies/(?!vivet)", node["path"])]
    for key, node in public.items():
        assert node["contract"]["enforced"]
        describing = [node, *later_studies] if node["name"] == "published_features" else [node]
        described = {name for each in describing for name, column in each["columns"].items() if column["description"]}
        assert described == set(catalogue["nodes"][key]["columns"])
        assert all(column["comment"] for column in catalogue["nodes"][key]["columns"].values())


def test_variables_choose_schemas_bounds_and_what_a_blank_means_and_a_contract_holds(bank):
    db, dbt = bank
    db.rows("update raw.jaarrekeningen set winst = 'NaN' where ondernemingsnummer = 'B'")
    (dbt.folder / "macros").mkdir()
    rule = "{% macro generate_schema_name(name, node) %}{{ name or 'theirs' }}{% endmacro %}"
    (dbt.folder / "macros/names.sql").write_text(rule)
    del dbt.variables["finhealth_companies"]
    dbt.variables["finhealth_filings_columns"] |= {
        "name": "'Firm ' || ondernemingsnummer",
        "extra_rating": "length(ondernemingsnummer)",
    }
    dbt.variables |= {
        "finhealth_schema": "risk", "finhealth_internal_schema": "risk_works", "finhealth_blank_is_nil": True,
        "finhealth_minimum_population": 1, "finhealth_upper_percentile": 0.5, "finhealth_stored_scores": "copy",
    }  # fmt: skip
    dbt.run("build")
    assert [
        tuple(row.values())
        for row in db.rows(
            "select company_name, status, reasons from risk.stored_financial_health order by company_id, fiscal_year"
        )
    ] == [
        *[("Firm A", "provisional", "age_assumed,distribution_assumed,legal_form_unknown")] * 2,
        ("Firm B", "missing_input", "net_income"),
    ]
    assert db.column("select upper_bound from risk.winsor_bounds where feature = 'short_term_debt_ratio'") == [
        0.25,
        0.25,
    ]
    assert db.column("select extra_rating from risk.features") == [1, 1, 1]
    assert db.value("select count(*) from risk_works.stg_filings") == db.value(
        "select count(*) + 1 from theirs.stg_companies"
    )

    view = dbt.folder / "../../dbt_project/models/marts/ratios.sql"
    view.write_text(view.read_text().replace("    closing_date,", "    closing_date, 1 as undeclared,"))
    dbt.variables["finhealth_active_models"] = ["altman"]
    dbt.variables |= {"finhealth_legal_events": "raw.ondernemingen", "finhealth_legal_events_columns": {"evnt": "1"}}
    errors = dbt.run("run", "--select", "ratios", "int_model_versions", "company_events", status=1)
    for error in ("enforced contract", "names altman. Choose from", "maps evnt, which is not a column of ours"):
        assert error in errors
    dbt.variables["finhealth_companies"] = "raw.ondernemingen"
    assert "has no column company_id. Name yours" in dbt.run("run", "--select", "stg_companies", status=1)
    assert "undeclared" not in db.row("select * from risk.ratios limit 1")


# Ooghe's means as the first release froze them, with no country. dbt lists the tables before this hook runs.
FROZEN_MEANS = """
    {% if execute %}
        {% set means = api.Relation.create(schema='lake_finhealth_internal', identifier='ooghe_means', type='table') %}
        {% do adapter.cache_added(means) %}
        create table {{ means }} as select 2020 as fiscal_year, 7d as mean_value_added, 5d as mean_staff_costs
    {% endif %}
"""


def test_spark_scores_a_users_catalogue_table_with_the_seeded_models_and_keeps_frozen_statistics(on_spark):
    amounts = (
        "400000 as total_equity_and_liabilities, 400000 as total_assets, 200000 as current_assets, 250000 as equity,"
        " 0 as provisions, 150000 as amounts_payable, 100000 as current_liabilities, 0 as current_investments,"
        " 40000 as operating_result, 20000 as depreciation, 4000 as financial_charges, 27000 as net_income"
    )
    table = "{{ config(materialized='table') }} select "
    (on_spark.folder / "models/accounts.sql").write_text(
        f"{table} firm, 2020 as fiscal_year, bank, {amounts} from values ('A', 90000), ('B', null) as rows (firm, bank)"
    )
    (on_spark.folder / "models/all_scores.sql").write_text(table + "* from {{ ref('finhealth', 'financial_health') }}")
    on_spark.project["vars"] = {
        "finhealth_filings": "{{ ref('accounts') }}",
        "finhealth_filings_columns": {"company_id": "firm", "cash_at_bank": "bank"},
        "finhealth_statistics": "frozen",
    }
    on_spark.project["on-run-start"] = FROZEN_MEANS
    # One process and no metastore start much faster.
    profile = on_spark.folder / "profiles.yml"
    profile.write_text(re.sub('"local-cluster.*', "local", profile.read_text()).replace(": hive", ": in-memory"))
    on_spark.run("build", "--select", "+all_scores", "--indirect-selection", "cautious")
    found = pd.read_parquet(on_spark.folder / "spark-warehouse/lake.db/all_scores").set_index("company_id")
    assert (found.status["A"], found.score["A"]) == ("provisional", pytest.approx(SOUND_SCORE))
    assert (found.status["B"], found.reasons["B"]) == ("missing_input", "cash_at_bank")
    means = pd.read_parquet(on_spark.folder / "spark-warehouse/lake_finhealth_internal.db/ooghe_means")
    assert means.to_dict("records") == [
        {"fiscal_year": 2020, "mean_value_added": 7, "mean_staff_costs": 5, "peer_country": "BE", "currency": "EUR"}
    ]
