"""Writes a what-if into a filing's stored amounts, inside a transaction that the caller rolls back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from psycopg import sql

from finhealth_db.database.rows import Rows, query
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.explaining.bookkeeping import (
    Amounts,
    Change,
    book,
    check_amounts,
    excesses,
    item_named,
    label,
    side,
    subtotals,
)
from finhealth_db.explaining.subject import Subject, version_of
from finhealth_db.progress import log
from finhealth_db.registry.models import Version
from finhealth_db.registry.primary import mart
from finhealth_db.schema.items import ITEMS, LARGEST_AMOUNT, STATEMENT_ITEMS

COLUMNS = ["amount", "as_filed", "what_if", "note"]
# Subtotals whose change is easily taken to reach a part that weighs more in a score.
_WEIGHTY_PARTS = {
    "total_assets": "current_assets",
    "current_assets": "cash_at_bank",
    "total_liabilities": "current_liabilities",
    "amounts_payable": "current_liabilities",
    "net_income": "operating_result",
    "profit_before_tax": "operating_result",
    "ebit": "operating_result",
}


def _no_amounts(company_id: str) -> FinhealthError:
    return FinhealthError(f"There are no amounts of company {company_id} to change. Load its accounts.")


class _Verdict(NamedTuple):
    score: float | None
    reasons: str
    status: str


@dataclass(frozen=True)
class Filing:
    """A filing whose amounts can be changed, and the model that judges the result."""

    connection: Connection
    company_id: str
    filing_id: int
    model: str
    version: Version | None
    # Its row of statements, with its format.
    stored: dict[str, Any]
    # Whether a model ignores an item in a format. The filings of a stress test share this.
    unread: dict[tuple[str, str | None, str], bool]

    @classmethod
    def read(
        cls, connection: Connection, row: Mapping[str, Any], unread: dict[tuple[str, str | None, str], bool]
    ) -> "Filing":
        """`row` is the filing's row of a mart, which names its model."""
        statement = "select statements.*, format from statements join filings using (filing_id) where filing_id = %s"
        stored = query(connection, statement, [row["filing_id"]]).records()
        if not stored:
            raise _no_amounts(row["company_id"])
        return cls(connection, row["company_id"], row["filing_id"], row["model"], version_of(row), stored[0], unread)

    @cached_property
    def filed(self) -> Amounts:
        """Nil is told from unknown as the views do."""
        nil = {"minor": Decimal(0), "zero": Decimal(0) if self.stored["is_complete"] else None}
        return {
            item: nil.get(ITEMS[item].blank) if self.stored[item] is None else Decimal(repr(self.stored[item]))
            for item in STATEMENT_ITEMS
        }

    def moved(self, after: Amounts) -> Amounts:
        return {item: amount for item, amount in after.items() if amount != self.filed[item]}

    def store(self, amounts: Mapping[str, Decimal | float | None]) -> None:
        if amounts:
            cells = (sql.SQL("{} = round(%s::numeric, 9)").format(sql.Identifier(item)) for item in amounts)
            statement = sql.SQL("update statements set {} where filing_id = %s").format(sql.SQL(", ").join(cells))
            self.connection.execute(statement, [*amounts.values(), self.filing_id])

    def verdict(self) -> _Verdict:
        facts = mart("filing_facts", self.version)
        statement = (
            f"select score, coalesce(reasons, ''), status from {facts} as facts"
            " where company_id = %s and filing_id = %s"
        )
        return _Verdict(*query(self.connection, statement, [self.company_id, self.filing_id]).rows[0])

    def ignores(self, item: str) -> bool:
        """Whether no value of the item moves the score. That depends on the format and on the model's version."""
        if (key := (self.model, self.stored["format"], item)) not in self.unread:
            verdicts = {self.verdict()}
            for extreme in (LARGEST_AMOUNT, -LARGEST_AMOUNT):
                with self.connection.transaction(force_rollback=True):
                    self.store({item: extreme})
                    verdicts.add(self.verdict())
            self.unread[key] = len(verdicts) == 1 and verdicts.pop().score is not None
        return self.unread[key]

    def book(self, changes: Sequence[Change], second: str | None) -> tuple[Amounts, list[str]]:
        """The amounts after the changes, and in words each part that they leave above its subtotal.

        Lowering a subtotal does not say which parts fall, so only those that the score reads must still fit.
        """
        after = book(self.filed, changes, second)
        check_amounts(self.filed, after)
        left_behind: dict[str, str] = {}
        for part, fact in excesses(self.filed, after):
            if after[part] != self.filed[part]:
                cure = "Add --balance-with RUBRIC, which moves the subtotals too, or give a smaller change."
            elif not self.ignores(part):
                cure = f"Lower {label(part)} too, or give a smaller change."
            else:
                left_behind.setdefault(part, fact)
                continue
            raise FinhealthError(f"{fact}, and a part can't exceed its subtotal. {cure}")
        return after, list(left_behind.values())


def what_if(connection: Connection, subject: Subject, texts: Sequence[str], balance_with: str | None) -> Rows:
    """Returns the amounts that were named or that moved."""
    changes = [Change.read(text) for text in texts]
    second = None if balance_with is None else item_named(balance_with, "--balance-with")
    if subject.filing is None:
        raise _no_amounts(subject.key["company"])
    filing = Filing.read(connection, subject.filing, {})
    filed, before = filing.filed, filing.verdict()
    after, left_behind = filing.book(changes, second)
    for fact in left_behind:
        log.warning("%s. %s does not read that part, but another model may.", fact, filing.model)
    moved = filing.moved(after)
    filing.store(moved)
    names = {change.item: change.name for change in changes}
    notes = {change.item: _note(filing, change, filed, after, second) for change in changes}
    if second:
        notes |= {second: "second entry"} | {item: "subtotal" for item in moved if item not in (*notes, second)}
    entries = [item for item, note in notes.items() if note in (None, "second entry") and item in moved]
    for item in entries:
        if (part := _WEIGHTY_PARTS.get(item)) and part not in moved:
            log.warning(
                "%s changes, but its part %s stays as filed. Name the part to move it.", label(item), label(part)
            )
    _warn_of_outcome(before, filing.verdict(), entries, is_carried=second is not None)
    return Rows(
        COLUMNS,
        [
            (names.get(item, label(item)), _float(filed[item]), _float(after[item]), note)
            for item, note in notes.items()
        ],
    )


def _warn_of_outcome(before: _Verdict, after: _Verdict, entries: list[str], is_carried: bool) -> None:
    is_unbalanced = "unbalanced" in after.reasons and "unbalanced" not in before.reasons
    if is_unbalanced and after.score is None and not is_carried:
        log.warning(
            "The what-if leaves the balance sheet unbalanced, so it has no score. Name the second entry, as in"
            " --balance-with %s, and both are carried into their subtotals.",
            "10/15" if {"cash_at_bank", *subtotals("cash_at_bank")} & set(entries) else "54/58",
        )
    elif any(map(side, entries)) and not is_carried:
        log.warning("Only the amounts that you named change. --balance-with RUBRIC also moves their subtotals.")
    if entries and after.score is not None and after.score == before.score:
        log.warning("The score does not move. A ratio may be at its bound, or an amount may count only by its sign.")


def _float(amount: Decimal | None) -> float | None:
    return None if amount is None else float(amount)


def _note(filing: Filing, change: Change, filed: Amounts, after: Amounts, second: str | None) -> str | None:
    """Says what a user would not expect of a change."""
    name, amount = change.name, filed[change.item]
    if not second and filing.ignores(change.item):
        carry = (
            " --balance-with 54/58 carries it into its subtotals." if side(change.item) and amount is not None else ""
        )
        log.warning("%s does not read %s in this filing, so its score can't move.%s", filing.model, name, carry)
        return "the model does not read it"
    if after[change.item] is None:
        raise FinhealthError(f"{name} is unknown in this filing. Give the whole amount, as in {name}=5000.")
    if change.how == "%" and amount is not None and amount < 0:
        log.warning("%s is negative, and a percentage scales its size. To lower it, write %s-=AMOUNT.", name, name)
    if after[change.item] == amount:
        log.warning("%s stays at %s.", name, f"{amount:,.2f}")
        return "no change"
    return None
