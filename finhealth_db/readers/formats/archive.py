"""Finds the plain files in folders and archives."""

import gzip
import lzma
import os
import re
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path, PurePath
from typing import IO

from finhealth_db.progress import log
from finhealth_db.readers.base import Refusal, Refuse, Source
from finhealth_db.readers.formats.documents import LARGEST_DOCUMENT
from finhealth_db.text import printable

LARGEST_FILE = 20 * 2**30
# Real tables pack 5 to 30 times, and one of mostly empty cells a few hundred times.
LARGEST_EXPANSION = 500
DEEPEST_NESTING = 3
MOST_MEMBERS = 1_000_000
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError, OSError)
_NOT_DATA = {".md", ".pdf", ".doc", ".docx", ".png", ".jpg", ".jpeg", ".css", ".xsd", ".py", ".sql", ".ini", ".db"}
_PAGES = {".html", ".htm", ".xhtml"}
_INDEX_ROW = re.compile(r'^"?([^",;\t\n]+\.(?:xml|x?html?|json)(?:\.gz)?)"?[,;\t]', re.MULTILINE)
# An ESEF report comes in a zip, with its filer's taxonomy beside it.
_PACKAGE = re.compile(r"([^/]+/)META-INF/(taxonomyPackage\.xml|reportPackage\.json)")
Opener = Callable[[], IO[bytes]]


def _is_plain_page(open_file: Opener) -> bool:
    """A web page with no inline XBRL. One that can't be read is left to the reader, which says why."""
    with suppress(*_DAMAGE), open_file() as file:
        seen = b""
        while (chunk := file.read(2**16)) and file.tell() <= LARGEST_DOCUMENT:
            if b"/inlineXBRL" in (seen := seen[-16:] + chunk.replace(b"\0", b"")):
                return False
        return True
    return False


def _is_index(relative: PurePath, open_file: Opener, files: Collection[PurePath]) -> bool:
    """A CSV file whose first column is `file`, and names XML, HTML or JSON files that lie beside it."""
    with suppress(*_DAMAGE), open_file() as file:
        head = file.read(2**16).decode("utf-8-sig", "replace")
        is_headed = re.match('"?file"?[,;\t]', head, re.IGNORECASE)
        return bool(is_headed) and any(relative.parent / name in files for name in _INDEX_ROW.findall(head))
    return False


def _is_clutter(name: str, relative: PurePath, open_file: Opener | None, files: Collection[PurePath]) -> bool:
    """Hidden files, Office's lock files and documents that lie beside the data. Only a regular file has an opener."""
    if any(part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in relative.parts):
        return True
    suffix = relative.suffix.lower()
    if (
        suffix in _NOT_DATA
        or relative.stem.lower() in ("readme", "license", "licence")
        or (suffix in _PAGES and (not open_file or _is_plain_page(open_file)))
    ):
        log.info("%s is not a data file, and is left out.", name)
        return True
    if suffix == ".csv" and open_file and _is_index(relative, open_file, files):
        log.warning("%s is a list of the filings beside it, and is left out. To load it as a table, name it.", name)
        return True
    return False


def _opener(file: Path) -> Opener | None:
    return (lambda: file.open("rb")) if file.is_file() else None


def list_files(path: Path) -> list[Source]:
    if not path.exists():
        raise Refusal(str(path), "there is no such file or folder. Check the path.")
    if not path.is_dir():
        return [Source(str(path), path)]

    def unreadable(error: OSError) -> None:
        raise Refusal(str(error.filename), f"the folder can't be read: {error.strerror}.")

    files = sorted(Path(folder, name) for folder, _, names in os.walk(path, onerror=unreadable) for name in names)
    names: dict[PurePath, Path] = {file.relative_to(path): file for file in files}
    sources = [
        Source(str(file), file)
        for relative, file in names.items()
        if not _is_clutter(str(file), relative, _opener(file), names)
    ]
    if not sources:
        raise Refusal(str(path), "the folder has no data files.")
    return sources


def _is_workbook(source: Source) -> bool:
    try:
        with zipfile.ZipFile(source.path) as archive:
            return bool({"xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"} & set(archive.namelist()))
    except _DAMAGE:
        return False


class _Unpacker:
    """Writes members to scratch files with names of our own, so an archive can't choose a path."""

    def __init__(self, outermost: Source, refuse: Refuse) -> None:
        self.outermost, self.refuse = outermost, refuse
        self.allowance = min(LARGEST_FILE, max(2**28, LARGEST_EXPANSION * outermost.path.stat().st_size))
        self.written = 0

    def walk(self, source: Source, depth: int = 0) -> Iterator[Source]:
        with source.path.open("rb") as file:
            magic = file.read(4)
        is_gzip, is_zip = magic.startswith(b"\x1f\x8b"), magic.startswith((b"PK\x03\x04", b"PK\x05\x06"))
        if not is_gzip and (not is_zip or _is_workbook(source)):
            yield source
            return
        if depth >= DEEPEST_NESTING:
            raise Refusal(source.name, f"archives are nested more than {DEEPEST_NESTING} deep. Unpack it first.")
        try:
            if is_gzip:
                with gzip.open(source.path) as stream:
                    yield from self._member(source.name, stream, depth)
            else:
                yield from self._zip(source, depth)
        except _DAMAGE as error:
            problem = f"the archive can't be unpacked ({error}). Unpack it yourself, or get it again."
            self.refuse(Refusal(source.name, problem))

    def _zip(self, source: Source, depth: int) -> Iterator[Source]:
        with zipfile.ZipFile(source.path) as archive:
            members = sorted((member for member in archive.infolist() if not member.is_dir()), key=lambda m: m.filename)
            if not 0 < len(members) <= MOST_MEMBERS:
                raise Refusal(source.name, f"the archive has {len(members):,} files. Give 1 to {MOST_MEMBERS:,}.")
            self._check(self.written + sum(member.file_size for member in members))
            names = {PurePath(member.filename) for member in members}
            if package := next(filter(None, (_PACKAGE.fullmatch(member.filename) for member in members)), None):
                members = [member for member in members if member.filename.startswith(f"{package[1]}reports/")]
                if not members:
                    raise Refusal(source.name, "it is a taxonomy, with no report in it. Give the filing itself.")
            for member in members:
                name = f"{source.name}/{printable(member.filename)}"
                if not _is_clutter(name, PurePath(member.filename), partial(archive.open, member), names):
                    with archive.open(member) as stream:
                        yield from self._member(name, stream, depth)

    def _member(self, name: str, stream: IO[bytes] | gzip.GzipFile, depth: int) -> Iterator[Source]:
        with tempfile.TemporaryDirectory(prefix="finhealth-") as scratch:
            path = Path(scratch, "member")
            with path.open("wb") as file:
                while chunk := stream.read(2**20):
                    self.written += file.write(chunk)
                    self._check(self.written)
            yield from self.walk(Source(name, path), depth + 1)

    def _check(self, size: int) -> None:
        if size > self.allowance:
            raise Refusal(
                self.outermost.name,
                f"it unpacks to more than {self.allowance // 2**20:,} MiB, the limit for its size. Unpack it yourself.",
            )


def unpack(source: Source, refuse: Refuse) -> Iterator[Source]:
    """The file itself, or each file in it. A member exists until the next one is asked for."""
    try:
        if not source.path.is_file():
            raise Refusal(source.name, "it is not a regular file. Save it to a file first.")
        if source.path.stat().st_size > LARGEST_FILE:
            raise Refusal(source.name, f"it is larger than {LARGEST_FILE // 2**30} GiB. Split it.")
        yield from _Unpacker(source, refuse).walk(source)
    except OSError as error:
        refuse(Refusal(source.name, f"it can't be read: {error.strerror}."))
    except Refusal as refusal:
        refuse(refusal)
