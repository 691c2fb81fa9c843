"""Checks and stores the settings. dbt reads them, and holds their defaults, in macros/settings.sql."""

import re
from collections.abc import Mapping
from datetime import date

from finhealth_db.database.published import FLAGSHIP
from finhealth_db.database.target import Connection, value
from finhealth_db.errors import FinhealthError
from finhealth_db.text import plain, suggest

_ALLOWED = {
    "statistics": ("stored|frozen|live", "stored, frozen or live"),
    "stored_scores": ("none|copy|history", "none, copy or history"),
    "marts": ("live|stored", "live or stored"),
    "primary_models": ("[a-z0-9_]+(,[a-z0-9_]+)*", "names of models with commas between them, such as mine,altman_z"),
    "foreign_models": ("[a-z0-9_]+(,[a-z0-9_]+)*", "none, or names of models with commas between them"),
    "horizon_days": ("[1-9][0-9]{0,3}", "a number of days, such as 1095"),
    "as_of": ("(19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}", "a date, such as 2024-12-31"),
    "failure_events": ("[a-z0-9_]+(,[a-z0-9_]+)*", "events with commas between them, such as bankruptcy,liquidation"),
    "loss_given_default": (r"0|1|0\.[0-9]{1,6}", "a fraction, such as 0.45"),
    "currency": ("[A-Z]{3}", "a code of three capitals, such as EUR"),
    "minimum_peers": ("[1-9][0-9]{0,8}", "a whole number of filings, such as 30"),
    "minimum_capital_private": ("[0-9]{1,12}", "a whole amount in Danish kroner"),
    "minimum_capital_public": ("[0-9]{1,12}", "a whole amount in Danish kroner"),
    "minimum_population": ("[1-9][0-9]{0,8}", "a whole number of filings, such as 1000"),
    "lower_percentile": (r"0|0\.[0-4][0-9]*|0\.50*", "a fraction from 0 to 0.5, such as 0.01"),
    "upper_percentile": (r"1|1\.0+|0\.[5-9][0-9]*", "a fraction from 0.5 to 1, such as 0.99"),
}


def _checked(name: str, given: object) -> str:
    if name not in _ALLOWED:
        raise FinhealthError(f"There is no setting {name!r}. Choose from {', '.join(_ALLOWED)}.")
    text = "" if given is None else str(given)
    pattern, allowed = _ALLOWED[name]
    try:
        if not text or (re.fullmatch(pattern, text) and (name != "as_of" or date.fromisoformat(text))):
            return text
    except ValueError:
        pass
    raise FinhealthError(f"The setting {name} can't be {text!r}. Give {allowed}.")


def primary_models(connection: Connection) -> list[str]:
    names: str | None = value(connection, "select value from settings where name = 'primary_models'")
    return (names or FLAGSHIP).split(",")


def foreign_models(connection: Connection) -> list[str]:
    names: str | None = value(connection, "select nullif(value, 'none') from settings where name = 'foreign_models'")
    return names.split(",") if names else []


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
            if text := _checked(name, given):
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
        connection.set(f"finhealth.{name}", _checked(name, given))
    connection.execute("discard plans")


def is_frozen(connection: Connection) -> bool:
    return bool(value(connection, "select value = 'frozen' from settings where name = 'statistics'"))
