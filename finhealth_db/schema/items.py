"""The amounts that have a typed column. The dbt project declares them, in the file that ITEMS_FILE names."""

from dataclasses import dataclass

from finhealth_db import resources
from finhealth_db.schema.declared import model_metas

# Within these sizes no ratio or product in the views can overflow or underflow a float8.
LARGEST_AMOUNT = 1e15
SMALLEST_AMOUNT = 1e-9
LARGEST_NUMBER = 1e30
SMALLEST_NUMBER = 1e-30
# How far past due a debt is, the youngest first.
BUCKETS = ("not_due", "1_30", "31_60", "61_90", "over_90")
# Of a user's own feature.
LONGEST_LABEL = 80
UNITS = ("number", "percent", "amount", "days", "years", "flag")
FIRST_YEAR = 1900
LAST_YEAR = 2100

ITEMS_FILE = resources.DBT_PROJECT / "models" / "accounts" / "items.yml"


@dataclass(frozen=True)
class Item:
    name: str
    rubric: str | None
    blank: str
    description: str

    @property
    def is_money(self) -> bool:
        return self.name != "employees"


ITEMS = {
    name: Item(name, item.get("rubric"), item["blank"], item["description"])
    for name, item in model_metas(ITEMS_FILE)[0]["items"].items()
}
BY_RUBRIC = {item.rubric: item for item in ITEMS.values() if item.rubric}
STATEMENT_ITEMS = [name for name, item in ITEMS.items() if item.blank != "supplement"]
SUPPLEMENTS = [name for name in ITEMS if name not in STATEMENT_ITEMS]
