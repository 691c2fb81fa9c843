"""Reads the SEC's company facts, which gather all the reports of a company. Each year is read as it was last filed."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import NamedTuple

from finhealth_db.readers.abroad import year
from finhealth_db.readers.abroad.accounts import Accounts
from finhealth_db.readers.abroad.tables import Rule, Table, Values, table
from finhealth_db.readers.abroad.taxonomies import Stated, Taxonomy
from finhealth_db.readers.base import Source

ANNUAL_FORMS = re.compile("(10-KT?|20-F|40-F)(/A)?")
_TOTALS = {"total_assets", "equity", "total_liabilities"}


class Filed(NamedTuple):
    """What one annual report states, in its own currency."""

    filed_on: str
    taxonomy: Taxonomy
    currency: str
    closing_date: str
    facts: list[Stated]


class Origin(NamedTuple):
    """The rule that gave an amount, and all the values of the report that it came from."""

    rule: Rule
    values: Values


def _annual_reports(source: Source, stated: dict[Taxonomy, list[Stated]]) -> Iterator[Filed]:
    """In the order of filing. On one day, an amendment comes after its original."""
    reports = defaultdict(list)
    for taxonomy, own in stated.items():
        for each in own:
            if ANNUAL_FORMS.fullmatch(each.fact.form):
                reports[each.fact.filed_on, each.fact.form, taxonomy].append(each)
    for (filed_on, _, taxonomy), facts in sorted(reports.items()):
        currency = year.own_currency(facts, stated[taxonomy])
        own = year.in_currency(source, table(taxonomy.table), facts, currency)
        yield Filed(filed_on, taxonomy, currency, year.last_closing_date(own), own)


def _by_date(reports: Iterator[Filed]) -> dict[str, list[Filed]]:
    """For each date, the part of each report that ends on it."""
    dates = defaultdict(list)
    for report in reports:
        parts = defaultdict(list)
        for each in report.facts:
            parts[each.context.end].append(each)
        for end, facts in parts.items():
            dates[end].append(report._replace(facts=facts))
    return dates


def _has_changed(rule: Rule, values: Values, other: Values) -> bool:
    """Whether a term that the formula found in `values` has another value in `other`, or none."""
    keys = {term.key for term in rule.formula} & values.keys()
    return any(set(values[key]) != set(other.get(key, ())) for key in keys)


def _last_word(concepts: Table, reports: list[Values]) -> Values:
    """Each amount as the last report gives it, under whichever tag. A report that repeats a tag changes nothing."""
    latest: dict[str, Collection[Decimal]] = {}
    origins: dict[str, Origin] = {}
    for stated in reports:
        latest.update(stated)
        values, used = concepts.work_out(stated)
        for name, rule in used.items():
            if name not in origins or _has_changed(rule, values, origins[name].values):
                origins[name] = Origin(rule, values)
    origins.pop("balance", None)
    amounts = {name: origin.values[name] for name, origin in origins.items()}
    for name, (rule, values) in origins.items():
        # An amount that rests on others, as EBIT does, is worked out again if one of those was restated.
        if not _has_changed(rule, values, {**values, **amounts}):
            latest[name] = amounts[name]
    return latest


def _combined(source: Source, concepts: Table, reports: list[Filed]) -> Values:
    """A report may restate one balance of an old year alone. If the sheet then fails, the last whole sheet counts."""
    stated = [year.values_of(source, concepts, report.facts) for report in reports]
    values = _last_word(concepts, stated)
    _, balances = concepts.amounts(values)
    whole = [place for place, each in enumerate(stated) if concepts.amounts(each)[0].keys() >= _TOTALS]
    if balances or not whole:
        return values
    for place, report in enumerate(reports):
        if place != whole[-1]:
            stated[place] = year.values_of(source, concepts, [each for each in report.facts if each.context.start])
    return _last_word(concepts, stated)


def _accounts(source: Source, details: dict[str, str], reports: list[Filed]) -> Accounts:
    """A restated year is a correction, so that it outranks an older file in any order of loading."""
    concepts = table(reports[0].taxonomy.table)
    accounts = Accounts(details | {"currency": reports[0].currency}, is_group=reports[0].facts[0].is_group)
    for count, report in enumerate(reports, 1):
        values = _combined(source, concepts, reports[:count])
        earlier = accounts.amounts
        accounts.amounts, accounts.balances = concepts.amounts(values)
        accounts.implied_activity = concepts.activity(values)
        if any(accounts.amounts.get(name) != amount for name, amount in earlier.items()):
            accounts.details |= {"is_correction": "1", "reference": report.filed_on}
    return accounts


def _one_year(source: Source, details: dict[str, str], reports: list[Filed]) -> Accounts:
    """Two currencies or taxonomies never mix. The last filed counts, unless it lacks totals that another has."""
    series = defaultdict(list)
    for report in reports:
        if facts := year.in_period(report.facts, details["start_date"]):
            series[report.taxonomy, report.currency].append(report._replace(facts=facts))
    in_order = sorted(series.values(), key=lambda each: each[-1].filed_on, reverse=True)
    found = [_accounts(source, details, each) for each in in_order]
    return max(found, key=lambda each: len(_TOTALS & each.amounts.keys()))


def _is_closing_of_report(end: str, reports: list[Filed]) -> bool:
    """Whether an annual report has its own balance sheet and income statement at that date."""
    kinds = {bool(each.context.start) for report in reports if report.closing_date == end for each in report.facts}
    return len(kinds) == 2


def every_year(source: Source, details: dict[str, str], stated: dict[Taxonomy, list[Stated]]) -> list[Accounts]:
    """The period of each annual report, and each other year that has total assets.

    A period of another length than twelve months counts if it fits between the others, which a quarter never does.
    """
    dates = _by_date(_annual_reports(source, stated))
    closings = {end for end, reports in dates.items() if _is_closing_of_report(end, reports)}
    years: list[Accounts] = []
    next_start = ""
    for end in sorted(dates, reverse=True):
        facts = [each for report in dates[end] for each in report.facts]
        previous = max((closing for closing in closings if closing < end), default="")
        expected = {each.context.start for each in facts if year.days_between(previous, each.context.start) == 1}
        start = year.start_date(facts, end, expected)
        fits = year.days_between(end, next_start) == 1 or (end in closings and (not years or end <= next_start))
        if not start or not (fits or year.is_a_year(start, end)):
            continue
        accounts = _one_year(source, details | {"start_date": start, "closing_date": end}, dates[end])
        if end in closings or "total_assets" in accounts.amounts:
            if years:
                # The activity is the company's, so only its last year tells it.
                accounts.implied_activity = ""
            years.append(accounts)
            next_start = start
    return years[::-1]
