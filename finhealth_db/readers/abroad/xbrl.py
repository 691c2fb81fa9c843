"""Picks the accounts out of XBRL facts: one year, one currency, and the company apart from its group.

taxonomies.csv says which table reads which namespaces, and how each taxonomy marks the figures of a group.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from finhealth_db.readers.abroad.accounts import Accounts, stated_day
from finhealth_db.readers.abroad.denmark import form_in_name, has_remark
from finhealth_db.readers.abroad.tables import Table, rows_of, table
from finhealth_db.readers.base import BadValue, Refusal, Source
from finhealth_db.readers.formats.xbrl import Context, Fact, Report, number
from finhealth_db.text import quoted

# A word in the scheme of an entity's identifier, and the country of that register. An LEI has none.
_SCHEMES = {"dcca.dk": "DK", "companieshouse": "GB", "sec.gov": "US", "iso/17442": "", "lei": ""}
_ANNUAL_FORMS = re.compile("(10-KT?|20-F|40-F)(/A)?")
_INTERIM = re.compile("^(10-Q|8-K|6-K)|halvår|delår|kvartal|interim|half.?year|quarter", re.IGNORECASE)
_DAYS_OF_A_YEAR = range(350, 381)


class Taxonomy(NamedTuple):
    table: str
    namespaces: str
    country: str
    # Whose figures the facts are in a report that marks none: the company's or the group's.
    unmarked: str
    group_member: str
    company_member: str
    # What the id of a group's context has in it, where a filer uses no member.
    group_context: str


class Stated(NamedTuple):
    """A fact that a table reads, under its key in that table."""

    key: str
    is_group: bool
    fact: Fact
    context: Context


class Interim(Exception):
    """The report is not an annual one."""


@cache
def _taxonomies() -> list[Taxonomy]:
    return [Taxonomy(**row) for row in rows_of("taxonomies")]


def _by_taxonomy(report: Report) -> dict[Taxonomy, list[Fact]]:
    used, found = {fact.namespace for fact in report.facts}, {}
    for taxonomy in _taxonomies():
        if own := {namespace for namespace in used if re.fullmatch(taxonomy.namespaces, namespace)}:
            found[taxonomy] = [fact for fact in report.facts if fact.namespace in own]
    return found


def _texts(source: Source, report: Report, taxonomy: Taxonomy, facts: list[Fact]) -> Iterator[tuple[str, str]]:
    for name, concept in table(taxonomy.table).details:
        wanted = concept.removesuffix("[]")
        for fact in (fact for fact in facts if fact.name == wanted):
            text = fact.text
            if wanted != concept:
                members = [member for _, member in report.context_of(fact, source).members]
                text = next((each for each in members if each != taxonomy.group_member), "")
            elif fact.format.startswith(("datemonthday", "dateslashus", "datedotus")):
                text = re.sub(r"^([0-9]{1,2})\W+([0-9]{1,2})\b", r"\2/\1", text)
            if text:
                yield name, text


def _details(source: Source, report: Report, facts: dict[Taxonomy, list[Fact]]) -> dict[str, str]:
    details = {"name": report.company_name} if report.company_name else {}
    for taxonomy, own in facts.items():
        for name, text in _texts(source, report, taxonomy, own):
            details.setdefault(name, text)
    country = next((taxonomy.country for taxonomy in facts if taxonomy.country), "")
    if "company_id" not in details:
        entities = {
            (register, context.entity)
            for context in report.contexts.values()
            for word, register in _SCHEMES.items()
            if word in context.scheme.lower()
        }
        if len(entities) > 1:
            first, second, *_ = sorted(quoted(entity) for _, entity in entities)
            raise Refusal(source.name, f"it is about both {first} and {second}. Download it again.")
        for register, entity in entities:
            details["company_id"], country = entity, register or country
    if _INTERIM.search(details.pop("report_type", "")):
        raise Interim
    details["auditor_remark"] = has_remark(details.pop("opinion", ""), details.pop("going_concern_doubt", ""))
    if country == "DK":
        details["legal_form"] = form_in_name(details.get("name", ""))
    return details | {"country": country}


def _stated(source: Source, report: Report, taxonomy: Taxonomy, facts: list[Fact]) -> list[Stated]:
    """Where a report marks the figures of only the group or only the company, the unmarked ones are the other's."""
    concepts = table(taxonomy.table).concepts
    names = {key.partition("[")[0] for key in concepts}
    marks = {name: name == taxonomy.group_member for name in (taxonomy.group_member, taxonomy.company_member) if name}
    found = []
    for fact in (fact for fact in facts if fact.name in names):
        context = report.context_of(fact, source)
        members = sorted(name for _, name in context.members if name not in marks)
        is_group = next((marks[name] for _, name in context.members if name in marks), None)
        if is_group is None and taxonomy.group_context and taxonomy.group_context in fact.context:
            is_group = True
        key = f"{fact.name}[{'&'.join(members)}]" if members else fact.name
        if key in concepts and not context.is_typed:
            found.append((key, is_group, fact, context))
    marked = {is_group for _, is_group, _, _ in found} - {None}
    unmarked = not marked.pop() if len(marked) == 1 else taxonomy.unmarked == "group"
    return [Stated(key, unmarked if mark is None else mark, fact, context) for key, mark, fact, context in found]


def _most_exact(readings: list[tuple[Decimal, str]]) -> set[Decimal]:
    """A report may repeat an amount in round figures. That is no second value."""
    rounded = [(value, Decimal(10) ** -int(text) if re.fullmatch("-?[0-9]", text) else 0) for value, text in readings]
    return {
        value
        for value, step in rounded
        if not any(finer < step and 2 * abs(value - other) <= step for other, finer in rounded)
    }


def _accounts(source: Source, concepts: Table, details: dict[str, str], year: list[Stated]) -> Accounts:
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


def _own_year(source: Source, details: dict[str, str], stated: dict[Taxonomy, list[Stated]]) -> list[Accounts]:
    """Only the year that the report is about, so that its comparative figures never stand in for a filing."""
    ends = (each.context.end for own in stated.values() for each in own)
    closing = stated_day(details.get("closing_date", "")) or max(ends, default="")
    details = details | {"closing_date": closing}
    found = [
        _accounts(source, table(taxonomy.table), details, year)
        for taxonomy, own in stated.items()
        for is_group in (False, True)
        if (year := [each for each in own if each.context.end == closing and each.is_group == is_group])
    ]
    currencies = Counter(filter(None, (each.fact.currency for own in stated.values() for each in own)))
    return found or [Accounts(details | {"currency": max(currencies, key=currencies.__getitem__, default="")})]


def _is_a_year(context: Context) -> bool:
    with suppress(ValueError):
        return (date.fromisoformat(context.end) - date.fromisoformat(context.start)).days in _DAYS_OF_A_YEAR
    return False


def _every_year(source: Source, details: dict[str, str], stated: dict[Taxonomy, list[Stated]]) -> Iterator[Accounts]:
    """Each year that annual reports give a total for. Of a value that later reports repeat, the last filed counts."""
    for taxonomy, own in stated.items():
        years: dict[str, dict[tuple[str, str | None], Stated]] = defaultdict(dict)
        for each in sorted(own, key=lambda each: each.fact.filed_on):
            if _ANNUAL_FORMS.fullmatch(each.fact.form) and (not each.context.start or _is_a_year(each.context)):
                years[each.context.end][each.key, each.fact.unit] = each
        for closing, year in sorted(years.items()):
            found = _accounts(source, table(taxonomy.table), details | {"closing_date": closing}, list(year.values()))
            if "total_assets" in found.amounts and found.details["start_date"]:
                yield found


def read_report(source: Source, report: Report) -> list[Accounts] | None:
    """None for a report in none of our taxonomies. Raises Interim for one that is not annual."""
    if not (facts := _by_taxonomy(report)):
        return None
    details = _details(source, report, facts)
    stated = {taxonomy: _stated(source, report, taxonomy, own) for taxonomy, own in facts.items()}
    if not (found := list((_every_year if report.is_history else _own_year)(source, details, stated))):
        raise Refusal(source.name, "it has no amounts from an annual report. Leave it out, or pass --skip-bad.")
    # A filer may use two taxonomies. One of them gives all of a year's amounts.
    best: dict[tuple[str, bool], Accounts] = {}
    for accounts in sorted(found, key=lambda each: each.rank):
        best.setdefault((accounts.details["closing_date"], accounts.is_group), accounts)
    return list(best.values())
