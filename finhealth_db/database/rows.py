"""The result of a command, before it is printed or made into a DataFrame."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from finhealth_db.database.target import Connection

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Rows:
    columns: list[str]
    rows: list[tuple[Any, ...]]

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]

    def frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.rows, columns=self.columns)


def query(connection: Connection, statement: str, parameters: Sequence[Any] | Mapping[str, Any] | None = None) -> Rows:
    """The rows of the last statement that returns any."""
    cursor = connection.execute(statement, parameters)
    result = Rows([], [])
    while True:
        if cursor.description:
            result = Rows([column.name for column in cursor.description], cursor.fetchall())
        if not cursor.nextset():
            return result
