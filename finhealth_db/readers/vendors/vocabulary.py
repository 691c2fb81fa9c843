"""Splits a header such as "Total assets th EUR 2021" into its label, unit, currency and year.

vocabulary.csv has the vendors' words. `bvd` is Bureau van Dijk, which makes Orbis, Amadeus, Bel-first and SABI, and
`wrds` is its data under the names of WRDS. `statement` has the lines of a statement with its items in rows.
Of two labels for one meaning, the earlier one counts first. The rules are:
  charge     the sign is reversed if most of the values are negative
  negated    the sign is always reversed
  thousands  a count in thousands
  code       a country's code, not its name
  rev2       a code of NACE Rev. 2
"""

import csv
import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from finhealth_db.readers.tables.units import unit_words
from finhealth_db.schema.items import FIRST_YEAR, LAST_YEAR
from finhealth_db.text import plain


@dataclass(frozen=True)
class Term:
    vendor: str
    language: str
    label: str
    meaning: str
    rule: str
    rank: int


with Path(__file__).with_name("vocabulary.csv").open(encoding="utf-8", newline="") as _file:
    _ROWS = [Term(**row, rank=rank) for rank, row in enumerate(csv.DictReader(_file))]
TERMS = {(term.vendor, plain(term.label).replace("_", "")): term for term in _ROWS if term.vendor != "any"}
MISSING = [term.label for term in _ROWS if term.meaning == "missing"]
# The currency of a column in which each company has its own.
LOCAL = "LCU"


def words(meaning: str) -> dict[str, str]:
    """The words that all vendors share for something, as plain() spells them, each with its rule."""
    return {plain(term.label): term.rule for term in _ROWS if term.vendor == "any" and term.meaning == meaning}


_SCALES, _CURRENCIES = words("scale"), words("money_in")
_SCALE, _CURRENCY = "|".join([*_SCALES, "mil"]), "|".join(_CURRENCIES)
_UNIT = re.compile(
    rf"(?:_in|_en)?(?:(?:_(?P<before>{_SCALE})(?:_of|_de|_d|_van)?_?|_)(?P<currency>{_CURRENCY})"
    rf"(?:(?:_in|_en)?_(?P<after>{_SCALE}))?|_(?P<alone>k|th|{'|'.join(word for word in _SCALES if len(word) > 5)}))$"
)
_YEAR = re.compile(r"(?:_fy_?|_|(?<=[a-z]))((?:19|20)[0-9]{2})$|^(?:fy_?)?((?:19|20)[0-9]{2})_(?=.*[a-z])")
_RELATIVE = re.compile(rf"_(?:{'|'.join(words('last'))}|(?:{'|'.join(words('back'))})_([0-9]{{1,2}}))$")
# SABI numbers the lines that a subtotal adds up, as in "(A + B)". Bel-first may add the rubric, as in "(20/58)".
_FORMULA = re.compile(r"\((?:[A-Z]?[0-9]{0,2} ?\+ ?)+[A-Z]?[0-9]{0,2}\)|(?<=[a-z] )\([0-9]{2,4}(/[0-9]{1,2})?\)")


@dataclass(frozen=True)
class Header:
    label: str
    # A year, or 0 for the last available year and -1 for the one before it.
    when: int | None = None
    scale_word: str | None = None
    currency: str | None = None
    is_subtotal: bool = False

    @property
    def power(self) -> int | None:
        """Of ten. None if no unit is stated, and for "mil", which depends on the language."""
        if self.scale_word:
            return int(_SCALES[self.scale_word]) if self.scale_word in _SCALES else None
        return 0 if self.currency else None


def _without_year(label: str) -> tuple[str, int | None]:
    if found := _RELATIVE.search(label):
        return label[: found.start()], -int(found[1] or 0)
    if (found := _YEAR.search(label)) and FIRST_YEAR <= (year := int(found[1] or found[2])) <= LAST_YEAR:
        return label[: found.start()] + label[found.end() :], year
    return label, None


@lru_cache(16384)
def split(header: str) -> Header:
    """The unit may stand before or after the year."""
    bare, is_subtotal = _FORMULA.subn(" ", header[:300])
    label, when = _without_year(unit_words(bare).replace(" ", "_"))
    if not (unit := _UNIT.search(label)):
        return Header(label, when, is_subtotal=bool(is_subtotal))
    label = label[: unit.start()]
    if when is None:
        label, when = _without_year(label)
    scale = unit["before"] or unit["after"] or unit["alone"]
    return Header(label, when, scale, _CURRENCIES.get(unit["currency"]), bool(is_subtotal))
