"""Settles the currency of an export, the unit of each column, and which column gives each item."""

import math
from collections import Counter
from dataclasses import dataclass, replace

from finhealth_db.progress import log
from finhealth_db.readers.base import BadValue, Options, Refusal
from finhealth_db.readers.formats.grid import Grid
from finhealth_db.readers.tables import fields
from finhealth_db.readers.tables.headers import recognise
from finhealth_db.readers.tables.units import stated_units
from finhealth_db.readers.vendors.layout import Layout, Part
from finhealth_db.readers.vendors.vocabulary import LOCAL
from finhealth_db.text import quoted

_COMPUSTAT_POWER = 6


@dataclass(frozen=True)
class Money:
    layout: Layout
    # None if a column or --set gives it, or nothing does.
    currency: str | None
    # The table's unit, as a power of ten. None if a column or --set gives it.
    power: int | None


def constant(options: Options, name: str) -> str | None:
    return next((value for key, value in options.constants.items() if recognise(key).name == name), None)


def _given_power(source: str, options: Options) -> int | None:
    if (unit := constant(options, "unit")) is None:
        return None
    try:
        return round(math.log10(fields.unit(unit)))
    except BadValue as problem:
        raise Refusal(source, f"{quoted(unit)} in --set unit {problem}") from None


def _around(grid: Grid, part: Part) -> tuple[int | None, str | None]:
    """The unit and the currency that a title or a row of units gives a column."""
    units = stated_units([], grid.captions, [part.position])
    if len(units.scales) > 1 or len(units.currencies) > 1:
        raise Refusal(grid.name, f"its title gives {quoted(part.text)} two units or currencies. Keep one.")
    return round(math.log10(max(units.scales))) or None, max(units.currencies, default=None)


def _mil(source: str, layout: Layout, given: int | None) -> int:
    """ "mil" is Spanish for a thousand, and English for a million."""
    languages = {part.term.language for part in layout.amounts if part.term}
    if "es" in languages:
        return 3
    if given is None and "en" not in languages:
        raise Refusal(source, '"mil" could be thousands or millions. Pass --set unit=1000 or --set unit=1000000.')
    if given is None:
        log.warning('%s: "mil" under English labels is read as millions. If it is not, pass --set unit=1000.', source)
    return 6 if given is None else given


def _with_powers(grid: Grid, layout: Layout, options: Options) -> list[Part]:
    given = _given_power(grid.name, options)
    mil = _mil(grid.name, layout, given) if any(part.header.scale_word == "mil" for part in layout.amounts) else 0
    usual = _COMPUSTAT_POWER if layout.vendor == "compustat" else 0
    if usual and given is None and not layout.field("unit"):
        log.warning("%s is read as Compustat, in millions. If it was rescaled, pass --set unit=VALUE.", grid.name)
    parts = []
    for part in layout.parts:
        power, header = 3 * (part.rule == "thousands"), part.header
        if part.is_money:
            around, currency = _around(grid, part) if part.role == "amount" or header.currency else (None, None)
            stated = mil if header.scale_word == "mil" else header.power
            if stated and part.role == "amount" and layout.field("unit"):
                raise Refusal(
                    grid.name, f"{quoted(part.text)} states a unit, and so does a column. Remove that column."
                )
            # A currency with no scale means whole units in an export. A user may give the scale elsewhere.
            firsts = [stated] if header.scale_word or layout.vendor != "own" else []
            firsts += [0] if part.role == "amount" and layout.field("unit") else []
            power = next(each for each in (*firsts, given, around, usual) if each is not None)
            header = replace(header, currency=header.currency or currency)
        parts.append(replace(part, power=power, header=header))
    return parts


def _currency(source: str, layout: Layout, options: Options) -> str | None:
    """The one that --set chooses, else the one that most amounts have, else the first."""
    counts = Counter(part.header.currency for part in layout.amounts if part.is_money and part.header.currency)
    given = (constant(options, "currency") or "").strip().upper()
    chosen = given if given in counts else max(counts, key=lambda each: counts[each], default=None)
    if len(counts) > 1:
        log.warning(
            "%s has amounts in %s. Those in %s are read. Choose another with --set currency=CODE.",
            source,
            " and ".join(counts),
            chosen,
        )
    if given or layout.field("currency") or chosen not in (None, LOCAL):
        return chosen
    if chosen == LOCAL:
        raise Refusal(source, "its amounts are in local currency. Add a column currency, or pass --set currency=CODE.")
    if layout.vendor == "own":
        return None
    assumed = "USD" if layout.vendor == "compustat" else "EUR"
    log.warning("%s states no currency, and is read as %s. If it is not, pass --set currency=CODE.", source, assumed)
    return assumed


def _placed(source: str, layout: Layout, currency: str | None) -> list[Part]:
    """Sets aside the amounts that can't go into a filing: those in another currency, and those of no year."""
    periods, parts = layout.periods, []
    kept = {(part.header.label, part.when) for part in layout.parts if part.header.currency == currency}
    aside: dict[str, Part] = {}
    for part in layout.parts:
        if part.is_money and currency and (other := part.header.currency) not in (None, currency):
            if (part.header.label, part.when) in kept:
                part = replace(part, role="ignored", names=(f"the same amount is read in {currency}",))
            else:
                if part.role == "amount":
                    aside.setdefault(f"is not in {currency}", part)
                part = part.as_extra(f"_{other}".lower())
        elif part.role == "amount" and periods and part.when is None:
            aside.setdefault("names no year", part)
            part = part.as_extra()
        elif part.names == ("currency",) and part.role == "field" and currency not in (None, LOCAL):
            if not part.term:
                log.warning("%s: its headers say %s, so %s is not used.", source, currency, quoted(part.text))
            part = part.as_extra()
        parts.append(part)
    for why, part in aside.items():
        log.warning(
            "%s: %s %s, so it is only kept as an extra column, as is any like it.", source, quoted(part.text), why
        )
    return parts


def _refuse_twins(source: str, layout: Layout) -> None:
    """A vendor has several labels for one item, and SABI repeats some. A user's two columns are a mistake."""
    seen: dict[tuple[str, int | None], Part] = {}
    for part in layout.parts:
        is_ours = part.role == "field" and not part.term
        is_ours |= part.role == "amount" and (layout.vendor == "own" or not part.term)
        if is_ours and (first := seen.setdefault((part.names[0], part.when), part)) is not part:
            raise Refusal(
                source,
                f"the columns {quoted(first.text)} and {quoted(part.text)} are both {part.names[0]}. "
                "Remove one, or rename it with --map THEIRS=extra_NAME.",
            )


def settle_money(grid: Grid, layout: Layout, options: Options) -> Money:
    layout = replace(layout, parts=_with_powers(grid, layout, options))
    currency = _currency(grid.name, layout, options)
    layout = replace(layout, parts=_placed(grid.name, layout, currency))
    _refuse_twins(grid.name, layout)
    power = None if layout.field("unit") else min((part.power for part in layout.amounts if part.is_money), default=0)
    return Money(layout, None if currency == LOCAL else currency, power)
