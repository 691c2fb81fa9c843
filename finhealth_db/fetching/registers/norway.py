"""The Brønnøysund Register Centre: its register of accounts, and its register of entities for the standing."""

import re
from typing import Any

from finhealth_db.fetching.register import Filing, Record, Register, day_at, entries, parsed, read_record
from finhealth_db.fetching.service import Absent, Service
from finhealth_db.fetching.web import Web
from finhealth_db.readers.fetched import reply_name
from finhealth_db.readers.formats.documents import text_at

_BASE = "https://data.brreg.no"
# Each event, the flag or date that says so, and a pattern for the keys of its date.
_STATES = [
    ("bankruptcy", "konkurs", "konkursdato"),
    ("liquidation", "underAvvikling", "underAvviklingDato"),
    ("dissolution", "underTvangsavviklingEllerTvangsopplosning", "tvangs.*Dato"),
    ("judicial_reorganisation", "underRekonstruksjonsforhandlingDato", "underRekonstruksjonsforhandlingDato"),
    ("liquidation_closed", "slettedato", "slettedato"),
]


def _filings(web: Web, company_id: str) -> list[Filing]:
    """The reply is the accounts themselves, of the latest year only. It has no pages."""
    try:
        with web.latest(f"{_BASE}/regnskapsregisteret/regnskap/{company_id.removeprefix('NO')}") as reply:
            accounts = entries(parsed(reply))
    except Absent as absent:
        if absent.is_lasting_error:
            return [Filing(company_id, reply_name(company_id))]
        raise
    if not accounts:
        return []
    version = max((day_at(each, "regnskapsperiode", "tilDato"), text_at(each, "journalnr")) for each in accounts)
    return [Filing(company_id, reply_name(company_id, *version), content=reply)]


def _details(entity: Any) -> dict[str, str]:
    details = {
        "country": "NO",
        "name": text_at(entity, "navn"),
        "founded_on": day_at(entity, "stiftelsesdato"),
        "postal_code": text_at(entity, "forretningsadresse", "postnummer"),
    }
    activity = text_at(entity, "naeringskode1", "kode")
    # The register moved to NACE Rev. 2.1 in 2025. 00.000 is for an activity that is not stated.
    if re.fullmatch(r"(?!00)[0-9]{2}\.[0-9]{3}", activity):
        details |= {"nace": activity, "nace_version": "2.1"}
    return details


def _record(web: Web, company_id: str) -> Record:
    number = company_id.removeprefix("NO")
    entity = read_record(web, f"{_BASE}/enhetsregisteret/api/enheter/{number}", "organisasjonsnummer", number)
    events = {}
    for event, flag, date_keys in _STATES:
        if entity.get(flag) is True or day_at(entity, flag):
            days = [day_at(entity, key) for key in entity if re.fullmatch(date_keys, key)]
            events[event] = min(filter(None, days), default="")
    return Record(_details(entity), not events and entity.get("konkurs") is False, events)


_SERVICE = Service("NO", "Brønnøysund", re.escape(_BASE), seconds_between=0.2, lasting_error=b"oppstillingsplan")
COMPANIES = Register(_SERVICE, _filings, record=_record, no_data="The register gives no accounts of banks and insurers")
