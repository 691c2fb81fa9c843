"""What is unknown is never good news, and a fit says where it is plainly wrong."""

import json
import math
from unittest.mock import patch

import pandas as pd
import pytest
from helpers import ROOT, unbuilt_fits

from finhealth_db import FinhealthError
from finhealth_db.database.dbt import run_dbt

pytestmark = pytest.mark.slow

FAULTS = ROOT / "tests/faults/models"


@pytest.fixture(scope="module")
def study(embedded):
    """The files share no company and no feature. The model `shaped` is fitted on the features of two."""
    for db in embedded.lend(embedded.template):
        files = [FAULTS / f"{name}.csv" for name in ("special_value", "thinning", "u_shape")]
        db.api.load(*files, FAULTS.parent / "files/flags.csv")
        db.fitted = db.api.fit("shaped", ["bureau", "growth"], method="piecewise", activate=True)
        yield db


def test_a_feature_that_thins_out_or_vanishes_is_red(study):
    found = study.api.sql("select * from monitoring where measure = 'stability'").set_index(["subject", "fiscal_year"])
    assert list(found.light[[("extra_thinned", 2003), ("extra_gone", 2003)]]) == ["red", "red"]
    assert list(found.light[[("extra_thinned", 2002), ("extra_gone", 2002)]]) == ["green", "green"]
    # The known values keep their spread. Their share goes from 1 to 0.3, and an empty bin counts as 0.0025.
    expected = (0.3 - 1) * math.log(0.3) + (0.7 - 0.0025) * math.log(0.7 / 0.0025)
    assert found.value["extra_thinned", 2003] == pytest.approx(expected, rel=0.05)


def test_what_could_not_be_measured_is_grey(study):
    lights = study.api.sql("select * from monitoring where model = 'nbb_2011'").groupby("measure").light.agg(set)
    assert lights.to_dict() == {
        "auc": {"grey"},
        "observed_to_expected": {"grey"},
        "provisional_share": {"grey"},
        "stability": {"grey"},
        "unscored_share": {"red"},
    }


def test_a_filing_gets_no_score_once_two_thirds_of_the_features_are_unknown(study):
    found = study.rows(
        "select distinct company_id, status, reasons, health_class is null as has_no_class from scores"
        " where model = 'shaped' and company_id in ('F0', 'U0') order by 1"
    )
    assert [tuple(row.values()) for row in found] == [
        ("F0", "missing_input", "extra_bureau,extra_growth", True),
        ("U0", "provisional", "extra_bureau_unknown", False),
    ]


def test_a_band_that_the_model_misses_is_named(study):
    warnings = list(study.fitted["warnings"].warning)
    special = pd.read_csv(FAULTS / "special_value.csv").query("bureau == -999").failed
    start = f"Where extra_bureau is -999, {special.mean():.1%} of the {len(special)} training rows fail"
    assert any(warning.startswith(start) for warning in warnings), warnings
    tail = pd.read_csv(FAULTS / "u_shape.csv").groupby(lambda row: row // 100).agg({"growth": "min", "failed": "mean"})
    assert any(
        warning.startswith(f"Where extra_growth is from {row.growth:.4g} to") and f"{row.failed:.1%} of" in warning
        for row in tail.iloc[[0, -1]].itertuples()
        for warning in warnings
    ), warnings


def test_a_horizon_is_refused_where_no_failure_has_a_date(study):
    with pytest.raises(FinhealthError, match="--horizon can't change the label, which is the column failed"):
        study.api.fit("refused", ["growth"], horizon_days=365)


def test_a_code_and_a_free_shape_mend_those_bands(study):
    files = {name: pd.read_csv(FAULTS / f"{name}.csv") for name in ("special_value", "u_shape")}
    with unbuilt_fits():
        for name, options in {
            "special_value": ["--features", "bureau", "--special", "bureau=-999"],
            "u_shape": ["--features", "growth", "--direction", "growth=free"],
        }.items():
            done = study.cli("fit", name, "--method", "piecewise", *options, "--format", "json")
            assert json.loads(done.stdout)["warnings"] == []
    study.api.activate(*files)
    for name, rows in files.items():
        rows = rows.merge(study.api.sql("select company_id, probability from scores where model = %s", [name]))
        values = rows.iloc[:, 3]
        bands = rows.groupby(pd.qcut(values.mask(values == -999), 5, labels=False).fillna(-1))
        assert list(bands.probability.mean()) == pytest.approx(list(bands.failed.mean()), abs=0.04)


def test_several_formulas_take_one_run_of_dbt(study):
    with patch("finhealth_db.database.build.run_dbt", wraps=run_dbt) as dbt:
        study.cli("features", "add", "doubled", "2 * growth", "shifted", "doubled + 1")
    assert dbt.call_count == 1
    assert study.value("select shifted from features where company_id = 'U0'") == -3
