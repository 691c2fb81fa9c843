"""Says which company and country a row of an export is about, and whether its accounts are a group's."""

import hashlib
import re
from collections.abc import Callable

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.readers.base import BadValue
from finhealth_db.readers.formats.numerals import convert_distinct
from finhealth_db.readers.vendors.layout import IDS, Layout, Part
from finhealth_db.text import plain

_LONGEST_ID = 150
# Bureau van Dijk gives these to companies of no one country.
_NO_COUNTRY = ("II", "WW", "YY", "ZZ")


def _each(cells: pa.Array, read: Callable[[str], str | None]) -> pa.Array:
    return convert_distinct(cells, lambda text: read(text.strip()), pa.string())[0]


def _bvd_country(text: str) -> str | None:
    return text[:2] if re.match(r"[A-Z]{2}\S*[0-9]", text) and text[:2] not in _NO_COUNTRY else None


def _nif_country(text: str) -> str | None:
    """A Spanish company's tax number starts with a letter, and a Portuguese one with 5."""
    return "ES" if re.fullmatch("[A-W][0-9]{7}[0-9A-J]", text) else "PT" if re.fullmatch("5[0-9]{8}", text) else None


def gvkey(text: str) -> str:
    """The prefix keeps it apart from the SEC's number of another company."""
    if not (found := re.fullmatch(r"(?:GVKEY)?([0-9]{1,6})(?:[.,]0+)?", text.strip())):
        raise BadValue("is not a gvkey, which has up to six digits. Correct it, or remove the row.")
    return f"GVKEY{found[1]:0>6}"


def country_parts(layout: Layout) -> list[Part]:
    """A code is surer than an id, and an id than a name in the vendor's language."""
    stated = layout.fields("country")
    codes = [part for part in stated if part.rule == "code" or not part.term]
    return [*codes, *layout.fields("bvd_id"), *(part for part in stated if part not in codes), *layout.fields("nif")]


def countries(layout: Layout, columns: list[pa.Array]) -> pa.Array:
    readers = {"bvd_id": _bvd_country, "nif": _nif_country, "country": lambda text: text or None}
    found = [_each(columns[part.position], readers[part.names[0]]) for part in country_parts(layout)]
    return pc.coalesce(*found, pa.nulls(len(columns[0]), pa.string()))


def _short(text: str) -> str:
    digest = hashlib.sha256(text.encode()).hexdigest()[:12]
    return text if len(text) <= _LONGEST_ID else f"{text[: _LONGEST_ID - 13]}-{digest}"


def ids(layout: Layout, columns: list[pa.Array]) -> pa.Array:
    """Without an id, "Acme N.V." of Gent in BE is acme-n-v.gent.be, whatever else the file holds."""
    if part := layout.field(*IDS):
        cells = columns[part.position]
        return _each(cells, gvkey) if part.names == ("gvkey",) else cells
    if not (name := layout.field("name")):
        return pa.repeat("", len(columns[0]))
    cities = [columns[part.position] for part in layout.fields("city")[:1]]
    first, *others = (
        _each(cells, lambda text: plain(text).replace("_", "-") or None)
        for cells in (columns[name.position], *cities, countries(layout, columns))
    )
    for other in others:
        first = pc.coalesce(pc.binary_join_element_wise(first, other, "."), first)
    return _each(first, _short)


def _is_group(code: str, vendor: str) -> bool:
    if vendor == "compustat":
        return code.strip().upper() != "N"
    return re.match(r"c[12*]?$|conso|geconso", code.strip().lower()) is not None


def are_groups(layout: Layout, cells: pa.Array) -> pa.Array:
    """From consolidation codes. Compustat's accounts are a group's unless it says otherwise."""
    found, _ = convert_distinct(cells, lambda code: _is_group(code, layout.vendor), pa.bool_())
    return found.fill_null(layout.vendor == "compustat")
