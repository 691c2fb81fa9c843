"""Some rows of a table while they are converted, with what is wrong with each."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.progress import log
from finhealth_db.readers.base import BadValue, Refusal, Refuse
from finhealth_db.readers.formats.numerals import BLANKS, convert_distinct
from finhealth_db.readers.tables.headers import Column


def json_objects(members: dict[str, pa.Array]) -> pa.Array:
    """One JSON object for each row, from columns of JSON values. Null where a row has none."""
    pairs = [pc.binary_join_element_wise(f",{json.dumps(key)}:", values, "") for key, values in members.items()]
    joined = pc.binary_join_element_wise(*pairs, "", null_handling="replace")
    return pc.if_else(
        pc.equal(joined, ""), None, pc.binary_join_element_wise(pc.binary_replace_slice(joined, 0, 1, "{"), "}", "")
    )


def any_valid(columns: list[pa.Array]) -> pa.Array:
    return reduce(pc.or_, map(pc.is_valid, columns))


@dataclass
class _Remark:
    first: Refusal
    count: int = 0


class Remarks:
    """Gives one warning for all the cells of a table that deserve the same remark."""

    def __init__(self) -> None:
        self._made: dict[str, _Remark] = {}

    def add(self, remark: str, first: Refusal, count: int) -> None:
        self._made.setdefault(remark, _Remark(first)).count += count

    def warn(self) -> None:
        for made in self._made.values():
            more = f" This holds for {made.count:,} cells." if made.count > 1 else ""
            log.warning("%s%s", made.first, more)


class Batch:
    """Some rows of a table, and the first thing that is wrong with each."""

    def __init__(
        self, source: str, rows: pa.Array, cells: dict[Column, pa.Array], remarks: Remarks | None = None
    ) -> None:
        self.source, self.rows, self.cells, self.remarks = source, rows, cells, remarks or Remarks()
        self.cell_rows: dict[Column, pa.Array] = {}
        self.refusals: dict[int, Refusal] = {}

    def _about(self, index: int, column: Column, problem: str | dict[str, BadValue]) -> Refusal:
        text, row = self.cells[column][index].as_py() or "", self.cell_rows.get(column, self.rows)[index].as_py()
        return Refusal.of_cell(
            self.source, row, column.header, text, problem if isinstance(problem, str) else problem[text]
        )

    def refuse(self, wrong: pa.Array, column: Column, problem: str | dict[str, BadValue]) -> None:
        for index in pc.indices_nonzero(wrong).to_pylist():
            if index not in self.refusals:
                self.refusals[index] = self._about(index, column, problem)

    def remark(self, where: pa.Array, column: Column, remark: str) -> None:
        if where.true_count:
            self.remarks.add(remark, self._about(pc.index(where, True).as_py(), column, remark), where.true_count)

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

    def tidy(
        self, column: Column, final: str, read: Callable[[str], str | None], unless: Sequence[str] = ()
    ) -> pa.Array:
        """For a column with few repeats: a text that matches `final` and none of `unless` spares a call of `read`."""
        cells = self.cells[column]
        is_final = pc.match_substring_regex(cells, final)
        for pattern in unless:
            is_final = pc.and_not(is_final, pc.match_substring_regex(cells, pattern))
        rest, problems = convert_distinct(pc.if_else(is_final, None, cells), read, pa.string())
        self.refuse_texts(column, problems)
        return pc.if_else(is_final, cells, rest)
