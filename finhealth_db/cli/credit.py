"""The commands of a credit manager's month: match, provision, limits and override."""

from datetime import datetime
from typing import Annotated

import typer

from finhealth_db.cli.daily import Only
from finhealth_db.cli.options import Common, Table, app, with_common


@app.command()
@with_common
def match(
    common: Common,
    customer: Annotated[str | None, typer.Argument(help="Your number for a debtor, or its id or name.")] = None,
    company: Annotated[str | None, typer.Argument(help="The company that it is.")] = None,
    portfolio: Only = None,
) -> None:
    """List the debtors with no accounts, with candidates, or link one to its company."""
    if (customer is None) != (company is None):
        raise typer.BadParameter("Give both the customer and its company, or neither to list the candidates.")
    from finhealth_db.cli.credit_tables import show_unmatched
    from finhealth_db.watching.matching import link, unmatched

    with common.session(views=True) as (connection, _):
        if customer is not None and company is not None:
            common.show(link(connection, customer, company, portfolio))
        else:
            (show_unmatched if common.is_for_people else common.show)(unmatched(connection, portfolio))


@app.command()
@with_common
def provision(
    common: Common,
    portfolio: Only = None,
    close: Annotated[bool, typer.Option("--close", help="Store this month's provision for good.")] = False,
    table: Table = None,
) -> None:
    """Show the provision, and its movement since the last close."""
    from finhealth_db.cli.credit_tables import show_provision
    from finhealth_db.watching.provision import TABLES, provision

    if table and table not in TABLES:
        raise typer.BadParameter(f"Choose from {', '.join(TABLES)}.", param_hint="--table")
    with common.session(views=True) as (connection, _):
        tables = provision(connection, portfolio, close=close)
    if common.is_for_people and not table:
        show_provision(tables)
    else:
        common.show_tables(tables, table)


@app.command()
@with_common
def limits(common: Common, portfolio: Only = None) -> None:
    """Show each debtor's limit, headroom and suggested limit."""
    from finhealth_db.cli.credit_tables import show_limits
    from finhealth_db.watching.limits import limits

    with common.session(views=True) as (connection, _):
        rows = limits(connection, portfolio)
    (show_limits if common.is_for_people else common.show)(rows)


@app.command()
@with_common
def override(
    common: Common,
    company: Annotated[str | None, typer.Argument(help="Its id or name, or your number for it.")] = None,
    health_class: Annotated[int | None, typer.Option("--class", metavar="N", help="Your class for it.")] = None,
    reason: Annotated[str | None, typer.Option(metavar="TEXT", help="Why. It is kept for good.")] = None,
    until: Annotated[
        datetime | None, typer.Option(formats=["%Y-%m-%d"], help="Its last day. A year from the as-of date by default.")
    ] = None,
    author: Annotated[str | None, typer.Option(metavar="NAME", help="Who decided. Your login by default.")] = None,
    end: Annotated[bool, typer.Option("--end", help="End the company's override now.")] = False,
) -> None:
    """Give a company your own class beside the model's, or with no options list the overrides."""
    is_listing = (health_class, reason, until, author, end) == (None, None, None, None, False)
    if not is_listing and (company is None or reason is None or end == (health_class is not None) or (end and until)):
        raise typer.BadParameter("Give a company and --reason, with either --class or --end.")
    from finhealth_db.cli.credit_tables import show_overrides
    from finhealth_db.watching.overrides import list_overrides, override

    with common.session(views=True) as (connection, _):
        if company is None or reason is None:
            rows = list_overrides(connection, company)
        else:
            rows = override(connection, company, health_class, reason, until.date() if until else None, author)
    (show_overrides if common.is_for_people else common.show)(rows)
