"""A model's own label, horizon, as-of date and sample reach every step after its fit."""

import html
import json
import re
from datetime import date

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score

from finhealth_db import FinhealthError
from finhealth_db.database.target import Database
from finhealth_db.evaluation.labelling import Outcome
from finhealth_db.evaluation.monitor import latest_lights, objections_to
from finhealth_db.registry.models import find
from finhealth_db.reports.model import model_report

pytestmark = pytest.mark.slow

AS_OF = "2018-12-31"
YEARS = {"train": (2012, 2014), "test": (2015, 2017)}


def invented_register():
    """Each year a company fails with a chance of about 5% that rises with its strain. Every 50th just stops filing."""
    random, rows = np.random.default_rng(3), []
    for number in range(1500):
        strain, own, failed_on = random.normal(), [], None
        for year in range(2012, 2014 if number % 50 == 0 else 2018):
            own.append({"company_id": f"C{number}", "fiscal_year": year, "strain": strain + random.normal(0, 0.5)})
            if random.random() < 1 / (1 + np.exp(3.6 - 1.4 * own[-1]["strain"])):
                failed_on = date(year + 1, 6, 30)
                break
        rows += [row | {"failed_on": failed_on, "side": "test" if number % 3 == 0 else "train"} for row in own]
    return pd.DataFrame(rows).assign(total_assets=1000)


@pytest.fixture(scope="module")
def study(embedded):
    """The model `mine` predicts failure within a year. Later versions have the same terms, so they need no build."""
    register = invented_register()
    for db in embedded.lend(embedded.template):
        db.api.load(register)
        db.api.fit("mine", ["strain"], horizon_days=365, as_of=AS_OF, activate=True, **YEARS)
        years_left = pd.to_datetime(register.failed_on).dt.year - register.fiscal_year
        db.table = register.assign(in_one=years_left <= 1, in_three=years_left <= 3)
        db.train, db.test = (db.table[db.table.fiscal_year.between(*years)] for years in YEARS.values())
        yield db


@pytest.fixture
def db(study):
    """The study, with the first version active again afterwards and no ready labels."""
    yield study
    study.rows("call activate_model('mine', 1)")
    study.rows("update filing_extras set failed = null where failed is not null")


def refit(db, **options):
    facts = dict(db.api.fit("mine", ["strain"], **options)["about"].to_numpy())
    return f"mine@{facts['model_version']}", facts


def test_one_view_holds_what_each_version_predicts(db):
    columns = "label, horizon_days, as_of, train_from, train_to, test_from, test_to"
    found = {
        row.pop("model"): tuple(row.values())
        for row in db.rows(f"select model, {columns} from model_labels where model_version = 1")
    }
    assert found["mine"] == ("horizon", 365, date(2018, 12, 31), 2012, 2014, 2015, 2017)
    papers = {
        "nbb_2011": ("failed", 1095),
        "linear_m_1y": ("failed", 365),
        "logit_m_3y": ("failed", 1095),
        "dn_2004": ("last-account", 365),
        "bdp_logit_entry_total": ("entry", 365),
        "bdp_logit_occurrence_total": ("occurrence", 365),
        "altman_z": (None, None),
    }
    assert {name: found[name][:2] for name in papers} == papers


def test_a_model_file_with_the_older_settings_keeps_its_label(db):
    document = db.value("select export_model('mine', 1)") | {"model": "older"}
    document["settings"] = {"label": "failed", "horizon_days": 365, "as_of": AS_OF, "test": [2015, 2017]}
    db.rows("select import_model(%s)", json.dumps(document))
    assert db.row("select label, horizon_days, as_of::text, train_to from model_labels where model = 'older'") == {
        "label": "horizon",
        "horizon_days": 365,
        "as_of": AS_OF,
        "train_to": 2014,
    }


def test_a_model_file_with_notes_in_its_settings_states_no_label(db):
    notes = {"label": "default", "horizon_days": "a year", "as_of": "spring", "failure_events": "any", "test": "later"}
    document = db.value("select export_model('mine', 1)") | {"settings": notes, "sample": {"years": "2012-2014"}}
    version = db.value("select import_model(%s)", json.dumps(document))
    found = db.row("select * from model_labels where (model, model_version) = ('mine', %s)", version)
    assert {name for name, cell in found.items() if cell is not None} == {"model", "model_version"}


def test_calibrate_takes_the_models_own_label_date_and_training_rows(db):
    found = db.api.calibrate("mine").iloc[0]
    # A logit is already calibrated on its own training rows.
    assert [found.link_intercept, found.link_slope] == pytest.approx([0, 1], abs=1e-6)
    assert (found.filings, found.failures) == (len(db.train), db.train.in_one.sum())
    assert (found.label, found.horizon_days, found.as_of, found.in_sample) == ("horizon", 365, AS_OF, "yes")
    mean = db.value("select avg(probability) from scores where model = 'mine' and fiscal_year <= 2014")
    assert mean == pytest.approx(db.train.in_one.mean())


def test_a_calibration_on_other_rows_or_another_label_is_carried_on(db, caplog):
    db.api.calibrate("mine", train=(2015, 2015), horizon_days=1095)
    assert f"{(db.table.fiscal_year == 2015).sum():,} of these filings are test rows of mine@1" in caplog.text
    assert (
        "predicts failure within 365 days. The new version gives the probability of failure within 1,095" in caplog.text
    )
    row = db.api.validate("mine")["summary"].set_index("sample").loc["2015"]
    assert (row.horizon_days, row.in_sample) == (1095, "yes")
    assert row.failures == db.table.query("fiscal_year == 2015").in_three.sum()


def test_monitoring_judges_a_model_on_its_own_label(db):
    found = db.api.sql("select * from monitoring where model = 'mine' and label is not null")
    found = found.set_index(["measure", "fiscal_year"])
    expected = db.api.sql("select fiscal_year, sum(probability) from scores where model = 'mine' group by 1")
    for year, total in expected.itertuples(index=False):
        rows, light = db.table[db.table.fiscal_year == year], found.loc["observed_to_expected", year]
        assert light.value == pytest.approx(rows.in_one.sum() / total)
        assert (light.horizon_days, light.in_sample) == (365, year <= 2014)
        assert light.light != "red"
        assert found.value["auc", year] == pytest.approx(roc_auc_score(rows.in_one, rows.strain))
    assert len(expected) == 6


def test_monitoring_keeps_a_models_as_of_date_until_the_setting_moves_it(db):
    refit(db, horizon_days=365, as_of="2016-12-31", train=(2012, 2013), activate=True)
    last_year = "select max(fiscal_year) from monitoring where model = 'mine' and measure = 'auc'"
    with db.connect() as connection:
        assert connection.execute(last_year).fetchone() == (2015,)
        connection.execute(f"set finhealth.as_of = '{AS_OF}'")
        assert connection.execute(last_year).fetchone() == (2017,)


def test_monitoring_takes_no_as_of_date_from_the_future(db):
    refit(db, horizon_days=365, as_of="2099-12-31", train=(2012, 2013), activate=True)
    assert db.value("select bool_and(as_of = current_date) from monitoring where model = 'mine' and measure = 'auc'")


def test_the_gate_passes_a_tested_model_and_not_one_that_nothing_tested(db):
    lights = json.loads(db.cli("validate", "mine", "--strict", "--format", "json").stdout)["monitoring"]
    assert {row["horizon_days"] for row in lights if row["measure"] == "observed_to_expected"} == {365}
    with db.connect() as connection:
        with connection.transaction(force_rollback=True):
            connection.execute("delete from filings where fiscal_year > 2012")
            (refusal,) = objections_to(latest_lights(connection, ["mine"]), find(connection, "mine"))
        assert refusal.startswith("Nothing has tested mine@1")


def test_the_gate_judges_the_version_that_it_is_given(db):
    document = db.value("select export_model('mine', 1)") | {"link_intercept": -3}
    name = f"mine@{db.value('select import_model(%s)', json.dumps(document))}"
    history = db.rows("table registry_log order by entry_id")
    assert "Red: observed_to_expected of score in 2017" in db.cli("validate", name, "--strict", status=1).stderr
    assert db.value("select active_version from models where model = 'mine'") == 1
    assert db.rows("table registry_log order by entry_id") == history


def test_validate_marks_what_is_in_sample_and_names_its_label(db):
    tables = db.api.validate("mine")
    summary = tables["summary"].set_index("sample")
    assert summary.in_sample[["all", "train", "test", "2014", "2015"]].tolist() == ["partly", "yes", "no", "yes", "no"]
    assert summary.auc["test"] == pytest.approx(roc_auc_score(db.test.in_one, db.test.strain))
    for name in ("summary", "classification", "classes"):
        assert tables[name][["label", "horizon_days", "as_of"]].drop_duplicates().to_numpy().tolist() == [
            ["horizon", 365, AS_OF]
        ]
        assert set(tables[name].query("sample == 'train'").in_sample) == {"yes"}
    cutoffs = tables["classification"].set_index(["sample", "rule"]).cutoff
    assert cutoffs["test", "training_least_error"] == cutoffs["train", "least_error"]


def test_a_split_by_column_is_carried_on_too(db, caplog):
    name, _ = refit(db, split="side", horizon_days=365, as_of=AS_OF, activate=True)
    light = "(model, measure, fiscal_year) = ('mine', 'auc', 2012)"
    held_out = db.table.query("side == 'test' and fiscal_year == 2012")
    assert db.row(f"select value, in_sample from monitoring where {light}") == {
        "value": pytest.approx(roc_auc_score(held_out.in_one, held_out.strain)),
        "in_sample": False,
    }
    assert db.api.calibrate(name).filings[0] == (db.table.side == "train").sum()
    assert "flatters the test" not in caplog.text


def test_adjacent_years_are_warned_of_and_a_comparison_on_different_labels_says_so(db, caplog):
    name, facts = refit(db, as_of=AS_OF, **YEARS)
    failing = db.test.query("fiscal_year == 2015 and in_three")
    shared = failing.company_id.isin(db.train.query("in_three").company_id).sum()
    assert f"{shared} of the {len(failing)} failures in the test rows are of companies that also fail" in caplog.text
    assert "test from 2017 on, or train up to 2012" in caplog.text
    assert facts["metrics.test.failures_also_in_training"] == shared > len(failing) / 2
    silent = db.table[db.table.company_id.str[1:].astype(int).mod(50).eq(0) & db.table.failed_on.isna()]
    assert f"{len(silent)} filings of {silent.company_id.nunique()} companies count as survivors" in caplog.text

    tables = db.api.validate("mine@1", name, years=(2015, 2015))
    overall = tables["summary"].query("sample == 'all'")
    assert overall[["horizon_days", "failures"]].to_numpy().tolist() == [
        [365, failing.in_one.sum()],
        [1095, len(failing)],
    ]
    assert "so their summaries can't be compared" in caplog.text
    assert tables["comparison"].loc[0, ["horizon_days", "other_horizon_days"]].tolist() == [365, 1095]


def test_a_horizon_is_used_or_refused_beside_a_ready_label(db, caplog):
    db.rows("update filing_extras set failed = (extras ->> 'strain')::float8 > 0")
    _, facts = refit(db, horizon_days=365, as_of=AS_OF, train=(2012, 2013))
    assert (facts["label"], facts["horizon_days"]) == ("horizon", 365)
    assert facts["sample.failures"] == db.table.query("fiscal_year <= 2013").in_one.sum()
    assert "the column failed is not read" in caplog.text
    assert db.api.validate("mine@1")["summary"].failures[0] == db.table.in_one.sum()
    with pytest.raises(FinhealthError, match="--horizon can't change the label"):
        refit(db, label="given", horizon_days=365)


def test_the_report_draws_the_test_rows_and_marks_the_rest(db):
    with db.connect() as connection:
        page = html.unescape(model_report(connection, Database(db.url), "mine", Outcome()))
    assert f"The label is failure within 365 days, as of {AS_OF}" in page
    assert all(f'alt="{chart}, on the test rows' in page for chart in ("ROC curve", "Calibration"))
    marks = dict(re.findall(r"<td>(train|test|all) <small>(.*?)</small>", page))
    assert marks == {"all": "partly in-sample", "train": "in-sample", "test": ""}
    classes = page.split("<h2>Classes</h2>")[1].split("</table>")[0]
    rows = [re.findall("<td.*?>(.*?)</td>", row) for row in classes.split("<tr>")[2:]]
    assert sum(int(re.sub(r"\D", "", row[3])) for row in rows) == len(db.test)
