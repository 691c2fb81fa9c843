"""What an embedded server's folder looks like. A release opens an earlier one's folder only while these facts hold."""

import json

import psycopg
from helpers import cli_in_process

STORED_FORMAT = """
    select
        catalog_version_no as catalog, pg_control_version as control_file, database_block_size as block_size,
        current_user as administrator, current_database() as database
    from pg_control_system(), pg_control_init()
"""


def url(folder):
    return cli_in_process("db", "url", "--db", folder).stdout.strip()


def facts(folder):
    """Starts the server, and makes it first if need be."""
    with psycopg.connect(url(folder)) as connection:
        cursor = connection.execute(STORED_FORMAT)
        found = [(column.name, str(cell)) for column, cell in zip(cursor.description, cursor.fetchone(), strict=True)]
    (version,) = folder.glob("*/*/PG_VERSION")
    found.append((version.relative_to(folder).as_posix(), version.read_text().strip()))
    login = json.loads((folder / "server.json").read_text())
    return found + [("server.json", f"{key} {type(cell).__name__}") for key, cell in login.items()]
