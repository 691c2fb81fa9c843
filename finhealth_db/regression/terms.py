"""The value of a term in the training rows. dbt_project/macros/compile/terms.sql defines the terms."""

import re
from collections.abc import Iterable, Sequence
from urllib.parse import unquote

import numpy as np
import pandas as pd
from scipy.special import expit

from finhealth_db.arrays import Flags, Floats

INTERCEPT = "intercept"
# A level of a category. None stands for an unknown one.
Level = str | None
# The factors that have a value even if their feature is unknown.
_ABSORBING = ("ramp", "or_zero", "level", "code")
_ESCAPED = re.compile("[^A-Za-z0-9 _./&:<>=\x80-\U0010ffff-]")


def _factors(term: str) -> list[list[str]]:
    """Each factor as its kind, its feature and its knots."""
    factors = [re.split("[(,]", factor.rstrip(")")) for factor in term.split("*") if factor != INTERCEPT]
    return [words if len(words) > 1 else ["plain", *words] for words in factors]


def features_of(terms: Iterable[str], only: str | None = None) -> list[str]:
    """With `only`, those in that kind of factor."""
    factors = (factor for term in terms for factor in _factors(term))
    return list(dict.fromkeys(feature for kind, feature, *_ in factors if only in (None, kind)))


def assumed_column(feature: str) -> str:
    """The column of a sample that is 1 where the feature's whole value is a stand-in, such as an assumed age."""
    return f"_assumed_{feature}"


def has_too_little(features: pd.DataFrame, terms: Sequence[str]) -> Flags:
    """The rows that SQL leaves unscored, by the macro too_little_is_known: two thirds of their features are unknown."""
    factors = [factor for term in terms for factor in _factors(term)]
    if not any(kind in _ABSORBING for kind, *_ in factors):
        return np.zeros(len(features), bool)
    names = {feature for kind, feature, *_ in factors if kind != "unknown"}
    unknown = np.zeros(len(features), int)
    for name in names:
        is_assumed = features.get(assumed_column(name), 0) == 1
        unknown += (features[name].isna() | is_assumed).to_numpy()
    return 3 * unknown >= 2 * len(names)


def ramp(feature: str, start: float, end: float) -> str:
    return f"ramp({feature},{start:.6g},{end:.6g})"


def ramps_of(feature: str, terms: Iterable[str]) -> list[str]:
    return [term for term in terms if term.startswith(f"ramp({feature},") and "*" not in term]


def level(feature: str, levels: Iterable[Level]) -> str:
    written = ("?" if each is None else _ESCAPED.sub(lambda found: f"%{ord(found[0]):02X}", each) for each in levels)
    return f"level({feature},{'|'.join(written)})"


def levels_in(term: str) -> list[Level]:
    return [None if each == "?" else unquote(each) for each in _factors(term)[0][2].split("|")]


def code(feature: str, value: float) -> str:
    return f"code({feature},{value + 0.0:.15g})"


def codes_in(terms: Iterable[str]) -> dict[str, list[float]]:
    """By feature."""
    codes: dict[str, list[float]] = {}
    for kind, feature, *values in (factor for term in terms for factor in _factors(term)):
        if kind == "code":
            codes.setdefault(feature, []).append(float(values[0]))
    return codes


def design_matrix(features: pd.DataFrame, terms: Sequence[str]) -> Floats:
    """One column for each term, with NaN where it is unknown."""
    matrix, codes = np.ones((len(features), len(terms)), order="F"), codes_in(terms)
    for column, term in zip(matrix.T, terms, strict=True):
        for kind, feature, *knots in _factors(term):
            if kind == "level":
                levels = levels_in(f"level({feature},{knots[0]})")
                column *= (
                    features[feature].isin(set(levels) - {None}) | (features[feature].isna() & (None in levels))
                ).to_numpy()
                continue
            values = own = features[feature].to_numpy(float)
            if kind == "code":
                values = (values == float(knots[0])).astype(float)
            elif kind == "unknown":
                values = np.isnan(values).astype(float)
            elif kind == "ramp":
                start, end = map(float, knots)
                values = ((values - start) / (end - start)).clip(0, 1)
            elif kind in ("rising", "falling"):
                values = expit(values if kind == "rising" else -values)
            if kind != "code" and feature in codes:
                values = np.where(np.isin(own, codes[feature]), 0, values)
            column *= np.nan_to_num(values) if kind in ("ramp", "or_zero") else values
    return matrix
