"""Tells the totals and subtotals of a ledger from its debts, and checks them against the rows that they add up."""

import re
from bisect import bisect_left, insort
from collections import Counter, defaultdict
from dataclasses import dataclass

from finhealth_db.readers.tables.other_rows import LOOSE_TOTAL, TOTAL, TOTAL_WORD
from finhealth_db.text import plain

# The columns that name a debtor, in the order of Line.debtor.
DEBTOR = ("company_id", "customer_id", "name")
# Spares nearly every cell the patterns.
MAY_BE_LABEL = "tota|gesamt"
_TOTAL_FOR = re.compile(rf"{TOTAL_WORD}_(for|voor|pour|per|par|customer|klant|client|debiteur|debtor)(_.*)?")
_HALF_A_CENT = 0.005


@dataclass(frozen=True, slots=True)
class Line:
    """One row. `debtor` has its company's id, its customer's number and its name, and `words` its other texts."""

    debtor: tuple[str | None, str | None, str | None]
    words: tuple[str, ...]
    # Whether it has an invoice's number or a due date.
    is_item: bool
    amount: float
    currency: str | None
    portfolio: str | None


@dataclass(frozen=True)
class Total:
    """`expected` is None if it agrees with the rows, and else the sum that it was likeliest to be."""

    index: int
    label: str
    amount: float
    expected: float | None


def _is_label(text: str | None, pattern: re.Pattern[str] = LOOSE_TOTAL) -> bool:
    if not text or not re.search(MAY_BE_LABEL, text, re.IGNORECASE):
        return False
    return bool(TOTAL.fullmatch(plain(text)) or pattern.fullmatch(plain(text)))


def _is_plain_label(text: str | None) -> bool:
    """ "Subtotal" or "Total for K001", but not "Total Belgium"."""
    return _is_label(text, _TOTAL_FOR)


def _key(line: Line) -> str | None:
    company, customer, name = line.debtor
    return customer or company or name


class _Sums:
    """The sums of the debts so far: of all, of each debtor, currency and portfolio, and since each total."""

    def __init__(self) -> None:
        self.running = 0.0
        self.starts = [0.0]
        self.since_total: list[float] = []
        self.of_group: dict[object, float] = defaultdict(float)
        self.names: set[str | None] = set()

    def add(self, line: Line) -> None:
        self.running += line.amount
        self.since_total.append(line.amount)
        self.names.update(line.debtor)
        for group in self._groups(line):
            self.of_group[group] += line.amount

    @staticmethod
    def _groups(line: Line) -> list[object]:
        return [None, (_key(line),), (_key(line), line.currency), (None, line.currency), (None, None, line.portfolio)]

    def close(self) -> None:
        insort(self.starts, self.running)
        self.since_total = []

    def is_run(self, amount: float, leeway: float = _HALF_A_CENT) -> bool:
        """Whether it is the sum of the debts since the top, or since any total."""
        start = self.running - amount
        place = bisect_left(self.starts, start - leeway)
        return place < len(self.starts) and self.starts[place] <= start + leeway

    def is_group(self, total: Line, neighbours: list[Line], leeway: float) -> bool:
        """Whether it is the sum of all debts, or of those of its own or a neighbour's debtor, currency or portfolio."""
        groups = [group for line in (total, *neighbours) for group in self._groups(line)]
        groups += [(_key(line), total.currency) for line in neighbours]
        return any(abs(total.amount - self.of_group[group]) <= leeway for group in groups if group in self.of_group)


def _bare_subtotals(lines: list[Line]) -> set[int]:
    """The rows with no label, invoice or due date that repeat the sum of their debtor's items.

    Such a row may also be one more debt. It is a subtotal only if most debtors with several items have one, or all do.
    """
    sums: dict[str | None, float] = defaultdict(float)
    items: Counter[str | None] = Counter()
    for line in filter(lambda line: line.is_item, lines):
        sums[_key(line)] += line.amount
        items[_key(line)] += 1
    found = {
        index: _key(line)
        for index, line in enumerate(lines)
        if not line.is_item and _key(line) in items and abs(line.amount - sums[_key(line)]) < _HALF_A_CENT
    }
    several = {key for key, count in items.items() if count > 1}
    with_sum = set(found.values())
    is_habit = 2 * len(several & with_sum) > len(several) or len(with_sum) == len(items) > 1
    return set(found) if is_habit else set()


def _unlabelled_sums(lines: list[Line]) -> dict[str | None, float]:
    sums: dict[str | None, float] = defaultdict(float)
    for line in lines:
        if not any(map(_is_plain_label, line.words)):
            sums[_key(line)] += line.amount
    return sums


class _Reader:
    """Goes through the rows from the top."""

    def __init__(self, lines: list[Line]) -> None:
        self.sums = _Sums()
        self.has_items = any(line.is_item for line in lines)
        self.has_numbers = any(any(line.debtor[:2]) for line in lines)
        self.bare_subtotals = _bare_subtotals(lines)
        self.unlabelled_sums = {} if self.has_items else _unlabelled_sums(lines)

    def _is_a_debtors_row(self, line: Line) -> bool:
        """A company may be called Total. It then has a number of its own, or has had a debt above."""
        company, customer, name = line.debtor
        numbers = [number for number in (company, customer) if number]
        is_new_name = name and name not in self.sums.names and not _is_plain_label(name) and not self._names(name)
        if is_new_name and plain(company or "") == "total":
            # It is a ticker too.
            return True
        labels = [text for text in line.debtor if _is_label(text)]
        is_new = any(number not in self.sums.names and number not in labels for number in numbers)
        return is_new or self.sums.names.issuperset(labels)

    def _repeats_its_debtor(self, line: Line) -> bool:
        """In a plain list, "Total" beside a debtor may also be a kind of guarantee, or a portfolio."""
        return abs(line.amount - self.unlabelled_sums[_key(line)]) < _HALF_A_CENT

    def is_total(self, index: int, line: Line) -> bool:
        if line.is_item:
            return False
        if index in self.bare_subtotals:
            return True
        if any(map(_is_plain_label, line.words)) and (self.has_items or self._repeats_its_debtor(line)):
            return True
        adds_up = self.sums.is_run(line.amount) and (self.has_items or len(self.sums.since_total) != 1)
        labels = [text for text in line.debtor if text and _is_label(text)]
        if not labels:
            is_labelled = any(map(_is_label, line.words))
            if not any(line.debtor):
                return is_labelled or adds_up
            return is_labelled and adds_up and _key(line) in self.sums.names
        if self._is_a_debtors_row(line):
            return False
        lacks_number = self.has_numbers and not any(line.debtor[:2])
        return any(map(_is_plain_label, labels)) or adds_up or self.has_items or lacks_number or self._names(labels[0])

    def _names(self, label: str) -> bool:
        """Whether a label such as "Acme total" names a debtor above."""
        return re.sub(r"(?i)^\W*(sub|sous)?\W*totaa?l\W*|\W*(sub|sous)?\W*totaa?l\W*$", "", label) in self.sums.names


def leeway(total: float, is_rounded: bool) -> float:
    """How far rounding may take a total from the sum of its parts: five of the last digit, and a thousandth at most."""
    return max(min(5 if is_rounded else 0.05, abs(total) / 1000), 3 * _HALF_A_CENT)


def find_totals(lines: list[Line]) -> list[Total]:
    """A total may stand above its debts too, so those that are no sum of the rows above are checked last."""
    is_rounded = all(line.amount == round(line.amount) for line in lines)
    reader = _Reader(lines)
    doubts: dict[int, float | None] = {}
    debts: list[int] = []
    for index, line in enumerate(lines):
        if reader.is_total(index, line):
            since = reader.sums.since_total
            likeliest = sum(since) if since else reader.sums.running
            doubts[index] = None if reader.sums.is_run(line.amount, leeway(line.amount, is_rounded)) else likeliest
            reader.sums.close()
        else:
            reader.sums.add(line)
            debts.append(index)
    totals = []
    for index, expected in doubts.items():
        line, place = lines[index], bisect_left(debts, index)
        neighbours = [lines[debt] for debt in debts[max(place - 1, 0) : place + 1]]
        if not line.amount or reader.sums.is_group(line, neighbours, leeway(line.amount, is_rounded)):
            expected = None
        label = next(filter(_is_label, (*line.debtor, *line.words)), None) or _key(line)
        totals.append(Total(index, label or f"{line.amount:.2f}", line.amount, expected))
    return totals
