"""Turns the values of a form into our items, by that form's table in `concepts`.

Each row of a table gives a name a formula. Rows are tried from the top, and the first that gives a name a value counts.

    current_assets,CurrentAssets,
    current_liabilities,0,total_assets = equity + ?provisions
    nace,6419,Deposits > 0.2*total_assets and ?current_assets = 0

A term is a concept of the form, a name from an earlier row, or 0. A formula with an absent term gives nothing, unless
that term has a question mark. |Term| drops the sign, 0.2*Term is a share, and Concept[Member&Member] has dimensions.
A condition is an equation that must hold within rounding, a comparison with >, or a term that must be known.
The word `and` joins conditions.

A name is an item, one of DETAILS, a step that starts with _ and is not stored, or `balance`, which should come to 0.
A row `nace` has an activity code for its formula. A filer that states no activity gets it if the condition holds.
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
    "opinion", "going_concern_doubt", "is_correction",
}  # fmt: skip
# Each concept's values. One that has several is disputed: it is unknown, and never counts as absent.
Values = Mapping[str, Collection[Decimal]]


class Term(NamedTuple):
    key: str
    factor: Decimal
    is_optional: bool
    is_unsigned: bool


class Condition(NamedTuple):
    # The left side less the right.
    terms: list[Term]
    # "=", ">", or empty for a term that must be known.
    relation: str


class Rule(NamedTuple):
    name: str
    formula: list[Term]
    conditions: list[Condition]

    @property
    def keys(self) -> set[str]:
        """Every concept and name that it reads."""
        terms = list(self.formula)
        for condition in self.conditions:
            terms += condition.terms
        return {term.key for term in terms}


def rows_of(name: str) -> list[dict[str, str]]:
    with (Path(__file__).parent / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


def _terms(formula: str, side: int = 1) -> list[Term]:
    words = ["+", *formula.split()] if formula else []
    terms = []
    for sign, word in zip(words[::2], words[1::2], strict=True):
        share, _, term = word.rpartition("*")
        factor = side * Decimal(sign + (share or "1"))
        terms.append(Term(term.strip("?|"), factor, term.startswith("?"), term.endswith("|")))
    return terms


def _conditions(text: str) -> list[Condition]:
    conditions = []
    for part in filter(None, text.split(" and ")):
        left, relation, right = part.partition(" > " if " > " in part else " = ")
        conditions.append(Condition(_terms(left) + _terms(right, -1), relation.strip()))
    return conditions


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
        parts += [term.factor * value for value in found]
    return parts


def _holds(condition: Condition, values: Values) -> bool:
    parts = _parts(condition.terms, values)
    if not parts:
        return False
    if condition.relation == ">":
        return sum(parts) > 0
    if condition.relation == "=":
        return _cancel_out(parts)
    return True


def _applies(rule: Rule, values: Values) -> bool:
    return all(_holds(condition, values) for condition in rule.conditions)


@dataclass(frozen=True)
class Table:
    rules: list[Rule]
    # Each is named by its activity code, and has no formula.
    activities: list[Rule]
    # The name and concept of each text.
    details: list[tuple[str, str]]
    # The concepts of the amounts, with their members.
    concepts: frozenset[str]
    # Those that count people, and so have no currency.
    counts: frozenset[str]

    def work_out(self, stated: Values) -> tuple[Values, dict[str, Rule]]:
        """The stated values with those of the names, and the rule that gave each name. A stated name is kept."""
        values = {**stated, "0": [Decimal(0)]}
        used = {}
        for rule in self.rules:
            if rule.name in values:
                continue
            parts = _parts(rule.formula, values)
            if parts and _applies(rule, values):
                values[rule.name] = [sum(parts, Decimal(0))]
                used[rule.name] = rule
        return values, used

    def amounts(self, stated: Values) -> tuple[dict[str, Decimal], bool]:
        """The items that are known, and False if the balance sheet shows that it does not balance."""
        values, used = self.work_out(stated)
        items = {}
        for name, _, _ in self.rules:
            if name in values and name != "balance" and not name.startswith("_"):
                (items[name],) = values[name]
        balances = "balance" not in used or _cancel_out(_parts(used["balance"].formula, values))
        return items, balances

    def activity(self, stated: Values) -> str:
        """The activity code that the amounts imply, or empty."""
        values, _ = self.work_out(stated)
        return next((rule.name for rule in self.activities if _applies(rule, values)), "")


@cache
def table(name: str) -> Table:
    rules, activities, details = [], [], []
    for row in rows_of(f"concepts/{name}"):
        if row["name"] in DETAILS:
            details.append((row["name"], row["formula"]))
        elif row["name"] == "nace":
            activities.append(Rule(row["formula"], [], _conditions(row["condition"])))
        else:
            rules.append(Rule(row["name"], _terms(row["formula"]), _conditions(row["condition"])))
    keys = {key for rule in rules + activities for key in rule.keys}
    concepts = keys - {"0", *(rule.name for rule in rules)}
    counts = {term.key for rule in rules if rule.name == "employees" for term in rule.formula}
    return Table(rules, activities, details, frozenset(concepts), frozenset(counts))
