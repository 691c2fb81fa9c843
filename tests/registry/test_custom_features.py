"""Formulas that users add."""

import math

import pytest
from helpers import filing, on_one_server, write_table

from finhealth_db import FinhealthError


@on_one_server
@pytest.mark.slow
def test_formulas_are_computed_in_the_view_and_never_raise(any_db, tmp_path):
    rows = [
        filing("A", **{"40/41": 50000, "70": 730000, "Bonus": -4}),
        filing("B", **{"40/41": 1e15, "70": 0, "Bonus": 1e-30}),
    ]
    any_db.api.load(write_table(tmp_path / "a.csv", rows))
    formulas = {
        "days": ("365 * receivables / revenue", [25, None]),
        "order": ("-[42/48] / -(2 + 3) - 1", [19999, 19999]),
        "nested": ("min(days, 20) + max(equity_ratio, 1) + abs(bonus)", [25, None]),
        "logs": ("ln(bonus) + log10(total_assets)", [None, math.log(1e-30) + math.log10(400000)]),
        "root": ("sqrt(revenue) + sqrt(positive(-bonus) * 4) * is_medium", [math.sqrt(730000) + 4, None]),
        "root_of_nil": ("sqrt(revenue - 730000)", [0, None]),
        "vast": (" * ".join(["receivables"] * 30), [1e90, 1e90]),
        "faint": (" * ".join(["bonus"] * 30), [4**30, 0]),
    }
    any_db.cli("features", "add", *(part for name, (formula, _) in formulas.items() for part in (name, formula)))
    for name, (_, expected) in formulas.items():
        assert any_db.column(f'select "{name}" from features order by company_id') == pytest.approx(expected), name
    assert "365 * receivables / revenue" in any_db.cli("features", "list").stdout


@pytest.mark.parametrize(
    ("name", "formula", "message"),
    [
        ("x", "1; drop table filings", "not arithmetic"),
        ("x", "(select 1)", "not arithmetic"),
        ("x", "{{ 1 }}", "not arithmetic"),
        ("x", "pg_sleep(9)", "not allowed"),
        ("x", "equity ** 2", "not allowed"),
        ("x", "equity.real", "not allowed"),
        ("x", "recievables / revenue", "Did you mean receivables"),
        ("x", "42/48 / total_assets", "could be a rubric or a division"),
        ("x", "[1234]", "has no item"),
        ("log_age", "1", "built-in name"),
        ("My Ratio", "1", "can't name a feature"),
    ],
)
def test_what_is_not_a_formula_is_refused(db, name, formula, message):
    with pytest.raises(FinhealthError, match=message):
        db.api.add_features({"fine": "1", name: formula})
    assert db.rows("select * from custom_features") == []
