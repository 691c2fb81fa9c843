"""Reads a version's scores, as SQL computes them, beside the labels."""

import pandas as pd
from psycopg import sql

from finhealth_db.analysis.sample import Outcome, Split, Years, read_labelled
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log
from finhealth_db.registry.models import Version


class NoScores(FinhealthError):
    """The model lacks an input for every labelled filing."""


def read_scores(
    connection: Connection, version: Version, outcome: Outcome, split: Split, years: Years | None = None
) -> pd.DataFrame:
    """`risk` is the score, signed so that higher is riskier. The version must be built."""
    source = sql.SQL(
        "select * from int_version_scores where model = {} and model_version = {} and status <> 'out_of_scope'"
    )
    numbers = {name: sql.Identifier("source", name) for name in ("score", "probability", "health_class")}
    sign = sql.SQL("case when source.higher_is_riskier then 1 else -1 end")
    texts = {"_part": split.sql(), "reasons": sql.SQL("case when source.score is null then source.reasons end")}
    frame = read_labelled(
        connection,
        outcome,
        source.format(sql.Literal(version.model), sql.Literal(version.number)),
        {**numbers, "sign": sign},
        texts,
        years,
    )
    unscored = frame["reasons"].dropna()
    if len(unscored) == len(frame):
        raise NoScores(f"{version.model} scores no labelled filing. Most lack: {unscored.mode()[0]}.")
    if len(unscored):
        log.warning(
            "%s gives no score to %s labelled filings in its scope. Most lack: %s.",
            version.model,
            f"{len(unscored):,}",
            unscored.mode()[0],
        )
    frame = frame[frame["score"].notna()]
    return frame.assign(risk=frame["score"] * frame["sign"])
