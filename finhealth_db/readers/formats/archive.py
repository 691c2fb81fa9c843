"""Finds the plain files in folders and archives."""

import gzip
import lzma
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path, PurePath
from typing import IO

from finhealth_db.progress import log
from finhealth_db.readers.base import Refusal, Refuse, Source
from finhealth_db.text import printable

LARGEST_FILE = 20 * 2**30
# Real tables pack 5 to 30 times, and one of mostly empty cells a few hundred times.
LARGEST_EXPANSION = 500
DEEPEST_NESTING = 3
MOST_MEMBERS = 1_000_000
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError, OSError)
_NOT_DATA = {".md", ".pdf", ".doc", ".docx", ".png", ".jpg", ".jpeg", ".html", ".py", ".sql", ".ini", ".db"}


def _is_clutter(name: str, relative: PurePath) -> bool:
    """Hidden files, Office's lock files and documents that lie beside the data."""
    if any(part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in relative.parts):
        return True
    if relative.suffix.lower() in _NOT_DATA or relative.stem.lower() in ("readme", "license", "licence"):
        log.info("%s is not a data file, and is left out.", name)
        return True
    return False


def list_files(path: Path) -> list[Source]:
    if not path.exists():
        raise Refusal(str(path), "there is no such file or folder. Check the path.")
    if not path.is_dir():
        return [Source(str(path), path)]

    def unreadable(error: OSError) -> None:
        raise Refusal(str(error.filename), f"the folder can't be read: {error.strerror}.")

    files = sorted(Path(folder, name) for folder, _, names in os.walk(path, onerror=unreadable) for name in names)
    sources = [Source(str(file), file) for file in files if not _is_clutter(str(file), file.relative_to(path))]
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
            for member in members:
                name = f"{source.name}/{printable(member.filename)}"
                if not _is_clutter(name, PurePath(member.filename)):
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
