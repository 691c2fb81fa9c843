"""Companies House: its API for one company, and its daily archive of accounts, which needs no key."""

import base64
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from finhealth_db.fetching.register import (
    Filing,
    Record,
    Register,
    count_at,
    day_at,
    entries,
    filed_on,
    link_at,
    pages,
    parsed,
    read_record,
)
from finhealth_db.fetching.service import Absent, Login, Service
from finhealth_db.fetching.web import Web
from finhealth_db.readers.fetched import filing_name
from finhealth_db.readers.formats.documents import member, text_at

_API = "https://api.company-information.service.gov.uk"
_DOCUMENTS = "https://document-api.company-information.service.gov.uk"
_BULK = "https://download.companieshouse.gov.uk"
_FORMATS = ("application/xhtml+xml", "application/xml")
# The category `accounts` also has notices, such as AA01 for a new closing date.
_ORIGINAL, _AMENDED = "AA", "AAMD"
# Each kind of insolvency case that is an event, and the kinds of date on which a case begins and ends.
_CASES = {
    "compulsory-liquidation": "bankruptcy",
    "creditors-voluntary-liquidation": "bankruptcy",
    "members-voluntary-liquidation": "liquidation",
    "in-administration": "judicial_administration",
    "administration-order": "judicial_administration",
    "administrative-receiver": "judicial_administration",
    "corporate-voluntary-arrangement": "judicial_reorganisation",
}
_BEGINS = re.compile("(ordered-to-wind|wound)-up-on|(administration|voluntary-arrangement)-started-on|instrumented-on")
_ENDS = re.compile("(administration|voluntary-arrangement)-(ended|discharged)-on|case-end-on")
# For a company that has no case with a date.
_STATUSES = {
    "liquidation": "liquidation",
    "administration": "judicial_administration",
    "receivership": "judicial_administration",
    "voluntary-arrangement": "judicial_reorganisation",
    "insolvency-proceedings": "judicial_reorganisation",
}


def _history(web: Web, number: str) -> list[dict[str, Any]]:
    items: list[dict[str, Any]] = []
    for _ in pages():
        query = f"category=accounts&items_per_page=100&start_index={len(items)}"
        reply = parsed(web.read(f"{_API}/company/{number}/filing-history?{query}"))
        page = [] if text_at(reply, "total_count") == "0" else entries(reply, "items")
        items += page
        if not page or len(items) >= count_at(reply, "total_count"):
            break
    return items


def _filings(web: Web, company_id: str) -> list[Filing]:
    filings = []
    for item in _history(web, company_id.removeprefix("GB")):
        if item.get("type") not in (_ORIGINAL, _AMENDED):
            continue
        day, is_correction = filed_on(item, "date"), item["type"] == _AMENDED
        link = "" if item.get("paper_filed") is True else link_at(_DOCUMENTS, item, "links", "document_metadata")
        name = filing_name(company_id, day, text_at(item, "transaction_id"), "html", is_correction)
        filings.append(Filing(company_id, name, day, link, is_correction=is_correction))
    return filings


def _download(web: Web, metadata: str) -> Path:
    offered = member(parsed(web.read(metadata)), "resources")
    for accept in _FORMATS:
        if member(offered, accept) is not None:
            return web.download(f"{metadata}/content", accept)
    raise Absent


def _cases(web: Web, number: str) -> dict[str, str]:
    """The events of those that have not ended. A winding-up counts for good."""
    events = {}
    with suppress(Absent):
        for case in entries(parsed(web.read(f"{_API}/company/{number}/insolvency")), "cases"):
            event = _CASES.get(text_at(case, "type"))
            dates = {text_at(each, "type"): day_at(each, "date") for each in entries(case.get("dates"))}
            begins = [day for kind, day in dates.items() if day and _BEGINS.fullmatch(kind)]
            has_ended = event not in ("bankruptcy", "liquidation") and any(map(_ENDS.fullmatch, dates))
            if event and begins and not has_ended:
                events[event] = min(begins)
    return events


def _details(profile: Any) -> dict[str, str]:
    details = {
        "country": "GB",
        "name": text_at(profile, "company_name"),
        "founded_on": day_at(profile, "date_of_creation"),
        "postal_code": text_at(profile, "registered_office_address", "postal_code"),
    }
    codes = profile.get("sic_codes")
    # Five digits are the SIC of 2007, which extends NACE Rev. 2. These two are for companies that do not trade.
    if isinstance(codes, list) and codes and re.fullmatch("(?!99999|74990)[0-9]{5}", str(codes[0])):
        details |= {"nace": codes[0], "nace_version": "2"}
    return details


def _record(web: Web, company_id: str) -> Record:
    number = company_id.removeprefix("GB")
    profile = read_record(web, f"{_API}/company/{number}", "company_number", number)
    status = text_at(profile, "company_status")
    events = {}
    if status in _STATUSES:
        events = _cases(web, number) or {_STATUSES[status]: ""}
    elif status == "dissolved":
        events = _cases(web, number) | {"liquidation_closed": day_at(profile, "date_of_cessation")}
    return Record(_details(profile), status == "active", events)


def _day(web: Web, day: str) -> list[Filing]:
    name = f"Accounts_Bulk_Data-{day}.zip"
    return [Filing(f"GB-{day}", name, url=f"{_BULK}/{name}")]


_LOGIN = Login(
    ("FINHEALTH_GB_KEY",),
    "A REST API key is free, at developer.company-information.service.gov.uk.",
    lambda key: {"Authorization": "Basic " + base64.b64encode(f"{key}:".encode()).decode()},
)
_SERVICE = Service(
    "GB",
    "Companies House",
    origins=r"https://(api|document-api|frontend-doc-api)\.(company-information\.service|companieshouse)\.gov\.uk",
    # It allows 600 requests in 5 minutes.
    seconds_between=0.55,
    login=_LOGIN,
    storage=r"https://(document-api-images[-.a-z]*\.)?s3([-.]eu-west-[0-9])?\.amazonaws\.com",
)
COMPANIES = Register(_SERVICE, _filings, _download, _record)
DAYS = Register(
    Service("GB", "Companies House", re.escape(_BULK), seconds_between=1).for_archives(),
    _day,
    no_data="There is no archive of that day, or it is no longer kept",
)
