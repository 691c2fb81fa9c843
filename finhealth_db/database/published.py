"""Installs the published models, and the corrections that a later release makes to them.

registry_log records digests of what each published version was when it arrived. So a user's edits never pass for
a difference between releases. The first release kept no such record, and first_release.csv has its digests.
"""

import csv
import hashlib
import json
from collections import defaultdict
from typing import Any

from psycopg import sql
from psycopg.types.json import Jsonb

from finhealth_db import resources
from finhealth_db.database.rows import insert
from finhealth_db.database.target import Connection, value
from finhealth_db.progress import log

FLAGSHIP = "nbb_2011"
FILES = {
    table: resources.DBT_PROJECT / "registry" / f"published_{table}.csv"
    for table in ("model_versions", "coefficients", "model_classes")
}
_FIRST_RELEASE = resources.SQL / "install" / "first_release.csv"
# These change no score, so they are brought up to date in place.
_TEXTS, _DOCUMENTS = ("title", "source"), ("settings", "sample", "metrics")

# One version as the files give it: the rows of each table, without their blank cells.
Edition = dict[str, list[dict[str, str]]]


def editions() -> dict[tuple[str, int], Edition]:
    """By model, and by the version's number in the files. A database numbers it after the user's own versions."""
    found: dict[tuple[str, int], Edition] = defaultdict(lambda: defaultdict(list))
    for table, file in FILES.items():
        with file.open(encoding="utf-8") as text:
            for row in csv.DictReader(text):
                key = row.pop("model"), int(row.pop("model_version"))
                found[key][table].append({column: cell for column, cell in row.items() if cell})
    return dict(sorted(found.items()))


def _plain(cell: str) -> str:
    try:
        return repr(float(cell))
    except ValueError:
        return cell


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


def _description(edition: Edition) -> dict[str, Any]:
    """The descriptive columns, as the database returns them."""
    (about,) = edition["model_versions"]
    return {name: about.get(name) for name in _TEXTS} | {name: json.loads(about.get(name, "{}")) for name in _DOCUMENTS}


def digests(edition: Edition) -> dict[str, str]:
    """Of what scores and of what describes. The order of rows and columns, and how a number is written, don't count."""
    rows = [
        [table, *sorted(f"{name}={_plain(cell)}" for name, cell in row.items() if name not in _TEXTS + _DOCUMENTS)]
        for table, rows in edition.items()
        for row in rows
    ]
    return {"scoring": _digest(sorted(rows)), "description": _digest(_description(edition))}


def _arrived(connection: Connection) -> dict[tuple[str, int], tuple[int, dict[str, str]]]:
    """The version that each edition last became here, with its digests."""
    with _FIRST_RELEASE.open(encoding="utf-8") as text:
        arrived = {(row.pop("model"), 1): (1, row) for row in csv.DictReader(text)}
    logged = "select model, model_version, details from registry_log where action = 'publish' order by entry_id"
    for model, version, details in connection.execute(logged):
        arrived[model, details.pop("edition")] = version, details
    return arrived


def _add(connection: Connection, model: str, edition: Edition) -> int:
    connection.execute("insert into models (model) values (%s) on conflict do nothing", [model])
    connection.execute("select from models where model = %s for update", [model])
    newest = value(connection, "select max(model_version) from model_versions where model = %s", model)
    version: int = (newest or 0) + 1
    for table, rows in edition.items():
        for row in rows:
            insert(connection, table, {"model": model, "model_version": version} | row)
    return version


def _describe(connection: Connection, model: str, version: int, edition: Edition, as_published: str) -> None:
    """Replaces the version's description, unless the user has written their own."""
    description = _description(edition)
    names = sql.SQL(", ").join(map(sql.Identifier, description))
    row = sql.SQL("where model = {} and model_version = {}").format(model, version)
    held = connection.execute(sql.SQL("select {} from model_versions {}").format(names, row)).fetchone()
    if held and _digest(dict(zip(description, held, strict=True))) == as_published:
        cells = sql.SQL(", ").join(
            sql.Literal(Jsonb(cell) if name in _DOCUMENTS else cell) for name, cell in description.items()
        )
        connection.execute(sql.SQL("update model_versions set ({}) = ({}) {}").format(names, cells, row))


def store_published_models(connection: Connection) -> None:
    """Adds what is new or corrected as a version of its own. No version is removed, and what is active stays so."""
    present = {name for (name,) in connection.execute("select model from models")}
    arrived = {key: found for key, found in _arrived(connection).items() if key[0] in present}
    for (model, number), edition in editions().items():
        version, before = arrived.get((model, number), (0, {}))
        now = digests(edition)
        if before == now:
            continue
        if before.get("scoring") == now["scoring"]:
            _describe(connection, model, version, edition, before["description"])
        else:
            version = _add(connection, model, edition)
            if model in present:
                log.warning(
                    f"This release publishes a {'corrected' if before else 'new'} {model}, which was added as version {version}."
                    f" Your versions and scores are as they were. To use it, run `finhealth models activate {model}@{version}`."
                )
        entry = {"model": model, "model_version": version, "action": "publish"}
        insert(connection, "registry_log", entry | {"details": Jsonb(now | {"edition": number})})
    if FLAGSHIP not in present:
        connection.execute("update models set active_version = find_version(model) where model = %s", [FLAGSHIP])
