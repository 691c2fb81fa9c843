"""What a country adds to the readers. countries.py lists the countries, and asks each in turn."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

from finhealth_db.readers.base import Options, Reading, Refuse, Source
from finhealth_db.readers.formats.documents import Element
from finhealth_db.readers.formats.grid import Grid
from finhealth_db.readers.formats.text import TextFile
from finhealth_db.readers.formats.workbook import Sheet
from finhealth_db.readers.formats.xbrl import Report


@dataclass(frozen=True)
class Spellings:
    """How a country writes the cells of any table. Each function gives None for a text that is not that country's."""

    # Gives the number as it is stored.
    company_number: Callable[[str], str | None]
    # A pattern that finds each id of letters and digits that company_number could change. Other such ids skip it.
    changed_ids: str
    # Gives one of the schema's legal forms.
    legal_form: Callable[[str], str | None]
    # Gives the code of an official form of accounts, and which of the schema's formats that form has.
    form: Callable[[str], tuple[str, str] | None]


class Country:
    """One is made for each load. A country overrides only what it has.

    Each read method returns None for a file that is not that country's, and an empty list if it stores nothing yet.
    """

    spellings: ClassVar[Spellings | None] = None

    def read_xml(self, source: Source, root: Element, report: Report | None, options: Options) -> list[Reading] | None:
        """An XML file or a web page. `report` has its facts, if it is XBRL."""
        return None

    def read_json(self, source: Source, content: Any, options: Options) -> list[Reading] | None:
        """A JSON file. Its numbers are text."""
        return None

    def read_text(self, text: TextFile, options: Options) -> list[Reading] | None:
        """A text file that is no table, such as one filing with a key and a value on each row."""
        return None

    def read_sheet(self, sheet: Sheet, options: Options) -> list[Reading] | None:
        """The same in a workbook."""
        return None

    def is_header(self, name: str, row: list[str]) -> bool:
        """Whether this first row of a file is the header of a table for read_table."""
        return False

    def read_table(self, grid: Grid, refuse: Refuse) -> list[Reading] | None:
        """A table with a layout of its own, such as a file of the company register."""
        return None

    def waiting(self, options: Options) -> Iterable[tuple[Source, Iterator[Reading]]]:
        """The files that can be read only once every file of the load has been seen. Each iterator reads one."""
        return ()
