"""The value of a term in the training rows. dbt_project/macros/scoring/terms.sql defines the terms."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from scipy.special import expit

from finhealth_db.arrays import Flags, Floats

INTERCEPT = "intercept"


def _factors(term: str) -> list[list[str]]:
    """Each factor as its kind, its feature and its knots."""
    factors = [re.split("[(,]", factor.rstrip(")")) for factor in term.split("*") if factor != INTERCEPT]
    return [words if len(words) > 1 else ["plain", *words] for words in factors]


def features_of(terms: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(feature for term in terms for _, feature, *_ in _factors(term)))


def has_too_little(features: pd.DataFrame, terms: Sequence[str]) -> Flags:
    """The rows that SQL leaves unscored, since two thirds of their features are unknown (unknowns.sql)."""
    names = {feature for term in terms for kind, feature, *_ in _factors(term) if kind != "unknown"}
    too_little: Flags = 3 * features[list(names)].isna().to_numpy().sum(axis=1) >= 2 * max(len(names), 1)
    return too_little


def ramp(feature: str, start: float, end: float) -> str:
    return f"ramp({feature},{start:.6g},{end:.6g})"


def ramps_of(feature: str, terms: Iterable[str]) -> list[str]:
    return [term for term in terms if term.startswith(f"ramp({feature},")]


def design_matrix(features: pd.DataFrame, terms: Sequence[str]) -> Floats:
    """One column for each term, with NaN where it is unknown."""
    matrix = np.ones((len(features), len(terms)), order="F")
    for column, term in zip(matrix.T, terms, strict=True):
        for kind, feature, *knots in _factors(term):
            values = features[feature].to_numpy(float)
            if kind == "unknown":
                values = np.isnan(values).astype(float)
            elif kind == "ramp":
                start, end = map(float, knots)
                values = ((values - start) / (end - start)).clip(0, 1)
            elif kind in ("rising", "falling"):
                values = expit(values if kind == "rising" else -values)
            column *= np.nan_to_num(values) if kind in ("ramp", "or_zero") else values
    return matrix
