"""The reasons for a score, and for its change."""

import math

import numpy as np
import pytest
from helpers import SOUND_SCORE, filing, write_table


def test_reasons_and_changes_add_up_to_the_distance_from_their_reference(register):
    for view, reference in (("score_reasons", "reference_score"), ("score_changes", "previous_score")):
        totals = register.api.sql(f"select filing_id, max({reference}) + sum(effect) as total from {view} group by 1")
        both = totals.merge(register.api.sql("select filing_id, score from financial_health"))
        assert len(both) > 4000
        np.testing.assert_allclose(both.total, both.score, rtol=0, atol=1e-9, equal_nan=False)
    median = register.value(
        "select distinct reference_value from score_reasons where reason = 'cash' and fiscal_year = 2021"
    )
    cash = register.api.sql("select cash_to_current_assets from features where fiscal_year = 2021").iloc[:, 0]
    assert median == cash.quantile(0.5, "lower")


def test_one_company_is_explained_against_the_paper_and_a_what_if_stores_nothing(db, tmp_path):
    db.api.load(write_table(tmp_path / "a.csv", [filing()]))
    before = db.contents()
    effects = db.api.explain("A")["reasons"].set_index("reason").effect
    assert effects["interest"] == pytest.approx(8.8396 * (0.01 - 0.02))
    # Half of the interaction goes by the filing's debt, and half by the median company's.
    assert effects["cash"] == pytest.approx(math.log(0.5 / 0.27) * (-0.6263 + 0.176 * math.log(0.3 * 0.43) / 2))
    scores = db.api.explain("A", changes=["42/48=-20%", "65+=4000"])["health"].score
    moved = math.log(0.25 / 0.3) * (1.4215 + 0.176 * math.log(0.5)) + 0.088396
    assert list(scores) == pytest.approx([SOUND_SCORE, SOUND_SCORE + moved])
    assert db.contents() == before
