"""Downloads what a register has of one subject and the folder lacks. No failure here stops another subject."""

from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from finhealth_db.fetching.folder import Folder
from finhealth_db.fetching.records import keep_record
from finhealth_db.fetching.register import Filing, Register
from finhealth_db.fetching.service import Absent, Closed, Failure, Service
from finhealth_db.fetching.subjects import Subject
from finhealth_db.fetching.web import Web
from finhealth_db.progress import log, progress
from finhealth_db.text import printable

# How a PDF and a zip with no members begin.
_NO_DATA = (b"%PDF", b"PK\x05\x06")


@dataclass
class Visit:
    """What became of a subject."""

    subject: Subject
    is_known: bool = False
    # In the order of filing.
    listed: list[Filing] = field(default_factory=list)
    without_data: list[Filing] = field(default_factory=list)
    downloaded: int = 0
    failures: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # The load fills these in.
    stored: int = 0
    refusals: list[str] = field(default_factory=list)

    @property
    def owners(self) -> list[str]:
        """The folders that hold its files."""
        if self.subject.is_company and self.subject.key:
            return [self.subject.key]
        return sorted({filing.owner for filing in self.listed})

    @property
    def has_many_owners(self) -> bool:
        return len(self.owners) > 1


def _has_data(file: Path) -> bool:
    with file.open("rb") as content:
        start = content.read(4)
    return start not in (b"", *_NO_DATA)


class _Visitor:
    def __init__(self, subject: Subject, register: Register, web: Web, folder: Folder) -> None:
        self.register, self.web, self.folder = register, web, folder
        self.key = subject.key
        self.visit = Visit(subject)

    def run(self, since: date | None) -> Visit:
        """The record is asked for even if the list fails, so that a bankruptcy is not missed."""
        steps = [self._list, self._record] if self.register.record else [self._list]
        for step in steps:
            try:
                with self.web.about(self.key):
                    step()
            except Absent:
                pass
            except Failure as failure:
                self.visit.failures.append(str(failure))
                if isinstance(failure, Closed):
                    return self.visit
        self._download_all(str(since or ""))
        return self.visit

    def _list(self) -> None:
        filings = self.register.filings(self.web, self.key)
        self.visit.listed = sorted(filings, key=lambda filing: (filing.filed_on, filing.is_correction, filing.name))
        self.visit.is_known = True

    def _record(self) -> None:
        assert self.register.record
        record = self.register.record(self.web, self.key)
        self.visit.is_known = True
        self.visit.notes += keep_record(self.folder, self.key, record)

    def _download_all(self, since: str) -> None:
        newest = {filing.owner: filing for filing in self.visit.listed}
        wanted = [filing for filing in self.visit.listed if not filing.filed_on or filing.filed_on >= since]
        with progress(self.visit.subject.name, len(wanted)) as done:
            for number, filing in enumerate(wanted, 1):
                try:
                    self._get(filing, is_newest=filing is newest[filing.owner])
                except Absent:
                    if filing.url:
                        (self.folder.aside / filing.name).write_bytes(b"")
                    self.visit.without_data.append(filing)
                except Failure as failure:
                    self.visit.failures.append(str(failure))
                    if isinstance(failure, Closed):
                        return
                done(number)

    def _get(self, filing: Filing, is_newest: bool) -> None:
        """What was set aside is asked for again only while it is its company's newest filing."""
        if filing.content is not None:
            self.visit.downloaded += self.folder.write(filing.content, filing.owner, filing.name)
            return
        if (self.folder.path / filing.owner / filing.name).exists():
            return
        aside = self.folder.aside / filing.name
        if aside.exists() and aside.stat().st_size and not is_newest:
            self.visit.notes.append(f"The filing of {filing.filed_on} was refused before.")
            return
        if not filing.url or (aside.exists() and not is_newest):
            raise Absent
        with self.web.about(filing.owner):
            file = self.register.download(self.web, filing.url)
        if not _has_data(file):
            raise Absent
        self.folder.keep(file, filing.owner, filing.name)
        self.visit.downloaded += 1


def visit_all(wanted: list[Subject], folder: Folder, since: date | None) -> list[Visit]:
    webs: dict[Service, Web] = {}
    visits = []
    with ExitStack() as clients, progress("Fetching", len(wanted)) as done:
        for subject in wanted:
            visit = Visit(subject)
            if subject.register:
                service = subject.register.service
                if service not in webs:
                    webs[service] = clients.enter_context(closing(Web(service, folder.replies)))
                visit = _Visitor(subject, subject.register, webs[service], folder).run(since)
            visits.append(visit)
            done(len(visits))
            if visit.downloaded:
                place = f"{len(visits):,} of {len(wanted):,}"
                log.info("%s (%s). New files: %s.", printable(subject.name), place, f"{visit.downloaded:,}")
    return visits
