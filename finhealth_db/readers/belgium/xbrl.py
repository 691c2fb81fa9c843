"""Reads the National Bank's XBRL, in today's taxonomy (cbso) and the old one (pfs).

xbrl_cbso.csv and xbrl_pfs.csv name the facts of the rubrics that models use. In cbso a fact is its metric
and its sorted dimension members, less the period. Other numbers are kept under the name of their fact.
Lists of directors and holdings are never read.
"""

import csv
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from lxml import etree

from finhealth_db.readers.base import Options, Reading, Refusal, Source
from finhealth_db.readers.belgium.whole_filing import PRIOR_YEAR, Entry, whole_filing
from finhealth_db.schema.items import BY_RUBRIC
from finhealth_db.text import quoted

LARGEST_XML = 100 * 2**20
_INSTANCE = "{http://www.xbrl.org/2003/instance}"
_CBSO_DETAILS = {
    "str2 bas:m29 part:m2 psn:m1": "name",
    "list bas:m30 part:m2 psn:m1": "legal_form",
    "str2 bas:m30 part:m2 psn:m1": "legal_form_in_words",
    "bln1 bas:m28 dcl:m2 part:m2": "is_correction",
    "bln1 bas:m28 dcl:m39 part:m2": "liquidation_flag",
    "list bas:m31 ctc:m4 part:m2 psn:m1": "postal_code",
    "dte1 bas:m27 mmt:m1 part:m2": "start_date",
    "dte1 bas:m27 mmt:m2 part:m2": "closing_date",
}
_PFS_DETAILS = {
    "name": "{*}EntityName/{*}EntityCurrentLegalName",
    "legal_form": "{*}EntityForm/*",
    "postal_code": "{*}EntityAddress/{*}PostalCodeCity/*",
}
_PFS_FORMS = {"npo": "association", "cons": "consolidated", "full": "full", "abbr": "abbreviated", "mic": "micro"}
# The fact's name, whether it is of the prior year, and its element.
Fact = tuple[str, bool, etree._Element]


@cache
def _rubrics(taxonomy: str) -> dict[str, str]:
    with Path(__file__).with_name(f"xbrl_{taxonomy}.csv").open(encoding="utf-8") as file:
        return {fact: row["rubric"] for row in csv.DictReader(file) for fact in row["facts"].split("|")}


def _parse(source: Source) -> etree._Element:
    if source.path.stat().st_size > LARGEST_XML:
        raise Refusal(source.name, f"it is XML of more than {LARGEST_XML // 2**20} MiB, far more than a filing.")
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True, huge_tree=True
    )
    try:
        root = etree.fromstring(source.path.read_bytes().lstrip(b" \t\r\n"), parser)
    except etree.XMLSyntaxError as error:
        raise Refusal(source.name, f"it is not well-formed XML ({error.msg}). Download it again.") from None
    if root.getroottree().docinfo.doctype:  # type: ignore[union-attr]
        raise Refusal(source.name, "it has a DOCTYPE, which no filing has. Entities are never read. Download it again.")
    if root.tag != f"{_INSTANCE}xbrl":
        raise Refusal(source.name, "it is XML, but not an XBRL filing. Download the filing's XBRL or CSV.")
    return root


def _entry(name: str, element: etree._Element, text: str | None = None) -> Entry:
    return Entry(element.sourceline or 0, name, (element.text or "").strip() if text is None else text)  # type: ignore[arg-type]


def _cbso_facts(source: Source, root: etree._Element) -> Iterator[Fact]:
    contexts: dict[str | None, list[str] | None] = {}
    for context in root.iterfind(f"{_INSTANCE}context"):
        members = []
        for member in context.iterfind(".//{*}explicitMember"):
            # A file may bind any prefix, so a domain is named by the end of its namespace.
            prefix, _, name = (member.text or "").strip().rpartition(":")
            members.append(f"{member.nsmap.get(prefix, prefix).rsplit('/', 1)[-1]}:{name}")
        contexts[context.get("id")] = None if context.find(".//{*}typedMember") is not None else sorted(members)
    for element in root.iterfind("*[@contextRef]"):
        if element.get("contextRef") not in contexts:
            raise Refusal(source.name, f"the fact on line {element.sourceline} has no context. Download it again.")
        if (found := contexts[element.get("contextRef")]) is not None:
            metric = re.sub("^list[0-9]+$", "list", etree.QName(element).localname)
            yield (
                " ".join([metric, *(each for each in found if each not in ("prd:m1", "prd:m2"))]),
                "prd:m2" in found,
                element,
            )


def _pfs_facts(source: Source, root: etree._Element) -> Iterator[Fact]:
    for element in root.iterfind("*[@unitRef]"):
        name, context = etree.QName(element).localname, element.get("contextRef", "")
        if not context.startswith(("Current", "Preceding", "N-2")):
            raise Refusal(
                source.name, f"the year of the fact on line {element.sourceline} can't be told. Download it again."
            )
        yield name + " N-2" * context.startswith("N-2"), context.startswith("Preceding"), element


def _pfs_details(root: etree._Element, form: str) -> dict[str, Entry]:
    paths = {name: f".//{{*}}EntityInformation/{path}" for name, path in _PFS_DETAILS.items()}
    paths |= {
        name: f".//{{*}}{tag}[@contextRef='CurrentInstant']"
        for name, tag in (("start_date", "PeriodStartDate"), ("closing_date", "PeriodEndDate"))
    }
    details = {name: _entry(name, element) for name, path in paths.items() if (element := root.find(path)) is not None}
    return details | {
        "format": Entry(0, "schemaRef", next((name for key, name in _PFS_FORMS.items() if f"-{key}" in form), "other"))
    }


def _note(source: Source, details: dict[str, Entry], name: str, entry: Entry) -> None:
    if entry.text and (first := details.setdefault(name, entry)).text != entry.text:
        problem = f"{entry.key} is both {quoted(first.text)} and {quoted(entry.text)}. Download the filing again."
        raise Refusal(source.name, problem, entry.row)


def _currency(source: Source, root: etree._Element, used: set[str | None]) -> str:
    """A file may bind any prefix to the currencies' namespace, so a currency is told by its three capitals."""
    measures = {unit.get("id"): unit.findtext(f"{_INSTANCE}measure", "") for unit in root.iterfind(f"{_INSTANCE}unit")}
    names = {measures.get(unit, "").strip().rpartition(":")[2] for unit in used}
    currencies = sorted(name for name in names if re.fullmatch("[A-Z]{3}", name))
    if len(currencies) > 1:
        raise Refusal(source.name, f"its amounts are in {' and '.join(currencies)}. Download it again.")
    if used and not currencies:
        raise Refusal(source.name, "the unit of its amounts is not a currency. Download it again.")
    return "".join(currencies)


def read_xbrl(source: Source, options: Options) -> list[Reading]:
    root = _parse(source)
    reference = root.find("{*}schemaRef")
    href = "" if reference is None else reference.get("{http://www.w3.org/1999/xlink}href", "")
    form = href.rsplit("/", 1)[-1].removesuffix(".xsd")
    taxonomy = "pfs" if form.startswith("pfs-") else "cbso" if "/cbso/" in href else None
    if taxonomy is None:
        raise Refusal(
            source.name,
            "it is XBRL, but not in a taxonomy of the National Bank of Belgium. Load its amounts as a table.",
        )
    details = _pfs_details(root, form) if taxonomy == "pfs" else {"format": Entry(0, "schemaRef", form)}
    for identifier in root.iterfind(f"{_INSTANCE}context/{_INSTANCE}entity/{_INSTANCE}identifier"):
        _note(source, details, "company_id", _entry("identifier", identifier))
    amounts: list[Entry] = []
    money_units = set()
    for name, is_prior, element in (_pfs_facts if taxonomy == "pfs" else _cbso_facts)(source, root):
        if element.get("unitRef") is not None:
            rubric = _rubrics(taxonomy).get(name)
            amounts.append(_entry((rubric or name) + PRIOR_YEAR * is_prior, element))
            if rubric in BY_RUBRIC and BY_RUBRIC[rubric].is_money:
                money_units.add(element.get("unitRef"))
        elif name in _CBSO_DETAILS and not is_prior:
            text = re.sub(r"^\w+:m", "", (element.text or "").strip()) if name.startswith("list") else None
            _note(source, details, _CBSO_DETAILS[name], _entry(_CBSO_DETAILS[name], element, text))
    # A filer writes the form out where the list has no code for it.
    if (words := details.pop("legal_form_in_words", None)) and "legal_form" not in details:
        details["legal_form"] = words
    details["currency"] = Entry(0, "unit", _currency(source, root, money_units))
    # Part of the old taxonomy's notes is not mapped, and must stay unknown rather than nil.
    mapped = BY_RUBRIC.keys() & _rubrics(taxonomy).values() if taxonomy == "pfs" else None
    return whole_filing(source.name, details, amounts, options, decimal=".", only_nil=mapped)
