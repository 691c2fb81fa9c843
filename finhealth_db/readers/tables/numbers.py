"""Reads the numbers of a table that are no part of the accounts: exposures, overdue credit and the like."""

from collections.abc import Callable, Iterable
from functools import cached_property

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.readers.formats.numerals import NumberReader, outside, shifted, split_per_cent, without_residues
from finhealth_db.readers.tables.batch import Batch
from finhealth_db.readers.tables.headers import MONEY_FIELDS, Column
from finhealth_db.schema.items import LARGEST_AMOUNT, SMALLEST_AMOUNT

_LARGEST = {"output_gap": 100, "loss_given_default": 1}


class NumberFields:
    """`losses` gives every cell of the file's losses given default, and `power` is 3 for amounts in thousands."""

    def __init__(self, numbers: NumberReader, losses: Callable[[], Iterable[str]], power: int) -> None:
        self.numbers, self._losses, self.power = numbers, losses, power

    @cached_property
    def _losses_are_per_cent(self) -> bool:
        """As with the decimal mark the file decides: 45 is 45%, unless another row has 0.45."""
        texts, _ = self.numbers.column(pa.array(list(self._losses()), pa.string()))
        values = [float(text) for text in texts.drop_null().to_pylist()]
        return any(value > 1 for value in values) and not any(0 < value < 1 for value in values)

    def read(self, batch: Batch, column: Column) -> pa.Array:
        cells = batch.cells[column]
        if column.name not in MONEY_FIELDS:
            cells, has_sign = split_per_cent(cells)
        texts, problems = self.numbers.column(cells)
        for text, problem in problems.items():
            batch.refuse(pc.equal(cells, text), column, str(problem))
        cure = "Check it and its unit."
        if column.name == "loss_given_default":
            cure = "Write 45% as 0.45 or 45%."
            if self._losses_are_per_cent:
                is_bare = pc.and_(pc.is_valid(texts), pc.invert(has_sign))
                batch.remark(is_bare, column, "is read as a percentage, since the column has values above 1.")
            texts = shifted(texts, pc.if_else(pc.or_(has_sign, self._losses_are_per_cent), -2, 0))
        elif column.name in MONEY_FIELDS and self.power:
            texts = shifted(texts, self.power)
        texts, largest = without_residues(texts), _LARGEST.get(column.name, LARGEST_AMOUNT)
        batch.refuse(
            outside(texts, SMALLEST_AMOUNT, largest), column, f"is not between 0 and {largest:g} in size. {cure}"
        )
        if column.name in ("exposure", "loss_given_default"):
            values = pc.cast(texts, pa.float64())
            is_negative = pc.less(values, 0).fill_null(False)
            if column.name == "exposure" and is_negative.true_count <= pc.greater(values, 0).true_count:
                batch.remark(
                    is_negative, column, "is negative, and counts as 0. Subtract credit notes before you load."
                )
                return pc.if_else(is_negative, "0", texts)
            batch.refuse(is_negative, column, "is negative. Write it as a positive number, or leave the row out.")
        return texts.fill_null("0") if column.name == "overdue_amount" else texts
