"""Finds what keeps a database from working, and says how to mend it. It changes nothing."""

from collections.abc import Callable

import psycopg

from finhealth_db import resources
from finhealth_db.database import marts
from finhealth_db.database.build import outdated_parts
from finhealth_db.database.embedded import EmbeddedServer
from finhealth_db.database.install import REVISIONS, is_current, revision
from finhealth_db.database.rows import Rows
from finhealth_db.database.target import Connection, Database, server_version, value
from finhealth_db.errors import FinhealthError


def _rights(connection: Connection, database: Database) -> str:
    schemas, user = [database.schema, database.internal_schema], connection.info.user
    found = psycopg.RawCursor(connection).execute(resources.read_sql("doctor/missing_rights.sql"), schemas)
    if missing := [row[0] for row in found]:
        raise FinhealthError(
            f"{user} can't load and build, lacking {'; '.join(missing)}. "
            "Have an administrator grant that, or connect as the schema's owner."
        )
    return f"{user} can load and build."


def _migrations(connection: Connection, database: Database) -> str:
    if not is_current(connection, database):
        found = revision(connection, database)
        state = f"is at revision {found}" if found != REVISIONS[-1] else "has another release's routines"
        raise FinhealthError(
            f"Schema {database.schema} {state if found else 'is not installed'}. Run `finhealth db migrate`."
        )
    return f"Schema {database.schema} is at revision {REVISIONS[-1]}."


def _build(connection: Connection, database: Database) -> str:
    outdated = outdated_parts(connection)
    if "views" in outdated:
        raise FinhealthError("The views of this release are not built. Run `finhealth build`.")
    if "inputs" in outdated:
        raise FinhealthError("Settings, formulas or extra columns changed since the last build. Run `finhealth build`.")
    return "The views are those of this release."


def _models(connection: Connection, database: Database) -> str:
    active = connection.execute(
        "select model || '@' || active_version, version_is_built(model, active_version) from models"
        " where active_version is not null order by model"
    ).fetchall()
    if not active:
        raise FinhealthError("No model is active. Run `finhealth models activate nbb_2011`.")
    if unbuilt := [name for name, is_built in active if not is_built]:
        raise FinhealthError(
            f"{', '.join(unbuilt)}: terms are not built, so there are no scores. Run `finhealth build`."
        )
    if unknown := value(connection, resources.read_sql("doctor/unknown_features.sql")):
        raise FinhealthError(f"{unknown}, which is no feature, so there are no scores. Correct or delete that term.")
    listed = value(connection, "select value from settings where name = 'primary_models'")
    if listed and (
        idle := [name for name in listed.split(",") if name not in {row[0].split("@")[0] for row in active}]
    ):
        raise FinhealthError(
            f"The marts rest on {', '.join(idle)}, which is not active. Run `finhealth models use` with the models that you want."
        )
    summary = f"Active and built: {', '.join(name for name, _ in active)}."
    if corrected := value(connection, resources.read_sql("doctor/unused_corrections.sql")):
        summary += f" A later release published {corrected}. To use that, run `finhealth models activate`."
    if len(active) > 1 and value(connection, "select pg_jit_available()"):
        summary += " JIT is on, which adds seconds for each model to a large query. Run `alter role ... set jit = off` for BI tools."
    return summary


def _bounds(connection: Connection, database: Database) -> str:
    years = value(
        connection, "select string_agg(distinct fiscal_year::text, ', ') from outdated_parts() where fiscal_year <> 0"
    )
    if years:
        raise FinhealthError(f"The stored bounds or scores of {years} are stale. Run `finhealth build`.")
    mode = value(connection, "select value from settings where name = 'statistics' and value <> 'stored'")
    return f"The bounds are {mode or 'fresh'}."


def _marts(connection: Connection, database: Database) -> str:
    if not marts.are_stored(connection):
        return marts.advice(connection) or "Each query computes the marts."
    moment = value(connection, "select to_char(refreshed_at, 'YYYY-MM-DD HH24:MI TZ') from mart_freshness")
    if value(connection, "select marts_are_stale()"):
        raise FinhealthError(f"The stored marts are those of {moment}, and out of date. Run `finhealth build`.")
    return f"The stored marts are fresh. They were refreshed at {moment}."


_CHECKS: dict[str, Callable[[Connection, Database], str]] = {
    "rights": _rights,
    "migrations": _migrations,
    "build": _build,
    "models": _models,
    "bounds": _bounds,
    "marts": _marts,
}


def doctor(server: EmbeddedServer | None, locate: Callable[[], Database]) -> Rows:
    """A check is skipped when one that it rests on failed."""
    results = dict.fromkeys(["connection", *_CHECKS], ("skipped", ""))
    try:
        if server and not server.exists():
            raise FinhealthError(f"There is no database in {server.folder}. Check --db, or run `finhealth build`.")
        database = locate()
        connection = database.open()
    except FinhealthError as error:
        results["connection"] = ("failed", str(error))
    else:
        with connection:
            info, version = connection.info, server_version(connection)
            details = f"PostgreSQL {version}, database {info.dbname} at {info.host}:{info.port}."
            if connection.is_pooled:
                details += " That is a pooler in transaction mode, so load and build on the server's own port."
            results["connection"] = ("ok", details)
            for name, check in _CHECKS.items():
                try:
                    with connection.transaction():
                        results[name] = ("ok", check(connection, database))
                except psycopg.errors.InsufficientPrivilege:
                    results[name] = ("skipped", f"{info.user} may not look.")
                except (FinhealthError, psycopg.Error) as error:
                    results[name] = ("failed", str(error).splitlines()[0])
                if name == "migrations" and results[name][0] != "ok":
                    break
    return Rows(["check", "result", "details"], [(name, *result) for name, result in results.items()])
