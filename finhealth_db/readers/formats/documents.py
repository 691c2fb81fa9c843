"""Parses XML and JSON within limits. No entity is resolved, and nothing outside the file is opened."""

import json
import re
from html.entities import html5
from typing import Any

from lxml import etree

from finhealth_db.readers.base import Refusal, Source

Element = etree._Element
LARGEST_DOCUMENT = 100 * 2**20
_COMMENT_OR_TAG = re.compile(rb"<!--.*?(?:-->|\Z)|<([A-Za-z_][\w:.-]*)", re.DOTALL)
_ENTITY = re.compile(rb"&(?!(?:amp|lt|gt|quot|apos);)([^\s&#;<>\"']+;)")


def _content(source: Source, kind: str) -> bytes:
    if source.path.stat().st_size > LARGEST_DOCUMENT:
        raise Refusal(
            source.name, f"it is {kind} of more than {LARGEST_DOCUMENT // 2**20} MiB, far more than a filing."
        )
    return source.path.read_bytes()


def _is_page(content: bytes) -> bool:
    first_tag = next((found[1] for found in _COMMENT_OR_TAG.finditer(content) if found[1]), b"")
    return first_tag.rpartition(b":")[2] == b"html"


def _spelt_out(entity: re.Match[bytes]) -> bytes:
    """HTML's own names, such as &nbsp;, become their characters. Any other stays text, whatever a DOCTYPE declares."""
    characters = html5.get(entity[1].decode("latin-1"))
    return b"".join(b"&#%d;" % ord(each) for each in characters) if characters else b"&amp;" + entity[1]


def parse_xml(source: Source) -> Element:
    """Only a web page, as an inline filing is, may have a DOCTYPE."""
    content = _content(source, "XML").lstrip(b" \t\r\n")
    if is_page := _is_page(content):
        content = _ENTITY.sub(_spelt_out, content)
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True, huge_tree=True
    )
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        raise Refusal(source.name, f"it is not well-formed XML ({error.msg}). Download it again.") from None
    if root.getroottree().docinfo.doctype and not is_page:  # type: ignore[union-attr]
        raise Refusal(
            source.name, "it has a DOCTYPE, which only inline filings have. Entities are never read. Download it again."
        )
    return root


def parse_json(source: Source) -> Any:
    """Numbers stay text, so that none is rounded."""
    content = _content(source, "JSON")
    try:
        return json.loads(content, parse_float=str, parse_int=str)
    except (ValueError, RecursionError) as error:
        raise Refusal(source.name, f"it is not valid JSON ({error}). Download it again.") from None


def member(content: Any, *path: str) -> Any:
    """What JSON has under these keys, or None if it has another shape."""
    for key in path:
        content = content.get(key) if isinstance(content, dict) else None
    return content


def text_at(content: Any, *path: str) -> str:
    found = member(content, *path)
    return found.strip() if isinstance(found, str) else ""
