"""Reads the facts of XBRL in any taxonomy: an instance, an inline report, xBRL-JSON, or the SEC's company facts.

It needs no schema. What a concept means is left to the caller, and so is a value that can't be read.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from lxml import etree

from finhealth_db.readers.base import BadValue, Refusal, Source
from finhealth_db.readers.formats.documents import Element, member, text_at
from finhealth_db.text import quoted

_INSTANCE = "{http://www.xbrl.org/2003/instance}"
_INLINE = [f"{{http://www.xbrl.org/{year}/inlineXBRL}}" for year in (2008, 2013)]
# Inline notes nest and can fill pages. No name, date or number is this long.
_LONGEST_TEXT = 500
_JSON_ASPECTS = {"concept", "entity", "period", "unit", "language", "noteId"}
# The formats of numbers in the registries of inline transformations, without their hyphens, and each one's decimal mark.
_DECIMAL_MARKS = {
    **dict.fromkeys(["numdotdecimal", "numdotdecimalapos", "numdotdecimalin", "numcommadot", "numspacedot"], "."),
    **dict.fromkeys(["numcommadecimal", "numcommadecimalapos", "numdotcomma", "numspacecomma", "numcomma"], ","),
}
_ZEROS = ("zerodash", "numdash", "fixedzero")


class Context(NamedTuple):
    scheme: str
    entity: str
    # The first and last day, as 2024-12-31. An instant has no start.
    start: str
    end: str
    # The namespace and name of the member of each dimension.
    members: tuple[tuple[str, str], ...] = ()
    # Whether a dimension has a value of the filer's own, as in a list of directors.
    is_typed: bool = False
    line: int = 0


class Fact(NamedTuple):
    namespace: str
    name: str
    context: str
    text: str
    # The name of the unit's measure, such as EUR or pure. None for a fact that is no number.
    unit: str | None
    line: int = 0
    decimals: str = ""
    # The names of the tuples that it stands in, from the outermost.
    parents: tuple[str, ...] = ()
    # Only inline: how the text gives the value.
    format: str = ""
    scale: str = "0"
    is_negated: bool = False
    # Only in company facts: the form that stated it, and when.
    form: str = ""
    filed_on: str = ""

    @property
    def currency(self) -> str | None:
        """A file may bind any prefix to the currencies' namespace, so a currency is told by its three capitals."""
        return self.unit if re.fullmatch("[A-Z]{3}", self.unit or "") else None


@dataclass
class Report:
    facts: list[Fact] = field(default_factory=list)
    contexts: dict[str, Context] = field(default_factory=dict)
    # The address of its first schema.
    schema: str = ""
    # Company facts gather many filings, and name the company outside any fact.
    is_history: bool = False
    company_name: str = ""

    def context_of(self, fact: Fact, source: Source) -> Context:
        if fact.context not in self.contexts:
            raise Refusal(source.name, f"the fact on line {fact.line} has no context. Download it again.")
        return self.contexts[fact.context]


def plain_number(text: str) -> Decimal:
    if not re.fullmatch(r"[-+]?([0-9]{1,40}(\.[0-9]{0,40})?|\.[0-9]{1,40})([eE][-+]?[0-9]{1,2})?", text):
        raise BadValue("is not a number. Download the filing again.")
    return Decimal(text)


def number(fact: Fact) -> Decimal | None:
    """None for a fact that is left empty. `decimals` says how exact a value is, and never scales it."""
    text = fact.text
    if fact.format in _ZEROS or (fact.format == "numwordsen" and text.lower() in ("no", "none", "nil", "zero")):
        return Decimal(0)
    if not text:
        return None
    if fact.format:
        if fact.format not in _DECIMAL_MARKS:
            raise BadValue(f"has the format {quoted(fact.format)}, which is not read. Load the amounts as a table.")
        whole, _, fraction = text.partition(_DECIMAL_MARKS[fact.format])
        # A last group of another length shows that the filer took the separator for a decimal mark.
        if not re.fullmatch(r"[0-9]*|([0-9]{1,3}[.,'’\s]+)+[0-9]{3}", whole := whole.strip()):
            raise BadValue(f"is not a number in the format {fact.format}. Download the filing again.")
        text = f"{re.sub('[^0-9]', '', whole)}.{fraction.strip()}"
    if not re.fullmatch("-?[0-9]{1,2}", fact.scale):
        raise BadValue(f"has the scale {quoted(fact.scale)}. Download the filing again.")
    value = plain_number(text).scaleb(int(fact.scale))
    return -value if fact.is_negated else value


def _last_day(moment: str) -> str:
    """A period that ends at the start of 1 January ends on 31 December."""
    day, _, time = moment.strip().partition("T")
    try:
        return str(date.fromisoformat(day[:10]) - timedelta(time.startswith("00:00:00")))
    except (ValueError, OverflowError):
        return day


def _resolved(name: str, namespaces: Any) -> tuple[str, str]:
    """An unbound prefix stands for its own namespace."""
    prefix, _, local = name.strip().rpartition(":")
    namespace = namespaces.get(prefix or None)
    return namespace if isinstance(namespace, str) else prefix, local


def _line(element: Element) -> int:
    return element.sourceline or 0  # type: ignore[return-value]


def _context(element: Element) -> Context:
    texts, members, scheme, line = {}, [], "", 0
    for part in element.iter(etree.Element):
        name = part.tag.rpartition("}")[2]
        texts[name] = (part.text or "").strip()
        if name == "explicitMember":
            members.append(_resolved(texts[name], part.nsmap))
        elif name == "identifier":
            scheme, line = part.get("scheme", ""), _line(part)
    start, end = texts.get("startDate", "")[:10], _last_day(texts.get("instant") or texts.get("endDate", ""))
    return Context(scheme, texts.get("identifier", ""), start, end, tuple(members), "typedMember" in texts, line)


def _fact(element: Element, name: tuple[str, str], text: str, units: dict[Any, str], **more: Any) -> Fact:
    unit = None if element.get("unitRef") is None else units.get(element.get("unitRef"), "")
    context, decimals = element.get("contextRef", ""), element.get("decimals", "")
    return Fact(*name, context, text.strip(), unit, _line(element), decimals, **more)


def _instance_facts(root: Element, units: dict[Any, str]) -> Iterator[Fact]:
    for element in root.iterfind(".//*[@contextRef]"):
        namespace, _, name = element.tag.lstrip("{").rpartition("}")
        parents = tuple(parent.tag.rpartition("}")[2] for parent in element.iterancestors())[-2::-1]
        yield _fact(element, (namespace, name), element.text or "", units, parents=parents)


def _shown_text(element: Element) -> str:
    text = ""
    for piece in element.itertext():
        if len(text := text + str(piece[:_LONGEST_TEXT])) >= _LONGEST_TEXT:
            break
        text = text.lstrip()
    return " ".join(text.split())


def _inline_facts(root: Element, units: dict[Any, str]) -> Iterator[Fact]:
    elements = list(root.iter(*(space + tag for space in _INLINE for tag in ("nonFraction", "nonNumeric"))))
    # The prefixes are looked up first, since a fact may stand in text that another fact excludes.
    names = [_resolved(element.get("name", ""), element.nsmap) for element in elements]
    etree.strip_elements(root, *(f"{space}exclude" for space in _INLINE), with_tail=False)
    for element, name in zip(elements, names, strict=True):
        is_nil = element.get("{http://www.w3.org/2001/XMLSchema-instance}nil") in ("true", "1")
        yield _fact(
            element,
            name,
            "" if is_nil else _shown_text(element),
            units,
            format="" if is_nil else element.get("format", "").strip().rpartition(":")[2].replace("-", ""),
            scale=element.get("scale", "0").strip(),
            is_negated=element.get("sign") == "-",
        )


def from_xml(root: Element) -> Report | None:
    """None for XML that is no XBRL."""
    is_instance = root.tag == f"{_INSTANCE}xbrl"
    if not is_instance and next(root.iter(*(f"{space}*" for space in _INLINE)), None) is None:
        return None
    units = {
        unit.get("id"): unit.findtext(f"{_INSTANCE}measure", "").strip().rpartition(":")[2]
        for unit in root.iter(f"{_INSTANCE}unit")
    }
    contexts = {element.get("id", ""): _context(element) for element in root.iter(f"{_INSTANCE}context")}
    schema = next((each.get("{http://www.w3.org/1999/xlink}href", "") for each in root.iter("{*}schemaRef")), "")
    return Report(list((_instance_facts if is_instance else _inline_facts)(root, units)), contexts, schema)


def _parts(source: Source, content: Any, what: str) -> dict[str, Any]:
    if not isinstance(content, dict):
        raise Refusal(source.name, f"{what} is not laid out as XBRL in JSON is. Download it again.")
    return content


def _xbrl_json(source: Source, content: dict[str, Any]) -> Report:
    report = Report()
    namespaces = _parts(source, member(content, "documentInfo", "namespaces") or {}, '"namespaces"')
    for key, fact in _parts(source, content["facts"], '"facts"').items():
        aspects = _parts(source, member(fact, "dimensions"), f"the fact {quoted(key)}")
        start, _, end = text_at(aspects, "period").rpartition("/")
        members = tuple(_resolved(text_at(aspects, name), namespaces) for name in aspects if name not in _JSON_ASPECTS)
        entity = _resolved(text_at(aspects, "entity"), namespaces)
        report.contexts[key] = Context(*entity, start[:10], _last_day(end), members)
        # The unit of a pure number is left out. Per share, it has a slash.
        unit = text_at(aspects, "unit").partition(":")[2] or None
        concept = _resolved(text_at(aspects, "concept"), namespaces)
        report.facts.append(Fact(*concept, key, text_at(fact, "value"), unit, decimals=text_at(fact, "decimals")))
    return report


def _company_facts(source: Source, content: dict[str, Any]) -> Report:
    report = Report(is_history=True, company_name=text_at(content, "entityName"))
    for taxonomy, concepts in _parts(source, content["facts"], '"facts"').items():
        for name, concept in _parts(source, concepts, quoted(taxonomy)).items():
            for unit, values in _parts(source, member(concept, "units"), quoted(name)).items():
                for value in values if isinstance(values, list) else [None]:
                    start, end = text_at(_parts(source, value, quoted(name)), "start"), text_at(value, "end")
                    period = f"{start}/{end}"
                    report.contexts[period] = Context("http://www.sec.gov/CIK", text_at(content, "cik"), start, end)
                    stated = Fact(taxonomy, name, period, text_at(value, "val"), unit)
                    report.facts.append(stated._replace(form=text_at(value, "form"), filed_on=text_at(value, "filed")))
    return report


def from_json(source: Source, content: Any) -> Report | None:
    """None for JSON that is no XBRL."""
    if member(content, "facts") is None:
        return None
    if "documentInfo" in content:
        return _xbrl_json(source, content)
    return _company_facts(source, content) if "cik" in content else None
