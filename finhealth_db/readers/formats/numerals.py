"""Reads numbers as people write them. The file as a whole decides which mark is the decimal one."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.readers.base import BadValue
from finhealth_db.schema import items

# What spreadsheets and statistics packages write for an empty cell.
BLANKS = {"", "-", "–", "—", "na", "n/a", "n.a.", "nan", "null", "none", "\\n"}
OUT_OF_RANGE = (
    f"is not 0 or between {items.SMALLEST_AMOUNT:g} and {items.LARGEST_AMOUNT:g} in size. Check it and the unit."
)
_LARGEST_RESIDUE = 1e-6
CURRENCY_SIGNS = "[€$£]|EUR|USD|GBP|DKK"
_CURRENCY = f"(?:{CURRENCY_SIGNS})"
_WRITTEN = re.compile(
    rf"(?P<open>\()?\s*(?P<lead>[-+])?\s*{_CURRENCY}?\s*(?P<open2>\()?(?P<lead2>-)?\s*"
    rf"(?P<digits>[0-9.,][0-9.,' ]*?)(?P<exponent>[eE][-+]?[0-9]{{1,3}})?\s*(?P<trail>-)?\s*{_CURRENCY}?\s*"
    rf"(?P<close>\))?\s*{_CURRENCY}?(?P<trail2>-)?"
)
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "’": "'", "\u00a0": " ", "\u202f": " ", "\u2009": " "})


def _digits(decimal: str) -> re.Pattern[str]:
    grouping = "," if decimal == "." else "."
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}([{grouping}' ])[0-9]{{3}}(?:\2[0-9]{{3}})*"
    return re.compile(rf"({whole})(?:[{decimal}]([0-9]*))?")


_DIGITS = {mark: _digits(mark) for mark in ".,"}


def is_blank(text: str) -> bool:
    """Excel's accounting format writes nil as a currency sign and a dash."""
    return text.strip().lower() in BLANKS or re.fullmatch(rf"\s*{_CURRENCY}?\s*-\s*{_CURRENCY}?\s*", text) is not None


def canonical(text: str, decimal: str) -> str | None:
    """The number as Python spells it, or None if the text is not one under this decimal mark."""
    written = _WRITTEN.fullmatch(text.translate(_LOOKALIKES).strip())
    parts = written and _DIGITS[decimal].fullmatch(written["digits"])
    if not written or not parts or not (parts[1] or parts[3]):
        return None
    brackets = bool(written["open"]) + bool(written["open2"])
    minuses = brackets + sum(written[place] == "-" for place in ("lead", "lead2", "trail", "trail2"))
    if minuses > 1 or brackets != bool(written["close"]):
        return None
    whole = re.sub("[^0-9]", "", parts[1]) or "0"
    return f"{'-' * minuses}{whole}{f'.{parts[3]}' if parts[3] else ''}{written['exponent'] or ''}"


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark of the first number that can be read in one way only."""
    for text in texts:
        readable = [mark for mark in ".," if canonical(text.rstrip().removesuffix("%"), mark)]
        if len(readable) == 1:
            return readable[0]
    return None


def with_marks(column: pa.Array) -> list[str]:
    """The distinct cells that could show which mark is the decimal one."""
    marked: list[str] = pc.unique(column.filter(pc.match_substring_regex(column, "[0-9][.,]|[.,][0-9]"))).to_pylist()
    return marked


def _as_floats(cells: pa.Array) -> pa.Array | None:
    try:
        return pc.cast(cells, pa.float64())
    except pa.ArrowInvalid:
        return None


class NumberReader:
    """Reads the numbers of one file. `find_mark` is only called once a cell has a point or a comma."""

    def __init__(self, find_mark: Callable[[], str | None]) -> None:
        self._find_mark = find_mark

    @cached_property
    def mark(self) -> str | None:
        return self._find_mark()

    def cell(self, text: str) -> str | None:
        if is_blank(text):
            return None
        mark = self.mark if re.search("[.,]", text) else "."
        readings = {canonical(text, choice) for choice in mark or ".,"} - {None}
        if len(readings) > 1:
            first, second = sorted(map(str, readings), key=len)
            raise Ambiguous(f"could be {first} or {second}. Pass --decimal , or --decimal .")
        if readings:
            return readings.pop()
        if mark and canonical(text, ",."[mark == ","]):
            raise BadValue(f"is not a number in a file whose decimal mark is {mark!r}. Write all numbers the same way.")
        raise BadValue("is not a number. Correct it, or leave the cell blank.")

    def _mark_of(self, cells: pa.Array) -> tuple[str | None, bool]:
        """The decimal mark if the cells need one, and whether they have only the characters of Python's spelling."""
        data = cells.buffers()[2]
        others = b"" if data is None else data.to_pybytes().translate(None, b"0123456789-")
        mark = self.mark if b"." in others or b"," in others else None
        return mark, not others or (mark == "." and not others.strip(b"."))

    def usual_amounts(self, cells: pa.Array) -> pa.Array | None:
        """The values of a column in which no cell needs mending or refusing, as most don't. Otherwise None."""
        values = _as_floats(cells) if self._mark_of(cells)[1] else None
        # A longer number could be so small that it is read as 0.
        if values is None or (pc.max(pc.binary_length(cells)).as_py() or 0) > 100:
            return None
        sizes = np.abs(values.to_numpy(zero_copy_only=False))
        return None if np.any((sizes > items.LARGEST_AMOUNT) | ((sizes > 0) & (sizes < _LARGEST_RESIDUE))) else values

    def column(self, cells: pa.Array) -> tuple[pa.Array, dict[str, BadValue]]:
        """The canonical text of each cell, and what is wrong with each distinct text that has none."""
        mark, is_plain = self._mark_of(cells)
        if is_plain and _as_floats(cells) is not None:
            return cells, {}
        ordinary, texts = r"^-?[0-9]+$", cells
        if mark:
            grouping = "," if mark == "." else "."
            ordinary = rf"^-?([0-9]+|[1-9][0-9]{{0,2}}([{grouping}][0-9]{{3}})+)([{mark}][0-9]+)?$"
            texts = pc.replace_substring(pc.replace_substring(cells, grouping, ""), mark, ".")
        is_ordinary = pc.match_substring_regex(cells, ordinary)
        rest, problems = convert_distinct(pc.if_else(is_ordinary, None, cells), self.cell, pa.string())
        return pc.if_else(is_ordinary, texts, rest), problems


class Ambiguous(BadValue):
    """A number that an option would settle."""


def convert_distinct(
    cells: pa.Array, convert: Callable[[str], object], kind: pa.DataType
) -> tuple[pa.Array, dict[str, BadValue]]:
    """Converts each distinct text once. One that is refused becomes null."""
    encoded = pc.dictionary_encode(cells)
    values: list[object] = []
    problems: dict[str, BadValue] = {}
    for text in encoded.dictionary.to_pylist():
        try:
            values.append(convert(text))
        except BadValue as problem:
            problems[text] = problem
            values.append(None)
    return pa.array(values, kind).take(encoded.indices), problems


def outside(texts: pa.Array, smallest: float, largest: float) -> pa.Array:
    """Where a canonical number is too large or too small. One too small for a float is told from 0 by its digits."""
    sizes = pc.abs(pc.cast(texts, pa.float64()))
    suspects = pc.unique(texts.filter(pc.or_(pc.greater(sizes, largest), pc.less(sizes, smallest))))
    wrong = suspects.filter(pc.match_substring_regex(suspects, "^[^eE]*[1-9]"))
    return pc.is_in(texts, wrong) if len(wrong) else pa.repeat(False, len(texts))


def has_character(cells: pa.Array, characters: str) -> bool:
    """Far quicker than a pattern, which it spares most columns."""
    data = b"" if cells.buffers()[2] is None else cells.buffers()[2].to_pybytes()
    return any(character.encode() in data for character in characters)


def split_per_cent(cells: pa.Array) -> tuple[pa.Array, pa.Array]:
    """The cells without the % sign after a number, and which had one."""
    if not has_character(cells, "%"):
        return cells, pa.repeat(False, len(cells))
    bare = pc.replace_substring_regex(cells, r"([0-9])[\s\x{a0}\x{202f}]*%(\)?)\s*$", r"\1\2")
    return bare, pc.not_equal(bare, cells).fill_null(False)


def shifted(texts: pa.Array, powers: pa.Array | int) -> pa.Array:
    """Multiplies by a power of ten in the text: 1.1 * 1000 is not 1100 in floating point."""
    parts = pc.extract_regex(texts, r"(?P<digits>[^eE]*)[eE]?\+?(?P<power>.*)")
    own = pc.cast(pc.if_else(pc.equal(parts.field("power"), ""), "0", parts.field("power")), pa.int64())
    return pc.if_else(
        pc.is_valid(texts),
        pc.binary_join_element_wise(parts.field("digits"), pc.cast(pc.add(own, powers), pa.string()), "e"),
        None,
    )


def is_residue(number: str) -> bool:
    """What floating point leaves of a subtraction that should give 0, such as -4.65661287308e-10."""
    is_round = not re.match("[^eE]*[1-9][0-9.]*[1-9]", number)
    return items.SMALLEST_NUMBER <= abs(float(number)) < (items.SMALLEST_AMOUNT if is_round else _LARGEST_RESIDUE)


def without_residues(texts: pa.Array) -> pa.Array:
    sizes = pc.abs(pc.cast(texts, pa.float64()))
    tiny = pc.unique(texts.filter(pc.and_(pc.greater(sizes, 0), pc.less(sizes, _LARGEST_RESIDUE))))
    residues = list(filter(is_residue, tiny.to_pylist()))
    return pc.if_else(pc.is_in(texts, pa.array(residues)), "0", texts) if residues else texts


def as_json_number(texts: pa.Array) -> pa.Array:
    return pc.cast(pc.cast(texts, pa.float64()), pa.string())
