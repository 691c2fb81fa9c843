"""Accuracy by group, the errors at published cut-offs, D-max, Spearman, and two models side by side."""

import json

import numpy as np
import pandas as pd
import pytest
from helpers import words_of
from scipy import stats
from sklearn.metrics import brier_score_loss, confusion_matrix, roc_auc_score

import finhealth_db
from finhealth_db import FinhealthError
from finhealth_db.evaluation.metrics import rank_correlations

FEATURES = ["debt_ratio", "cash_to_assets", "is_young"]


@pytest.fixture(scope="module")
def labelled(embedded):
    for db in embedded.lend(embedded.template):
        rows = finhealth_db.synth(1800, (2015, 2016), seed=5)
        number = rows.company_id.str[-4:].astype(int)
        desks = np.array(["north", "O'Neil", None])[number % 3]
        db.api.score(
            rows.assign(desk=desks, employees=np.array([1, 5, 15])[number // 3 % 3], ticket="no. " + rows.company_id)
        )
        yield db


def outcomes(db, model):
    return db.api.sql(
        "select scores.*, labels.failed, failed_after_last_account, sector, size_class::text as size, region,"
        " coalesce(extras ->> 'desk', 'unknown') as desk,"
        " case employees when 1 then '1' when 5 then '2-10' else '11-20' end as staff"
        " from scores join labels using (filing_id)"
        " join (select filing_id, sector, size_class, region from filing_facts) as facts using (filing_id)"
        " join (select filing_id, employees from statements) as staff using (filing_id)"
        " left join filing_extras on (filing_extras.company_id, filing_extras.closing_date)"
        " = (scores.company_id, scores.closing_date)"
        " where model = %s and score is not null and labels.failed is not null",
        [model],
    )


@pytest.mark.parametrize("column", ["sector", "size", "region", "staff", "desk"])
def test_each_group_has_the_figures_of_scikit_learn(labelled, column):
    summary = labelled.api.validate("nbb_2011", by=column)["summary"].query("sample == 'all'").set_index("group")
    groups = outcomes(labelled, "nbb_2011").groupby(column)
    assert set(summary.index) == set(groups.groups)
    for group, rows in groups:
        found = summary.loc[group]
        assert (found.filings, found.failures) == (len(rows), rows.failed.sum())
        assert found.brier == pytest.approx(brier_score_loss(rows.failed, rows.probability))
        if rows.failed.any():
            assert found.auc == pytest.approx(roc_auc_score(rows.failed, rows.score))
    if column == "staff":
        assert list(summary.index) == ["1", "2-10", "11-20"]


@pytest.mark.parametrize(("column", "problem"), [("secter", "Did you mean sector"), ("ticket", "at most 200")])
def test_a_column_that_makes_no_groups_is_refused(labelled, column, problem):
    runs = labelled.value("select count(*) from validation_runs")
    with pytest.raises(FinhealthError, match=problem):
        labelled.api.validate("nbb_2011", by=column)
    assert labelled.value("select count(*) from validation_runs") == runs


@pytest.mark.parametrize(
    ("model", "label", "rules"),
    [
        ("nbb_2011", "failed", {"published": lambda rows: rows.score > -3.64}),
        pytest.param(
            "dn_2004",
            "failed_after_last_account",
            {"published": lambda rows: rows.probability > 0.025},
            marks=pytest.mark.slow,
        ),
        pytest.param(
            "sim_12",
            "failed",
            {
                "published_class_2": lambda rows: rows.score < 0.5543,
                "published_class_3": lambda rows: rows.score < 0.5310,
            },
            marks=pytest.mark.slow,
        ),
    ],
)
def test_the_errors_at_a_papers_cutoffs_are_those_of_scikit_learn(labelled, model, label, rules):
    labelled.api.activate(model)
    table = labelled.api.validate(model)["classification"]
    found = table.query("sample == 'all' and cutoff_chosen_on == 'published'").set_index("rule")
    assert list(found.index) == list(rules)
    rows = outcomes(labelled, model)
    for rule, flags in rules.items():
        cleared, alarms, missed, caught = confusion_matrix(rows[label], flags(rows)).ravel()
        assert (found.failures_caught[rule], found.false_alarms[rule]) == (caught, alarms)
        assert found.type_1_error[rule] == pytest.approx(missed / (missed + caught))
        assert found.type_2_error[rule] == pytest.approx(alarms / (alarms + cleared))


def test_d_max_and_spearman_are_those_of_scipy(labelled):
    tables = labelled.api.explore([*FEATURES, "region"])
    rows = labelled.api.sql(
        f"select {', '.join(FEATURES)}, failed, region from features join labels using (filing_id)"
        " join filing_facts using (filing_id) where failed is not null"
    )
    univariate, correlations, by_rank = (
        tables[name].set_index("feature") for name in ("univariate", "correlations", "rank_correlations")
    )
    expected = pd.DataFrame(stats.spearmanr(rows[FEATURES]).statistic, FEATURES, FEATURES)
    np.testing.assert_allclose(by_rank, expected)
    np.testing.assert_allclose(correlations[FEATURES], np.corrcoef(rows[FEATURES].T))
    for name in FEATURES:
        failures, survivors = rows[name][rows.failed == 1], rows[name][rows.failed == 0]
        assert univariate.d_max[name] == pytest.approx(stats.ks_2samp(failures, survivors, method="asymp").statistic)
        assert univariate.spearman[name] == pytest.approx(stats.spearmanr(rows[name], rows.failed).statistic)
        closest = expected[name].drop(name).abs().idxmax()
        assert correlations.closest[name] == closest
        assert correlations.spearman[name] == pytest.approx(expected[name][closest])
    regions = tables["groups"].query("by == 'region'").set_index("group").failure_rate
    assert regions.to_dict() == pytest.approx(rows.groupby("region").failed.mean().to_dict())


def test_explore_takes_the_region_alone(labelled):
    groups = json.loads(labelled.cli("explore", "--features", "region", "--format", "json").stdout)["groups"]
    assert {row["group"] for row in groups if row["by"] == "region"} == {"Brussels", "Flanders", "Wallonia"}


@pytest.mark.slow
def test_the_model_report_draws_two_models_scores(db):
    db.api.score(finhealth_db.synth(300, (2020, 2020), seed=5))
    assert "Beside" not in words_of(db.api.model_report())
    page = db.api.model_report("nbb_2011", against="sim_12")
    db.api.activate("sim_12")
    scores = db.api.sql("select * from scores").pivot(index="filing_id", columns="model", values="score").dropna()
    agreement = stats.spearmanr(scores.nbb_2011, -scores.sim_12).statistic
    assert f"Beside sim_12@1 Each point is one of {len(scores)} filings" in words_of(page)
    assert f"their risks is {agreement:.2f}," in words_of(page)
    assert 'alt="The scores of both models"' in page
    assert "Beside nbb_2011@1" in words_of(db.api.model_report("sim_12"))


def test_rank_correlations_are_those_of_pandas_with_ties_and_unknown_values():
    random = np.random.default_rng(0)
    table = pd.DataFrame(random.normal(size=(300, 4)).round(1)).mask(random.random((300, 4)) < 0.2)
    table = table.assign(constant=1.0, unknown=np.nan)
    np.testing.assert_allclose(rank_correlations(table.to_numpy()), table.corr("spearman"), atol=1e-12)
