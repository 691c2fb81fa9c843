"""Categories, codes, weights, base rates, master scales and walking forward, against statsmodels and scikit-learn."""

import json

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from helpers import assert_reasons_add_up, unbuilt_fits, words_of
from scipy import special
from sklearn.metrics import brier_score_loss, roc_auc_score

from finhealth_db import FinhealthError

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:cov_type not fully supported")]

ODD = "Liège, O'Neil (50%) | {{ x }} $$ */ features.a \\ ?"
RARE = [f"a rare desk with a long name, number {number}" for number in range(60)]
SCALE = [0.0001, 0.02, 0.05, 0.2, 0.99]
AS_OF = "2021-12-31"
OPTIONS = {"train": (2010, 2014), "test": (2017, 2018), "horizon_days": 730, "as_of": AS_OF}
MIXED = {"features": ["x", "bureau", "desk"], "special": {"bureau": -999}}


def bank_table():
    """Each company files once. 2018 has a desk and a code that no other year has."""
    random, size = np.random.default_rng(5), 5400
    table = pd.DataFrame({"company_id": [f"C{n:04}" for n in range(size)], "fiscal_year": 2010 + np.arange(size) % 9})
    table["x"], table["bureau"] = random.normal(size=(2, size)).round(4)
    desks = random.choice(["north", "south", ODD, "blank", "rare"], size, p=[0.45, 0.25, 0.15, 0.05, 0.1])
    table["desk"] = pd.Series(np.where(desks == "rare", random.choice(RARE, size), desks)).replace("blank", None)
    is_coded = random.random(size) < 0.1
    risk = (
        -2.2 + table.x + np.where(is_coded, 0.8, -0.7 * table.bureau) + 0.9 * (desks == ODD) - 0.5 * (desks == "south")
    )
    table["bureau"] = table.bureau.mask(is_coded, -999)
    days = random.exponential(730 / -np.log(special.expit(-risk))).round() + 1
    closing = pd.to_datetime(table.fiscal_year.astype(str) + "-12-31")
    table["failed_on"] = (closing + pd.to_timedelta(np.where(days < 2500, days, np.nan), "D")).dt.date
    table["w"] = np.where(days <= 730, 1, random.choice([2.5, 6], size))
    table["legal_form"] = random.choice(["SA", "SRL"], size)
    table.loc[8, ["desk", "bureau"]] = "west", -998
    table["flat"], table["twice"], table["serial"] = 1, 2 * table.x, "n" + table.company_id
    return table, table.assign(days=days, failed=1.0 * (days <= 730)).set_index("company_id")


@pytest.fixture(scope="module")
def bank(embedded):
    loaded, table = bank_table()
    requests = {
        "mixed": MIXED | {"special": {"bureau": [-999, -998]}},
        **{f"weighted_{method}": MIXED | {"method": method, "weights": "w"} for method in ("logit", "probit")},
        "rated": {"features": ["x"], "base_rate": 0.01, "classes": SCALE, "walk_forward": (2011, 2018)},
        "shaped": MIXED | {"features": ["x", "bureau", "desk", "legal_form"], "method": "piecewise", "weights": "w"},
    }
    for db in embedded.lend(embedded.template):
        db.api.load(loaded)
        with unbuilt_fits():
            db.fitted = {name: db.api.fit(name, **options, **OPTIONS) for name, options in requests.items()}
        db.api.activate(*requests)
        db.table, db.train = table, table[table.fiscal_year <= 2014]
        yield db


def design(rows):
    is_coded = rows.bureau <= -998
    columns = {"intercept": 1, "x": rows.x, "bureau": rows.bureau.mask(is_coded, 0), "code": rows.bureau == -999}
    levels = {
        "south": rows.desk == "south",
        "odd": rows.desk == ODD,
        "rare": rows.desk.isin(RARE),
        "blank": rows.desk.isna(),
    }
    return pd.DataFrame(columns | levels).astype(float)


def glm(rows, matrix, weights=None, link=sm.families.links.Logit):
    model = sm.GLM(rows.failed, matrix, sm.families.Binomial(link()), var_weights=weights)
    return model.fit(method="newton", tol=1e-12, cov_type="cluster", cov_kwds={"groups": np.arange(len(rows))})


def scores(db, model):
    return db.api.sql("select * from scores where model = %s order by company_id", [model]).set_index("company_id")


def coefficients(tables):
    terms = {
        "intercept": "intercept",
        "x": "extra_x",
        "bureau": "extra_bureau",
        "code": "code(extra_bureau,-999)",
        "south": "level(extra_desk,south)",
        "odd": "level(extra_desk,Liège",
        "rare": "level(extra_desk,a rare",
        "blank": "level(extra_desk,?)",
    }
    found = tables["coefficients"]
    return pd.DataFrame({name: found[found.term.str.startswith(start)].iloc[0] for name, start in terms.items()}).T


@pytest.mark.parametrize("model", ["mixed", "weighted_logit", "weighted_probit"])
def test_levels_codes_and_weights_equal_statsmodels_and_sql_its_predictions(bank, model):
    link = sm.families.links.Probit if "probit" in model else sm.families.links.Logit
    expected = glm(bank.train, design(bank.train), None if model == "mixed" else bank.train.w, link)
    found = coefficients(bank.fitted[model])[["coefficient", "standard_error"]].astype(float)
    np.testing.assert_allclose(found.T, [expected.params, expected.bse], rtol=1e-7)
    # The unseen desk counts as the most common one. The unseen code is an average value, or with no --special a number.
    everything = design(bank.table)
    everything.loc["C0008", "bureau"] = (
        bank.train.bureau[bank.train.bureau != -999].mean() if model == "mixed" else -998
    )
    in_sql = scores(bank, model)
    np.testing.assert_allclose(in_sql.score.astype(float), everything @ expected.params, rtol=1e-11, atol=1e-9)
    np.testing.assert_allclose(in_sql.probability.astype(float), expected.predict(everything), rtol=0, atol=1e-9)
    reasons = bank.table.desk.map({"west": "extra_desk_unseen"}).mask(bank.table.desk.isna(), "extra_desk_unknown")
    unseen = bank.table.desk.isin(set(RARE) - set(bank.train.desk))
    assert list(in_sql.reasons.fillna("")) == list(reasons.mask(unseen, "extra_desk_unseen").fillna(""))


def test_a_weighted_discriminant_is_that_of_the_repeated_rows(bank):
    with unbuilt_fits():
        found = bank.api.fit("fisher", ["x"], method="discriminant", weights="w", **OPTIONS)["coefficients"]
    repeated = bank.train.loc[bank.train.index.repeat(2 * bank.train.w)].groupby("failed").x
    size, means = len(bank.train), repeated.mean()
    slope = (means[1] - means[0]) / (repeated.var(ddof=0) @ repeated.size() / repeated.size().sum() * size / (size - 2))
    intercept = np.log(repeated.size()[1] / repeated.size()[0]) - slope * means.mean()
    np.testing.assert_allclose(found.coefficient, [intercept, slope], rtol=1e-9)


def test_metrics_classes_and_lights_follow_the_weights(bank):
    rows = bank.table.join(scores(bank, "weighted_logit")[["score", "probability", "health_class"]].astype(float))
    test, tables = rows[rows.fiscal_year >= 2017], bank.api.validate("weighted_logit")
    expected = [
        roc_auc_score(test.failed, test.score, sample_weight=test.w),
        brier_score_loss(test.failed, test.probability, sample_weight=test.w),
    ]
    facts = dict(bank.fitted["weighted_logit"]["about"].to_numpy())
    assert [facts["metrics.test.auc"], facts["metrics.test.brier"]] == pytest.approx(expected)
    assert list(tables["summary"].set_index("sample").loc["test", ["auc", "brier"]]) == pytest.approx(expected)
    plain = bank.api.validate("weighted_logit", weights="none")["summary"].set_index("sample")
    assert plain.auc["test"] == pytest.approx(roc_auc_score(test.failed, test.score))

    by_class = rows[rows.fiscal_year <= 2014].groupby("health_class")
    classes = bank.fitted["weighted_logit"]["classes"]
    assert len(classes) > 2
    for column, days in {"failure_rate": 730, **{f"failure_rate_{n}y": 365 * n for n in (1, 2, 3, 5)}}.items():
        counted = by_class.apply(lambda rows, days=days: np.average(rows.days <= days, weights=rows.w)).to_numpy()
        np.testing.assert_allclose(classes[column][counted > 0], counted[counted > 0], rtol=1e-9)
        assert (classes[column] > 0).all()
    np.testing.assert_allclose(classes.share, by_class.w.sum() / bank.train.w.sum())

    year = rows[rows.fiscal_year == 2017]
    lights = bank.api.sql("select * from monitoring where model = 'weighted_logit' and fiscal_year = 2017")
    assert list(lights.set_index("measure").value[["auc", "observed_to_expected"]]) == pytest.approx(
        [
            roc_auc_score(year.failed, year.score, sample_weight=year.w),
            year.w @ year.failed / (year.w @ year.probability),
        ]
    )


def test_a_base_rate_moves_the_intercept_and_a_master_scale_gives_the_classes(bank):
    expected = glm(bank.train, sm.add_constant(bank.train.x)).predict(sm.add_constant(bank.table.x), which="linear")
    probability = special.expit(expected + special.logit(0.01) - special.logit(bank.train.failed.mean()))
    in_sql, classes = scores(bank, "rated"), bank.fitted["rated"]["classes"]
    np.testing.assert_allclose(in_sql.probability.astype(float), probability, rtol=0, atol=1e-9)
    assert list(in_sql.health_class) == list(1 + np.searchsorted(SCALE, probability))
    assert classes.share @ classes.failure_rate.where(classes.failures > 0, 0) == pytest.approx(0.01)
    assert list(classes.counted_in[classes.failures == 0]) == ["predicted"] * (classes.failures == 0).sum() != []
    assert (classes.filter(like="failure_rate") > 0).all(axis=None)
    ratios = bank.api.sql("select value from monitoring where model = 'rated' and measure = 'observed_to_expected'")
    assert ratios.value.between(0.7, 1.4).all()


def test_a_probit_reaches_a_base_rate_by_weighing_its_failures(bank):
    with unbuilt_fits():
        found = bank.api.fit("weighed", ["x"], method="probit", base_rate=0.01, **OPTIONS)["coefficients"]
    rows, rate = bank.train, bank.train.failed.mean()
    expected = glm(
        rows, sm.add_constant(rows.x), np.where(rows.failed, 0.01 / rate, 0.99 / (1 - rate)), sm.families.links.Probit
    )
    np.testing.assert_allclose([found.coefficient, found.standard_error], [expected.params, expected.bse], rtol=1e-7)


def test_walking_forward_uses_only_labels_whose_horizon_had_run_out(bank):
    found = bank.fitted["rated"]["walk_forward"].set_index("fiscal_year")
    assert found.note[2011] == "No label was known yet"
    for year in range(2012, 2019):
        known, tested = (
            bank.table.query(chosen) for chosen in (f"fiscal_year <= {year - 2}", f"fiscal_year == {year}")
        )
        linear = glm(known, sm.add_constant(known.x)).predict(sm.add_constant(tested.x), which="linear")
        shift = special.logit(0.01) - special.logit(bank.train.failed.mean())
        predicted = np.average(special.expit(linear + shift), weights=np.exp(shift * tested.failed))
        assert list(found.loc[year, ["trained_to", "auc", "predicted_rate"]]) == pytest.approx(
            [year - 2, roc_auc_score(tested.failed, linear), predicted]
        )
    page = words_of(bank.api.model_report("rated"))
    assert f"2018 2010 to 2016 600 {found.failures[2018]:.0f} {found.auc[2018]:.3f}" in page
    assert "predicted, since none failed" in page


def test_calibrate_puts_a_model_on_a_master_scale_and_keeps_it_there(bank):
    bank.cli("calibrate", "weighted_probit", "--classes", "2%,0.1", "--no-activate")
    bank.cli("calibrate", "weighted_probit@2", "--base-rate", "5%", "--no-activate")
    before = scores(bank, "weighted_probit").score.astype(float)
    rows = bank.train
    linear = glm(rows, sm.add_constant(before[rows.index]), rows.w).predict(sm.add_constant(before), which="linear")
    for version, shift in ((2, 0), (3, special.logit(0.05) - special.logit(np.average(rows.failed, weights=rows.w)))):
        found = bank.api.sql(
            "select * from int_version_scores where (model, model_version) = ('weighted_probit', %s) order by company_id",
            [version],
        )
        np.testing.assert_allclose(found.probability.astype(float), special.expit(linear + shift), rtol=0, atol=1e-9)
        assert list(found.health_class) == list(1 + np.searchsorted([0.02, 0.1], special.expit(linear + shift)))


def test_reasons_and_reports_name_the_level_and_the_code(bank):
    reasons = assert_reasons_add_up(bank, "shaped", least=300, some="company_id < 'C0400'")
    company = bank.table[:400].query("desk == @ODD and bureau == -999").index[0]
    own = reasons[reasons.company_id == company].set_index("reason")
    assert list(own.level[["extra_desk", "extra_bureau"]]) == [ODD, "code -999"]
    assert own.explanation["extra_desk"] == f"Desk {ODD} raises the risk"
    assert f"Desk {ODD} the most common" in words_of(bank.api.company_report(company, model="shaped"))
    assert "its desk is new to the model" in " ".join(bank.cli("explain", "C0008", "--model", "shaped").stdout.split())
    assert 'alt="legal_form"' in bank.api.model_report("shaped")
    groups = bank.api.explore(["desk"], horizon_days=730, as_of=AS_OF)["groups"].set_index("group")
    assert groups.failure_rate[ODD] == pytest.approx(bank.table.query("desk == @ODD").failed.mean())


def test_a_model_with_levels_is_exported_imported_and_refitted_alike(bank, tmp_path):
    with unbuilt_fits():
        bank.api.export_model("mixed", out=tmp_path / "mixed.json")
        bank.api.import_model(tmp_path / "mixed.json", name="copied")
        bank.api.fit("alike", like="mixed", **OPTIONS)
    documents = [json.loads(bank.api.export_model(name))["coefficients"] for name in ("mixed", "copied", "alike")]
    assert documents[0] == documents[1]
    assert documents[2] == [pytest.approx(row) for row in documents[0]]
    assert bank.api.list_features().set_index("name").origin[["extra_desk", "sector"]].tolist() == ["category"] * 2


@pytest.mark.parametrize(
    ("options", "messages"),
    [
        ({"features": ["nothing", "x", "revenue"]}, ["2 problems", "no feature 'nothing'", "revenue is an amount"]),
        (
            {"features": ["flat", "x", "twice", "equity_ratio", "serial", "sector"]},
            [
                "extra_flat is constant",
                "extra_twice is collinear",
                "equity_ratio is unknown",
                "like a name",
                "sector is",
            ],
        ),
        ({"features": ["flat", "equity_ratio"], "method": "piecewise"}, ["extra_flat is", "equity_ratio is unknown"]),
        ({"features": ["x"], "weights": "bureau"}, ["no usable weight in the column bureau. That of C"]),
        ({"features": ["x"], "weights": "absent"}, ["is blank"]),
        ({"features": ["x"], "classes": [0.2, 0.1]}, ["rising probabilities"]),
        ({"features": ["x"], "base_rate": 2}, ["such as 0.02"]),
        ({"features": ["x"], "directions": {"x": "free"}}, ["--method piecewise"]),
        ({"features": ["x"], "special": {"bureau": 1}}, ["--special names extra_bureau"]),
        ({"features": ["x*desk"]}, ["--segment-by"]),
        ({"features": ["desk"], "method": "equal-weights"}, ["no place for the levels"]),
        ({"features": ["x"], "walk_forward": (2010, 2011)}, ["none of those years"]),
    ],
)
def test_every_problem_is_named_at_once_and_nothing_is_stored(bank, options, messages):
    with pytest.raises(FinhealthError) as refusal:
        bank.api.fit("refused", **options, **OPTIONS)
    assert [message for message in messages if message not in str(refusal.value)] == [], refusal.value
    assert bank.rows("select from models where model = 'refused'") == []
