"""Reads the columns that finhealth does not know. One that is mostly numbers becomes a feature."""

import json
import re
from collections import Counter

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.progress import log
from finhealth_db.readers.formats.numerals import (
    Ambiguous,
    NumberReader,
    as_json_number,
    convert_distinct,
    is_blank,
    outside,
    shifted,
    split_per_cent,
)
from finhealth_db.readers.tables.batch import Batch
from finhealth_db.readers.tables.headers import Column
from finhealth_db.schema import items
from finhealth_db.text import quoted

_FLAGS = {
    **dict.fromkeys(["true", "yes", "y", "waar", "ja", "vrai", "oui", "wahr"], "1"),
    **dict.fromkeys(["false", "no", "n", "onwaar", "nee", "neen", "faux", "non", "falsch", "nein"], "0"),
}


def _is_flags(cells: pa.Array) -> bool:
    """Only a whole column is, since N may be a rating and NO a country."""
    words = pc.unique(pc.utf8_trim_whitespace(cells)).drop_null().to_pylist()
    filled = {word for word in words if not is_blank(word)}
    is_unclear = len(filled) == 1 and filled <= {"NO", "N", "n", "Y", "y"}
    return not is_unclear and all(word.lower() in _FLAGS or word in ("0", "1") for word in filled)


def _json_text(text: str) -> str | None:
    """\\N is how a database writes an empty cell."""
    return None if text.strip() in ("", "\\N") else json.dumps(text.strip())


class ExtrasReader:
    def __init__(self, source: str, numbers: NumberReader) -> None:
        self.source, self.numbers = source, numbers
        self.numbers_seen: Counter[Column] = Counter()
        # The first row with a text, and how many texts there are.
        self.texts_seen: dict[Column, list[int]] = {}

    def _numbers(self, batch: Batch, column: Column) -> tuple[pa.Array, pa.Array, pa.Array]:
        """The number in each cell, and which cells are texts and which ambiguous. A leading zero marks a code."""
        cells, is_per_cent = split_per_cent(batch.cells[column])
        numbers, problems = self.numbers.column(cells)
        if problems and column not in self.texts_seen and _is_flags(cells):
            numbers, _ = convert_distinct(
                cells,
                lambda text: None if is_blank(text) else _FLAGS.get(text.strip().lower(), text.strip()),
                pa.string(),
            )
            problems = {}
        if is_per_cent.true_count:
            numbers = shifted(numbers, pc.if_else(is_per_cent, -2, 0))
            is_bare = pc.and_(pc.greater(pc.abs(pc.cast(numbers, pa.float64())), 1), pc.invert(is_per_cent))
            batch.remark(is_bare, column, "has no % sign, unlike other cells there, and is not divided by 100.")
        is_text = pc.or_kleene(
            pc.is_in(cells, pa.array(list(problems), pa.string())),
            pc.or_kleene(
                pc.match_substring_regex(cells, "^0[0-9]|^[0-9]{16}"),
                outside(numbers, items.SMALLEST_NUMBER, items.LARGEST_NUMBER),
            ),
        ).fill_null(False)
        ambiguous = [text for text, problem in problems.items() if isinstance(problem, Ambiguous)]
        return pc.if_else(is_text, None, numbers), is_text, pc.is_in(cells, pa.array(ambiguous, pa.string()))

    def read(self, batch: Batch, column: Column) -> pa.Array:
        """JSON values: a number where the cell is one, else its text."""
        cells = batch.cells[column]
        numbers, is_text, is_ambiguous = self._numbers(batch, column)
        self.numbers_seen[column] += len(numbers) - numbers.null_count + is_ambiguous.true_count
        if is_text.true_count:
            first_row = batch.rows[pc.index(is_text, True).as_py()].as_py()
            self.texts_seen.setdefault(column, [first_row, 0])[1] += is_text.true_count - is_ambiguous.true_count
            batch.remark(
                pc.match_substring_regex(cells, "faill|bankrupt|konkurs", ignore_case=True),
                column,
                "is only kept as text. For a failure to count, give its date in failed_on or in a table of events.",
            )
        values = as_json_number(numbers)
        if self.texts_seen.get(column, (0, 0))[1] > self.numbers_seen[column]:
            # In a column of text NA is a word, and 1.10 is not 1.1.
            is_text = pc.not_equal(cells, values.fill_null("")).fill_null(False)
        else:
            batch.refuse(
                is_ambiguous, column, "could have a decimal point or a decimal comma. Pass --decimal , or --decimal ."
            )
        texts, _ = convert_distinct(pc.if_else(is_text, cells, None), _json_text, pa.string())
        return pc.coalesce(texts, values)

    def numeric_names(self) -> list[str]:
        numeric = []
        for column, count in self.numbers_seen.items():
            first_row, texts = self.texts_seen.get(column, (0, 0))
            if count <= texts:
                continue
            if not re.fullmatch("[a-z0-9_]{1,50}", column.name):
                log.warning(
                    "%s: %s is kept, but is no feature. Give it a short Latin name with --map.",
                    self.source,
                    quoted(column.header),
                )
                continue
            numeric.append(column.name)
            if texts:
                log.warning(
                    "%s: %s cells of %s, from row %s, are not numbers. They are kept, and the feature is unknown there.",
                    self.source,
                    texts,
                    quoted(column.header),
                    first_row,
                )
        return numeric
