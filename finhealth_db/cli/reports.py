"""The commands that explain a score and write reports."""

from datetime import datetime
from pathlib import Path
from typing import Annotated, Literal

import typer

from finhealth_db.cli.modelling import Label
from finhealth_db.cli.options import BalanceWith, Change, Common, OtherModel, Table, app, group, with_common
from finhealth_db.progress import progress
from finhealth_db.reports.saving import browser_for, save_report

report_app = group("report", "Write a report on a company, a model or a portfolio, as HTML or PDF.")
Company = Annotated[str, typer.Argument(help="The company's id, or a name that matches only one.")]
Year = Annotated[int | None, typer.Option(help="A fiscal year. The latest by default.")]
Out = Annotated[Path, typer.Option(help="The file to write. It is HTML, unless its name ends in .pdf.")]
Language = Annotated[Literal["en", "nl", "fr"], typer.Option("--language", "--lang", help="English, Dutch or French.")]


@app.command()
@with_common
def explain(
    common: Common,
    company: Company,
    year: Year = None,
    change: Change = None,
    balance_with: BalanceWith = None,
    model: OtherModel = None,
    table: Table = None,
) -> None:
    """Say what is known about a company, and why it has its class."""
    from finhealth_db.cli.explanation import show_explanation
    from finhealth_db.explaining.explain import explain
    from finhealth_db.registry.primary import prepare

    with common.session(views=True) as (connection, database):
        version = prepare(connection, database, model)
        tables = explain(connection, company, year, change or (), balance_with=balance_with, model=version)
    if common.is_for_people and not table:
        show_explanation(tables)
    else:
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

    with common.session(views=True) as (connection, _):
        common.show_tables(history(connection, company, on), table)


@report_app.command()
@with_common
def company(
    common: Common, company: Company, out: Out, year: Year = None, language: Language = "en", model: OtherModel = None
) -> None:
    """One company's accounts, classes, reasons and peers."""
    from finhealth_db.registry.primary import prepare
    from finhealth_db.reports.company import company_report

    browser_for(out)
    with common.session(views=True) as (connection, database):
        save_report(company_report(connection, company, year, language, prepare(connection, database, model)), out)


@report_app.command()
@with_common
def model(
    common: Common,
    label: Label,
    out: Out,
    name: Annotated[
        str | None, typer.Argument(metavar="[MODEL]", help="NAME or NAME@VERSION. The first in use by default.")
    ] = None,
    model: OtherModel = None,
    against: Annotated[
        str | None, typer.Option(metavar="MODEL", help="Draw its scores against this one's. By default, one in use.")
    ] = None,
) -> None:
    """A model's terms and shapes, and how it does on your filings."""
    if name and model and name != model:
        raise typer.BadParameter(f"The report is on one model. Give either {name} or --model {model}.")
    from finhealth_db.reports.model import model_report

    browser_for(out)
    with common.session() as (connection, database), progress("Drawing"):
        save_report(model_report(connection, database, name or model, label.outcome(), against=against), out)


@report_app.command()
@with_common
def portfolio(
    common: Common,
    out: Annotated[Path, typer.Option(help="The file to write: HTML, a .pdf, or an .xlsx workbook.")],
    name: Annotated[str | None, typer.Argument(help="Needed if there are several.")] = None,
    language: Language = "en",
    model: OtherModel = None,
) -> None:
    """The board pack: the provision, who needs attention, and the classes."""
    from finhealth_db.registry.primary import prepare
    from finhealth_db.reports.portfolio import portfolio_report

    browser_for(out)
    with common.session(views=True) as (connection, database):
        portfolio_report(connection, name, language, prepare(connection, database, model), out)
