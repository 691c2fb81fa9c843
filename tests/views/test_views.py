"""The views are live, and a build breaks nothing that users made."""

import re
import subprocess

import pytest
import warm_dbt
from helpers import SOUND_SCORE, cli, filing, on_one_server, write_table

INSERT = """
    insert into companies (company_id) values ('by hand') on conflict do nothing;
    with added as (
        insert into filings (company_id, closing_date, is_correction) values ('by hand', '2031-12-31', {correction})
        returning filing_id
    )
    insert into statements (
        filing_id, total_assets, current_assets, cash_at_bank, current_liabilities, operating_result, depreciation,
        financial_charges, net_income
    )
    select filing_id, 400000, 200000, 90000, 100000, 40000, 20000, {interest}, 27000 from added
"""


def test_a_filing_inserted_with_sql_is_scored_in_the_next_query(any_db):
    any_db.rows(INSERT.format(correction=True, interest=4000))
    assert any_db.value("select score from financial_health") == pytest.approx(SOUND_SCORE)
    any_db.rows(INSERT.format(correction=False, interest=8000))
    assert any_db.value("select score from scores") == pytest.approx(SOUND_SCORE)
    any_db.rows("delete from filings where is_correction")
    assert any_db.value("select score from scores") == pytest.approx(SOUND_SCORE + 8.8396 * 0.01)


def test_an_edited_coefficient_counts_in_the_next_query_and_is_logged(any_db, tmp_path):
    any_db.api.load(write_table(tmp_path / "a.csv", [filing()]))
    any_db.rows("update coefficients set coefficient = -3.1932 where model = 'nbb_2011' and term = 'intercept'")
    for view in ("financial_health", "scores"):
        assert any_db.value(f"select score from {view}") == pytest.approx(SOUND_SCORE + 1)
    assert any_db.value("select details from registry_log where action = 'edit'") == {
        "segment": "",
        "term": "intercept",
        "before": -4.1932,
        "after": -3.1932,
    }


def test_a_term_that_is_not_built_is_never_left_out_silently(db, tmp_path):
    file = write_table(tmp_path / "a.csv", [filing()])
    db.api.load(file)
    db.rows(
        "insert into coefficients (model, model_version, term, coefficient) values ('nbb_2011', 1, 'equity_ratio', 2)"
    )
    unbuilt = {"status": "missing_input", "reasons": "terms_not_built", "score": None}
    for view in ("financial_health", "scores"):
        assert db.row(f"select status, reasons, score from {view}") == unbuilt
    assert db.api.score(file).score[0] == pytest.approx(SOUND_SCORE + 2 * 0.625)


def test_no_filing_drops_out_when_the_flagship_is_not_active(db, tmp_path):
    db.api.load(write_table(tmp_path / "a.csv", [filing()]))
    db.rows("update models set active_version = null")
    assert db.row("select status, reasons from financial_health") == {
        "status": "missing_input",
        "reasons": "model_not_active",
    }
    assert db.rows("select * from scores") == []


@pytest.mark.slow
@on_one_server
def test_a_users_view_and_grant_survive_a_build_that_changes_the_views(any_db, tmp_path):
    any_db.api.score(write_table(tmp_path / "a.csv", [filing(rating=3)]))
    any_db.rows(
        "create view public.mine as select * from financial_health;"
        "create view public.my_features as select * from features;"
        "grant select on financial_health to pg_monitor"
    )
    any_db.api.load(write_table(tmp_path / "b.csv", [filing("B", audit_fee=7)]))
    any_db.rows(
        "insert into coefficients (model, model_version, term, coefficient) values ('nbb_2011', 1, 'extra_rating', 1)"
    )
    cli("build", "--db", any_db.url)
    assert any_db.value("select score from mine where company_id = 'A'") == pytest.approx(SOUND_SCORE + 3)
    assert any_db.value("select has_table_privilege('pg_monitor', 'financial_health', 'select')")
    assert any_db.column("select extra_rating from my_features order by company_id") == [3, None]
    assert list(any_db.row("select * from features where company_id = 'B'").items())[-2:] == [
        ("extra_rating", None),
        ("extra_audit_fee", 7),
    ]


@pytest.mark.slow
def test_a_build_leaves_unchanged_views_alone(db):
    definitions = "select string_agg(xmin::text, ' ' order by oid) from pg_rewrite"
    before = db.value(definitions)
    db.api.build()
    assert db.value(definitions) == before


def test_every_public_column_has_a_comment_and_views_have_plain_types(db):
    columns = db.rows(
        "select relname, relkind, attname, atttypid::regtype::text as type, col_description(attrelid, attnum) as comment,"
        " obj_description(attrelid) as purpose from pg_attribute join pg_class on pg_class.oid = attrelid"
        " where relnamespace = 'finhealth'::regnamespace and relkind in ('r', 'v') and attnum > 0"
        " and relname <> 'alembic_version'"
    )
    assert {"ratios", "features", "winsor_bounds", "scores", "financial_health"} <= {
        column["relname"] for column in columns
    }
    assert [column for column in columns if not column["comment"] or not column["purpose"]] == []
    plain = {"text", "integer", "bigint", "double precision", "date", "boolean", "timestamp with time zone"}
    assert {column["type"] for column in columns if column["relkind"] == "v"} <= plain


def test_one_company_is_found_by_index_through_every_view(any_db):
    any_db.rows(
        "insert into companies (company_id) select n::text from generate_series(1, 20000) as n;"
        "insert into filings (company_id, closing_date, version) select company_id, '2020-12-31', 1 from companies;"
        "insert into statements (filing_id, total_assets) select filing_id, 1 from filings; analyze"
    )
    for view in ("ratios", "features", "scores", "financial_health", "statement_lines", "score_contributions"):
        plan = "\n".join(any_db.column(f"explain select * from {view} where company_id = '77'"))
        assert "filings_company_id_key" in plan
        assert not [table for table in ("filings", "statements", "companies") if f"Seq Scan on {table}" in plan], plan


def test_one_year_of_many_is_found_by_index_through_every_view(any_db):
    any_db.rows(
        "insert into companies (company_id) select n::text from generate_series(1, 500) as n;"
        "insert into filings (company_id, closing_date, version)"
        " select company_id, make_date(year, 12, 31), 1 from generate_series(1980, 2020) as year, companies order by 2;"
        "insert into statements (filing_id, total_assets) select filing_id, 1 from filings; analyze"
    )
    for view in ("ratios", "features", "published_features", "scores", "financial_health", "score_contributions"):
        plan = "\n".join(any_db.column(f"explain select * from {view} where fiscal_year = 2000"))
        # A statistic that no model needs is not stored, and is computed from all filings.
        if view == "published_features":
            plan = re.sub(r"^( +)CTE computed\n(\1 .*\n)+", "", plan + "\n", flags=re.MULTILINE)
        assert "filings_fiscal_year_idx" in plan
        assert not [table for table in ("filings", "statements") if f"Seq Scan on {table}" in plan], plan
    assert "overdue_credit" not in "".join(any_db.column("explain select failed from labels where fiscal_year = 2000"))


def test_score_runs_no_dbt_when_nothing_needs_building(db, tmp_path, monkeypatch):
    monkeypatch.setattr(subprocess, "Popen", None)
    monkeypatch.setattr(warm_dbt, "run", None)
    assert db.api.score(write_table(tmp_path / "a.csv", [filing()])).score[0] == pytest.approx(SOUND_SCORE)
