"""The commands that explain a score and write reports."""

from datetime import datetime
from pathlib import Path
from typing import Annotated, Literal

import typer

from finhealth_db.cli.modelling import Label
from finhealth_db.cli.options import Common, Table, app, group, with_common
from finhealth_db.files import save
from finhealth_db.progress import progress

report_app = group("report", "Write an HTML report on a company, a model or a portfolio.")
Company = Annotated[str, typer.Argument(help="The company's id.")]
Year = Annotated[int | None, typer.Option(help="A fiscal year. The latest by default.")]
Out = Annotated[Path, typer.Option(help="The HTML file to write.")]


@app.command()
@with_common
def explain(
    common: Common,
    company: Company,
    year: Year = None,
    change: Annotated[
        list[str] | None, typer.Option(help="A what-if, such as 42/48=-20%, 54/58+=5000 or 9904=0. Nothing is stored.")
    ] = None,
    balance_with: Annotated[
        str | None,
        typer.Option(
            metavar="RUBRIC", help="Book the what-if's second entry here, and carry both into their subtotals."
        ),
    ] = None,
    table: Table = None,
) -> None:
    """Say what is known about a company, and why it has its class."""
    from finhealth_db.database.rows import Rows
    from finhealth_db.explaining.explain import STANDING_COLUMNS, explain

    with common.session(views=True) as (connection, _):
        tables = explain(connection, company, year, change or (), balance_with=balance_with)
    if common.is_for_people and not table:
        # The notices lead as sentences, which say what the last columns of health do.
        for _topic, notice in tables.pop("notices").rows:
            typer.echo(notice)
        health, width = tables["health"], -len(STANDING_COLUMNS)
        tables["health"] = Rows(health.columns[:width], [row[:width] for row in health.rows])
    common.show_tables(tables, table)


@app.command()
@with_common
def history(
    common: Common,
    company: Company,
    on: Annotated[
        datetime | None,
        typer.Option(formats=["%Y-%m-%d"], help="Show what held then, with its coefficients and bounds."),
    ] = None,
    table: Table = None,
) -> None:
    """Show what was said about a company, and when."""
    from finhealth_db.explaining.history import history

    with common.session() as (connection, _):
        common.show_tables(history(connection, company, on), table)


@report_app.command()
@with_common
def company(
    common: Common,
    company: Company,
    out: Out,
    year: Year = None,
    language: Annotated[
        Literal["en", "nl", "fr"], typer.Option("--language", "--lang", help="English, Dutch or French.")
    ] = "en",
) -> None:
    """One company's classes, reasons, peers and assumptions."""
    from finhealth_db.reports.company import company_report

    with common.session(views=True) as (connection, _):
        save(company_report(connection, company, year, language), out)


@report_app.command()
@with_common
def model(
    common: Common,
    label: Label,
    out: Out,
    model: Annotated[str, typer.Argument(help="NAME or NAME@VERSION.")] = "nbb_2011",
) -> None:
    """A model's terms and shapes, and how it does on your filings."""
    from finhealth_db.reports.model import model_report

    with common.session() as (connection, database), progress("Drawing"):
        save(model_report(connection, database, model, label.outcome()), out)


@report_app.command()
@with_common
def portfolio(
    common: Common, out: Out, name: Annotated[str | None, typer.Argument(help="Needed if there are several.")] = None
) -> None:
    """A portfolio's classes, migration, expected loss and watchlist."""
    from finhealth_db.reports.portfolio import portfolio_report

    with common.session(views=True) as (connection, _):
        save(portfolio_report(connection, name), out)
