"""A fit reads its rows before a version exists, and the views read them afterwards. The two must agree."""

import json
from itertools import cycle

import numpy as np
import pandas as pd
import pytest
from psycopg import sql

from finhealth_db.evaluation.sample import Split
from finhealth_db.evaluation.weighting import Weighting

PARTS = {
    **dict.fromkeys(["train", "TRAINING", "0", "False"], "train"),
    **dict.fromkeys(["Test", "TESTING", "holdout", "1", "true"], "test"),
    **dict.fromkeys(["validation", "2"], "neither"),
}
WEIGHTS = ["1e-12", "0.25", "007", "1e15", "0"]
SPLIT, WEIGHTING = Split(column="Échantillon 2"), Weighting("extra_Poids (réel)")


def as_a_fit_reads(db):
    statement = sql.SQL("select {} as cell, {} as _weight_cell from filings as source order by company_id")
    rows = pd.DataFrame(db.rows(statement.format(SPLIT.sql(), WEIGHTING.texts()["_weight_cell"])))
    weighed = WEIGHTING.weigh(rows.assign(_year=2020, _failed=False), is_strict=True)
    return SPLIT.parts(rows.cell), weighed["_weight"].reindex(rows.index, fill_value=0)


def as_the_views_read(db, settings):
    document = db.value("select export_model('nbb_2011', 1)")
    document |= {"model": "mine", "settings": settings, "sample": {"years": [2020, 2020]}}
    version = db.value("select import_model(%s)", json.dumps(document))
    statement = (
        "select part, weight from int_model_samples join filings using (filing_id)"
        " where model = 'mine' and model_version = %s order by company_id"
    )
    rows = pd.DataFrame(db.rows(statement, version))
    return rows.part, rows.weight


@pytest.mark.slow
def test_a_fit_and_the_views_find_the_same_parts_and_weights(db):
    cells = pd.DataFrame(zip(PARTS, cycle(WEIGHTS)), columns=[SPLIT.column, "Poids (réel)"])
    db.api.load(cells.assign(company_id=[f"C{number:02}" for number in cells.index], fiscal_year=2020))
    as_stored = {"split": SPLIT.key, **WEIGHTING.stored()}
    # The first release stored a column's name as it was typed, and a model file may do so too.
    as_typed = {"split": SPLIT.column, "weights": WEIGHTING.column}

    for parts, weights in (as_a_fit_reads(db), as_the_views_read(db, as_stored), as_the_views_read(db, as_typed)):
        assert parts.fillna("neither").tolist() == list(PARTS.values())
        np.testing.assert_allclose(weights, cells["Poids (réel)"].astype(float), rtol=1e-12, equal_nan=False)
