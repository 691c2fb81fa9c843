"""Reads a version's scores, as SQL computes them, beside the labels."""

import pandas as pd
from psycopg import sql

from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.labelling import Labelling
from finhealth_db.evaluation.sample import Split, Years, read_labelled
from finhealth_db.evaluation.weighting import Weighting
from finhealth_db.registry.models import Version


class NoScores(FinhealthError):
    """The model lacks an input for every labelled filing."""


def _own_parts(connection: Connection, version: Version, filings: "pd.Series[int]") -> "pd.Series[str]":
    parts = pd.Series(None, filings.index, object)
    for part, members in connection.execute(
        "select part, array_to_json(array_agg(filing_id)) from int_model_samples"
        " where (model, model_version) = (%s, %s) and part is not null group by part",
        [version.model, version.number],
    ):
        parts[filings.isin(members)] = part
    return parts


def _most_lack(unscored: pd.DataFrame) -> str:
    names = unscored["reasons"].mode()[0].split(",")
    listed = ", ".join(names[:4])
    return f"{listed} and {len(names) - 4} more" if len(names) > 4 else listed


def read_scores(
    connection: Connection,
    version: Version,
    labelling: Labelling,
    weighting: Weighting,
    split: Split,
    years: Years | None = None,
) -> tuple[pd.DataFrame, list[str]]:
    """The scored filings, and a caution if others have no score. The version must be built.

    `risk` is the score, signed so that higher is riskier. `_part` says whether a filing is a training or a test row
    of the version itself, and `_chosen` is its cell under `split`. The rows are ready for `weighting` to weigh.
    """
    source = sql.SQL(
        "select * from int_version_scores where model = {} and model_version = {} and status <> 'out_of_scope'"
    )
    numbers = {name: sql.Identifier("source", name) for name in ("score", "probability", "health_class")}
    sign = sql.SQL("case when source.higher_is_riskier then 1 else -1 end")
    texts = {"_chosen": split.sql(), "reasons": sql.SQL("case when source.score is null then source.reasons end")}
    frame = read_labelled(
        connection,
        labelling,
        source.format(sql.Literal(version.model), sql.Literal(version.number)),
        {**numbers, "sign": sign},
        texts | dict(weighting.texts()),
        years,
    )
    unscored = frame[frame["score"].isna()]
    notes = []
    if len(unscored) == len(frame):
        raise NoScores(f"{version.model} scores no labelled filing. Most lack: {_most_lack(unscored)}.")
    if len(unscored):
        notes.append(
            f"{version.model} gives no score to {len(unscored):,} labelled filings in its scope, of which "
            f"{unscored['_failed'].sum():,} failed. Most lack: {_most_lack(unscored)}."
        )
    frame = frame[frame["score"].notna()]
    parts = _own_parts(connection, version, frame["_filing"])
    return frame.assign(risk=frame["score"] * frame["sign"], _part=parts), notes
