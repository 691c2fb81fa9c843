"""Maps a model's score to probabilities by a logit of the user's outcomes on it."""

import numpy as np

from finhealth_db.analysis import metrics
from finhealth_db.analysis.sample import Outcome, Split
from finhealth_db.analysis.scored import read_scores
from finhealth_db.database.target import Connection, Database
from finhealth_db.errors import FinhealthError
from finhealth_db.fitting import checks
from finhealth_db.fitting.estimate import estimate, probability_of
from finhealth_db.fitting.terms import INTERCEPT
from finhealth_db.registry import models


def calibrate(
    connection: Connection, database: Database, name: str, outcome: Outcome, split: Split, activate: bool | None
) -> models.Version:
    """Stores a new version with the same scores and classes. By default it takes over if the old one was active."""
    source = models.find(connection, name)
    models.ensure_built(connection, database, [source])
    settings = outcome.apply(connection)
    rows = read_scores(connection, source, outcome, split)
    rows = rows[split.parts(rows["_part"]) == "train"]
    failed, score = rows["_failed"].to_numpy(), rows["score"].to_numpy()
    terms, matrix = [INTERCEPT, f"the score of {source.model}"], np.column_stack([np.ones(len(score)), score])
    checks.check_size(failed, 1)
    checks.check_columns(terms, matrix, failed)
    # A few wild scores would flatten the slope for all the others.
    matrix[:, 1] = score.clip(*np.percentile(score, [1, 99])) if checks.has_outliers(score) else score
    intercept, slope = estimate(terms, matrix, failed, rows["_company"], "logit").coefficients
    if slope * rows["sign"].iloc[0] <= 0:
        raise FinhealthError(
            f"On these filings a worse score of {source.model} does not mean more failures, so nothing was stored. See `finhealth validate`."
        )

    content = models.document(connection, source) | {"link": "logit", "link_intercept": intercept, "link_slope": slope}
    content["settings"]["calibration"] = settings | {"train": split.train, "split": split.column}
    brier = metrics.brier_score(failed, probability_of(intercept + slope * score, "logit"))
    content["metrics"]["calibration"] = {"filings": len(failed), "failures": failed.sum(), "brier": brier}
    was_active = models.is_active(connection, source)
    version = models.store(connection, content)
    models.publish(connection, database, version, activate=was_active if activate is None else activate)
    return version
