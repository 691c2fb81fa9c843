"""The commands of an analyst's day: find, watchlist, portfolio and changes."""

from typing import Annotated

import typer

from finhealth_db.cli.options import BalanceWith, Change, Common, Table, app, with_common

Only = Annotated[str | None, typer.Option("--portfolio", metavar="NAME", help="Only the debtors of this portfolio.")]


@app.command()
@with_common
def find(common: Common, text: Annotated[list[str], typer.Argument(help="A part of a name or an id.")]) -> None:
    """Find companies by name or id, whatever the case, accents or a typo."""
    from finhealth_db.cli.daily_tables import show_found
    from finhealth_db.explaining.companies import find

    with common.session(views=True) as (connection, _):
        found = find(connection, " ".join(text))
    (show_found if common.is_for_people else common.show)(found)


@app.command()
@with_common
def watchlist(
    common: Common,
    portfolio: Only = None,
    everything: Annotated[bool, typer.Option("--all", help="Also list those with only minor warnings.")] = False,
) -> None:
    """List the companies that need attention, the gravest first."""
    from finhealth_db.cli.daily_tables import show_watchlist
    from finhealth_db.watching.watchlist import watchlist

    with common.session(views=True) as (connection, _):
        flags = watchlist(connection, portfolio)
    if common.is_for_people:
        show_watchlist(flags, everything)
    else:
        common.show(flags)


@app.command()
@with_common
def portfolio(
    common: Common,
    name: Annotated[str | None, typer.Argument(help="One portfolio. All by default.")] = None,
    change: Change = None,
    balance_with: BalanceWith = None,
    table: Table = None,
) -> None:
    """Show each debtor's expected loss, or with --change run a stress test."""
    from finhealth_db.cli.daily_tables import show_portfolio
    from finhealth_db.watching.portfolio import portfolio

    with common.session(views=True) as (connection, _):
        tables = portfolio(connection, name, change or (), balance_with)
    if common.is_for_people and not table:
        show_portfolio(tables)
    else:
        common.show_tables(tables, table)


@app.command()
@with_common
def changes(
    common: Common,
    since: Annotated[str, typer.Option(metavar="DATE", help="Such as 2024-12-31, or 2024-12-31T06:00.")],
    portfolio: Only = None,
) -> None:
    """List the failures, arrears, moves and filings that became known since a date."""
    from finhealth_db.cli.daily_tables import show_changes
    from finhealth_db.watching.changes import changes

    with common.session(views=True) as (connection, _):
        news = changes(connection, since, portfolio)
    if common.is_for_people:
        show_changes(news, since)
    else:
        common.show(news)
