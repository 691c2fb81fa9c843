"""A portfolio's classes, migration, expected loss and watchlist."""

from collections import Counter
from typing import Any

from finhealth_db.database.rows import query
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.reports.page import render
from finhealth_db.wording import phrase, reasons_in_words

LONGEST_LIST = 50


def portfolio_report(connection: Connection, portfolio: str | None = None) -> str:
    names = [name for (name,) in connection.execute("select distinct portfolio from portfolio_risk order by 1")]
    if not names:
        raise FinhealthError("No exposures are loaded. Load a table with the columns company_id and exposure.")
    if portfolio not in names and (portfolio or len(names) > 1):
        raise FinhealthError(f"Name one of the portfolios: {', '.join(names)}.")
    name = portfolio or names[0]

    def read(statement: str) -> list[dict[str, Any]]:
        return query(connection, statement, [name]).records()

    summary = read("select * from portfolio_summary where portfolio = %s order by exposure desc")
    debtors = read(
        "select * from portfolio_risk where portfolio = %s order by expected_loss desc nulls last, exposure desc, company_id"
    )
    scored = [row for row in debtors if row["loss_basis"] in ("score", "stale_score")]
    return render(
        "portfolio",
        name=name,
        say=phrase,
        in_words=reasons_in_words,
        longest=LONGEST_LIST,
        total=next(row for row in summary if row["dimension"] == "all"),
        classes=sorted((row for row in summary if row["dimension"] == "class"), key=lambda row: row["member"].zfill(2)),
        sectors=[row for row in summary if row["dimension"] == "sector"],
        moves=Counter(
            (row["previous_class"], row["health_class"])
            for row in scored
            if row["previous_class"] and row["health_class"]
        ),
        impaired=[row for row in debtors if row["loss_basis"] == "standing"],
        scored=scored,
        unscored=[row for row in debtors if row["expected_loss"] is None],
        watched=read(
            "select company_id, risk.company_name, risk.health_class, exposure, array_agg(flag order by severity) as flags"
            " from portfolio_risk as risk join watchlist using (company_id) where portfolio = %s group by 1, 2, 3, 4"
            " order by min(severity), exposure desc, company_id"
        ),
    )
