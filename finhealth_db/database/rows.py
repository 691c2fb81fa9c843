"""The result of a command, before it is printed or made into a DataFrame."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Any

import psycopg
from psycopg import sql

from finhealth_db import resources
from finhealth_db.database.target import Connection

if TYPE_CHECKING:
    import pandas as pd


def native(number: Any) -> Any:
    """A NumPy number as a Python one."""
    return number.item() if hasattr(number, "item") else number


def jsonable(content: Any) -> Any:
    """JSON has no NaN, no dates and no NumPy numbers."""
    if isinstance(content, dict):
        return {key: jsonable(part) for key, part in content.items()}
    if isinstance(content, list | tuple):
        return [jsonable(part) for part in content]
    if isinstance(content, date):
        return content.isoformat()
    content = native(content)
    return None if isinstance(content, float) and not math.isfinite(content) else content


@dataclass(frozen=True)
class Rows:
    columns: list[str]
    rows: list[tuple[Any, ...]]

    @classmethod
    def of_records(cls, records: Sequence[Mapping[str, Any]]) -> "Rows":
        """NumPy's numbers become Python's, and NaN becomes None."""
        columns = list(dict.fromkeys(name for record in records for name in record))
        rows = [[record.get(name) for name in columns] for record in records]
        plain = [[native(cell) for cell in row] for row in rows]
        return cls(columns, [tuple(None if cell != cell else cell for cell in row) for row in plain])

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]

    def frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.rows, columns=self.columns)


# Several tables by name, the main one first.
Tables = dict[str, Rows]


def query(connection: Connection, statement: str, parameters: Sequence[Any] | Mapping[str, Any] | None = None) -> Rows:
    """The rows of the last statement that returns any."""
    cursor = connection.execute(statement, parameters)
    result = Rows([], [])
    while True:
        if cursor.description:
            result = Rows([column.name for column in cursor.description], cursor.fetchall())
        if not cursor.nextset():
            return result


def query_file(connection: Connection, name: str, *parameters: Any, **parts: str) -> Rows:
    """The rows of a query in sql/, whose parameters are $1, $2 and so on. `parts` are as for read_sql."""
    cursor = psycopg.RawCursor(connection).execute(resources.read_sql(name, **parts), parameters)
    return Rows([column.name for column in cursor.description or ()], cursor.fetchall())


def insert(connection: Connection, table: str, row: Mapping[str, object], returning: str = "null") -> Any:
    names = sql.SQL(", ").join(map(sql.Identifier, row))
    cells = sql.SQL(", ").join(map(sql.Literal, row.values()))
    statement = sql.SQL("insert into {} ({}) values ({}) returning {}")
    (inserted,) = connection.execute(statement.format(sql.Identifier(table), names, cells, sql.SQL(returning)))
    return inserted[0]
