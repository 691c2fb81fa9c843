"""What the real Belgian filings say beside their balance sheets."""

from datetime import date

import pandas as pd
import pytest
from helpers import filing, write_table


def test_the_staff_of_a_micro_filing_is_rubric_1003(db, data, tmp_path):
    rows = [filing("both", **{"9087": 3, "1003": 2}), filing("blank", **{"1003": 2}), filing("neither")]
    db.api.load(*(data / "belgium/consult").glob("0400234272_*"), write_table(tmp_path / "a.csv", rows))
    staff = db.column('select employees from key_figures order by company_id collate "C", closing_date')
    assert staff == [4.1, 4.1, 4.4, 2, 3, 0]


def test_a_company_that_files_in_liquidation_has_that_standing_and_keeps_its_scores(db, data):
    db.api.load(*(data / "belgium/consult").glob("0400220218_*"))
    standing = db.row("select standing, standing_since from company_standing")
    assert standing == {"standing": "liquidation", "standing_since": date(2022, 6, 30)}
    expected = pd.read_csv(data / "belgium/consult_expected.csv", dtype=str)
    expected = expected[expected.file.str.startswith("0400220218")].sort_values("file")
    scores = db.column("select score from financial_health order by closing_date")
    assert scores == pytest.approx(list(map(float, expected.score)), abs=1e-5)
