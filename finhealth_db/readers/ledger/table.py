"""Reads a table of exposures. It is read whole, since a subtotal speaks of other rows."""

from collections.abc import Iterator, Sequence
from functools import reduce

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.progress import log
from finhealth_db.readers.base import Options, Reading, Refusal, Refuse
from finhealth_db.readers.country import Spellings
from finhealth_db.readers.formats.grid import Cells, Grid
from finhealth_db.readers.formats.numerals import has_character
from finhealth_db.readers.ledger import aged, currencies, doubts
from finhealth_db.readers.ledger.headings import under_headings
from finhealth_db.readers.ledger.totals import DEBTOR, MAY_BE_LABEL, Line, Total, find_totals
from finhealth_db.readers.tables import fields
from finhealth_db.readers.tables.batch import Batch, any_valid
from finhealth_db.readers.tables.headers import Column
from finhealth_db.readers.tables.ledger_headers import spellings, squeezed
from finhealth_db.readers.tables.other_rows import data_rows
from finhealth_db.readers.tables.table import BLANK, NO_IDS, TableReader, clear_errors
from finhealth_db.readers.tables.units import stated_units
from finhealth_db.text import quoted

_OF_ITEMS = ("invoice", "due_date", "bucket", "debit")
_TOTALS_NAMED = 5


def read_ledger(
    grid: Grid, columns: list[Column], options: Options, refuse: Refuse, countries: Sequence[Spellings]
) -> Reading:
    places = {column.name: place for place, column in enumerate(columns) if column.role == "field"}
    key = next((places[name] for name in ("customer_id", "company_id", "name") if name in places), None)
    return _LedgerReader(data_rows(grid, options, key, keeps_totals=True), options, refuse, countries).reading()


def _numbers(texts: pa.Array) -> np.ndarray:
    """A blank is 0."""
    values: np.ndarray = pc.cast(texts, pa.float64()).fill_null(0).to_numpy()
    return values


def _is_blank(cells: pa.Array) -> pa.Array:
    return pc.is_in(pc.utf8_lower(pc.utf8_trim_whitespace(cells.fill_null(""))), pa.array(["", *NO_IDS]))


class _LedgerReader(TableReader):
    @property
    def _aged(self) -> list[Column]:
        return [column for column in self.columns if column.bucket]

    @property
    def _has_items(self) -> bool:
        """If not, it is a plain list of what each debtor owes."""
        return bool(self._aged) or any(name in self.fields for name in _OF_ITEMS)

    def _tables(self) -> Iterator[pa.Table]:
        blocks = list(self.grid.read(self.refuse))
        if not blocks:
            return
        rows = pa.concat_arrays([block.rows for block in blocks])
        cells = Cells(rows, [pa.concat_arrays(parts) for parts in zip(*(each.columns for each in blocks), strict=True)])
        self.columns = doubts.settled(self.columns, cells.columns)
        self.fields = {column.name: column for column in self.columns if column.role == "field"}
        self._check_columns()
        cells = under_headings(cells, self.columns)
        if not (batch := self._batch(cells)):
            return
        totals = find_totals(self._lines(batch))
        is_debt = ~np.isin(cells.rows.to_numpy(), batch.rows.to_numpy()[[total.index for total in totals]])
        if debts := self._batch(cells.only(is_debt)):
            yield from self._items(debts)
        self._report(batch, totals)

    def _check_columns(self) -> None:
        if not self.fields.keys() & DEBTOR:
            raise Refusal(self.grid.name, "no column names the debtor. Name yours with --map YOURS=customer_id.")
        if self._aged:
            aged.check_buckets(self.grid.name, self._aged)
            return
        amount = self.fields.get("exposure")
        if amount and squeezed(amount.header) in ("amount", "bedrag", "montant"):
            log.warning(
                "%s: %s is read as what is still open. If payments are not yet taken off it, name the open amount"
                " with --map YOURS=exposure.",
                self.grid.name,
                quoted(amount.header),
            )
        if "invoice" in self.fields and not {"due_date", "bucket"} & self.fields.keys():
            log.warning(
                "%s has no due dates, so its debts count as not due. Name them with --map YOURS=due_date.",
                self.grid.name,
            )

    def _read_number(self, batch: Batch, column: Column) -> pa.Array:
        if "unit" not in self.fields:
            return self.numbers.read(batch, column)
        units = batch.convert(self.fields["unit"], pa.int32(), fields.unit).fill_null(1)
        return self.numbers.read(batch, column, pc.cast(pc.round(pc.log10(units)), pa.int64()))

    def _amounts(self, batch: Batch) -> np.ndarray:
        """What each row comes to."""

        def of(name: str) -> np.ndarray:
            return _numbers(self._read_number(batch, self.fields[name]))

        if "debit" in self.fields:
            balances: np.ndarray = of("debit") - of("credit")
            return balances
        if "exposure" in self.fields:
            return of("exposure")
        return reduce(np.add, (of(column.name) for column in self._aged))

    def _lines(self, batch: Batch) -> list[Line]:
        """What find_totals needs of each row. A cell that can't be read is refused later, if its row is a debt."""
        nothing = pa.nulls(len(batch.rows), pa.string())

        def texts(name: str) -> pa.Array:
            cells = batch.cells[self.fields[name]] if name in self.fields else nothing
            return pc.if_else(_is_blank(cells), None, pc.utf8_trim_whitespace(cells))

        def labels(cells: pa.Array) -> pa.Array:
            return pc.if_else(pc.match_substring_regex(cells, MAY_BE_LABEL, ignore_case=True), cells, None)

        is_item = any_valid([pc.if_else(labels(texts(name)).is_valid(), None, texts(name)) for name in _OF_ITEMS[:2]])
        others = [labels(cells) for column, cells in batch.cells.items() if column.name not in DEBTOR]
        # A word that every row has, such as a portfolio that is called Total, marks no row.
        others = [cells for cells in others if 0 < cells.null_count < len(cells)] or [nothing]
        words = zip(*(cells.to_pylist() for cells in others), strict=True)
        return list(
            map(
                Line,
                zip(*(texts(name).to_pylist() for name in DEBTOR), strict=True),
                (tuple(filter(None, row)) for row in words),
                is_item.to_pylist(),
                self._amounts(batch).tolist(),
                texts("currency").to_pylist(),
                texts("portfolio").to_pylist(),
            )
        )

    def _report(self, batch: Batch, totals: list[Total]) -> None:
        """A total that its rows don't give refuses a ledger. One over several currencies may be converted."""
        name, rows = self.grid.name, batch.rows.to_numpy()
        column = self.fields.get("currency")
        is_mixed = column is not None and len(pc.unique(batch.cells[column]).drop_null()) > 1
        wrong = next((total for total in totals if total.expected is not None), None)
        if wrong:
            problem = f"{quoted(wrong.label)} is {wrong.amount:,.2f}, but its rows add up to {wrong.expected:,.2f}."
            if self._has_items and not is_mixed:
                cure = "Export the ledger again, whole. If the rows are right, remove the total."
                raise Refusal(name, f"{problem} {cure}", int(rows[wrong.index]))
            doubt = "It may be in another currency." if is_mixed else "Are rows missing?"
            log.warning("%s, row %s: %s %s", name, rows[wrong.index], problem, doubt)
        if self._has_items and totals and not wrong:
            last = totals[-1]
            more = f" So do the other totals, {len(totals) - 1:,} in all." if len(totals) > 1 else ""
            agrees = f"({quoted(last.label)}) is a total of {last.amount:,.2f}, and agrees with its rows.{more}"
            log.info("%s, row %s %s", name, rows[last.index], agrees)
            return
        for number, total in enumerate(totals[: _TOTALS_NAMED + 1]):
            more = " So are any more such rows." if number == _TOTALS_NAMED else ""
            left_out = f"({quoted(total.label)}) is a row of totals, and is left out.{more}"
            log.warning("%s, row %s %s", name, rows[total.index], left_out)

    def _items(self, batch: Batch) -> Iterator[pa.Table]:
        """A row for each debt. A row of an aged balance gives one for each bucket that it fills."""
        clear_errors(batch)
        debtor = [self.fields[name] for name in DEBTOR if name in self.fields]
        if len(debtor) > 1:
            batch.cells |= {each: pc.if_else(_is_blank(batch.cells[each]), None, batch.cells[each]) for each in debtor}
        out = {"row_number": batch.rows} | self._read_fields(batch)
        batch.refuse(pc.invert(any_valid([out[column.name] for column in debtor])), debtor[0], BLANK)
        amounts = self._amounts(batch)
        self._check_signs(batch, amounts)
        money = [column for column in self.columns if column.is_money and column.name != "credit_limit"]
        stated = stated_units(self.grid.header, self.grid.captions, list(map(self.columns.index, money)))
        out["currency"] = currencies.read(batch, money, self.fields.get("currency"), stated, self._has_items)
        if "credit_limit" in self.fields:
            self._check_limits(batch, self.fields["credit_limit"])
            out["states_limit"] = pa.repeat(True, len(batch.rows))
        out.pop("source_unit", None)
        table = pa.table(out).drop_columns([column.name for column in money])
        if self._aged:
            read = {column: _numbers(out[column.name]) for column in money}
            yield from aged.items(batch, table, aged.by_bucket(batch, read, self.fields.get("exposure")), self.refuse)
            return
        batch.refuse(pc.invert(any_valid([out[column.name] for column in money])), money[0], BLANK)
        exposure = out["exposure"] if "exposure" in out else pa.array(amounts.round(6))
        yield batch.accepted(table.append_column("exposure", exposure), self.refuse)

    def _check_limits(self, batch: Batch, column: Column) -> None:
        """Limits are often typed by hand, in another style than the amounts. Few have three decimals."""
        if self.scale > 1 or "unit" in self.fields or self.options.decimal:
            return
        cells = batch.cells[column]
        if has_character(cells, ".,") and self.amounts.mark:
            is_doubtful = pc.match_substring_regex(cells, rf"^\D*[1-9][0-9]{{0,2}}[{self.amounts.mark}]000\D*$")
            problem = f"has the file's decimal mark, but looks like thousands. Remove the {self.amounts.mark!r}."
            batch.refuse(is_doubtful, column, problem)

    def _check_signs(self, batch: Batch, amounts: np.ndarray) -> None:
        column = self.fields.get("exposure")
        if not column:
            return
        if not self._has_items and not np.any(amounts > 0):
            batch.refuse(pa.array(amounts < 0), column, "is negative. Write what you are owed as a positive number.")
        if kinds := self.fields.get("document_type"):
            words = batch.convert(kinds, pa.string(), squeezed)
            is_credit = pc.is_in(words, pa.array(spellings("credit_note")))
            problem = "is positive, but its row is a credit note. Give it a minus sign."
            batch.refuse(pc.and_(is_credit, pa.array(amounts > 0)), column, problem)
