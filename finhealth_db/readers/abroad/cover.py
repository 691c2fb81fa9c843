"""Reads what a report says of itself: whose it is, for which period, and what kind of report."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from finhealth_db.readers.abroad.accounts import stated_day
from finhealth_db.readers.abroad.denmark import form_in_name, has_remark
from finhealth_db.readers.abroad.registers import country_of_scheme
from finhealth_db.readers.abroad.tables import table
from finhealth_db.readers.abroad.taxonomies import Taxonomy, scope_members
from finhealth_db.readers.base import Refusal, Source
from finhealth_db.readers.formats.xbrl import Context, Fact, Report
from finhealth_db.text import quoted

_INTERIM = re.compile("^(10-Q|8-K|6-K)|halvår|delår|kvartal|interim|half.?year|quarter", re.IGNORECASE)
# An auditor's words count under any dimension. Other texts with one are about a subsidiary, say, or another period.
_AUDITORS_WORDS = ("opinion", "going_concern_doubt")


class Text(NamedTuple):
    # The place of its concept in the tables.
    row: int
    text: str
    context: Context


@dataclass(frozen=True)
class Cover:
    # Texts, under the names of the staging table's columns.
    details: dict[str, str]
    is_interim: bool
    # The dates that it states, the most trusted first.
    closing_dates: list[str]
    start_dates: list[str]
    # The first and last day of each context in which it states a closing date.
    periods: set[tuple[str, str]]
    # The identifiers of other companies that it has facts of.
    others: set[str]


def _texts(source: Source, report: Report, facts: dict[Taxonomy, list[Fact]]) -> dict[str, list[Text]]:
    """Every text that the report gives for each detail."""
    rows = [(own, name, concept) for taxonomy, own in facts.items() for name, concept in table(taxonomy.table).details]
    texts: dict[str, list[Text]] = defaultdict(list)
    for row, (own, name, concept) in enumerate(rows):
        wanted = concept.removesuffix("[]")
        for fact in (fact for fact in own if fact.name == wanted):
            context = report.context_of(fact, source)
            members = [member for _, member in context.members if member not in scope_members()]
            if wanted != concept:
                texts[name] += [Text(row, member, context) for member in members]
            elif fact.text and (name in _AUDITORS_WORDS or not (members or context.is_typed)):
                texts[name].append(Text(row, fact.text, context))
    return texts


def _by_trust(texts: list[Text]) -> list[str]:
    """By the order of the tables, then the company's before the group's, the later period's, and the most repeated."""
    counts = Counter(each.text for each in texts)
    ranked = sorted(texts, key=lambda each: (-counts[each.text], each.text))
    ranked.sort(key=lambda each: each.context.end, reverse=True)
    ranked.sort(key=lambda each: (each.row, len(each.context.members)))
    return list(dict.fromkeys(each.text for each in ranked))


def _days(texts: list[Text]) -> list[str]:
    return list(filter(None, map(stated_day, _by_trust(texts))))


def _number(identifier: str) -> str:
    """The same for every spelling of one company's number."""
    return re.sub(r"^(DK|GB|IE)?0*", "", re.sub(r"[\s.]", "", identifier).upper())


def _entities(report: Report) -> set[tuple[str, str]]:
    """The country of the register and the identifier, for each entity that has a number in a register."""
    named = {(context.scheme, context.entity) for context in report.contexts.values()}
    entities = {(country_of_scheme(scheme), entity) for scheme, entity in named}
    return {(country, entity) for country, entity in entities if country is not None}


def _company(source: Source, stated: list[Text], entities: set[tuple[str, str]]) -> str:
    """The number that the report states, or else that of its contexts. Of several, the one that both give counts."""
    in_contexts = sorted(entity for _, entity in entities)
    numbers = set(map(_number, in_contexts))
    candidates = _by_trust(stated)
    candidates = [each for each in candidates if _number(each) in numbers] or candidates or in_contexts
    for other in candidates:
        if _number(other) != _number(candidates[0]):
            both = f"{quoted(candidates[0])} and {quoted(other)}"
            raise Refusal(source.name, f"it is about both {both}. Download it again.")
    return candidates[0] if candidates else ""


def _other_companies(company: str, entities: set[tuple[str, str]]) -> set[str]:
    """Those with another number in the company's own register. An LEI beside a national number is no other company."""
    registers = {country for country, entity in entities if _number(entity) == _number(company)}
    return {entity for country, entity in entities if country in registers and _number(entity) != _number(company)}


def _country(taxonomies: list[Taxonomy], entities: set[tuple[str, str]]) -> str:
    """A register says more than a taxonomy, which another country may borrow."""
    of_registers = sorted({country for country, _ in entities if country})
    of_taxonomies = [taxonomy.country for taxonomy in taxonomies if taxonomy.country]
    of_both = [country for country in of_taxonomies if country in of_registers]
    return next(iter(of_both + of_registers + of_taxonomies), "")


def _auditor_remark(texts: dict[str, list[Text]]) -> str:
    """A remark in any of the opinions outweighs a clean one."""
    doubt = "".join(each.text for each in texts["going_concern_doubt"])
    opinions = [each.text for each in texts["opinion"]] or [""]
    return max(has_remark(opinion, doubt) for opinion in opinions)


def _is_correction(texts: dict[str, list[Text]]) -> bool:
    is_flagged = any(each.text.lower() in ("true", "1") for each in texts["is_correction"])
    return is_flagged or any(each.text.upper().endswith("/A") for each in texts["report_type"])


def read_cover(source: Source, report: Report, facts: dict[Taxonomy, list[Fact]]) -> Cover:
    texts = _texts(source, report, facts)
    entities = _entities(report)
    company = _company(source, texts["company_id"], entities)
    others = _other_companies(company, entities)
    for name, found in texts.items():
        texts[name] = [each for each in found if each.context.entity not in others]

    details = {"company_id": company, "country": _country(list(facts), entities), "name": report.company_name}
    for name in ("name", "founded_on", "postal_code", "legal_form"):
        if texts[name]:
            details[name] = _by_trust(texts[name])[0]
    if details["country"] == "DK":
        details["legal_form"] = form_in_name(details["name"])
    details["auditor_remark"] = _auditor_remark(texts)
    if _is_correction(texts):
        details["is_correction"] = "1"
    return Cover(
        details,
        is_interim=any(_INTERIM.search(each.text) for each in texts["report_type"]),
        closing_dates=_days(texts["closing_date"]),
        start_dates=_days(texts["start_date"]),
        periods={(each.context.start, each.context.end) for each in texts["closing_date"]},
        others=others,
    )
