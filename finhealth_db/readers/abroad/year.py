"""Turns the facts of one closing date into accounts."""

import re
from collections import Counter, defaultdict
from decimal import Decimal

from finhealth_db.readers.abroad.accounts import Accounts, stated_day
from finhealth_db.readers.abroad.tables import Table
from finhealth_db.readers.abroad.taxonomies import Stated
from finhealth_db.readers.base import BadValue, Refusal, Source
from finhealth_db.readers.formats.xbrl import number


def _most_exact(readings: list[tuple[Decimal, str]]) -> set[Decimal]:
    """A report may repeat an amount in round figures. That is no second value."""
    rounded = [(value, Decimal(10) ** -int(text) if re.fullmatch("-?[0-9]", text) else 0) for value, text in readings]
    return {
        value
        for value, step in rounded
        if not any(finer < step and 2 * abs(value - other) <= step for other, finer in rounded)
    }


def accounts_of(source: Source, concepts: Table, details: dict[str, str], year: list[Stated]) -> Accounts:
    """`year` has the facts that end on the closing date. Other periods and currencies than the usual ones are left out."""
    starts = Counter(sorted(each.context.start for each in year if each.context.start))
    given = stated_day(details.get("start_date", ""))
    start = given if given in starts else max(starts, key=starts.__getitem__, default=given)
    money = [each.fact for each in year if each.key not in concepts.counts and each.fact.text]
    currencies = Counter(fact.currency for fact in money if fact.currency)
    if money and not currencies:
        raise Refusal(source.name, "the unit of its amounts is not a currency. Download it again.")
    currency = max(currencies, key=currencies.__getitem__, default="")
    readings: dict[str, dict[tuple[Decimal, str], None]] = defaultdict(dict)
    for key, _, fact, context in year:
        if context.start not in ("", start) or (key not in concepts.counts and fact.currency != currency):
            continue
        try:
            # Two values already make a dispute, so a few are enough.
            if (value := number(fact)) is not None and len(readings[key]) < 20:
                readings[key][value, fact.decimals] = None
        except BadValue as problem:
            # Staff is often written in words.
            if key not in concepts.counts:
                raise Refusal.of_cell(source.name, fact.line, fact.name, fact.text, problem) from None
    values = {key: _most_exact(list(found)) for key, found in readings.items()}
    details = details | {"start_date": start, "currency": currency}
    return Accounts(details, *concepts.amounts(values), year[0].is_group, concepts.activity(values))
