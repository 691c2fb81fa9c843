"""The options that every command takes, before or after its name."""

import inspect
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from functools import wraps
from typing import TYPE_CHECKING, Annotated, Any, get_type_hints

import typer

from finhealth_db.cli.tasks import ByTask
from finhealth_db.version import __version__

if TYPE_CHECKING:
    from finhealth_db.database.rows import Rows, Tables
    from finhealth_db.database.target import Connection, Database


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"
    xlsx = "xlsx"


Table = Annotated[str | None, typer.Option(metavar="NAME", help="Print only this one of the tables.")]
OtherModel = Annotated[
    str | None, typer.Option("--model", metavar="NAME", help="Use this model, instead of those of `models use`.")
]
Change = Annotated[
    list[str] | None, typer.Option(help="A what-if, such as 42/48=-20%, 54/58+=5000 or 9904=0. Nothing is stored.")
]
BalanceWith = Annotated[
    str | None,
    typer.Option(metavar="RUBRIC", help="Book the what-if's second entry here, and carry both into their subtotals."),
]
Reason = Annotated[str | None, typer.Option(metavar="TEXT", help="Why the model changes. It goes into registry_log.")]
_PANEL = "Options of every command"


@dataclass
class Common:
    db: Annotated[
        str | None,
        typer.Option(
            metavar="URL|FOLDER",
            help="A postgresql:// URL, or the embedded server's folder. Also FINHEALTH_DB.",
            rich_help_panel=_PANEL,
        ),
    ] = None
    format: Annotated[Format | None, typer.Option(help="The form of the results.", rich_help_panel=_PANEL)] = None
    schema: Annotated[
        str | None, typer.Option(help="Instead of finhealth. Also FINHEALTH_SCHEMA.", rich_help_panel=_PANEL)
    ] = None
    demo: Annotated[bool, typer.Option("--demo", help="Use the demo's database.", rich_help_panel=_PANEL)] = False

    @property
    def is_for_people(self) -> bool:
        return self.format in (None, Format.table)

    def database(self) -> "Database":
        from finhealth_db.database.target import Database

        return Database.locate(self.db, self.schema, self.demo)

    @contextmanager
    def session(self, *, views: bool = False, as_stored: bool = False) -> Iterator[tuple["Connection", "Database"]]:
        from finhealth_db.database.session import session

        database = self.database()
        with session(database, views=views, as_stored=as_stored) as connection:
            yield connection, database

    def show(self, rows: "Rows") -> None:
        from finhealth_db.cli import output

        output.write(rows, self.format or Format.table)

    def show_tables(self, tables: "Tables", chosen: str | None, on_request: tuple[str, ...] = ()) -> None:
        from finhealth_db.cli import output

        if chosen and chosen not in tables:
            raise typer.BadParameter(f"Choose from {', '.join(tables)}.", param_hint="--table")
        if chosen:
            self.show(tables[chosen])
        else:
            output.write_tables(tables, self.format or Format.table, on_request)


def with_common(function: Callable[..., None]) -> Callable[..., None]:
    """Adds the fields of Common to a command, which gets them as its first argument.

    A parameter whose type is another dataclass is spread into options in the same way.
    """
    parameters = inspect.signature(function).parameters
    groups = {name: p.annotation for name, p in parameters.items() if hasattr(p.annotation, "__dataclass_fields__")}
    spread = [p for name, p in parameters.items() if name not in groups] + [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=getattr(group, name), annotation=annotation)
        for group in reversed(groups.values())
        for name, annotation in get_type_hints(group, include_extras=True).items()
    ]

    @wraps(function)
    def command(context: typer.Context, **given: Any) -> None:
        # What follows the command's name wins over what came before it.
        shared = context.find_root().ensure_object(dict)
        shared.update({name: given[name] for name in Common.__dataclass_fields__ if given[name]})
        given.update(shared)
        packed = {
            name: group(**{key: given.pop(key) for key in group.__dataclass_fields__}) for name, group in groups.items()
        }
        function(**packed, **given)

    spread.insert(0, inspect.Parameter("context", inspect.Parameter.POSITIONAL_OR_KEYWORD, annotation=typer.Context))
    command.__signature__ = inspect.Signature(spread)  # type: ignore[attr-defined]
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in spread}
    return command


def pairs(given: list[str] | None, flag: str) -> dict[str, str]:
    for pair in given or ():
        if "=" not in pair.lstrip("="):
            raise typer.BadParameter(f"{pair!r} has no = sign between a name and a value.", param_hint=flag)
    return {name.strip(): text.strip() for name, text in (pair.split("=", 1) for pair in given or ())}


def year_range(given: str, flag: str) -> tuple[int, int]:
    found = re.fullmatch(r"([0-9]{4})(?::([0-9]{4}))?", given)
    if not found or int(found[1]) > int(found[2] or found[1]):
        raise typer.BadParameter(f"{given!r} is not a range of years such as 2015:2019.", param_hint=flag)
    return int(found[1]), int(found[2] or found[1])


def _accept(common: Common) -> None:
    """Only collects the options that come before a command's name."""


def group(name: str, description: str) -> typer.Typer:
    """Adds a command that has subcommands."""
    commands = typer.Typer(help=description, callback=with_common(_accept), no_args_is_help=True)
    app.add_typer(commands, name=name)
    return commands


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"finhealth {__version__}")
        raise typer.Exit


app = typer.Typer(
    cls=ByTask,
    epilog="finhealth COMMAND --help says more about each.",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)


@app.callback()
@with_common
def _root(
    common: Common,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the release and exit.")
    ] = False,
) -> None:
    """How likely is a company to fail? Scores annual accounts inside your own PostgreSQL."""
