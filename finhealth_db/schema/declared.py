"""What the YAML files of the dbt project declare."""

from functools import cache
from pathlib import Path
from typing import Any

import yaml

from finhealth_db import resources


def _models(file: Path) -> list[dict[str, Any]]:
    # The loader in C is ten times as fast, and every command reads one such file.
    content = yaml.load(file.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    return list(content.get("models", []))


def model_metas(file: Path) -> list[dict[str, Any]]:
    """The meta of each dbt model in the file."""
    return [model.get("config", {}).get("meta", {}) for model in _models(file)]


@cache
def feature_labels() -> dict[str, str]:
    """For each feature of a study, the label of the reason that gathers it."""
    return {
        feature: reason["label"]
        for file in sorted((resources.DBT_PROJECT / "models" / "studies").glob("*/*.yml"))
        for meta in model_metas(file)
        for reason in meta.get("reasons", {}).values()
        for feature in reason["features"]
    }


@cache
def optional_features() -> frozenset[str]:
    """The features that need no amount, and that the views assume where their input is not loaded."""
    found = set()
    for file in (resources.DBT_PROJECT / "models" / "studies").glob("*/*.yml"):
        for model in _models(file):
            for column in model.get("columns", []):
                meta = column.get("config", {}).get("meta", {})
                if "assumes" in meta and "inputs" not in meta:
                    found.add(column["name"])
    return frozenset(found)
