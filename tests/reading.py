"""Runs the readers with no database."""

import json
from pathlib import Path

from finhealth_db.readers.base import Options
from finhealth_db.readers.detect import Readers
from finhealth_db.readers.formats.archive import list_files, unpack

FAULTS = Path(__file__).with_name("faults") / "files"


def _raise(refusal):
    raise refusal


def read(path, refuse=_raise, **options):
    """The rows that a file or folder would stage, each with its kind."""
    readers = Readers(Options(**options), refuse)

    def readings():
        for file in list_files(path):
            for source in unpack(file, refuse):
                yield from readers.read(source)
        for _, waiting in readers.waiting():
            yield from waiting

    return [
        row | {"kind": reading.kind, "extras": json.loads(row.get("extras") or "{}")}
        for _, reading in readings()
        for batch in reading.batches
        for row in batch.to_pylist()
    ]


def column(rows, name):
    return [row.get(name) for row in rows]


def numbers(rows, name):
    return [None if text is None else float(text) for text in column(rows, name)]
