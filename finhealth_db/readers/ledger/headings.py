"""Reads a ledger that names each debtor once, in a row of its own above its items."""

import numpy as np
import pyarrow.compute as pc

from finhealth_db.readers.formats.grid import Cells
from finhealth_db.readers.ledger.totals import DEBTOR
from finhealth_db.readers.tables.batch import any_valid
from finhealth_db.readers.tables.headers import Column

# What a heading may say of its debtor.
_OF_DEBTORS = (*DEBTOR, "credit_limit", "country")


def under_headings(cells: Cells, columns: list[Column]) -> Cells:
    """Copies each heading to the items under it, and leaves the heading out.

    An item with no debtor under any other row stays as it is, since it may be another debtor's.
    """
    named = list(zip(columns, cells.columns, strict=False))

    def fills(*names: str) -> np.ndarray:
        chosen = [texts for column, texts in named if column.name in names]
        return np.array(any_valid(chosen)) if chosen else np.zeros(len(cells.rows), bool)

    has_debtor, is_item = fills(*DEBTOR), fills("invoice", "due_date")
    has_amount = fills(*(column.name for column in columns if column.is_money and column.name not in _OF_DEBTORS))
    is_heading = has_debtor & ~is_item & ~has_amount
    if not is_heading.any():
        return cells
    places = np.arange(len(cells.rows))
    # A debtor's items end at its subtotal, or at the next debtor.
    above = np.maximum.accumulate(np.where(has_debtor | (has_amount & ~is_item), places, 0))
    is_under = is_heading[above] & is_item
    source = np.where(is_under, above, places)
    filled = [
        pc.coalesce(texts, texts.take(source)) if column.name in _OF_DEBTORS else texts for column, texts in named
    ]
    return Cells(cells.rows, filled).only(~np.isin(places, above[is_under]))
