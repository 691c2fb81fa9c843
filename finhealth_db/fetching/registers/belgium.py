"""The web service of the National Bank of Belgium. Its query and its daily extract each have their own key."""

import uuid
from dataclasses import replace
from urllib.parse import quote

from finhealth_db.fetching.register import Filing, Register, entries, filed_on, parsed
from finhealth_db.fetching.service import Login, Service
from finhealth_db.fetching.web import Web
from finhealth_db.readers.belgium.spellings import form, is_correcting_deposit, is_other_documents
from finhealth_db.readers.fetched import filing_name
from finhealth_db.readers.formats.documents import text_at
from finhealth_db.text import printable

_BASE = "https://ws.cbso.nbb.be"
_FIRST_XBRL = "2007-01-01"
_WHERE = "It is free: see the web services of the Central Balance Sheet Office, at nbb.be."


def _headers(key: str) -> dict[str, str]:
    return {"NBB-CBSO-Subscription-Key": key, "X-Request-Id": str(uuid.uuid4())}


def _is_own_accounts(model: str) -> bool:
    """A group's accounts have the company's number and closing date, and would take the place of its own."""
    _, kind = form(model) or ("", "")
    return kind != "consolidated" and not is_other_documents(model)


def _filings(web: Web, company_id: str) -> list[Filing]:
    """The list has no pages."""
    filings = []
    for entry in entries(parsed(web.read(f"{_BASE}/authentic/legalEntity/{company_id}/references"))):
        deposit = {key.lower(): value for key, value in entry.items()}
        if not _is_own_accounts(text_at(deposit, "modeltype")):
            continue
        reference, day = printable(text_at(deposit, "referencenumber")), filed_on(deposit, "depositdate")
        is_correction = is_correcting_deposit(text_at(deposit, "deposittype"))
        url = f"{_BASE}/authentic/deposit/{quote(reference, safe='')}/accountingData" if day >= _FIRST_XBRL else ""
        name = filing_name(company_id, day, reference, "xbrl", is_correction)
        filings.append(Filing(company_id, name, day, url, is_correction=is_correction))
    return filings


def _day(web: Web, day: str) -> list[Filing]:
    return [Filing(f"BE-{day}", "accounts.zip", url=f"{_BASE}/extracts/batch/{day}/accountingData")]


_QUERY = Service(
    "BE",
    "the National Bank of Belgium",
    origins=r"https://ws\.cbso\.nbb\.be",
    seconds_between=1,
    login=Login(("FINHEALTH_BE_KEY",), f"It needs the key of Authentic Data Query. {_WHERE}", _headers),
)
_EXTRACT = replace(
    _QUERY,
    login=Login(
        ("FINHEALTH_BE_DAY_KEY", "FINHEALTH_BE_KEY"),
        f"A day needs the key of Authentic Data Daily Extract, in FINHEALTH_BE_DAY_KEY. {_WHERE}",
        _headers,
    ),
).for_archives()
COMPANIES = Register(_QUERY, _filings, lambda web, url: web.download(url, "application/x.xbrl"))
DAYS = Register(
    _EXTRACT,
    _day,
    lambda web, url: web.download(url, "application/x.zip+xbrl"),
    no_data="Nothing was published on that day, or its extract is no longer kept",
)
