"""Finds the plain files in folders and archives."""

import gzip
import os
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePath
from typing import IO

from finhealth_db.progress import log
from finhealth_db.readers.base import Refusal, Refuse, Source
from finhealth_db.readers.formats.members import DAMAGE, Member, data_files, grouped, is_hidden, packages
from finhealth_db.text import printable

LARGEST_FILE = 20 * 2**30
# Real tables pack 5 to 30 times, and one of mostly empty cells a few hundred times.
LARGEST_EXPANSION = 500
DEEPEST_NESTING = 3
MOST_MEMBERS = 1_000_000


def _as_one(pages: Sequence[Source]) -> Source:
    """A filing of several pages is named after them all."""
    first, *others = sorted(pages, key=lambda page: page.name)
    if not others:
        return first
    name = " + ".join([first.name, *(PurePath(page.name).name for page in others)])
    return replace(first, name=name, other_pages=tuple(others))


def _file_member(file: Path, within: PurePath) -> Member:
    return Member(str(file), within, (lambda: file.open("rb")) if file.is_file() else None)


def _files_under(root: Path) -> Iterator[Path]:
    """Follows links to folders, but reads no folder twice and never climbs above the root."""

    def unreadable(error: OSError) -> None:
        raise Refusal(str(error.filename), f"the folder can't be read: {error.strerror}.")

    seen = {root.resolve(), *root.resolve().parents}
    for parent, subfolders, names in os.walk(root, onerror=unreadable, followlinks=True):
        yield from (Path(parent, name) for name in names)
        folders = [Path(parent, name) for name in sorted(subfolders)]
        subfolders.clear()
        for folder in sorted(folders, key=Path.is_symlink):
            if is_hidden(folder.name):
                log.info("%s is hidden, and is left out.", folder)
            elif folder.resolve() in seen:
                log.warning("%s is a folder that is read already, or one above it, and is left out.", folder)
            else:
                seen.add(folder.resolve())
                subfolders.append(folder.name)


def _files_of(path: Path) -> list[Source]:
    if not path.exists():
        raise Refusal(str(path), "there is no such file or folder. Check the path.")
    if not path.is_dir():
        return [Source(str(path), path)]
    members = data_files([_file_member(file, file.relative_to(path)) for file in sorted(_files_under(path))])
    if not members:
        raise Refusal(str(path), "the folder has no data files.")
    return [Source(member.name, path / member.path) for member in members]


def list_files(*paths: Path | Source) -> list[Source]:
    """The files that are named, and those in the folders. The pages of one inline filing are one source."""
    files: list[Source] = []
    for path in paths:
        files += [path] if isinstance(path, Source) else _files_of(path)
    members = [_file_member(file.path, file.path.absolute()) for file in files]
    return [_as_one([files[position] for position in group]) for group in grouped(members)]


def _is_workbook(source: Source) -> bool:
    try:
        with zipfile.ZipFile(source.path) as archive:
            return bool({"xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"} & set(archive.namelist()))
    except DAMAGE:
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
            self.refuse(Refusal(source.name, f"archives are nested more than {DEEPEST_NESTING} deep. Unpack it first."))
            return
        try:
            if is_gzip:
                with gzip.open(source.path) as stream, ExitStack() as scratch:
                    yield from self.walk(self._copy(source.name, stream, scratch), depth + 1)
            else:
                with zipfile.ZipFile(source.path) as archive:
                    yield from self._zip(source, archive, depth)
        except DAMAGE as error:
            self._refuse_damage(source, str(error))

    def _refuse_damage(self, archive: Source, damage: str) -> None:
        problem = f"the archive can't be unpacked ({damage}). Unpack it yourself, or get it again."
        self.refuse(Refusal(archive.name, problem))

    def _members(self, source: Source, archive: zipfile.ZipFile) -> list[Member]:
        """Those that are to be read."""
        files = sorted((file for file in archive.infolist() if not file.is_dir()), key=lambda file: file.filename)
        if not 0 < len(files) <= MOST_MEMBERS:
            self.refuse(Refusal(source.name, f"the archive has {len(files):,} files. Give 1 to {MOST_MEMBERS:,}."))
            return []
        self._check(self.written + sum(file.file_size for file in files))
        members = [
            Member(f"{source.name}/{printable(file.filename)}", PurePath(file.filename), partial(archive.open, file))
            for file in files
        ]
        kept = data_files(members)
        if not kept and packages(members):
            self.refuse(Refusal(source.name, "it is a taxonomy, with no report in it. Give the filing itself."))
        elif not kept:
            log.warning("%s has no data files.", source.name)
        return kept

    def _zip(self, source: Source, archive: zipfile.ZipFile, depth: int) -> Iterator[Source]:
        """A damaged member is refused by its name, and does not keep the others from being read."""
        members = self._members(source, archive)
        for group in grouped(members):
            pages = [members[position] for position in group]
            with ExitStack() as scratch:
                try:
                    copies = [self._copy_member(page, scratch) for page in pages]
                except DAMAGE as error:
                    self._refuse_damage(source, f"{printable(str(pages[0].path))}: {error}")
                    continue
                yield from self.walk(_as_one(copies), depth + 1)

    def _copy_member(self, member: Member, scratch: ExitStack) -> Source:
        assert member.open
        with member.open() as stream:
            return self._copy(member.name, stream, scratch)

    def _copy(self, name: str, stream: IO[bytes] | gzip.GzipFile, scratch: ExitStack) -> Source:
        """The copy lasts until `scratch` is closed."""
        path = Path(scratch.enter_context(tempfile.TemporaryDirectory(prefix="finhealth-")), "member")
        with path.open("wb") as file:
            while chunk := stream.read(2**20):
                self.written += file.write(chunk)
                self._check(self.written)
        return Source(name, path)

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
