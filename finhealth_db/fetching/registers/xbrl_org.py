"""filings.xbrl.org, XBRL International's index of listed companies' reports. It knows a company by its LEI."""

import re
from typing import Any

from finhealth_db.fetching.register import (
    Filing,
    Record,
    Register,
    check_whole,
    count_at,
    entries,
    filed_on,
    link_at,
    pages,
    parsed,
)
from finhealth_db.fetching.service import Absent, Service
from finhealth_db.fetching.web import Web
from finhealth_db.readers.fetched import filing_name
from finhealth_db.readers.formats.documents import member, text_at

_BASE = "https://filings.xbrl.org"


def _reports(web: Web, lei: str) -> list[Any]:
    link = f"{_BASE}/api/entities/{lei}/filings?page%5Bsize%5D=100"
    reports = []
    for _ in pages():
        reply = parsed(web.read(link))
        page = entries(reply, "data")
        reports += [each.get("attributes") for each in page]
        link = link_at(_BASE, reply, "links", "next")
        if not page or not link:
            break
    check_whole(len(reports), count_at(reply, "meta", "count"))
    return reports


def _filing(lei: str, report: Any) -> Filing:
    """In the JSON, dates and numbers are already resolved."""
    as_json, as_page = link_at(_BASE, report, "json_url"), link_at(_BASE, report, "report_url")
    day = filed_on(report, "date_added")
    name = filing_name(lei, day, text_at(report, "fxo_id").removeprefix(f"{lei}-"), "json" if as_json else "xhtml")
    return Filing(lei, name, day, as_json or as_page)


def _filings(web: Web, lei: str) -> list[Filing]:
    """Translations and corrections are listed alike. Of each period, the last one that has data is enough."""
    last: dict[str, Filing] = {}
    for report in sorted(_reports(web, lei), key=lambda each: (text_at(each, "date_added"), text_at(each, "fxo_id"))):
        period, filing = text_at(report, "period_end"), _filing(lei, report)
        if filing.url or period not in last:
            last[period] = filing
    return list(last.values())


def _record(web: Web, lei: str) -> Record:
    """Only its name. The index's country is where a report was filed, which need not be the company's."""
    entity = member(parsed(web.read(f"{_BASE}/api/entities/{lei}")), "data", "attributes")
    if text_at(entity, "identifier") != lei:
        raise Absent
    return Record({"name": text_at(entity, "name")}, is_active=False, events={})


COMPANIES = Register(
    Service("LEI", "filings.xbrl.org", re.escape(_BASE), seconds_between=1),
    _filings,
    record=_record,
    no_data="The index has no data",
)
