"""Finds the statements in a text file, or in the sheets of a workbook."""

import csv
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from finhealth_db.progress import log
from finhealth_db.readers.base import Options, Reading, Refusal, Refuse
from finhealth_db.readers.country import Spellings
from finhealth_db.readers.formats.text import TextFile, with_separator
from finhealth_db.readers.formats.workbook import Sheet
from finhealth_db.readers.statements.lines import Statement, read_lines
from finhealth_db.readers.statements.periods import Heading, count_periods, find_heading, is_table_header
from finhealth_db.readers.statements.table import combine, read_statement
from finhealth_db.readers.vendors.money import constant


class Statements:
    """One is made for each file. The sheets of a workbook wait for each other, since each may be part of the accounts."""

    def __init__(self, options: Options, refuse: Refuse, spellings: Sequence[Spellings]) -> None:
        self.options, self.refuse, self.spellings = options, refuse, spellings
        self._sheets: list[tuple[Sheet, Heading]] = []

    def read_text(self, text: TextFile) -> Reading | None:
        """None unless the file has its items in rows."""
        if any(is_table_header(row, self.options) for row in text.first_rows[:1]):
            return None
        text = with_separator(text, count_periods)
        if not (heading := find_heading(text.first_rows, self.options)):
            return None
        with text.open() as file:
            try:
                statement = read_lines(text.source.name, heading, text.rows(file, strict=True), self.options)
            except csv.Error as error:
                raise Refusal(text.source.name, f"it is not valid CSV ({error}). Look for an unclosed quote.") from None
        return read_statement(statement, self.options, self.refuse, self.spellings)

    def take_sheet(self, sheet: Sheet) -> bool:
        """Returns whether it has its items in rows."""
        if heading := find_heading(sheet.first_rows, self.options):
            self._sheets.append((sheet, heading))
        return heading is not None

    def _by_company(self, mark: str) -> dict[str | None, list[Statement]]:
        """A sheet that does not say its company goes with the others, if they are all about one."""
        found = defaultdict(list)
        for sheet, heading in self._sheets:
            statement = read_lines(sheet.name, heading, sheet.rows(mark), self.options)
            found[statement.company or constant(self.options, "company_id")].append(statement)
        if len(found) == 2 and None in found:
            unnamed = found.pop(None)
            next(iter(found.values())).extend(unnamed)
        return found

    def read_sheets(self, has_tables: bool) -> Iterator[tuple[str, Reading]]:
        """Beside other tables, a sheet that does not say its company is taken for a summary of those."""
        marks = [sheet.decimal(self.options, heading.positions, heading.index + 1) for sheet, heading in self._sheets]
        options = replace(self.options, decimal="," if "," in marks else ".")
        for company, statements in self._by_company(options.decimal or ".").items():
            if company is None and has_tables:
                for statement in statements:
                    log.warning("%s has no row company_id, and is left out.", statement.name)
                continue
            whole = combine(statements)
            yield whole.name, read_statement(whole, options, self.refuse, self.spellings)
