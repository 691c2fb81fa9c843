"""Reads the rubrics and items of a table."""

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.readers.formats.numerals import (
    OUT_OF_RANGE,
    NumberReader,
    as_json_number,
    has_character,
    outside,
    shifted,
    without_residues,
)
from finhealth_db.readers.tables.batch import Batch, any_valid, json_objects
from finhealth_db.readers.tables.headers import Column
from finhealth_db.schema import items
from finhealth_db.schema.items import ITEMS, SUPPLEMENTS

# Some ledgers write these with a minus, which would make a company look free of debt and interest.
_POSITIVE = {
    "depreciation", "interest_expense", "financial_charges", "total_financial_charges", "current_liabilities",
    "amounts_payable", "total_liabilities", "staff_costs",
}  # fmt: skip


def _check_currency(batch: Batch, column: Column, currencies: pa.Array | None) -> None:
    cells = batch.cells[column]
    if has_character(cells, "€$£UGD"):
        is_euro = pa.repeat(True, len(cells)) if currencies is None else pc.equal(currencies, "EUR").fill_null(True)
        signs = (pc.match_substring_regex(cells, sign) for sign in ("[$£]|USD|GBP|DKK", "€|EUR"))
        batch.refuse(
            pc.if_else(is_euro, *signs),
            column,
            "is not in the filing's currency, which is EUR by default. Add a column currency, or pass --set currency=CODE.",
        )


def _checked_values(batch: Batch, column: Column, numbers: NumberReader, fields: dict[str, pa.Array]) -> pa.Array:
    units = fields.get("source_unit") if column.is_money else None
    if units is None and (values := numbers.usual_amounts(batch.cells[column])) is not None:
        return values
    texts, problems = numbers.column(batch.cells[column])
    batch.refuse_texts(column, problems)
    if column.is_money:
        _check_currency(batch, column, fields.get("currency"))
    if units is not None:
        texts = shifted(texts, pc.cast(pc.round(pc.log10(units.fill_null(1))), pa.int64()))
    texts = without_residues(texts)
    batch.refuse(outside(texts, items.SMALLEST_AMOUNT, items.LARGEST_AMOUNT), column, OUT_OF_RANGE)
    return pc.cast(texts, pa.float64())


def _read_column(batch: Batch, column: Column, numbers: NumberReader, fields: dict[str, pa.Array]) -> pa.Array:
    values = _checked_values(batch, column, numbers, fields)
    if column.item in _POSITIVE and (is_negative := pc.less(values, 0)).true_count > pc.greater(values, 0).true_count:
        remark = "is negative, like most of its column. Models expect charges and debts to be positive."
        batch.remark(is_negative, column, remark)
    return values


def read_amounts(batch: Batch, numbers: NumberReader, fields: dict[str, pa.Array]) -> dict[str, pa.Array]:
    """`fields` are the columns that were read so far, with the unit and the currency."""
    read = {column: _read_column(batch, column, numbers, fields) for column in batch.cells if column.is_amount}
    accounts = [values for column, values in read.items() if column.item not in SUPPLEMENTS]
    out = {"has_amounts": any_valid(accounts)} if accounts else {}
    for column, values in read.items():
        if column.item and column.role == "rubric" and ITEMS[column.item].blank == "zero":
            out[column.item] = pc.coalesce(values, pc.if_else(out["has_amounts"], 0.0, None))
            if has_character(cells := batch.cells[column], "aA"):
                says_unknown = pc.match_substring_regex(cells, r"^\s*n[/.]?a", ignore_case=True)
                remark = "counts as nil, like a blank. Under an item's English name it would be unknown."
                batch.remark(pc.and_(says_unknown, out["has_amounts"]), column, remark)
        elif column.item:
            out[column.item] = values
    if others := {column.name: as_json_number(values) for column, values in read.items() if not column.item}:
        out["other_amounts"] = json_objects(others)
    return out
