"""Builds the views, and knows how much of that it can skip."""

import hashlib
from collections.abc import Mapping
from functools import cache

from finhealth_db import resources
from finhealth_db.database import settings
from finhealth_db.database.contradictions import warn_of_contradictions
from finhealth_db.database.dbt import run_dbt
from finhealth_db.database.install import installed_digest, record_digest
from finhealth_db.database.locks import exclusive
from finhealth_db.database.rows import query
from finhealth_db.database.target import Connection, Database, value
from finhealth_db.progress import progress

# Every dbt model that is compiled from the terms of the active models.
_SCORING = ("--select", "source:finhealth.coefficients+")


@cache
def _project_digest() -> str:
    project = resources.DBT_PROJECT
    return resources.digest(
        [project / "dbt_project.yml", *project.glob("models/**/*.*"), *project.glob("macros/**/*.sql")]
    )


def outdated_parts(connection: Connection) -> dict[str, str]:
    """Which of views, inputs and terms dbt would now compile differently, each with its new digest."""
    (texts,) = query(connection, resources.read_sql("build_inputs.sql")).records()
    wanted = {part: hashlib.sha256(str(text).encode()).hexdigest() for part, text in texts.items()}
    outdated = {part: digest for part, digest in wanted.items() if installed_digest(connection, part) != digest}
    return outdated if has_this_release(connection) else outdated | {"views": _project_digest()}


def has_this_release(connection: Connection) -> bool:
    """Whether the views exist, and were built from this release's dbt project."""
    has_views = value(connection, "select to_regclass('financial_health') is not null")
    return bool(has_views) and installed_digest(connection, "views") == _project_digest()


def refresh_statistics(connection: Connection) -> None:
    with progress("Refreshing the bounds"):
        connection.execute("call refresh_statistics()")


def _is_up_to_date(connection: Connection, with_statistics: bool) -> bool:
    if outdated_parts(connection):
        return False
    return not (with_statistics and value(connection, "select statistics_are_stale()"))


def build(
    connection: Connection,
    database: Database,
    changes: Mapping[str, object] | None = None,
    *,
    test: bool = False,
    only_if_needed: bool = False,
    refresh: bool = True,
) -> None:
    """Compiles the views and refreshes the statistics of the years that changed."""
    if connection.is_pooled and only_if_needed and not changes and _is_up_to_date(connection, refresh):
        return
    with exclusive(connection, "build"):
        settings.store(connection, changes or {})
        outdated = outdated_parts(connection)
        is_partial = only_if_needed and outdated.keys() <= {"terms"}
        if is_partial and (refresh or outdated):
            refresh_statistics(connection)
        if is_partial and not outdated:
            return
        could_loads_warn = has_this_release(connection)
        # A build that is cut short must not pass for the one before it.
        for part in outdated:
            record_digest(connection, part, "")
        run_dbt(connection, database, "build" if test else "run", *(_SCORING if is_partial else ()))
        for part, digest in outdated.items():
            record_digest(connection, part, digest)
    if not could_loads_warn:
        warn_of_contradictions(connection)
