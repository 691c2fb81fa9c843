"""Makes an ordinary table of an export, and hands it to the reader of those."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.progress import log
from finhealth_db.readers.base import ROW_SPAN, BadValue, Options, Reading, Refusal, Refuse
from finhealth_db.readers.country import Spellings
from finhealth_db.readers.formats.grid import Cells, Grid
from finhealth_db.readers.formats.numerals import convert_distinct
from finhealth_db.readers.ledger.table import read_ledger
from finhealth_db.readers.tables import fields
from finhealth_db.readers.tables.batch import Batch, Remarks, any_valid
from finhealth_db.readers.tables.headers import recognise, renamed
from finhealth_db.readers.tables.kinds import exposure_columns
from finhealth_db.readers.tables.other_rows import data_rows
from finhealth_db.readers.tables.table import TableReader
from finhealth_db.readers.tables.units import Units
from finhealth_db.readers.vendors import companies
from finhealth_db.readers.vendors.cells import CellReader, column_of
from finhealth_db.readers.vendors.layout import IDS, Layout, Part
from finhealth_db.readers.vendors.money import constant, settle_money
from finhealth_db.readers.vendors.plan import describe, targets
from finhealth_db.readers.vendors.rows import company_rows, survey, with_mark
from finhealth_db.readers.vendors.years import Values, Years, compustat_closing, nil_where_blank, same_day
from finhealth_db.schema.countries import UNKNOWN_COUNTRY
from finhealth_db.text import plain, quoted

MOST_YEARS = 100
_CELLS_AT_ONCE = 2_000_000
# Each header is compared with each renamed one.
_MOST_RENAMED = 100
# Stands for the last year of a row that needs none.
_NO_YEAR = "1000"


class _Export:
    def __init__(self, grid: Grid, layout: Layout, options: Options) -> None:
        self.name, self.options, self.continued = grid.name, options, set[int]()
        self.key = layout.field(*IDS)
        self.has_gvkey = bool(self.key and self.key.names == ("gvkey",))
        self.is_named = not self.key and constant(options, "company_id") is None
        if self.is_named and not layout.field("name"):
            raise Refusal(self.name, "there is no column company_id. Name yours with --map YOURS=company_id.")
        if len(layout.periods) > MOST_YEARS:
            raise Refusal(self.name, f"its headers name more than {MOST_YEARS} years. Leave some out.")
        layout = with_mark(grid, layout)
        self.grid = company_rows(grid, layout, options, self.continued)
        self.money = settle_money(self.grid, layout, options)
        self.survey = survey(self.grid, self.money.layout)
        self.layout = replace(layout, parts=list(map(self._signed, self.money.layout.parts)))
        self.periods = self.layout.periods
        self.cells = CellReader(self.grid, self.layout, options, self.money.power or 0)
        self.last = self._last_year()
        self.targets = targets(self.layout)
        self.constants = self._constants()
        self.made = []
        if self.key or self.is_named:
            self.made.append("company_id")
        if self.periods:
            self.made.append("fiscal_year")
        if companies.country_parts(self.layout):
            self.made.append("country")
        self.has_days = bool(self.last) and max(self.periods) <= 0
        self.month = self.layout.field("closing_month") if self.layout.field("fiscal_year") else None
        dated = ["closing_date"] if self.has_days or self.month else []
        self.names = list(dict.fromkeys([*self.made, *dated, *self.targets]))
        self.remarks, self.empty = Remarks(), set[int]()

    def _signed(self, part: Part) -> Part:
        is_negative = part.rule == "charge" and self.survey.negatives[part.header.label] > 0
        is_charge = part.role == "amount" and self.money.layout.vendor != "own"
        return replace(part, is_reversed=is_charge and (is_negative or part.rule == "negated"))

    def _last_year(self) -> Part | None:
        """The column from which "Year - 1" counts back. None if no column does so, or if --set gives the year."""
        dates = [part for part in self.layout.fields("last_year", "fiscal_year", "closing_date") if not part.when]
        is_given = any(constant(self.options, name) for name in ("fiscal_year", "closing_date"))
        if not self.periods and not is_given and not self.layout.field("fiscal_year", "closing_date"):
            raise Refusal(
                self.name,
                f"{quoted(self.layout.amounts[0].text)} names no year, and there is no column closing_date or "
                "fiscal_year. Name yours with --map YOURS=fiscal_year, or pass --set fiscal_year=VALUE.",
            )
        if not (relative := [part for part in self.layout.amounts if part.when is not None and part.when <= 0]):
            return None
        if not dates and not is_given:
            raise Refusal(
                self.name,
                f"{quoted(relative[0].text)} counts from the last available year, which no column gives. "
                'Export "Last avail. year" too, or pass --set fiscal_year=YEAR if all companies have the same.',
            )
        return dates[0] if dates else None

    def _constants(self) -> dict[str, str]:
        """What the headers say of all rows, and the values of --set that they leave open."""
        said = {"currency": self.money.currency, "unit": self.money.power and str(10**self.money.power)}
        if self.layout.vendor == "compustat" and "format" not in self.targets and not constant(self.options, "format"):
            said["format"] = "consolidated"
        if any(part.rule == "rev2" for part in self.targets.get("nace", [])[:1]):
            said["nace_version"] = "2"
        taken = {name for name, value in said.items() if value is not None}
        taken |= {"fiscal_year", "closing_date"} if self.periods else set()
        taken |= {"country"} if companies.country_parts(self.layout) else set()
        given = {name: value for name, value in self.options.constants.items() if recognise(name).name not in taken}
        return given | {name: value for name, value in said.items() if value}

    def _last_days(self, batch: Batch, values: dict[Part, pa.Array]) -> pa.Array:
        """Each row's last year, or its last closing date."""
        relative = [values[part] for part in self.layout.amounts if (part.when or 0) <= 0]
        if not self.last:
            given = constant(self.options, "fiscal_year") or constant(self.options, "closing_date") or ""
            try:
                day = self.cells.last_day(given) if relative else _NO_YEAR
            except BadValue as why:
                raise Refusal(self.name, f"{quoted(given)} in --set {why}") from None
            return pa.repeat(day, len(batch.rows))
        column = column_of(self.last)
        days = batch.convert(column, pa.string(), self.cells.last_day)
        problem = "is blank, so the years of the amounts are unknown. Fill it in, or remove the row."
        batch.refuse(pc.and_(pc.is_null(days), any_valid(relative)), column, problem)
        dated = {0, *(part.when for part in self.targets.get("closing_date", []))}
        if self.has_days and not dated.issuperset(self.periods):
            remark = "is a closing date. The earlier years are taken to close on the same day."
            batch.remark(pc.greater(pc.utf8_length(days), 4).fill_null(False), column, remark)
        return days.fill_null(_NO_YEAR)

    def _identify(self, batch: Batch, cells: Cells) -> dict[str, pa.Array]:
        ids = companies.ids(self.layout, cells.columns)
        if part := self.key or (self.layout.field("name") if self.is_named else None):
            if self.has_gvkey:
                batch.convert(column_of(part), pa.string(), companies.gvkey)
            batch.refuse(pc.is_null(ids), column_of(part), "is blank. Fill it in, or remove the row.")
        cure = "If they are two companies, export the BvD ID or the city too." if self.is_named else "Remove one."
        for index, row in enumerate(cells.rows.to_pylist() if self.survey.rivals else ()):
            if first := self.survey.rivals.get(row):
                problem = f"company {quoted(ids[index].as_py())} is also on row {first}, with other values. {cure}"
                batch.refusals.setdefault(index, Refusal(self.name, problem, row))
        countries = companies.countries(self.layout, cells.columns)
        if given := constant(self.options, "country"):
            countries = countries.fill_null(given)
        return {"company_id": ids, "country": countries}

    def _values(self, batch: Batch) -> dict[Part, pa.Array]:
        read = {"amount": self.cells.amount, "extra": self.cells.extra, "field": self.cells.field}
        parts = sorted({part for found in self.targets.values() for part in found}, key=lambda part: part.position)
        values = {part: read[part.role](batch, part) for part in parts}
        for when in {part.when for part in self.layout.amounts}:
            amounts = [part for part in self.layout.amounts if part.when == when]
            has_amounts = any_valid([values[part] for part in amounts])
            values |= {part: nil_where_blank(part, values[part], has_amounts) for part in amounts}
        return values

    def _closing_dates(self, batch: Batch, month: Part) -> pa.Array:
        """From Compustat's year and month. Null where one of them is blank."""
        years = batch.convert(column_of(self.layout.fields("fiscal_year")[0]), pa.int64(), fields.fiscal_year)
        months = batch.convert(column_of(month), pa.int64(), fields.month)
        return pa.array(map(compustat_closing, years.to_pylist(), months.to_pylist()), pa.string())

    def _filings(self, cells: Cells, refuse: Refuse, remarks: Remarks) -> Cells:
        own = {column_of(part): cells.columns[part.position] for part in self.layout.parts}
        batch = Batch(self.name, cells.rows, own, remarks)
        made, values = self._identify(batch, cells), self._values(batch)
        if self.month:
            made["closing_date"] = self._closing_dates(batch, self.month)
        last = self._last_days(batch, values) if self.periods else None
        keep = batch.accepted(pa.table({"index": np.arange(len(cells.rows))}), refuse)["index"].combine_chunks()
        sources = {name: [(part, values[part].take(keep)) for part in found] for name, found in self.targets.items()}
        rows, out = cells.rows.take(keep), {name: column.take(keep) for name, column in made.items()}
        if last is None:
            for name, found in sources.items():
                columns = [column for _, column in found]
                out[name] = pc.coalesce(*columns, out.get(name, columns[0]))
        else:
            rows, out = self._by_year(rows, out, sources, last.take(keep))
        return Cells(rows, [out[name] for name in self.names])

    def _by_year(
        self, rows: pa.Array, made: dict[str, pa.Array], sources: dict[str, list[Values]], last: pa.Array
    ) -> tuple[pa.Array, dict[str, pa.Array]]:
        signs = [
            each for name, found in sources.items() for each in found if each[0].role != "field" or name == "failed"
        ]
        years = Years(pc.cast(pc.utf8_slice_codeunits(last, 0, 4), pa.int64()).to_numpy(), self.periods, signs)
        self.empty.update(np.delete(rows.to_numpy(), years.rows).tolist())
        out = {name: column.take(years.rows) for name, column in made.items()}
        out |= {name: years.gather(found) for name, found in sources.items()}
        out["fiscal_year"] = pc.cast(pa.array(years.years), pa.string())
        if self.has_days:
            pairs = pc.binary_join_element_wise(out["fiscal_year"], last.take(years.rows), " ")
            days, _ = convert_distinct(pairs, same_day, pa.string())
            out["closing_date"] = pc.coalesce(out.get("closing_date", days), days)
        return rows.take(years.rows), out

    def read(self, refuse: Refuse) -> Iterator[Cells]:
        left_out, remarks = pa.array(self.survey.outranked | self.survey.copies, pa.int64()), Remarks()
        step = max(1, _CELLS_AT_ONCE // (len(self.names) * max(1, len(self.periods))))
        for cells in self.grid.read(refuse):
            cells = cells.only(pc.and_not(any_valid(cells.columns), pc.is_in(cells.rows, left_out)))
            for start in range(0, len(cells.rows), step):
                some = Cells(cells.rows.slice(start, step), [column.slice(start, step) for column in cells.columns])
                yield self._filings(some, refuse, remarks)
        self.remarks = remarks

    def warn(self) -> None:
        self.remarks.warn()
        better = (
            "industrial, standard and consolidated figures" if self.layout.vendor == "compustat" else "own accounts"
        )
        for rows, what in (
            (self.continued, "continues the company above it, and is left out"),
            (self.survey.outranked, f"is left out, since another row has that company's {better}"),
            (self.empty, "has no amounts in any year, and is left out"),
        ):
            if rows:
                more = f" This holds for {len(rows):,} rows." if len(rows) > 1 else ""
                log.warning("%s, row %s %s.%s", self.name, min(rows), what, more)
        if labels := dict.fromkeys(part.names[0] for part in self.layout.amounts if part.is_reversed):
            log.warning("%s writes charges with a minus, so the sign of %s is reversed.", self.name, ", ".join(labels))
        if self.layout.vendor == "compustat" and "closing_date" not in (*self.names, *self.constants):
            log.warning(
                "%s has no datadate or fyr, so each year is taken to close on 31 December. Export one of them: "
                "a year that ends from January to May closes in the year after its fyear.",
                self.name,
            )
        if self.is_named:
            log.warning(
                "%s has no company id, so one is made of the name, city and country. It matches no official filing. "
                "Export the BvD ID too, or name your id with --map YOURS=company_id.",
                self.name,
            )
        # Such as "Ondernemingsnummer". Those companies are Belgian, as in any table.
        is_belgian = self.layout.vendor == "bvd" and self.key and recognise(self.key.text).name == "company_id"
        is_silent = self.layout.vendor == "own" or is_belgian or constant(self.options, "country")
        if self.survey.without_country and not is_silent:
            log.warning(
                "%s does not show the country of %s, which %s. Pass --set country=CODE.",
                self.name,
                "some companies" if "country" in self.made else "its companies",
                f"are stored with the country {UNKNOWN_COUNTRY}" if self.has_gvkey else "then count as Belgian",
            )

    def _headers(self) -> dict[str, str]:
        """A column of no year keeps the user's header where it can, so that a message about a cell names it."""
        own = {name: found[0] for name, found in self.targets.items() if found[0].role != "amount"}
        own = {name: part for name, part in own.items() if part.role == "field" or recognise(part.text).role == "extra"}
        own |= {"company_id": self.key} if self.key else {}
        own |= {"country": parts[0]} if (parts := self.layout.fields("country")) else {}
        headers = {name: column_of(part).header for name, part in own.items() if part.when is None and part.text}
        spellings = Counter(plain(text) for name in self.names for text in {plain(headers.get(name, name)), name})
        return dict([each for each in headers.items() if spellings[plain(each[1])] == 1][:_MOST_RENAMED])

    def reading(self, refuse: Refuse, spellings: Sequence[Spellings]) -> Reading:
        headers = self._headers()
        options = replace(
            self.options,
            renames={header: name for name, header in headers.items()},
            constants=self.constants,
            kind="filings",
            decimal=self.cells.numbers.mark,
        )
        refused: set[int | None] = set()

        def refuse_once(refusal: Refusal) -> None:
            """A bad cell that describes the company comes again for each year."""
            if refusal.row not in refused:
                refused.add(refusal.row)
                refuse(refusal)

        table = Grid(self.name, [headers.get(name, name) for name in self.names], self.read)
        # Compustat's companies are nearly all from elsewhere, and as Belgian ones they would get no class.
        country = UNKNOWN_COUNTRY if self.has_gvkey else None
        reading = TableReader(table, options, refuse_once, spellings, Units(), country).reading()
        used = [name for name in self.options.constants if self._is_used(name, reading)]
        columns = describe(self.layout, self.targets, self.money.currency, self.is_named, self.options)
        return replace(
            reading,
            batches=self._finished(reading.batches),
            columns=columns + [(name, recognise(name).name) for name in used],
            unused_constants=[name for name in self.options.constants if name not in used],
        )

    def _is_used(self, given: str, reading: Reading) -> bool:
        name, value = recognise(given).name, self.options.constants[given]
        if name in ("fiscal_year", "closing_date") and self.periods:
            return not self.last and min(self.periods) <= 0
        if name == "unit" and self.money.power is not None:
            return (
                any(
                    part.is_money and part.header.scale_word in (None, "mil") and part.power
                    for part in self.layout.amounts
                )
                or value == "1"
            )
        if name == "currency" and self.money.currency:
            return value.strip().upper() == self.money.currency
        if name == "country":
            return bool(self.survey.without_country)
        return given in self.constants and given not in reading.unused_constants

    def _finished(self, batches: Iterator[pa.Table]) -> Iterator[pa.Table]:
        for batch in batches:
            rows = batch["row_number"].to_numpy()
            numbers = rows + ROW_SPAN * (np.arange(len(rows)) - np.searchsorted(rows, rows))
            yield batch.set_column(batch.column_names.index("row_number"), "row_number", pa.array(numbers))
        self.warn()


def _as_companies(
    grid: Grid, layout: Layout, options: Options, refuse: Refuse, spellings: Sequence[Spellings]
) -> Reading:
    """A user's model may read a column such as extra_equity_2020, so the company keeps those too."""
    is_extra = [part.when is not None and renamed(part.text, options).role == "extra" for part in layout.parts]
    header = [
        f"extra_{renamed(text, options).name}" if extra else text
        for text, extra in zip(grid.header, is_extra, strict=True)
    ]
    if ledger := exposure_columns(header, options):
        reading = read_ledger(replace(grid, header=header), ledger, options, refuse, spellings)
    else:
        reading = TableReader(replace(data_rows(grid, options), header=header), options, refuse, spellings).reading()
    columns = [(text.strip(), meaning) for text, (_, meaning) in zip(grid.header, reading.columns, strict=False)]
    return replace(reading, columns=columns, unused_constants=[])


def read_export(
    grid: Grid, layout: Layout, options: Options, refuse: Refuse, spellings: Sequence[Spellings]
) -> list[Reading]:
    export = _Export(grid, layout, options)
    readings = [export.reading(refuse, spellings)]
    columns = [*(renamed(text, options) for text in grid.header), *map(recognise, options.constants)]
    has_accounts = any(column.is_amount or column.name == "failed" for column in columns)
    if layout.vendor == "own" and not (export.is_named or options.kind or has_accounts):
        readings.append(_as_companies(grid, layout, options, refuse, spellings))
    return readings
