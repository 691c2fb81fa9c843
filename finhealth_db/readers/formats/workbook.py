"""Reads the sheets of an xlsx workbook as rows of text."""

import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime

from lxml import etree
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from finhealth_db.progress import log
from finhealth_db.readers.base import Options, Refusal, Source
from finhealth_db.readers.formats.numerals import canonical, decimal_mark
from finhealth_db.readers.formats.text import ROWS_SEARCHED
from finhealth_db.text import printable

LARGEST_UNPACKED = 2**30
# A sheet is read whole, empty cells and all.
MOST_CELLS = 20_000_000
_CELL = re.compile(rb'<(?:\w+:)?c\s(?:[^>]*?\s)?r="([A-Z]+)([0-9]+)"[^>]*(?<!/)>')
_ERROR = re.compile(rb'<(?:\w+:)?c\s([^>]*\bt="e"[^>]*)(?<!/)>(?:(?!</(?:\w+:)?c>).)*?>(#[^<]*)<', re.DOTALL)
_FORMULA = re.compile(
    rb"<(?:\w+:)?c\s([^>]*)(?<!/)>\s*<(?:\w+:)?f(?:\s[^>]*)?(?:(?<=/)>|/>|>[^<]*</[^>]*>)\s*(?:<(?:\w+:)?v(?:\s[^>/]*)?>([^<]*))?"
)
_HIDDEN = re.compile(rb'<(?:\w+:)?(row|col)\s[^>]*\bhidden="(?:1|true)"')
_NO_RESULT = "#NO RESULT!"


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1][:4]))


def _sheet_files(archive: zipfile.ZipFile) -> dict[str, str]:
    """The member of the archive that holds each sheet."""
    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)
    book, links = (
        etree.fromstring(archive.read(name), parser) for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    )
    targets = {link.get("Id"): re.sub("^/?(xl/)?", "xl/", link.get("Target", "")) for link in links}
    members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    return {
        sheet.get("name", ""): members.get(targets.get(link, "").lower(), "")
        for sheet in book.iterfind("{*}sheets/{*}sheet")
        for key, link in sheet.items()
        if str(key).endswith("}id")
    }


def _check_size(name: str, xml: bytes) -> None:
    columns, rows = set(), 0
    for found in _CELL.finditer(xml):
        columns.add(found[1])
        rows = max(rows, int(found[2][:12]))
    if max(map(_column_number, columns), default=0) * rows > MOST_CELLS:
        raise Refusal(name, f"it spans more than {MOST_CELLS:,} cells. Delete stray cells, or save it as CSV.")


def _errors(name: str, xml: bytes, is_uncalculated: bool) -> Iterator[tuple[int, int, str]]:
    """The row, column and text of each cell that the library would read as blank or 0, though it has no value.

    A program that writes formulas leaves their results out, or writes 0 for each and asks Excel to calculate them.
    """
    cells = _ERROR.findall(xml) if b't="e"' in xml else []
    formulas = _FORMULA.findall(xml) if re.search(rb"[<:]f[ >/]", xml) else []
    formulas = [(attributes, result) for attributes, result in formulas if not re.search(rb't="(e|str)"', attributes)]
    are_stand_ins = is_uncalculated and all(result in (b"", b"0") for _, result in formulas)
    cells += [(attributes, _NO_RESULT.encode()) for attributes, result in formulas if are_stand_ins or not result]
    for attributes, text in cells:
        if not (place := re.search(rb'\br="([A-Z]+)([0-9]+)"', attributes)):
            raise Refusal(name, "a cell holds an error, or a formula with no result. Mend it in Excel, and save.")
        yield int(place[2]) - 1, _column_number(place[1]) - 1, text.decode(errors="replace")


class Sheet:
    def __init__(self, name: str, cells: list[list[object]], xml: bytes, is_uncalculated: bool) -> None:
        self.name, self._cells = name, cells
        if errors := list(_errors(name, xml, is_uncalculated)):
            width = max(len(cells[0]) if cells else 0, *(column + 1 for _, column, _ in errors))
            cells += [[] for _ in range(len(cells), max(row for row, _, _ in errors) + 1)]
            for each in cells:
                each += [""] * (width - len(each))
            for row, column, text in errors:
                cells[row][column] = text
        hidden = set(_HIDDEN.findall(xml)) if b"hidden=" in xml else set()
        self.hidden_parts = " and ".join(word for tag, word in ((b"row", "rows"), (b"col", "columns")) if tag in hidden)
        self.first_rows = list(self.rows(last=ROWS_SEARCHED))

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


def _visible_sheets(source: Source, archive: zipfile.ZipFile) -> Iterator[Sheet]:
    if "xl/workbook.xml" not in archive.namelist():
        raise Refusal(source.name, "it is a spreadsheet, but not xlsx. Save it as xlsx or CSV.")
    if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
        raise Refusal(
            source.name, f"the workbook unpacks to more than {LARGEST_UNPACKED // 2**30} GiB. Save it as CSV."
        )
    files = _sheet_files(archive)
    is_uncalculated = re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")) is not None
    with source.path.open("rb") as file:
        workbook = CalamineWorkbook.from_filelike(file)
    for sheet in workbook.sheets_metadata:
        name = source.name if len(workbook.sheet_names) == 1 else f"{source.name}, sheet {printable(sheet.name)}"
        if sheet.visible != SheetVisibleEnum.Visible:
            log.warning("%s is hidden, and is left out. Unhide it if it should be loaded.", name)
        elif sheet.typ == SheetTypeEnum.WorkSheet:
            _check_size(name, xml := archive.read(files[sheet.name]))
            cells = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            yield Sheet(name, cells, xml, is_uncalculated)  # type: ignore[arg-type]


def sheets(source: Source) -> Iterator[Sheet]:
    try:
        with zipfile.ZipFile(source.path) as archive:
            yield from _visible_sheets(source, archive)
    except (Refusal, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:
        # A panic of the Rust library is no Exception.
        raise Refusal(source.name, f"the workbook is damaged ({error}). Open it in Excel, and save it again.") from None
