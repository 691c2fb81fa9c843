"""Finds the row that heads each column of a statement with its year or its closing date."""

import calendar
import re
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from finhealth_db.progress import log
from finhealth_db.readers.base import BadValue, Options, Refusal
from finhealth_db.readers.formats.dates import DateReader, date_order, month_number
from finhealth_db.readers.statements.labels import code_column, known_name
from finhealth_db.readers.tables.headers import renamed
from finhealth_db.readers.tables.long_form import long_columns
from finhealth_db.readers.tables.units import is_unit
from finhealth_db.schema.items import ITEMS
from finhealth_db.text import plain, quoted

# A year, or a closing date.
Period = int | date
_WIDEST = 200
_EITHER_ORDER = (DateReader(lambda: "day-first"), DateReader(lambda: "month-first"))
_INTRODUCTION = re.compile(r"^(as of|as at|at|per|au|year end(ed|ing)|(fiscal )?year|(boek)?jaar|exercice)\b\W*", re.I)
_PLANNED = re.compile(r"budget|forecast|estimat|project|^plan|prognose|raming|prevision")
_OTHER_DATES = ("start_date", "filed_on", "founded_on", "failed_on")


@dataclass(frozen=True)
class Heading:
    index: int
    row: list[str]
    # The positions of the cells that name a period. The labels stand to the left of the first.
    positions: list[int]


def _parts(cell: str) -> tuple[str, str]:
    """ "As at 31 March 2024 (k€)" gives its date and its unit."""
    text = _INTRODUCTION.sub("", cell.strip())
    found = re.fullmatch(r"(.*?[0-9]{2})\s+(\D.*)", text, re.DOTALL)
    if found and "%" not in text and is_unit(found[2]):
        return found[1], found[2]
    return text, ""


def _year(digits: str) -> int:
    return int(digits) if len(digits) == 4 else 2000 + int(digits)


def _period(cell: str, dates: DateReader) -> Period | None:
    text = _parts(cell)[0]
    if found := re.fullmatch(r"(?:FY ?)?((?:19|20)[0-9]{2})(?:[.,]00?|A)?|FY ?([0-9]{2})", text, re.IGNORECASE):
        return _year(found[1] or found[2])
    if found := re.fullmatch(r"(?:FY ?)?((?:19|20)[0-9]{2}) ?[-/] ?([0-9]{2}|[0-9]{4})", text, re.IGNORECASE):
        return _year(found[2]) if _year(found[2]) == int(found[1]) + 1 else None
    if (found := re.fullmatch("([a-z]{3,4})_((?:20)?[0-9]{2})", plain(text))) and (month := month_number(found[1])):
        year = _year(found[2])
        return date(year, month, calendar.monthrange(year, month)[1])
    day = dates.cell(text)
    # Any amount of five digits is a day to Excel.
    is_serial = re.fullmatch("[0-9]{5}([.,][0-9]+)?", text)
    return None if day and is_serial and (day + timedelta(1)).day != 1 else day


def _is_period(cell: str) -> bool:
    for dates in _EITHER_ORDER:
        try:
            return _period(cell, dates) is not None
        except BadValue:
            continue
    return False


def count_periods(row: list[str]) -> int:
    return sum(map(_is_period, row[:_WIDEST]))


def is_table_header(row: list[str], options: Options) -> bool:
    columns = [renamed(cell, options) for cell in row[:_WIDEST] if not _is_period(cell)]
    known = {column.item or column.name for column in columns if column.item or column.role == "field"}
    return len(known) > 1 or long_columns(row[:_WIDEST], options) is not None


def _as_heading(index: int, row: list[str], options: Options) -> Heading | None:
    positions = [at for at, cell in enumerate(row[:_WIDEST]) if _is_period(cell)]
    if not positions or positions[0] == 0:
        return None
    others = [cell.strip() for at, cell in enumerate(row) if at not in positions]
    if any(re.fullmatch(r"[-(]?[0-9][-0-9.,/ )]*", cell) for cell in others):
        return None
    if any(renamed(cell, options).name in ("company_id", *_OTHER_DATES) for cell in row[: positions[0]]):
        return None
    return Heading(index, row, positions)


def _has_items(rows: list[list[str]], width: int, options: Options) -> bool:
    names = {known_name(cell, options) for row in rows for cell in row[:width]}
    return len(names & ITEMS.keys()) > 1 or code_column(rows, width) is not None


def find_heading(rows: list[list[str]], options: Options) -> Heading | None:
    """The row with most periods above the first item. None for an ordinary table, or if it has no two items below."""
    best = None
    for index, row in enumerate(rows):
        labels = row[: best.positions[0]] if best else row[:1]
        if any(known_name(cell, options) in ITEMS or renamed(cell, options).item for cell in labels):
            break
        if not best and is_table_header(row, options):
            return None
        heading = _as_heading(index, row, options)
        if heading and (not best or len(heading.positions) > len(best.positions)):
            best = heading
    return best if best and _has_items(rows[best.index + 1 :], best.positions[0], options) else None


def units_in(heading: Heading, source: str) -> list[str]:
    units = {_parts(heading.row[position])[1] for position in heading.positions}
    if len(units) > 1:
        raise Refusal(source, "its years have different units or currencies. Convert them to one.", heading.index + 1)
    return list(units)


def read_periods(source: str, heading: Heading, rows: list[list[str]], options: Options) -> dict[int, Period]:
    """The period of each column of accounts, by its position. A budget is no account."""
    dates = DateReader(lambda: options.dates or date_order(_parts(cell)[0] for cell in heading.row))
    around = rows[max(heading.index - 1, 0) : heading.index + 2]
    periods: dict[int, Period] = {}
    for position in heading.positions:
        cell = heading.row[position]
        try:
            period = _period(cell, dates)
        except BadValue as problem:
            raise Refusal(source, f"{quoted(cell)} {problem}", heading.index + 1) from None
        is_planned = any(_PLANNED.search(plain(row[position])) for row in around if position < len(row))
        if period is None or is_planned:
            continue
        if period in periods.values():
            raise Refusal(
                source, f"{quoted(cell)} heads two columns. Keep one column for each year.", heading.index + 1
            )
        periods[position] = period
    days = sorted(period for period in periods.values() if isinstance(period, date))
    if any((later - earlier).days < 300 for earlier, later in pairwise(days)):
        log.warning("%s has columns less than a year apart. Models need annual accounts, so remove any others.", source)
    return periods
