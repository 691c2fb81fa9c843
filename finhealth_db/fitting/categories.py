"""Turns a column of text into terms: one for each common level, and one for the rare levels together."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np
import pandas as pd

from finhealth_db.errors import FinhealthError
from finhealth_db.regression.estimate import Estimate
from finhealth_db.regression.terms import Level, features_of, level, levels_in

FEWEST_ROWS = 30
MOST_OWN_TERMS = 30
MOST_LEVELS = 2000
# In bytes. A term is a key of the table coefficients, and an index limits a key's length.
_LONGEST_TERM = 1000


def level_terms(name: str, rows: pd.DataFrame, *, is_penalised: bool) -> list[str]:
    """The first is the baseline, which has the most common level. The others are to be estimated.

    Without a penalty, a level in which all fail or none does would get an infinite coefficient. So it is pooled too.
    """
    counts = rows.groupby(name, dropna=False)["_failed"].agg(["size", "sum"])
    counts = counts.sort_values("size", ascending=False, kind="stable")
    levels: list[Level] = [None if pd.isna(each) else str(each) for each in counts.index]
    if levels == [None]:
        raise FinhealthError(f"{name} is unknown in every training row. Load it, or drop it.")
    if len(levels) > MOST_LEVELS or any(len(level(name, [each]).encode()) > _LONGEST_TERM for each in levels):
        raise FinhealthError(
            f"{name} looks like a name or free text, not a category: it has {len(levels):,} levels, such as "
            f"{max(filter(None, levels), key=len)[:40]!r}. Load a coarser column, or drop it."
        )

    def stands_alone(size: int, failures: int) -> bool:
        return size >= FEWEST_ROWS and (is_penalised or 0 < failures < size)

    is_own = np.array([stands_alone(*row) for row in counts.to_numpy()])
    is_own &= is_own.cumsum() <= MOST_OWN_TERMS
    groups = [[each] for each in compress(levels, is_own)]
    groups.sort(key=lambda group: group == [None])
    pool = list(compress(levels, ~is_own))
    if groups and stands_alone(*counts[~is_own].sum()):
        groups.append(pool)
    elif groups:
        groups[0] += pool
    if len(groups) < 2:
        needs = f"{FEWEST_ROWS} training rows"
        if not is_penalised:
            needs += " with both failures and survivors"
        raise FinhealthError(f"{name} has no two levels that each have {needs}. Drop it, or load a coarser column.")
    return [level(name, group) for group in groups]


def _short_terms(term: str) -> Iterator[str]:
    """Several terms that add up to a long one."""
    if not term.startswith("level(") or len(term.encode()) <= _LONGEST_TERM:
        yield term
        return
    (name,) = features_of([term])
    levels = levels_in(term)
    middle = len(levels) // 2
    yield from _short_terms(level(name, levels[:middle]))
    yield from _short_terms(level(name, levels[middle:]))


def with_every_level(result: Estimate, candidates: list[str]) -> Estimate:
    """Lists the levels that got no coefficient with a 0, so that the views can tell them from unseen ones."""
    used = features_of(result.terms, "level")
    left_out = [term for term in candidates if term not in result.terms and features_of([term])[0] in used]
    result = result.adding(dict.fromkeys(left_out, 0))
    places, terms = [], []
    for place, term in enumerate(result.terms):
        for piece in _short_terms(term):
            places.append(place)
            terms.append(piece)
    return replace(
        result,
        terms=terms,
        coefficients=result.coefficients[places],
        standard_errors=result.standard_errors[places],
        added=result.added + len(terms) - len(result.terms),
    )
