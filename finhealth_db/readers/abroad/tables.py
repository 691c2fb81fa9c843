"""Turns the values of a form into our items, by that form's table in `concepts`.

Each row of a table gives a name a formula. Rows are tried from the top, and the first that gives a name a value counts.

    current_assets,CurrentAssets,
    current_liabilities,0,total_assets = equity + ?provisions

A term is a concept of the form, a name from an earlier row, or 0. A formula with an absent term gives nothing, unless
that term has a question mark. |Term| drops the sign, and Concept[Member&Member] has dimensions. A condition is an
equation that must hold within rounding, or a term that must be known.

A name is an item, one of DETAILS, a step that starts with _ and is not stored, or `balance`, which should come to 0.
"""

import csv
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import NamedTuple

# Texts, whose formula is one concept. Concept[] stands for the member that its context names.
DETAILS = {
    "company_id", "name", "start_date", "closing_date", "founded_on", "postal_code", "legal_form", "report_type",
    "opinion", "going_concern_doubt",
}  # fmt: skip
# Each concept's values. One that has several is disputed: it is unknown, and never counts as absent.
Values = Mapping[str, Collection[Decimal]]


class Term(NamedTuple):
    key: str
    sign: int
    is_optional: bool
    is_unsigned: bool


class Rule(NamedTuple):
    name: str
    formula: list[Term]
    # An equation is kept as its left side less its right.
    condition: list[Term]


def rows_of(name: str) -> list[dict[str, str]]:
    with (Path(__file__).parent / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


def _terms(formula: str, side: int = 1) -> list[Term]:
    words = ["+", *formula.split()] if formula else []
    return [
        Term(word.strip("?|"), side * {"+": 1, "-": -1}[sign], word.startswith("?"), word.endswith("|"))
        for sign, word in zip(words[::2], words[1::2], strict=True)
    ]


def _cancel_out(parts: list[Decimal]) -> bool:
    """Allows a thousandth of the largest part. In small accounts it allows three of the units that they are rounded to."""
    largest = max(map(abs, parts))
    unit = next((unit for unit in (10**6, 1000) if all(int(part) % unit == 0 for part in parts)), 1)
    return abs(sum(parts, Decimal(0))) <= max(largest / 1000, min(Decimal(3 * unit), largest / 100))


def _parts(terms: list[Term], values: Values) -> list[Decimal]:
    """Empty if the sum is unknown."""
    parts = []
    for term in terms:
        found = {abs(value) if term.is_unsigned else value for value in values.get(term.key, ())}
        if len(found) > 1 or not (found or term.is_optional):
            return []
        parts += [term.sign * value for value in found]
    return parts


def _holds(condition: list[Term], values: Values) -> bool:
    parts = _parts(condition, values)
    return not condition or (bool(parts) and (len(condition) == 1 or _cancel_out(parts)))


@dataclass(frozen=True)
class Table:
    rules: list[Rule]
    # The name and concept of each text.
    details: list[tuple[str, str]]
    # The concepts of the amounts, with their members.
    concepts: frozenset[str]
    # Those that count people, and so have no currency.
    counts: frozenset[str]

    def amounts(self, stated: Values) -> tuple[dict[str, Decimal], bool]:
        """The items that are known, and False if the balance sheet shows that it does not balance."""
        values = {key: stated[key] for key in self.concepts & stated.keys()} | {"0": [Decimal(0)]}
        items, balances = {}, True
        for name, formula, condition in self.rules:
            if name in values or not (parts := _parts(formula, values)) or not _holds(condition, values):
                continue
            values[name] = [total := sum(parts, Decimal(0))]
            if name == "balance":
                balances = _cancel_out(parts)
            elif not name.startswith("_"):
                items[name] = total
        return items, balances


@cache
def table(name: str) -> Table:
    rows, rules = rows_of(f"concepts/{name}"), []
    for row in rows:
        if row["name"] not in DETAILS:
            left, _, right = row["condition"].partition(" = ")
            rules.append(Rule(row["name"], _terms(row["formula"]), _terms(left) + _terms(right, -1)))
    keys = {term.key for rule in rules for term in rule.formula + rule.condition}
    return Table(
        rules,
        [(row["name"], row["formula"]) for row in rows if row["name"] in DETAILS],
        frozenset(keys - {"0", *(rule.name for rule in rules)}),
        frozenset(term.key for rule in rules if rule.name == "employees" for term in rule.formula),
    )
