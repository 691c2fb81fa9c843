"""A load: read every file into staging tables, then store them all in the same transaction."""

import codecs
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import count
from pathlib import Path, PurePath
from typing import Any

from finhealth_db import resources
from finhealth_db.database import marts
from finhealth_db.database.build import has_this_release
from finhealth_db.database.contradictions import warn_of_contradictions
from finhealth_db.database.locks import exclusive
from finhealth_db.database.rows import Rows, query, query_file
from finhealth_db.database.target import Connection, value
from finhealth_db.errors import FinhealthError
from finhealth_db.loading import ledger
from finhealth_db.loading.ids import resolve_ids
from finhealth_db.loading.reconciliation import reconcile
from finhealth_db.loading.staging import Staged, Types, create_tables, script, stage
from finhealth_db.loading.warnings import warn_of_choices
from finhealth_db.progress import log, progress
from finhealth_db.readers.base import ROW_SPAN, Options, Refusal, Source
from finhealth_db.readers.detect import Readers, Readings
from finhealth_db.readers.formats import archive
from finhealth_db.readers.formats.dates import ORDERS
from finhealth_db.readers.tables.headers import KINDS
from finhealth_db.schema.items import FIRST_YEAR, LAST_YEAR
from finhealth_db.text import plain, printable

_STORING_STEPS = sorted(file.name for file in (resources.SQL / "load").glob("[2-9][0-9]_*.sql"))
_FIRST_CYCLE = """
    select source_number, row_number, parent_cycle(company_id) from staged_companies
    where parent_id is not null and parent_cycle(company_id) is not null order by 1, 2 limit 1
"""


@dataclass
class Loaded:
    files: Rows
    columns: Rows
    refusals: list[Refusal]
    filing_ids: list[int] = field(default_factory=list)


def _check(options: Options) -> None:
    for flag, given, allowed in (
        ("kind", options.kind, KINDS),
        ("decimal", options.decimal, (".", ",")),
        ("dates", options.dates, ORDERS),
        ("register", options.register, ("whole", "partial")),
    ):
        if given is not None and given not in allowed:
            raise FinhealthError(f"--{flag} can't be {given!r}. Choose from {' '.join(allowed)}")
    try:
        "".encode(codecs.lookup(options.encoding or "utf-8").name)
    except LookupError:
        raise FinhealthError(f"--encoding can't be {options.encoding!r}. Give a name such as cp1252.") from None


def _snapshot(given: date | str | None) -> date | None:
    if given is None:
        return None
    with suppress(ValueError):
        day = datetime.fromisoformat(str(given)).date()
        if FIRST_YEAR <= day.year <= LAST_YEAR:
            return day
    raise FinhealthError(f"--snapshot can't be {given!r}. Give the ledger's date, such as 2024-12-31.")


class _Load:
    def __init__(self, connection: Connection, options: Options) -> None:
        self.connection = connection
        self.options = options
        self.snapshot = _snapshot(options.snapshot)
        self.staged: dict[int, Staged] = {}
        self.refusals: list[Refusal] = []
        self.numbers = count(1)

    def _run(self, name: str) -> None:
        self.connection.execute(script(name))

    def refuse(self, refusal: Refusal) -> None:
        if not self.options.skip_bad:
            raise refusal
        self.refusals.append(refusal)

    def _members(self, files: list[Source]) -> Iterator[Source]:
        with progress("Reading", len(files) if len(files) > 1 else None) as done:
            for number, file in enumerate(files):
                yield from archive.unpack(file, self.refuse)
                done(number + 1)

    def _stage_file(self, source: Source, readings: Readings, types: Types) -> None:
        """A file that is refused halfway leaves nothing behind."""
        tables = []
        try:
            with self.connection.transaction():
                for name, reading in readings:
                    tables.append(stage(self.connection, types, next(self.numbers), name, source, reading))
        except Refusal as refusal:
            self.refuse(refusal)
            return
        for table in tables:
            self.staged[table.number] = table
            if not table.rows_read and not self.refusals and table.kind != "register":
                log.warning("%s has a header and no rows.", table.name)

    def stage(self, files: list[Source]) -> None:
        types = create_tables(self.connection)
        readers = Readers(self.options, self.refuse)
        for source in self._members(files):
            self._stage_file(source, readers.read(source), types)
        for source, readings in readers.waiting():
            self._stage_file(source, readings, types)
        if self.staged:
            self._check_renames()

    def _check_renames(self) -> None:
        headers: set[str] = set()
        for file in self.staged.values():
            headers.update(plain(header) for header, _ in file.columns)
        for theirs in self.options.renames:
            if plain(theirs) not in headers:
                raise FinhealthError(f"--map names the column {theirs!r}, which no table has. Check its spelling.")

    def _register_option(self) -> str:
        """An extract from which --skip-bad left out enterprises must not end them."""
        is_cut = any("enterprise" in PurePath(refusal.source).name.lower() for refusal in self.refusals)
        return self.options.register or ("partial" if is_cut else "")

    def _refuse_conflict(self, conflict: dict[str, Any]) -> None:
        subject = f"company {conflict['company_id']}"
        cure = "Remove one."
        if conflict["closing_date"]:
            subject += f" at {conflict['closing_date']}"
            cure = "Remove one, or mark the later one in a column is_correction."
        problem = f"{subject} is also on row {conflict['first_row'] % ROW_SPAN}, with other values. {cure}"
        file = self.staged[conflict["source_number"]]
        self.refuse(Refusal(file.name, problem, conflict["row_number"]))

    def _match_filings(self) -> None:
        """Rows that conflict are refused. If the load goes on without them, the rest are matched again."""
        self._run("10_match_filings.sql")
        conflicts = query(self.connection, script("conflicts.sql")).records()
        if not conflicts:
            return
        for conflict in conflicts:
            self._refuse_conflict(conflict)
        sources = [conflict["source_number"] for conflict in conflicts]
        rows = [conflict["row_number"] for conflict in conflicts]
        is_refused = "(source_number, row_number) in (select * from unnest(%s::int[], %s::bigint[]))"
        for table in ("staged_filings", "staged_companies"):
            self.connection.execute(f"delete from {table} where {is_refused}", [sources, rows])
        self.connection.execute("drop table shared_dates, repeated, known")
        self._run("10_match_filings.sql")

    def _refuse_cycles(self) -> None:
        for number, row, cycle in self.connection.execute(_FIRST_CYCLE):
            problem = f"the parents form a cycle: {printable(cycle)}. Correct one, and leave the top company's blank."
            raise Refusal(self.staged[number].name, problem, row)

    def store(self) -> None:
        with progress("Storing", len(_STORING_STEPS) + 1) as done:
            self.connection.execute(
                "analyze staged_filings (source_number, row_number, company_id, closing_date, has_amounts),"
                " staged_companies, staged_events, staged_activities, staged_overdue, staged_register"
            )
            ledger.prepare(self.connection, self.staged, self.snapshot, self.refuse)
            if self.snapshot:
                ledger.check_snapshot(self.connection, self.staged, self.snapshot, self.refusals)
            remarks_on_ids = resolve_ids(self.connection, self.staged)
            if value(self.connection, "select exists (select from staged_companies where parent_id is not null)"):
                self._run("parents.sql")
            self._run("05_years.sql")
            self._match_filings()
            self.connection.execute("select set_config('finhealth.register', %s, true)", [self._register_option()])
            self._run("15_register_rows.sql")
            self._run("18_stated_again.sql")
            for number, step in enumerate(_STORING_STEPS):
                done(number + 1)
                self._run(step)
            ledger.store(self.connection, self.staged)
            self._refuse_cycles()
            if value(self.connection, "select exists (select from claims)"):
                self._run("stated_countries.sql")
            if value(self.connection, "select exists (select from register_says)"):
                self._run("departures.sql")
        warn_of_choices(self.connection, self.staged, remarks_on_ids)
        reconcile(self.connection, self.staged, self.snapshot)

    def _has_changed(self, load_id: int) -> bool:
        if any(file.rows_stored for file in self.staged.values()):
            return True
        return bool(value(self.connection, "select exists (select from load_changes where load_id = %s)", load_id))

    def _confirms(self) -> bool:
        hashes = [file.sha256 for file in self.staged.values()]
        return bool(query_file(self.connection, "load/confirms.sql", hashes).rows[0][0])

    def record(self, load_id: int) -> bool:
        """Returns whether the load is kept. One that changed nothing is kept if new files confirm stored rows."""
        for number, stored in self.connection.execute(script("count_stored.sql")):
            self.staged[number].rows_stored = stored
        if not self._has_changed(load_id) and not self._confirms():
            self.connection.execute("delete from loads where load_id = %s", [load_id])
            return False
        self.connection.execute(
            "insert into load_changes (load_id, relation, key, before, stated)"
            " select %s, relation, key, '{}', stated from stated_again",
            [load_id],
        )
        self.connection.cursor().executemany(
            "insert into load_files values (%s, %s, %s, %s, %s, %s, %s)",
            [
                (load_id, file.number, file.name, file.sha256, file.kind, file.rows_read, file.rows_stored)
                for file in self.staged.values()
            ],
        )
        return True

    def outcome(self, load_id: int | None) -> Loaded:
        files = Rows(["file", "kind", "rows_read", "rows_stored", "load_id"], [])
        columns = Rows(["file", "kind", "column", "read_as"], [])
        for file in self.staged.values():
            files.rows.append((file.name, file.kind, file.rows_read, file.rows_stored, load_id))
            for header, read_as in file.columns:
                columns.rows.append((file.name, file.kind, header, read_as))
        return Loaded(files, columns, self.refusals)


def _follow_up(connection: Connection, load_id: int, rows_stored: int) -> None:
    """What the new rows call for, once they are committed."""
    if rows_stored >= 1000:
        # Until autovacuum comes round, the planner would take the tables for as small as they were.
        connection.execute(
            "analyze companies, filings, filing_extras, exposures, statements (filing_id, filing_year, is_complete)"
        )
    if rows_stored and has_this_release(connection):
        warn_of_contradictions(connection, load_id)
    if rows_stored >= marts.MANY_FILINGS:
        advice = marts.advice(connection)
        if advice:
            log.info(advice)


def load(
    connection: Connection,
    paths: Sequence[Path | Source],
    options: Options,
    *,
    want_ids: bool = False,
    dry_run: bool = False,
) -> Loaded:
    """A dry run does all the work and then rolls it back, so that it refuses exactly what a load would."""
    _check(options)
    files = archive.list_files(*paths)
    work = _Load(connection, options)
    with exclusive(connection, "load"), connection.transaction(force_rollback=dry_run):
        load_id = value(connection, "insert into loads default values returning load_id")
        connection.execute(f"set local work_mem = '64MB'; set local finhealth.load_id = {load_id:d}")
        work.stage(files)
        work.store()
        is_kept = work.record(load_id)
        outcome = work.outcome(load_id if is_kept and not dry_run else None)
        if want_ids:
            outcome.filing_ids = [row[0] for row in connection.execute(script("loaded_filings.sql"))]
    for refusal in outcome.refusals:
        log.warning("Skipped %s", refusal)
    if not dry_run:
        rows_stored = sum(file.rows_stored for file in work.staged.values())
        _follow_up(connection, load_id, rows_stored)
    return outcome
