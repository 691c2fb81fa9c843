"""A portfolio as a workbook for people. A text is written as text, so that no name can become a formula or a link."""

import io
import math
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

from finhealth_db.database.rows import query
from finhealth_db.database.target import Connection
from finhealth_db.explaining.companies import UNMATCHED
from finhealth_db.progress import log
from finhealth_db.reports.pack import Pack
from finhealth_db.watching.limits import limits
from finhealth_db.watching.provision import MOVEMENTS
from finhealth_db.wording import Words

Row = dict[str, Any]
_WHO = "customer_id company_name company_id"
# Each sheet's columns. phrases.csv has the name of a sheet under sheet_NAME, and a header under column_NAME.
_SHEETS = {
    "attention": f"{_WHO} health_class final_class exposure overdue_exposure provision flags",
    "provisions": f"{_WHO} bucket exposure probability loss_given_default matrix_rate provision basis assumed",
    "movements": f"{_WHO} opening {' '.join(MOVEMENTS)} closing",
    "debtors": f"{_WHO} standing model health_class final_class closing_date applied_annual_probability exposure"
    " not_due overdue_1_30 overdue_31_60 overdue_61_90 overdue_over_90 in_credit provision expected_loss",
    "limits": f"{_WHO} final_class exposure credit_limit headroom suggested_limit limit_basis",
    "groups": "group_name group_id customer_id companies exposure overdue_exposure credit_limit expected_loss",
    "overrides": f"{_WHO} health_class override_class ends_on needs_review author reason",
    "items": f"{_WHO} invoice due_date days_past_due bucket amount currency open_amount",
}
_SHARES = ("probability", "applied_annual_probability", "loss_given_default", "matrix_rate", "share")
_ITEMS = """
    select open_items.*, company_name from open_items left join company_details using (company_id)
    where portfolio = %s order by customer_id, company_id, due_date, invoice, bucket
"""
_MOST_ROWS = 2**20 - 1
_WIDEST = 80
_SUMMARY_WIDTHS = (32, 20, 17, 20, 17)


def _in_words(words: Words) -> dict[str, Callable[[Any], str]]:
    """For each column of codes, what a reader gets in their place."""

    def phrase(prefix: str) -> Callable[[str], str]:
        return lambda codes: ", ".join(words.say(f"{prefix}_{code}") for code in codes.split(","))

    return {
        "bucket": phrase("bucket"),
        "basis": phrase("basis"),
        "assumed": phrase("assumed"),
        "standing": phrase("standing"),
        "limit_basis": phrase("limit"),
        "model": words.model_name,
        "flags": ", ".join,
        "needs_review": lambda is_so: words.say("yes" if is_so else "no"),
        # A customer with no company's number has an id of ours, which means nothing to a reader.
        "company_id": lambda company: "" if company.startswith(UNMATCHED) else company,
    }


class _Book:
    def __init__(self, workbook: Any, words: Words) -> None:
        self.workbook, self.words, self.in_words = workbook, words, _in_words(words)
        head = {"bold": True, "bg_color": "#eef3f8", "bottom": 1, "text_wrap": True, "valign": "top"}
        styles = {
            "title": {"bold": True, "font_size": 14},
            "head": head | {"align": "left", "indent": 1},
            "number_head": head | {"align": "right"},
            "note": {"text_wrap": True, "valign": "top"},
            "text": {"num_format": "@", "indent": 1},
            "money": {"num_format": "#,##0.00"},
            "count": {"num_format": "#,##0"},
            "share": {"num_format": "0.00%"},
            "date": {"num_format": "yyyy-mm-dd" if words.language == "en" else "dd/mm/yyyy"},
        }
        self.styles = {name: workbook.add_format(style) for name, style in styles.items()}

    def _write(self, sheet: Any, row: int, place: int, column: str, value: Any) -> int:
        """Returns about how wide the cell is."""
        if value is not None and column in self.in_words:
            value = self.in_words[column](value)
        if value is None or value == "":
            return 0
        if isinstance(value, str):
            sheet.write_string(row, place, value, self.styles["text"])
            return len(value)
        if isinstance(value, date):
            sheet.write_datetime(row, place, value, self.styles["date"])
            return 10
        style = "share" if column in _SHARES else "count" if isinstance(value, int) else "money"
        sheet.write_number(row, place, value, self.styles[style])
        return len(f"{value:,.2f}")

    def _table(self, sheet: Any, top: int, columns: list[str], rows: list[Row]) -> list[int]:
        """Returns the width that each column needs."""
        widths = []
        for place, column in enumerate(columns):
            header = self.words.say(f"column_{column}")
            is_number = column not in self.in_words and any(isinstance(row[column], int | float | date) for row in rows)
            sheet.write_string(top, place, header, self.styles["number_head" if is_number else "head"])
            # It may take two lines, and leaves room for the filter's button.
            widths.append(max(*map(len, header.split()), len(header) // 2 + 2) + 2)
        for number, row in enumerate(rows, top + 1):
            for place, column in enumerate(columns):
                widths[place] = max(widths[place], self._write(sheet, number, place, column, row[column]))
        return widths

    def _sheet(self, name: str) -> Any:
        sheet = self.workbook.add_worksheet(self.words.say(f"sheet_{name}"))
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        return sheet

    def add_list(self, name: str, rows: list[Row]) -> None:
        sheet, columns = self._sheet(name), _SHEETS[name].split()
        sheet.set_row(0, 32)
        for place, width in enumerate(self._table(sheet, 0, columns, rows)):
            sheet.set_column(place, place, min(width, _WIDEST) + 3)
        sheet.autofilter(0, 0, len(rows), len(columns) - 1)
        sheet.freeze_panes(1, 2)
        sheet.set_landscape()
        sheet.repeat_rows(0)

    def _note(self, sheet: Any, row: int, text: str) -> None:
        sheet.set_row(row, 15 * math.ceil(len(text) / sum(_SUMMARY_WIDTHS)) + 3)
        sheet.merge_range(row, 0, row, len(_SUMMARY_WIDTHS) - 1, "", self.styles["note"])
        sheet.write_string(row, 0, text, self.styles["note"])

    def add_summary(self, pack: Pack) -> None:
        sheet, say, total = self._sheet("summary"), self.words.say, pack.total
        for place, width in enumerate(_SUMMARY_WIDTHS):
            sheet.set_column(place, place, width)
        sheet.hide_gridlines(2)
        sheet.write_string(0, 0, say("portfolio", name=pack.name), self.styles["title"])
        lead = [say("ledger_of", date=total["ledger_date"]), say("portfolio_currency", currency=total["currency"])]
        self._note(sheet, 1, " ".join(lead))
        ageing = [
            row | {"share": row["provision"] / row["exposure"] if row["exposure"] else None}
            for row in pack.tables["ageing"]
        ]
        self._table(sheet, 3, ["bucket", "debtors", "exposure", "provision", "share"], ageing)
        top, movement = len(ageing) + 5, pack.tables["movement"][0]
        notes = [*pack.notes, say("provision_policy")]
        if movement["since"]:
            steps = [
                {"movement": say(f"movement_{name}", date=movement["since"]), "provision": movement[name]}
                for name in ("opening", *MOVEMENTS, "closing")
            ]
            self._table(sheet, top, ["movement", "provision"], steps)
            top += len(steps) + 2
        else:
            notes.insert(0, say("no_close"))
        for row, note in enumerate(notes, top):
            self._note(sheet, row, note)


def save_workbook(connection: Connection, pack: Pack, out: Path) -> None:
    """A list with no rows gets no sheet."""
    import xlsxwriter

    lists = pack.tables | {
        "attention": pack.attention,
        "movements": pack.tables["movements"] if pack.tables["movement"][0]["since"] else [],
        "limits": limits(connection, pack.name).records(),
        "items": query(connection, _ITEMS, [pack.name]).records(),
    }
    content = io.BytesIO()
    # No row is kept once the next is begun, so each sheet must be written from the top down.
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as workbook:
        book = _Book(workbook, pack.words)
        book.add_summary(pack)
        for name in _SHEETS:
            if len(lists[name]) > _MOST_ROWS:
                log.warning("The sheet of %s is left out, since a sheet holds %s rows.", name, f"{_MOST_ROWS:,}")
            elif lists[name]:
                book.add_list(name, lists[name])
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_bytes(content.getvalue())
    log.info("Wrote %s", out)
