"""A load: read every file into staging tables, then store them all in the same transaction."""

import codecs
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from finhealth_db import resources
from finhealth_db.database.rows import Rows
from finhealth_db.database.target import Connection, exclusive
from finhealth_db.errors import FinhealthError
from finhealth_db.loading.staging import Staged, stage
from finhealth_db.progress import log, progress
from finhealth_db.readers import detect, sources
from finhealth_db.readers.base import Options, Refusal, Source, plain
from finhealth_db.readers.dates import ORDERS
from finhealth_db.readers.headers import KINDS
from finhealth_db.schema.items import STATEMENT_ITEMS

_STORING_STEPS = sorted(file.name for file in (resources.SQL / "load").glob("[2-9]0_*.sql"))


@dataclass
class Loaded:
    files: Rows
    refusals: list[Refusal]
    filing_ids: list[int] = field(default_factory=list)


def _check(options: Options) -> None:
    for flag, given, allowed in (
        ("kind", options.kind, KINDS),
        ("decimal", options.decimal, (".", ",")),
        ("dates", options.dates, ORDERS),
    ):
        if given is not None and given not in allowed:
            raise FinhealthError(f"--{flag} can't be {given!r}. Choose from {' '.join(allowed)}")
    try:
        "".encode(codecs.lookup(options.encoding or "utf-8").name)
    except LookupError:
        raise FinhealthError(f"--encoding can't be {options.encoding!r}. Give a name such as cp1252.") from None


def list_sources(paths: Sequence[Path | Source]) -> list[Source]:
    return [source for path in paths for source in ([path] if isinstance(path, Source) else sources.list_files(path))]


def _script(name: str) -> str:
    return resources.read_sql(f"load/{name}").replace("{{ items }}", ", ".join(STATEMENT_ITEMS))


class _Load:
    def __init__(self, connection: Connection, options: Options) -> None:
        self.connection, self.options = connection, options
        self.staged: dict[int, Staged] = {}
        self.refusals: list[Refusal] = []
        self.headers: set[str] = set()

    def refuse(self, refusal: Refusal) -> None:
        if not self.options.skip_bad:
            raise refusal
        self.refusals.append(refusal)

    def _members(self, files: list[Source]) -> Iterator[Source]:
        with progress("Reading", len(files) if len(files) > 1 else None) as done:
            for number, file in enumerate(files):
                yield from sources.unpack(file, self.refuse)
                done(number + 1)

    def stage(self, files: list[Source]) -> None:
        self.connection.execute(_script("staging.sql"))
        for source in self._members(files):
            try:
                with self.connection.transaction():
                    reading = detect.read(source, self.options, self.refuse)
                    staged = stage(self.connection, source, reading)
            except Refusal as refusal:
                self.refuse(refusal)
                continue
            self.staged[staged.load_id] = staged
            self.headers |= {plain(header) for header, _ in reading.columns}
            if not staged.rows and not self.refusals:
                log.warning("%s has a header and no rows.", source.name)
        for theirs in self.options.renames:
            if plain(theirs) not in self.headers and self.staged:
                raise FinhealthError(f"--map names the column {theirs!r}, which no table has. Check its spelling.")

    def _refuse_conflicts(self) -> bool:
        """Returns whether any row was taken out."""
        conflicts = self.connection.execute(_script("conflicts.sql")).fetchall()
        for load_id, row, company, closing_date, first_row in conflicts:
            file = self.staged[load_id]
            subject = f"company {company}" + (f" at {closing_date}" if closing_date else "")
            cure = "Remove one" + (", or mark the later one in a column is_correction." if closing_date else ".")
            self.refuse(Refusal(file.name, f"{subject} is also on row {first_row}, with other values. {cure}", row))
        for kind in ("filings", "companies") if conflicts else ():
            self.connection.execute(
                f"delete from staged_{kind} where (source_number, row_number) in (select * from unnest(%s::int[], %s::bigint[]))",
                [[conflict[0] for conflict in conflicts], [conflict[1] for conflict in conflicts]],
            )
        return bool(conflicts)

    def store(self) -> None:
        with progress("Storing", len(_STORING_STEPS) + 1) as done:
            self.connection.execute(
                "analyze staged_filings (source_number, row_number, company_id, closing_date, has_amounts),"
                " staged_companies, staged_events, staged_activities, staged_overdue"
            )
            self.connection.execute(_script("10_match_filings.sql"))
            if self._refuse_conflicts():
                self.connection.execute("drop table repeated, known;" + _script("10_match_filings.sql"))
            for number, step in enumerate(_STORING_STEPS):
                done(number + 1)
                self.connection.execute(_script(step))
        for load_id, column, years in self.connection.execute(_script("blank_columns.sql")):
            log.warning(
                "%s: %s is blank or 0 in nearly every row of %s. It counts as nil, which moves those scores.",
                self.staged[load_id].name,
                column,
                years,
            )

    def summary(self) -> Rows:
        """Also forgets the files that changed nothing."""
        stored: dict[int, int] = dict(self.connection.execute(_script("count_stored.sql")).fetchall())
        unchanged = [load_id for load_id in self.staged if load_id not in stored]
        self.connection.execute("delete from loads where load_id = any(%s)", [unchanged])
        rows = [
            (file.name, file.kind, file.rows, stored.get(load_id, 0), load_id if load_id in stored else None)
            for load_id, file in self.staged.items()
        ]
        return Rows(["file", "kind", "rows_read", "rows_stored", "load_id"], rows)


def load(connection: Connection, paths: Sequence[Path | Source], options: Options, *, want_ids: bool = False) -> Loaded:
    _check(options)
    files = list_sources(paths)
    work = _Load(connection, options)
    with exclusive(connection, "load"), connection.transaction():
        connection.execute("set local jit = off; set local work_mem = '128MB'")
        work.stage(files)
        work.store()
        outcome = Loaded(work.summary(), work.refusals)
        if want_ids:
            outcome.filing_ids = [row[0] for row in connection.execute(_script("loaded_filings.sql"))]
    for refusal in outcome.refusals:
        log.warning("Skipped %s", refusal)
    if sum(row[3] for row in outcome.files.rows) >= 1000:
        # Until autovacuum comes round, the planner would take the tables for as small as they were.
        connection.execute("analyze companies, filings, filing_extras, statements (filing_id, is_complete)")
    return outcome
