"""Virk, the Danish Business Authority's index of published accounts. It is Elasticsearch, over plain http."""

import hashlib
from datetime import date, timedelta
from typing import Any

from finhealth_db.fetching.register import Filing, Register, check_whole, count_at, entries, filed_on, pages, parsed
from finhealth_db.fetching.service import Service
from finhealth_db.fetching.web import Web
from finhealth_db.readers.fetched import filing_name
from finhealth_db.readers.formats.documents import member, text_at

_BASE = "http://distribution.virk.dk"
_SEARCH = f"{_BASE}/offentliggoerelser/_search"
_PUBLISHED = "offentliggoerelsesTidspunkt"
_PAGE = 100
# Plain paging stops here. A scroll goes on, but holds the server's memory for its minute.
_MOST_PAGED = 3000
Hit = dict[str, Any]


def _search(web: Web, query: dict[str, Any]) -> list[Hit]:
    search = {"query": query, "size": _PAGE, "sort": [{_PUBLISHED: {"order": "asc"}}]}
    reply = parsed(web.read(_SEARCH, search))
    total = count_at(reply, "hits", "total") or count_at(reply, "hits", "total", "value")
    if total > _MOST_PAGED:
        reply = parsed(web.read(f"{_SEARCH}?scroll=1m", search))
    hits: list[Hit] = []
    for _ in pages():
        page = entries(reply, "hits", "hits")
        hits += page
        if not page or len(hits) >= total:
            break
        if total > _MOST_PAGED:
            scroll = {"scroll": "1m", "scroll_id": text_at(reply, "_scroll_id")}
            reply = parsed(web.read(f"{_BASE}/_search/scroll", scroll))
        else:
            reply = parsed(web.read(_SEARCH, search | {"from": len(hits)}))
    check_whole(len(set(map(repr, hits))), total)
    return hits


def _annual_report(company_id: str, hit: Hit) -> Filing | None:
    """None for another publication, such as a half-year's report."""
    published = hit.get("_source")
    reports = [each for each in entries(member(published, "dokumenter")) if each.get("dokumentType") == "AARSRAPPORT"]
    if not reports:
        return None
    urls = [text_at(each, "dokumentUrl") for each in reports if each.get("dokumentMimeType") == "application/xml"]
    url = urls[0] if urls else ""
    day, is_correction = filed_on(published, _PUBLISHED), member(published, "omgoerelse") is True
    # The time puts two filings of one day in order. The digest tells apart those of one moment.
    moment = text_at(published, _PUBLISHED)[11:19].replace(":", "")
    reference = f"{moment}-{hashlib.sha256(url.rpartition('/')[2].encode()).hexdigest()[:8]}"
    name = filing_name(company_id, day, reference, "xml", is_correction)
    return Filing(company_id, name, day, url, is_correction=is_correction)


def _filings(web: Web, company_id: str) -> list[Filing]:
    hits = _search(web, {"term": {"cvrNummer": int(company_id.removeprefix("DK"))}})
    return list(filter(None, (_annual_report(company_id, hit) for hit in hits)))


def _day(web: Web, day: str) -> list[Filing]:
    """The day is that of UTC. A filer with no CVR number is left out."""
    after = date.fromisoformat(day) + timedelta(days=1)
    filings = []
    for hit in _search(web, {"range": {_PUBLISHED: {"gte": f"{day}T00:00:00.000Z", "lt": f"{after}T00:00:00.000Z"}}}):
        number = count_at(hit, "_source", "cvrNummer")
        if 0 < number < 10**8:
            filings.append(_annual_report(f"DK{number:08}", hit))
    return list(filter(None, filings))


_SERVICE = Service("DK", "Virk", origins=r"https?://(distribution|regnskaber)\.virk\.dk", seconds_between=0.2)
COMPANIES = Register(_SERVICE, _filings)
DAYS = Register(_SERVICE, _day)
