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
    """Rows of financial_health, or like them for other models, and by id the row of company_standing of each company that is not active."""

    impaired: dict[str, dict[str, Any]]


def score(
    connection: Connection,
    database: Database,
    paths: Sequence[Path | Source],
    options: Options,
    model: str | None = None,
) -> tuple[Loaded, Scores]:
    if model is not None:
        # A misspelt name is refused before anything is stored.
        refuse_specifications(connection, [find(connection, model)])
    outcome = load(connection, paths, options, want_ids=True)
    countries = abroad.countries_abroad(connection, outcome.filing_ids) if model is None else []
    changes = abroad.settings_for(connection, database, outcome.filing_ids) if countries else {}
    build(connection, database, changes, only_if_needed=True)
    in_use = primary_models(connection) + (foreign_models(connection) if countries else [])
    loaded, ids = "filing_id = any(%(ids)b::bigint[])", {"ids": outcome.filing_ids}
    if model is None and in_use == [FLAGSHIP]:
        health = query(
            connection, f"select * from financial_health where {loaded} order by company_id, closing_date", ids
        )
    else:
        health = subject.health(connection, loaded, ids, prepare(connection, database, model))
    position = health.columns.index("company_id")
    impaired = query(
        connection,
        "select * from company_standing where company_id = any(%b::text[]) and standing <> 'active'",
        [list({row[position] for row in health.rows})],
    ).records()
    if impaired:
        log.warning(
            "Failed, reorganising, in liquidation or ceased: %s of these companies. A class describes the accounts"
            " alone. The view company_standing says which.",
            f"{len(impaired):,}",
        )
    return outcome, Scores(health.columns, health.rows, {known["company_id"]: known for known in impaired})
