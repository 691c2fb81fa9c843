"""Reads the country of each row. Its column also stays an extra column, as it is written."""

from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.readers.formats.numerals import BLANKS, convert_distinct
from finhealth_db.readers.tables.batch import Batch
from finhealth_db.readers.tables.headers import Column
from finhealth_db.schema.countries import COUNTRY_COLUMNS, DOUBTFUL_COLUMN, are_countries, country_code


class CountryReader:
    def __init__(self, own: Sequence[Column], given: Sequence[Column], default: str | None) -> None:
        """The first column that names a row's country counts. Those `given` with --set come last, then the default."""
        self.default = default
        self.given = [column for column in given if column.is_country]
        named = [column for column in own if column.is_country]
        self.columns = sorted(named, key=lambda column: COUNTRY_COLUMNS.index(column.name)) + self.given
        self._doubtful = {column for column in self.columns if column.name == DOUBTFUL_COLUMN}
        self._currency = next((column for column in (*own, *given) if column.name == "currency"), None)

    def _settle_doubts(self, batch: Batch) -> None:
        """The first rows that fill a doubtful column decide."""
        for column in list(self._doubtful):
            distinct = pc.unique(batch.cells[column]).drop_null().to_pylist()
            if texts := [text for text in distinct if text.strip().lower() not in BLANKS]:
                self._doubtful.remove(column)
                if not are_countries(texts):
                    self.columns.remove(column)

    def _codes(self, batch: Batch, column: Column, words: pa.Array) -> pa.Array:
        """NA is how R writes a blank, so it is Namibia only with --set, or beside the Namibian dollar."""
        codes, _ = convert_distinct(words, country_code, pa.string())
        is_namibia = pc.equal(words, "na")
        if column not in self.given:
            currencies = batch.cells[self._currency] if self._currency else pa.nulls(len(words), pa.string())
            is_namibia = pc.and_(is_namibia, pc.equal(pc.utf8_upper(currencies), "NAD"))
        return pc.if_else(is_namibia.fill_null(False), "NA", codes)

    def read(self, batch: Batch) -> pa.Array | None:
        """None if no row has a country."""
        self._settle_doubts(batch)
        if not self.columns:
            return pa.repeat(self.default, len(batch.rows)) if self.default else None
        words = {column: pc.utf8_lower(pc.utf8_trim_whitespace(batch.cells[column])) for column in self.columns}
        countries = pc.coalesce(*(self._codes(batch, column, words[column]) for column in self.columns))
        result = (
            f"is stored with the country {self.default}" if self.default else "states none, which counts as Belgium"
        )
        for column, cells in words.items():
            unread = pc.if_else(pc.is_null(countries), cells, None)
            batch.remark(pc.equal(unread, "na"), column, "is read as a blank. For Namibia, write NAM.")
            batch.remark(
                pc.and_not(pc.is_valid(unread), pc.is_in(unread, pa.array(sorted(BLANKS)))),
                column,
                f"is not a known country, so the row {result}. Write a code such as DK.",
            )
        if self.default:
            return countries.fill_null(self.default)
        return countries if countries.null_count < len(countries) else None
