"""One whole filing, as the National Bank publishes it in any format. An absent rubric is nil."""

import json
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import partial
from typing import TypeVar

import pyarrow as pa

from finhealth_db.progress import log
from finhealth_db.readers.base import BadValue, Options, Reading, Refusal
from finhealth_db.readers.belgium.legal_forms import legal_form
from finhealth_db.readers.belgium.spellings import BELGIAN, is_correcting_deposit, is_other_documents
from finhealth_db.readers.formats.dates import DateReader, date_order
from finhealth_db.readers.formats.numerals import OUT_OF_RANGE, NumberReader, decimal_mark, is_residue
from finhealth_db.readers.tables import fields
from finhealth_db.readers.tables.headers import recognise
from finhealth_db.schema.items import BY_RUBRIC, LARGEST_AMOUNT, SMALLEST_AMOUNT
from finhealth_db.text import quoted

T = TypeVar("T")
# Ends the code of a comparative figure, which is kept with the filing and never scored.
PRIOR_YEAR = " prior year"
_REQUIRED = {"company_id": "Entity number", "closing_date": "Accounting period end date"}
_DATES = ("closing_date", "start_date", "filed_on", "failed_on")
_TEXTS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(["reference", "name"], fields.text),
    **dict.fromkeys(["is_correction", "auditor_remark", "failed"], fields.flag),
    "company_id": partial(fields.company_id, countries=[BELGIAN]),
    "format": partial(fields.filing_format, countries=[BELGIAN]),
    "currency": fields.currency,
    "nace": fields.nace,
    "nace_version": fields.nace_version,
    "postal_code": fields.postal_code,
}
_SETTABLE = {*_DATES, *_TEXTS, "founded_on", "legal_form", "deposit_type"}


@dataclass(frozen=True)
class Entry:
    """A value as the file has it. `row` is 0 where the format has no rows."""

    row: int
    key: str
    text: str


def _read(source: str, entry: Entry | None, convert: Callable[[str], T]) -> T | None:
    if not entry or not entry.text:
        return None
    try:
        return convert(entry.text)
    except BadValue as problem:
        raise Refusal.of_cell(source, entry.row, entry.key, entry.text, problem) from None


def _details(source: str, details: dict[str, Entry], options: Options) -> dict[str, object]:
    given = {recognise(name).name: Entry(0, f"--set {name}", text) for name, text in options.constants.items()}
    details = given | {name: entry for name, entry in details.items() if entry.text}
    dates = DateReader(
        lambda: (
            options.dates
            or date_order(entry.text for name, entry in details.items() if name.endswith(("_date", "_on")))
        )
    )
    converters = _TEXTS | dict.fromkeys(_DATES, dates.cell) | {"founded_on": partial(dates.cell, may_be_old=True)}
    filing = {name: _read(source, details.get(name), convert) for name, convert in converters.items()}
    for name, key in _REQUIRED.items():
        if not filing[name]:
            raise Refusal(source, f'it has no "{key}". Download the filing again, or pass --set {name}=VALUE.')
    start, closing = filing["start_date"], filing["closing_date"]
    if isinstance(start, date) and isinstance(closing, date) and start > closing:
        entry = details["start_date"]
        raise Refusal.of_cell(
            source, entry.row, entry.key, entry.text, "is after the end date. Download the filing again."
        )
    filing["form_code"] = _read(source, details.get("format"), partial(fields.form_code, countries=[BELGIAN]))
    if _read(source, details.get("deposit_type"), is_correcting_deposit):
        filing["is_correction"] = True
    if stated := _read(source, details.get("legal_form"), fields.text):
        filing |= {"legal_form": legal_form(stated) or "other", "legal_form_stated": stated}
        if not legal_form(stated):
            fields.warn_of_legal_forms(source, {stated})
    return filing


def _as_table(row: dict[str, object]) -> pa.Table:
    return pa.table({name: pa.array([str(value)]) for name, value in row.items() if value is not None})


def _liquidation(filing: dict[str, object]) -> Reading:
    """A filing does not say when the liquidation began, so the closing date stands for that day (ours)."""
    company, day = filing["company_id"], filing["closing_date"]
    # With BE in front, the event goes to the filing's company even where a foreign one has the same digits.
    event = {"company_id": company, "written_id": f"BE{company}", "event": "liquidation", "event_date": day}
    meaning = f"the event liquidation of {company} on {day}"
    return Reading("events", iter([_as_table({"row_number": 1} | event)]), [("", meaning)])


def _unused_constants(details: dict[str, Entry], options: Options) -> list[str]:
    own = {name: entry.text for name, entry in details.items() if entry.text}
    return [
        given
        for given, text in options.constants.items()
        if (name := recognise(given).name) not in _SETTABLE or own.get(name, text) != text
    ]


def _amounts(source: str, entries: Sequence[Entry], decimal: str | None) -> dict[str, str]:
    numbers = NumberReader(lambda: decimal or decimal_mark(entry.text for entry in entries))

    def amount(text: str) -> str | None:
        number = numbers.cell(text)
        if number and is_residue(number):
            return "0"
        # One too small for a float is told from 0 by its digits.
        if number and re.match("[^eE]*[1-9]", number) and not SMALLEST_AMOUNT <= abs(float(number)) <= LARGEST_AMOUNT:
            raise BadValue(OUT_OF_RANGE)
        return number

    amounts: dict[str, str] = {}
    disputed = set()
    for entry in entries:
        code, number = fields.text(entry.key), _read(source, entry, amount)
        if number and float(amounts.setdefault(code, number)) != float(number):
            if code[:1].isdigit() and not code.endswith(PRIOR_YEAR):
                problem = "differs from an earlier value. Keep one filing in each file."
                raise Refusal.of_cell(source, entry.row, entry.key, entry.text, problem)
            disputed.add(code)
    for code in sorted(disputed):
        log.warning("%s: %s has two values. No model uses it, and it is left out.", source, quoted(code))
        del amounts[code]
    if "20/28" in amounts and "21/28" not in amounts:
        # Until 2016 the forms gave only the fixed assets that include the formation expenses.
        amounts["21/28"] = str(Decimal(amounts["20/28"]) - Decimal(amounts.get("20", 0)))
    return amounts


def whole_filing(
    source: str,
    details: dict[str, Entry],
    entries: Sequence[Entry],
    options: Options,
    *,
    decimal: str | None = None,
    only_nil: Collection[str] | None = None,
) -> list[Reading]:
    """`entries` are the amounts by rubric code. With `only_nil`, other absent rubrics are unknown.

    Empty for a deposit of only the other documents, which must not take the place of the accounts.
    """
    amounts = _amounts(source, entries, decimal or options.decimal)
    has_balance_sheet = bool(amounts.keys() & {"20/58", "10/49"})
    if not has_balance_sheet and _read(source, details.get("format"), is_other_documents):
        log.warning("%s holds the other documents of a deposit, not its accounts, and is left out.", source)
        return []
    row = {"row_number": 1} | _details(source, details, options)
    if row["is_correction"] and not has_balance_sheet:
        log.warning(
            "%s is a correction with no balance sheet, as when it is deposited as a PDF. That year has no score "
            "until you remove the filing and load its amounts.",
            source,
        )
    current = {BY_RUBRIC[code].name: amount for code, amount in amounts.items() if code in BY_RUBRIC}
    nil = {BY_RUBRIC[code].name: "0" for code in only_nil or () if current and BY_RUBRIC[code].blank == "zero"}
    row |= {"has_amounts": bool(current), "is_complete": bool(current) and only_nil is None, **nil, **current}
    if others := {code: float(amount) for code, amount in amounts.items() if code not in BY_RUBRIC}:
        row["other_amounts"] = json.dumps(others)
    meaning = f"a whole filing of {row['company_id']} at {row['closing_date']}, with {len(amounts)} amounts"
    unused = _unused_constants(details, options)
    readings = [Reading("filings", iter([_as_table(row)]), [("", meaning)], unused_constants=unused)]
    if _read(source, details.get("liquidation_flag"), fields.flag):
        readings.append(_liquidation(row))
    return readings
