"""Under sampling weights, a test of calibration uses the variance that the model predicts."""

import numpy as np
import pandas as pd
import pytest
from helpers import FAULTS
from scipy import special

from finhealth_db.evaluation import metrics

# For each way to sample: how many filings a row stands for, by its outcome and its probability.
DESIGNS = {
    "all rows": lambda failed, probability: np.ones(len(failed)),
    "a tenth of the survivors": lambda failed, probability: np.where(failed, 1.0, 10.0),
    "a fifth of the safe rows": lambda failed, probability: np.where(probability > 0.03, 1.0, 5.0),
    "both": lambda failed, probability: np.where(failed, 1.0, 4.0) * np.where(probability > 0.03, 1.0, 3.0),
}


def sample(design, random, size=6000):
    """The outcomes, probabilities and weights of the rows that were kept."""
    score = random.normal(-3, 0.7, size)
    failed = random.random(size) < special.expit(score)
    probability = special.expit(score)
    weights = DESIGNS[design](failed, probability)
    kept = random.random(size) < 1 / weights
    return failed[kept], probability[kept], weights[kept]


@pytest.mark.parametrize("design", DESIGNS)
def test_the_effective_size_gives_the_spread_that_a_right_model_has(design):
    random, gaps = np.random.default_rng(1), []
    for _ in range(400):
        failed, probability, weights = sample(design, random)
        group = metrics.bands(probability, 5)
        failures, filings = metrics.calibration_counts(failed, probability, weights, group)
        predicted = metrics.group_means(probability, weights, group)
        gaps.append((failures - filings * predicted) / np.sqrt(filings * predicted * (1 - predicted)))
    np.testing.assert_allclose(np.std(gaps, axis=0), 1, atol=0.15)


def test_a_class_without_failures_counts_as_many_filings_as_its_survivors_stand_for():
    failed = np.r_[np.zeros(200, bool), np.ones(50, bool)]
    group = np.r_[np.zeros(100, int), np.ones(150, int)]
    failures, filings = metrics.calibration_counts(failed, np.full(250, 0.02), np.where(failed, 1.0, 10.0), group)
    # Every failure was kept, so 1,000 filings have had none.
    assert (failures[0], filings[0]) == pytest.approx((0, 1000))


@pytest.mark.slow
def test_the_lights_follow_the_predicted_variance(db):
    table = pd.read_csv(FAULTS / "models/one_weight.csv")
    db.api.load(table)
    intercept, slope = db.api.fit("mine", ["x"], train=(2020, 2020), test=(2022, 2022))["coefficients"].coefficient
    for weights in (None, "w"):
        db.api.fit("mine", ["x"], train=(2020, 2020), test=(2022, 2022), weights=weights, activate=True)
        assert "observed_to_expected of score in 2022" in db.cli("validate", "mine", "--strict", status=1).stderr
    ratio = db.value(
        "select value from monitoring where measure = 'observed_to_expected' and model = 'mine' and is_latest"
    )
    assert ratio == pytest.approx(2.37, abs=0.005)

    failed, probability, weights = sample("a tenth of the survivors", np.random.default_rng(2))
    x = (special.logit(probability) - intercept) / slope
    later = pd.DataFrame({"fiscal_year": 2023, "failed": failed.astype(int), "x": x, "w": weights})
    db.api.load(later.assign(company_id=[f"C{number}" for number in later.index]))
    found = db.row("select * from int_backtests where model = 'mine' and fiscal_year = 2023")
    # Each row would weigh 1 as a failure, and 10 as a survivor.
    assert found["deviation"] == pytest.approx(np.sqrt(10 * probability @ (1 - probability)), rel=1e-4)
    assert found["expected"] == pytest.approx(weights @ probability, rel=1e-4)

    # validate counts the same rows as an unweighted sample, whose gap must be as many standard deviations.
    group = np.zeros(len(failed), int)
    (failures,), (filings,) = metrics.calibration_counts(failed, probability, weights, group)
    (rate,) = metrics.group_means(probability, weights, group)
    # It takes the variance at the mean probability, and the view at each row's own.
    mixing = np.mean(probability * (1 - probability)) / (rate * (1 - rate))
    gap = (failures - filings * rate) / np.sqrt(filings * rate * (1 - rate) * mixing)
    assert (found["failures"] - found["expected"]) / found["deviation"] == pytest.approx(gap, rel=1e-3)
