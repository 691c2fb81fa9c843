"""Every published model on invented filings: in the database, in the dbt package and in the exported SQL script.

A model that is added later needs no change here. It is activated and compared across the three, and its own test file
holds it to its paper.
"""

import shutil
import subprocess
from collections import Counter

import invented_filings
import pytest
from expected_scores import COEFFICIENTS, expected_scores
from helpers import PATH, Dbt, assert_reasons_add_up, copy_rows, on_one_server

from finhealth_db import wording

CASES = invented_filings.draw()
PUBLISHED = "select distinct model from model_catalogue where origin = 'published' order by 1"
ACCOUNTS = ("companies", "filings", "statements", "other_amounts", "filing_extras", "output_gaps")


@pytest.fixture(scope="module")
def product(embedded, tmp_path_factory):
    for db in embedded.lend(embedded.template):
        invented_filings.load(db, CASES, tmp_path_factory.mktemp("filings"))
        for name, value in invented_filings.SETTINGS.items():
            db.rows("insert into settings (name, value) values (%s, %s)", name, value)
        db.api.activate(*db.column(PUBLISHED))
        yield db


@pytest.fixture(scope="module")
def scores(product):
    return read_scores(product, "finhealth")


@pytest.fixture(scope="module")
def expected():
    return expected_scores(CASES)


def read_scores(db, schema):
    """By model, then by company."""
    found = {}
    for row in db.rows(f"select * from {schema}.scores"):
        assert found.setdefault(row["model"], {}).setdefault(row["company_id"], row) is row
    return found


def assert_as_expected(found, expected):
    assert found.keys() == expected.keys()
    for company, wanted in expected.items():
        row = found[company]
        assert (row["status"], row["score"], row["probability"]) == pytest.approx(
            (wanted.status, wanted.score, wanted.probability), abs=1e-9
        ), row
        assert row["health_class"] in wanted.classes, row


def assert_agrees(found, scores, expected):
    """With the papers, and with the database in every column and for every model."""
    for model in expected:
        assert_as_expected(found[model], expected[model])
    assert found.keys() == scores.keys()
    for model, rows in scores.items():
        assert found[model] == {company: pytest.approx(row, abs=1e-9) for company, row in rows.items()}


@pytest.mark.parametrize("model", COEFFICIENTS)
def test_the_model_gives_its_papers_scores_classes_and_statuses(scores, expected, model):
    assert_as_expected(scores[model], expected[model])


@pytest.mark.slow
def test_the_reasons_of_every_published_model_add_up_and_have_words_in_each_language(product):
    for model in product.column(PUBLISHED):
        labels = set(assert_reasons_add_up(product, model, least=5).label)
        assert labels <= wording._table("labels").keys(), model


def test_every_published_model_scores_many_filings_of_each_format(product, scores):
    formats = {row["company_id"]: row["format"] for row in product.rows("select company_id, format from filings")}
    assert sorted(scores) == sorted(product.column(PUBLISHED))
    for model, rows in scores.items():
        assert rows.keys() == formats.keys()
        scored = Counter(formats[company] for company, row in rows.items() if row["score"] is not None)
        assert min(scored["full"], scored["abbreviated"], scored["micro"]) >= 15, (model, scored)


def test_the_filings_reach_every_segment_class_and_status(scores, expected):
    for model, rows in expected.items():
        segments = Counter(row.segment for row in rows.values())
        assert min(segments[segment] for segment in COEFFICIENTS[model]) >= 10, model
        classes = {number for row in rows.values() for number in row.classes if number}
        assert len(classes) == max(row["class_count"] or 0 for row in scores[model].values()), model
    statuses = {row.status for rows in expected.values() for row in rows.values()}
    assert statuses == {"scored", "provisional", "out_of_scope", "missing_input"}


@pytest.mark.slow
@on_one_server
def test_the_dbt_package_agrees_from_its_own_seeds(product, scores, expected, empty_db, tmp_path):
    empty_db.rows("create schema raw")
    dbt = Dbt(tmp_path, "warehouse", empty_db)
    dbt.variables.clear()
    for table in ACCOUNTS:
        copy_rows(product, f"select * from {table}", empty_db, f"raw.{table}", create=True)
        dbt.variables[f"finhealth_{table}"] = f"raw.{table}"
    empty_db.rows("analyze")
    dbt.variables |= {f"finhealth_{name}": value for name, value in invented_filings.SETTINGS.items()}
    dbt.variables["finhealth_active_models"] = list(scores)
    dbt.run("build", "--select", "+scores", "--resource-type", "seed", "--resource-type", "model")
    assert_agrees(read_scores(empty_db, "analytics_finhealth"), scores, expected)


@pytest.mark.slow
@on_one_server
def test_the_sql_script_agrees(product, scores, expected, empty_db, tmp_path):
    product.cli("export", "--sql", "--out", tmp_path / "finhealth.sql")
    psql = [shutil.which("psql", path=PATH), "--set", "ON_ERROR_STOP=1", "--file", tmp_path / "finhealth.sql"]
    done = subprocess.run([*psql, empty_db.url], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for table in ACCOUNTS:
        names = product.value(
            "select string_agg(attname, ', ') from pg_attribute"
            " where attrelid = %s::regclass and attnum > 0 and attgenerated = '' and not attisdropped",
            table,
        )
        copy_rows(product, f"select {names} from {table}", empty_db, f"{table} ({names})")
    empty_db.rows("analyze; call refresh_statistics()")
    assert_agrees(read_scores(empty_db, "finhealth"), scores, expected)
