"""Finds the currency of each row of a ledger: in its column, beside its amount, or in the table's headers and title."""

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.progress import log
from finhealth_db.readers.base import Refusal
from finhealth_db.readers.formats.numerals import CURRENCY_SIGNS
from finhealth_db.readers.tables import fields
from finhealth_db.readers.tables.batch import Batch
from finhealth_db.readers.tables.headers import Column
from finhealth_db.readers.tables.units import Units

_SIGN = f"(?P<sign>{CURRENCY_SIGNS})"


def _beside_amounts(batch: Batch, money: list[Column]) -> pa.Array:
    """As in "£1,200" or "74.600 DKK"."""
    cells = pc.binary_join_element_wise(*(batch.cells[column] for column in money), " ", null_handling="replace")
    signs = pc.struct_field(pc.extract_regex(cells, _SIGN), "sign")
    for sign, code in {"€": "EUR", "£": "GBP", "$": "USD"}.items():
        signs = pc.replace_substring(signs, sign, code)
    return signs


def read(batch: Batch, money: list[Column], column: Column | None, stated: Units, has_items: bool) -> pa.Array:
    """Null where nothing states one. Such an amount is in the currency of the setting."""
    signs = _beside_amounts(batch, money)
    if len(stated.currencies) > 1 and not column:
        named = " and ".join(sorted(stated.currencies))
        raise Refusal(batch.source, f"its title and headers name {named}. Pass --set currency=CODE to say which it is.")
    heading = next(iter(stated.currencies)) if len(stated.currencies) == 1 else None
    if column:
        codes = batch.convert(column, pa.string(), fields.currency)
        if heading:
            # An accounting system may print the invoice's currency beside an amount that it has converted.
            problem = (
                f"differs from the {heading} that the title or the amount's header names. If the amounts are in"
                f" {heading}, pass --map {column.header!r}=extra_currency. If not, take {heading} out of the header."
            )
            batch.refuse(pc.not_equal(codes, heading), column, problem)
        if codes.null_count < len(codes):
            remark = "is blank, so the amount is taken to be in the currency of your setting."
            batch.remark(pc.is_null(pc.coalesce(codes, signs)), column, remark)
        return pc.coalesce(codes, signs)
    codes = signs.fill_null(heading) if heading else signs
    named = pc.unique(codes).drop_null().to_pylist()
    if has_items or len(named) > 1:
        return codes
    # A plain list of exposures has always been in one currency, whichever it names.
    if named and named != ["EUR"]:
        log.warning(
            "%s is in %s, and is not converted. If that is not the currency of your setting, pass --set currency=%s.",
            batch.source,
            named[0],
            named[0],
        )
    return pa.nulls(len(codes), pa.string())
