"""Finds the encoding and the separator of a text file, and reads its first rows."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from finhealth_db.progress import log
from finhealth_db.readers.base import Refusal, Source

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_HEAD = 2**20
# A Consult export has a few hundred rows, and a title above a table only a few.
ROWS_SEARCHED = 60


def _first_bad_line(source: Source, encoding: str) -> int | None:
    """The line of the first byte that does not decode."""
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    with source.path.open("rb") as file:
        while True:
            chunk = file.read(2**22)
            try:
                text = decoder.decode(chunk, final=not chunk)
            except UnicodeError as error:
                before = getattr(error, "object", b"")[: getattr(error, "start", 0)]
                return line + before.count(b"\n")
            if "\0" in text:
                raise Refusal(source.name, "it is neither text nor a format that finhealth reads. Save it as CSV.")
            if not chunk:
                return None
            line += chunk.count(b"\n")


def _has_utf8_accents(source: Source) -> bool:
    """In a file that is partly UTF-8, Windows-1252 would turn each é into Ã©."""
    with source.path.open("rb") as file:
        return any(
            re.search(rb"[\xc3-\xc5][\x80-\xbf]|\xe2[\x80\x82][\x80-\xbf]", chunk)
            for chunk in iter(lambda: file.read(2**22), b"")
        )


def detect_encoding(source: Source, given: str | None) -> str:
    """Checks the whole file, since its one accent may be on its last line."""
    with source.path.open("rb") as file:
        start = file.read(64)
    marked = next((name for mark, name in _MARKS if start.startswith(mark)), None)
    if not marked and start and start.count(0) > len(start) // 3:
        marked = "utf-16-be" if start[0] == 0 else "utf-16-le"
    encoding = marked or given or "utf-8"
    line = _first_bad_line(source, encoding)
    if line is None:
        return encoding
    if not (marked or given or _has_utf8_accents(source)) and _first_bad_line(source, "cp1252") is None:
        log.warning("%s is not UTF-8, and is read as Windows-1252. If names look wrong, pass --encoding.", source.name)
        return "cp1252"
    raise Refusal(source.name, f"the text is not valid {encoding}. Save it as UTF-8, or pass --encoding.", line)


@dataclass(frozen=True)
class TextFile:
    source: Source
    encoding: str
    separator: str
    first_rows: list[list[str]]

    def open(self) -> io.TextIOWrapper:
        encoding = "utf-8-sig" if codecs.lookup(self.encoding).name == "utf-8" else self.encoding
        return self.source.path.open(encoding=encoding, newline="")

    def rows(self, lines: Iterable[str], strict: bool = False) -> Iterator[list[str]]:
        return csv.reader(lines, delimiter=self.separator, skipinitialspace=self.separator != "\t", strict=strict)


def _first_rows(head: str, text: TextFile) -> list[list[str]]:
    rows: list[list[str]] = []
    try:
        for row in text.rows(io.StringIO(head, newline="")):
            rows.append(row)
            if len(rows) == ROWS_SEARCHED:
                break
    except csv.Error:
        pass
    return rows


def open_text(source: Source, encoding: str | None, known_cells: Callable[[list[str]], int]) -> TextFile:
    return with_separator(TextFile(source, detect_encoding(source, encoding), ",", []), known_cells)


def with_separator(text: TextFile, known_cells: Callable[[list[str]], int]) -> TextFile:
    """The separator is the one that a sep= line names, else the one that yields the most known names."""
    source, encoding = text.source, text.encoding
    with text.open() as file:
        head = file.read(_HEAD)
    if not head.strip():
        raise Refusal(source.name, "the file is empty.")
    declared = re.match(r'"?sep=([^\r\n"])"?[,;\t]*[\r\n]', head, re.IGNORECASE)
    choices = {
        separator: _first_rows(head, TextFile(source, encoding, separator, []))
        for separator in (declared[1] if declared else ",;\t|")
    }
    separator = max(choices, key=lambda s: max(((known_cells(row), len(row)) for row in choices[s]), default=(0, 0)))
    return TextFile(source, encoding, separator, choices[separator])
