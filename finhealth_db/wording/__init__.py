"""What the tables and reports say to people, in English, Dutch and French."""

import csv
from pathlib import Path

from finhealth_db.schema.items import ITEMS

LANGUAGES = ("en", "nl", "fr")

with Path(__file__).with_name("phrases.csv").open(encoding="utf-8") as _file:
    _PHRASES = {row["key"]: row for row in csv.DictReader(_file, delimiter=";")}


def phrase(key: str, language: str = "en") -> str:
    """A name with no phrase, such as a feature of the user's own, is shown as it is."""
    return (
        _PHRASES[key][language]
        if key in _PHRASES
        else key.removeprefix("reason_").replace("{", "{{").replace("}", "}}")
    )


def reason_in_words(code: str, language: str = "en") -> str:
    if f"code_{code}" in _PHRASES:
        return phrase(f"code_{code}", language)
    rubric = code in ITEMS and ITEMS[code].rubric
    return phrase("needs", language).format(item=f"{code} ({rubric})" if rubric else code)


def reasons_in_words(reasons: str | None) -> str:
    return ", ".join(map(reason_in_words, reasons.split(","))) if reasons else ""
