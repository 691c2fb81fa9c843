"""Some rows of a table while they are converted, with what is wrong with each."""

import json
from collections.abc import Callable
from functools import reduce

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.readers.base import BadValue, Refusal, Refuse
from finhealth_db.readers.headers import Column
from finhealth_db.readers.numerals import (
    BLANKS,
    convert_distinct,
)


def json_objects(members: dict[str, pa.Array]) -> pa.Array:
    """One JSON object for each row, from columns of JSON values. Null where a row has none."""
    pairs = [pc.binary_join_element_wise(f",{json.dumps(key)}:", values, "") for key, values in members.items()]
    joined = pc.binary_join_element_wise(*pairs, "", null_handling="replace")
    return pc.if_else(
        pc.equal(joined, ""),
        None,
        pc.binary_join_element_wise(pc.binary_replace_slice(joined, 0, 1, "{"), "}", ""),
    )


def any_valid(columns: list[pa.Array]) -> pa.Array:
    return reduce(pc.or_, map(pc.is_valid, columns))


class Batch:
    """Some rows of a table, and the first thing that is wrong with each."""

    def __init__(self, source: str, rows: pa.Array, cells: dict[Column, pa.Array]) -> None:
        self.source, self.rows, self.cells = source, rows, cells
        self.cell_rows: dict[Column, pa.Array] = {}
        self.refusals: dict[int, Refusal] = {}

    def refuse(self, wrong: pa.Array, column: Column, problem: str | dict[str, BadValue]) -> None:
        for index in pc.indices_nonzero(wrong).to_pylist():
            if index not in self.refusals:
                text = self.cells[column][index].as_py() or ""
                why = problem if isinstance(problem, str) else problem[text]
                self.refusals[index] = Refusal.of_cell(
                    self.source, self.cell_rows.get(column, self.rows)[index].as_py(), column.header, text, why
                )

    def refuse_texts(self, column: Column, problems: dict[str, BadValue]) -> None:
        if problems:
            self.refuse(pc.is_in(self.cells[column], pa.array(list(problems))), column, problems)

    def accepted(self, table: pa.Table, refuse: Refuse) -> pa.Table:
        """Reports the refused rows in order, and returns the others."""
        for _, refusal in sorted(self.refusals.items()):
            refuse(refusal)
        return table.filter([index not in self.refusals for index in range(len(table))]) if self.refusals else table

    def convert(self, column: Column, kind: pa.DataType, read: Callable[[str], object]) -> pa.Array:
        values, problems = convert_distinct(
            self.cells[column], lambda text: None if text.strip().lower() in BLANKS else read(text), kind
        )
        self.refuse_texts(column, problems)
        return values

    def tidy(self, column: Column, final: str, read: Callable[[str], str | None]) -> pa.Array:
        """For a column with few repeats: a text that matches the pattern `final` stays, and spares a call of `read`."""
        cells = self.cells[column]
        is_final = pc.match_substring_regex(cells, final)
        rest, problems = convert_distinct(pc.if_else(is_final, None, cells), read, pa.string())
        self.refuse_texts(column, problems)
        return pc.if_else(is_final, cells, rest)
