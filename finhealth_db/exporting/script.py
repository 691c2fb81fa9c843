"""One SQL script that makes the database that the command would, with this one's models and settings.

Its first part is run on a server that lives only for that purpose. dbt then builds the views there, and the
statements that it ran are the second part.
"""

import io

from alembic import command
from psycopg import sql

from finhealth_db import resources
from finhealth_db.database.build import outdated_parts
from finhealth_db.database.dbt import run_dbt
from finhealth_db.database.embedded import scratch_folder
from finhealth_db.database.install import ROUTINES, alembic_config, routines_digest
from finhealth_db.database.session import connected
from finhealth_db.database.settings import is_frozen
from finhealth_db.database.target import Connection, Database, snapshot
from finhealth_db.errors import FinhealthError
from finhealth_db.exporting.tables import REGISTRY, columns_of

# dbt writes the database's name before each relation. The script must run in any database.
_SCRATCH_NAME = "finhealth_script_scratch"


def _heading(title: str) -> str:
    return f"\n\n-- {'=' * 100}\n-- {title}\n\n"


def _inserts(connection: Connection, table: str, without: str = "") -> str:
    names = [name for name in columns_of(connection, table) if name != without]
    cells = sql.SQL(", ").join(sql.SQL("quote_nullable({})").format(sql.Identifier(name)) for name in names)
    statement = sql.SQL("select concat_ws(', ', {0}) from {1} order by {1}").format(cells, sql.Identifier(table))
    rows = ",\n".join(f"({row})" for (row,) in connection.execute(statement))
    return f"insert into {table} ({', '.join(names)}) values\n{rows};\n\n" if rows else ""


def _tables_and_routines(connection: Connection, database: Database) -> str:
    migrations = io.StringIO()
    command.upgrade(alembic_config(output_buffer=migrations), "head", sql=True)
    schemas = [sql.Identifier(name).as_string() for name in (database.schema, database.internal_schema)]
    with snapshot(connection):
        rows = [_inserts(connection, table) for table in ("rubrics", "paper_benchmarks", *REGISTRY)]
        # It tells a later release which published models the database has.
        rows.append(_inserts(connection, "registry_log", without="entry_id"))
    return "".join(
        [
            *(f"create schema if not exists {name};\n" for name in schemas),
            f"{database.set_search_path};",
            _heading("Tables, from the migrations"),
            migrations.getvalue(),
            _heading("Reference data, settings and models"),
            "set constraints all deferred;\n\n",
            *rows,
            "set constraints all immediate;",
            *(_heading(f"Routines: {file.name}") + file.read_text(encoding="utf-8") for file in ROUTINES),
        ]
    )


def export_script(connection: Connection, database: Database) -> str:
    if is_frozen(connection):
        raise FinhealthError(
            "The bounds are frozen, and the script would freeze empty ones. Move this database with `finhealth db backup`."
        )
    first_part = _tables_and_routines(connection, database)
    with scratch_folder() as folder:
        scratch = Database.embedded(folder, _SCRATCH_NAME, database.schema)
        with connected(scratch) as other:
            other.execute(first_part)
            digests = outdated_parts(other) | {"routines": routines_digest()}
            statements = run_dbt(other, scratch, "run", "--threads", "1", "--vars", "finhealth_scripted: true")
    views = "\n\n".join(statement.strip() for statement in statements).replace(f'"{_SCRATCH_NAME}".', "")
    return "".join(
        [
            resources.read_sql("script_header.sql"),
            first_part,
            _heading("Views and stored statistics, as dbt compiles them"),
            views,
            _heading("What is installed, so that the command finds nothing to do"),
            *(f"insert into installed_parts values ('{part}', '{digest}');\n" for part, digest in digests.items()),
            "\ncommit;\n",
        ]
    )
