"""Reads the columns that finhealth does not know. One that is mostly numbers becomes a feature."""

import json
import re
from collections import Counter

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.progress import log
from finhealth_db.readers.base import quoted
from finhealth_db.readers.batch import Batch
from finhealth_db.readers.headers import Column
from finhealth_db.readers.numerals import (
    Ambiguous,
    NumberReader,
    as_json_number,
    convert_distinct,
    outside,
)
from finhealth_db.schema import items


class ExtrasReader:
    def __init__(self, source: str, numbers: NumberReader) -> None:
        self.source, self.numbers = source, numbers
        self.numbers_seen: Counter[Column] = Counter()
        # The first row with a text, and how many texts there are.
        self.texts_seen: dict[Column, list[int]] = {}

    def read(self, batch: Batch, column: Column) -> pa.Array:
        """JSON values: a number where the cell is one, else its text. A leading zero marks a code."""
        cells = batch.cells[column]
        numbers, problems = self.numbers.column(cells)
        batch.refuse_texts(
            column, {text: problem for text, problem in problems.items() if isinstance(problem, Ambiguous)}
        )
        is_text = pc.or_kleene(
            pc.is_in(cells, pa.array(list(problems), pa.string())),
            pc.or_kleene(
                pc.match_substring_regex(cells, "^0[0-9]|^[0-9]{16}"),
                outside(numbers, items.SMALLEST_NUMBER, items.LARGEST_NUMBER),
            ),
        ).fill_null(False)
        texts, _ = convert_distinct(
            pc.if_else(is_text, cells, None), lambda text: json.dumps(text.strip()), pa.string()
        )
        numbers = pc.if_else(is_text, None, numbers)
        self.numbers_seen[column] += len(numbers) - numbers.null_count
        if is_text.true_count:
            first_row = batch.rows[pc.index(is_text, True).as_py()].as_py()
            self.texts_seen.setdefault(column, [first_row, 0])[1] += is_text.true_count
        return pc.coalesce(texts, as_json_number(numbers))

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
