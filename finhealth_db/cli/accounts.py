"""The commands that bring accounts in and take them out."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from finhealth_db.cli.options import Common, OtherModel, app, group, pairs, with_common, year_range
from finhealth_db.progress import log, progress

if TYPE_CHECKING:
    from finhealth_db.loading.load import Loaded
    from finhealth_db.readers.base import Options

loads_app = group("loads", "List loads, and undo one.")
Paths = Annotated[list[Path], typer.Argument(help="Files, folders and archives.", show_default=False, readable=False)]


@dataclass
class Reading:
    map: Annotated[list[str] | None, typer.Option(metavar="THEIRS=OURS", help="Rename a column.")] = None
    set: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help="Give a column that a file lacks.")] = None
    kind: Annotated[
        Literal[
            "filings", "companies", "events", "activities", "overdue", "output_gaps", "exposures", "rates", "matrix"
        ]
        | None,
        typer.Option(help="What the tables hold."),
    ] = None
    decimal: Annotated[
        Literal[".", ","] | None, typer.Option(help="The decimal mark, where a file does not show it.")
    ] = None
    dates: Annotated[Literal["day-first", "month-first"] | None, typer.Option(help="How to read 01/02/2024.")] = None
    encoding: Annotated[str | None, typer.Option(help="The text encoding, such as cp850.")] = None
    skip_bad: Annotated[
        bool, typer.Option("--skip-bad", help="Load the rest, and list the files and rows refused.")
    ] = False
    register: Annotated[
        Literal["whole", "partial"] | None,
        typer.Option(help="Whether the companies that a full extract of the register lacks have ceased (whole)."),
    ] = None
    snapshot: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="The ledger is whole on this date. Whoever it lacks owes nothing."),
    ] = None

    def options(self) -> "Options":
        from finhealth_db.readers.base import Options

        return Options(
            renames=pairs(self.map, "--map"),
            constants=pairs(self.set, "--set"),
            kind=self.kind,
            decimal=self.decimal,
            dates=self.dates,
            encoding=self.encoding,
            skip_bad=self.skip_bad,
            register=self.register,
            snapshot=self.snapshot,
        )


def _report(outcome: "Loaded") -> None:
    files = outcome.files.records()
    read = sum(file["rows_read"] for file in files)
    stored = sum(file["rows_stored"] for file in files)
    # A file may give rows of several kinds.
    names = {file["file"] for file in files}
    skipped = f", {len(outcome.refusals):,} skipped" if outcome.refusals else ""
    log.info(
        "Files read: %s. Rows: %s read, %s new or changed%s.", f"{len(names):,}", f"{read:,}", f"{stored:,}", skipped
    )


@app.command()
@with_common
def score(common: Common, paths: Paths, reading: Reading, model: OtherModel = None) -> None:
    """Load filings, build, and show their financial health classes."""
    from finhealth_db.cli.health_table import show_health
    from finhealth_db.loading.score import score

    options = reading.options()
    with common.session() as (connection, database):
        outcome, rows = score(connection, database, paths, options, model)
    _report(outcome)
    show_health(common, rows)


@app.command()
@with_common
def demo(
    common: Common, out: Annotated[Path, typer.Option(help="The folder for its reports.")] = Path("finhealth-demo")
) -> None:
    """Score example filings, close a month, fit a model and write reports, in a database of its own."""
    from finhealth_db.cli.demo import run_demo

    common.demo = True
    run_demo(common, out)


@app.command()
@with_common
def load(
    common: Common,
    paths: Paths,
    reading: Reading,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show how each column is read, and store nothing.")
    ] = False,
) -> None:
    """Store filings and other tables, all or nothing."""
    from finhealth_db.loading.load import load

    options = reading.options()
    with common.session() as (connection, _):
        outcome = load(connection, paths, options, dry_run=dry_run)
    common.show(outcome.columns if dry_run else outcome.files)
    _report(outcome)
    if dry_run:
        log.info("This was a dry run: nothing is stored.")


@loads_app.command("list")
@with_common
def list_loads(common: Common) -> None:
    """List the files of each load, newest first."""
    from finhealth_db.loading.remove import list_loads

    with common.session() as (connection, _):
        common.show(list_loads(connection))


@loads_app.command()
@with_common
def undo(
    common: Common, load_id: Annotated[int, typer.Argument(min=0, max=2**62, help="As `loads list` shows it.")]
) -> None:
    """Take back all that a load added or changed."""
    from finhealth_db.loading.remove import undo

    with common.session() as (connection, _):
        common.show(undo(connection, load_id))
    log.info("Load %s is undone. `finhealth build` refreshes the bounds.", load_id)


@app.command()
@with_common
def remove(
    common: Common,
    company: Annotated[str, typer.Argument(help="The company's id, or its whole name.")],
    closing_date: Annotated[
        datetime | None, typer.Option(formats=["%Y-%m-%d"], help="Delete only this filing.")
    ] = None,
) -> None:
    """Delete a company, or one of its filings."""
    from finhealth_db.loading.remove import remove

    with common.session() as (connection, _):
        common.show(remove(connection, company, closing_date.date() if closing_date else None))


@app.command()
@with_common
def synth(
    common: Common,
    out: Annotated[Path, typer.Option(help="The table file to write.")],
    companies: Annotated[int, typer.Option(min=1, help="How many companies.")] = 1000,
    years: Annotated[str, typer.Option(metavar="A:B", help="The first and last fiscal year.")] = "2013:2022",
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same file.")] = 0,
) -> None:
    """Write a synthetic register whose failures follow nbb_2011."""
    from finhealth_db.database.rows import Rows
    from finhealth_db.synthetic.register import make_register
    from finhealth_db.synthetic.write import write_table

    with progress("Making a synthetic register"):
        table = make_register(companies, year_range(years, "--years"), seed)
        write_table(table, out)
    common.show(Rows(["file", "companies", "filings"], [(str(out), companies, len(table))]))
