"""An amended report from abroad beats its original, however the two arrive."""

from pathlib import Path

import pytest
from abroad import YEAR, company_facts

AMENDED = Path(__file__).parents[1] / "faults" / "filings" / "amendment_order"
ORIGINAL, AMENDMENT = AMENDED / "inv-10k.htm", AMENDED / "inv-10-ka.htm"
RESULT = "select net_income from statements inner join filings using (filing_id) where is_current"


@pytest.mark.parametrize(
    "loads",
    [[[ORIGINAL, AMENDMENT]], [[AMENDMENT, ORIGINAL]], [[ORIGINAL], [AMENDMENT]], [[AMENDMENT], [ORIGINAL]]],
    ids=["original first", "amendment first", "original in an earlier load", "amendment in an earlier load"],
)
def test_the_amendment_wins_in_any_order(db, loads):
    for files in loads:
        db.api.load(*files)
    assert db.value(RESULT) == -210_000_000
    assert db.value("select count(*) from filings") == 2


def test_an_older_download_of_company_facts_does_not_undo_a_restatement(db, tmp_path):
    first = ("NetIncomeLoss", -10, YEAR, "10-K/A", "2023-08-01")
    second = ("NetIncomeLoss", -20, YEAR, "10-K/A", "2023-11-01")
    for number, restatements in enumerate([[first, second], [first], []]):
        (tmp_path / f"{number}.json").write_text(company_facts(*restatements))
        db.api.load(tmp_path / f"{number}.json")
    assert db.value(RESULT) == -20
