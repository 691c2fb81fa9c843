"""Turns the rows of an aged balance, which have a column for each bucket, into items."""

from collections.abc import Iterator, Mapping

import numpy as np
import pyarrow as pa

from finhealth_db.readers.base import Refusal, Refuse
from finhealth_db.readers.ledger.totals import leeway
from finhealth_db.readers.tables.batch import Batch
from finhealth_db.readers.tables.headers import Column
from finhealth_db.schema.items import BUCKETS

Amounts = dict[str, np.ndarray]


def check_buckets(source: str, columns: list[Column]) -> None:
    """The oldest buckets may be left out where they are empty, but a gap means that a header was not understood."""
    found = {column.bucket for column in columns}
    oldest = max((place for place, name in enumerate(BUCKETS) if name in found), default=0)
    for name in BUCKETS[1:oldest]:
        if name not in found:
            cure = f"Name yours with --map YOURS={name}."
            raise Refusal(source, f"it is an aged balance with no column for {name}. {cure}")


def by_bucket(batch: Batch, read: Mapping[Column, np.ndarray], total: Column | None) -> Amounts:
    """`read` has the amounts of each column. With a total and no column for what is not due, that is the rest."""
    amounts = {name: np.zeros(len(batch.rows)) for name in BUCKETS}
    for column, values in read.items():
        if column.bucket:
            amounts[column.bucket] += values
    if total is None:
        return amounts
    rest = np.where(batch.cells[total].is_valid(), read[total] - sum(amounts.values()), 0).round(6)
    if {column.bucket for column in read} - {None} == set(BUCKETS[1:]):
        return amounts | {"not_due": rest}
    is_rounded = all(np.all(values == values.round()) for values in read.values())
    allowed = [leeway(each, is_rounded) for each in read[total]]
    problem = "is not the sum of its row's buckets. If a column was not understood, name it as in --map YOURS=31_60."
    batch.refuse(pa.array(np.abs(rest) > allowed), total, problem)
    return amounts


def items(batch: Batch, debtors: pa.Table, amounts: Amounts, refuse: Refuse) -> Iterator[pa.Table]:
    """A row for each debtor and bucket that has an amount. One who owes nothing keeps a row, for its limit."""
    accepted = batch.accepted(debtors.append_column("place", pa.array(np.arange(len(debtors)))), refuse)
    places = accepted["place"].to_numpy()
    debtors = accepted.select([name for name in accepted.column_names if name not in ("place", "bucket")])
    owes_nothing = ~np.any([values[places] for values in amounts.values()], axis=0)
    for name, values in amounts.items():
        rows = debtors.append_column("exposure", pa.array(values[places].round(6)))
        rows = rows.append_column("bucket", pa.repeat(name, len(rows)))
        yield rows.filter((values[places] != 0) | (owes_nothing & (name == "not_due")))
