"""The amounts that have a typed column, and the Belgian rubric of each.

`blank` in dbt_project/registry/rubrics.csv says what an empty cell under the rubric's code means:

- zero: nil, stored as 0, because NULL in this column means unknown.
- minor: nil, stored as NULL, because the views read a missing adjustment as nil anyway.
- unstated: not given, stored as NULL. A filer may leave it out, or another amount stands for it.
- supplement: not given. It is no part of the accounts and often comes from another file, so it is
  stored in filing_extras, where loading it replaces no filing.

The file is in column order. The flagship's inputs come first, since PostgreSQL unpacks a row only
as far as the last column that a query reads.
"""

import csv
from dataclasses import dataclass

from finhealth_db import resources

# Within these sizes no ratio or product in the views can overflow or underflow a float8.
LARGEST_AMOUNT = 1e15
SMALLEST_AMOUNT = 1e-9
LARGEST_NUMBER = 1e30
SMALLEST_NUMBER = 1e-30
FIRST_YEAR = 1900
LAST_YEAR = 2100

ITEMS_FILE = resources.DBT_PROJECT / "registry" / "rubrics.csv"


@dataclass(frozen=True)
class Item:
    name: str
    rubric: str | None
    blank: str
    description: str

    @property
    def is_money(self) -> bool:
        return self.name != "employees"


with ITEMS_FILE.open(encoding="utf-8") as _file:
    ITEMS = {
        row["item"]: Item(row["item"], row["rubric"] or None, row["blank"], row["description"])
        for row in csv.DictReader(_file)
    }
BY_RUBRIC = {item.rubric: item for item in ITEMS.values() if item.rubric}
STATEMENT_ITEMS = [name for name, item in ITEMS.items() if item.blank != "supplement"]
SUPPLEMENTS = [name for name in ITEMS if name not in STATEMENT_ITEMS]
