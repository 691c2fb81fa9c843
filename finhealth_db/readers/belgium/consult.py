"""Reads the export of the National Bank's Consult site: one filing, as rows of a key and a value."""

import csv
import re
from collections.abc import Iterable

from finhealth_db.progress import log
from finhealth_db.readers.base import Options, Reading, Refusal
from finhealth_db.readers.belgium.whole_filing import Entry, whole_filing
from finhealth_db.readers.formats.text import TextFile
from finhealth_db.readers.tables.headers import recognise, rubric_code
from finhealth_db.text import plain, quoted

# The street is left out on purpose: no model uses it.
_UNUSED = ("language", "entity_address", "entity_city", "entity_country", "general_assembly", "sep")
_TELLING_KEYS = {"reference_number", "entity_number", "accounting_period_end_date", "model_code"}
MOST_ROWS = 20_000


def _cells(row: list[str]) -> list[str]:
    """An Excel that expects semicolons leaves each line whole in its first column."""
    filled = [cell for cell in row if cell.strip()]
    whole = re.fullmatch(r'"?([^",]+)"?,"([^\n]*)"', filled[0]) if len(filled) == 1 else None
    return [whole[1], whole[2].replace('""', '"')] if whole else row


def is_consult(first_rows: list[list[str]]) -> bool:
    """Its keys stand on different rows, where a table has them side by side in its header."""
    keys = [_TELLING_KEYS & set(map(plain, _cells(row)[:5])) for row in first_rows]
    return len({key for found in keys if len(found) == 1 for key in found}) >= 2


def read_consult_csv(text: TextFile, options: Options) -> list[Reading]:
    with text.open() as file:
        try:
            return read_consult(text.source.name, text.rows(file, strict=True), options)
        except csv.Error as error:
            raise Refusal(
                text.source.name, f"it is cut short or is not valid CSV ({error}). Export the filing again."
            ) from None


def read_consult(source: str, rows: Iterable[list[str]], options: Options) -> list[Reading]:
    details: dict[str, Entry] = {}
    amounts: list[Entry] = []
    margin = None
    for number, row in enumerate(map(_cells, rows), 1):
        if number > MOST_ROWS:
            raise Refusal(source, f"it has more than {MOST_ROWS:,} rows, too many for one filing. Export it again.")
        filled = [position for position, cell in enumerate(row) if cell.strip(" \t\x1a")]
        # Anything above the first known key is a title. The keys need not be in the first column.
        if (
            margin is None
            and len(filled) == 2
            and (
                recognise(row[filled[0]]).role == "field"
                or (row[filled[0]].strip()[0].isdigit() and rubric_code(row[filled[0]]))
            )
        ):
            margin = filled[0]
        if not filled or margin is None:
            continue
        if filled[0] != margin or filled[-1] > margin + 1 or len(row) < margin + 2:
            raise Refusal(
                source, f"{quoted(' '.join(row))} is not one key and one value. Export the filing again.", number
            )
        key, text = row[margin].strip(), row[margin + 1].strip()
        column = recognise(key)
        if column.role == "rubric":
            amounts.append(Entry(number, column.name, text))
        elif column.role == "field" or column.name in ("deposit_type", "liquidation_flag"):
            if (first := details.setdefault(column.name, Entry(number, key, text))).text != text:
                raise Refusal(
                    source,
                    f"{key} is also on row {first.row}, with another value. Keep one filing in each file.",
                    number,
                )
        elif any(character.isdigit() for character in key):
            raise Refusal(
                source,
                f"{quoted(key)} is not a rubric code. Did a spreadsheet change it? Export the filing again.",
                number,
            )
        elif not column.name.startswith(_UNUSED):
            log.warning("%s, row %s: %s is not stored.", source, number, quoted(key))
    return whole_filing(source, details, amounts, options)
