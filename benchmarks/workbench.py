"""The files, databases and earlier code that the rows of speed.py share. Each is made once, when a row first needs it."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from pathlib import Path
from urllib.parse import urlsplit

import pyarrow as pa
import pyarrow.compute as pc
from harness import ROOT, command, synthetic_years

from finhealth_db.database.embedded import scratch_folder
from finhealth_db.database.target import Database, value
from finhealth_db.synthetic.write import write_table

FIRST_YEAR, LAST_YEAR = 2011, 2020
FIRST_RELEASE = "ac1bc5c"
# The last commit whose studies were stacked.
STACKED = "b09ec2c"
OTHER_MODELS = ["altman_z_double_prime", "sim_12", "dn_2004", "zmijewski_1984"]
FOREIGN_MODELS = "dn_2004,general_2026,general_balance_2026"
PORTFOLIO = f"""
    insert into exposures (company_id, exposure)
    select company_id, 1000 from filings where fiscal_year = {LAST_YEAR} order by md5(company_id) limit 500
"""


@dataclass(frozen=True)
class Step:
    """A database, with the seconds and the MiB of the command that brought it there."""

    database: Database
    seconds: float
    memory: float


class Workbench:
    """A row that changes a database works on a `copy`, so that no row depends on which others ran."""

    def __init__(self, server: Database, folder: Path, filings: int, cleanup: ExitStack) -> None:
        self.server = server
        self.folder = folder
        self.filings = filings
        self._cleanup = cleanup
        self._numbers = count()

    def _administer(self, statement: str) -> None:
        with self.server.open() as connection:
            connection.execute(statement)

    def new_database(self, options: str = "") -> Database:
        name = f"finhealth_benchmark_{os.getpid()}_{next(self._numbers)}"
        self._administer(f"create database {name} {options}")
        self._cleanup.callback(self._administer, f"drop database {name} with (force)")
        url = urlsplit(self.server.url)
        return Database(f"postgresql://{url.netloc}/{name}?{url.query}".removesuffix("?"))

    def copy(self, database: Database) -> Database:
        with database.open() as connection:
            name = value(connection, "select current_database()")
        return self.new_database(f"template {name} strategy file_copy")

    def code_of(self, commit: str) -> Path:
        folder = self.folder / commit
        if not folder.exists():
            folder.mkdir()
            archive = subprocess.run(["git", "-C", ROOT, "archive", commit], stdout=subprocess.PIPE, check=True)
            subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        return folder

    def write(self, table: pa.Table) -> Path:
        file = self.folder / f"filings-{next(self._numbers)}.csv"
        write_table(table, file)
        return file

    @cached_property
    def table(self) -> pa.Table:
        return synthetic_years(self.filings, FIRST_YEAR, LAST_YEAR)

    @cached_property
    def file(self) -> Path:
        return self.write(self.table)

    def last_filings(self, how_many: int) -> pa.Table:
        return self.table.slice(len(self.table) - how_many)

    def newcomers(self, how_many: int) -> Path:
        """A file of the last filings again, by companies that are new each time."""
        rows = self.last_filings(how_many)
        ids = pc.replace_substring(rows["company_id"], "SYN", f"NEW{next(self._numbers)}-")
        return self.write(rows.set_column(0, "company_id", ids))

    def load(self, file: Path, code: Path = ROOT) -> Step:
        """A new database with these filings, and a portfolio of 500 debtors."""
        database = self.new_database()
        taken, memory = command(database, "load", file, code=code)
        with database.open() as connection:
            connection.execute(PORTFOLIO)
            connection.execute("vacuum analyze companies, filings, statements, legal_events, load_changes, exposures")
        return Step(database, taken, memory)

    def store_marts(self, source: Database, code: Path = ROOT) -> Step:
        """A copy with five active models, whose statistics are built before the build that is timed."""
        database = self.copy(source)
        with database.open() as connection:
            for model in OTHER_MODELS:
                connection.execute("call activate_model(%s)", [model])
        command(database, "build", code=code)
        return Step(database, *command(database, "build", "--set", "marts=stored", code=code))

    @cached_property
    def loaded(self) -> Step:
        return self.load(self.file)

    @cached_property
    def loaded_when_stacked(self) -> Step:
        return self.load(self.file, self.code_of(STACKED))

    @cached_property
    def first_build(self) -> Step:
        database = self.copy(self.loaded.database)
        return Step(database, *command(database, "build"))

    @property
    def built(self) -> Database:
        """Ten years under the flagship alone, with live marts."""
        return self.first_build.database

    @cached_property
    def with_four_models(self) -> Database:
        database = self.copy(self.built)
        command(database, "build", "--set", f"foreign_models={FOREIGN_MODELS}")
        return database

    @cached_property
    def stored(self) -> Step:
        return self.store_marts(self.built)


@contextmanager
def workbench(db: str | None, filings: int) -> Iterator[Workbench]:
    """On the server at `db`, or else on a new embedded one. It drops its databases at the end."""
    with scratch_folder() as folder, ExitStack() as cleanup:
        yield Workbench(Database.locate(db or folder), folder, filings, cleanup)
