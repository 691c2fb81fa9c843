"""The folder of downloads. It has a folder for each company, and a hidden one for what is no input."""

import filecmp
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import filelock
import platformdirs

from finhealth_db.progress import log
from finhealth_db.readers.base import Source
from finhealth_db.readers.formats.members import is_hidden

# Any other file in a company's folder is the user's own, such as a PDF or notes.
_OURS = {".xbrl", ".xml", ".html", ".xhtml", ".json", ".zip", ".csv", ".parquet"}


class Folder:
    """A file gets its name only once it is whole, so a fetch that is killed leaves no half of one."""

    def __init__(self, given: str | os.PathLike[str] | None) -> None:
        default = platformdirs.user_data_path("finhealth-filings", appauthor=False)
        self.path = Path(given or os.environ.get("FINHEALTH_FILINGS") or default).expanduser()
        self.replies = self.path / ".fetch" / "replies"
        # A filing that the readers refused, or an empty file for one that has no data.
        self.aside = self.path / ".fetch" / "aside"
        self.written: set[Path] = set()

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Two fetches at once would download the same files, at twice the pace."""
        for folder in (self.replies, self.aside):
            folder.mkdir(parents=True, exist_ok=True)
        lock = filelock.FileLock(self.path / ".fetch" / "lock")
        try:
            lock.acquire(blocking=False)
        except filelock.Timeout:
            log.info("Waiting for another fetch into %s to finish.", self.path)
            lock.acquire()
        try:
            yield
        finally:
            lock.release()

    def keep(self, whole: Path, owner: str, name: str) -> None:
        target = self.path / owner / name
        target.parent.mkdir(exist_ok=True)
        whole.replace(target)
        (self.aside / name).unlink(missing_ok=True)
        self.written.add(target)

    def write(self, content: bytes, owner: str, name: str) -> bool:
        """Returns whether the file is new or has changed."""
        target = self.path / owner / name
        if target.exists() and target.read_bytes() == content:
            return False
        draft = self.replies / "draft"
        draft.write_bytes(content)
        self.keep(draft, owner, name)
        return True

    def sources(self, owner: str) -> list[Source]:
        """In the order of filing. Each is named as within this folder."""
        files = [file for file in self.path.glob(f"{owner}/*") if file.suffix in _OURS and not is_hidden(file.name)]
        return [Source(f"{owner}/{file.name}", file) for file in sorted(files)]

    def set_aside(self, source: Source) -> None:
        """So the folder as a whole can still be loaded. A kept reply with the same content must be asked for anew."""
        if not source.path.exists():
            return
        for reply in self.replies.iterdir():
            if filecmp.cmp(reply, source.path, shallow=False):
                reply.unlink()
        source.path.replace(self.aside / source.path.name)
