"""What every reader takes and gives."""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from pathlib import Path

import pyarrow as pa

from finhealth_db.errors import FinhealthError
from finhealth_db.text import quoted

# The loader tells rows apart by their number. Where a row holds several years, the second of row 7 is 7 + ROW_SPAN.
ROW_SPAN = 10**10


@dataclass(frozen=True)
class Options:
    """The user's answers to what a file does not say."""

    renames: Mapping[str, str] = field(default_factory=dict)
    constants: Mapping[str, str] = field(default_factory=dict)
    kind: str | None = None
    decimal: str | None = None
    dates: str | None = None
    encoding: str | None = None
    skip_bad: bool = False
    # Whether a full extract of the company register is whole or partial.
    register: str | None = None
    # The date on which the tables of exposures are the whole of their portfolios.
    snapshot: date | str | None = None


@dataclass(frozen=True)
class Source:
    """A plain file, and its name for messages. The two differ for the member of an archive."""

    name: str
    path: Path
    # Known for a file that we wrote ourselves.
    decimal: str | None = None
    # The rest of an inline filing that has several pages.
    other_pages: tuple["Source", ...] = ()

    @cached_property
    def sha256(self) -> str:
        with self.path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256")
        for page in self.other_pages:
            digest.update(page.path.read_bytes())
        return digest.hexdigest()


class BadValue(ValueError):
    """Finishes a sentence that starts with a value and its column."""


class Refusal(FinhealthError):
    """A file, or one of its rows, that can't be loaded."""

    def __init__(self, source: str, problem: str, row: int | None = None) -> None:
        row = row and row % ROW_SPAN
        super().__init__(f"{source}{f', row {row}' if row else ''}: {problem}")
        self.source, self.row = source, row

    @classmethod
    def of_cell(cls, source: str, row: int, column: str, text: str, problem: object) -> "Refusal":
        return cls(source, f"{quoted(text)} in {column} {problem}", row)


# Takes a refused row, and either raises it or notes it so that the rest can load.
Refuse = Callable[[Refusal], None]


@dataclass
class Reading:
    """Batches whose columns are those of the kind's staging table, in sql/load/staging.sql."""

    kind: str
    batches: Iterator[pa.Table]
    # Each column's header and what it was read as.
    columns: list[tuple[str, str]] = field(default_factory=list)
    # Complete once the batches are used up.
    numeric_extras: list[str] = field(default_factory=list)
    # The names given with --set that this file has its own value for, or no place.
    unused_constants: list[str] = field(default_factory=list)
