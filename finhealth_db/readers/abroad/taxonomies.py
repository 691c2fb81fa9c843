"""Sorts the facts of a report by taxonomy, and by whether they are the company's or its group's.

taxonomies.csv says which table reads which namespaces, and how each taxonomy marks the figures of a group.
"""

import re
from functools import cache
from typing import NamedTuple

from finhealth_db.readers.abroad.tables import rows_of, table
from finhealth_db.readers.base import Source
from finhealth_db.readers.formats.xbrl import Context, Fact, Report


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


@cache
def _taxonomies() -> list[Taxonomy]:
    return [Taxonomy(**row) for row in rows_of("taxonomies")]


def by_taxonomy(report: Report) -> dict[Taxonomy, list[Fact]]:
    used, found = {fact.namespace for fact in report.facts}, {}
    for taxonomy in _taxonomies():
        if own := {namespace for namespace in used if re.fullmatch(taxonomy.namespaces, namespace)}:
            found[taxonomy] = [fact for fact in report.facts if fact.namespace in own]
    return found


def stated_amounts(source: Source, report: Report, taxonomy: Taxonomy, facts: list[Fact]) -> list[Stated]:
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


@cache
def scope_members() -> frozenset[str]:
    """The members that only say whether a fact is the company's or its group's."""
    return frozenset(name for each in _taxonomies() for name in (each.group_member, each.company_member))
