"""Imports the dashboard into Apache Superset. Running it again replaces what it imported before.

It asks for two passwords, unless SUPERSET_PASSWORD and PGPASSWORD hold them.
"""

import argparse
import getpass
import io
import json
import os
import re
import secrets
import sys
import urllib.error
import urllib.request
import zipfile
from typing import Any
from urllib.parse import urlsplit

import bundle
import psycopg
import yaml
from sqlalchemy.engine import URL, make_url
from sqlalchemy.exc import ArgumentError

RIGHTS = """
    select
        array(select rolname::text from pg_roles where rolname <> current_user and pg_has_role(oid, 'member')),
        rolsuper or rolcreaterole or rolcreatedb or rolreplication or rolbypassrls or exists (
            select from pg_class where relnamespace = to_regnamespace(quote_ident(%s))
                and has_table_privilege(oid, 'insert, update, delete, truncate')
        )
    from pg_roles where rolname = current_user
"""


class Refused(Exception):
    """What went wrong, and how to mend it."""


def password(variable: str, whose: str) -> str:
    if variable in os.environ:
        return os.environ[variable]
    if not sys.stdin.isatty():
        raise Refused(f"There is no terminal to ask for the password of {whose}. Set {variable}.")
    return getpass.getpass(f"Password of {whose}: ")


def database_url(text: str) -> URL:
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        url = None
    if url is None or url.drivername not in ("postgresql", "postgres") or not (url.username and url.database):
        raise Refused("--db must look like postgresql://LOGIN@HOST:PORT/DATABASE.")
    if url.password is not None or "password" in url.query:
        raise Refused("Leave the password out of --db, where others can see it. Type it when asked, or set PGPASSWORD.")
    return url.set(drivername="postgresql")


def check_login(connection: psycopg.Connection[Any], schema: str) -> None:
    """Whoever may edit a chart can run SQL as this login."""
    ((roles, is_privileged),) = connection.execute(RIGHTS, [schema]).fetchall()
    if is_privileged or roles != [f"{schema}_reader"]:
        raise Refused(
            f"The login {connection.info.user} must have the role {schema}_reader, and no other rights. "
            f"Run `finhealth db roles`, and then: create role dashboard login in role {schema}_reader"
        )


def column_types(connection: psycopg.Connection[Any], schema: str) -> dict[str, dict[str, str]]:
    """By dataset and column, in the names that Superset knows."""
    names = {"int2": "SMALLINT", "int4": "INTEGER", "int8": "BIGINT", "float8": "DOUBLE PRECISION", "bool": "BOOLEAN"}
    types = {}
    for dataset in bundle.DEFINITION["datasets"]:
        try:
            columns = connection.execute(f"select * from ({bundle.dataset_sql(dataset, schema)}) as d where false")
        except psycopg.ProgrammingError as error:
            raise Refused(f"{error.diag.message_primary}. Run `finhealth build` and `finhealth db roles`.") from None
        types[dataset] = {c.name: names.get(c.type_display, c.type_display.upper()) for c in columns.description or []}
    return types


def archive(url: URL, schema: str, title: str, types: dict[str, dict[str, str]], models: list[str]) -> bytes:
    """It holds the password, so it stays in memory."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as file:
        file.writestr("bundle/metadata.yaml", yaml.safe_dump({"version": "1.0.0", "type": "assets"}))
        for folder, asset in bundle.assets(url.render_as_string(hide_password=False), schema, title, types, models):
            file.writestr(f"bundle/{folder}/{asset['uuid']}.yaml", yaml.safe_dump(asset | {"version": "1.0.0"}))
    return content.getvalue()


def upload(superset: str, login: dict[str, str], content: bytes) -> None:
    opener = urllib.request.build_opener(urllib.request.HTTPCookieProcessor())
    headers = {"Referer": superset}

    def call(path: str, body: bytes | None = None, kind: str = "application/json") -> Any:
        request = urllib.request.Request(f"{superset}/api/v1/{path}", body, {"Content-Type": kind})
        for name, value in headers.items():
            request.add_unredirected_header(name, value)
        try:
            with opener.open(request, timeout=300) as response:
                return json.load(response)
        except urllib.error.HTTPError as error:
            if error.code in (401, 403):
                raise Refused(f"Superset refused {login['username']}. Check the password, and use an Admin.") from None
            raise Refused(
                f"Superset answered {error.code} to {path}: {error.read().decode(errors='replace')}"
            ) from None
        except (OSError, ValueError) as error:
            raise Refused(f"No Superset answers at {superset}: {error}") from None

    headers["Authorization"] = f"Bearer {call('security/login', json.dumps(login).encode())['access_token']}"
    headers["X-CSRFToken"] = call("security/csrf_token/")["result"]
    boundary = secrets.token_hex(16)
    start = f'--{boundary}\r\nContent-Disposition: form-data; name="bundle"; filename="bundle.zip"\r\n\r\n'
    body = start.encode() + content + f"\r\n--{boundary}--\r\n".encode()
    call("assets/import/", body, f"multipart/form-data; boundary={boundary}")


def install(options: argparse.Namespace, hidden: list[str]) -> str:
    """Returns the dashboard's address. Adds each password to `hidden`, for a message that might quote it."""
    superset, schema = options.superset.rstrip("/"), options.schema
    if not re.match(r"https?://[^/@]+(/|$)", superset):
        raise Refused("--superset must look like https://HOST:PORT, with no user or password.")
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_-]*", schema):
        raise Refused("--schema may hold only letters, digits, _ and -, and must not start with a digit.")
    url = database_url(options.db)
    address, url = url.render_as_string(), url.set(password=password("PGPASSWORD", f"{url.username} in PostgreSQL"))
    hidden += [str(url.password), urlsplit(url.render_as_string(hide_password=False)).password or ""]
    with psycopg.connect(address, password=hidden[0], autocommit=True, connect_timeout=10) as connection:
        check_login(connection, schema)
        types = column_types(connection, schema)
        active = f'select model from "{schema}".model_catalogue where is_active order by model'
        models = [model for (model,) in connection.execute(active)]
    hidden.append(secret := password("SUPERSET_PASSWORD", f"{options.user} in Superset"))
    login = {"username": options.user, "password": secret, "provider": options.provider}
    url = url.set(host=options.db_host, port=options.db_port)
    upload(superset, login, archive(url, schema, options.title, types, models))
    return f"{superset}/superset/dashboard/{schema}/"


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--superset", required=True, metavar="URL", help="the address of your Superset")
    parser.add_argument("--user", default="admin", help="an Admin of Superset (default: admin)")
    parser.add_argument("--provider", default="db", choices=["db", "ldap"], help="where Superset keeps that user")
    parser.add_argument("--db", required=True, metavar="URL", help="postgresql://LOGIN@HOST:PORT/DATABASE")
    parser.add_argument("--db-host", help="the database's host, if Superset knows it by another name")
    parser.add_argument("--db-port", type=int, help="the database's port, if Superset reaches it by another")
    parser.add_argument(
        "--schema", default=os.environ.get("FINHEALTH_SCHEMA", "finhealth"), help="instead of finhealth"
    )
    parser.add_argument("--title", default="Company health", help="the dashboard's title")
    hidden: list[str] = []
    try:
        print(f"The dashboard is at {install(parser.parse_args(arguments), hidden)}")
    except (Refused, psycopg.Error) as error:
        message = str(error)
        for secret in filter(None, hidden):
            message = message.replace(secret, "***")
        print(message, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
