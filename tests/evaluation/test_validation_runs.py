"""Verdicts, their record, the reasons for changes of model, and what a person sees of a fit and a validation."""

import csv
import hashlib
import io
import struct

import pandas as pd
import psycopg
import pytest
from helpers import riskier_flagship, unbuilt_fits
from sklearn.metrics import roc_auc_score

import finhealth_db
from finhealth_db import FinhealthError

SCORED = (
    "select company_id, fiscal_year, failed, score, probability from financial_health"
    " join (select filing_id, failed from labels) as labels using (filing_id)"
    " where failed is not null and score is not null order by 1, 2"
)
SUMMARY = "model,model_version,sample,filings,failures,auc,auc_low,auc_high,gini,ks,brier,hosmer_lemeshow,hosmer_lemeshow_p,in_sample,label,horizon_days,as_of"
FIT = ["fit", "mine", "--features", "debt_ratio,cash_to_assets"]


@pytest.fixture(scope="module")
def template(embedded):
    def fill(db):
        db.api.score(finhealth_db.synth(1500, (2015, 2016), seed=5))

    return embedded.prepared("validated", fill, embedded.template)


@pytest.fixture
def db(embedded, template):
    yield from embedded.lend(template)


def last_run(db):
    return db.row("select * from validation_runs order by run_id desc limit 1")


def test_a_validation_is_stored_with_its_rows_and_figures_for_good(db):
    shown = db.cli("validate", "nbb_2011").stdout
    rows, run = db.api.sql(SCORED), last_run(db)
    area = roc_auc_score(rows.failed, rows.score)
    assert shown.startswith(f"nbb_2011@1 passed. AUC {area:.3f} ")
    assert f"It expects {rows.probability.mean():.2%} to fail, and {rows.failed.mean():.2%} did." in shown
    assert len(shown.splitlines()) < 12
    assert (run["verdict"], run["is_strict"], run["validated_by"]) == ("passed", False, db.server.user)
    assert (run["first_year"], run["last_year"], run["filings"]) == (2015, 2016, len(rows))
    assert run["auc"] == run["figures"]["summary"][0]["auc"] == pytest.approx(area)

    # As docs/validation.md describes it.
    numbers = [struct.pack("<4d", row.fiscal_year, row.failed, 1, round(row.score, 9)) for row in rows.itertuples()]
    described = "".join(rows.company_id + "\n").encode() + b"".join(numbers)
    assert run["rows_digest"] == hashlib.sha256(described).hexdigest()
    assert db.api.validate("nbb_2011", years=(2016, 2016))["verdict"].rows_digest[0] != run["rows_digest"]
    assert last_run(db)["options"]["years"] == [2016, 2016]
    for statement in ("update validation_runs set verdict = 'failed'", "delete from validation_runs"):
        with pytest.raises(psycopg.errors.RaiseException, match="append-only"):
            db.rows(statement)


def test_csv_keeps_its_columns(db):
    assert db.cli("validate", "nbb_2011", "--format", "csv").stdout.splitlines()[0] == SUMMARY
    grouped = csv.DictReader(io.StringIO(db.cli("validate", "nbb_2011", "--by", "age", "--format", "csv").stdout))
    assert {row["group"] for row in grouped} == {"1", "2", "3"}
    assert grouped.fieldnames == [*SUMMARY.split(","), "group"]


def test_the_verdict_follows_the_ranking_the_level_and_the_number_of_failures(db):
    def verdict(**options):
        found = db.api.validate("nbb_2011", **options)["verdict"].iloc[0]
        return found.verdict, found.grounds

    assert verdict(horizon_days=20)[0] == "untested"
    # Probabilities for three years are not judged on a label of two.
    assert verdict(horizon_days=730)[0] == "passed"
    db.rows("update coefficients set coefficient = coefficient + 1 where model = 'nbb_2011' and term = 'intercept'")
    word, grounds = verdict()
    assert (word, "beyond chance" in grounds, "too low" in grounds) == ("failed", True, False)
    db.rows("update coefficients set coefficient = -coefficient where model = 'nbb_2011'")
    assert "An AUC of 0.65 or less is too low" in verdict()[1]
    assert db.cli("validate", "nbb_2011").stdout.startswith("nbb_2011@1 failed.")


@pytest.mark.slow
def test_using_a_version_whose_last_strict_validation_failed_warns(db):
    riskier_flagship(db)
    assert "Red: observed_to_expected" in db.cli("validate", "nbb_2011@2", "--strict", status=1).stderr
    failed = last_run(db)
    assert (failed["model_version"], failed["is_strict"], failed["verdict"]) == (2, True, "failed")
    assert "red" in {light["light"] for light in failed["figures"]["monitoring"]}
    db.api.validate("nbb_2011@2", horizon_days=730)
    assert "failed its last strict" not in db.cli("models", "use", "nbb_2011").stderr
    warning = f"nbb_2011@2 failed its last strict validation, run {failed['run_id']} of"
    assert warning in db.cli("models", "use", "nbb_2011@2").stderr
    assert list(db.api.show_model("nbb_2011@2")["validations"].verdict) == ["failed", "passed"]

    db.rows("update coefficients set coefficient = coefficient - 1 where model = 'nbb_2011' and term = 'intercept'")
    assert list(db.api.validate("nbb_2011@2", strict=True)["verdict"].verdict) == ["passed"]
    assert "failed its last strict" not in db.cli("models", "use", "nbb_2011@2").stderr


@pytest.mark.slow
def test_each_change_of_model_has_its_reason_as_text(db):
    reason = "O'Neil's 100% {{ 7*7 }}; drop table models"
    riskier_flagship(db)
    first = db.value("select max(entry_id) from registry_log")
    db.cli("models", "activate", "nbb_2011@2", "--reason", reason)
    db.cli("models", "rollback", "nbb_2011", "--reason", "Too gloomy")
    db.api.use("nbb_2011", "sim_12", reason="A second opinion")
    db.cli("models", "deactivate", "sim_12", "--reason", "Not needed")
    db.api.activate("nbb_2011@2")
    db.rows("begin; set local finhealth.reason = 'By hand'; call rollback_model('nbb_2011'); commit")
    logged = db.rows("select action, reason from registry_log where entry_id > %s order by entry_id", first)
    assert [tuple(entry.values()) for entry in logged] == [
        ("activate", reason),
        ("rollback", "Too gloomy"),
        ("use", "A second opinion"),
        ("activate", "A second opinion"),
        ("deactivate", "Not needed"),
        ("activate", None),
        ("rollback", "By hand"),
    ]
    with pytest.raises(FinhealthError, match="--reason is blank"):
        db.api.deactivate("nbb_2011", reason=" ")


def test_a_fit_leads_with_its_test_and_leaves_the_rest_to_table(db):
    with unbuilt_fits():
        shown = db.cli(*FIT, "--train", 2015, "--test", 2016).stdout.splitlines()
        untested = db.cli(*FIT).stdout
        assert "debt_ratio" in db.cli(*FIT, "--table", "coefficients").stdout
    measured = db.value("select metrics -> 'test' from model_versions where (model, model_version) = ('mine', 1)")
    assert shown[0].startswith(f"mine@1 on the test rows: AUC {measured['auc']:.3f} ")
    assert len(shown) == 3
    assert untested.startswith("mine@2 is untested.")


def test_a_master_scale_warns_when_its_classes_fail_out_of_order(db):
    """By x, the rows fail at 2%, 1% and 30%. A logit puts them in three rising classes."""
    failures = {0: 4, 1: 2, 2: 60}
    rows = [
        {"company_id": f"{x}-{number}", "fiscal_year": 2001, "x": x, "failed": int(number < count), "total_assets": 1}
        for x, count in failures.items()
        for number in range(200)
    ]
    db.api.load(pd.DataFrame(rows))
    with unbuilt_fits():
        warnings = db.api.fit("mine", ["x"], label="given", classes=[0.01, 0.1])["warnings"].warning
        assert warnings.str.contains(r"class 2 fails less often than class 1 \(1.00% against 2.00%\)").any()
        assert (
            not db.api.fit("mine", ["x"], label="given", classes=[0.1])["warnings"].warning.str.contains("order").any()
        )
