"""Tests each year on a fit of the labels that were known when its first filing closed."""

from typing import Any

import numpy as np
import pandas as pd

from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.labelling import Labelling
from finhealth_db.fitting.plan import Plan, Request
from finhealth_db.fitting.training import train
from finhealth_db.progress import progress
from finhealth_db.regression.estimate import probability_of

Record = dict[str, Any]


def _known_before(frame: pd.DataFrame, year: int, labelling: Labelling) -> pd.DataFrame:
    """A label is known once its horizon has run out. One that has no horizon is taken to look a year ahead."""
    # `_followed` runs from the closing date to the as-of date, so a difference of two is the days between closings.
    waited = frame["_followed"] - frame.loc[frame["_year"] == year, "_followed"].max()
    horizon = labelling.horizon_days if labelling.is_from_events else 365
    known: pd.DataFrame = frame[(waited >= horizon) & (frame["_year"] < year)]
    if labelling.name != "last-account":
        return known
    # These accounts turned out to be the last only later.
    is_later = known["_failed"] & (known["_days"] > waited[known.index])
    return known.assign(
        _failed=known["_failed"] & ~is_later, _weight=known["_weight"].mask(is_later, known["_sampling"])
    )


def _one_year(frame: pd.DataFrame, year: int, request: Request, plan: Plan, labelling: Labelling) -> Record:
    tested = frame[frame["_year"] == year]
    if tested.empty:
        raise FinhealthError("No filing of this year has a label.")
    known = _known_before(frame, year, labelling)
    if known.empty:
        raise FinhealthError("No label was known yet.")
    trained = train(known, request, plan)
    score = trained.score(tested)
    found: Record = {
        "trained_from": trained.rows["_year"].min(),
        "trained_to": trained.rows["_year"].max(),
        "training_failures": trained.rows["_failed"].sum(),
        **trained.performance(tested, score),
    }
    scored = ~np.isnan(score)
    if scored.any():
        weights = tested["_weight"][scored]
        found["observed_rate"] = np.average(tested["_failed"][scored], weights=weights)
        if request.method != "equal-weights":
            found["predicted_rate"] = np.average(probability_of(score[scored], request.method), weights=weights)
    return found


def walk_forward(frame: pd.DataFrame, request: Request, plan: Plan, labelling: Labelling) -> list[Record]:
    """A year that can't be tested keeps its row, with the reason."""
    if not request.walk_forward:
        return []
    first, last = request.walk_forward
    records: list[Record] = []
    if request.split.train:
        frame = frame[frame["_year"] >= request.split.train[0]]
    with progress("Walking forward", last - first + 1) as done:
        for year in range(first, last + 1):
            try:
                records.append({"fiscal_year": year} | _one_year(frame, year, request, plan, labelling))
            except FinhealthError as error:
                first_sentence = str(error).split(". ")[0].rstrip(".")
                records.append({"fiscal_year": year, "note": first_sentence})
            done(len(records))
    if all("note" in record for record in records):
        raise FinhealthError(
            f"--walk-forward can test none of those years. For {last}: {records[-1]['note']}. "
            "Each needs labels of its own, and earlier ones whose horizon had run out by then."
        )
    return records
