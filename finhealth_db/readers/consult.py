"""Reads the CSV export of the National Bank's Consult site: one filing, as rows of a key and a value."""

import csv
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import TypeVar

from finhealth_db.progress import log
from finhealth_db.readers import fields
from finhealth_db.readers.base import BadValue, Options, Reading, Refusal, plain, quoted
from finhealth_db.readers.dates import DateReader, date_order
from finhealth_db.readers.headers import recognise, rubric_code
from finhealth_db.readers.legal_forms import legal_form, warn_of_legal_forms
from finhealth_db.readers.numerals import OUT_OF_RANGE, NumberReader, decimal_mark
from finhealth_db.readers.text import TextFile
from finhealth_db.readers.whole_filing import whole_filing
from finhealth_db.schema.items import LARGEST_AMOUNT, SMALLEST_AMOUNT

T = TypeVar("T")
# Every export has these keys, and some end with them, so a file that lacks one was cut or edited.
_REQUIRED = {"company_id": "Entity number", "closing_date": "Accounting period end date"}
# The street is left out on purpose: no model uses it.
_UNUSED = (
    "language",
    "entity_address",
    "entity_city",
    "entity_country",
    "general_assembly",
    "liquidation",
    "sep",
)
MOST_ROWS = 20_000


def is_consult(first_rows: list[list[str]]) -> bool:
    keys = {plain(cells[0]) for row in first_rows if 0 < len(cells := [cell for cell in row if cell.strip()]) <= 2}
    return len(keys & {"reference_number", "entity_number", "accounting_period_end_date", "model_code"}) >= 2


@dataclass(frozen=True)
class _Entry:
    row: int
    key: str
    text: str


def read_consult_csv(text: TextFile, options: Options) -> Reading:
    with text.open() as file:
        try:
            return read_consult(text.source.name, text.rows(file, strict=True), options)
        except csv.Error as error:
            problem = f"it is cut short or is not valid CSV ({error}). Export the filing again."
            raise Refusal(text.source.name, problem) from None


def _entries(source: str, rows: Iterable[list[str]]) -> tuple[dict[str, _Entry], dict[str, _Entry]]:
    """The named details by field, and the amounts by rubric code."""
    details: dict[str, _Entry] = {}
    amounts: dict[str, _Entry] = {}
    margin = None
    for number, row in enumerate(rows, 1):
        if number > MOST_ROWS:
            raise Refusal(source, f"it has more than {MOST_ROWS:,} rows, too many for one filing. Export it again.")
        filled = [position for position, cell in enumerate(row) if cell.strip(" \t\x1a")]
        # Anything above the first known key is a title. The keys need not be in the first column.
        if margin is None and len(filled) == 2 and recognise(row[filled[0]]).role == "field":
            margin = filled[0]
        if not filled or margin is None:
            continue
        if filled[0] != margin or filled[-1] > margin + 1 or len(row) < margin + 2:
            raise Refusal(
                source,
                f"{quoted(' '.join(row))} is not one key and one value. Export the filing again.",
                number,
            )
        entry = _Entry(number, row[margin].strip(), row[margin + 1].strip())
        name = "deposit_type" if plain(entry.key) == "deposit_type" else recognise(entry.key).name
        if code := rubric_code(entry.key):
            first = amounts.setdefault(code, entry)
        elif name == "deposit_type" or recognise(entry.key).role == "field":
            first = details.setdefault(name, entry)
        elif name.startswith(_UNUSED):
            continue
        elif any(character.isdigit() for character in entry.key):
            raise Refusal(source, f"{quoted(entry.key)} is not a rubric code. Export the filing again.", number)
        else:
            log.warning("%s, row %s: %s is not stored.", source, number, quoted(entry.key))
            continue
        if first.text != entry.text:
            raise Refusal(
                source,
                f"{entry.key} is also on row {first.row}, with another value. Keep one filing in each file.",
                number,
            )
    return details, amounts


def read_consult(source: str, rows: Iterable[list[str]], options: Options) -> Reading:
    details, entries = _entries(source, rows)
    for name, text in options.constants.items():
        details.setdefault(recognise(name).name, _Entry(0, f"--set {name}", text))
    numbers = NumberReader(lambda: options.decimal or decimal_mark(entry.text for entry in entries.values()))
    dates = DateReader(lambda: options.dates or date_order(e.text for e in details.values() if "date" in e.key.lower()))

    def read(entry: _Entry | None, convert: Callable[[str], T]) -> T | None:
        try:
            return convert(entry.text) if entry and entry.text else None
        except BadValue as problem:
            assert entry
            raise Refusal.of_cell(source, entry.row, entry.key, entry.text, problem) from None

    def amount(text: str) -> str | None:
        number = numbers.cell(text)
        if number and float(number) and not SMALLEST_AMOUNT <= abs(float(number)) <= LARGEST_AMOUNT:
            raise BadValue(OUT_OF_RANGE)
        return number

    converters: dict[str, Callable[[str], object]] = {
        "company_id": fields.company_id,
        "closing_date": dates.cell,
        "start_date": dates.cell,
        "filed_on": dates.cell,
        "founded_on": partial(dates.cell, may_be_old=True),
        "format": fields.filing_format,
        "currency": fields.currency,
        "is_correction": fields.flag,
        "reference": fields.text,
        "name": fields.text,
        "nace": fields.nace,
        "postal_code": fields.postal_code,
    }
    filing = {name: read(details.get(name), convert) for name, convert in converters.items()}
    for name, key in _REQUIRED.items():
        if not filing[name]:
            raise Refusal(source, f'it has no "{key}". Export the filing again.')
    start, closing = filing["start_date"], filing["closing_date"]
    if isinstance(start, date) and isinstance(closing, date) and start > closing:
        entry = details["start_date"]
        raise Refusal.of_cell(
            source, entry.row, entry.key, entry.text, "is after the end date. Export the filing again."
        )
    filing["form_code"] = read(details.get("format"), fields.form_code)
    if read(details.get("deposit_type"), plain) == "correction":
        filing["is_correction"] = True
    if stated := read(details.get("legal_form"), fields.text):
        filing |= {"legal_form": legal_form(stated) or "other", "legal_form_stated": stated}
        if not legal_form(stated):
            warn_of_legal_forms(source, {stated})
    amounts = {code: number for code, entry in entries.items() if (number := read(entry, amount))}
    return whole_filing(filing, amounts)
