"""What every export needs: the tables' columns, and files that appear only when whole."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError

Columns = dict[str, str]
# Parents first.
REGISTRY = (
    "settings",
    "extra_columns",
    "custom_features",
    "models",
    "model_versions",
    "coefficients",
    "model_clips",
    "model_classes",
)


def columns_of(connection: Connection, table: str) -> Columns:
    """Each column's type by its name, in order."""
    statement = (
        "select attname, format_type(atttypid, null) from pg_attribute where attrelid = quote_ident(%s)::regclass"
        " and attnum > 0 and not attisdropped order by attnum"
    )
    return dict(connection.execute(statement, [table]).fetchall())


@contextmanager
def drafts(folder: Path) -> Iterator[Path]:
    """A place to write files, which move into the folder once all are written."""
    if folder.exists() and not folder.is_dir():
        raise FinhealthError(f"{folder} is a file. Give a folder.")
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".finhealth-", dir=folder) as scratch:
        yield Path(scratch)
        for file in filter(Path.is_file, sorted(Path(scratch).rglob("*"))):
            final = folder / file.relative_to(scratch)
            final.parent.mkdir(exist_ok=True)
            file.replace(final)
