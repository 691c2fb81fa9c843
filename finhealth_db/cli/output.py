"""Prints rows as a table for people, or as CSV or JSON with every row at full precision."""

import csv
import io
import json
import math
import re
import sys
from datetime import date
from decimal import Decimal
from typing import Literal

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from finhealth_db.database.rows import Rows, Tables
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log

ROWS_SHOWN = 200


def _write_xlsx(tables: Tables) -> None:
    """Text is written as text, so that a name can't become a formula or a link."""
    import xlsxwriter

    if sys.stdout.isatty():
        raise FinhealthError("A workbook can't be shown here. Add > results.xlsx to the command.")
    if any(len(rows.rows) >= 2**20 for rows in tables.values()):
        raise FinhealthError("A sheet holds 1,048,575 rows, and there are more. Use --format csv.")
    content = io.BytesIO()
    options = {
        "strings_to_formulas": False,
        "strings_to_urls": False,
        "nan_inf_to_errors": True,
        "remove_timezone": True,
    }
    with xlsxwriter.Workbook(content, options | {"default_date_format": "yyyy-mm-dd"}) as workbook:
        for name, rows in tables.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate([rows.columns, *rows.rows]):
                for index, cell in enumerate(row):
                    if isinstance(cell, int | float | Decimal | date | None):
                        sheet.write(number, index, cell)
                    else:
                        sheet.write_string(number, index, str(cell))
            sheet.freeze_panes(1, 0)
            sheet.autofit()
    sys.stdout.buffer.write(content.getvalue())


def write(rows: Rows, form: str) -> None:
    if form == "xlsx":
        _write_xlsx({"results": rows})
    elif form == "csv":
        _write_csv(rows)
    elif form == "json":
        _write_json(rows)
    else:
        write_table(rows)


def write_tables(tables: Tables, form: str, on_request: tuple[str, ...]) -> None:
    """JSON and xlsx have every table. CSV can hold only the first."""
    if form == "xlsx":
        _write_xlsx(tables)
        return
    if form == "json":
        for number, (name, rows) in enumerate(tables.items()):
            sys.stdout.write(f"{',' if number else '{'}{json.dumps(name)}: ")
            _write_json(rows)
        sys.stdout.write("}\n")
        return
    filled = [name for name, rows in tables.items() if rows.rows]
    shown = filled[:1] if form == "csv" else [name for name in filled if name not in on_request]
    for name in shown:
        if form == "csv":
            _write_csv(tables[name])
        else:
            write_table(without_empty_columns(tables[name]), name)
    others = [name for name in filled if name not in shown]
    if others:
        log.info("\nMore with --table: %s.", ", ".join(others))


def without_empty_columns(rows: Rows) -> Rows:
    kept = [index for index in range(len(rows.columns)) if any(row[index] not in (None, "") for row in rows.rows)]
    return Rows([rows.columns[index] for index in kept], [tuple(row[index] for index in kept) for row in rows.rows])


def _for_csv(cell: object) -> object:
    """A spreadsheet would run a text that starts with =, +, - or @, so that gets an apostrophe."""
    if isinstance(cell, str):
        return "'" + cell if re.match(r"\s*[-=+@]|[\t\r]", cell) else cell
    if isinstance(cell, bool | dict | list):
        return json.dumps(cell, default=str)
    return cell


def _write_csv(rows: Rows) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    if rows.columns:
        writer.writerows([_for_csv(cell) for cell in row] for row in [rows.columns, *rows.rows])


def _as_json(cell: object) -> str:
    if isinstance(cell, float | Decimal):
        return str(cell) if math.isfinite(cell) else "null"
    return json.dumps(cell, default=str, ensure_ascii=False)


def _write_json(rows: Rows) -> None:
    keys = [json.dumps(name) for name in rows.columns]
    sys.stdout.write("[")
    for number, row in enumerate(rows.rows):
        members = ", ".join(f"{key}: {_as_json(cell)}" for key, cell in zip(keys, row, strict=True))
        sys.stdout.write(f"{',' if number else ''}\n{{{members}}}")
    sys.stdout.write("\n]\n" if rows.rows else "]\n")


def _for_people(cell: object) -> Text:
    if isinstance(cell, Text):
        return cell
    if isinstance(cell, float | Decimal):
        return Text(f"{cell:,.2f}" if math.isfinite(cell) and abs(float(cell)) >= 1000 else f"{float(cell):.4g}")
    return Text("" if cell is None else re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", str(cell)))


def _is_number(cell: object) -> bool:
    return isinstance(cell, int | float | Decimal | None) or getattr(cell, "justify", "") == "right"


def _add_column(table: Table, name: str, cells: list[Text], is_number: bool) -> int:
    """Returns the least room that it needs. Only sentences wrap, so that a number, a date or an id is never cut."""
    words = " ".join(cell.plain for cell in cells).split()
    longest_word = max(map(len, [name, *words]))
    longest_cell = max(map(len, cells), default=0)
    wrap_at = max(longest_word, 16)
    wraps = longest_cell > wrap_at
    justify: Literal["left", "right"] = "right" if is_number else "left"
    table.add_column(Text(name), justify=justify, no_wrap=not wraps, min_width=longest_word, overflow="fold")
    width = wrap_at if wraps else max(longest_word, longest_cell)
    return width + 2


def write_table(rows: Rows, title: str | None = None, limit: int | None = ROWS_SHOWN) -> None:
    if not rows.columns:
        return
    shown = rows.rows[:limit]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    cells = [[_for_people(cell) for cell in row] for row in shown]
    narrowest = 0
    for index, name in enumerate(rows.columns):
        is_number = all(_is_number(row[index]) for row in shown)
        narrowest += _add_column(table, name, [row[index] for row in cells], is_number)
    for row in cells:
        table.add_row(*row)
    console = Console(markup=False, emoji=False, highlight=False)
    console.width = max(console.width if console.is_terminal else 200, narrowest)
    with console.capture() as captured:
        if title:
            console.print("\n" + title, style="bold")
        console.print(table)
    sys.stdout.writelines(line.rstrip() + "\n" for line in captured.get().splitlines())
    sys.stdout.flush()
    if len(rows.rows) > len(shown):
        log.info("The first %s of %s rows. --format csv gives them all.", limit, f"{len(rows.rows):,}")
