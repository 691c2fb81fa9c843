"""Reads the sheets of an xlsx workbook as rows of text."""

import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime

from python_calamine import CalamineWorkbook

from finhealth_db.readers.base import Options, Refusal, Source
from finhealth_db.readers.numerals import canonical, decimal_mark

LARGEST_UNPACKED = 2**30
# A sheet is read whole, empty cells and all.
MOST_CELLS = 20_000_000
_CELL = re.compile(rb'<(?:\w+:)?c\s(?:[^>]*?\s)?r="([A-Z]+)([0-9]+)"[^>]*(?<!/)>')
_NO_VALUE = re.compile(rb'<(?:\w+:)?c\s([^>]*\bt="e"[^>]*)>|<c\s([^>]*)><f[^<]*(?:</f>|/>)(?:<v ?/>|<v></v>)?</c>')


def _check(source: Source) -> None:
    """Looks for what the library would read as blank or could not hold, before it is asked to."""
    with zipfile.ZipFile(source.path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise Refusal(source.name, "it is a spreadsheet, but not xlsx. Save it as xlsx or CSV.")
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            raise Refusal(
                source.name, f"the workbook unpacks to more than {LARGEST_UNPACKED // 2**30} GiB. Save it as CSV."
            )
        for name in filter(re.compile(r"xl/worksheets/[^/]+\.xml").fullmatch, archive.namelist()):
            sheet = archive.read(name)
            for found in _NO_VALUE.finditer(sheet):
                attributes = (found[1] or found[2]).decode(errors="replace")
                if found[1] or 't="str"' not in attributes:
                    cell = "".join(re.findall(r'\br="(\w+)"', attributes))
                    raise Refusal(
                        source.name,
                        f"cell {cell} of {name[14:-4]} holds an error, or a formula with no result. Mend it in Excel, and save.",
                    )
            columns, rows = set(), 0
            for found in _CELL.finditer(sheet):
                columns.add(found[1])
                rows = max(rows, int(found[2][:12]))
            width = max(
                (sum((letter - 64) * 26**power for power, letter in enumerate(column[::-1][:4])) for column in columns),
                default=0,
            )
            if width * rows > MOST_CELLS:
                raise Refusal(
                    source.name,
                    f"{name[14:-4]} spans more than {MOST_CELLS:,} cells. Delete stray cells, or save it as CSV.",
                )


class Sheet:
    def __init__(self, name: str, cells: list[list[object]]) -> None:
        self.name, self._cells = name, cells

    def rows(self, decimal: str = ".", first: int = 0, last: int | None = None) -> Iterator[list[str]]:
        def text(cell: object) -> str:
            if isinstance(cell, float):
                # Excel shows 15 digits. Those beyond are the noise of its formulas.
                return f"{cell:.15g}".replace(".", decimal)
            return cell.isoformat() if isinstance(cell, date | datetime) else str(cell)

        return ([text(cell) for cell in row] for row in self._cells[first:last])

    def decimal(self, options: Options, columns: list[int], first: int) -> str:
        """The mark of the numbers that are stored as text. True numbers are then written with the same one."""
        texts = [
            (number, cell)
            for number, row in enumerate(self._cells[first:], first + 1)
            for index in columns
            if isinstance(cell := row[index], str) and cell and re.search("[.,]", cell)
        ]
        if mark := options.decimal or decimal_mark(cell for _, cell in texts):
            return mark
        for number, cell in texts:
            if canonical(cell, "."):
                raise Refusal(
                    self.name,
                    f'the text "{cell}" could have a decimal point or a decimal comma. Pass --decimal , or --decimal .',
                    number,
                )
        return "."


def sheets(source: Source) -> Iterator[Sheet]:
    try:
        _check(source)
        with source.path.open("rb") as file:
            workbook = CalamineWorkbook.from_filelike(file)
        for name in workbook.sheet_names:
            cells = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            yield Sheet(source.name if len(workbook.sheet_names) == 1 else f"{source.name}, sheet {name}", cells)  # type: ignore[arg-type]
    except (Refusal, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:
        # A panic of the Rust library is no Exception.
        raise Refusal(source.name, f"the workbook is damaged ({error}). Open it in Excel, and save it again.") from None
