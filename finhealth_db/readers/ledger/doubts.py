"""Settles from its cells what a column holds, where its header has two meanings."""

import re
from collections.abc import Callable
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.readers.tables.headers import Column
from finhealth_db.readers.tables.ledger_headers import bucket_of, spellings, squeezed
from finhealth_db.readers.tables.units import is_unit

_CELLS_JUDGED = 1000


def _meaning(column: Column, texts: list[str], has_numbers: bool) -> str | None:
    """The field that it gives, or None. `has_numbers` says whether another column has the customers' numbers."""

    def most(test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(text.strip())) for text in texts) > len(texts)

    header = squeezed(column.header)
    if header in spellings("customer") and column.name in ("name", "customer_id"):
        if not has_numbers and most(re.compile(r"\S*[0-9]\S*").fullmatch):
            return "customer_id"
        return "name" if column.name == "name" else None
    if column.name == "company_id" and header in ("vat", "btw", "tva"):
        # It may be the tax on the invoice.
        return None if most(re.compile(r"-?[0-9]{1,6}|-?[0-9.,' ]+[.,][0-9]{2}").fullmatch) else column.name
    if column.name == "unit":
        # It may be a unit of the business.
        return column.name if any(is_unit(text) or text.strip()[:1].isdigit() for text in texts) else None
    if column.name == "bucket":
        return column.name if any(bucket_of(text) or re.search("[0-9]{2}", text) for text in texts) else None
    return column.name


def settled(columns: list[Column], cells: list[pa.Array]) -> list[Column]:
    """The same columns. Those of --set have no cells, and stay as they are."""
    has_numbers = any(
        column.name == "customer_id" and squeezed(column.header) not in spellings("customer") for column in columns
    )
    found = list(columns)
    for place, (column, own) in enumerate(zip(columns, cells, strict=False)):
        texts = pc.unique(own).drop_null()[:_CELLS_JUDGED].to_pylist() if column.role == "field" else []
        if texts:
            name = _meaning(column, texts, has_numbers)
            found[place] = replace(column, name=name) if name else replace(column, role="ignored")
    return found
