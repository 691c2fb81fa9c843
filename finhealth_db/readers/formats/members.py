"""Says which files of a folder or archive are read, and which are read together. It names all that it leaves out."""

import lzma
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import partial
from pathlib import PurePath
from typing import IO, NamedTuple

from finhealth_db.progress import log
from finhealth_db.readers.formats.documents import LARGEST_DOCUMENT
from finhealth_db.readers.formats.xbrl_sets import page_sets

DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError, OSError)
_NOT_DATA = {
    ".md", ".pdf", ".doc", ".docx", ".png", ".jpg", ".jpeg", ".gif", ".svg", ".css", ".js", ".xsd", ".py", ".sql",
    ".ini", ".db",
}  # fmt: skip
_PAGES = {".html", ".htm", ".xhtml"}
_INDEX_ROW = re.compile(r'^"?([^",;\t\n]+\.(?:xml|x?html?|json)(?:\.gz)?)"?[,;\t]', re.MULTILINE)
# The labels and sums of a filer's taxonomy, which the SEC's zip has beside the pages.
_LINKBASE = re.compile(rb"<(\w+:)?linkbase\s")
# An ESEF report comes in a package: a folder with one of these files, the folder `reports`, and its filer's taxonomy.
_PACKAGE_MARKS = {("META-INF", "taxonomyPackage.xml"), ("META-INF", "reportPackage.json")}
_TABLES_AND_ARCHIVES = {".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".ods", ".parquet", ".zip", ".gz", ".xbrl"}


class Member(NamedTuple):
    name: str
    # Within the folder or archive.
    path: PurePath
    # Only a regular file can be opened.
    open: Callable[[], IO[bytes]] | None


def is_hidden(name: str) -> bool:
    """Also Office's lock files, and what macOS adds to an archive."""
    return name.startswith((".", "~$", "__MACOSX")) and name != ".."


def packages(members: Sequence[Member]) -> set[PurePath]:
    return {member.path.parent.parent for member in members if member.path.parts[-2:] in _PACKAGE_MARKS}


def _is_plain_page(member: Member) -> bool:
    """A web page with no inline XBRL. One that can't be read is left to the reader, which says why."""
    if member.open is None:
        return True
    with suppress(*DAMAGE), member.open() as file:
        seen = b""
        while (chunk := file.read(2**16)) and file.tell() <= LARGEST_DOCUMENT:
            if b"/inlineXBRL" in (seen := seen[-16:] + chunk.replace(b"\0", b"")):
                return False
        return True
    return False


def _start_of(member: Member, size: int) -> bytes:
    """Empty for a file that can't be read. Its reader will say why."""
    if member.open is not None:
        with suppress(*DAMAGE), member.open() as file:
            return file.read(size)
    return b""


def _is_index(member: Member, paths: Collection[PurePath]) -> bool:
    """A CSV file whose first column is `file`, and names XML, HTML or JSON files that lie beside it."""
    head = _start_of(member, 2**16).decode("utf-8-sig", "replace")
    if not re.match('"?file"?[,;\t]', head, re.IGNORECASE):
        return False
    return any(member.path.parent / name in paths for name in _INDEX_ROW.findall(head))


def _is_document(member: Member) -> bool:
    suffix = member.path.suffix.lower()
    if suffix in _NOT_DATA or member.path.stem.lower() in ("readme", "license", "licence"):
        return True
    if suffix == ".xml":
        return _LINKBASE.search(_start_of(member, 2**11)) is not None
    return suffix in _PAGES and _is_plain_page(member)


def _is_taxonomy(member: Member, folders: Collection[PurePath]) -> bool:
    """What a package has outside `reports`, unless it is plainly something else."""
    if not folders or member.path.suffix.lower() in _PAGES | _TABLES_AND_ARCHIVES:
        return False
    package = next((folder for folder in member.path.parents if folder in folders), None)
    return package is not None and package / "reports" not in member.path.parents


def _hidden_part(member: Member) -> str | None:
    """The name of the hidden file, or of the hidden folder that it is in."""
    parts = member.path.parts
    for depth, part in enumerate(parts, 1):
        if is_hidden(part):
            return member.name.rsplit("/", len(parts) - depth)[0]
    return None


def data_files(members: Sequence[Member]) -> list[Member]:
    paths, package_folders = {member.path for member in members}, packages(members)
    kept, hidden = [], set()
    for member in members:
        if name := _hidden_part(member):
            hidden.add(name)
        elif _is_document(member):
            log.info("%s is not a data file, and is left out.", member.name)
        elif _is_taxonomy(member, package_folders):
            log.info("%s is in a package, but not in its folder reports, and is left out.", member.name)
        elif member.path.suffix.lower() == ".csv" and _is_index(member, paths):
            log.warning(
                "%s is a list of the filings beside it, and is left out. To load it as a table, name it.", member.name
            )
        else:
            kept.append(member)
    for name in sorted(hidden):
        log.info("%s is hidden, and is left out.", name)
    return kept


def _page_content(pages: Sequence[Member], number: int) -> bytes:
    """Without its zero bytes, UTF-16 is scanned like UTF-8."""
    return _start_of(pages[number], LARGEST_DOCUMENT).replace(b"\0", b"")


def grouped(members: Sequence[Member]) -> list[list[int]]:
    """The positions of the members, in their order. Each is alone in its list, or with the other pages of its filing."""
    groups, pages_by_folder = [], defaultdict(list)
    for position, member in enumerate(members):
        if member.path.suffix.lower() in _PAGES:
            pages_by_folder[member.path.parent].append(position)
        else:
            groups.append([position])
    for positions in pages_by_folder.values():
        pages = [members[position] for position in positions]
        for numbers in page_sets([page.path for page in pages], partial(_page_content, pages)):
            groups.append([positions[number] for number in numbers])
    return sorted(groups)
