"""Hands each of Belgium's files to its reader."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from finhealth_db.readers.base import Options, Reading, Refuse, Source
from finhealth_db.readers.belgium.consult import is_consult, read_consult, read_consult_csv
from finhealth_db.readers.belgium.register import read_register, register_part
from finhealth_db.readers.belgium.spellings import BELGIAN
from finhealth_db.readers.belgium.web_service import WebService
from finhealth_db.readers.belgium.xbrl import read_xbrl
from finhealth_db.readers.country import Country
from finhealth_db.readers.formats.documents import Element
from finhealth_db.readers.formats.grid import Grid
from finhealth_db.readers.formats.text import TextFile
from finhealth_db.readers.formats.workbook import Sheet
from finhealth_db.readers.formats.xbrl import Report


class Belgium(Country):
    spellings = BELGIAN

    def __init__(self) -> None:
        self._web_service = WebService()

    def read_xml(self, source: Source, root: Element, report: Report | None, options: Options) -> list[Reading]:
        return read_xbrl(source, root, report, options)

    def read_json(self, source: Source, content: Any, options: Options) -> list[Reading]:
        self._web_service.take(source, content)
        return []

    def read_text(self, text: TextFile, options: Options) -> list[Reading] | None:
        return read_consult_csv(text, options) if is_consult(text.first_rows) else None

    def read_sheet(self, sheet: Sheet, options: Options) -> list[Reading] | None:
        if not is_consult(sheet.first_rows):
            return None
        mark = sheet.decimal(options, list(range(len(sheet.first_rows[0]))), 0)
        return read_consult(sheet.name, sheet.rows(mark), replace(options, decimal=mark))

    def is_header(self, name: str, row: list[str]) -> bool:
        return register_part(name, row) is not None

    def read_table(self, grid: Grid, refuse: Refuse) -> list[Reading] | None:
        return [read_register(grid, part, refuse)] if (part := register_part(grid.name, grid.header)) else None

    def waiting(self, options: Options) -> Iterable[tuple[Source, Iterator[Reading]]]:
        return self._web_service.waiting(options)
