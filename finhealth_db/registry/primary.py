"""Chooses the models behind the marts, for good or for one command."""

from collections.abc import Sequence

from psycopg import sql

from finhealth_db.database.build import build
from finhealth_db.database.locks import exclusive
from finhealth_db.database.rows import Rows, query
from finhealth_db.database.settings import foreign_models, primary_models
from finhealth_db.database.target import Connection, Database, value
from finhealth_db.errors import FinhealthError
from finhealth_db.registry import models
from finhealth_db.registry.models import Version

# In these, each row has one model. A row of any other mart may have none, or several.
_MARTS_OF_FILINGS = ("filing_facts", "score_reasons", "score_changes")
_IN_USE = """
    select place::int as preference, model, model_version, horizon_days, title,
        case when place <= cardinality(%(primary)s::text[]) then 'all filings' else 'filings from abroad' end as used_for
    from unnest(%(primary)s::text[] || %(foreign)s::text[]) with ordinality as listed (model, place)
    left join (select * from model_catalogue where is_active) as active using (model)
    left join (select model, model_version, probability_days as horizon_days from model_labels) as own using (model, model_version)
    order by place
"""


def use(connection: Connection, database: Database, names: Sequence[str], reason: str | None = None) -> Rows:
    """A model that is active keeps its version, unless it is named as NAME@VERSION. With no names, nothing changes."""
    models.give_reason(connection, reason)
    names = [name.strip() for given in names for name in given.split(",")]
    versions = [models.find(connection, name) for name in names]
    chosen = [version.model for version in versions]
    if twice := next((name for name in chosen if chosen.count(name) > 1), None):
        raise FinhealthError(f"{twice} is named twice. Name each model once, in order of preference.")
    if versions:
        with exclusive(connection, "build"):
            models.refuse_specifications(connection, versions)
            # The setting activates the newest version of a model that has none active.
            if named := [version for version, name in zip(versions, names, strict=True) if "@" in name]:
                models.publish(connection, database, *named, activate=True)
            build(connection, database, {"primary_models": ",".join(chosen)}, only_if_needed=True)
    primary = primary_models(connection)
    foreign = [name for name in foreign_models(connection) if name not in primary]
    in_use = query(connection, _IN_USE, {"primary": primary, "foreign": foreign})
    active = [Version(row["model"], row["model_version"]) for row in in_use.records() if row["model_version"]]
    models.warn_of_failed_validations(connection, active)
    return in_use


def prepare(connection: Connection, database: Database, name: str | None) -> Version | None:
    """The version for a command's --model, built if need be. A reader, who can't build, may name an active model."""
    if name is None:
        return None
    if not value(connection, "select has_table_privilege('model_versions', 'select')"):
        statement = "select model, model_version from model_catalogue where is_active and model = %s"
        if active := connection.execute(statement, [name]).fetchone():
            return Version(*active)
        raise FinhealthError(f"{name} is not an active model, and {connection.info.user} may not build another.")
    version = models.find(connection, name)
    is_ready = (
        "select version_is_built(model, model_version) and (keep_built or model_version = active_version)"
        " and origin <> 'specification' from model_versions join models using (model)"
        " where (model, model_version) = (%s, %s)"
    )
    if not value(connection, is_ready, version.model, version.number):
        models.ensure_built(connection, database, [version])
    return version


def mart(name: str, version: Version | None) -> str:
    """What a query reads for a mart: the view itself, or its rows under one version. The caller gives it an alias.

    The version is written out, so that PostgreSQL plans that model alone, even for a prepared statement.
    """
    if version is None:
        return name
    key = "model, model_version" if name in _MARTS_OF_FILINGS else "chosen_model, chosen_version"
    return f"(select * from {name}_by_model where ({key}) = ({sql.quote(version.model)}, {version.number}))"
