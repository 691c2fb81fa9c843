"""The value of a term in the training rows. dbt_project/macros/compile/terms.sql defines the terms."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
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


class _Factor(NamedTuple):
    """ramp(cash,0,1) has the kind ramp, the feature cash and two arguments. A bare feature has the kind plain."""

    kind: str
    feature: str
    arguments: list[str]


def _factors(*terms: str) -> Iterator[_Factor]:
    for term in terms:
        for written in term.split("*"):
            if written == INTERCEPT:
                continue
            words = re.split("[(,]", written.rstrip(")"))
            if len(words) == 1:
                yield _Factor("plain", words[0], [])
            else:
                yield _Factor(words[0], words[1], words[2:])


def features_of(terms: Iterable[str], only: str | None = None) -> list[str]:
    """With `only`, those in that kind of factor."""
    features = [factor.feature for factor in _factors(*terms) if only in (None, factor.kind)]
    return list(dict.fromkeys(features))


def assumed_column(feature: str) -> str:
    """The column of a sample that is 1 where the feature's whole value is a stand-in, such as an assumed age."""
    return f"_assumed_{feature}"


def has_too_little(features: pd.DataFrame, terms: Sequence[str]) -> Flags:
    """The rows that SQL leaves unscored, by the macro too_little_is_known: two thirds of their features are unknown."""
    factors = list(_factors(*terms))
    if not any(factor.kind in _ABSORBING for factor in factors):
        return np.zeros(len(features), bool)
    names = {factor.feature for factor in factors if factor.kind != "unknown"}
    unknown = np.zeros(len(features), int)
    for name in names:
        is_assumed = features.get(assumed_column(name), 0) == 1
        unknown += (features[name].isna() | is_assumed).to_numpy()
    return 3 * unknown >= 2 * len(names)


def ramp(feature: str, start: float, end: float) -> str:
    return f"ramp({feature},{start:.6g},{end:.6g})"


def ramps_of(feature: str, terms: Iterable[str]) -> list[str]:
    return [term for term in terms if term.startswith(f"ramp({feature},") and "*" not in term]


def _written_level(each: Level) -> str:
    if each is None:
        return "?"
    return _ESCAPED.sub(lambda found: f"%{ord(found[0]):02X}", each)


def level(feature: str, levels: Iterable[Level]) -> str:
    written = "|".join(map(_written_level, levels))
    return f"level({feature},{written})"


def _levels_of(factor: _Factor) -> list[Level]:
    return [None if each == "?" else unquote(each) for each in factor.arguments[0].split("|")]


def levels_in(term: str) -> list[Level]:
    return _levels_of(next(_factors(term)))


def code(feature: str, value: float) -> str:
    return f"code({feature},{value + 0.0:.15g})"


def codes_in(terms: Iterable[str]) -> dict[str, list[float]]:
    """By feature."""
    codes: dict[str, list[float]] = {}
    for factor in _factors(*terms):
        if factor.kind == "code":
            codes.setdefault(factor.feature, []).append(float(factor.arguments[0]))
    return codes


def _has_level(cells: "pd.Series[str]", levels: list[Level]) -> Flags:
    found = cells.isin(set(levels) - {None})
    if None in levels:
        found |= cells.isna()
    return found.to_numpy()


def _values_of(factor: _Factor, features: pd.DataFrame, codes: Sequence[float]) -> Floats:
    """`codes` are those of its feature. Where the feature has one, only the factor of that code is not 0."""
    if factor.kind == "level":
        return _has_level(features[factor.feature], _levels_of(factor)).astype(float)
    own = features[factor.feature].to_numpy(float)
    values: Floats = own
    if factor.kind == "code":
        values = (own == float(factor.arguments[0])).astype(float)
    elif factor.kind == "unknown":
        values = np.isnan(own).astype(float)
    elif factor.kind == "ramp":
        start, end = map(float, factor.arguments)
        values = ((own - start) / (end - start)).clip(0, 1)
    elif factor.kind == "rising":
        values = expit(own)
    elif factor.kind == "falling":
        values = expit(-own)
    if codes and factor.kind != "code":
        values = np.where(np.isin(own, codes), 0, values)
    return np.nan_to_num(values) if factor.kind in ("ramp", "or_zero") else values


def design_matrix(features: pd.DataFrame, terms: Sequence[str]) -> Floats:
    """One column for each term, with NaN where it is unknown."""
    codes = codes_in(terms)
    matrix = np.ones((len(features), len(terms)), order="F")
    for column, term in zip(matrix.T, terms, strict=True):
        for factor in _factors(term):
            column *= _values_of(factor, features, codes.get(factor.feature, ()))
    return matrix
