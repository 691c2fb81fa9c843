"""Reads what-ifs, and works out the amounts that they lead to.

subtotals.csv names the subtotals that each item is a part of, with a minus where it is subtracted. The
result of the year is a part of the profit carried forward, and so of equity. An item that the file lacks
is a part of nothing, and can't be negative.
"""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from finhealth_db.errors import FinhealthError
from finhealth_db.readers.base import BadValue
from finhealth_db.readers.formats.numerals import Ambiguous, NumberReader, canonical
from finhealth_db.readers.tables.headers import recognise
from finhealth_db.schema.items import ITEMS, LARGEST_AMOUNT, STATEMENT_ITEMS

# By item. None is unknown.
Amounts = dict[str, Decimal | None]
_ASSETS, _FUNDS = "total_assets", "total_equity_and_liabilities"
_EXAMPLES = "as in 42/48=-20%, 54/58+=5000 or 9904=0"

with Path(__file__).with_name("subtotals.csv").open(encoding="utf-8") as _file:
    _ROWS = {row["item"]: row for row in csv.DictReader(_file)}
_SIGNED = {item for item, row in _ROWS.items() if row["can_be_negative"] == "yes"}


def label(item: str) -> str:
    return ITEMS[item].rubric or item


def subtotals(item: str) -> dict[str, int]:
    """Each subtotal above an item, with the sign of the item in it."""
    found: dict[str, int] = {}
    for name in _ROWS[item]["part_of"].split() if item in _ROWS else ():
        total, sign = name.lstrip("-"), -1 if name.startswith("-") else 1
        found |= {total: sign} | {higher: sign * theirs for higher, theirs in subtotals(total).items()}
    return found


def side(item: str) -> int:
    """What one unit more adds to the assets, less what it adds to equity and liabilities."""
    reached = {item: 1} | subtotals(item)
    return reached.get(_ASSETS, 0) - reached.get(_FUNDS, 0)


def item_named(name: str, option: str) -> str:
    column = recognise(name.strip())
    if column.item in STATEMENT_ITEMS:
        return str(column.item)
    problem = "No model reads that rubric" if column.role == "rubric" else "That is no amount of the accounts"
    raise FinhealthError(f"{option} can't name {name!r}. {problem}. Give a rubric or an item that models use.")


@dataclass(frozen=True)
class Change:
    name: str
    item: str
    # "=" sets the amount, "+" adds to it, and "%" adds a percentage of it.
    how: str
    number: Decimal

    @classmethod
    def read(cls, text: str) -> "Change":
        found = re.fullmatch(r"(.+?)\s*([-+]?)=\s*(.+?)\s*(%?)", text.strip())
        if not found or (found[2] and found[4]):
            raise FinhealthError(f"--change can't be {text!r}. Give a rubric or an item that models use, {_EXAMPLES}.")
        name, operator, written, percent = found.groups()
        item = item_named(name, "--change")
        try:
            digits = NumberReader(lambda: None).cell(written)
        except Ambiguous:
            small, large = sorted((Decimal(str(canonical(written, mark))) for mark in ".,"), key=abs)
            raise FinhealthError(
                f"--change {text}: {written} is ambiguous: it could be {small.normalize():f} or {large}."
                " Write it with no thousands separator, and not with three decimals."
            ) from None
        except BadValue:
            digits = None
        if digits is None:
            raise FinhealthError(f"--change {text}: {written} is not a number. Write it {_EXAMPLES}.")
        return cls(name, item, percent or ("+" if operator else "="), Decimal(digits) * (-1 if operator == "-" else 1))

    def applied_to(self, amount: Decimal | None) -> Decimal | None:
        if self.how == "=":
            return self.number
        if amount is None:
            return None
        return amount + (self.number if self.how == "+" else amount * self.number / 100)


def _is_left_out(total: str, filed: Amounts) -> bool:
    """Forms and tables leave out some subtotals, which then read as nil beside parts that are not."""
    if filed[total] is None:
        return True
    return not filed[total] and total not in _SIGNED and any(filed[part] for part in _ROWS if total in subtotals(part))


def book(filed: Amounts, changes: Sequence[Change], second: str | None) -> Amounts:
    """The amounts after the changes. A second entry balances them, and then the subtotals follow their parts."""
    after = dict(filed)
    for change in changes:
        after[change.item] = change.applied_to(after[change.item])
    if second is None:
        return after
    named = list(dict.fromkeys(change.item for change in changes))
    _check_entries(filed, named, second)
    entries = {item: (after[item] or 0) - (filed[item] or Decimal(0)) for item in named}
    entries[second] = -side(second) * sum((side(item) * entry for item, entry in entries.items()), Decimal(0))
    after = dict(filed)
    for item, entry in entries.items():
        carried = {total: sign for total, sign in subtotals(item).items() if not _is_left_out(total, filed)}
        for moved, sign in ({item: 1} | carried).items():
            after[moved] = (after[moved] or 0) + sign * entry
    return after


def _check_entries(filed: Amounts, named: list[str], second: str) -> None:
    for item in [*named, second]:
        if not side(item):
            raise FinhealthError(
                f"--balance-with can't book {label(item)}, which it carries into no total of the balance sheet."
                " Name the rubric that it belongs to, or leave out --balance-with."
            )
        if filed[item] is None:
            raise FinhealthError(
                f"{label(item)} is unknown in this filing, so --balance-with can't book an entry on it."
                " Name a subtotal that the filing gives, or load the amount."
            )
        if total := next((total for total in named if total in subtotals(item)), None):
            raise FinhealthError(
                f"{label(item)} is a part of {label(total)}, and --balance-with carries it there. Name only one of them."
            )
    if second in named:
        raise FinhealthError(f"--balance-with {label(second)} would undo the change of it. Name another rubric.")


def check_amounts(filed: Amounts, after: Amounts) -> None:
    """What was odd as filed is no reason to refuse."""
    for item, amount in sorted(after.items(), key=lambda pair: -len(subtotals(pair[0]))):
        if amount is None or amount == filed[item]:
            continue
        if abs(amount) > LARGEST_AMOUNT:
            raise FinhealthError(f"{label(item)} would be above {LARGEST_AMOUNT:g} in size. Give a smaller change.")
        if item not in _SIGNED and amount < min(filed[item] or 0, 0):
            raise FinhealthError(
                f"{label(item)} would be {amount:,.2f}, and it can't be negative."
                " Give a smaller change, or book it on another rubric. To subtract, write -=."
            )


def _with_implied_totals(amounts: Amounts) -> Amounts:
    """The totals that the views take from an identity where a table lacks them."""
    total = amounts[_FUNDS] if amounts[_ASSETS] is None else amounts[_ASSETS]
    debts = amounts["total_liabilities"]
    if debts is None and amounts["amounts_payable"] is None and total is not None and amounts["equity"] is not None:
        debts = total - amounts["equity"]
    return amounts | {_ASSETS: total, "total_liabilities": debts}


def excesses(filed: Amounts, after: Amounts) -> Iterator[tuple[str, str]]:
    """Each asset or debt that the what-if puts above a subtotal of it, with that fact in words."""
    filed, after = _with_implied_totals(filed), _with_implied_totals(after)
    for part in _ROWS:
        above = subtotals(part)
        if _ASSETS not in above and "total_liabilities" not in above:
            continue
        # With negative equity, the debts do exceed the total of their side.
        for total in (total for total in above if total != _FUNDS):
            amount, limit = after[part], after[total]
            if amount is None or limit is None or (limit == filed[total] and _is_left_out(total, filed)):
                continue
            if amount - limit > max((filed[part] or 0) - (filed[total] or filed[part] or 0), 0):
                yield part, f"{label(part)} would be {amount:,.2f}, above {label(total)} at {limit:,.2f}"
