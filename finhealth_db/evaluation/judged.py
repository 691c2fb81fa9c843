"""A version's labelled scores, on its own label, with all that a reader must know of them."""

from dataclasses import dataclass

import pandas as pd

from finhealth_db.arrays import Flags, Floats
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.cautions import cautions, out_of_order
from finhealth_db.evaluation.cutoffs import published_cutoffs
from finhealth_db.evaluation.labelling import Labelling, Outcome, settle
from finhealth_db.evaluation.sample import NoLabels, Split, Years
from finhealth_db.evaluation.scored import read_scores
from finhealth_db.evaluation.weighting import Weighting
from finhealth_db.registry.labels import Own
from finhealth_db.registry.models import Version, document


@dataclass(frozen=True)
class Judged:
    version: Version
    labelling: Labelling
    weighting: Weighting
    rows: pd.DataFrame
    cautions: list[str]
    is_on_own_label: bool
    # The scores beyond which its paper predicts failure, by the name of each rule.
    cutoffs: dict[str, float]


def metric_arguments(rows: pd.DataFrame, column: str = "risk") -> tuple[Flags, Floats, Floats]:
    """The outcomes, the values of `column` and the weights."""
    return rows["_failed"].to_numpy(), rows[column].to_numpy(), rows["_weight"].to_numpy()


def in_sample(rows: pd.DataFrame) -> str:
    """Whether the model learnt from these rows: yes, partly or no."""
    seen = rows["_part"] == "train"
    if seen.all():
        return "yes"
    return "partly" if seen.any() else "no"


def fairest(rows: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """The test rows, else those that the model did not learn from, else its own. Also what to call them."""
    is_test = rows["_part"] == "test"
    if is_test.any():
        return rows[is_test], "the test rows"
    if in_sample(rows) == "no":
        return rows, "all labelled filings"
    if in_sample(rows) == "partly":
        return rows[rows["_part"] != "train"], "filings outside its sample"
    return rows, "the training rows (in-sample)"


def judge(
    connection: Connection,
    version: Version,
    own: Own,
    asked: Outcome,
    years: Years | None = None,
    split: str | None = None,
    weighting: Weighting | None = None,
) -> Judged:
    """Keeps the filings of `years`, and those that have test in the column `split`."""
    labelling = settle(connection, asked, own)
    parts = Split(column=split)
    # The training years are read too, to find the failures that they share with the test.
    span = years and (min(years[0], own.train_from or 9999, own.calibrated_from or 9999), years[1])
    asks_for_a_column = bool(weighting and weighting.column)
    weighting = (weighting or Weighting()).over(own)
    rows, notes = read_scores(connection, version, labelling, weighting, parts, span)
    wanted = rows["_year"].between(*years or (0, 9999))
    if split:
        wanted &= parts.parts(rows["_chosen"]) == "test"
    if split and not wanted.any():
        raise FinhealthError(f"No labelled filing has test in the column {split}.")
    if not wanted.any():
        raise NoLabels(
            f"No filing in scope has a label in these years. The label is {labelling}. Check --years and --as-of."
        )
    labelling = labelling.as_found_in(rows[wanted], asked)
    notes += cautions(connection, rows[wanted | (rows["_part"] == "train")], labelling, asked)
    if labelling.differs_from(own):
        notes.append(
            f"{version} predicts {own.predicts}, but is judged here on {labelling}. "
            "Any probabilities that it gives are not of this label."
        )
    if in_sample(rows[wanted]) == "yes":
        notes.append(
            f"{version} learnt from all of these filings, so no figure here is a test. Hold some out with `fit --test`."
        )
    rows = rows[wanted]
    weighting = weighting.settled(rows, rows)
    notes += weighting.cautions(rows)
    rows = weighting.weigh(rows, is_strict=asks_for_a_column)
    if own.assumed_rate:
        notes.append(
            f"The probabilities of {version} are indicative: their level assumes a rate of {own.assumed_rate:.2%}."
        )
    content = document(connection, version)
    if content["settings"].get("classes"):
        notes += out_of_order(fairest(rows)[0])
    return Judged(
        version, labelling, weighting, rows, notes, not labelling.differs_from(own), published_cutoffs(content)
    )
