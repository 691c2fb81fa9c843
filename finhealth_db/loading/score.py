"""The main job: load, build, and read the scores of what was loaded."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from finhealth_db.database.build import build
from finhealth_db.database.published import FLAGSHIP
from finhealth_db.database.rows import Rows, query
from finhealth_db.database.settings import foreign_models, primary_models
from finhealth_db.database.target import Connection, Database
from finhealth_db.explaining import subject
from finhealth_db.loading.load import Loaded, load
from finhealth_db.progress import log
from finhealth_db.readers.base import Options, Source
from finhealth_db.registry import abroad
from finhealth_db.registry.models import find, refuse_specifications
from finhealth_db.registry.primary import prepare


@dataclass(frozen=True)
class Scores(Rows):
    """Rows of financial_health, or like them for other models."""

    # By id, the row of company_standing of each company that is not active.
    impaired: dict[str, dict[str, Any]]


def _build_for(connection: Connection, database: Database, filing_ids: list[int], model: str | None) -> list[str]:
    """Builds what these filings need, and returns the models in use for them.

    Unless a model is named, filings from abroad bring the models for their countries into use.
    """
    if model is None and abroad.countries_abroad(connection, filing_ids):
        changes = abroad.settings_for(connection, database, filing_ids)
        build(connection, database, changes, only_if_needed=True)
        return primary_models(connection) + foreign_models(connection)
    build(connection, database, only_if_needed=True)
    return primary_models(connection)


def _impaired(connection: Connection, health: Rows) -> dict[str, dict[str, Any]]:
    position = health.columns.index("company_id")
    companies = {row[position] for row in health.rows}
    statement = "select * from company_standing where company_id = any(%b::text[]) and standing <> 'active'"
    standings = query(connection, statement, [list(companies)]).records()
    return {row["company_id"]: row for row in standings}


def check_model(connection: Connection, model: str | None) -> None:
    """A misspelt name is refused before anything is stored."""
    if model is not None:
        refuse_specifications(connection, [find(connection, model)])


def scores_of(connection: Connection, database: Database, filing_ids: list[int], model: str | None) -> Scores:
    """Brings the views up to date first."""
    in_use = _build_for(connection, database, filing_ids, model)
    is_loaded = "filing_id = any(%(ids)b::bigint[])"
    ids = {"ids": filing_ids}
    if model is None and in_use == [FLAGSHIP]:
        statement = f"select * from financial_health where {is_loaded} order by company_id, closing_date"
        health = query(connection, statement, ids)
    else:
        version = prepare(connection, database, model)
        health = subject.health(connection, is_loaded, ids, version)
    impaired = _impaired(connection, health)
    if impaired:
        log.warning(
            "Failed, reorganising, in liquidation or ceased: %s of these companies. A class describes the accounts"
            " alone. The view company_standing says which.",
            f"{len(impaired):,}",
        )
    return Scores(health.columns, health.rows, impaired)


def score(
    connection: Connection,
    database: Database,
    paths: Sequence[Path | Source],
    options: Options,
    model: str | None = None,
) -> tuple[Loaded, Scores]:
    check_model(connection, model)
    outcome = load(connection, paths, options, want_ids=True)
    return outcome, scores_of(connection, database, outcome.filing_ids, model)
