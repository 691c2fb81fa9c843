"""The demo's files, dated so that their accounts are recent on the day that it runs."""

import re
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db import resources
from finhealth_db.synthetic.register import make_register
from finhealth_db.synthetic.write import write_table

COMPANIES = 4000
_LAST_YEAR_OF_EXAMPLES = 2022
# The year of a date, or of a deposit's reference number.
_YEAR = re.compile(r"\b\d{4}(?=-\d\d)")


@dataclass(frozen=True)
class Calendar:
    """The years of the demo. A label needs three years after the accounts, and so does the gap before the test."""

    last_year: int

    @classmethod
    def on(cls, today: date) -> "Calendar":
        """Accounts are filed in the summer after they close, so the latest are 6 to 17 months old."""
        return cls(today.year - 1 if today.month >= 7 else today.year - 2)

    @property
    def events_until(self) -> date:
        return date(self.last_year + 1, 6, 30)

    @property
    def training_years(self) -> tuple[int, int]:
        return self.last_year - 10, self.last_year - 8

    @property
    def test_years(self) -> tuple[int, int]:
        return self.last_year - 5, self.last_year - 3


def write_examples(calendar: Calendar, folder: Path) -> None:
    """The accounts of examples/filings, with every date moved by the same number of years."""
    shift = calendar.last_year - _LAST_YEAR_OF_EXAMPLES
    folder.mkdir()
    for file in (resources.EXAMPLES / "filings").glob("*.csv"):
        text = _YEAR.sub(lambda year: str(int(year[0]) + shift), file.read_text(encoding="utf-8"))
        (folder / file.name).write_text(text, encoding="utf-8")
    # The demo has a ledger in its place.
    (folder / "exposures.csv").unlink()


def _without_later_failures(register: pa.Table, until: date) -> pa.Table:
    failed_on = register["failed_on"]
    known = pc.if_else(pc.less_equal(failed_on, until), failed_on, None)
    return register.set_column(register.column_names.index("failed_on"), "failed_on", known)


def _liquidations(register: pa.Table, last_year: int) -> pa.Table:
    """Those who stop filing without failing wind up. With no event, a fit would warn that their fate is unknown."""
    survivors = register.filter(pc.is_null(register["failed_on"]))
    companies = survivors.group_by("company_id", use_threads=False).aggregate([("fiscal_year", "max")])
    stopped = companies.filter(pc.less(companies["fiscal_year_max"], last_year))
    dates = [date(year + 1, 12, 31) for year in stopped["fiscal_year_max"].to_pylist()]
    return pa.table({"company_id": stopped["company_id"], "event": ["liquidation"] * len(dates), "event_date": dates})


def write_register(calendar: Calendar, folder: Path) -> None:
    register = make_register(COMPANIES, (calendar.training_years[0], calendar.last_year), seed=1)
    register = _without_later_failures(register, calendar.events_until)
    write_table(register, folder / "register.csv")
    write_table(_liquidations(register, calendar.last_year), folder / "liquidations.csv")
