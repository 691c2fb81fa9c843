"""The lights of the view monitoring, on a synthetic register."""

import numpy as np
import pytest
from sklearn.metrics import roc_auc_score


def test_monitoring_measures_and_turns_red_on_a_shift(register, embedded):
    def value(db, measure, subject, year):
        return db.row(
            "select value, light from monitoring where (measure, subject, fiscal_year) = (%s, %s, %s)",
            measure,
            subject,
            year,
        )

    rows = register.api.sql(
        "select * from scores join labels using (filing_id, fiscal_year) where fiscal_year = 2020 and score is not null"
    )
    assert value(register, "auc", "score", 2020)["value"] == pytest.approx(roc_auc_score(rows.failed, rows.score))
    assert value(register, "observed_to_expected", "score", 2020)["value"] == pytest.approx(
        rows.failed.sum() / rows.probability.sum()
    )
    assert "green" in register.cli("validate", "nbb_2011", "--strict").stdout
    for db in embedded.lend(register):
        db.rows(
            "update statements set cash_at_bank = cash_at_bank / 4 from filings where filings.filing_id = statements.filing_id and fiscal_year = 2022"
        )
        cash = (
            db.api.sql("select fiscal_year, cash_to_current_assets as value from features").groupby("fiscal_year").value
        )
        edges = cash.get_group(2021).quantile(np.arange(1, 10) / 10)
        p, q = (
            np.maximum(
                np.bincount(np.searchsorted(edges, cash.get_group(year)), minlength=10) / len(cash.get_group(year)),
                0.0025,
            )
            for year in (2022, 2021)
        )
        assert value(db, "stability", "cash_to_current_assets", 2022) == {
            "value": pytest.approx(((p - q) * np.log(p / q)).sum(), rel=0.15),
            "light": "red",
        }
        assert "Red: " in db.cli("validate", "nbb_2011", "--strict", status=1).stderr
