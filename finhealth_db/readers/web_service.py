"""Reads the JSON of the National Bank's web service. It follows the published shape, and has met no real reply.

The accounts have no company number, dates or form. Those are in the company's list of references,
which may come before or after them in the load, so the accounts wait until every file has been seen.
"""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from stdnum.be import vat

from finhealth_db.readers.base import Options, Reading, Refusal, Source
from finhealth_db.readers.whole_filing import PRIOR_YEAR, Entry, whole_filing

LARGEST_JSON = 100 * 2**20
_FROM_REFERENCE = {
    "company_id": "enterprisenumber", "format": "modeltype", "filed_on": "depositdate", "deposit_type": "deposittype",
    "start_date": "startdate", "closing_date": "enddate", "currency": "currency", "reference": "referencenumber",
    "name": "enterprisename", "legal_form": "legalform", "postal_code": "postalcode",
}  # fmt: skip
_SHAPE = "it is JSON, but neither accounts with Rubrics nor a list of references from the National Bank. Save a table as CSV."
Facts = dict[str, str]


def _facts(content: dict[str, Any]) -> Facts:
    """The plain values of a reference or of accounts, with its dates and postal code brought to the top."""
    found = dict(content)
    for key in ("exercisedates", "address"):
        found |= content[key] if isinstance(content.get(key), dict) else {}
    if isinstance(form := content.get("legalform"), dict):
        found["legalform"] = form.get("value") or form.get("code")
    return {
        name: re.sub("^lgf:m", "", found[key].strip())
        for name, key in _FROM_REFERENCE.items()
        if isinstance(found.get(key), str)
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

    def take(self, source: Source) -> None:
        if source.path.stat().st_size > LARGEST_JSON:
            raise Refusal(source.name, f"it is JSON of more than {LARGEST_JSON // 2**20} MiB, far more than a filing.")
        try:
            content = json.loads(
                source.path.read_bytes(),
                parse_float=str,
                parse_int=str,
                object_hook=lambda found: {key.lower(): value for key, value in found.items()},
            )
        except (ValueError, RecursionError) as error:
            raise Refusal(source.name, f"it is not valid JSON ({error}). Download it again.") from None
        documents = content if isinstance(content, list) else [content]
        if not documents or not all(
            isinstance(each, dict) and isinstance(each.get("referencenumber"), str) for each in documents
        ):
            raise Refusal(source.name, _SHAPE)
        # The list is asked for by company number, and does not repeat it. Users name the file after it.
        numbers = [
            digits
            for digits in re.findall(r"(?<![0-9])[01][0-9]{3}\.?[0-9]{3}\.?[0-9]{3}(?![0-9])", source.name)
            if vat.is_valid(digits)
        ]
        named = {"company_id": numbers[-1]} if numbers else {}
        accounts = [
            (source, named | _facts(each), _amounts(source, each["rubrics"])) for each in documents if "rubrics" in each
        ]
        self._references |= {
            each["referencenumber"].strip(): named | _facts(each) for each in documents if "rubrics" not in each
        }
        self._waiting += accounts
        # Read now, since the member of an archive is gone by the end of the load.
        assert source.sha256

    def waiting(self, options: Options) -> Iterator[tuple[Source, Callable[[], list[tuple[str, Reading]]]]]:
        """Each file of accounts, with the function that reads it."""
        return ((source, partial(self._read, source, own, amounts, options)) for source, own, amounts in self._waiting)

    def _read(self, source: Source, own: Facts, amounts: list[Entry], options: Options) -> list[tuple[str, Reading]]:
        facts = own | self._references.get(own["reference"], {})
        if "closing_date" not in facts and "closing_date" not in options.constants:
            raise Refusal(
                source.name,
                f"its dates are in the company's list of references. Load a list that has {own['reference']} with it.",
            )
        if "company_id" in options.constants:
            facts.pop("company_id", None)
        elif "company_id" not in facts:
            raise Refusal(
                source.name,
                "it does not say its company. Put the enterprise number in the name of the list of references, or pass --set company_id=NUMBER.",
            )
        details = {name: Entry(0, _FROM_REFERENCE[name], text) for name, text in facts.items()}
        return [(source.name, whole_filing(source.name, details, amounts, options, decimal="."))]
