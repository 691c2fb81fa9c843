"""Exports a version as a JSON file, and imports one."""

import json
from pathlib import Path

import psycopg

from finhealth_db.database.rows import Rows
from finhealth_db.database.target import Connection, Database
from finhealth_db.errors import FinhealthError
from finhealth_db.registry.features import Catalogue
from finhealth_db.registry.models import document, find, give_reason, list_models, publish, store
from finhealth_db.regression.terms import features_of


def export(connection: Connection, name: str) -> str:
    content = document(connection, find(connection, name))
    first = (
        "finhealth_model_format",
        "model",
        "title",
        "method",
        "population",
        "features",
        "coefficients",
        "clips",
        "classes",
    )
    return json.dumps({key: content[key] for key in first} | content, indent=2, ensure_ascii=False) + "\n"


def import_file(
    connection: Connection,
    database: Database,
    path: Path,
    name: str | None,
    *,
    activate: bool = False,
    reason: str | None = None,
) -> Rows:
    """Returns the model's versions."""
    give_reason(connection, reason, f"`finhealth models import` of {path.name}")
    try:
        content = json.loads(path.read_bytes())
        content["model"] = name or content["model"]
        used = features_of(row["term"] for row in content["coefficients"])
        known = {*Catalogue(connection).features, *(feature["name"] for feature in content.get("features", ()))}
        if unknown := [feature for feature in used if feature not in known and not feature.startswith("extra_")]:
            raise FinhealthError(
                f"{path}: the model uses {', '.join(unknown)}, which this database lacks. Add it with `finhealth features add`."
            )
        version = store(connection, content)
    except (
        ValueError,
        KeyError,
        TypeError,
        AttributeError,
        RecursionError,
        psycopg.DataError,
        psycopg.IntegrityError,
    ) as error:
        problem = f"it has no {error}" if isinstance(error, KeyError) else str(error).splitlines()[0]
        raise FinhealthError(f"{path} is not a model as `finhealth models export` writes it: {problem}") from None
    publish(connection, database, version, activate=activate)
    return list_models(connection, [version.model])
