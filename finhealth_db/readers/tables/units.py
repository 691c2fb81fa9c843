"""Finds the unit and the currency that a table states in its title, its headers or a row of units."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from finhealth_db.text import plain

_SCALES = {
    **dict.fromkeys(["thousand", "thousands", "duizend", "duizenden", "duizendtallen", "milliers", "tausend"], 10**3),
    **dict.fromkeys(["million", "millions", "miljoen", "miljoenen", "millionen"], 10**6),
}
# These are a scale only beside a currency.
_SHORT_SCALES = {"k": 10**3, "th": 10**3, "tsd": 10**3, **dict.fromkeys(["m", "mn", "mln", "mio", "mil"], 10**6)}
_CURRENCIES = {code.lower(): code for code in ("EUR", "USD", "GBP", "DKK", "CHF", "SEK", "NOK", "PLN", "CZK", "BEF")}
_CURRENCIES |= {"euro": "EUR", "euros": "EUR", "dollar": "USD", "dollars": "USD"}
_LONG, _ANY, _MONEY = ("|".join(words) for words in (_SCALES, _SCALES | _SHORT_SCALES, _CURRENCIES))
_SPELLINGS = {
    "€": " eur ",
    r"(us)?\$": " usd ",
    "£": " gbp ",
    r"(x|×|\bin|\ben) ?(eur )? ?1[., ]?000[., ]?000\b": r" \2 in millions ",
    r"(x|×|\bin|\ben) ?(eur )? ?1[., ]?000\b|(?<![0-9])(?<![0-9][.,' ])000s?\b": r" \2 in thousands ",
    r"(?<![a-z])teur\b": "k eur",
    rf"(?<![a-z])([km])({_MONEY})\b": r"\1 \2",
}
_OF = "(?:(?:of|de|d|van) )?"
_SCALE = re.compile(rf"\b(?:(?:in|en) ({_LONG})|({_ANY}) {_OF}(?:{_MONEY})|(?:{_MONEY}) ({_ANY})|({_LONG}|k)$)\b")
_UNIT_WORDS = rf"\b(?:{_ANY}|{_MONEY}|in|en|of|de|d|van)\b"
# What a row of units says of the columns that are not money.
_OTHER_UNITS = re.compile(r"%|pct|fte|vte|etp|ratio|days|dagen|jours|units?|eenheid|unit[eé]s?", re.IGNORECASE)


@dataclass(frozen=True)
class Units:
    """What a table states for its columns of money. More than one scale or currency is a contradiction."""

    scales: set[int] = field(default_factory=set)
    currencies: set[str] = field(default_factory=set)


def unit_words(text: str) -> str:
    """ "Sales (k€)" gives "sales k eur"."""
    text = text[:300].casefold().replace("_", " ")
    for spelling, words in _SPELLINGS.items():
        text = re.sub(spelling, words, text)
    return plain(text).replace("_", " ")


def without_unit(header: str) -> str:
    """ "Total assets (in thousands of EUR)" gives "total assets"."""
    return re.sub(rf"( {_UNIT_WORDS})+$", "", unit_words(header))


def is_unit(cell: str) -> bool:
    """Whether a cell holds nothing but a unit, such as EUR, k€, x 1000 or %."""
    if _OTHER_UNITS.fullmatch(cell.strip(" ()[]")):
        return True
    words = re.sub("^(all )?(amounts|bedragen|montants) ", "", unit_words(cell))
    return bool(re.search(rf"\b({_LONG}|{_MONEY})\b", words)) and not re.sub(_UNIT_WORDS, "", words).strip()


def _stated(texts: Iterable[str], *, in_title: bool = False) -> Units:
    units = Units()
    for text in texts:
        words, currency = unit_words(text), rf"\b({_MONEY})\b"
        if in_title and not is_unit(text):
            # "Sales above 5 million USD" and "Dollar Stores" state no unit.
            words = re.sub(rf"\b[0-9]{{1,3}} ({_ANY})\b| k$", "", words)
            currency = rf"\b(?:in|en|{_ANY}) {_OF}({_MONEY})\b|\b({_MONEY}) (?:in )?(?:{_ANY})\b"
        units.scales.update((_SCALES | _SHORT_SCALES)["".join(found)] for found in _SCALE.findall(words))
        units.currencies.update(_CURRENCIES["".join(found)] for found in re.findall(currency, words))
    return units


def stated_units(header: list[str], captions: list[list[str]], money: list[int]) -> Units:
    """`captions` are the rows around the header that are not data, and `money` the positions of the amounts.

    A row with several units speaks for each column. Any other speaks for the columns that say nothing themselves.
    """
    by_column = [row for row in captions if sum(map(is_unit, filter(None, row))) > 1]
    title = _stated((cell for row in captions if row not in by_column for cell in row if cell), in_title=True)
    units = Units()
    for position in money:
        own = _stated(row[position] for row in (header, *by_column) if position < len(row))
        units.scales.update(own.scales or title.scales or {1})
        units.currencies.update(own.currencies or title.currencies)
    return units
