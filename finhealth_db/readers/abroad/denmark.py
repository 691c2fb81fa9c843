"""Reads records of the Danish company register (CVR), and the words in a Danish filing that its model needs."""

import re
from collections.abc import Iterator
from typing import Any

from finhealth_db.progress import log
from finhealth_db.readers.abroad.accounts import DATES, Row, as_table, company_row, converted, stated_day
from finhealth_db.readers.base import Reading, Refusal, Source
from finhealth_db.readers.formats.documents import member, text_at
from finhealth_db.text import plain

_CLEAN = ("konklusion", "opinion")
_MODIFIED = re.compile("med forbehold|afkræftende|manglende|^qualified|adverse|disclaimer", re.IGNORECASE)
_EVENTS = {
    "UNDER KONKURS": "bankruptcy",
    "UNDER REKONSTRUKTION": "judicial_reorganisation",
    "UNDER FRIVILLIG LIKVIDATION": "liquidation",
    "UNDER TVANGSOPLØSNING": "dissolution",
    "TVANGSOPLØST": "liquidation_closed",
    "OPLØST EFTER FRIVILLIG LIKVIDATION": "liquidation_closed",
    "OPLØST EFTER ERKLÆRING": "liquidation_closed",
    "OPLØST EFTER FUSION": "merger",
    "OPLØST EFTER SPALTNING": "merger",
}
# What it means if a register calls a company active again after each of these.
REVERSALS = {
    "bankruptcy": "bankruptcy_revoked",
    "judicial_reorganisation": "reorganisation_ended",
    "liquidation": "liquidation_revoked",
    "dissolution": "liquidation_revoked",
}
# The register's code for an activity that is not stated.
_NO_ACTIVITY = "999999"


def has_remark(opinion: str, going_concern_doubt: str) -> str:
    """1, 0, or empty where the filing does not say. The text of a qualification is no guide: clean ones have it too."""
    if going_concern_doubt or _MODIFIED.search(opinion):
        return "1"
    return "0" if plain(opinion) in _CLEAN else ""


def form_in_name(name: str) -> str:
    """A filing has no legal form, but the name of a limited company must show it."""
    forms = [word for word in name.replace(",", " ").split() if plain(word) in ("a_s", "aps", "ivs")]
    return forms[-1] if forms else ""


def _company(source: Source, record: Any) -> Row:
    latest = member(record, "virksomhedMetadata")
    details = {
        "country": "DK",
        "company_id": text_at(record, "cvrNummer"),
        "name": text_at(latest, "nyesteNavn", "navn"),
        "legal_form": text_at(latest, "nyesteVirksomhedsform", "kortBeskrivelse"),
        "founded_on": text_at(latest, "stiftelsesDato"),
        "postal_code": text_at(latest, "nyesteBeliggenhedsadresse", "postnummer"),
    }
    activity = member(latest, "nyesteHovedbranche")
    if text_at(activity, "branchekode") not in ("", _NO_ACTIVITY):
        # Denmark moved to NACE Rev. 2 in 2008, and to Rev. 2.1 in 2025.
        since, until = text_at(activity, "periode", "gyldigFra"), text_at(activity, "periode", "gyldigTil")
        details["nace"] = text_at(activity, "branchekode").zfill(6)
        details["nace_version"] = "2.1" if since >= "2025" else "1.1" if "" < until < "2008" else "2"
    details["founded_on"] = stated_day(details["founded_on"], "founded_on")
    return company_row(source.name, details)


def _since(state: Any) -> str:
    return text_at(state, "periode", "gyldigFra")


def _events(source: Source, record: Any, company: Row) -> Iterator[Row]:
    states = member(record, "virksomhedsstatus")
    to_reverse: set[str] = set()
    for state in sorted(states if isinstance(states, list) else (), key=_since):
        status = text_at(state, "status").upper()
        if status == "NORMAL":
            events = sorted({REVERSALS[event] for event in to_reverse})
            to_reverse.clear()
        else:
            events = [_EVENTS[status]] if status in _EVENTS else []
            to_reverse.update(REVERSALS.keys() & events)
        for event in events:
            if day := converted(source.name, "gyldigFra", _since(state), DATES.cell):
                yield {"company_id": company["company_id"], "event": event, "event_date": day}
            else:
                log.warning("%s: the %s of %s has no date, and is left out.", source.name, event, company["company_id"])


def read_register(source: Source, content: Any) -> list[Reading] | None:
    """None for JSON that is no reply to a search of the register."""
    if not isinstance(hits := member(content, "hits", "hits"), list):
        return None
    records = [member(hit, "_source", "Vrvirksomhed") for hit in hits]
    if not records or not all(records):
        raise Refusal(source.name, "it is the reply to a search, but lists no Danish companies (Vrvirksomhed).")
    companies = [_company(source, record) for record in records]
    events = [row for pair in zip(records, companies, strict=True) for row in _events(source, *pair)]
    return [
        Reading(kind, iter([as_table(rows)]), [("", f"{len(rows):,} {kind} from the Danish register")])
        for kind, rows in (("companies", companies), ("events", events))
        if rows
    ]
