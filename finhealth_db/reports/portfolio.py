"""The board pack: a portfolio's provision, who needs attention, and its classes, for a reader who is no analyst."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from finhealth_db.database.rows import query
from finhealth_db.database.target import Connection
from finhealth_db.explaining.credit import override_in_words
from finhealth_db.registry.models import Version
from finhealth_db.reports import expected_loss, provision
from finhealth_db.reports.pack import Pack, read_pack
from finhealth_db.reports.page import model_notes, render
from finhealth_db.reports.saving import save_report
from finhealth_db.reports.workbook import save_workbook
from finhealth_db.watching.stress import BY_SCORE

Row = dict[str, Any]
LONGEST_LIST = 50
_MOVERS = 5


@dataclass
class Moves:
    """The debtors of one model that also had a class before."""

    class_count: int
    # By the class before and the latest class.
    debtors: Counter[tuple[int, int]] = field(default_factory=Counter)
    directions: Counter[str] = field(default_factory=Counter)


def _moves(debtors: list[Row]) -> dict[str, Moves]:
    by_model: dict[str, Moves] = {}
    for row in debtors:
        before, latest = row["previous_class"], row["health_class"]
        if not (before and latest):
            continue
        moves = by_model.setdefault(row["model"], Moves(row["class_count"]))
        moves.debtors[before, latest] += 1
        if latest == before:
            moves.directions["same"] += 1
        else:
            moves.directions["worse" if latest > before else "better"] += 1
    return by_model


def _classes(classes: list[Row], debtors: list[Row]) -> dict[str | None, list[Row]]:
    """The summary's classes by model, each with its outlook. Those with no class or not active come under None."""
    examples = {(row["model"], str(row["health_class"])): row for row in debtors}
    by_model: dict[str | None, list[Row]] = defaultdict(list)
    for row in classes:
        if row["member"].isdigit():
            example = examples[row["model"], row["member"]]
            by_model[row["model"]].append(row | {"outlook": example["outlook"], "class_count": example["class_count"]})
        else:
            by_model[None].append(row)
    return by_model


def _by_dimension(summary: list[Row]) -> dict[str, list[Row]]:
    rows = defaultdict(list)
    for row in summary:
        rows[row["dimension"]].append(row)
    return rows


def _models_used(connection: Connection, debtors: list[Row]) -> list[Row]:
    """Their rows of model_catalogue."""
    used = {(row["model"], row["model_version"]) for row in debtors}
    catalogue = query(connection, "select * from model_catalogue order by model").records()
    return [row for row in catalogue if (row["model"], row["model_version"]) in used]


def _page(connection: Connection, pack: Pack) -> str:
    words, tables, debtors = pack.words, pack.tables, pack.tables["debtors"]
    summary = _by_dimension(tables["summary"])
    total = summary["all"][0]
    catalogue = _models_used(connection, debtors)
    populations = {row["model"]: row["population"] for row in catalogue}

    def counting_by(*bases: str) -> list[Row]:
        return [row | {"population": populations.get(row["model"])} for row in debtors if row["loss_basis"] in bases]

    classed = counting_by(*BY_SCORE, "no_probability", "override")
    return render(
        "portfolio",
        words,
        name=pack.name,
        ageing=tables["ageing"],
        movement=tables["movement"][0],
        movers=[row for row in tables["movements"][:_MOVERS] if round(row["closing"] - row["opening"])],
        bases=provision.by_basis(tables["provisions"]),
        unrated=sum(1 for row in debtors if row["items_without_rate"]),
        provision_notes=pack.notes,
        owners=tables["groups"],
        overrides=tables["overrides"],
        override_in_words=partial(override_in_words, words=words),
        attention=pack.attention,
        longest=LONGEST_LIST,
        total=total,
        gaps=expected_loss.gaps(debtors, total, words),
        assumptions=expected_loss.assumptions(debtors, total, words),
        models={row["model"]: model_notes(row, words) for row in catalogue},
        classes=_classes(summary["class"], debtors),
        sectors=summary["sector"],
        countries=summary["country"],
        moves=_moves(classed),
        impaired=counting_by("standing"),
        scored=[row for row in classed if row["expected_loss"] is not None],
        ranked=[row for row in classed if row["expected_loss"] is None],
        unscored=counting_by("no_score", "merged"),
        watched=pack.watched,
    )


def portfolio_report(
    connection: Connection,
    name: str | None = None,
    language: str = "en",
    model: Version | None = None,
    out: Path | None = None,
) -> str:
    """Returns the page. `out` gets it as HTML or PDF, or gets the workbook if its name ends in .xlsx."""
    pack = read_pack(connection, name, language, model)
    page = _page(connection, pack)
    if out and out.suffix.lower() == ".xlsx":
        save_workbook(connection, pack, out)
    elif out:
        save_report(page, out)
    return page
