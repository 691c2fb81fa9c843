"""Each metric against scikit-learn, SciPy, statsmodels or a published table."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import integrate, stats
from sklearn.metrics import brier_score_loss, confusion_matrix, roc_auc_score, roc_curve
from statsmodels.stats.proportion import proportion_confint

from finhealth_db.evaluation import metrics
from finhealth_db.fitting.classes import find_cutoffs

RANDOM = np.random.default_rng(5)
# Rounded, so that there are ties.
RISK = RANDOM.normal(size=1500).round(1)
PROBABILITY = stats.logistic.cdf(RISK - 2)
FAILED = RANDOM.random(1500) < PROBABILITY
OTHER = RISK + RANDOM.normal(size=1500)


def test_auc_ks_and_brier():
    assert metrics.auc(FAILED, RISK)[0] == pytest.approx(roc_auc_score(FAILED, RISK))
    assert metrics.kolmogorov_smirnov(FAILED, RISK) == pytest.approx(
        stats.ks_2samp(RISK[FAILED], RISK[~FAILED]).statistic
    )
    assert metrics.brier_score(FAILED, PROBABILITY) == pytest.approx(brier_score_loss(FAILED, PROBABILITY))


@pytest.mark.slow
def test_delongs_interval_and_test_agree_with_scipys_bootstrap():
    def error(statistic):
        data = (FAILED, RISK, OTHER)
        return stats.bootstrap(data, statistic, paired=True, n_resamples=600, method="basic", rng=1).standard_error

    area, low, high = metrics.auc(FAILED, RISK)
    assert (high - low) / 2 / 1.96 == pytest.approx(error(lambda y, a, b: roc_auc_score(y, a)), rel=0.08)
    difference, p_value = metrics.delong_test(FAILED, RISK, OTHER)
    assert difference == pytest.approx(area - roc_auc_score(FAILED, OTHER))
    spread = error(lambda y, a, b: roc_auc_score(y, a) - roc_auc_score(y, b))
    assert stats.norm.isf(p_value / 2) == pytest.approx(difference / spread, rel=0.08)
    assert metrics.delong_test(FAILED, RISK, 2 * RISK) == (0, 1)


def test_cutoffs_and_their_tables():
    alarms, caught, cutoffs = roc_curve(FAILED, RISK, drop_intermediate=False)
    tables = metrics.classifications(FAILED, RISK)
    assert tables["equal_error"].cutoff == cutoffs[np.abs(1 - caught - alarms).argmin()]
    assert tables["least_error"].cutoff == cutoffs[(caught - alarms).argmax()]
    for table in tables.values():
        counts = [table.survivors_cleared, table.false_alarms, table.failures_missed, table.failures_caught]
        assert counts == list(confusion_matrix(FAILED, table.cutoff <= RISK).ravel())


def test_error_rates_of_table_12_in_vivet():
    counts = [6692, 2279, 104023, 306639]
    table = metrics.classifications(np.repeat([True, True, False, False], counts), np.repeat([1.0, 0, 1, 0], counts))[
        "equal_error"
    ]
    assert [round(1 - error, 2) for error in (table.type_1_error, table.type_2_error, table.unweighted_error)] == [
        0.75
    ] * 3
    assert (table.failures_missed, table.false_alarms) == (2279, 104023)


def test_hosmer_lemeshow_is_pearsons_test_on_deciles():
    probability = stats.logistic.cdf(OTHER - 2)
    deciles = pd.DataFrame({"observed": FAILED, "expected": probability}).groupby(pd.qcut(probability, 10))
    failures, size = deciles.sum(), deciles.size()
    pearson = stats.chisquare(
        [*failures.observed, *(size - failures.observed)], [*failures.expected, *(size - failures.expected)], ddof=11
    )
    assert metrics.hosmer_lemeshow(FAILED, probability) == pytest.approx((pearson.statistic, pearson.pvalue))


def test_jeffreys_test_is_the_posterior_chance_that_the_true_rate_is_lower():
    def posterior(rate):
        return stats.binom.pmf(7, 200, rate) / np.sqrt(rate * (1 - rate))

    below, above = integrate.quad(posterior, 0, 0.02)[0], integrate.quad(posterior, 0.02, 1)[0]
    assert metrics.jeffreys_test(7, 200, 0.02) == pytest.approx(below / (below + above), rel=1e-5)


def test_classes_have_rising_rates_whose_intervals_do_not_overlap():
    risk = RANDOM.normal(-4, 1.5, 100_000)
    failed = RANDOM.random(len(risk)) < stats.logistic.cdf(risk)
    classes = pd.Series(failed).groupby(np.searchsorted(find_cutoffs(failed, risk), risk))
    low, high = proportion_confint(classes.sum().to_numpy(), classes.size().to_numpy(), method="wilson")
    assert len(low) == 10
    assert (low[1:] > high[:-1]).all()
    np.testing.assert_allclose(metrics.rate_interval(classes.sum().to_numpy(), classes.size().to_numpy()), (low, high))
    assert len(find_cutoffs(failed, -risk)) == 0


def test_weighted_metrics_equal_those_of_the_repeated_rows_but_keep_their_own_precision():
    weights = np.random.default_rng(3).integers(1, 5, len(FAILED))
    failed, risk, other = (np.repeat(values, weights) for values in (FAILED, RISK, OTHER))
    assert metrics.kolmogorov_smirnov(FAILED, RISK, weights) == pytest.approx(
        stats.ks_2samp(risk[failed], risk[~failed]).statistic
    )
    assert metrics.rank_correlation(RISK, OTHER, weights) == pytest.approx(stats.spearmanr(risk, other).statistic)
    assert metrics.classifications(FAILED, RISK, weights) == metrics.classifications(failed, risk)
    # Weights that are equal among failures, and among survivors, change nothing in a ranking.
    assert metrics.auc(FAILED, RISK, np.where(FAILED, 0.1, 40)) == pytest.approx(metrics.auc(FAILED, RISK))
    failures, filings = metrics.effective_counts(metrics.tally(FAILED, weights, np.zeros(len(FAILED), int)))
    mean = sm.WLS(FAILED * 1.0, np.ones(len(FAILED)), weights).fit(cov_type="HC0")
    rate = failures[0] / filings[0]
    assert [rate, np.sqrt(rate * (1 - rate) / filings[0])] == pytest.approx([mean.params[0], mean.bse[0]])
