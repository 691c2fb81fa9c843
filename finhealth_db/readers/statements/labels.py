"""Tells from its label what a row of a statement is."""

import re
from collections import Counter
from dataclasses import dataclass

from finhealth_db.readers.base import Options
from finhealth_db.readers.tables.headers import KINDS, recognise, renamed, rubric_code
from finhealth_db.readers.tables.units import without_unit
from finhealth_db.readers.vendors.vocabulary import TERMS
from finhealth_db.schema.items import BY_RUBRIC, ITEMS
from finhealth_db.text import plain

FIELDS = {"country", *KINDS["filings"][1]}
_CODE = r"[1-9][0-9]{0,4}(?:/[0-9]{1,3})?[ABP]?"
# As in "III. Equity" and "Equity (note 12)".
_ORNAMENTS = re.compile(r"^\s*([IVX]{1,4}|[A-Za-z]|[0-9]{1,2})[.)]\s+|\(note [0-9.]+\)\s*$|\[[0-9]+\]\s*$", re.I)


@dataclass(frozen=True)
class Label:
    text: str
    # An item, a rubric code or a field. None for a row that is kept as an extra column.
    name: str | None = None
    # Of two rows for one item, the lower counts: a code or --map, a total, our own name, then the vocabulary's order.
    rank: tuple[int, int] = (0, 0)

    @property
    def meaning(self) -> str | None:
        return BY_RUBRIC[self.name].name if self.name in BY_RUBRIC else self.name


def _named(cell: str, options: Options) -> Label:
    text = " ".join(cell.split())
    if (column := renamed(text, options)).name != recognise(text).name:
        return Label(text, column.name if column.role != "extra" else None)
    if "%" in text or not any(map(str.isalpha, text)):
        return Label(text)
    if text in ITEMS:
        return Label(text, text)
    words = without_unit(_ORNAMENTS.sub("", text))
    tier, key = 1 if words.startswith("tota") else 2, words.replace(" ", "")
    term, ours = TERMS.get(("statement", key)), recognise(words)
    if not term and (ours.role == "item" or ours.name in FIELDS):
        return Label(text, ours.name, (tier, -1))
    if (term := term or TERMS.get(("bvd", key))) and (name := term.meaning.split()[0]) in (*ITEMS, *FIELDS):
        return Label(text, name, (tier, term.rank))
    return Label(text)


def known_name(cell: str, options: Options) -> str | None:
    return _named(cell, options).name


def _code(cell: str) -> str | None:
    """A rubric code that stands alone, before a name, or after it in brackets."""
    found = re.match(rf"({_CODE})\s+\D|.*\(({_CODE})\)$", cell.strip())
    return rubric_code(found[1] or found[2] if found else cell)


def code_column(rows: list[list[str]], width: int) -> int | None:
    """The column of rubric codes. The numbers of notes look like short codes, so it needs two that are unmistakable."""
    counts: Counter[int] = Counter()
    for row in rows:
        for position, cell in enumerate(row[:width]):
            code = _code(cell) or ""
            if code in BY_RUBRIC and ("/" in code or code.startswith("99")):
                counts[position] += 1
    return next((position for position, count in counts.most_common(1) if count > 1), None)


def read_label(cells: list[str], codes: int | None, options: Options) -> Label:
    """`cells` are those to the left of the amounts, and `codes` is the position of the rubric codes among them."""
    labels = [_named(cell, options) for cell in cells if cell.strip()]
    mapped = [label for label in labels if plain(label.text) in map(plain, options.renames)]
    if mapped:
        return mapped[0]
    if codes is not None and (code := _code(cells[codes])):
        return Label(cells[codes].strip(), code)
    worded = [label for label in labels if any(map(str.isalpha, label.text))]
    known = [label for label in worded if label.name]
    return next(iter(known + worded + labels), Label(""))
