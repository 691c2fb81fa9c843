"""Lists the public names of the finhealth_db that is imported, as facts such as ("finhealth fit", "takes --like VALUE").

scripts/record_release.py writes a release's facts to text files, and the tests look for each of them in today's product.
A fact never says what is absent or last, so an addition leaves all the earlier ones true.
"""

import inspect
import re
from contextlib import suppress
from enum import Enum
from pathlib import Path
from typing import Literal, get_args, get_origin, get_type_hints

import typer

import finhealth_db
from finhealth_db.cli import app

RELEASES = Path(__file__).with_name("releases")
# A signature does not show what **options and **label accept, so a method that has them is called with each of these.
KEYWORDS = {
    "map": {}, "set": {}, "kind": None, "decimal": None, "dates": None, "encoding": None, "skip_bad": False,
    "label": None, "horizon_days": None, "as_of": None,
}  # fmt: skip


def read(file):
    return [tuple(line.split(": ", 1)) for line in file.read_text(encoding="utf-8").splitlines()]


def write(file, facts):
    file.write_text("".join(f"{subject}: {fact}\n" for subject, fact in facts), encoding="utf-8")


def commands(name="finhealth", command=None):
    command = command or typer.main.get_command(app)
    yield name, "is a command"
    annotations, position = get_type_hints(command.callback), 0
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            position += 1
            spellings, suffix = [f"argument {position}"], ""
        else:
            spellings, suffix = parameter.opts + parameter.secondary_opts, "" if parameter.is_flag else " VALUE"
        for spelling in spellings:
            yield name, f"takes {spelling}{suffix}"
        for choice in _choices(annotations.get(parameter.name)):
            yield name, f"takes {spellings[0]} {choice}"
        if parameter.multiple or parameter.nargs == -1:
            yield name, f"takes {spellings[0]} many times"
        if parameter.required:
            yield name, f"requires {spellings[0]}"
        elif parameter.default not in (None, False):
            yield name, f"{spellings[0]} defaults to {parameter.default}"
    for word, child in sorted(getattr(command, "commands", {}).items()):
        yield from commands(f"{name} {word}", child)


def _choices(annotation):
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    if get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, Enum):
        return [member.value for member in annotation]
    return [choice for part in get_args(annotation) for choice in _choices(part)]


def python(client):
    """`client` is on a built database with no filings, where each call that is tried changes nothing."""
    for name in finhealth_db.__all__:
        member = getattr(finhealth_db, name)
        if inspect.isfunction(member):
            yield from _signature(name, member)
        else:
            yield name, "is an exception" if inspect.isclass(member) and issubclass(member, Exception) else "exists"
    for name, method in inspect.getmembers(client, inspect.ismethod):
        if not name.startswith("_"):
            yield from _signature(f"Client.{name}", method)


def _signature(name, function):
    yield name, "is a function"
    parameters = inspect.signature(function).parameters
    named = {word for word, parameter in parameters.items() if parameter.kind is not parameter.VAR_KEYWORD}
    for position, parameter in enumerate(parameters.values(), 1):
        if parameter.kind is parameter.VAR_POSITIONAL:
            yield name, f"takes any number of arguments from position {position}"
        elif parameter.kind is parameter.VAR_KEYWORD:
            yield from ((name, f"takes {word}=") for word in KEYWORDS if word not in named and _takes(function, word))
        else:
            if parameter.kind is not parameter.KEYWORD_ONLY:
                yield name, f"argument {position} is {parameter.name}"
            if parameter.kind is not parameter.POSITIONAL_ONLY:
                yield name, f"takes {parameter.name}="
            if parameter.default is parameter.empty:
                yield name, f"requires {parameter.name}"
            else:
                yield name, f"{parameter.name} defaults to {parameter.default!r}"


def _takes(function, keyword):
    needed = [
        "absent"
        for parameter in inspect.signature(function).parameters.values()
        if parameter.default is parameter.empty and parameter.kind < parameter.KEYWORD_ONLY
    ]
    try:
        with suppress(finhealth_db.FinhealthError):
            function(*needed, **{keyword: KEYWORDS[keyword]})
    except TypeError:
        return False
    return True


def _facts(client, query):
    return list(client.sql(query).itertuples(index=False, name=None))


def columns(client):
    query = """
        select relname, format('column %s is %s %s', row_number() over ordered, attname, format_type(atttypid, atttypmod))
        from pg_class join pg_attribute on attrelid = pg_class.oid
        where relnamespace = 'finhealth'::regnamespace and relkind in ('r', 'v') and attnum > 0 and not attisdropped
        window ordered as (partition by relname order by attnum)
        order by relname, attnum
    """
    return _facts(client, query)


def relations(client):
    query = """
        select relname, case relkind when 'v' then 'is a view' else 'is a table' end from pg_class
        where relnamespace = 'finhealth'::regnamespace and relkind in ('r', 'v') order by 1
    """
    return _facts(client, query)


def routines(client):
    query = """
        select
            proname, prokind = 'p', pg_get_function_arguments(oid), coalesce(pg_get_function_result(oid), '')
        from pg_proc where pronamespace = 'finhealth'::regnamespace order by 1
    """
    for name, is_procedure, arguments, result in _facts(client, query):
        yield name, "is a procedure" if is_procedure else "is a function"
        for position, argument in enumerate(filter(None, arguments.split(", ")), 1):
            declared, _, default = argument.removeprefix("IN ").partition(" DEFAULT ")
            yield name, f"argument {position} is {declared}"
            yield name, f"argument {position} defaults to {default}" if default else f"requires argument {position}"
        if table := re.fullmatch(r"TABLE\((.*)\)", result):
            yield from ((name, f"column {n} is {column}") for n, column in enumerate(table[1].split(", "), 1))
        elif result:
            yield name, f"returns {result}"


def settings(client):
    try:
        client.build(settings={"absent": 1})
    except finhealth_db.FinhealthError as refusal:
        names = re.search(r"Choose from ([\w, ]+)", str(refusal))[1].split(", ")
    return [(name, "is a setting") for name in sorted(names)]


def models(client):
    query = """
        select model, format('version %s is a %s', model_version, replace(origin, 'published', 'published model'))
        from model_catalogue
        union all select model, 'is active in a new database' from models where active_version is not null
        order by 1, 2
    """
    return _facts(client, query)


def features(client):
    query = """
        select name, 'is a feature' from feature_catalogue
        union all select item, 'is an amount' || coalesce(' with the rubric ' || rubric, '') from rubrics
        order by 1, 2
    """
    return _facts(client, query)


def dbt_variables(project):
    """Those that the project's source asks for by name. The variables of tables and settings have lists of their own."""
    files = [file for folder in ("macros", "models", "registry") for file in (project / folder).rglob("*.[sy][qm]l")]
    source = "".join(file.read_text(encoding="utf-8") for file in files)
    names = re.findall(r"(?:var\('finhealth_|is_on\(')(\w+)'", source)
    return [(f"finhealth_{name}", "is a variable") for name in sorted(set(names))]


def of_product(client, project):
    """Each list that needs no run of dbt, by the name of its file."""
    found = {kind.__name__: kind(client) for kind in (python, relations, columns, routines, settings, models, features)}
    found |= {"commands": commands(), "dbt_variables": dbt_variables(project)}
    return {kind: list(facts) for kind, facts in found.items()}
