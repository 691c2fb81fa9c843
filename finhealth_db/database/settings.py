"""Stores the settings, which dbt reads in macros/settings.sql."""

from collections.abc import Mapping

from finhealth_db.database.known_settings import checked
from finhealth_db.database.published import FLAGSHIP
from finhealth_db.database.target import Connection, value
from finhealth_db.errors import FinhealthError
from finhealth_db.text import plain, suggest


def primary_models(connection: Connection) -> list[str]:
    names: str | None = value(connection, "select value from settings where name = 'primary_models'")
    return (names or FLAGSHIP).split(",")


def foreign_models(connection: Connection) -> list[str]:
    names: str | None = value(connection, "select nullif(value, 'none') from settings where name = 'foreign_models'")
    return names.split(",") if names else []


def own_currency(connection: Connection) -> str:
    stored: str | None = value(connection, "select value from settings where name = 'currency'")
    return stored or "EUR"


def check_model(connection: Connection, name: str) -> None:
    known = [model for (model,) in connection.execute("select model from models")]
    if name not in known:
        raise FinhealthError(
            f"There is no model {name!r}.{suggest(plain(name), known)} `finhealth models list` shows them all."
        )


def store(connection: Connection, changes: Mapping[str, object]) -> None:
    """An empty value brings back the default. Naming a model to use activates it."""
    with connection.transaction():
        for name, given in changes.items():
            if text := checked(name, given):
                connection.execute(
                    "insert into settings (name, value) values (%s, %s)"
                    " on conflict (name) do update set value = excluded.value",
                    [name, text],
                )
            else:
                connection.execute("delete from settings where name = %s", [name])
        lists = {"primary_models": primary_models, "foreign_models": foreign_models}
        for model in [model for name in lists if name in changes for model in lists[name](connection)]:
            check_model(connection, model)
            if value(connection, "select active_version is null from models where model = %s", model):
                connection.execute("call activate_model(%s)", [model])
        held: dict[str, str] = dict(connection.execute("select name, value from settings").fetchall())
        for name, unstored in (("stored_scores", "none"), ("marts", "live")):
            if held.get("statistics") == "live" and held.get(name, unstored) != unstored:
                raise FinhealthError(
                    f"Scores can't be stored on live statistics. Set statistics=stored, or {name}={unstored}."
                )


def override(connection: Connection, changes: Mapping[str, object]) -> None:
    """Changes settings of the labels for this connection alone."""
    for name, given in changes.items():
        connection.set(f"finhealth.{name}", checked(name, given))
    connection.execute("discard plans")


def is_frozen(connection: Connection) -> bool:
    return bool(value(connection, "select value = 'frozen' from settings where name = 'statistics'"))
