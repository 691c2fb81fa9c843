"""Fits against statsmodels, and their scores as SQL computes them."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from helpers import assert_reasons_add_up, unbuilt_fits
from scipy import special
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.metrics import roc_auc_score

import finhealth_db
from finhealth_db import FinhealthError

TERMS = ["equity_ratio", "extra_rating", "is_small", "is_small*equity_ratio", "payroll"]
SPLIT = {"train": (2012, 2015), "test": (2016, 2017)}
SHAPED = ["extra_rating", "short_term_debt_ratio", "cash_to_current_assets", "is_small", "interest_burden"]


@pytest.fixture(scope="module")
def study(embedded):
    """A synthetic register with some extra columns. The tests add models to it, each under its own name."""
    register = finhealth_db.synth(4000, (2012, 2017), seed=2)
    random = np.random.default_rng(0)
    soon = (pd.to_datetime(register.failed_on) - pd.to_datetime(register.start_date)).dt.days < 1500
    register["rating"] = (random.normal(size=len(register)) + 0.5 * soon).mask(random.random(len(register)) < 0.05)
    register["noise"], register["constant"] = random.normal(size=len(register)), 7
    register["leak"], register["twice"] = register.failed_on.notna() * 1, 2 * register.rating + 1
    register["region"] = np.where(register.postal_code < "4", "north's {{ x }} $$ /* late */ \\", "south")
    register["current_ratio"] = 1 + register.noise
    for db in embedded.lend(embedded.template):
        db.api.load(register)
        db.api.add_features({"payroll": "staff_costs / total_assets"})
        db.table = db.api.sql(
            "select features.*, labels.failed, extras ->> 'region' as region from features join labels using (filing_id)"
            " join filing_extras on (filing_extras.company_id, filing_extras.closing_date) = (features.company_id, features.closing_date)"
        ).set_index("filing_id")
        yield db


@pytest.fixture(scope="module")
def fitted(study):
    """The tables of each model that a test scores with. One run of dbt activates them all."""
    without_prefix = [term.replace("extra_", "") for term in TERMS]
    requests = {
        "logit": (without_prefix, {"method": "logit"}),
        "probit": (without_prefix, {"method": "probit"}),
        "fisher": (TERMS, {"method": "discriminant"}),
        "regional": (TERMS, {"segment_by": "region", "outliers": "winsorise"}),
        "shaped": (SHAPED, {"method": "piecewise", "directions": {"interest_burden": "healthy"}, "pairs": False}),
        "judged": (["equity_ratio"], {}),
        "equal": (["equity_ratio", "cash_to_assets"], {"method": "equal-weights"}),
    }
    tables = {name: fit(study, name, features, **options) for name, (features, options) in requests.items()}
    study.api.activate(*tables)
    return tables


def fit(db, name, features, **options):
    with unbuilt_fits():
        return db.api.fit(name, features, **options, **SPLIT)


def matrix(table, terms=TERMS):
    columns = {term: table[term.split("*")].prod(axis=1, skipna=False) for term in terms}
    return pd.DataFrame({"intercept": 1.0, **columns}).astype(float)


def direct(model, rows, terms=TERMS):
    rows = rows[rows.fiscal_year <= 2015].loc[lambda rows: matrix(rows, terms).notna().all(axis=1)]
    options = {"cov_type": "cluster", "cov_kwds": {"groups": pd.factorize(rows.company_id)[0]}}
    return model(rows.failed.astype(float), matrix(rows, terms)).fit(
        **options, **({} if model is sm.OLS else {"disp": False})
    )


def assert_scores(db, name, score, probability):
    """NULL equals only NULL, and most filings must have a score."""
    found = (
        db.api.sql("select filing_id, score, probability from scores where model = %s", [name])
        .set_index("filing_id")
        .loc[score.index]
        .astype(float)
    )
    assert found.score.notna().mean() > 0.9
    parts = db.api.sql(
        "select filing_id, sum(contribution) as total from score_contributions where model = %s group by 1", [name]
    )
    np.testing.assert_allclose(
        parts.set_index("filing_id").total.astype(float).reindex(score.index), score, rtol=0, atol=1e-9
    )
    np.testing.assert_allclose(found.score, score, rtol=0, atol=1e-9)
    np.testing.assert_allclose(found.probability, probability, rtol=0, atol=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "expected"),
    [
        *((name, {"equity_ratio", "extra_rating", "size", "payroll"}) for name in ("logit", "probit", "fisher")),
        ("regional", {"equity_ratio", "extra_rating", "size", "payroll"}),
        ("shaped", {"extra_rating", "short_term_debt", "cash", "size", "interest"}),
        ("equal", {"equity_ratio", "cash_to_assets"}),
    ],
)
def test_the_reasons_of_each_method_gather_its_terms_by_feature_and_add_up(study, fitted, model, expected):
    found = set(assert_reasons_add_up(study, model, least=1000, some="company_id < 'SYN0000400'").reason)
    # A piecewise fit may drop a feature that adds nothing.
    assert found == expected or (model == "shaped" and len(found) > 2 and found < expected)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["logit", "probit"])
def test_a_fit_equals_statsmodels_and_sql_its_predictions(study, fitted, method):
    tables = fitted[method]
    expected = direct(sm.Logit if method == "logit" else sm.Probit, study.table)
    found = tables["coefficients"].set_index("term").loc[expected.params.index]
    np.testing.assert_allclose(
        found[["coefficient", "standard_error", "p_value"]].T,
        [expected.params, expected.bse, expected.pvalues],
        rtol=1e-7,
    )
    everything = matrix(study.table)
    assert_scores(study, method, everything @ expected.params, expected.predict(everything))
    facts = dict(tables["about"].to_numpy())
    assert [
        facts["metrics.likelihood_ratio"],
        facts["metrics.likelihood_ratio_p_value"],
        facts["metrics.pseudo_r2"],
    ] == pytest.approx([expected.llr, expected.llr_pvalue, expected.prsquared], rel=1e-4)
    assert facts["sample.filings"] == expected.nobs
    if method == "logit":
        np.testing.assert_allclose(found.odds_ratio, np.exp(expected.params), rtol=1e-7)
    assert study.column("select distinct reasons from scores where model = %s and score is null", method) == [
        "extra_rating"
    ]
    in_sql = study.rows(
        "select health_class, avg(failed)::float8 as rate from scores join labels using (filing_id)"
        " where model = %s and scores.fiscal_year <= 2015 and score is not null group by 1 order by 1", method,
    )  # fmt: skip
    assert [row["rate"] for row in in_sql] == pytest.approx(list(tables["classes"].failure_rate))


@pytest.mark.slow
def test_the_discriminant_is_fishers_with_the_tests_of_least_squares(study, fitted):
    found = fitted["fisher"]["coefficients"].set_index("term")
    squares = direct(sm.OLS, study.table)
    np.testing.assert_allclose((found.coefficient / found.standard_error)[TERMS], squares.tvalues[TERMS], rtol=1e-7)
    x, y = squares.model.exog[:, 1:], squares.model.endog
    # This solver divides the pooled covariance by n, and Fisher by n - 2.
    fisher, prior = LinearDiscriminantAnalysis(solver="lsqr").fit(x, y), special.logit(y.mean())
    score = (matrix(study.table)[TERMS] @ fisher.coef_[0] + fisher.intercept_[0] - prior) * (len(y) - 2) / len(
        y
    ) + prior
    assert_scores(study, "fisher", score, special.expit(score))


@pytest.mark.slow
def test_each_segment_has_its_own_fit_within_the_training_rows_percentiles(study, fitted):
    training = study.table[(study.table.fiscal_year <= 2015) & study.table.extra_rating.notna()]
    table = study.table.assign(
        **{
            name: study.table[name].clip(*training[name].quantile([0.01, 0.99]))
            for name in ("equity_ratio", "extra_rating", "payroll")
        }
    )
    score = pd.concat(matrix(rows) @ direct(sm.Logit, rows).params for _, rows in table.groupby("region"))
    assert_scores(study, "regional", score, special.expit(score))
    with study.connect() as connection, connection.transaction(force_rollback=True):
        connection.execute(
            """update filing_extras set extras = case when company_id < 'SYN0000009' then extras - 'region' else extras || '{"region": "west"}' end where extras ? 'rating'"""
        )
        found = connection.execute(
            "select distinct status, reasons from scores where model = 'regional' and reasons ~ 'region'"
        ).fetchall()
    assert set(found) == {("missing_input", "extra_region"), ("out_of_scope", "extra_region")}


def test_trimming_drops_training_rows_beyond_three_deviations_of_their_year(study):
    found = fit(study, "trimmed", ["payroll"], outliers="trim")["coefficients"]
    distance = study.table.groupby("fiscal_year").payroll.transform(
        lambda values: (values - values.mean()).abs() / values.std()
    )
    np.testing.assert_allclose(
        found.coefficient, direct(sm.Logit, study.table[distance <= 3], ["payroll"]).params, rtol=1e-7
    )


def test_stepwise_keeps_only_what_is_significant(study):
    candidates = ["noise", "constant", "rating", "twice", "log_cash_to_current_assets", "log_short_term_debt_ratio"]
    found = fit(study, "chosen", candidates, stepwise=True)["coefficients"].set_index("term")
    assert set(found.index) - {"extra_rating", "extra_twice"} == {"intercept", *candidates[-2:]}
    assert len(found) == 4
    np.testing.assert_allclose(
        found.coefficient, direct(sm.Logit, study.table, list(found.index[1:])).params, rtol=1e-7
    )


@pytest.mark.slow
def test_a_piecewise_fit_is_the_penalised_optimum_is_monotone_and_scores_every_filing(study, fitted):
    found = fitted["shaped"]["coefficients"].set_index("term")
    score = pd.Series(found.coefficient["intercept"], study.table.index)
    for name, sign in zip(SHAPED, [1, 1, -1, 1, -1], strict=True):
        values = study.table[name].astype(float)
        for term, weight in found.coefficient[found.index.str.startswith(f"ramp({name},")].items():
            assert weight * sign > 0
            score += weight * np.nan_to_num(
                np.interp(values, [float(knot) for knot in term[:-1].split(",")[1:]], [0, 1])
            )
        score += found.coefficient[f"unknown({name})"] * values.isna()
    assert score.notna().all()
    assert_scores(study, "shaped", score, special.expit(score))
    assert study.rows("select distinct status, reasons from scores where model = 'shaped' and status <> 'scored'") == [
        {"status": "provisional", "reasons": "extra_rating_unknown"}
    ]


def test_piecewise_coefficients_and_errors_equal_a_penalised_statsmodels_fit(study):
    from statsmodels.base._penalized import PenalizedMixin
    from statsmodels.base._penalties import L2ConstraintsPenalty

    class Penalised(PenalizedMixin, sm.Logit):
        pass

    tables = fit(study, "smooth", ["short_term_debt_ratio"], method="piecewise")
    found = tables["coefficients"][:-1]
    assert len(found) == 9, "no ramp is held at zero, so the fit is an ordinary penalised one"
    rows = study.table[study.table.fiscal_year <= 2015]
    knots = [[float(knot) for knot in term[:-1].split(",")[1:]] for term in found.term[1:]]
    x = np.column_stack([np.ones(len(rows)), *(np.interp(rows.short_term_debt_ratio, pair, [0, 1]) for pair in knots)])
    ramps = np.eye(9)[1:]
    penalty = L2ConstraintsPenalty(restriction=np.vstack([ramps, np.diff(ramps, axis=0)]))
    model = Penalised(
        rows.failed.to_numpy(float),
        x,
        penal=penalty,
        pen_weight=dict(tables["about"].to_numpy())["settings.chosen.all.penalty"] / 2,
    )
    expected = model.fit(method="newton", disp=False)
    np.testing.assert_allclose(found.coefficient, expected.params, atol=1e-7)
    scores = sm.Logit(model.endog, x).score_obs(expected.params)
    errors = sm.stats.sandwich_covariance.cov_cluster(
        (scores, expected.cov_params()), pd.factorize(rows.company_id)[0], use_correction=False
    )
    np.testing.assert_allclose(found.standard_error, np.sqrt(np.diag(errors)), rtol=1e-6)


def test_a_sign_against_expectation_is_stored_as_a_warning(study):
    tables = fit(study, "odd", ["rating"], directions={"rating": "healthy"})
    assert list(tables["warnings"].warning) == [
        "The sign of extra_rating is against expectation: a higher value comes out riskier."
    ]


@pytest.mark.parametrize(
    ("features", "options", "message"),
    [
        (["equity_ratio", "constant"], {}, r"extra_constant is constant \(7\).*Drop it"),
        (["constant"], {"method": "piecewise"}, "extra_constant is constant"),
        (["rating", "equity_ratio", "twice"], {}, "extra_twice is collinear with extra_rating:.*Drop one"),
        (["is_small", "is_medium", "is_large"], {}, "is_large is collinear with is_small and is_medium"),
        (["equity_ratio", "leak"], {"method": "probit"}, "extra_leak separates the failures perfectly"),
        (["equity_ratio"], {"segment_by": "sector", "train": (2012, 2012)}, r"In segment \w+: Too few failures"),
        (["equity_ratio"], {"as_of": "2013-01-01"}, "No filing in scope has a label"),
        (["equity_ratio"], {"train": (2012, 2016), "test": (2016, 2017)}, "overlap"),
        (["current_ratio"], {}, "Write extra_current_ratio for yours, or built_in_current_ratio"),
        (["revenue"], {}, "is an amount, not a feature"),
        (["noise"], {"stepwise": True}, "None of extra_noise is significant"),
    ],
)
def test_a_fit_that_cannot_work_names_the_cause_and_stores_nothing(study, features, options, message):
    with pytest.raises(FinhealthError, match=message):
        study.api.fit("refused", features, **options)
    assert study.rows("select * from models where model = 'refused'") == []


@pytest.fixture(scope="module")
def scratch(embedded):
    yield from embedded.lend(embedded.template)


@pytest.mark.parametrize(
    ("on_the_line", "message"), [(0, "together separate the failures perfectly"), (60, "did not converge")]
)
@pytest.mark.slow
def test_features_that_only_together_separate_the_failures_are_named(scratch, on_the_line, message):
    random = np.random.default_rng(1)
    table = pd.DataFrame(random.integers(-99, 99, (400, 3)), columns=list("abc")).assign(
        company_id=range(400), fiscal_year=2020
    )
    table = table[table.a != table.b].assign(failed=lambda rows: rows.a > rows.b)
    table.iloc[:on_the_line, 1] = table.a[:on_the_line]
    scratch.rows("delete from companies")
    scratch.api.load(table)
    with pytest.raises(FinhealthError, match=message) as refusal:
        scratch.api.fit("refused", list("abc"))
    assert {"extra_a", "extra_b"} <= set(str(refusal.value).split())


@pytest.mark.slow
def test_validate_and_explore_report_what_scikit_learn_finds(study, fitted):
    scores = (
        study.api.sql("select filing_id, model, score from scores where model in ('judged', 'nbb_2011')")
        .pivot(index="filing_id", columns="model", values="score")
        .join(study.table)
    )
    tables = study.api.validate("judged", "nbb_2011")
    summary = tables["summary"].set_index(["model", "sample"])
    for model, sample, rows in [
        ("judged", "test", scores[scores.fiscal_year > 2015]),
        ("nbb_2011", "all", scores),
        ("nbb_2011", "2013", scores[scores.fiscal_year == 2013]),
    ]:
        area = roc_auc_score(rows.failed, rows[model])
        assert list(summary.loc[(model, sample), ["filings", "auc", "gini"]]) == pytest.approx(
            [len(rows), area, 2 * area - 1]
        )
    assert tables["comparison"].rank_correlation[0] == pytest.approx(scores.judged.corr(scores.nbb_2011, "spearman"))
    assert tables["classes"].query("model == 'nbb_2011' and sample == 'all'").failures.sum() == scores.failed.sum()

    found = study.api.explore(["equity_ratio", "rating"], train=(2012, 2015))
    rows, expected = study.table[study.table.fiscal_year <= 2015], direct(sm.Logit, study.table, ["equity_ratio"])
    line = found["univariate"].set_index("feature").loc["equity_ratio"]
    assert [line.auc, line.coefficient, line.standard_error] == pytest.approx(
        [roc_auc_score(rows.failed, -rows.equity_ratio), expected.params.iloc[1], expected.bse.iloc[1]]
    )
    assert list(found["bands"].query("feature == 'equity_ratio'").failure_rate) == pytest.approx(
        list(rows.failed.groupby(pd.qcut(rows.equity_ratio, 10)).mean())
    )
    assert found["correlations"].extra_rating[0] == pytest.approx(rows.equity_ratio.corr(rows.extra_rating))
    assert list(found["groups"].query("by == 'size_class'").failure_rate) == pytest.approx(
        list(rows.groupby("size_class").failed.mean())
    )
    tranches = found["time_to_failure"].query("feature == 'equity_ratio'").set_index("years_to_failure")
    assert tranches.filings[["1", "2", "3"]].sum() == rows.failed.sum()
    assert "has_net_loss" in study.cli("explore").stdout


def test_calibration_is_a_logit_on_the_score_and_keeps_the_old_version(study):
    before = study.api.sql("select filing_id, score from financial_health").set_index("filing_id").score
    study.api.calibrate("nbb_2011", train=(2012, 2015), horizon_days=365)
    rows = study.api.sql(
        "select filing_id, coalesce(days_to_failure <= 365, false) as failed from labels where fiscal_year <= 2015"
    ).set_index("filing_id")
    expected = sm.Logit(rows.failed, sm.add_constant(before[rows.index])).fit(disp=False)
    assert_scores(study, "nbb_2011", before, expected.predict(sm.add_constant(before)))
    study.cli("models", "rollback", "nbb_2011")
    assert_scores(study, "nbb_2011", before, special.expit(before))
