"""Reads what a report says of itself."""

import re
from collections.abc import Iterator

from finhealth_db.readers.abroad.denmark import form_in_name, has_remark
from finhealth_db.readers.abroad.tables import table
from finhealth_db.readers.abroad.taxonomies import Taxonomy
from finhealth_db.readers.base import Refusal, Source
from finhealth_db.readers.formats.xbrl import Fact, Report
from finhealth_db.text import quoted

# A word in the scheme of an entity's identifier, and the country of that register. An LEI has none.
_SCHEMES = {"dcca.dk": "DK", "companieshouse": "GB", "sec.gov": "US", "iso/17442": "", "lei": ""}
_INTERIM = re.compile("^(10-Q|8-K|6-K)|halvår|delår|kvartal|interim|half.?year|quarter", re.IGNORECASE)


class Interim(Exception):
    """The report is not an annual one."""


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


def read_cover(source: Source, report: Report, facts: dict[Taxonomy, list[Fact]]) -> dict[str, str]:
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
