"""Tells from its headers whether a table is a vendor's export or has a column for each year, and what each column is."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from finhealth_db.readers.base import Options
from finhealth_db.readers.tables.headers import KINDS, MOST_COLUMNS, Column, recognise, renamed
from finhealth_db.readers.tables.kinds import is_number_header
from finhealth_db.readers.vendors.vocabulary import TERMS, Header, Term, split, words
from finhealth_db.schema.items import ITEMS
from finhealth_db.text import plain

IDS = ("company_id", "bvd_id", "nif", "gvkey")
_DATES = {"closing_date", "fiscal_year"}
# Only a vendor's export has these.
_SIGNS = {"bvd_id", "nif", "last_year", "consolidation"}
_FIELDS = {"company_id", "country", *KINDS["filings"][1]}
_BY_YEAR = {"closing_date", "start_date", "filed_on", "format", "currency", "failed", "auditor_remark", "consolidation"}
_BALANCE = {"total_assets", "total_equity_and_liabilities", "equity"}
_PERSONS, _SUMMARIES = tuple(f"{word}_" for word in words("person")), words("summary")


@dataclass(frozen=True)
class Part:
    """A column of the user's table. `role` is amount, field, extra or ignored."""

    position: int
    text: str
    header: Header
    role: str
    # The items of an amount, or the one name of any other column.
    names: tuple[str, ...]
    term: Term | None = None
    is_money: bool = False
    # Under a rubric a blank is nil.
    is_rubric: bool = False
    # The power of ten that gives whole units, and whether the sign is reversed. Both are settled later.
    power: int = 0
    is_reversed: bool = False

    @property
    def when(self) -> int | None:
        return self.header.when

    @property
    def rule(self) -> str:
        return self.term.rule if self.term else ""

    def as_extra(self, suffix: str = "") -> "Part":
        name = self.header.label.removeprefix("extra_") or f"column_{self.position + 1}"
        if "%" in self.text:
            name += "_pct"
        return replace(self, role="extra", names=(name + suffix,), is_rubric=False)


@dataclass(frozen=True)
class Layout:
    """`vendor` is bvd, wrds, compustat, or own for a user's table with a column for each year."""

    vendor: str
    parts: list[Part]

    @property
    def amounts(self) -> list[Part]:
        return [part for part in self.parts if part.role == "amount"]

    @property
    def periods(self) -> list[int]:
        """Empty if a row is one filing."""
        return sorted({part.when for part in self.amounts if part.when is not None}, reverse=True)

    def fields(self, *names: str) -> list[Part]:
        """The columns for these fields, from the one that counts first."""
        found = [part for name in names for part in self.parts if part.role == "field" and part.names == (name,)]
        return sorted(found, key=lambda part: (names.index(part.names[0]), *precedence(part)))

    def field(self, *names: str) -> Part | None:
        return next(iter(self.fields(*names)), None)

    def is_overruled(self, part: Part) -> bool:
        """Whether a better column gives the same field for the same year."""
        return next(other for other in self.fields(*part.names) if other.when == part.when) is not part


def precedence(part: Part) -> tuple[int, bool, bool, int]:
    """Our own names count before a vendor's, a subtotal before a line of its name, and a year before "Year - 1"."""
    return part.term.rank if part.term else -1, not part.header.is_subtotal, (part.when or 0) <= 0, part.position


def _term(label: str, vendors: Iterable[str]) -> Term | None:
    label = label.replace("_", "")
    return next((TERMS[vendor, label] for vendor in vendors if (vendor, label) in TERMS), None)


def _ours(label: str) -> Column:
    """A label of digits is a rubric only if models use it, since it may as well be a date."""
    if label[:1].isdigit():
        column = recognise(label.replace("_", "/"))
        return column if column.item and plain(column.name) == label else Column(label, "extra", label)
    return recognise(label)


def _part(position: int, text: str, vendors: tuple[str, ...], renames: dict[str, str]) -> Part:
    # WRDS may write "(at) Assets - Total".
    bare = found[1] if "compustat" in vendors and (found := re.match(r"\s*\((\w+)\) ", text)) else text
    whole, header = plain(bare), split(bare)
    # Elsewhere "10/49 2021" is a rubric that Excel made a date of.
    is_dated_rubric = re.search(r"[0-9][ _][0-9]{4}\s*$", bare) and recognise(bare).role == "rubric"
    if _term(whole, vendors) or (recognise(bare).role != "extra" and not is_dated_rubric):
        header = Header(whole)
    target = renames.get(plain(text)) or renames.get(header.label)
    if target == "company_id" and (term := _term(whole, vendors)) and term.meaning == "bvd_id":
        target = None
    if target:
        # --map keeps the header's unit and year, unless it gives a year itself.
        mapped = split(target) if recognise(target).role == "extra" else Header(plain(target))
        is_dated = mapped.when is not None and _ours(mapped.label).is_amount
        header = (
            replace(header, label=mapped.label, when=mapped.when) if is_dated else replace(header, label=plain(target))
        )
    term = None if target else _term(header.label, vendors)
    ours = _ours(header.label)
    part = Part(position, text.strip(), header, "extra", (), term, bool(header.currency or header.scale_word))
    meanings = tuple(term.meaning.split()) if term else (ours.item or ours.name,)
    if meanings[0] in ITEMS and (term or ours.is_amount):
        # Nothing says that a column which Compustat does not have is in its millions.
        if ("%" in text and not target) or ("compustat" in vendors and not term and not target):
            return part.as_extra()
        is_money = ITEMS[meanings[0]].is_money
        return replace(part, role="amount", names=meanings, is_money=is_money, is_rubric=ours.role == "rubric")
    if meanings == ("money",):
        return replace(part.as_extra(), is_money=True)
    is_field = term or (meanings[0] in _FIELDS and (ours.role == "field" or header.label == "country"))
    if is_field and (header.when is None or meanings[0] in _BY_YEAR):
        return replace(part, role="field", names=meanings, is_money=False)
    if vendors and whole.startswith(_PERSONS) and header.when is None and not target:
        return replace(part, role="ignored", names=("it is about a person",))
    return part.as_extra()


def _vendor(parts: list[Part], has_id: bool) -> str:
    amounts = [part for part in parts if part.role == "amount"]
    if any(part.term and part.term.vendor == "wrds" and part.term.label != "cash" for part in amounts):
        return "wrds"
    is_export = any(part.role == "field" and part.names[0] in _SIGNS for part in parts) or any(
        (part.when is not None and part.when <= 0)
        or (part.header.currency and (not has_id or part.header.scale_word in ("th", "mil", "dz")))
        for part in amounts
    )
    return "bvd" if is_export else "own"


def _is_ordinary(header: list[str], own: set[str], given: set[str], options: Options) -> bool:
    """Whether the table needs no help to be read as some other kind than companies."""
    if options.kind not in (None, "filings") or len(header) > MOST_COLUMNS or "output_gap" in own:
        return True
    if "company_id" not in own | given:
        return False
    if own & _DATES or any(set(KINDS[kind][0]) <= own | given for kind in ("events", "activities")):
        return True
    has_amounts = any(renamed(name, options).is_amount for name in header)
    if given & _DATES:
        return has_amounts or not any(split(name).when == 0 for name in header)
    return not has_amounts and any(is_number_header(name, options) for name in header)


def _are_accounts(layout: Layout) -> bool:
    """A table of companies may well have sales_2020. Made into filings, those would replace the real ones."""
    amounts = [part for part in layout.amounts if part.when is not None]
    items = {part.names[0] for part in amounts if part.is_money}
    return len(amounts) > 1 and (len(items) > 2 or bool(items & _BALANCE))


def _undated(part: Part, periods: list[int]) -> Part:
    """A year for which there are no amounts is only part of a column's name."""
    if part.when is None or part.when in periods or part.role == "ignored" or (part.role, part.when) == ("field", 0):
        return part
    return replace(part, header=replace(part.header, label=plain(part.text), when=None)).as_extra()


def find_layout(header: list[str], options: Options) -> Layout | None:
    """None for an ordinary table."""
    own = {column.name for name in header[:MOST_COLUMNS] if (column := renamed(name, options)).role == "field"}
    given = {recognise(name).name for name in options.constants}
    if _is_ordinary(header, own, given, options):
        return None
    renames = {plain(theirs): ours for theirs, ours in options.renames.items()}
    labels = {plain(re.sub(r"^\s*\((\w+)\) .*", r"\1", name)) for name in header}
    keys = {(term.vendor, term.meaning) for label in labels if (term := _term(label, ("compustat", "wrds", "bvd")))}

    def read_as(*vendors: str) -> list[Part]:
        return [_part(position, text, vendors, renames) for position, text in enumerate(header)]

    has_id = "company_id" in own | given
    layout = Layout("compustat", [])
    if keys & {("compustat", "gvkey"), ("compustat", "closing_date"), ("compustat", "fiscal_year")}:
        layout = Layout("compustat", read_as("compustat"))
    if not layout.amounts:
        is_wrds = keys & {("wrds", "bvd_id"), ("wrds", "closing_date"), ("bvd", "bvd_id")}
        parts = read_as("bvd", "wrds") if is_wrds else read_as("bvd")
        layout = Layout(_vendor(parts, has_id), parts)
    periods = layout.periods
    if not layout.amounts or (layout.vendor == "own" and not periods):
        return None
    if layout.vendor == "own" and has_id and options.kind is None and not _are_accounts(layout):
        return None
    return replace(layout, parts=[_undated(part, periods) for part in layout.parts])


def known_cells(row: list[str]) -> int:
    """How much a row looks like the header of an export."""
    labels = {label for cell in row[:200] if any(map(str.isalpha, cell)) for label in (plain(cell), split(cell).label)}
    return sum(
        bool(_term(label, ("bvd", "wrds", "compustat"))) or _ours(label).role in ("field", "item") for label in labels
    )


def is_summary(rows: list[list[str]]) -> bool:
    """The sheet on which a vendor lists the steps of the search."""
    return any(plain(cell) in _SUMMARIES for row in rows[:3] for cell in row[:2])
