"""The estimators on arrays, against statsmodels' own defaults."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from sklearn.metrics import log_loss
from statsmodels.discrete.discrete_model import Logit, Probit

from finhealth_db.fitting.piecewise import estimate_piecewise
from finhealth_db.regression.estimate import estimate
from finhealth_db.regression.terms import design_matrix, features_of


@pytest.mark.parametrize(("method", "peer"), [("logit", Logit), ("probit", Probit)])
@pytest.mark.parametrize("filings", [3_000, 60_000])
def test_coefficients_and_clustered_errors_are_those_of_statsmodels(method, peer, filings):
    random = np.random.default_rng(1)
    companies = random.integers(filings // 3, size=filings)
    matrix = np.c_[np.ones(filings), random.normal(size=filings), random.random(filings) < 0.05]
    failed = random.random(filings) < expit(matrix @ [-3, 1, 0.5] + random.normal(size=filings // 3)[companies])
    expected = peer(failed, matrix).fit(disp=False, cov_type="cluster", cov_kwds={"groups": companies})
    found = estimate(["intercept", "a", "b"], matrix, failed, pd.Series(companies), method)
    assert found.coefficients == pytest.approx(expected.params, rel=1e-8)
    assert found.standard_errors == pytest.approx(expected.bse, rel=1e-8)


def test_pairs_find_two_features_that_act_together_and_each_stays_monotone():
    random = np.random.default_rng(1)
    rows = pd.DataFrame(random.normal(size=(6000, 3)), columns=list("abc")).assign(_company=range(6000))
    rows["_failed"] = random.logistic(size=6000) < -2 + 5 * rows.a.clip(0, 1) * (-rows.b).clip(0, 1)
    additive, found = (
        estimate_piecewise(rows[:3000], list("abc"), [], [], np.ones(3000), {}, n) for n in (False, True)
    )
    assert not any("*" in term for term in additive.terms)
    assert next(features_of([term]) for term in found.terms if "*" in term) == ["a", "b"]
    before, after = (
        log_loss(rows._failed[3000:], expit(design_matrix(rows[3000:], each.terms) @ each.coefficients))
        for each in (additive, found)
    )
    assert after < 0.99 * before
    # An unknown value counts as an average one, in the pairs too.
    means = [
        design_matrix(each, found.terms).mean(0) @ found.coefficients
        for each in (rows[:3000], rows[:3000].assign(a=np.nan))
    ]
    assert means[0] == pytest.approx(means[1])
    grid = pd.DataFrame(itertools.product(np.linspace(-3, 3, 20), repeat=2), columns=["a", "b"]).assign(c=0.0)
    score = (design_matrix(grid, found.terms) @ found.coefficients).reshape(20, 20)
    assert np.diff(score, axis=0).min() >= -1e-12
    assert np.diff(score, axis=1).max() <= 1e-12
