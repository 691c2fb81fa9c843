"""The traffic lights of the view monitoring, as a gate."""

from collections.abc import Sequence
from typing import Any

from finhealth_db.database import marts, settings
from finhealth_db.database.rows import Rows, query
from finhealth_db.database.target import Connection
from finhealth_db.evaluation import labelling
from finhealth_db.progress import log
from finhealth_db.registry import models

_COLUMNS = "light, measure, model, subject, fiscal_year, value, label, horizon_days, as_of, in_sample"
# A feature that was last checked years ago says nothing of today's data.
_OF_THE_DATA = f"""
    select {_COLUMNS}, null::int as model_version
    from (
        select *, max(fiscal_year) over (partition by measure) as last_year from monitoring
        where model is null and is_latest and light <> 'grey'
    ) as latest
    where light <> 'green' and fiscal_year = last_year
"""
_OF_A_MODEL = f"""
    select {_COLUMNS}, %s::int as model_version
    from (select *, max(fiscal_year) over (partition by measure) as last_year from monitoring where model = %s) as own
    where is_latest or fiscal_year = last_year
"""
_WORST_FIRST = ["red", "amber", "grey", "green"]


def latest_lights(connection: Connection, names: Sequence[str], as_of: str | None = None) -> Rows:
    """The last year of each check of these versions and of the data, with the worst first.

    Green checks of features are left out. The versions must be built.
    """
    labelling.forget(connection)
    settings.override(connection, {"as_of": as_of} if as_of else {})
    marts.compute_if_stale(connection)
    lights = query(connection, _OF_THE_DATA)
    for version in dict.fromkeys(models.find(connection, name) for name in names):
        key = [version.number, version.model]
        if models.is_active(connection, version):
            lights.rows.extend(query(connection, _OF_A_MODEL, key).rows)
            continue
        # The view shows active versions. Nobody else sees this one become active, since that is rolled back.
        with marts.on_trial(connection):
            connection.execute("update models set active_version = %s where model = %s", key)
            lights.rows.extend(query(connection, _OF_A_MODEL, key).rows)
    lights.rows.sort(key=lambda row: (_WORST_FIRST.index(row[0]), *map(str, row[1:5])))
    return lights


def _red(rows: list[dict[str, Any]]) -> list[str]:
    red = [f"{row['measure']} of {row['subject']} in {row['fiscal_year']}" for row in rows if row["light"] == "red"]
    return [f"Red: {', '.join(red)}."] if red else []


def _untested(version: models.Version, rows: list[dict[str, Any]]) -> list[str]:
    tested = {
        row["measure"]
        for row in rows
        if (row["model"], row["model_version"], row["subject"]) == (version.model, version.number, "score")
        and row["light"] != "grey"
        and not row["in_sample"]
    }
    if tested == {"stability"}:
        log.warning("No light tests the accuracy of %s outside its sample. Only stability was measured.", version)
    if tested:
        return []
    return [
        f"Nothing has tested {version}. That takes a year outside its sample with ten failures on its own "
        "label, or two years in a row with enough scores to measure their stability."
    ]


def objections_to(lights: Rows, *versions: models.Version) -> list[str]:
    """Why the gate stays shut: a light of theirs or of the data is red, or nothing has tested a version's scores."""
    theirs = [(None, None), *((version.model, version.number) for version in versions)]
    rows = [row for row in lights.records() if (row["model"], row["model_version"]) in theirs]
    found = _red(rows)
    for version in dict.fromkeys(versions):
        found += _untested(version, rows)
    return found
