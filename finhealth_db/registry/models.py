"""Finds, stores and activates versions. The rules are procedures in sql/install."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from psycopg.types.json import Jsonb

from finhealth_db.database.build import build, refresh_statistics
from finhealth_db.database.locks import exclusive
from finhealth_db.database.rows import Rows, jsonable, query
from finhealth_db.database.settings import check_model, foreign_models, primary_models
from finhealth_db.database.target import Connection, Database, value
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log

Document = dict[str, Any]
# Each version that is kept built adds to the planning time of `scores`.
_SPARE_VERSIONS = 8


@dataclass(frozen=True)
class Version:
    model: str
    number: int

    def __str__(self) -> str:
        return f"{self.model}@{self.number}"


def check_name(name: str) -> None:
    if not re.fullmatch("[a-z][a-z0-9_]{0,62}", name):
        raise FinhealthError(
            f"{name!r} can't name a model. Use lower-case letters, digits and _, starting with a letter."
        )


def find(connection: Connection, given: str, *, prefer_active: bool = True) -> Version:
    """NAME@VERSION, or NAME for the active version if there is one, else the newest."""
    name, at, number = given.partition("@")
    if at and not re.fullmatch("[0-9]{1,9}", number):
        raise FinhealthError(f"{given!r} is not NAME or NAME@VERSION, such as nbb_2011@1.")
    check_model(connection, name)
    wanted = int(number) if at else None
    if prefer_active and not at:
        wanted = value(connection, "select active_version from models where model = %s", name)
    return Version(name, value(connection, "select find_version(%s, %s::int)", name, wanted))


def document(connection: Connection, version: Version) -> Document:
    found: Document = value(connection, "select export_model(%s, %s::int)", version.model, version.number)
    return found


def refuse_specifications(connection: Connection, versions: Sequence[Version]) -> None:
    origin = "select origin from model_versions where (model, model_version) = (%s, %s)"
    for version in versions:
        if value(connection, origin, version.model, version.number) == "specification":
            raise FinhealthError(
                f"{version.model} has no coefficients. Estimate them with `finhealth fit NAME --like {version.model}`."
            )


def ensure_built(connection: Connection, database: Database, versions: Sequence[Version]) -> None:
    """Compiles the versions into the views, and lets go of the oldest spare ones."""
    chosen = "(model, model_version) in (select * from unnest(%(models)s::text[], %(numbers)s::int[]))"
    keys = {"models": [version.model for version in versions], "numbers": [version.number for version in versions]}
    inactive = (
        "(model, model_version) not in (select model, active_version from models where active_version is not null)"
    )
    refuse_specifications(connection, versions)
    not_kept = f"{chosen} and {inactive} and not keep_built"
    if not connection.execute(f"select from model_versions where {not_kept}", keys).rowcount:
        build(connection, database, only_if_needed=True)
        return
    with exclusive(connection, "build"):
        if connection.execute(f"update model_versions set keep_built = true where {not_kept}", keys).rowcount:
            connection.execute(
                "update model_versions set keep_built = false where (model, model_version) in ("
                f" select model, model_version from model_versions join models using (model) where keep_built and not {chosen}"
                f" order by active_version is null, created_at desc offset {_SPARE_VERSIONS})",
                keys,
            )
        build(connection, database, only_if_needed=True)


def list_models(connection: Connection, names: Sequence[str] | None = None) -> Rows:
    return query(
        connection,
        "select model, model_version, is_active, origin, method,"
        " case when higher_is_riskier then 'risky' else 'healthy' end as high_score_is, title, source"
        " from model_catalogue where coalesce(model = any(%s::text[]), true)"
        " order by origin <> 'fitted', substring(model from '^[^0-9]*'), length(model), model, model_version",
        [names and list(names)],
    )


def give_reason(connection: Connection, reason: str | None, default: str | None = None) -> None:
    """For every entry that this command adds to registry_log from now on."""
    if reason is not None and not reason.strip():
        raise FinhealthError("--reason is blank. Say why, or leave it out.")
    reason = reason or default
    if reason:
        connection.set("finhealth.reason", reason.strip())


def validations(connection: Connection, version: Version) -> Rows:
    """The oldest first. None for a role that was granted its rights before that table existed."""
    if not value(connection, "select has_table_privilege('validation_runs', 'select')"):
        return Rows([], [])
    return query(
        connection,
        "select run_id, validated_at::timestamp(0), validated_by, is_strict, verdict, grounds from validation_runs"
        " where (model, model_version) = (%s, %s) order by run_id",
        [version.model, version.number],
    )


def warn_of_failed_validations(connection: Connection, versions: Sequence[Version]) -> None:
    for version in versions:
        strict = [run for run in validations(connection, version).records() if run["is_strict"]]
        if strict and strict[-1]["verdict"] == "failed":
            last = strict[-1]
            log.warning(
                "%s failed its last strict validation, run %s of %s. %s",
                *(version, last["run_id"], last["validated_at"].date(), last["grounds"]),
            )


def publish(connection: Connection, database: Database, *versions: Version, activate: bool) -> None:
    """Builds the versions, so that they can be activated from SQL too."""
    with exclusive(connection, "build"):
        ensure_built(connection, database, versions)
        if activate:
            with connection.transaction():
                for version in versions:
                    connection.execute("call activate_model(%s, %s::int)", [version.model, version.number])
            refresh_statistics(connection)


def activate(connection: Connection, database: Database, names: Sequence[str], reason: str | None = None) -> Rows:
    give_reason(connection, reason)
    versions = [find(connection, name, prefer_active=False) for name in names]
    publish(connection, database, *versions, activate=True)
    warn_of_failed_validations(connection, versions)
    return list_models(connection, [version.model for version in versions])


def is_active(connection: Connection, version: Version) -> bool:
    return bool(
        value(connection, "select active_version = %s from models where model = %s", version.number, version.model)
    )


def deactivate(connection: Connection, database: Database, names: Sequence[str], reason: str | None = None) -> Rows:
    give_reason(connection, reason)
    with connection.transaction():
        for name in names:
            check_model(connection, name)
            connection.execute("call deactivate_model(%s)", [name])
    if in_use := [name for name in primary_models(connection) + foreign_models(connection) if name in names]:
        log.warning(
            "The marts and reports still rest on %s, which now gives no scores. Choose with `finhealth models use`.",
            ", ".join(in_use),
        )
    build(connection, database, only_if_needed=True)
    return list_models(connection, names)


def rollback(connection: Connection, database: Database, name: str, reason: str | None = None) -> Rows:
    give_reason(connection, reason)
    check_model(connection, name)
    with exclusive(connection, "build"):
        ensure_built(connection, database, [Version(name, value(connection, "select previous_version(%s)", name))])
        connection.execute("call rollback_model(%s)", [name])
        refresh_statistics(connection)
    warn_of_failed_validations(connection, [find(connection, name)])
    return list_models(connection, [name])


def store(connection: Connection, content: Document) -> Version:
    check_name(content["model"])
    # Without a commit of ours, the server could finish this after the command was killed.
    with connection.transaction():
        return Version(content["model"], value(connection, "select import_model(%s)", Jsonb(jsonable(content))))
