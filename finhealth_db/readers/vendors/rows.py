"""Chooses the rows of an export that are read, since one company may fill several."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.readers.base import Options, Refuse
from finhealth_db.readers.formats.grid import Cells, Grid
from finhealth_db.readers.tables.batch import any_valid
from finhealth_db.readers.tables.other_rows import data_rows
from finhealth_db.readers.vendors import companies
from finhealth_db.readers.vendors.layout import IDS, Layout, Part
from finhealth_db.readers.vendors.vocabulary import MISSING, words
from finhealth_db.text import plain

# Compustat's usual rows. The others restate them for banks, as summaries or as before a merger.
_STANDARD = {"industry_format": "INDL", "data_format": "STD", "consolidation": "C"}
_NO_AMOUNTS = 10


def ignore(refusal: object) -> None:
    """For a look ahead. The refusal comes again when the rows are read."""


def with_mark(grid: Grid, layout: Layout) -> Layout:
    """An export's first column counts its companies, as in "1.", and is no id."""
    first, cells = layout.parts[0], next(grid.read(ignore), None)
    top = next(iter(cells.columns[0].drop_null()[:1].to_pylist()), "") if cells else ""
    is_unnamed = plain(first.text) in ("", *words("mark"))
    if first.role == "extra" and re.fullmatch(r"[0-9]+([.,]0?)?" if is_unnamed else r"[0-9]+\.", top.strip()):
        return replace(layout, parts=[replace(first, role="field", names=("mark",)), *layout.parts[1:]])
    return layout


def _without_missing(cells: pa.Array) -> pa.Array:
    is_missing = pc.is_in(pc.ascii_lower(pc.utf8_trim_whitespace(cells)), pa.array(["", *MISSING]))
    return pc.if_else(is_missing, None, cells) if is_missing.true_count else cells


def company_rows(grid: Grid, layout: Layout, options: Options, continued: set[int]) -> Grid:
    """The table with n.a. as a blank, and without totals or the rows that continue a company, which go in `continued`.

    Such a row lists another director or activity. One that brings an amount of its own is never taken for it.
    """
    names, mark = layout.fields(*IDS, "name"), layout.field("mark")
    leaders = [mark] if mark else names if layout.periods else []
    compared = [*names, *layout.amounts, *layout.fields("consolidation", "last_year", "closing_date", "fiscal_year")]

    def read(refuse: Refuse) -> Iterator[Cells]:
        above = {part.position: pa.nulls(1, pa.string()) for part in compared}
        for raw in grid.read(refuse):
            cells = Cells(raw.rows, list(map(_without_missing, raw.columns)))
            if not leaders:
                yield cells
                continue
            is_own = any_valid([cells.columns[part.position] for part in leaders])
            for position in above:
                column = cells.columns[position]
                filled = pc.fill_null_forward(pa.concat_arrays([above[position], column]))
                is_new = pc.not_equal(column, filled[:-1]).fill_null(True)
                is_own, above[position] = pc.or_(is_own, pc.and_(pc.is_valid(column), is_new)), filled[-1:]
            continued.update(cells.rows.filter(pc.and_not(any_valid(cells.columns), is_own)).to_pylist())
            yield cells.only(is_own)

    key = part.position if (part := layout.field("mark", *IDS, "name")) else None
    # Only a user's own table has a row of units, which would pass for a continuation.
    if layout.vendor == "own":
        grid = data_rows(grid, options, key)
        return replace(grid, read=read)
    return data_rows(replace(grid, read=read), options, key)


@dataclass
class Survey:
    """What can only be known from all rows. Rows are given by their number."""

    # Rows for which the file has a better one, such as a group's accounts beside the company's own.
    outranked: set[int] = field(default_factory=set)
    copies: set[int] = field(default_factory=set)
    # A row that contradicts an earlier one, and that one.
    rivals: dict[int, int] = field(default_factory=dict)
    # For each label of a charge, how many more of its values are negative than positive.
    negatives: Counter[str] = field(default_factory=Counter)
    without_country: int = 0


def _ranks(layout: Layout, columns: list[pa.Array]) -> np.ndarray:
    """Of the rows for one filing, the one with the lowest rank is read."""
    faults = [pc.if_else(any_valid([columns[part.position] for part in layout.amounts]), 0, _NO_AMOUNTS)]
    for part in layout.fields(*_STANDARD):
        cells = columns[part.position]
        if layout.vendor == "compustat":
            faults.append(pc.not_equal(pc.utf8_trim_whitespace(cells), _STANDARD[part.names[0]]).fill_null(False))
        elif part.when in (None, 0) and not layout.is_overruled(part):
            faults.append(companies.are_groups(layout, cells))
    ranks: np.ndarray = np.sum([fault.to_numpy(zero_copy_only=False) for fault in faults], axis=0)
    return ranks


def _joined(columns: list[pa.Array], parts: list[Part], first: pa.Array) -> pa.Array:
    others = (columns[part.position].fill_null("") for part in parts)
    return pc.binary_join_element_wise(first, *others, "\0")


def survey(grid: Grid, layout: Layout) -> Survey:
    found, seen = Survey(), []
    dates = [] if layout.periods else layout.fields("closing_date", "fiscal_year")[:1]
    stated = [part for part in layout.parts if part.role in ("amount", "field") and part.names != ("mark",)]
    for cells in grid.read(ignore):
        cells = cells.only(any_valid(cells.columns))
        ids, countries = companies.ids(layout, cells.columns), companies.countries(layout, cells.columns)
        found.without_country += countries.null_count
        for part in layout.amounts:
            if part.rule == "charge":
                column = cells.columns[part.position]
                minus = pc.match_substring_regex(column, "[-−(].*[1-9]|[1-9].*-$").true_count
                found.negatives[part.header.label] += 2 * minus - pc.match_substring_regex(column, "[1-9]").true_count
        contents = [hash(text) for text in _joined(cells.columns, stated, ids).to_pylist()]
        keys = _joined(cells.columns, dates, pc.binary_join_element_wise(ids, countries.fill_null(""), "\0"))
        columns = {"row": cells.rows, "key": keys, "rank": _ranks(layout, cells.columns), "content": contents}
        if contents:
            seen.append(pa.table(columns).filter(pc.is_valid(keys)))
    if not seen:
        return found
    table = pa.concat_tables(seen).sort_by([(name, "ascending") for name in ("key", "rank", "row")])
    keys = pc.dictionary_encode(table["key"].cast(pa.large_string()).combine_chunks()).indices.to_numpy()
    rows, ranks, content = (table[name].to_numpy() for name in ("row", "rank", "content"))
    best = np.searchsorted(keys, keys)
    is_level, is_same = (ranks == ranks[best]) & (rows != rows[best]), content == content[best]
    found.outranked = set(rows[ranks > ranks[best]].tolist())
    # The loader judges repeats in a table with a row for each filing, since it knows of corrections.
    if layout.periods:
        found.copies = set(rows[is_level & is_same].tolist())
        found.rivals = dict(zip(*(each[is_level & ~is_same].tolist() for each in (rows, rows[best])), strict=True))
    return found
