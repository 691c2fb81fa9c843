"""The command that downloads filings."""

import sys
from contextlib import redirect_stdout
from datetime import datetime
from pathlib import Path
from typing import Annotated, Literal

import typer

from finhealth_db.cli.options import Common, OtherModel, app, with_common
from finhealth_db.errors import FinhealthError

_DAY = ["%Y-%m-%d"]


@app.command()
@with_common
def fetch(
    common: Common,
    ids: Annotated[
        list[str] | None,
        typer.Argument(metavar="ID", help="Companies' numbers, such as NO915330193.", show_default=False),
    ] = None,
    portfolio: Annotated[str | None, typer.Option(metavar="NAME", help="Fetch this portfolio's debtors.")] = None,
    country: Annotated[
        str | None, typer.Option(metavar="CC", help="The country of --day, and of ids with no code in front.")
    ] = None,
    day: Annotated[
        datetime | None, typer.Option(formats=_DAY, metavar="DATE", help="Fetch all that was filed on this day.")
    ] = None,
    rates: Annotated[bool, typer.Option("--rates", help="Fetch the ECB's exchange rates.")] = False,
    since: Annotated[
        datetime | None, typer.Option(formats=_DAY, metavar="DATE", help="Leave out what was filed before.")
    ] = None,
    out: Annotated[Path | None, typer.Option(help="The folder that keeps the files. Also FINHEALTH_FILINGS.")] = None,
    model: OtherModel = None,
    table: Annotated[Literal["scores", "outcomes"] | None, typer.Option(help="Print only this table.")] = None,
) -> None:
    """Download companies' new filings from their registers, and score them."""
    from finhealth_db.cli.health_table import show_health
    from finhealth_db.cli.output import write_table
    from finhealth_db.fetching.fetch import Request, fetch
    from finhealth_db.fetching.outcomes import FAILURES

    if not (ids or portfolio is not None or day or rates):
        raise typer.BadParameter("Give companies' ids, --portfolio, --country with --day, or --rates.")
    if day and not country:
        raise typer.BadParameter("It needs --country.", param_hint="--day")
    request = Request(ids or (), portfolio, country, day and day.date(), rates, since and since.date(), out, model)
    scores, outcomes = fetch(common.database(), request)
    if table is None and not (ids or portfolio or day):
        table = "outcomes"
    if table != "outcomes" and (scores.rows or not common.is_for_people):
        show_health(common, scores)
    if table == "outcomes" and not common.is_for_people:
        common.show(outcomes)
    else:
        # CSV and JSON on standard output stay what `score` gives.
        with redirect_stdout(sys.stdout if common.is_for_people and table != "scores" else sys.stderr):
            write_table(outcomes, "outcomes", limit=None)
    failed = [row for row in outcomes.records() if row["outcome"] in FAILURES]
    if failed:
        first = failed[0]
        raise FinhealthError(
            f"{len(failed):,} of {len(outcomes.rows):,} failed. {first['subject']!r}: {first['notes']}"
        )
