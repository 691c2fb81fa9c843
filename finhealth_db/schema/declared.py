"""What the YAML files of the dbt project declare."""

from functools import cache
from pathlib import Path
from typing import Any

import yaml

from finhealth_db import resources


def model_metas(file: Path) -> list[dict[str, Any]]:
    """The meta of each dbt model in the file."""
    # The loader in C is ten times as fast, and every command reads one such file.
    models = yaml.load(file.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader)).get("models", [])
    return [model.get("config", {}).get("meta", {}) for model in models]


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
