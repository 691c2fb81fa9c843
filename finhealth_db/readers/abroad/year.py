"""Finds the closing date, the period and the currency that the statements of a report are in, and their values.

A report also has stray facts: a quarter, an event after the year, a translation. Statements differ by having many
concepts. Every choice here ends in a tie-break on the values, so that the order of the facts never counts.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Collection
from datetime import date
from decimal import Decimal

from finhealth_db.readers.abroad.tables import Table, Values
from finhealth_db.readers.abroad.taxonomies import Stated
from finhealth_db.readers.base import BadValue, Refusal, Source
from finhealth_db.readers.formats.xbrl import number

_DAYS_OF_A_YEAR = range(350, 381)
# Years of 52 or 53 weeks end within this many days of their nominal date, and filers are often a day off.
_WEEK = 7
# So many values of one concept are a dispute, however they are rounded.
_MANY_VALUES = 20


def days_between(first: str, last: str) -> int | None:
    """None unless both are dates."""
    try:
        return (date.fromisoformat(last) - date.fromisoformat(first)).days
    except ValueError:
        return None


def is_a_year(start: str, end: str) -> bool:
    return days_between(start, end) in _DAYS_OF_A_YEAR


def is_near(first: str, second: str) -> bool:
    return first == second or days_between(first, second) in range(-_WEEK, _WEEK + 1)


def _well_filled(facts: list[Stated], choice: Callable[[Stated], str | None]) -> dict[str, int]:
    """The number of concepts under each choice, such as each date, that has over a third as many as the fullest."""
    keys = defaultdict(set)
    for each in facts:
        if each.fact.text and (chosen := choice(each)):
            keys[chosen].add(each.key)
    most = max(map(len, keys.values()), default=0)
    return {chosen: len(found) for chosen, found in keys.items() if 3 * len(found) > most}


def last_closing_date(facts: list[Stated]) -> str:
    """The last date that has statements, or empty. A balance sheet of the days after a year only opens the next."""
    last = max(_well_filled(facts, lambda each: each.context.end), default="")
    balances = [each for each in facts if not each.context.start]
    sheets = [end for end in _well_filled(balances, lambda each: each.context.end) if is_near(end, last)]
    year_ends = {each.context.end for each in facts if each.context.start}
    return max(sheets, key=lambda end: (end in year_ends, end), default=last)


def ending_on(facts: list[Stated], closing: str) -> list[Stated]:
    """The balances at that date, and the flows until then."""
    balances = [each for each in facts if not each.context.start and each.context.end == closing]
    flows = [each for each in facts if each.context.start and is_near(each.context.end, closing)]
    return balances + flows


def start_date(year: list[Stated], closing: str, expected: Collection[str]) -> str:
    """Of the periods that end with the year: an expected one, else one of twelve months, else the fullest."""
    starts = _well_filled(year, lambda each: each.context.start)

    def merit(start: str) -> tuple[bool, bool, int]:
        return start in expected, is_a_year(start, closing), starts[start]

    return max(sorted(starts), key=merit, default="")


def own_currency(facts: list[Stated], all_facts: list[Stated]) -> str:
    """A translation for the reader's convenience covers only the last year, and is mostly into dollars."""
    currencies = _well_filled(facts, lambda each: each.fact.currency)
    if len(currencies) < 2:
        return next(iter(currencies), "")

    def dates(currency: str, among: list[Stated]) -> int:
        return len({each.context.end for each in among if each.fact.currency == currency})

    def merit(currency: str) -> tuple[int, int, int, bool]:
        return dates(currency, facts), dates(currency, all_facts), currencies[currency], currency != "USD"

    return max(sorted(currencies), key=merit)


def in_currency(source: Source, concepts: Table, facts: list[Stated], currency: str) -> list[Stated]:
    """The amounts in that currency, and the counts of people."""
    if not currency and any(each.fact.text and each.key not in concepts.counts for each in facts):
        raise Refusal(source.name, "the unit of its amounts is not a currency. Download it again.")
    return [each for each in facts if each.key in concepts.counts or each.fact.currency == currency]


def in_period(year: list[Stated], start: str) -> list[Stated]:
    """The balances, and the flows since that start."""
    return [each for each in year if not each.context.start or is_near(each.context.start, start)]


def _most_exact(readings: set[tuple[Decimal, str]]) -> set[Decimal]:
    """A report may repeat an amount in round figures. That is no second value."""
    if len(readings) > _MANY_VALUES:
        return {value for value, _ in readings}
    rounded = [(value, Decimal(10) ** -int(text) if re.fullmatch("-?[0-9]", text) else 0) for value, text in readings]
    return {
        value
        for value, step in rounded
        if not any(finer < step and 2 * abs(value - other) <= step for other, finer in rounded)
    }


def values_of(source: Source, concepts: Table, facts: list[Stated]) -> Values:
    readings = defaultdict(set)
    for key, _, fact, _ in facts:
        try:
            value = number(fact)
        except BadValue as problem:
            # Staff is often written in words.
            if key in concepts.counts:
                continue
            raise Refusal.of_cell(source.name, fact.line, fact.name, fact.text, problem) from None
        if value is not None:
            readings[key].add((value, fact.decimals))
    return {key: _most_exact(found) for key, found in readings.items()}
