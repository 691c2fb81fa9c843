"""Says which of an export's columns fill each column of the ordinary table, and puts that into words for --dry-run."""

from collections import Counter, defaultdict
from dataclasses import replace

from finhealth_db.readers.base import Options
from finhealth_db.readers.tables.headers import KINDS
from finhealth_db.readers.vendors.layout import IDS, Layout, Part, precedence
from finhealth_db.readers.vendors.vocabulary import split
from finhealth_db.text import plain

# The longest name of a feature, less room for a number that tells two apart.
_LONGEST_NAME = 45
_UNITS = {0: "whole units", 3: "thousands", 6: "millions", 9: "billions"}
_USES = {
    "mark": "not stored: it counts the rows",
    "last_year": "the last available year",
    "gvkey": "company_id, as GVKEY and six digits",
    "bvd_id": "company_id, and its country",
    "nif": "company_id, and its country",
}


def _field_name(part: Part, layout: Layout) -> str | None:
    """The field that a column fills. None if it is kept as an extra column, and "" if it is used in another way."""
    name = part.names[0]
    if name in IDS:
        return "" if part == layout.field(*IDS) else None
    if name in ("mark", "last_year", "country") or (layout.periods and name == "fiscal_year"):
        return "" if name != "fiscal_year" or min(layout.periods) <= 0 else None
    if name == "closing_date" and layout.periods and part.when is None:
        return "" if min(layout.periods) <= 0 else None
    if name == "consolidation":
        return None if layout.field("format") or layout.is_overruled(part) else "format"
    return name if name in KINDS["filings"][1] else None


def targets(layout: Layout) -> dict[str, list[Part]]:
    """Each column of the ordinary table with its sources. In each filing, the first that has a value counts."""
    found, extras, filled = defaultdict(list), [], set()
    for part in sorted(layout.parts, key=precedence):
        if part.role == "amount":
            if (part.names[0], part.when) in filled:
                extras.append(replace(part.as_extra(), is_reversed=False))
            for name in part.names:
                found[name].append(part)
                filled.add((name, part.when))
        elif part.role == "extra":
            extras.append(part)
        elif part.role == "field" and (field := _field_name(part, layout)) != "":
            (found[field] if field else extras).append(part if field else part.as_extra())
    seen: Counter[tuple[str, int | None]] = Counter()
    for part in sorted(extras, key=lambda part: part.position):
        name = part.names[0][:_LONGEST_NAME].rstrip("_")
        seen[name, part.when] += 1
        count = seen[name, part.when]
        suffix = f"_{count}" if count > 1 else ""
        found[f"extra_{name}{suffix}"].append(part)
    return dict(found)


def _details(part: Part, currency: str | None, has_unit_column: bool) -> list[str]:
    details = []
    if part.is_money:
        unit = "the row's unit" if has_unit_column else _UNITS.get(part.power, f"units of {10**part.power:,}")
        money = part.header.currency or currency
        details.append(f"in {unit}" + (f" of {money}" if money else ""))
    elif part.power:
        details.append(f"in {_UNITS[part.power]}")
    if part.when == 0:
        details.append("last available year")
    elif part.when is not None:
        details.append(str(part.when) if part.when > 0 else f"last available year - {-part.when}")
    if part.is_reversed:
        details.append("sign reversed")
    return details


def describe(
    layout: Layout, sources: dict[str, list[Part]], currency: str | None, is_named: bool, options: Options
) -> list[tuple[str, str]]:
    """Each header and how it is read, such as "total_assets, in thousands of EUR, 2021"."""
    uses = defaultdict(list)
    for name, parts in sources.items():
        firsts: dict[int | None, Part] = {}
        for part in parts:
            first = firsts.setdefault(part.when, part)
            use = name.replace("extra_", "extra column ", 1) if name.startswith("extra_") else name
            if first is not part:
                use += " where no better column has it"
            uses[part.position].append(use)
    for part in layout.fields("name", "city") if is_named else ():
        uses[part.position].append("part of company_id")
    for part in layout.fields("closing_month"):
        uses[part.position].append("the month of the closing date")
    columns, has_unit_column = [], bool(layout.field("unit"))
    for part in layout.parts:
        name = part.names[0]
        said = " and ".join(uses[part.position]) or _USES.get(name, name)
        details = _details(part, currency, has_unit_column)
        meaning = f"not stored: {name}" if part.role == "ignored" else ", ".join([said, *details])
        columns.append((" ".join(part.text.split()), meaning))
    labels = {split(part.text).label for part in layout.parts} - {plain(part.text) for part in layout.parts}
    return columns + [
        (theirs, f"{ours}, in each year") for theirs, ours in options.renames.items() if plain(theirs) in labels
    ]
