"""Tells which pages of inline XBRL are one filing: a page may use the contexts, units and continuations of another.

It only scans the pages' bytes, so that a folder with thousands of filings is neither parsed twice nor held in memory.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import PurePath

_DEFINITION = re.compile(rb"""[<:](?:context|unit|continuation)\s[^<>]*?(?<=\s)id\s*=\s*["']([^"'<>]+)""")
_VALUE = rb"""\s*=\s*["']([^"'<>]+)"""
_CONTEXT_USED = re.compile(b"contextRef" + _VALUE)
_UNIT_USED = re.compile(b"unitRef" + _VALUE)
_CONTINUATION_USED = re.compile(b"continuedAt" + _VALUE)
_NAMESPACE = re.compile(rb"xmlns:[\w.-]+" + _VALUE)
_ENTITY = re.compile(rb"identifier\s+scheme[^<>]*>\s*([^<\s]+)")
# Any other namespace is the filer's own, and usually names the company and the date.
_STANDARD_NAMESPACE = re.compile(rb"xbrl\.|w3\.org|fasb\.org|sec\.gov")


@dataclass(frozen=True)
class _Page:
    number: int
    stem: str
    defined: set[bytes]
    # The contexts and units that it uses and does not define. Then the same with the continuations.
    needed: set[bytes]
    lacking: set[bytes]
    entities: set[bytes]
    own_namespaces: set[bytes]


def _scan(number: int, path: PurePath, content: bytes) -> _Page:
    defined = set(_DEFINITION.findall(content))
    needed = {*_CONTEXT_USED.findall(content), *_UNIT_USED.findall(content)} - defined
    lacking = needed | (set(_CONTINUATION_USED.findall(content)) - defined)
    own_namespaces = {name for name in _NAMESPACE.findall(content) if not _STANDARD_NAMESPACE.search(name)}
    return _Page(number, path.stem, defined, needed, lacking, set(_ENTITY.findall(content)), own_namespaces)


def _completes(other: _Page, page: _Page) -> bool:
    """Ids such as c-1 recur in every filing of one program, so nothing may show that the two are strangers."""
    if not other.defined & page.lacking:
        return False
    # Within a filing, each id is defined once.
    if other.defined & page.defined:
        return False
    if other.entities and page.entities and not other.entities & page.entities:
        return False
    return page.own_namespaces <= other.own_namespaces


def _are_rivals(pages: list[_Page]) -> bool:
    return any(first.defined & second.defined for first, second in combinations(pages, 2))


def _partners(page: _Page, candidates: list[_Page]) -> list[_Page]:
    """Between rivals the name decides, as with report.htm and report_d2.htm. In doubt, there are none."""
    if _are_rivals(candidates):
        candidates = [each for each in candidates if page.stem.startswith(each.stem) or each.stem.startswith(page.stem)]
    defined = {name for each in candidates for name in each.defined}
    if _are_rivals(candidates) or not page.needed <= defined:
        return []
    return candidates


def page_sets(paths: Sequence[PurePath], content: Callable[[int], bytes]) -> list[list[int]]:
    """The positions of the pages of each filing, for the pages of one folder. `content` reads the page at a position."""
    if len(paths) == 1:
        return [[0]]
    pages = (_scan(number, path, content(number)) for number, path in enumerate(paths))
    incomplete = [page for page in pages if page.lacking]
    candidates: dict[int, list[_Page]] = {page.number: [] for page in incomplete}
    for number, path in enumerate(paths if incomplete else ()):
        other = _scan(number, path, content(number))
        for page in incomplete:
            if _completes(other, page):
                candidates[page.number].append(other)

    set_of = {number: [number] for number in range(len(paths))}
    for page in incomplete:
        for partner in _partners(page, candidates[page.number]):
            joined = sorted({*set_of[page.number], *set_of[partner.number]})
            set_of.update(dict.fromkeys(joined, joined))
    return [numbers for first, numbers in set_of.items() if numbers[0] == first]
