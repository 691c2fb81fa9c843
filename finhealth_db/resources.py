"""Finds alembic/, sql/, dbt_project/ and examples/, in a wheel or in a checkout."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

MIGRATIONS = _ROOT / "alembic"
SQL = _ROOT / "sql"
DBT_PROJECT = _ROOT / "dbt_project"
EXAMPLES = _ROOT / "examples"


def read_sql(name: str, **parts: str) -> str:
    """Each of `parts` is SQL that takes the place of {{ its_name }} in the file."""
    text = (SQL / name).read_text(encoding="utf-8")
    for placeholder, part in parts.items():
        text = text.replace("{{ " + placeholder + " }}", part)
    return text


def digest(files: Iterable[Path]) -> str:
    """A hash that changes when any of the files does."""
    checksum = hashlib.sha256()
    for file in sorted(files):
        checksum.update(file.name.encode() + b"\0" + file.read_bytes())
    return checksum.hexdigest()
