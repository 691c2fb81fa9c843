"""Reads the annual accounts that INPI publishes, as XML or JSON. Each amount is a box of the tax forms.

The JSON and the boxes of a group follow what other programs expect of INPI's files. We have met no real one.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from finhealth_db.progress import log
from finhealth_db.readers.abroad.accounts import Accounts, converted, stated_day
from finhealth_db.readers.abroad.tables import table
from finhealth_db.readers.base import Refusal, Source
from finhealth_db.readers.formats.documents import Element, member, text_at
from finhealth_db.readers.formats.xbrl import plain_number

_SPACE = "{fr:inpi:odrncs:bilansSaisisXML}"
ROOT = f"{_SPACE}bilans"
# The table and format of each type. Banks and insurers have forms of their own, whose amounts are not read.
_TYPES = {"C": ("france_full", "full"), "S": ("france_simplified", "abbreviated"), "K": ("france_full", "consolidated")}
_COLUMNS = ("m1", "m2", "m3", "m4")


class _Place(NamedTuple):
    tag: str
    key: str
    # JSON repeats some details outside the accounts.
    outer_key: str = ""


# Where XML and JSON have each detail.
_IDENTITY = {
    "company_id": _Place("siren", "siren", "siren"),
    "name": _Place("denomination", "denomination", "denomination"),
    "closing_date": _Place("date_cloture_exercice", "dateClotureExercice", "dateCloture"),
    "filed_on": _Place("date_depot", "dateDepot", "dateDepot"),
    "currency": _Place("code_devise", "codeDevise"),
    "reference": _Place("num_depot", "numDepot", "numChrono"),
    "previous_closing": _Place("date_cloture_exercice_n-1", "dateClotureExerciceNMoins1"),
    "activity": _Place("code_activite", "codeActivite"),
    "address": _Place("adresse", "adresse"),
    "type": _Place("code_type_bilan", "codeTypeBilan", "typeBilan"),
}


class _Box(NamedTuple):
    # Its code and column, as in CO.m3.
    key: str
    text: str
    line: int = 0


def _start(previous_closing: str) -> str:
    """The day after the last closing. A first year has none."""
    day = stated_day(previous_closing)
    return str(date.fromisoformat(day) + timedelta(1)) if day else ""


def _accounts(source: Source, identity: dict[str, str], boxes: Iterable[_Box]) -> Accounts:
    details = identity | {"country": "FR"}
    details["start_date"] = _start(details.pop("previous_closing"))
    if activity := re.fullmatch("(?!00)([0-9]{4})[A-Z]", details.pop("activity").replace(".", "")):
        details["nace"] = activity[1]
    if postal_codes := re.findall(r"\b[0-9]{5}\b", details.pop("address")):
        details["postal_code"] = postal_codes[-1]
    kind = details.pop("type")
    if kind not in _TYPES:
        return Accounts(details)
    name, details["format"] = _TYPES[kind]
    values: dict[str, set[Decimal]] = defaultdict(set)
    for key, text, line in boxes:
        if text and key in table(name).concepts:
            values[key].add(converted(source.name, key, text, plain_number, line))
    return Accounts(details, *table(name).amounts(values), is_group=details["format"] == "consolidated")


def _xml_boxes(filing: Element) -> Iterator[_Box]:
    for box in filing.iter(f"{_SPACE}liasse"):
        for column in _COLUMNS:
            yield _Box(f"{box.get('code')}.{column}", box.get(column, "").strip(), box.sourceline)  # type: ignore[arg-type]


def read_inpi(source: Source, root: Element) -> list[Accounts]:
    found = []
    for filing in root.iterfind(f"{_SPACE}bilan"):
        identity = {
            name: filing.findtext(f"{_SPACE}identite/{_SPACE}{place.tag}", "").strip()
            for name, place in _IDENTITY.items()
        }
        found.append(_accounts(source, identity, _xml_boxes(filing)))
    return found


def _list_at(content: Any, *path: str) -> list[Any]:
    found = member(content, *path)
    return found if isinstance(found, list) else []


def _json_boxes(filing: Any) -> Iterator[_Box]:
    for page in _list_at(filing, "detail", "pages"):
        for box in _list_at(page, "liasses"):
            for column in _COLUMNS:
                yield _Box(f"{text_at(box, 'code')}.{column}", text_at(box, column))


def _json_accounts(source: Source, record: Any) -> Accounts:
    filing = member(record, "bilanSaisi", "bilan")
    identity = {
        name: text_at(filing, "identite", place.key) or text_at(record, place.outer_key)
        for name, place in _IDENTITY.items()
    }
    return _accounts(source, identity, _json_boxes(filing))


def _is_withdrawn(record: Any) -> bool:
    return member(record, "deleted") is True


def read_reply(source: Source, content: Any) -> list[Accounts] | None:
    """One filing, a list of filings, or all of a company's documents. None for JSON that is not INPI's."""
    if member(content, "bilansSaisis") is not None:
        records = _list_at(content, "bilansSaisis")
    else:
        records = content if isinstance(content, list) else [content]
        if not any(member(record, "siren") or member(record, "bilanSaisi") for record in records):
            return None
    standing = [record for record in records if not _is_withdrawn(record)]
    if len(standing) < len(records):
        log.warning("%s: filings that INPI has withdrawn are left out (%d).", source.name, len(records) - len(standing))
    if not all(member(record, "bilanSaisi") for record in standing):
        raise Refusal(source.name, "it has a SIREN, but no accounts (bilanSaisi). Download INPI's bilans saisis.")
    return [_json_accounts(source, record) for record in standing]
