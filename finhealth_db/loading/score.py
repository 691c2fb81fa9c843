"""The main job: load, build, and read the scores of what was loaded."""

from collections.abc import Sequence
from pathlib import Path

from finhealth_db.database.build import build
from finhealth_db.database.rows import Rows, query
from finhealth_db.database.target import Connection, Database
from finhealth_db.loading.load import Loaded, load
from finhealth_db.readers.base import Options, Source


def score(
    connection: Connection, database: Database, paths: Sequence[Path | Source], options: Options
) -> tuple[Loaded, Rows]:
    outcome = load(connection, paths, options, want_ids=True)
    build(connection, database, only_if_needed=True)
    statement = "select * from financial_health where filing_id = any(%b::bigint[]) order by company_id, closing_date"
    return outcome, query(connection, statement, [outcome.filing_ids])
