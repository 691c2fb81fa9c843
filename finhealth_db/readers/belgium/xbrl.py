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

from finhealth_db.readers.base import Options, Reading, Refusal, Source
from finhealth_db.readers.belgium.whole_filing import PRIOR_YEAR, Entry, whole_filing
from finhealth_db.readers.formats.documents import Element
from finhealth_db.readers.formats.xbrl import Fact, Report
from finhealth_db.schema.items import BY_RUBRIC
from finhealth_db.text import quoted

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
# The end of the path to each fact, through the tuples that hold it.
_PFS_DETAILS = {
    "name": "/EntityInformation/EntityName/EntityCurrentLegalName",
    "legal_form": "/EntityInformation/EntityForm/[^/]+",
    "postal_code": "/EntityInformation/EntityAddress/PostalCodeCity/[^/]+",
}
_PFS_DATES = {"PeriodStartDate": "start_date", "PeriodEndDate": "closing_date"}
_PFS_FORMS = {"npo": "association", "cons": "consolidated", "full": "full", "abbr": "abbreviated", "mic": "micro"}
# A fact's name in our tables, whether it is of the prior year, and the fact.
Named = tuple[str, bool, Fact]


@cache
def _rubrics(taxonomy: str) -> dict[str, str]:
    with Path(__file__).with_name(f"xbrl_{taxonomy}.csv").open(encoding="utf-8") as file:
        return {fact: row["rubric"] for row in csv.DictReader(file) for fact in row["facts"].split("|")}


def _cbso_facts(source: Source, report: Report) -> Iterator[Named]:
    for fact in report.facts:
        if fact.parents or (context := report.context_of(fact, source)).is_typed:
            continue
        # A file may bind any prefix, so a domain is named by the end of its namespace.
        members = sorted(f"{namespace.rsplit('/', 1)[-1]}:{name}" for namespace, name in context.members)
        metric = re.sub("^list[0-9]+$", "list", fact.name)
        name = " ".join([metric, *(each for each in members if each not in ("prd:m1", "prd:m2"))])
        yield name, "prd:m2" in members, fact


def _pfs_facts(source: Source, report: Report) -> Iterator[Named]:
    for fact in report.facts:
        if fact.parents or fact.unit is None:
            continue
        if not fact.context.startswith(("Current", "Preceding", "N-2")):
            raise Refusal(source.name, f"the year of the fact on line {fact.line} can't be told. Download it again.")
        name = f"{fact.name} N-2" if fact.context.startswith("N-2") else fact.name
        yield name, fact.context.startswith("Preceding"), fact


def _pfs_details(report: Report, form: str) -> dict[str, Entry]:
    details = {
        "format": Entry(0, "schemaRef", next((name for key, name in _PFS_FORMS.items() if f"-{key}" in form), "other"))
    }
    for fact in report.facts:
        name = _PFS_DATES.get(fact.name) if fact.context == "CurrentInstant" else None
        if "EntityInformation" in fact.parents:
            path = "/".join(["", *fact.parents, fact.name])
            name = next((key for key, end in _PFS_DETAILS.items() if re.search(f"{end}$", path)), name)
        if name:
            details.setdefault(name, Entry(fact.line, name, fact.text))
    return details


def _note(source: Source, details: dict[str, Entry], name: str, entry: Entry) -> None:
    if entry.text and (first := details.setdefault(name, entry)).text != entry.text:
        problem = f"{entry.key} is both {quoted(first.text)} and {quoted(entry.text)}. Download the filing again."
        raise Refusal(source.name, problem, entry.row)


def _currency(source: Source, money: list[Fact]) -> str:
    currencies = sorted({fact.currency for fact in money if fact.currency})
    if len(currencies) > 1:
        raise Refusal(source.name, f"its amounts are in {' and '.join(currencies)}. Download it again.")
    if money and not currencies:
        raise Refusal(source.name, "the unit of its amounts is not a currency. Download it again.")
    return "".join(currencies)


def read_xbrl(source: Source, root: Element, report: Report | None, options: Options) -> list[Reading]:
    if report is None:
        raise Refusal(source.name, "it is XML, but not an XBRL filing. Download the filing's XBRL or CSV.")
    form = report.schema.rsplit("/", 1)[-1].removesuffix(".xsd")
    taxonomy = "pfs" if form.startswith("pfs-") else "cbso" if "/cbso/" in report.schema else None
    # The bank publishes no inline filings, whose numbers are written in other ways.
    if taxonomy is None or not root.tag.endswith("}xbrl"):
        raise Refusal(
            source.name,
            "it is XBRL, but not in a taxonomy of the National Bank of Belgium, nor in another that finhealth reads. "
            "Load its amounts as a table.",
        )
    details = _pfs_details(report, form) if taxonomy == "pfs" else {"format": Entry(0, "schemaRef", form)}
    for context in report.contexts.values():
        _note(source, details, "company_id", Entry(context.line, "identifier", context.entity))
    amounts: list[Entry] = []
    money = []
    for name, is_prior, fact in (_pfs_facts if taxonomy == "pfs" else _cbso_facts)(source, report):
        if fact.unit is not None:
            rubric = _rubrics(taxonomy).get(name)
            amounts.append(Entry(fact.line, (rubric or name) + PRIOR_YEAR * is_prior, fact.text))
            if rubric in BY_RUBRIC and BY_RUBRIC[rubric].is_money:
                money.append(fact)
        elif name in _CBSO_DETAILS and not is_prior:
            text = re.sub(r"^\w+:m", "", fact.text) if name.startswith("list") else fact.text
            _note(source, details, _CBSO_DETAILS[name], Entry(fact.line, _CBSO_DETAILS[name], text))
    # A filer writes the form out where the list has no code for it.
    if (words := details.pop("legal_form_in_words", None)) and "legal_form" not in details:
        details["legal_form"] = words
    details["currency"] = Entry(0, "unit", _currency(source, money))
    # Part of the old taxonomy's notes is not mapped, and must stay unknown rather than nil.
    mapped = BY_RUBRIC.keys() & _rubrics(taxonomy).values() if taxonomy == "pfs" else None
    return whole_filing(source.name, details, amounts, options, decimal=".", only_nil=mapped)
