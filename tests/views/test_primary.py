"""The models behind the marts: a list of two on a mixed database, and one for a single command."""

import json
import math

import pandas as pd
import pytest
from analysts_day import assert_the_day_rests_on
from helpers import SOUND_SCORE, assert_reasons_add_up, filing, words_of

import finhealth_db
from finhealth_db import FinhealthError
from finhealth_db.database.dbt import run_dbt
from finhealth_db.database.target import Database

pytestmark = pytest.mark.slow

Z = "altman_z_double_prime"
# With EBIT of 40,000 and retained earnings of 200,000: 6.56 * 0.25 + 3.26 * 0.5 + 6.72 * 0.1 + 1.05 * 250 / 150.
SOUND_Z = 5.692


def with_z(company, year=2020, **changes):
    return filing(company, year, ebit=40000, retained_earnings=200000, **changes)


@pytest.fixture(scope="module")
def mixed(embedded):
    """A synthetic register, a fifth of whose filings are in dollars, so that companies move between the models."""
    register = finhealth_db.synth(300, (2016, 2018), seed=3)
    register["currency"] = ["USD" if number % 5 == 0 else "EUR" for number in range(len(register))]
    filings = [with_z("EURO"), with_z("DOLLAR", currency="USD"), with_z("MOVER", 2019), with_z("MOVER", currency="USD")]
    for db in embedded.lend(embedded.template):
        db.api.load(register, pd.DataFrame(filings), pd.DataFrame([filing("BARE", currency="USD")]))
        db.rows("insert into exposures (company_id, exposure) select company_id, 1000 from companies; analyze")
        db.default_report = words_of(db.api.model_report())
        db.printed = json.loads(db.cli("models", "use", "nbb_2011", Z, "--format", "json").stdout)
        yield db


def test_use_activates_the_models_and_leaves_the_flagships_view_alone(mixed):
    assert [(row["preference"], row["model"], row["model_version"]) for row in mixed.printed] == [
        (1, "nbb_2011", 1),
        (2, Z, 1),
    ]
    assert list(mixed.api.use().model) == ["nbb_2011", Z]
    assert mixed.value("select reasons from financial_health where company_id = 'DOLLAR'") == "currency"
    assert "Model nbb_2011@1" in mixed.default_report


def test_every_mart_and_report_agrees_with_scores(mixed):
    assert_the_day_rests_on(mixed, ["nbb_2011", Z])


def test_each_filing_takes_the_first_model_that_scores_it_and_trends_stay_within_one(mixed):
    rows = {row["company_id"]: row for row in mixed.rows("select * from company_health where company_id !~ '^SYN'")}
    assert {name: (row["model"], row["score"], row["class_count"]) for name, row in rows.items()} == {
        "EURO": ("nbb_2011", pytest.approx(SOUND_SCORE), 10),
        "DOLLAR": (Z, pytest.approx(SOUND_Z), 3),
        "MOVER": (Z, pytest.approx(SOUND_Z), 3),
        "BARE": (Z, None, 3),
    }
    assert rows["BARE"]["status"] == "missing_input"
    assert [rows["MOVER"][name] for name in ("previous_class", "trend", "previous_model")] == [None, None, "nbb_2011"]
    assert mixed.rows("select * from score_changes where company_id = 'MOVER'") == []


def test_expected_loss_states_its_horizon_or_the_cure(mixed):
    statement = "select expected_loss, horizon_days, loss_basis, loss_cure from portfolio_risk where company_id = %s"
    assert list(mixed.row(statement, "EURO").values()) == [
        pytest.approx(450 / (1 + math.exp(-SOUND_SCORE))), 1095, "stale_score", None,
    ]  # fmt: skip
    assert list(mixed.row(statement, "DOLLAR").values()) == [
        None, None, "no_probability", f"{Z} gives no probability. Load failures, and run finhealth calibrate {Z}",
    ]  # fmt: skip


def test_a_class_with_no_probability_has_an_unknown_loss(mixed):
    ranked = "health_class > 0 and probability is null and coalesce(standing, 'active') = 'active'"
    owed = 1000 * mixed.value(f"select count(*) from company_health where {ranked}")
    assert mixed.value("select no_probability_exposure from portfolio_summary where dimension = 'all'") == owed > 0
    shown = " ".join(mixed.cli("portfolio").stdout.split())
    assert f"{Z} gives no probability, so the loss on an exposure of {owed:,} is unknown" in shown


def test_a_healthy_high_score_has_effects_on_its_own_scale(mixed):
    """2020 has few filings, so the reference is the typical company, whose working capital is 13% of its assets."""
    row = mixed.row("select * from score_reasons where company_id = 'DOLLAR' and reason = 'altman_working_capital'")
    assert (row["effect"], row["risk_effect"]) == pytest.approx((6.56 * (0.25 - 0.13), -6.56 * (0.25 - 0.13)))
    assert (row["explanation"], row["reference_source"]) == (
        "Higher working capital / assets lowers the risk",
        "typical",
    )
    median = mixed.value(
        "select distinct reference_value from score_reasons where reason = 'altman_equity_to_debt' and fiscal_year = 2017"
    )
    values = mixed.column("select altman_equity_to_debt from published_features where fiscal_year = 2017")
    assert median == pd.Series(values).quantile(0.5, "lower")


def test_a_command_can_name_another_model_and_a_what_if_stays_within_it(mixed):
    before = mixed.contents()
    health = mixed.api.explain("EURO", model=Z, changes=["10/15+=150000"])["health"]
    assert list(health.score) == pytest.approx([SOUND_Z, SOUND_Z + 1.05])
    unbalanced = mixed.api.explain("EURO", changes=["10/15+=150000"])["health"].iloc[1]
    assert (unbalanced.model, unbalanced.reasons) == ("nbb_2011", "unbalanced")
    assert mixed.contents() == before
    scored = mixed.api.score(pd.DataFrame([with_z("EURO")]), model=Z)
    assert (scored.model[0], scored.score[0], scored.class_label[0]) == (Z, pytest.approx(SOUND_Z), "safe")
    assert list(mixed.api.score(pd.DataFrame([with_z("EURO"), with_z("DOLLAR", currency="USD")])).model) == [
        Z,
        "nbb_2011",
    ]
    # These tables only confirm stored filings, which the journal of loads notes.
    changed = {table for table, rows in mixed.contents().items() if rows != before[table]}
    assert changed == {"loads", "load_files", "load_changes"}


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("models use nbb2011", "There is no model 'nbb2011'. Did you mean nbb_2011"),
        ("models activate Altman-Z", "Did you mean altman_z"),
        ("explain EURO --model sim12", "Did you mean sim_12"),
        ("build --set primary_models=nbb_2012", "Did you mean nbb_2011"),
        ("models use sim_12 sim_12", "sim_12 is named twice"),
        ("models use ojd91_1y", "has no coefficients"),
    ],
)
def test_a_wrong_model_is_refused_with_a_suggestion_and_changes_nothing(mixed, command, message):
    assert message in mixed.cli(*command.split(), status=1).stderr
    assert mixed.value("select value from settings where name = 'primary_models'") == f"nbb_2011,{Z}"


def test_a_misspelt_model_stops_score_before_it_loads(mixed):
    with pytest.raises(FinhealthError, match="Did you mean"):
        mixed.api.score(pd.DataFrame([filing("NEW")]), model="altman_zz")
    assert mixed.rows("select * from companies where company_id = 'NEW'") == []


def test_the_outlook_comes_from_each_models_own_classes(mixed):
    def outlooks(model):
        return [
            word[0]
            for word in mixed.column("select outlook from health_classes where model = %s order by health_class", model)
        ]

    assert ["".join(outlooks(model)) for model in ("nbb_2011", "sim_12", "dn_2004", Z)] == [
        "ffffnvvvvv",
        "fvv",
        "fv",
        "fnv",
    ]
    with mixed.connect() as connection, connection.transaction(force_rollback=True):
        connection.execute("update model_classes set class_label = null where model = 'nbb_2011'")
        unlabelled = connection.execute(
            "select left(outlook, 1) from health_classes where model = 'nbb_2011' order by health_class"
        )
        assert "".join(letter for (letter,) in unlabelled) == "ffffnvvvvv"


def test_a_model_of_ones_own_with_labels_segments_and_two_forms(db):
    """The score is the logistic of x, or of 3x + 1 at desk b. Version 2 has no segments and no transform."""
    years = [filing("A", 2019, x=0.5, desk="a"), filing("A", 2020, x=2.0, desk="b")]
    db.api.load(pd.DataFrame(years))
    first = {
        "finhealth_model_format": 1, "model": "mine", "origin": "fitted", "title": "Mine", "method": "logit",
        "population": "all", "higher_is_riskier": True, "segment_by": "extra_desk", "transform": "logistic",
        "sample": {"medians": {"extra_x": 1}}, "classes": [{"health_class": 1, "cutoff": 0.9}, {"health_class": 2}],
        "coefficients": [
            {"segment": "a", "term": "extra_x", "coefficient": 1},
            {"segment": "b", "term": "extra_x", "coefficient": 3},
            {"segment": "b", "term": "intercept", "coefficient": 1},
        ],
    }  # fmt: skip
    second = first | {"segment_by": None, "transform": "none", "coefficients": [{"term": "extra_x", "coefficient": 2}]}
    for document in (first, second):
        db.rows("select import_model(%s)", json.dumps(document))
    db.rows("update model_versions set keep_built = true where model = 'mine'; call activate_model('mine', 1)")
    db.api.use("mine")
    db.cli("features", "label", "x", "Days <late>", "--unit", "days")

    reasons = assert_reasons_add_up(db).set_index("fiscal_year")
    assert list(reasons.loc[2020, ["explanation", "reference_value"]]) == ["Higher days <late> raises the risk", 1]
    changes = db.api.sql("select reason, effect from score_changes").set_index("reason").effect
    slope = (1 / (1 + math.exp(-7)) - 1 / (1 + math.exp(-0.5))) / 6.5
    assert changes.to_dict() == pytest.approx({"extra_x": 3 * 1.5 * slope, "segment": 2 * slope})
    assert "Days <late> 2 days 1 day" in words_of(db.api.company_report("A"))
    assert "Model mine@1" in words_of(db.api.model_report())
    assert db.api.explain("A", model="mine@2")["health"].score[0] == 4

    db.rows("call activate_model('mine', 2)")
    assert db.column("select score from filing_facts order by fiscal_year") == [1, 4]
    db.rows("call deactivate_model('mine')")
    assert db.column("select reasons from filing_facts") == ["model_not_active"] * 2
    db.rows("update model_versions set keep_built = false")
    db.api.build()
    assert "the model is not active" in words_of(db.api.company_report("A"))
    assert "marts rest on mine" in db.findings()["models"]


def test_a_new_view_by_model_takes_its_siblings_readers_once(db):
    """Under another name the view is as absent as before an upgrade. pg_monitor stands for any role."""

    def may_read_after_a_build():
        with db.connect() as connection:
            run_dbt(connection, Database(db.url), "run", "--select", "portfolio_summary_by_model")
        return db.value("select has_table_privilege('pg_monitor', 'portfolio_summary_by_model', 'select')")

    db.rows("grant select on portfolio_summary to pg_monitor; alter view portfolio_summary_by_model rename to absent")
    assert may_read_after_a_build()
    db.rows("revoke select on portfolio_summary_by_model from pg_monitor")
    assert not may_read_after_a_build()
