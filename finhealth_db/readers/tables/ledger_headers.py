"""Understands the headers of a ledger: its open items, or the buckets of an aged balance."""

import csv
import re
from collections import defaultdict
from functools import cache, lru_cache
from pathlib import Path

from finhealth_db.readers.base import BadValue
from finhealth_db.readers.tables.headers import Column
from finhealth_db.readers.tables.units import without_unit
from finhealth_db.schema.items import BUCKETS
from finhealth_db.text import plain

# The words around the numbers in the header of a bucket.
_FILLERS = re.compile(
    "days?|d|past|due|overdue|late|aged|to|from|and|or|than|dagen|vervallen|achterstallig|te|laat|tot|t|m|van|en|of|dan"
    "|jours?|j|echue?s?|retard|de|a|et|ou"
)
_ABOVE = re.compile(r"[>+≥]|\b(over|above|more|older|plus|meer|ouder|boven)\b")
_BELOW = re.compile(r"[<≤]|\b(under|less|up|minder|moins)\b")
_FIELDS = ("company_id", "customer_id", "name", "invoice", "due_date", "credit_limit", "document_type")


@cache
def spellings(field: str) -> list[str]:
    """Those of ledger_headers.csv, in order and without their underscores."""
    lines = Path(__file__).with_suffix(".csv").read_text(encoding="utf-8").splitlines()
    found: dict[str, list[str]] = defaultdict(list)
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        found[row["field"]] += row["headers"].replace("_", "").split()
    return found[field]


@lru_cache(4096)
def squeezed(text: str) -> str:
    """ "Open amount (EUR)" gives openamount."""
    return without_unit(text).replace(" ", "")


@lru_cache(4096)
def bucket_of(text: str) -> str | None:
    """The bucket of "Current", "1-30", "31 à 60 jours" or "> 120". None for days that span two, such as "1-60"."""
    for name in ("not_due", "over_90"):
        if squeezed(text) in spellings(name):
            return name
    words = without_unit(re.sub("(?<=[0-9])(?=[a-zA-Z])", " ", text))
    is_above, is_below = (bool(side.search(text.lower().replace("_", " "))) for side in (_ABOVE, _BELOW))
    rest = [word for word in _BELOW.sub("", _ABOVE.sub("", words)).split() if not _FILLERS.fullmatch(word)]
    if not all(re.fullmatch("[0-9]{1,3}", word) for word in rest):
        return None
    days = list(map(int, rest))
    if len(days) == 1 and is_above:
        return "over_90" if days[0] >= 90 else None
    if len(days) == 1 and is_below:
        days.insert(0, 0)
    if len(days) != 2 or days[0] >= days[1]:
        return None
    # "30-60" is another way to write "31-60".
    bucket = min(days[0] // 30, 3)
    return BUCKETS[bucket + 1] if bucket == 3 or days[1] <= 30 * (bucket + 1) else None


def bucket(cell: str) -> str:
    if not (name := bucket_of(cell)):
        raise BadValue(f"is not within one bucket of days past due. Write one of {', '.join(BUCKETS)}.")
    return name


def _stated(column: Column) -> str:
    """What a column that is no field is called: its header, or the name that --map gave it."""
    is_mapped = column.role == "extra" and column.name != plain(column.header)
    if column.role == "field" or column.item or plain(column.header).startswith("extra_"):
        return ""
    return column.name if is_mapped else column.header


def is_spelling(column: Column, *fields: str) -> bool:
    return any(squeezed(_stated(column)) in spellings(field) for field in fields)


def may_be_amount(column: Column) -> bool:
    amounts = ("exposure", "amount", "total", "debit", "credit", "credit_limit", "limit")
    return is_spelling(column, *amounts) or bucket_of(_stated(column)) is not None


def _name_first(columns: list[Column], spelt: str, field: str) -> None:
    """Gives the field to the column with the first of some spellings, unless a column has it already."""
    if any(column.role == "field" and column.name == field for column in columns):
        return
    places = [place for place, column in enumerate(columns) if is_spelling(column, spelt)]
    if places:
        place = min(places, key=lambda place: spellings(spelt).index(squeezed(_stated(columns[place]))))
        columns[place] = Column(columns[place].header, "field", field)


def has_invoices(columns: list[Column]) -> bool:
    return any(is_spelling(column, "invoice", "due_date") for column in columns)


def _is_aged(columns: list[Column]) -> bool:
    """Rubrics such as 61/66 look like days too, but no table of them has the youngest buckets."""
    found = {bucket_of(_stated(column)) for column in columns} - {None}
    return len(found) > 1 and not found.isdisjoint(BUCKETS[:2])


def as_ledger(columns: list[Column], is_sure: bool) -> list[Column]:
    """The same columns, with their meaning in a table of exposures. If it `is_sure` to be one, a balance is owed."""
    is_aged = _is_aged(columns)
    has_items = is_aged or has_invoices(columns)
    found = []
    for place, column in enumerate(columns):
        if is_aged and (name := bucket_of(_stated(column))):
            column = Column(column.header, "field", f"aged_{place}", bucket=name)
        elif is_spelling(column, "exposure"):
            column = Column(column.header, "field", "exposure")
        found.append(column)
    for field in _FIELDS:
        _name_first(found, field, field)
    _name_first(found, "customer", "name")
    _name_first(found, "customer", "customer_id")
    if has_items:
        _name_first(found, "limit", "credit_limit")
    sides = [side for side in ("debit", "credit") if any(is_spelling(column, side) for column in found)]
    if is_aged:
        _name_first(found, "total", "exposure")
    elif has_items and len(sides) == 2 and not any(column.name == "exposure" for column in found):
        # Beside these two, a balance may be a running one.
        for side in sides:
            _name_first(found, side, side)
        return found
    if has_items or is_sure:
        _name_first(found, "amount", "exposure")
    return found
