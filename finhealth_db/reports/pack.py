"""Reads all that the board pack and the workbook say about one portfolio."""

from dataclasses import dataclass
from typing import Any

from finhealth_db.database.rows import query
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log
from finhealth_db.registry.models import Version
from finhealth_db.reports import expected_loss, provision
from finhealth_db.reports.page import words_in
from finhealth_db.watching.portfolio import debtors_and_totals, groups, portfolio_names
from finhealth_db.watching.provision import provision_tables
from finhealth_db.watching.watchlist import Folded, fold, watchlist
from finhealth_db.wording import ENGLISH, Words

Row = dict[str, Any]


@dataclass(frozen=True)
class Pack:
    name: str
    words: Words
    # The rows of each table of `portfolio` and `provision`, and the overrides that have not ended.
    tables: dict[str, list[Row]]
    watched: Folded

    @property
    def total(self) -> Row:
        """The ageing's row for all buckets."""
        return self.tables["ageing"][-1]

    @property
    def attention(self) -> list[Row]:
        """The debtors with a grave warning. Of those that are as grave, the largest provision comes first."""
        return sorted(self.watched.grave, key=lambda row: (row["severity"], -row["provision"]))

    @property
    def notes(self) -> list[str]:
        """The provision's rule, and what it assumes."""
        lines = self.tables["provisions"]
        rule = self.words.say("provision_rule", date=lines[0]["as_of"])
        return [rule, *provision.assumptions(lines, self.words), *provision.reconciliation(self.total, self.words)]


def read_pack(connection: Connection, name: str | None, language: str, model: Version | None) -> Pack:
    words = words_in(language)
    names = portfolio_names(connection, name)
    if len(names) > 1:
        raise FinhealthError(f"Name one of the portfolios: {', '.join(names)}.")
    read = debtors_and_totals(connection, names, model) | provision_tables(connection, names)
    read["groups"] = groups(connection, names)
    read["overrides"] = query(connection, "select * from overrides where state not in ('replaced', 'ended') order by 1")
    tables = {table: rows.records() for table, rows in read.items()}
    debtors = {row["company_id"]: row for row in tables["debtors"]}
    for row in tables["movements"]:
        if row["company_id"] in debtors:
            debtors[row["company_id"]]["provision"] = row["closing"]
    tables["overrides"] = [
        debtors[row["company_id"]] | row for row in tables["overrides"] if row["company_id"] in debtors
    ]
    watched = fold(watchlist(connection, names[0], model), words)
    for row in watched.grave + watched.minor:
        row["provision"] = debtors[row["company_id"]]["provision"]
    # A command to run is for the one who makes the report, not for its reader.
    for cure in expected_loss.cures(tables["debtors"], ENGLISH):
        log.warning("%s", cure)
    if model:
        log.info("--model sets the classes and the expected loss. The provision follows the models in use.")
    return Pack(names[0], words.about(*{row["country"] for row in tables["debtors"]}), tables, watched)
