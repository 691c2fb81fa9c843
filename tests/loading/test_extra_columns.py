"""No table is so wide that it leaves a database that can't build."""

import pandas as pd
import pytest
from helpers import FAULTS, filing

from finhealth_db import FinhealthError


def wide(prefix, columns):
    return pd.DataFrame([filing() | {f"{prefix}_{number}x": number for number in range(columns)}])


def test_a_table_beyond_the_limit_is_refused_whole(db):
    before = db.contents()
    with pytest.raises(FinhealthError, match=r"wide\.csv: the database would have 1700 .* and can have 1000"):
        db.api.load(FAULTS / "files/wide.csv")
    assert db.contents() == before


@pytest.mark.slow
def test_the_limit_builds_and_counts_the_columns_that_views_keep(db):
    load_id = db.api.load(wide("a", 1000)).load_id[0]
    db.api.build()
    assert db.value("select extra_a_999x from features") == 999
    assert db.rows("select * from monitoring where subject ~ 'extra'") == []
    with pytest.raises(FinhealthError, match="would have 1001"):
        db.api.add_features({"one_more": "equity / total_assets"})
    db.api.undo(load_id)
    assert db.rows("table extra_columns") == []
    with pytest.raises(FinhealthError, match="1000 of them were removed: `finhealth build` frees"):
        db.api.load(wide("b", 1))
    db.api.build()
    assert db.api.load(wide("b", 1000)).rows_stored.tolist() == [1]


def test_an_undo_keeps_the_columns_that_another_load_or_a_formula_has(db):
    first = db.api.load(pd.DataFrame([filing("A", shared=1, mine=2, read=3)])).load_id[0]
    db.api.load(pd.DataFrame([filing("B", shared=4)]))
    db.rows("call add_feature('twice', '2 * read', '2 extra_read *')")
    db.api.undo(first)
    assert db.column("select name from extra_columns order by 1") == ["read", "shared"]


def test_a_database_that_is_past_the_limit_recovers_when_it_is_upgraded(db):
    db.api.load(wide("a", 3))
    db.rows(
        "alter table extra_columns disable trigger user;"
        "insert into extra_columns select 'v' || n from generate_series(1, 1700) as n;"
        "delete from installed_parts where part = 'routines'"
    )
    assert db.api.sql("select count(*) from extra_columns").iloc[0, 0] == 3
