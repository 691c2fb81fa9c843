"""Reads the open data of the Belgian company register (KBO/BCE), a file at a time.

The files of one extract share a folder. No street address is read, and sql/load leaves out natural persons.
"""

from collections.abc import Callable, Iterator
from pathlib import PurePath

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.readers.base import BadValue, Reading, Refuse
from finhealth_db.readers.belgium.legal_forms import legal_form
from finhealth_db.readers.formats.dates import DateReader
from finhealth_db.readers.formats.grid import Grid
from finhealth_db.readers.tables import fields
from finhealth_db.readers.tables.batch import Batch
from finhealth_db.readers.tables.headers import Column
from finhealth_db.text import plain

_SITUATIONS = {
    "normal": "000 001 002 003 020 043 090 100",
    "bankrupt": "031 048 049 050 051 052 053",
    "reorganising": "030 040 041 042 091",
    "in_liquidation": "010 012 013 112",
    "merged_or_split": "021 022 023 024 025 026",
    "ceased": "006 011 014 015 016 017 018 019 111 999",
}
IN_LIQUIDATION = _SITUATIONS["in_liquidation"].split()
_DATES = DateReader(lambda: "day-first")


def _date(text: str) -> str | None:
    return str(_DATES.cell(text, may_be_old=True) or "") or None


def _situation(code: str) -> str:
    return next((name for name, codes in _SITUATIONS.items() if code.strip().zfill(3) in codes.split()), "other")


def _nace_version(text: str) -> str | None:
    """A version that this release does not know is passed over, since it would block the whole extract."""
    try:
        return fields.nace_version(text)
    except BadValue:
        return None


# For each file: the column that tells it, the rows to keep, and what to read from which column.
_FILES: dict[str, tuple[tuple[str, str], dict[str, tuple[str, Callable[[str], object]]]]] = {
    "enterprise": (
        ("typeofenterprise", ""),
        {
            "is_person": ("typeofenterprise", lambda text: str(text.strip() != "2")),
            "founded_on": ("startdate", _date),
            "legal_form": ("juridicalform", legal_form),
            "legal_form_stated": ("juridicalform", fields.text),
            "legal_situation": ("juridicalsituation", _situation),
        },
    ),
    "activity": (
        ("activitygroup", ""),
        {
            "nace": ("nacecode", lambda text: fields.nace(text.zfill(5) if len(text) == 4 else text)),
            "nace_version": ("naceversion", _nace_version),
            "is_main": ("classification", lambda text: str(fields.is_main(text))),
            "preference": ("activitygroup", fields.text),
        },
    ),
    "address": (("typeofaddress", "^REGO$"), {"postal_code": ("zipcode", fields.postal_code)}),
    "denomination": (("typeofdenomination", "^0*1$"), {"name": ("denomination", fields.text)}),
    "meta": (
        ("variable", "^(SnapshotDate|ExtractType)$"),
        {
            "snapshot_on": ("value", lambda text: None if text.isalpha() else _date(text)),
            "extract_type": ("value", lambda text: text.lower() if text.isalpha() else None),
        },
    ),
}
_UNUSED = (
    {"category", "code", "language"},
    {"entitycontact"},
    {"establishmentnumber"},
    {"id", "startdate", "enterprisenumber"},
)
_NUMBERS = ("enterprisenumber", "entitynumber")


def register_part(name: str, header: list[str]) -> str | None:
    """Which of the register's files this is, if any. Only its name tells one list of deletions from another."""
    columns = {plain(cell) for cell in header}
    for part, ((telling, _), reads) in _FILES.items():
        if {telling, *(column for column, _ in reads.values())} <= columns and (
            len(columns) == 2 if part == "meta" else columns & set(_NUMBERS)
        ):
            return part
    stem = PurePath(name).stem.lower()
    if len(columns) == 1 and stem.endswith("_delete"):
        return stem if stem in ("enterprise_delete", "activity_delete", "address_delete") else "unused"
    return "unused" if any(telling <= columns for telling in _UNUSED) else None


def read_register(grid: Grid, part: str, refuse: Refuse) -> Reading:
    (telling, wanted), reads = _FILES.get(part, ((plain(grid.header[0]), ""), {}))
    columns = {plain(name): Column(name, "field", plain(name)) for name in grid.header}
    positions = {plain(name): index for index, name in enumerate(grid.header)}
    number = next((name for name in _NUMBERS if name in columns), None)

    def batches() -> Iterator[pa.Table]:
        for cells in grid.read(refuse) if part != "unused" else ():
            keep = pc.match_substring_regex(cells.columns[positions[telling]], wanted)
            if number:
                # Establishments have the same files, under numbers that start with 2 or more.
                keep = pc.and_(
                    keep,
                    pc.invert(
                        pc.match_substring_regex(
                            cells.columns[positions[number]].fill_null(""), r"^[2-9]\.?[0-9]{3}\.?[0-9]{3}\.?[0-9]{3}$"
                        )
                    ),
                )
            batch = Batch(
                grid.name,
                cells.rows.filter(keep),
                {columns[name]: cells.columns[index].filter(keep) for name, index in positions.items()},
            )
            size = len(batch.rows)
            out = {
                "row_number": batch.rows,
                "extract": pa.repeat(fields.text(str(PurePath(grid.name).parent)), size),
                "part": pa.repeat(part, size),
            }
            if PurePath(grid.name).stem.lower().endswith(("_insert", "_delete")):
                out["extract_type"] = pa.repeat("update", size)
            if number:
                out["company_id"] = pc.utf8_lpad(pc.replace_substring(batch.cells[columns[number]], ".", ""), 10, "0")
                is_number = pc.match_substring_regex(out["company_id"], "^[01][0-9]{9}$").fill_null(False)
                batch.refuse(
                    pc.invert(is_number), columns[number], "is not an enterprise number. Download the extract again."
                )
            out |= {name: batch.convert(columns[column], pa.string(), read) for name, (column, read) in reads.items()}
            yield batch.accepted(pa.table(out), refuse)

    return Reading("register", batches(), [("", f"the company register's {part.replace('_', ' ')} file")])
