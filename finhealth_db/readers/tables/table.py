"""Converts the cells of a table to the columns of its staging table, a batch at a time."""

import math
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import partial

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.progress import log
from finhealth_db.readers.base import Options, Reading, Refusal, Refuse
from finhealth_db.readers.country import Spellings
from finhealth_db.readers.formats.dates import DateReader, date_order, iso_dates
from finhealth_db.readers.formats.grid import Cells, Grid
from finhealth_db.readers.formats.numerals import (
    BLANKS,
    NumberReader,
    convert_distinct,
    decimal_mark,
    has_character,
    with_marks,
)
from finhealth_db.readers.tables import fields, ledger_headers
from finhealth_db.readers.tables.amounts import read_amounts
from finhealth_db.readers.tables.batch import Batch, Remarks, any_valid, json_objects
from finhealth_db.readers.tables.countries import CountryReader
from finhealth_db.readers.tables.extras import ExtrasReader
from finhealth_db.readers.tables.headers import KINDS, SHARE_FIELDS, Column, near_miss
from finhealth_db.readers.tables.kinds import understand
from finhealth_db.readers.tables.legal_forms import foreign_legal_form
from finhealth_db.readers.tables.numbers import NumberFields
from finhealth_db.readers.tables.units import Units, stated_units
from finhealth_db.text import plain, quoted

_DATES = ("closing_date", "start_date", "filed_on", "founded_on", "failed_on", "event_date", "due_date", "rate_date")
# A field's column in the staging table, its type and how it is read.
_FIELDS: dict[str, tuple[str, pa.DataType, Callable[[str], object]]] = {
    "fiscal_year": ("fiscal_year", pa.int32(), fields.fiscal_year),
    "currency": ("currency", pa.string(), fields.currency),
    "unit": ("source_unit", pa.int32(), fields.unit),
    "is_correction": ("is_correction", pa.bool_(), fields.flag),
    "reference": ("reference", pa.string(), fields.text),
    "failed": ("failed", pa.bool_(), fields.flag),
    "nace": ("nace", pa.string(), fields.nace),
    "nace_version": ("nace_version", pa.string(), fields.nace_version),
    "auditor_remark": ("auditor_remark", pa.bool_(), fields.flag),
    "postal_code": ("postal_code", pa.string(), fields.postal_code),
    "event": ("event", pa.string(), fields.event),
    "classification": ("is_main", pa.bool_(), fields.is_main),
    "customer_id": ("customer_id", pa.string(), fields.own_number),
    "invoice": ("invoice", pa.string(), fields.text),
    "bucket": ("bucket", pa.string(), ledger_headers.bucket),
}
# Texts that only a country's spelling could change. A name of five letters or more is no word for a blank.
_FINAL_ID = "^([0-9]{1,20}|[A-Za-z][A-Za-z_-]{0,20}[0-9]{0,20})$"
_FINAL_NAME = r"^[!-~][ -~\pL]{3,}[!-~]$"
# Such as #DIV/0! and #N/A, in any language of Excel, and the #### of a column that is too narrow.
_ERROR = r"^\s*(#[\pL/_ 0¡¿]+[!?]|#N/?[ABDV]|#{3,}|Err:5[0-9]{2})\s*$"
# The fields that a row can do without. An error in any other refuses the row.
_DISPENSABLE = ("name", "founded_on", "nace", "postal_code", "filed_on")
# NA is not among these, since it is a ticker.
NO_IDS = sorted(BLANKS - {"", "na"})
BLANK = "is blank. Fill it in, or remove the row."
_STAND_INS = {"1003": "employees, where 9087 is nil"}
_SCALE_NAMES = {1: "whole units", 10**3: "thousands", 10**6: "millions"}


def _distinct(cells: pa.Array) -> list[str]:
    texts: list[str] = pc.unique(cells).drop_null().to_pylist()
    return texts


class TableReader:
    def __init__(
        self,
        grid: Grid,
        options: Options,
        refuse: Refuse,
        countries: Sequence[Spellings],
        units: Units | None = None,
        default_country: str | None = None,
    ) -> None:
        """`units` is for a table whose header is no longer the file's, and `default_country` for rows that state none."""
        self.grid, self.refuse, self.countries, self.options = grid, refuse, countries, options
        self.kind, self.columns = understand(grid.name, grid.header, options)
        self.fields = {column.name: column for column in self.columns if column.role == "field"}
        self.remarks = Remarks()
        self.amounts = NumberReader(
            lambda: options.decimal or decimal_mark(self._ahead(lambda c: c.is_number, with_marks))
        )
        money = [at for at, column in enumerate(self.columns[: len(grid.header)]) if column.is_money]
        self.scale, self.currency = self._settle_units(units or stated_units(grid.header, grid.captions, money))
        self.numbers = NumberFields(
            self.amounts,
            lambda: self._ahead(lambda c: c.name in SHARE_FIELDS, _distinct),
            round(math.log10(self.scale)),
        )
        # An extra column may hold codes such as 41.20, so it never decides how the amounts are read.
        extras = NumberReader(
            lambda: self.amounts.mark or decimal_mark(self._ahead(lambda c: c.role == "extra", with_marks))
        )
        self.extras = ExtrasReader(grid.name, extras)
        self.dates = DateReader(
            lambda: options.dates or date_order(self._ahead(lambda c: c.name in (*_DATES, "month"), _distinct))
        )
        self.country = CountryReader(
            self.columns[: len(grid.header)], self.columns[len(grid.header) :], default_country
        )
        self.unknown_forms: set[str] = set()

    def _settle_units(self, stated: Units) -> tuple[int, str | None]:
        """The scale and currency that the table states in words. A column or --set for either comes first."""
        scale, currency = max(stated.scales, default=1), max(stated.currencies, default="EUR")
        for name, words, is_default in (
            ("unit", [_SCALE_NAMES[each] for each in sorted(stated.scales)], scale == 1),
            ("currency", sorted(stated.currencies), currency == "EUR"),
        ):
            said = f"its title, headers or row of units say that the amounts are in {' and in '.join(words)}"
            if is_default or (name == "currency" and self.kind != "filings"):
                continue
            if name in self.fields:
                log.warning("%s: %s. They are read by the given %s alone.", self.grid.name, said, name)
            elif len(words) > 1:
                raise Refusal(
                    self.grid.name, f"{said}. Convert them to one, or pass --set {name}=VALUE if that is wrong."
                )
            else:
                log.warning("%s: %s, and they are read so.", self.grid.name, said)
        return 1 if "unit" in self.fields else scale, None if "currency" in self.fields else currency

    def reading(self) -> Reading:
        def batches() -> Iterator[pa.Table]:
            yield from self._tables()
            reading.numeric_extras += self.extras.numeric_names()
            # Only the cells tell whether a doubtful column gives the country.
            meanings[: len(self.columns)] = self._meanings()
            self._warn()

        meanings = self._meanings()
        reading = Reading(self.kind, batches(), meanings)
        used = {column.header for column in self.columns[len(self.grid.header) :]}
        reading.unused_constants += [name for name in self.options.constants if name not in used]
        return reading

    def _tables(self) -> Iterator[pa.Table]:
        for cells in self.grid.read(self.refuse):
            if (batch := self._batch(cells)) is not None:
                yield self._convert(batch)

    def _meanings(self) -> list[tuple[str, str]]:
        return [
            (column.header, "country" if column in self.country.columns else _meaning(column))
            for column in self.columns
        ]

    def _batch(self, cells: Cells) -> Batch | None:
        """Leaves out empty rows, and adds the columns of --set."""
        filled = any_valid(cells.columns)
        if not filled.true_count:
            return None
        rows, arrays = cells.rows, cells.columns
        if filled.false_count:
            rows, arrays = rows.filter(filled), [array.filter(filled) for array in arrays]
        given = [pa.repeat(self.options.constants[column.header], len(rows)) for column in self.columns[len(arrays) :]]
        batch = Batch(self.grid.name, rows, dict(zip(self.columns, arrays + given, strict=True)), self.remarks)
        batch.cell_rows = {self.columns[index]: numbers.filter(filled) for index, numbers in cells.cell_rows.items()}
        return batch

    def _ahead(self, wanted: Callable[[Column], bool], texts: Callable[[pa.Array], list[str]]) -> Iterator[str]:
        if any(map(wanted, self.columns)):
            for cells in self.grid.read(lambda refusal: None):
                if batch := self._batch(cells):
                    for column in filter(wanted, batch.cells):
                        yield from texts(batch.cells[column])

    def _convert(self, batch: Batch) -> pa.Table:
        clear_errors(batch)
        out = {"row_number": batch.rows} | self._read_fields(batch)
        self._refuse_blanks(batch, out)
        if self.kind == "filings":
            self._settle_period(batch, out)
            if self.scale > 1:
                out["source_unit"] = pa.repeat(self.scale, len(batch.rows))
            if self.currency not in (None, "EUR"):
                out["currency"] = pa.repeat(self.currency, len(batch.rows))
            out |= read_amounts(batch, self.amounts, out)
        self._remark_on_fields(batch, out)
        extras = {c.name: self.extras.read(batch, c) for c in self.columns if c.role == "extra"}
        table = pa.table(out | ({"extras": json_objects(extras)} if extras else {}))
        return batch.accepted(table, self.refuse)

    def _read_ids(self, batch: Batch, column: Column, abroad: pa.Array) -> dict[str, pa.Array]:
        """An id from abroad stays as it is written. The loader finds its company."""

        def read(countries: Sequence[Spellings]) -> pa.Array:
            changed = [country.changed_ids for country in countries]
            return batch.tidy(column, _FINAL_ID, lambda text: fields.company_id(text, countries) or None, changed)

        ids = read(self.countries if abroad.null_count else ())
        if 0 < abroad.null_count < len(abroad):
            ids = pc.if_else(pc.is_null(abroad), ids, read(()))
        is_missing = pc.is_in(pc.ascii_lower(ids), pa.array(NO_IDS))
        batch.refuse(is_missing, column, "is not an id. Fill it in, or remove the row.")
        written = pc.utf8_trim_whitespace(batch.cells[column])
        is_respelt = pc.not_equal(ids, written)
        return {"company_id": ids} | (
            {"written_id": pc.if_else(is_respelt, written, None)} if is_respelt.true_count else {}
        )

    def _read_fields(self, batch: Batch) -> dict[str, pa.Array]:
        out = {}
        # The country of each row to which the Belgian rules do not apply.
        abroad = pa.nulls(len(batch.rows), pa.string())
        if (countries := self.country.read(batch)) is not None:
            out["country"], abroad = countries, pc.if_else(pc.equal(countries, "BE"), None, countries)
        if ids := self.fields.get("company_id"):
            out |= self._read_ids(batch, ids, abroad)
        for name, column in self.fields.items():
            if name in _DATES:
                out[name] = self._read_dates(batch, column)
            elif name == "name":
                out[name] = batch.tidy(
                    column, _FINAL_NAME, lambda text: None if text.strip().lower() in BLANKS else fields.text(text)
                )
            elif name == "month":
                out[name] = batch.convert(column, pa.date32(), self.dates.month)
            elif column.is_number:
                out[name] = self._read_number(batch, column)
            elif name == "parent_id":
                out[name] = batch.convert(column, pa.string(), partial(fields.company_id, countries=self.countries))
            elif name == "portfolio":
                out[name], _ = convert_distinct(batch.cells[column], fields.portfolio, pa.string())
            elif name == "format":
                out[name] = batch.convert(column, pa.string(), partial(fields.filing_format, countries=self.countries))
                out["form_code"] = batch.convert(
                    column, pa.string(), partial(fields.form_code, countries=self.countries)
                )
            elif name == "legal_form":
                out["legal_form_stated"] = batch.convert(column, pa.string(), fields.text)
                out[name] = self._read_legal_forms(batch, column, out["legal_form_stated"], abroad)
            elif name in _FIELDS:
                target, kind, read = _FIELDS[name]
                out[target] = batch.convert(column, kind, read)
        return out

    def _refuse_blanks(self, batch: Batch, out: dict[str, pa.Array]) -> None:
        for name in filter(self.fields.__contains__, KINDS[self.kind][0]):
            blank = pc.is_null(out["is_main" if name == "classification" else name])
            batch.refuse(blank, self.fields[name], BLANK)

    def _read_number(self, batch: Batch, column: Column) -> pa.Array:
        return self.numbers.read(batch, column)

    def _read_dates(self, batch: Batch, column: Column) -> pa.Array:
        may_be_old = column.name == "founded_on"
        if (days := iso_dates(batch.cells[column], may_be_old)) is not None:
            return days
        return batch.convert(column, pa.date32(), partial(self.dates.cell, may_be_old=may_be_old))

    def _remark_on_fields(self, batch: Batch, out: dict[str, pa.Array]) -> None:
        for name, target, default in (("unit", "source_unit", 1), ("currency", "currency", "EUR")):
            if name in self.fields and self.kind == "filings" and pc.not_equal(out[target], default).true_count:
                remark = f"is blank, and is read as {default}, unlike other rows."
                batch.remark(pc.is_null(out[target]), self.fields[name], remark)
        if "event" in out:
            is_known = pc.is_in(out["event"].fill_null("failure"), pa.array(list(fields.EVENTS)))
            for event in pc.unique(out["event"].filter(pc.invert(is_known)))[:20].to_pylist():
                remark = (
                    f"is stored as the event {event}, which says nothing of a company's standing or failure. "
                    "If it should, write a known one such as bankruptcy, or add it to the setting failure_events."
                )
                batch.remark(pc.equal(out["event"], event), self.fields["event"], remark)
        if "nace" in out:
            cells = batch.cells[self.fields["nace"]]
            lengths = pc.if_else(pc.utf8_is_digit(cells), pc.utf8_length(cells), None)
            if pc.max(lengths).as_py() == 5 and not pc.starts_with(cells, "0").true_count:
                remark = "is shorter than other codes. If a spreadsheet dropped a leading 0, it gives a wrong sector."
                batch.remark(pc.equal(lengths, 4), self.fields["nace"], remark)

    def _read_legal_forms(self, batch: Batch, column: Column, stated: pa.Array, abroad: pa.Array) -> pa.Array:
        at_home, _ = convert_distinct(pc.if_else(pc.is_null(abroad), stated, None), self._legal_form, pa.string())
        with_country = pc.binary_join_element_wise(abroad, stated, "")
        foreign, _ = convert_distinct(with_country, lambda text: foreign_legal_form(text[2:], text[:2]), pa.string())
        is_unknown = pc.and_(pc.is_valid(with_country), pc.is_null(foreign))
        remark = "is not a known legal form in its country, and is stored as other. Write public_limited or private_limited if it is one."
        batch.remark(is_unknown, column, remark)
        return pc.coalesce(at_home, pc.if_else(is_unknown, "other", foreign))

    def _legal_form(self, text: str) -> str:
        if (form := fields.legal_form(text, self.countries)) is None:
            self.unknown_forms.add(text)
        return form or "other"

    def _settle_period(self, batch: Batch, out: dict[str, pa.Array]) -> None:
        closing = out.get("closing_date", pa.nulls(len(batch.rows), pa.date32()))
        if (years := out.pop("fiscal_year", None)) is not None:
            apart = pc.greater(pc.abs(pc.subtract(pc.year(closing), years)), 1)
            batch.refuse(apart, self.fields["fiscal_year"], "does not fit the closing date. Correct one of them.")
            year_ends, _ = convert_distinct(years, lambda year: date(int(year), 12, 31), pa.date32())
            out["date_source"] = pc.if_else(pc.is_null(closing), "year", None)
            closing = pc.coalesce(closing, year_ends)
        column = self.fields.get("closing_date") or self.fields["fiscal_year"]
        batch.refuse(pc.is_null(closing), column, BLANK)
        if "start_date" in out:
            batch.refuse(
                pc.greater(out["start_date"], closing),
                self.fields["start_date"],
                "is after the closing date. Correct one of them.",
            )
        out["closing_date"] = closing

    def _warn(self) -> None:
        self.remarks.warn()
        for column in self.columns:
            if (
                column.role == "rubric"
                and column.name in ("10/11", "10/15", "10/49")
                and not plain(column.header).endswith(plain(column.name))
            ):
                log.warning("%s: %s is read as rubric %s.", self.grid.name, quoted(column.header), column.name)
            elif meant := near_miss(column):
                log.warning(
                    "%s: %s is kept as an extra column. If it is %s, rename it with --map.",
                    self.grid.name,
                    quoted(column.header),
                    meant,
                )
        unread = [column for column in self.columns if column.role == "ignored" and column not in self.country.columns]
        if ignored := [quoted(column.header) for column in unread if column.header]:
            log.warning("%s: a table of %s has no place for %s.", self.grid.name, self.kind, ", ".join(ignored))
        if self.unknown_forms:
            fields.warn_of_legal_forms(self.grid.name, self.unknown_forms)


def clear_errors(batch: Batch) -> None:
    for column, cells in batch.cells.items():
        if column.role != "ignored" and has_character(cells, "#:"):
            is_error = pc.match_substring_regex(cells, _ERROR).fill_null(False)
            what = "is an error, or a formula with no result"
            if column.role == "extra" or column.name in _DISPENSABLE:
                batch.remark(is_error, column, f"{what}, and counts as unknown.")
            else:
                batch.refuse(
                    is_error, column, f"{what}. Mend it in Excel and save, or pass --skip-bad to skip its row."
                )
            batch.cells[column] = pc.if_else(is_error, None, cells)


def _meaning(column: Column) -> str:
    if column.bucket:
        return f"exposure in {column.bucket}"
    if column.role == "rubric":
        use = _STAND_INS.get(column.name, column.item)
        return f"rubric {column.name}" + (f" ({use})" if use else ", which no model uses")
    return {"extra": f"extra column {column.name}", "ignored": "not stored"}.get(column.role, column.name)
