"""Recognises the legal form of a company that is not Belgian.

A row of legal_forms.csv with a country overrules those with none: an AS is private in Norway, and public in Estonia.
"""

import csv
import re
from functools import cache
from pathlib import Path

from finhealth_db.text import plain


def _squeezed(text: str) -> str:
    return plain(text).replace("_", "")


@cache
def _forms() -> dict[tuple[str, str], str]:
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8", newline="") as file:
        return {
            (row["country"], _squeezed(spelling)): row["legal_form"]
            for row in csv.DictReader(file)
            for spelling in row["spellings"].split("|")
        }


def _one(text: str, country: str) -> str | None:
    spelling = _squeezed(text.removesuffix(".0"))
    return _forms().get((country, spelling)) or _forms().get(("", spelling))


def foreign_legal_form(text: str, country: str) -> str | None:
    """One of the schema's legal forms, or None if the text is not recognised."""
    if form := _one(text, country):
        return form
    # Such as "Private limited company - ApS" or "Société anonyme (SA)".
    forms = {_one(part, country) for part in re.split(r"[(),:]| - ", text) if part.strip()}
    return forms.pop() if len(forms) == 1 else None
