"""A fetch: download into the folder, load what the database lacks, and read the scores."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from finhealth_db.database.rows import Rows, query_file
from finhealth_db.database.session import session
from finhealth_db.database.target import Connection, Database
from finhealth_db.errors import FinhealthError
from finhealth_db.fetching import subjects
from finhealth_db.fetching.folder import Folder
from finhealth_db.fetching.outcomes import outcomes
from finhealth_db.fetching.subjects import Subject
from finhealth_db.fetching.visit import Visit, visit_all
from finhealth_db.loading.load import Loaded, load
from finhealth_db.loading.score import Scores, check_model, scores_of
from finhealth_db.progress import log
from finhealth_db.readers.base import Options, Source


@dataclass(frozen=True)
class Request:
    ids: Sequence[str] = ()
    portfolio: str | None = None
    country: str | None = None
    day: date | None = None
    rates: bool = False
    since: date | None = None
    out: str | os.PathLike[str] | None = None
    model: str | None = None


def _subjects(database: Database, request: Request) -> list[Subject]:
    """Whatever would keep the files from being loaded is refused before the first download."""
    if not (request.ids or request.portfolio is not None or request.day or request.rates):
        raise FinhealthError("Say what to fetch: companies' ids, a portfolio, a country and a day, or the rates.")
    country = subjects.checked_country(request.country)
    found = [subjects.RATES] if request.rates else []
    if request.day:
        found.append(subjects.day(country, request.day))
    with session(database, views=request.portfolio is not None, as_stored=True) as connection:
        connection.require_session()
        check_model(connection, request.model)
        found += [subjects.company(connection, given, country) for given in dict.fromkeys(request.ids)]
        if request.portfolio is not None:
            found += subjects.debtors(connection, request.portfolio)
    unique: dict[str, Subject] = {}
    for subject in found:
        unique.setdefault(subject.key or subject.name, subject)
    return list(unique.values())


def _filing_ids(connection: Connection, visits: list[Visit]) -> dict[str, list[int]]:
    """Those of each company that has any, by the id that its register uses."""
    keys, codes = [], []
    for subject in (visit.subject for visit in visits):
        if subject.is_company and subject.register:
            keys.append(subject.key)
            codes.append(subject.register.service.code)
    return dict(query_file(connection, "load/fetched_filings.sql", keys, codes).rows)


def _to_load(connection: Connection, folder: Folder, visits: list[Visit]) -> dict[str, Source]:
    """The files that are new or that no load has stored, and all those of a company whose filings were removed."""
    with_filings = _filing_ids(connection, visits)
    sources, is_due = {}, {}
    for visit in visits:
        has_accounts = any((folder.path / filing.owner / filing.name).exists() for filing in visit.listed)
        was_removed = visit.subject.is_company and has_accounts and visit.subject.key not in with_filings
        for owner in visit.owners:
            for source in folder.sources(owner):
                sources[source.name] = source
                is_due[source.name] = was_removed or source.path in folder.written
    hashes = [source.sha256 for source in sources.values()]
    loaded = {row[0] for row in connection.execute("select sha256 from load_files where sha256 = any(%s)", [hashes])}
    return {name: source for name, source in sources.items() if is_due[name] or source.sha256 not in loaded}


def _take_stock(loaded: Loaded, sources: dict[str, Source], folder: Folder, visits: list[Visit]) -> None:
    """A source's name begins with its owner."""
    visit_of = {owner: visit for visit in visits for owner in visit.owners}
    for file in loaded.files.records():
        if file["kind"] != "companies":
            visit_of[file["file"].partition("/")[0]].stored += file["rows_stored"]
    for refusal in loaded.refusals:
        visit = visit_of[refusal.source.partition("/")[0]]
        is_in_archive = refusal.source not in sources
        if not is_in_archive:
            folder.set_aside(sources[refusal.source])
        if is_in_archive or visit.has_many_owners:
            # Among a whole day's filings, some are always broken.
            visit.notes[:] = ["Some filings were refused, as the warnings say."]
        else:
            visit.refusals.append(f"{refusal} The file is now in {folder.aside}.")


def fetch(database: Database, request: Request) -> tuple[Scores, Rows]:
    """Returns the scores and the table of outcomes. No connection is open while the downloads last."""
    wanted = _subjects(database, request)
    folder = Folder(request.out)
    with folder.locked():
        log.info("The files are kept in %s.", folder.path)
        visits = visit_all(wanted, folder, request.since)
        with session(database) as connection:
            filing_ids = set()
            sources = _to_load(connection, folder, visits)
            if sources:
                loaded = load(connection, list(sources.values()), Options(skip_bad=True), want_ids=True)
                _take_stock(loaded, sources, folder, visits)
                filing_ids.update(loaded.filing_ids)
            filing_ids.update(*_filing_ids(connection, visits).values())
            scores = scores_of(connection, database, sorted(filing_ids), request.model)
    return scores, outcomes(visits)
