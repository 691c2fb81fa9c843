"""Says whether a version passed, and why, at the levels at which a monitoring light turns red."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from finhealth_db import resources
from finhealth_db.evaluation import metrics
from finhealth_db.evaluation.judged import Judged, fairest, in_sample, metric_arguments
from finhealth_db.schema.declared import model_metas
from finhealth_db.wording import ENGLISH


@dataclass(frozen=True)
class Verdict:
    # passed, failed or untested
    word: str
    grounds: str
    # None unless it is of filings that the model did not learn from.
    auc: float | None = None


@cache
def _levels() -> dict[str, float]:
    (meta,) = model_metas(resources.DBT_PROJECT / "models" / "monitoring" / "monitoring.yml")
    levels: dict[str, float] = meta["levels"]
    return levels


def _level_of_risk(rows: pd.DataFrame) -> tuple[str, bool]:
    """The expected and the observed failure rate in words, and whether chance can't explain their gap."""
    failed, probability, weights = metric_arguments(rows, "probability")
    expected = np.average(probability, weights=weights)
    (failures,), (filings,) = metrics.calibration_counts(failed, probability, weights, np.zeros(len(rows), np.intp))
    deviation = np.sqrt(filings * np.average(probability * (1 - probability), weights=weights))
    is_off = abs(failures - filings * expected) / max(deviation, 1) >= _levels()["red_deviations"]
    said = f"It expects {ENGLISH.rate(expected)} to fail, and {ENGLISH.rate(failures / filings)} did."
    if is_off:
        said += " That gap is beyond chance, so run `finhealth calibrate` before you use its probabilities."
    return said, bool(is_off)


def verdict_of(judged: Judged) -> Verdict:
    rows, which = fairest(judged.rows)
    failures = rows["_failed"].sum()
    counted = f"On {which}, {failures:,} of {len(rows):,} failed."
    if failures < _levels()["fewest_failures"] or failures == len(rows):
        return Verdict("untested", f"{counted} A test takes {_levels()['fewest_failures']} failures and a survivor.")
    area, low, high = metrics.auc(*metric_arguments(rows))
    sentences = [f"AUC {area:.3f} (95% interval {low:.3f} to {high:.3f}).", counted]
    if in_sample(rows) == "yes":
        return Verdict("untested", " ".join([*sentences, "The model learnt from these filings."]))
    has_failed = area <= _levels()["red_auc"]
    if has_failed:
        sentences.append(f"An AUC of {_levels()['red_auc']} or less is too low.")
    if judged.is_on_own_label and rows["probability"].notna().all():
        said, is_off = _level_of_risk(rows)
        sentences.append(said)
        has_failed = has_failed or is_off
    return Verdict("failed" if has_failed else "passed", " ".join(sentences), area)
