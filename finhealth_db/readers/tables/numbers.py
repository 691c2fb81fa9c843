"""Reads the numbers of a table that are no part of the accounts: exposures, overdue credit and the like."""

from collections.abc import Callable, Iterable
from functools import cached_property

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.readers.formats.numerals import NumberReader, outside, shifted, split_per_cent, without_residues
from finhealth_db.readers.tables.batch import Batch
from finhealth_db.readers.tables.headers import SHARE_FIELDS, Column
from finhealth_db.schema.items import LARGEST_AMOUNT, SMALLEST_AMOUNT

_LARGEST = {"output_gap": 100, "per_euro": 1e9, **dict.fromkeys(SHARE_FIELDS, 1)}
_SMALLEST_RATE = 1e-6


class NumberFields:
    """`shares` gives every cell of the file's column of fractions, and `power` is 3 for amounts in thousands."""

    def __init__(self, numbers: NumberReader, shares: Callable[[], Iterable[str]], power: int) -> None:
        self.numbers, self._shares, self.power = numbers, shares, power

    @cached_property
    def _shares_are_per_cent(self) -> bool:
        """As with the decimal mark the file decides: 45 is 45%, unless another row has 0.45."""
        texts, _ = self.numbers.column(pa.array(list(self._shares()), pa.string()))
        values = [float(text) for text in texts.drop_null().to_pylist()]
        return any(value > 1 for value in values) and not any(0 < value < 1 for value in values)

    def read(self, batch: Batch, column: Column, powers: pa.Array | None = None) -> pa.Array:
        """`powers` stands in for `power`, in a table with a unit for each row."""
        cells = batch.cells[column]
        if not column.is_money:
            cells, has_sign = split_per_cent(cells)
        texts, problems = self.numbers.column(cells)
        for text, problem in problems.items():
            batch.refuse(pc.equal(cells, text), column, str(problem))
        cure = "Check it and its unit."
        if column.name in SHARE_FIELDS:
            cure = "Write 45% as 0.45 or 45%."
            if self._shares_are_per_cent:
                is_bare = pc.and_(pc.is_valid(texts), pc.invert(has_sign))
                batch.remark(is_bare, column, "is read as a percentage, since the column has values above 1.")
            texts = shifted(texts, pc.if_else(pc.or_(has_sign, self._shares_are_per_cent), -2, 0))
        elif column.is_money and (powers is not None or self.power):
            texts = shifted(texts, self.power if powers is None else powers)
        texts, largest = without_residues(texts), _LARGEST.get(column.name, LARGEST_AMOUNT)
        batch.refuse(
            outside(texts, SMALLEST_AMOUNT, largest), column, f"is not between 0 and {largest:g} in size. {cure}"
        )
        values = pc.cast(texts, pa.float64())
        if column.name in (*SHARE_FIELDS, "credit_limit"):
            batch.refuse(pc.less(values, 0), column, "is negative. Write it as a positive number, or leave it blank.")
        elif column.name == "per_euro":
            batch.refuse(pc.less(values, _SMALLEST_RATE), column, "is no rate. Give the units that one euro buys.")
        return texts.fill_null("0") if column.name == "overdue_amount" else texts
