"""Reads labelled filings from the views, and says which are for training and which for testing."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from psycopg import sql

from finhealth_db.database.target import Connection, snapshot
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.labelling import Labelling
from finhealth_db.progress import log, progress
from finhealth_db.text import plain

Years = tuple[int, int]
# int_model_samples.sql reads the same words.
_PARTS = dict.fromkeys(["train", "training", "0", "false"], "train") | dict.fromkeys(
    ["test", "testing", "holdout", "1", "true"], "test"
)


class NoLabels(FinhealthError):
    """There is nothing to judge a model by."""


@dataclass(frozen=True)
class Split:
    train: Years | None = None
    test: Years | None = None
    column: str | None = None

    def __post_init__(self) -> None:
        if self.column and (self.train or self.test):
            raise FinhealthError("Give either --split, or --train and --test.")
        if self.train and self.test and self.train[0] <= self.test[1] and self.test[0] <= self.train[1]:
            raise FinhealthError("The training and test years overlap, which would flatter the model. Separate them.")

    def sql(self) -> sql.Composable:
        """train, test or NULL. With --test alone, the years before it are for training."""
        if self.column:
            return extra_text(self.column)
        train = self.train or (0, self.test[0] - 1 if self.test else 9999)
        template = "case when labels.fiscal_year between {} and {} then 'train' when labels.fiscal_year between {} and {} then 'test' end"
        return sql.SQL(template).format(*map(sql.Literal, (*train, *(self.test or (0, 0)))))

    @property
    def key(self) -> str | None:
        """The column, as the loader names it."""
        return self.column and plain(self.column)

    @property
    def years(self) -> Years | None:
        """A range that holds every training and test year."""
        given = [*(self.train or ()), *(self.test or ())]
        return (min(given) if self.train else 0, max(given)) if given else None

    def parts(self, cells: "pd.Series[str]") -> "pd.Series[str]":
        if not self.column:
            return cells
        if not cells.notna().any():
            raise FinhealthError(
                f"No labelled filing has a value in the column {self.column}. Load it, with train or test in each row."
            )
        parts = cells.str.lower().map(_PARTS)
        if cells.isin(["0", "1", "false", "true"]).any():
            log.warning("In %s, 0 and false are read as train, and 1 and true as test.", self.column)
        if others := sorted(set(cells[parts.isna()].dropna())):
            log.warning(
                "Rows whose %s is %s are neither train nor test, and are left out.",
                self.column,
                " or ".join(map(repr, others[:3])),
            )
        return parts


def extra_text(name: str) -> sql.Composable:
    """An extra column of the filing, else of its company."""
    template = (
        "coalesce((select extras ->> {0} from filing_extras as own where (own.company_id, own.closing_date) = (labels.company_id, labels.closing_date)),"
        " (select extras ->> {0} from companies where companies.company_id = labels.company_id))"
    )
    return sql.SQL(template).format(sql.Literal(plain(name).removeprefix("extra_")))


def read_labelled(
    connection: Connection,
    labelling: Labelling,
    source: sql.Composable,
    numbers: Mapping[str, sql.Composable],
    texts: Mapping[str, sql.Composable],
    years: Years | None = None,
) -> pd.DataFrame:
    """The labelled filings of a subquery, in a stable order.

    Our own columns start with _, so that no feature's name can clash with them.
    """
    labelling.apply(connection)
    label = sql.Identifier("labels", labelling.column)
    own = {"_filing": "filing_id", "_year": "fiscal_year", "_days": "days_to_failure", "_given": "failed_as_given"}
    numbers = {"_failed": label, **{name: sql.Identifier("labels", column) for name, column in own.items()}, **numbers}
    texts = {"_company": sql.Identifier("labels", "company_id"), **texts}
    # A year's column comes as one value, which is several times faster than a row at a time.
    columns = [
        *(sql.SQL("string_agg(float8send(coalesce(({})::float8, 'NaN')), '')").format(n) for n in numbers.values()),
        *(sql.SQL("array_to_json(array_agg(({})::text))").format(text) for text in texts.values()),
    ]
    # One year at a time, because only an equality passes through a join to both indexes.
    statement = sql.SQL(
        "select {0} from labels join ({1}) as source using (filing_id)"
        " where {2} is not null and labels.fiscal_year = {3} and source.fiscal_year = {3} having count(*) > 0"
    )
    by_year: list[tuple[Any, ...]] = []
    with progress("Reading the filings"), snapshot(connection):
        connection.execute("set local work_mem = '128MB'")
        wanted = connection.execute(
            "select distinct fiscal_year from filings where fiscal_year between %s and %s", years or (0, 9999)
        )
        for (year,) in wanted.fetchall():
            by_year += connection.execute(
                statement.format(sql.SQL(", ").join(columns), source, label, year), binary=True
            )
    if not by_year:
        raise NoLabels(
            f"No filing in scope has a label. The label is {labelling}. "
            "Load failures (a column failed_on or failed, or a table of events), "
            "check the years and --as-of, and mind that a filing gets no label until its horizon has run out."
        )
    table = pa.table(
        {
            name: np.frombuffer(b"".join(parts), ">f8").astype(float)
            if name in numbers
            else pa.chunked_array(parts, pa.string())
            for name, parts in zip([*numbers, *texts], zip(*by_year, strict=True), strict=True)
        }
    )
    frame: pd.DataFrame = table.sort_by(
        [("_company", "ascending"), ("_year", "ascending"), ("_filing", "ascending")]
    ).to_pandas()
    return frame.astype({"_failed": bool, "_year": int})
