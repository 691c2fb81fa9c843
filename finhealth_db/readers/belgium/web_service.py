"""Reads the JSON of the National Bank's web service. It follows the published shape, and has met no real reply.

The accounts have no company number, dates or form. Those are in the company's list of references,
which may come before or after them in the load, so the accounts wait until every file has been seen.
"""

import re
from collections.abc import Iterator
from typing import Any

from finhealth_db.progress import log
from finhealth_db.readers.base import Options, Reading, Refusal, Source
from finhealth_db.readers.belgium.register import IN_LIQUIDATION
from finhealth_db.readers.belgium.spellings import enterprise_number, is_correcting_deposit, is_other_documents
from finhealth_db.readers.belgium.whole_filing import PRIOR_YEAR, Entry, whole_filing
from finhealth_db.readers.tables.headers import recognise
from finhealth_db.text import quoted

_FROM_REFERENCE = {
    "company_id": "enterprisenumber", "format": "modeltype", "filed_on": "depositdate", "deposit_type": "deposittype",
    "start_date": "startdate", "closing_date": "enddate", "currency": "currency", "reference": "referencenumber",
    "name": "enterprisename", "legal_form": "legalform", "postal_code": "postalcode", "nace": "activitycode",
    "legal_situation": "legalsituation",
}  # fmt: skip
_SHAPE = "it is JSON, but neither accounts with Rubrics nor a list of references from the National Bank. Save a table as CSV."
# The enterprise number in the name of a file. It counts only where no document states one.
_NAMED = "named_company"
Facts = dict[str, str]


def _in_lower_case(content: Any, depth: int = 4) -> Any:
    """The keys, which come in any case, down to those of a rubric."""
    if depth and isinstance(content, dict):
        return {key.lower(): _in_lower_case(value, depth - 1) for key, value in content.items()}
    return [_in_lower_case(each, depth - 1) for each in content] if depth and isinstance(content, list) else content


def _facts(content: dict[str, Any]) -> Facts:
    """The plain values of a reference or of accounts, with its dates and postal code brought to the top."""
    found = dict(content)
    for key in ("exercisedates", "address"):
        found |= content[key] if isinstance(content.get(key), dict) else {}
    if isinstance(form := content.get("legalform"), dict):
        found["legalform"] = next(filter(None, map(form.get, ("legalformcode", "legalform", "value", "code"))), None)
    if not re.fullmatch("(?!00)[0-9]{2,7}", str(found.get("activitycode"))):
        found.pop("activitycode", None)
    return {
        name: re.sub("^lgf:m", "", found[key].strip())
        for name, key in _FROM_REFERENCE.items()
        if isinstance(found.get(key), str) and found[key].strip()
    }


def _amounts(source: Source, rubrics: Any) -> list[Entry]:
    if not isinstance(rubrics, list):
        raise Refusal(source.name, _SHAPE)
    entries = []
    for number, rubric in enumerate(rubrics, 1):
        if not (
            isinstance(rubric, dict)
            and isinstance(rubric.get("code"), str)
            and isinstance(rubric.get("value", 0), str | None)
            and rubric.get("period") in ("N", "NM1")
        ):
            raise Refusal(
                source.name, f"rubric {number} lacks a Code, a Value or a Period of N or NM1. Download it again."
            )
        entries.append(
            Entry(0, rubric["code"].strip().upper() + PRIOR_YEAR * (rubric["period"] == "NM1"), rubric["value"] or "")
        )
    return entries


class WebService:
    def __init__(self) -> None:
        self._references: dict[str, Facts] = {}
        self._waiting: list[tuple[Source, Facts, list[Entry]]] = []

    def take(self, source: Source, content: Any) -> None:
        documents = _in_lower_case(content if isinstance(content, list) else [content])
        if not all(isinstance(each, dict) and isinstance(each.get("referencenumber"), str) for each in documents):
            raise Refusal(source.name, _SHAPE)
        # The list is asked for by company number, and may not repeat it. Users name the file after it.
        found = re.findall(r"(?<![0-9])[01][0-9]{3}\.?[0-9]{3}\.?[0-9]{3}(?![0-9])", source.name)
        numbers = list(filter(None, map(enterprise_number, found)))
        named = {_NAMED: numbers[-1]} if numbers else {}
        accounts = [
            (source, named | _facts(each), _amounts(source, each["rubrics"])) for each in documents if "rubrics" in each
        ]
        self._references |= {
            each["referencenumber"].strip(): named | _facts(each) for each in documents if "rubrics" not in each
        }
        self._waiting += accounts
        # Read now, since the member of an archive is gone by the end of the load.
        assert source.sha256

    def waiting(self, options: Options) -> Iterator[tuple[Source, Iterator[Reading]]]:
        self._warn_of_missing_accounts()
        return ((source, self._read(source, own, amounts, options)) for source, own, amounts in self._waiting)

    def _warn_of_missing_accounts(self) -> None:
        """A list names every deposit, so it shows when accounts in this load have since been corrected."""
        if self._references and not self._waiting:
            log.warning("A list of references holds no accounts. Load it together with the accounts that it lists.")
        given = {own["reference"] for _, own, _ in self._waiting if "reference" in own}
        loaded: dict[tuple[object, ...], str] = {}
        for number, facts in sorted(self._references.items()):
            if is_other_documents(facts.get("format", "")):
                continue
            year = (facts.get("company_id", facts.get(_NAMED)), facts.get("closing_date"))
            if number in given:
                loaded[year] = number
            elif year in loaded and is_correcting_deposit(facts.get("deposit_type", "")):
                log.warning(
                    "The deposit %s corrects %s, and is not in this load. Download and load it too.",
                    quoted(number),
                    quoted(loaded[year]),
                )

    def _company(self, source: Source, named: str | None, given: str | None) -> str:
        """For accounts whose documents do not state their company."""
        if given is None:
            if named is None:
                raise Refusal(
                    source.name,
                    "it does not say its company. Put the enterprise number in the name of the list of references, or pass --set company_id=NUMBER.",
                )
            return named
        if named and len({facts[_NAMED] for facts in self._references.values() if _NAMED in facts}) > 1:
            raise Refusal(
                source.name, "the lists of references are named after several companies. Leave out --set company_id."
            )
        if named and named[1:] not in re.sub("[^0-9]", "", given):
            log.warning("%s is stored under --set company_id, though a file's name has %s.", source.name, named)
        return given

    def _read(self, source: Source, own: Facts, amounts: list[Entry], options: Options) -> Iterator[Reading]:
        number = own.get("reference", "")
        facts = own | self._references.get(number, {})
        constants = {recognise(name).name: text for name, text in options.constants.items()}
        if "closing_date" not in facts and "closing_date" not in constants:
            raise Refusal(
                source.name,
                f"its dates are in the company's list of references. Load a list that has {number} with it.",
            )
        named = facts.pop(_NAMED, None)
        if "company_id" not in facts:
            facts["company_id"] = self._company(source, named, constants.get("company_id"))
        details = {name: Entry(0, _FROM_REFERENCE[name], text) for name, text in facts.items()}
        if facts.get("legal_situation", "").zfill(3) in IN_LIQUIDATION:
            details["liquidation_flag"] = Entry(0, "legalsituation", "true")
        yield from whole_filing(source.name, details, amounts, options, decimal=".")
