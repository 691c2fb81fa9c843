"""Reads the rubrics and items of a table."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.readers.batch import Batch, any_valid, json_objects
from finhealth_db.readers.headers import Column
from finhealth_db.readers.numerals import (
    OUT_OF_RANGE,
    NumberReader,
    as_json_number,
    outside,
)
from finhealth_db.schema import items
from finhealth_db.schema.items import ITEMS, SUPPLEMENTS


def read_amounts(batch: Batch, numbers: NumberReader, units: pa.Array | None) -> dict[str, pa.Array]:
    read = {}
    for column in filter(lambda column: column.is_amount, batch.cells):
        texts, problems = numbers.column(batch.cells[column])
        batch.refuse_texts(column, problems)
        if units is not None and _is_money(column):
            texts = _scaled(texts, units)
        batch.refuse(outside(texts, items.SMALLEST_AMOUNT, items.LARGEST_AMOUNT), column, OUT_OF_RANGE)
        read[column] = texts
    accounts = [texts for column, texts in read.items() if column.item not in SUPPLEMENTS]
    out = {"has_amounts": any_valid(accounts)} if accounts else {}
    for column, texts in read.items():
        if column.item:
            is_nil = column.role == "rubric" and ITEMS[column.item].blank == "zero"
            out[column.item] = pc.coalesce(texts, pc.if_else(out["has_amounts"], "0", None)) if is_nil else texts
    if others := {column.name: as_json_number(texts) for column, texts in read.items() if not column.item}:
        out["other_amounts"] = json_objects(others)
    return out


def _is_money(column: Column) -> bool:
    """The staff counts and hours of the notes (9086 to 9088, 9096, 9097) and the social balance are not."""
    if column.item:
        return ITEMS[column.item].is_money
    return not re.fullmatch("908[68]|909[67]|1(00|01|05|1[0-3]|2[01]|3[0-4]|5[01])[0-9]{1,2}P?", column.name)


def _scaled(texts: pa.Array, units: pa.Array) -> pa.Array:
    """Moves the decimal point in the text: 1.1 * 1000 is not 1100 in floating point."""
    parts = pc.extract_regex(texts, r"(?P<digits>[^eE]*)[eE]?\+?(?P<power>.*)")
    own = pc.cast(pc.if_else(pc.equal(parts.field("power"), ""), "0", parts.field("power")), pa.int32())
    power = pc.add(own, pc.cast(pc.round(pc.log10(units.fill_null(1))), pa.int32()))
    return pc.if_else(
        pc.is_valid(texts),
        pc.binary_join_element_wise(parts.field("digits"), pc.cast(power, pa.string()), "e"),
        None,
    )
