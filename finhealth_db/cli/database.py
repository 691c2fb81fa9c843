"""The commands that build, query and look after the database."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from finhealth_db.cli.options import Common, app, group, pairs, with_common
from finhealth_db.errors import FinhealthError
from finhealth_db.files import save
from finhealth_db.progress import log

if TYPE_CHECKING:
    from finhealth_db.database.embedded import EmbeddedServer

db = group("db", "Get the URL, stop the embedded server, back up, restore and more.")


@app.command()
@with_common
def build(
    common: Common,
    set: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE", help="Change a setting, for later builds too.")
    ] = None,
    test: Annotated[bool, typer.Option("--test", help="Run dbt's tests too.")] = False,
) -> None:
    """Run dbt: compile the views, and refresh the bounds of the years that changed."""
    from finhealth_db.database.build import build

    settings = pairs(set, "--set")
    with common.session() as (connection, database):
        build(connection, database, settings, test=test)
    log.info("The views in schema %s are up to date%s.", database.schema, ", and dbt's tests pass" if test else "")


@app.command()
@with_common
def sql(
    common: Common, query: Annotated[str, typer.Argument(help="The SQL, or - to read it from standard input.")]
) -> None:
    """Run SQL and print its rows."""
    from finhealth_db.database import rows

    statement = typer.get_text_stream("stdin").read() if query == "-" else query
    with common.session(views=True, as_stored=True) as (connection, _):
        common.show(rows.query(connection, statement))


@app.command()
@with_common
def export(
    common: Common,
    out: Annotated[
        Path | None, typer.Option(help="The folder, or for --sql the file instead of standard output.")
    ] = None,
    as_sql: Annotated[bool, typer.Option("--sql", help="One script for psql: tables, models and views.")] = False,
    seeds: Annotated[bool, typer.Option("--seeds", help="Only the models, as seeds for the dbt package.")] = False,
) -> None:
    """Write Parquet for Spark, seeds for your dbt project, or one SQL script."""
    from finhealth_db.exporting import files, script

    if as_sql and seeds:
        raise typer.BadParameter("Give either --sql or --seeds.")
    with common.session() as (connection, database):
        if not as_sql:
            write = files.export_seeds if seeds else files.export_parquet
            common.show(write(connection, out or Path("finhealth-export")))
        elif out:
            save(script.export_script(connection, database), out)
        else:
            print(script.export_script(connection, database), end="")


def _server(common: Common) -> "EmbeddedServer | None":
    from finhealth_db.database.target import embedded_server

    return embedded_server(common.db, common.demo)


@app.command()
@with_common
def doctor(common: Common) -> None:
    """Check the connection, rights, migrations, build, models and bounds, and say how to mend each."""
    from finhealth_db.database.doctor import doctor

    findings = doctor(_server(common), common.database)
    common.show(findings)
    if any(finding["result"] == "failed" for finding in findings.records()):
        raise typer.Exit(1)


@db.command()
@with_common
def url(common: Common) -> None:
    """Start the embedded server if need be, and print its URL for psql and BI tools."""
    server = _server(common)
    if server and not server.exists():
        with common.session():
            pass
    print(common.database().url)


@db.command()
@with_common
def status(common: Common) -> None:
    """Say where the database is, whether it runs, and what it holds. Starts and changes nothing."""
    from finhealth_db.database.status import status

    common.show(status(_server(common), common.database))


@db.command()
@with_common
def stop(common: Common) -> None:
    """Stop the embedded server. The next command starts it again."""
    if (server := _server(common)) is None:
        raise FinhealthError("--db is a URL, and finhealth stops only its own embedded server.")
    log.info("The server in %s %s.", server.folder, "is stopped" if server.stop() else "was not running")


@db.command()
@with_common
def migrate(common: Common) -> None:
    """Install or upgrade the tables. Every other command does this by itself."""
    with common.session() as (_, database):
        log.info("The tables in schema %s are up to date.", database.schema)


@db.command()
@with_common
def roles(common: Common) -> None:
    """Create the reader, loader and modeller roles, or bring their rights up to date."""
    from finhealth_db import resources

    with common.session(views=True) as (connection, database):
        connection.execute(resources.read_sql("roles.sql"))
    log.info("Grant %s_reader, %s_loader or %s_modeller to your users.", *[database.schema] * 3)


@db.command()
@with_common
def backup(
    common: Common, file: Annotated[Path, typer.Argument(help="The file to write, such as backup.zip.")]
) -> None:
    """Write the accounts, models, settings and history to one file."""
    from finhealth_db.exporting.backup import backup

    if (server := _server(common)) and not server.exists():
        raise FinhealthError(f"There is no database in {server.folder} to back up. Check --db.")
    with common.session() as (connection, database):
        common.show(backup(connection, database, file))


@db.command()
@with_common
def restore(common: Common, file: Annotated[Path, typer.Argument(help="A file from `db backup`.")]) -> None:
    """Fill a new database or schema from a backup, and build its views."""
    from finhealth_db.database.session import connected
    from finhealth_db.exporting.backup import restore

    database = common.database()
    with connected(database) as connection:
        restore(connection, database, file)
    log.info("Schema %s is restored from %s.", database.schema, file)
