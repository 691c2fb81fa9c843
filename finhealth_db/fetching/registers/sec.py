"""The SEC's company facts: every year of a company in one reply of several megabytes."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from finhealth_db.fetching.register import UNEXPECTED, Filing, Register, day_at, parsed
from finhealth_db.fetching.service import Absent, Failure, Login, Service
from finhealth_db.fetching.web import USER_AGENT, Web
from finhealth_db.readers.abroad.history import ANNUAL_FORMS
from finhealth_db.readers.fetched import reply_name
from finhealth_db.readers.formats.documents import member, text_at

_BASE = "https://data.sec.gov"


def _last_submitted(web: Web, cik: str) -> str:
    """The accession number of the newest annual report, from a list that is far smaller than the facts."""
    with suppress(Absent):
        recent = member(parsed(web.read(f"{_BASE}/submissions/CIK{cik}.json")), "filings", "recent")
        forms, numbers = member(recent, "form"), member(recent, "accessionNumber")
        if isinstance(forms, list) and isinstance(numbers, list):
            for form, number in zip(forms, numbers, strict=False):
                if ANNUAL_FORMS.fullmatch(str(form)):
                    return str(number)
    return ""


def _values(branch: Any, depth: int = 5) -> Iterator[Any]:
    """They lie under a taxonomy, a concept, `units` and a unit."""
    if isinstance(branch, list):
        yield from branch
    elif isinstance(branch, dict) and depth:
        for below in branch.values():
            yield from _values(below, depth - 1)


def _as_filings(company_id: str, reply: bytes) -> list[Filing]:
    """The file is named after the last annual report in it."""
    content = parsed(reply)
    if content and member(content, "facts") is None:
        raise Failure(UNEXPECTED)
    annual = [each for each in _values(member(content, "facts")) if ANNUAL_FORMS.fullmatch(text_at(each, "form"))]
    if not annual:
        return []
    last = max(annual, key=lambda each: text_at(each, "filed"))
    return [Filing(company_id, reply_name(company_id, day_at(last, "filed")), content=reply)]


def _filings(web: Web, company_id: str) -> list[Filing]:
    cik = company_id.removeprefix("US")
    url = f"{_BASE}/api/xbrl/companyfacts/CIK{cik}.json"
    known = web.last_reply(url)
    newest = _last_submitted(web, cik) if known else ""
    if newest and newest.encode() in known:
        return _as_filings(company_id, known)
    with web.latest(url) as reply:
        return _as_filings(company_id, reply)


_LOGIN = Login(
    ("FINHEALTH_CONTACT",),
    "The SEC asks for your organisation and e-mail address, as in: Example Ltd risk@example.com.",
    lambda contact: {"User-Agent": f"{contact} {USER_AGENT}"},
    form="[ -~]*[!-~]@[!-~][ -~]*",
)
# It allows 10 requests a second, over all of a user's machines.
COMPANIES = Register(Service("US", "the SEC", re.escape(_BASE), seconds_between=0.2, login=_LOGIN), _filings)
