"""A portfolio's classes, migration, expected loss and watchlist."""

from collections import Counter
from typing import Any

from finhealth_db.database.rows import query
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.registry.models import Version
from finhealth_db.registry.primary import only
from finhealth_db.reports.page import model_notes, render, words_in
from finhealth_db.watching.portfolio import basis_in_words, portfolio, portfolio_names
from finhealth_db.watching.watchlist import fold, watchlist

LONGEST_LIST = 50


def portfolio_report(
    connection: Connection, name: str | None = None, language: str = "en", model: Version | None = None
) -> str:
    words, names = words_in(language), portfolio_names(connection, name)
    if len(names) > 1:
        raise FinhealthError(f"Name one of the portfolios: {', '.join(names)}.")
    with only(connection, model):
        tables = portfolio(connection, names[0])
        watched = fold(watchlist(connection, names[0]), words)
    debtors, summary = tables["debtors"].records(), tables["summary"].records()
    words = words.about(*{row["country"] for row in debtors})
    used = {(row["model"], row["model_version"]) for row in debtors}
    catalogue = query(connection, "select * from model_catalogue order by model").records()
    catalogue = [row for row in catalogue if (row["model"], row["model_version"]) in used]
    populations = {row["model"]: row["population"] for row in catalogue}
    limits, disclaimers = model_notes(catalogue, words)

    def counting_by(*bases: str) -> list[dict[str, Any]]:
        return [row | {"population": populations.get(row["model"])} for row in debtors if row["loss_basis"] in bases]

    moves: dict[tuple[str, int], Counter[tuple[int, int]]] = {}
    for row in counting_by("score", "stale_score", "no_probability"):
        if row["previous_class"] and row["health_class"]:
            counts = moves.setdefault((row["model"], row["class_count"]), Counter())
            counts[row["previous_class"], row["health_class"]] += 1
    return render(
        "portfolio",
        words,
        name=names[0],
        longest=LONGEST_LIST,
        basis=basis_in_words(debtors, words),
        has_several_models=len(catalogue) > 1,
        total=next(row for row in summary if row["dimension"] == "all"),
        classes=[row for row in summary if row["dimension"] == "class"],
        sectors=[row for row in summary if row["dimension"] == "sector"],
        countries=[row for row in summary if row["dimension"] == "country"],
        outlooks={(row["model"], str(row["health_class"])): row["outlook"] for row in debtors},
        moves=moves,
        impaired=counting_by("standing"),
        scored=counting_by("score", "stale_score"),
        ranked=counting_by("no_probability"),
        unscored=counting_by("no_score", "merged"),
        watched=watched,
        footnotes=limits + disclaimers,
    )
