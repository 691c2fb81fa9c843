"""Reads the annual accounts that INPI publishes as XML. Each amount is a box of the tax forms."""

import re
from collections import defaultdict
from datetime import date, timedelta
from decimal import Decimal

from finhealth_db.readers.abroad.accounts import DATES, Accounts, converted
from finhealth_db.readers.abroad.tables import table
from finhealth_db.readers.base import Source
from finhealth_db.readers.formats.documents import Element
from finhealth_db.readers.formats.xbrl import plain_number

_SPACE = "{fr:inpi:odrncs:bilansSaisisXML}"
ROOT = f"{_SPACE}bilans"
# The table and format of each type. Banks and insurers have forms of their own, whose amounts are not read.
_TYPES = {"C": ("france_full", "full"), "S": ("france_simplified", "abbreviated"), "K": ("france_full", "consolidated")}
_DETAILS = {
    "company_id": "siren", "closing_date": "date_cloture_exercice", "filed_on": "date_depot", "name": "denomination",
    "currency": "code_devise", "reference": "num_depot",
}  # fmt: skip


def _start(source: Source, identity: dict[str, str]) -> str:
    """The day after the last closing. A first year has none."""
    if not (previous := identity.get("date_cloture_exercice_n-1", "")).strip("0"):
        return ""
    day: date | None = converted(source.name, "date_cloture_exercice_n-1", previous, DATES.cell)
    return str(day + timedelta(1)) if day and previous < identity.get("date_cloture_exercice", "") else ""


def _accounts(source: Source, filing: Element) -> Accounts:
    identity = {
        part.tag.removeprefix(_SPACE): (part.text or "").strip() for part in filing.iterfind(f"{_SPACE}identite/*")
    }
    details = {name: identity.get(tag, "") for name, tag in _DETAILS.items()}
    if not details["filed_on"].strip("0"):
        del details["filed_on"]
    details |= {"country": "FR", "start_date": _start(source, identity)}
    if activity := re.fullmatch("(?!00)([0-9]{4})[A-Z]", identity.get("code_activite", "")):
        details["nace"] = activity[1]
    if postal_codes := re.findall(r"\b[0-9]{5}\b", identity.get("adresse", "")):
        details["postal_code"] = postal_codes[-1]
    if identity.get("code_type_bilan") not in _TYPES:
        return Accounts(details)
    name, details["format"] = _TYPES[identity["code_type_bilan"]]
    values: dict[str, set[Decimal]] = defaultdict(set)
    for box in filing.iter(f"{_SPACE}liasse"):
        for column in ("m1", "m2", "m3", "m4"):
            if (key := f"{box.get('code')}.{column}") in table(name).concepts and (text := box.get(column)):
                values[key].add(converted(source.name, key, text.strip(), plain_number, box.sourceline))  # type: ignore[arg-type]
    return Accounts(details, *table(name).amounts(values), is_group=details["format"] == "consolidated")


def read_inpi(source: Source, root: Element) -> list[Accounts]:
    return [_accounts(source, filing) for filing in root.iterfind(f"{_SPACE}bilan")]
