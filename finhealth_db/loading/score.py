"""The main job: load, build, and read the scores of what was loaded."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from finhealth_db.database.build import build
from finhealth_db.database.rows import Rows, query
from finhealth_db.database.target import Connection, Database
from finhealth_db.loading.load import Loaded, load
from finhealth_db.progress import log
from finhealth_db.readers.base import Options, Source


@dataclass(frozen=True)
class Scores(Rows):
    """Rows of financial_health, and by id the row of company_standing of each company that is not active."""

    impaired: dict[str, dict[str, Any]]


def score(
    connection: Connection, database: Database, paths: Sequence[Path | Source], options: Options
) -> tuple[Loaded, Scores]:
    outcome = load(connection, paths, options, want_ids=True)
    build(connection, database, only_if_needed=True)
    statement = "select * from financial_health where filing_id = any(%b::bigint[]) order by company_id, closing_date"
    health = query(connection, statement, [outcome.filing_ids])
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
