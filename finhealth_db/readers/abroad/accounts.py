"""One year's accounts of a company or of its group, as each reader gives them, and the row that they become."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

import pyarrow as pa

from finhealth_db.readers.abroad.registers import company_id
from finhealth_db.readers.base import BadValue, Refusal
from finhealth_db.readers.formats.dates import DateReader
from finhealth_db.readers.formats.numerals import OUT_OF_RANGE
from finhealth_db.readers.tables import fields
from finhealth_db.readers.tables.legal_forms import foreign_legal_form
from finhealth_db.schema.countries import UNKNOWN_COUNTRY, country_code
from finhealth_db.schema.items import LARGEST_AMOUNT, SMALLEST_AMOUNT

DATES = DateReader(lambda: "day-first")
# A filing is worth having without these, so one that is no date is unknown.
_OPTIONAL_DATES = ("start_date", "founded_on", "filed_on")
Row = dict[str, Any]


@dataclass
class Accounts:
    # Texts, under the names of the staging table's columns. `company_id` is the national number, or an LEI.
    details: dict[str, str]
    amounts: dict[str, Decimal] = field(default_factory=dict)
    balances: bool = True
    is_group: bool = False
    # The activity code that its amounts imply, as a bank's do. Any stated activity overrules it.
    implied_activity: str = ""
    # Whether the report states another closing date than its statements have.
    contradicts_cover: bool = False
    is_in_liquidation: bool = False

    @property
    def has_amounts(self) -> bool:
        return bool(self.amounts.keys() - {"employees"})

    @property
    def rank(self) -> tuple[bool, bool, bool]:
        """The lowest is stored: the company's own accounts, unless only the group's have a total, or any amounts."""
        return "total_assets" not in self.amounts, not self.has_amounts, self.is_group


def _country(text: str) -> str:
    if not (code := country_code(text)):
        raise BadValue("is not a country. Write its two-letter code, such as FI.")
    return code


CONVERTERS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(["company_id", "name", "reference", "legal_form"], fields.text),
    **dict.fromkeys(["closing_date", "start_date", "filed_on", "failed_on"], DATES.cell),
    **dict.fromkeys(["auditor_remark", "is_correction", "failed"], fields.flag),
    "country": _country,
    "founded_on": partial(DATES.cell, may_be_old=True),
    "format": partial(fields.filing_format, countries=[]),
    "currency": fields.currency,
    "nace": fields.nace,
    "nace_version": fields.nace_version,
    "postal_code": fields.postal_code,
}


def converted(source: str, name: str, text: str, convert: Callable[[str], Any], line: int = 0) -> Any:
    try:
        return convert(text)
    except BadValue as problem:
        raise Refusal.of_cell(source, line, name, text, problem) from None


def company_row(source: str, details: Mapping[str, str]) -> Row:
    row = {name: converted(source, name, text, CONVERTERS[name]) for name, text in details.items() if text}
    if not row.get("company_id"):
        raise Refusal(source, "it does not say its company. Download it again, or pass --set company_id=NUMBER.")
    country = row.setdefault("country", UNKNOWN_COUNTRY)
    row["company_id"] = converted(source, "company_id", row["company_id"], partial(company_id, country))
    if stated := row.get("legal_form"):
        row |= {"legal_form": foreign_legal_form(stated, country) or "other", "legal_form_stated": stated}
    return row


def stated_day(text: str, name: str = "closing_date") -> str:
    """A date as XBRL writes it, or empty if the text is no date that could be stored under that name."""
    try:
        return str(CONVERTERS[name](text) or "")
    except BadValue:
        return ""


def _is_bad_optional_date(name: str, text: str) -> bool:
    return name in _OPTIONAL_DATES and not stated_day(text, name)


def filing_row(source: str, accounts: Accounts, constants: Mapping[str, str]) -> Row:
    """A value from --set only fills a gap. The row is never complete, so an item that it lacks is unknown."""
    stated = {name: text for name, text in accounts.details.items() if text and not _is_bad_optional_date(name, text)}
    row = company_row(source, {"nace": accounts.implied_activity, **constants, **stated})
    if not row.get("closing_date"):
        raise Refusal(source, "it has no closing date. Download it again, or pass --set closing_date=DATE.")
    if (row.get("start_date") or date.min) > row["closing_date"]:
        start = row.pop("start_date")
        if "start_date" not in stated:
            raise Refusal(source, f"its year ends before {start}, which --set gives as its start. Leave that out.")
    if accounts.has_amounts and not row.get("currency"):
        raise Refusal(source, "it does not say its currency. Download it again, or pass --set currency=CODE.")
    for name, amount in accounts.amounts.items():
        if amount and not SMALLEST_AMOUNT <= abs(float(amount)) <= LARGEST_AMOUNT:
            raise Refusal.of_cell(source, 0, name, str(amount), OUT_OF_RANGE)
        row[name] = f"{amount.normalize() + 0:f}"
    row["format"] = "consolidated" if accounts.is_group else row.get("format", "other")
    return row | {"has_amounts": accounts.has_amounts}


def as_table(rows: list[Row]) -> pa.Table:
    rows = [row | {"row_number": number} for number, row in enumerate(rows, 1)]
    names = dict.fromkeys(name for row in rows for name, value in row.items() if value is not None)
    return pa.table({name: [None if row.get(name) is None else str(row[name]) for row in rows] for name in names})
