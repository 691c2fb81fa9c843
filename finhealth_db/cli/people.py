"""Cells and sentences for a person at a terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

import typer
from rich.text import Text

from finhealth_db.cli.output import ROWS_SHOWN, without_empty_columns, write_table
from finhealth_db.database.rows import Rows
from finhealth_db.text import printable
from finhealth_db.wording import ENGLISH, is_abroad, written_number

_COLOURS = {"favourable": "green", "neutral": "yellow", "vulnerable": "red"}


def right(text: str) -> Text:
    return Text(text, justify="right")


def money(amount: float | None) -> Text | None:
    return None if amount is None else right(ENGLISH.number(amount, 0))


def who(row: Mapping[str, Any]) -> dict[str, Any]:
    country = row.get("country")
    return {
        "customer": row.get("customer_id"),
        "company": written_number(row["company_id"], country),
        "name": row["company_name"],
        "country": country if is_abroad(country) else None,
    }


def class_cell(row: Mapping[str, Any], *, is_plain: bool = False, is_short: bool = False) -> Text | None:
    """Such as "8 of 10". The class of a company that is no longer active gets no colour."""
    if row["health_class"] is None:
        return None
    colour = "" if is_plain else _COLOURS.get(row.get("outlook") or "", "")
    return Text(str(row["health_class"]) + ("" if is_short else f" of {row['class_count']}"), colour, justify="right")


def tell(sentence: str = "") -> None:
    typer.echo(printable(sentence))


def show(lines: Sequence[Mapping[str, Any]], title: str | None = None, limit: int | None = ROWS_SHOWN) -> None:
    if lines:
        write_table(without_empty_columns(Rows.of_records(lines)), title and printable(title), limit)
