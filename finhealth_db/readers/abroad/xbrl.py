"""Picks the accounts out of XBRL facts: one year, one currency, and the company apart from its group.

taxonomies.csv says which table reads which namespaces, and how each taxonomy marks the figures of a group.
"""

from collections import Counter

from finhealth_db.readers.abroad.accounts import Accounts, stated_day
from finhealth_db.readers.abroad.cover import read_cover
from finhealth_db.readers.abroad.history import every_year
from finhealth_db.readers.abroad.tables import table
from finhealth_db.readers.abroad.taxonomies import Stated, Taxonomy, by_taxonomy, stated_amounts
from finhealth_db.readers.abroad.year import accounts_of
from finhealth_db.readers.base import Refusal, Source
from finhealth_db.readers.formats.xbrl import Report


def _own_year(source: Source, details: dict[str, str], stated: dict[Taxonomy, list[Stated]]) -> list[Accounts]:
    """Only the year that the report is about, so that its comparative figures never stand in for a filing."""
    ends = (each.context.end for own in stated.values() for each in own)
    closing = stated_day(details.get("closing_date", "")) or max(ends, default="")
    details = details | {"closing_date": closing}
    found = [
        accounts_of(source, table(taxonomy.table), details, year)
        for taxonomy, own in stated.items()
        for is_group in (False, True)
        if (year := [each for each in own if each.context.end == closing and each.is_group == is_group])
    ]
    currencies = Counter(filter(None, (each.fact.currency for own in stated.values() for each in own)))
    return found or [Accounts(details | {"currency": max(currencies, key=currencies.__getitem__, default="")})]


def read_report(source: Source, report: Report) -> list[Accounts] | None:
    """None for a report in none of our taxonomies. Raises Interim for one that is not annual."""
    if not (facts := by_taxonomy(report)):
        return None
    details = read_cover(source, report, facts)
    stated = {taxonomy: stated_amounts(source, report, taxonomy, own) for taxonomy, own in facts.items()}
    if not (found := list((every_year if report.is_history else _own_year)(source, details, stated))):
        raise Refusal(source.name, "it has no amounts from an annual report. Leave it out, or pass --skip-bad.")
    # A filer may use two taxonomies. One of them gives all of a year's amounts.
    best: dict[tuple[str, bool], Accounts] = {}
    for accounts in sorted(found, key=lambda each: each.rank):
        best.setdefault((accounts.details["closing_date"], accounts.is_group), accounts)
    return list(best.values())
