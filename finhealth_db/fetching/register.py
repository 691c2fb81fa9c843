"""What a register's module gives, and helpers for reading its lists."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

from finhealth_db.fetching.service import Absent, Failure, Service
from finhealth_db.fetching.web import Web
from finhealth_db.readers.abroad.accounts import stated_day
from finhealth_db.readers.formats.documents import member, text_at

_MOST_PAGES = 1000
UNEXPECTED = "The register's reply is not what it should be. Is a proxy answering in its place? Run this again later."


@dataclass(frozen=True)
class Filing:
    # The name of its folder: the company's id, or what else it belongs to.
    owner: str
    name: str
    # Empty where the register does not say.
    filed_on: str = ""
    # Empty for a filing that has no data to download.
    url: str = ""
    # For a register whose list has the accounts in it.
    content: bytes | None = field(default=None, repr=False)
    is_correction: bool = False


@dataclass(frozen=True)
class Record:
    """What a register says of a company today."""

    # Under the names of the columns of a table of companies.
    details: dict[str, str]
    # False also where the register does not say.
    is_active: bool
    # The events that have brought it to its present state, each with its date if the register gives one.
    events: dict[str, str]


@dataclass(frozen=True)
class Register:
    service: Service
    # Takes a company's id or a day.
    filings: Callable[[Web, str], list[Filing]]
    # Takes a filing's url. Any of these may raise Absent.
    download: Callable[[Web, str], Path] = lambda web, url: web.download(url, "*/*")
    record: Callable[[Web, str], Record] | None = None
    # Why a filing may have no data.
    no_data: str = "Only as a PDF"


def parsed(reply: bytes) -> Any:
    """Numbers stay text, as for the readers. An empty reply gives None."""
    try:
        return json.loads(reply.strip() or "null", parse_float=str, parse_int=str)
    except (ValueError, RecursionError):
        raise Failure(UNEXPECTED) from None


def entries(content: Any, *path: str) -> list[dict[str, Any]]:
    """The list under these keys. A reply of another shape must not pass for an empty list."""
    found = member(content, *path) if content else []
    if not isinstance(found, list) or not all(isinstance(each, dict) for each in found):
        raise Failure(UNEXPECTED)
    return found


def count_at(content: Any, *path: str) -> int:
    text = text_at(content, *path)
    return int(text) if text.isdecimal() and len(text) < 20 else 0


def day_at(content: Any, *path: str) -> str:
    """Empty for what is no date."""
    return stated_day(text_at(content, *path)[:10], "founded_on")


def filed_on(content: Any, *path: str) -> str:
    """A filing with no date could not be put in order."""
    day = day_at(content, *path)
    if not day:
        raise Failure(UNEXPECTED)
    return day


def link_at(base: str, content: Any, *path: str) -> str:
    """A whole URL, or empty if there is no link."""
    link = text_at(content, *path)
    try:
        return urljoin(base, link) if link else ""
    except ValueError:
        raise Failure(UNEXPECTED) from None


def pages() -> Iterator[int]:
    """Bounds a loop over the pages of a list."""
    yield from range(_MOST_PAGES)
    raise Failure(f"The register's list goes on for more than {_MOST_PAGES:,} pages. Run this again later.")


def check_whole(found: int, total: int) -> None:
    if found < total:
        raise Failure(f"The register's list has {found:,} of the {total:,} filings that it counts. Run this again.")


def read_record(web: Web, url: str, key: str, number: str) -> Any:
    """A company's entry in its register. Under `key`, it must have the number that was asked for."""
    content = parsed(web.read(url))
    if not content:
        raise Absent
    if text_at(content, key) != number:
        raise Failure(f"The register gave no record of {number}, but something else. Run this again later.")
    return content
