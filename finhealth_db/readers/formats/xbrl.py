"""Reads the facts of XBRL in any taxonomy: an instance, an inline report, xBRL-JSON, or the SEC's company facts.

It needs no schema. What a concept means is left to the caller, and so is a value that can't be read.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from lxml import etree

from finhealth_db.readers.base import BadValue, Refusal, Source
from finhealth_db.readers.formats import xbrl_inline
from finhealth_db.readers.formats.documents import Element, member, text_at
from finhealth_db.readers.formats.xbrl_dates import iso_date
from finhealth_db.text import quoted

_INSTANCE = "{http://www.xbrl.org/2003/instance}"
_JSON_ASPECTS = {"concept", "entity", "period", "unit", "language", "noteId"}
# The formats of numbers in the registries of inline transformations, without their hyphens, and each one's decimal mark.
_DECIMAL_MARKS = {
    **dict.fromkeys(["numdotdecimal", "numdotdecimalapos", "numdotdecimalin", "numcommadot", "numspacedot"], "."),
    **dict.fromkeys(["numcommadecimal", "numcommadecimalapos", "numdotcomma", "numspacecomma", "numcomma"], ","),
}
# In these a word stands between the units and the cents, as in "5 euro 20".
_UNITS_AND_CENTS = ("numunitdecimal", "numunitdecimalapos", "numunitdecimalin")
_ZEROS = ("zerodash", "numdash", "fixedzero")
# The formats that give a text of their own, whatever the page shows.
_FIXED_TEXTS = {
    **dict.fromkeys(["booleantrue", "fixedtrue"], "true"),
    **dict.fromkeys(["booleanfalse", "fixedfalse"], "false"),
    **dict.fromkeys(["nocontent", "fixedempty"], ""),
}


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
    # Only inline: how the text gives the value. A date that fits its format comes as 2024-12-31, with no format.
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
    # Only inline: the ids of the continuations at which a text breaks off. Such a text is left empty.
    broken_texts: list[str] = field(default_factory=list)

    def context_of(self, fact: Fact, source: Source) -> Context:
        if fact.context not in self.contexts:
            raise Refusal(
                source.name,
                f"the fact on line {fact.line} has no context. "
                "If the filing has several pages, load them all from a folder of their own. Otherwise download it again.",
            )
        return self.contexts[fact.context]


def plain_number(text: str) -> Decimal:
    if not re.fullmatch(r"[-+]?([0-9]{1,40}(\.[0-9]{0,40})?|\.[0-9]{1,40})([eE][-+]?[0-9]{1,2})?", text):
        raise BadValue("is not a number. Download the filing again.")
    return Decimal(text)


def _without_format(text: str, format_name: str) -> str:
    if format_name in _DECIMAL_MARKS:
        whole, _, fraction = text.partition(_DECIMAL_MARKS[format_name])
    elif format_name not in _UNITS_AND_CENTS:
        raise BadValue(f"has the format {quoted(format_name)}, which is not read. Load the amounts as a table.")
    elif found := re.fullmatch(r"(.*[0-9]) ?[^0-9., ][^0-9]*([0-9]{1,2})[^0-9]*", unicodedata.normalize("NFKC", text)):
        whole, fraction = found[1], found[2].zfill(2)
    else:
        raise BadValue(f"is not a number in the format {format_name}. Download the filing again.")
    # A last group of another length shows that the filer took the separator for a decimal mark.
    if not re.fullmatch(r"[0-9]*|([0-9]{1,3}[.,'’`´′\s]+)+[0-9]{3}", whole.strip()):
        raise BadValue(f"is not a number in the format {format_name}. Download the filing again.")
    return f"{re.sub('[^0-9]', '', whole)}.{fraction.replace(' ', '')}"


def number(fact: Fact) -> Decimal | None:
    """None for a fact that is left empty. `decimals` says how exact a value is, and never scales it."""
    text = fact.text
    if fact.format in _ZEROS or (fact.format == "numwordsen" and text.lower() in ("no", "none", "nil", "zero")):
        return Decimal(0)
    if not text:
        return None
    if fact.format:
        text = _without_format(text, fact.format)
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


def _inline_value(element: Element, texts: xbrl_inline.Texts) -> tuple[str, str]:
    """A fact's text, and the format that is still to be applied to it."""
    if element.get("{http://www.w3.org/2001/XMLSchema-instance}nil") in ("true", "1"):
        return "", ""
    format_name = element.get("format", "").strip().rpartition(":")[2].replace("-", "")
    if format_name in _FIXED_TEXTS:
        return _FIXED_TEXTS[format_name], ""
    text = texts.of(element)
    if element.get("unitRef") is None and (day := iso_date(format_name, text)):
        return day, ""
    return text, format_name


def _inline_facts(pages: Sequence[Element], texts: xbrl_inline.Texts, units: dict[Any, str]) -> Iterator[Fact]:
    """Of every target. A listed company in Denmark or the UK puts its national number in a second one."""
    for element in xbrl_inline.elements(pages, "nonFraction", "nonNumeric"):
        text, format_name = _inline_value(element, texts)
        yield _fact(
            element,
            _resolved(element.get("name", ""), element.nsmap),
            text,
            units,
            format=format_name,
            scale=element.get("scale", "0").strip(),
            is_negated=element.get("sign") == "-",
        )


def from_xml(root: Element, *other_pages: Element) -> Report | None:
    """None for XML that is no XBRL. An inline report may have several pages."""
    pages = [root, *other_pages]
    is_instance = root.tag == f"{_INSTANCE}xbrl"
    if not is_instance and next(xbrl_inline.elements(pages, "*"), None) is None:
        return None
    report, units = Report(), {}
    for page in pages:
        for unit in page.iter(f"{_INSTANCE}unit"):
            units[unit.get("id")] = unit.findtext(f"{_INSTANCE}measure", "").strip().rpartition(":")[2]
        for context in page.iter(f"{_INSTANCE}context"):
            report.contexts[context.get("id", "")] = _context(context)
        for reference in page.iter("{*}schemaRef"):
            report.schema = report.schema or reference.get("{http://www.w3.org/1999/xlink}href", "")
    if is_instance:
        report.facts = list(_instance_facts(root, units))
    else:
        texts = xbrl_inline.Texts(pages)
        report.facts = list(_inline_facts(pages, texts, units))
        report.broken_texts = texts.broken
    return report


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
