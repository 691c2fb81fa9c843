"""Stand-ins for our macros and for dbt, so that sqlfluff can lint every model with no database.

A macro stands for a column of its own name. Those that give a query or data are listed here.
"""

import re
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any


def _giving(result: object) -> Callable[..., object]:
    return lambda *arguments, **options: result


_FEATURES = {
    name: {"column": name, "origin": "built_in", "description": name, "label": name, "unit": "number"}
    for name in ("first", "second")
}
_FORM = {"model": "model", "segment_by": "", "population": "everyone", "is_first": True}
_QUERIES = """
    bounds_calendar contributions factor_rows score_every_model score_filings yearly_medians
    yearly_percentiles with_filing_before latest_filings limit_suggestions
"""
_RESULTS: dict[str, Any] = {
    **dict.fromkeys(_QUERIES.split(), "select 1 as one"),
    **dict.fromkeys(
        ["declared_items", "declared_reasons", "feature_catalogue", "input_columns", "listed_features"], _FEATURES
    ),
    **dict.fromkeys(["formula_amounts", "winsorised_ratios"], dict.fromkeys(_FEATURES, 0)),
    **dict.fromkeys(
        ["built_columns", "categories_read", "columns_of", "extra_columns", "statement_items"], tuple(_FEATURES)
    ),
    "buckets": {name: {"column": name, "last_day": 30} for name in _FEATURES},
    "columns_read": list(_FEATURES),
    "config": "",
    "custom_features": [("name", "formula", "postfix")],
    "described": {"config": {"meta": {}}},
    "dialect": "postgres",
    "double": "float8",
    "flagship_form": _FORM,
    "mart_columns": _FEATURES,
    "models_in_use": ["model", "second"],
    "model_forms": [_FORM],
    "foreign_models": ["third"],
    "primary_forms": [_FORM],
    "primary_models": ["first", "second"],
    "setting": 1,
    "unique_on": "distinct",
}
_MACROS = Path(__file__).resolve().parents[2] / "dbt_project" / "macros"
_NAMES = [name for file in _MACROS.rglob("*.sql") for name in re.findall(r"macro (\w+)\(", file.read_text("utf-8"))]

globals().update({name: _giving(_RESULTS.get(name, f"{name}_sql")) for name in [*_NAMES, "config", "var"]})
globals().update(dict.fromkeys(["first_rows", "with_risk"], lambda source, *rest, **options: f"select * from {source}"))
_JOINS = ["json_elements", "json_rows", "unpivot_rows"]
globals().update(dict.fromkeys(_JOINS, lambda alias, *rest: f"cross join {alias}"))
globals()["var"].has_var = _giving(True)
adapter = SimpleNamespace(quote=str)
execute = True
run_started_at = "2020-01-01"
target = SimpleNamespace(type="postgres")
