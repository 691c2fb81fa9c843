"""Whole studies: a known model is recovered, and real failures are predicted well."""

import pandas as pd
import pytest
from analysts_day import assert_the_day_rests_on
from helpers import unbuilt_fits
from labelled import STUDIES
from sklearn.metrics import roc_auc_score

import finhealth_db

pytestmark = pytest.mark.slow


def test_a_refit_recovers_the_coefficients_that_made_a_synthetic_register(db):
    register = finhealth_db.synth(46000, (2012, 2016), seed=0)
    assert len(register) >= 200_000
    db.api.load(register)
    with unbuilt_fits():
        found = db.api.fit("again", like="nbb_2011")["coefficients"].set_index("term")
    published = (
        db.api.sql("select term, coefficient from coefficients where model = 'nbb_2011'").set_index("term").coefficient
    )
    assert set(found.index) == set(published.index)
    assert ((found.coefficient - published).abs() / found.standard_error).max() < 3.5


@pytest.mark.parametrize(("name", "test_rows", "least_auc"), [("US", 12063, 0.867), ("Poland", 1773, 0.833)])
def test_the_piecewise_model_predicts_real_failures_as_scored_in_sql(db, data, name, test_rows, least_auc):
    study = STUDIES[name](db.api, data / "labelled")
    db.api.fit("mine", study.features, method="piecewise", activate=True, **study.split)
    test = (
        study.table(db.api)
        .query("part == 'test'")
        .merge(db.api.sql("select filing_id, score from scores where model = 'mine'"))
    )
    assert test.score.count() == test_rows
    assert roc_auc_score(test.failed, test.score) >= least_auc
    if name == "US":
        exposures = [{"company_id": name, "exposure": 1000} for name in db.column("table companies limit 300")]
        db.api.load(pd.DataFrame(exposures))
        db.api.use("mine")
        assert_the_day_rests_on(db, ["mine"])
