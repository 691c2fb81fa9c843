"""Reads dates as people write them. The file as a whole decides whether the day or the month comes first."""

import re
from collections.abc import Callable, Iterable
from datetime import date, timedelta
from functools import cached_property

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.readers.base import BadValue
from finhealth_db.readers.formats.numerals import BLANKS
from finhealth_db.schema.items import FIRST_YEAR, LAST_YEAR
from finhealth_db.text import plain

ORDERS = ("day-first", "month-first")
# The first letters of each month in English, Dutch, French and German.
_MONTHS = (
    "jan", "feb|fev", "mar|mrt|maa|mrz", "apr|avr", "may|mei|mai", "jun|juin",
    "jul|juil", "aug|aou", "sep", "oct|okt", "nov", "dec|dez",
)  # fmt: skip
_TIME = re.compile(r"[T ]\s*\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([AP]M|Z|[-+]\d\d:?\d\d)?$", re.IGNORECASE)
_ISO = re.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}")
_EXCEL_EPOCH = date(1899, 12, 30)


def with_century(short_year: int) -> int:
    """A year of two digits is at most a year ahead."""
    return short_year + (2000 if short_year <= date.today().year % 100 + 1 else 1900)


def month_number(word: str) -> int | None:
    return next((number for number, start in enumerate(_MONTHS, 1) if re.match(start, word)), None)


def _parts(text: str) -> list[str]:
    return re.sub(r"(?<=\d)(st|nd|rd|th|er)(?=_)", "", plain(_TIME.sub("", text.strip()))).split("_")


def _is_short(part: str) -> bool:
    return re.fullmatch("[0-9]{1,2}", part) is not None


def date_order(texts: Iterable[str]) -> str | None:
    """The order of the first date that has a day above 12."""
    for text in texts:
        parts = _parts(text)
        if len(parts) == 3 and _is_short(parts[0]) and _is_short(parts[1]):
            first, second = int(parts[0]) > 12, int(parts[1]) > 12
            if first != second:
                return ORDERS[second]
    return None


def from_serial(days: int) -> date:
    return _EXCEL_EPOCH + timedelta(days)


def _is_plausible(day: date, may_be_old: bool) -> bool:
    return (1000 if may_be_old else FIRST_YEAR) <= day.year <= LAST_YEAR


def iso_dates(cells: pa.Array, may_be_old: bool) -> pa.Array | None:
    """A column whose cells are all good dates written as 2024-12-31, without a call for each. Otherwise None."""
    try:
        days = pc.cast(cells, pa.date32())
        extremes = pc.min_max(days).as_py().values()
    except (pa.ArrowInvalid, OverflowError):
        return None
    return days if all(day is None or _is_plausible(day, may_be_old) for day in extremes) else None


class DateReader:
    """Reads the dates of one file. `find_order` is only called for a date that needs it."""

    def __init__(self, find_order: Callable[[], str | None]) -> None:
        self._find_order = find_order

    @cached_property
    def order(self) -> str | None:
        return self._find_order()

    def cell(self, text: str, *, may_be_old: bool = False) -> date | None:
        """A company may be centuries old, so a formation date needs all four digits of its year."""
        if text.strip().lower() in BLANKS:
            return None
        if serial := re.fullmatch(r"([0-9]{5})([.,][0-9]+)?", text.strip()):
            day = from_serial(int(serial[1]))
        else:
            try:
                iso = _ISO.fullmatch(text)
                day = date.fromisoformat(text) if iso else date(*self._year_month_day(_parts(text), may_be_old))
            except BadValue:
                raise
            except (ValueError, OverflowError):
                raise BadValue("is not a date. Write it as 2024-12-31.") from None
        if not _is_plausible(day, may_be_old):
            raise BadValue(f"is in the year {day.year}. Correct it, or leave the cell blank.")
        return day

    def month(self, text: str) -> date | None:
        """The first day of a month that is written as 2024-03, 202403, 03/2024, March 2024 or any date in it."""
        parts = _parts(re.sub(r"^\s*([0-9]{4})([0-9]{2})\s*$", r"\1-\2", text))
        if len(parts) == 2:
            year, month = parts if parts[0].isdigit() and len(parts[0]) == 4 else parts[::-1]
            if len(year) != 4:
                raise BadValue("does not say its year in full. Write the month as 2024-03.")
            text = f"{year}-{month}-1"
        day = self.cell(text)
        return day and day.replace(day=1)

    def _year_month_day(self, parts: list[str], may_be_old: bool) -> tuple[int, int, int]:
        if len(parts) == 1 and len(parts[0]) == 8:
            parts = [parts[0][:4], parts[0][4:6], parts[0][6:]]
        elif len(parts) == 1 and (packed := re.fullmatch("([0-9]{1,2})([a-z]{3})([0-9]{4})", parts[0])):
            # SAS and Stata write 31DEC2024.
            parts = list(packed.groups())
        first, second, third = parts
        if len(first) == 4 and first.isdigit():
            return int(first), month_number(second) or int(second), int(third)
        year = int(third)
        if len(third) <= 2:
            if may_be_old:
                raise BadValue("does not say its century. Write the year with four digits.")
            year = with_century(year)
            # With the year first, 24-12-31 would be a day in 1931.
            if year < 1970:
                raise BadValue("does not show which part is the year. Write the year with four digits.")
        if month := month_number(second):
            return year, month, int(first)
        if month := month_number(first):
            return year, month, int(second)
        if int(first) != int(second) and self.order is None and max(int(first), int(second)) <= 12:
            raise BadValue("could have the day or the month first. Pass --dates day-first or --dates month-first.")
        return (year, int(first), int(second)) if self.order == "month-first" else (year, int(second), int(first))
