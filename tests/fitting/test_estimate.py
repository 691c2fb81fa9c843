"""The estimators on arrays, against statsmodels' own defaults."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from statsmodels.discrete.discrete_model import Logit, Probit

from finhealth_db.regression.estimate import estimate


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
