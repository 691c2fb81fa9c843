"""Reads labelled filings from the views, and says which are for training and which for testing."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from psycopg import sql

from finhealth_db import resources
from finhealth_db.database.target import Connection, snapshot
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.labelling import Labelling
from finhealth_db.progress import log, progress
from finhealth_db.schema.declared import model_metas
from finhealth_db.text import plain

Years = tuple[int, int]
# Expressions, by the name that each gets in a DataFrame.
Columns = Mapping[str, sql.Composable]
_NUMBERS = "string_agg(coalesce(float8send(({})::float8), float8send('NaN')), '')"
# No text holds the byte 0, which parts them, or the byte 255, which stands for NULL.
_TEXTS = "string_agg(coalesce(textsend(({})::text), decode('ff', 'hex')), decode('00', 'hex'))"


@cache
def _parts_by_word() -> dict[str, str]:
    """train or test, for each word that a column of --split may have. The views read the same list."""
    (meta,) = model_metas(resources.DBT_PROJECT / "models" / "labels" / "internal" / "samples.yml")
    words = meta["words"]
    return dict.fromkeys(words["train"], "train") | dict.fromkeys(words["test"], "test")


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
        last_year = self.test[0] - 1 if self.test else 9999
        train = self.train or (0, last_year)
        test = self.test or (0, 0)
        return sql.SQL(
            "case when source.fiscal_year between {} and {} then 'train'"
            " when source.fiscal_year between {} and {} then 'test' end"
        ).format(*train, *test)

    @property
    def key(self) -> str | None:
        """The column, as the loader names it."""
        return self.column and plain(self.column)

    @property
    def years(self) -> Years | None:
        """A range that holds every training and test year."""
        given = [*(self.train or ()), *(self.test or ())]
        if not given:
            return None
        first = min(given) if self.train else 0
        return first, max(given)

    def parts(self, cells: "pd.Series[str]") -> "pd.Series[str]":
        if not self.column:
            return cells
        if not cells.notna().any():
            raise FinhealthError(
                f"No labelled filing has a value in the column {self.column}. Load it, with train or test in each row."
            )
        parts = cells.str.lower().map(_parts_by_word())
        if cells.isin(["0", "1", "false", "true"]).any():
            log.warning("In %s, 0 and false are read as train, and 1 and true as test.", self.column)
        others = sorted(set(cells[parts.isna()].dropna()))
        if others:
            log.warning(
                "Rows whose %s is %s are neither train nor test, and are left out.",
                self.column,
                " or ".join(map(repr, others[:3])),
            )
        return parts


def extra_text(name: str) -> sql.Composable:
    """An extra column of the filing, else of its company."""
    template = (
        "coalesce((select extras ->> {0} from filing_extras as own where (own.company_id, own.closing_date) = (source.company_id, source.closing_date)),"
        " (select extras ->> {0} from companies where companies.company_id = source.company_id))"
    )
    return sql.SQL(template).format(sql.Literal(plain(name).removeprefix("extra_")))


def _texts(joined: bytes) -> pa.Array:
    cells = pc.split_pattern(pa.array([joined], pa.binary()), b"\0").flatten()
    return pc.if_else(pc.equal(cells, b"\xff"), None, cells).cast(pa.string())


def read_columns(connection: Connection, source: sql.Composable, numbers: Columns, texts: Columns) -> pa.Table:
    """The columns of a subquery, and its filing_id as `_filing`.

    Each column comes as one value, which is several times faster than a row at a time.
    """
    columns = [
        sql.SQL("string_agg(int8send(source.filing_id), '')"),
        *(sql.SQL(_NUMBERS).format(number) for number in numbers.values()),
        *(sql.SQL(_TEXTS).format(text) for text in texts.values()),
    ]
    statement = sql.SQL("select {} from ({}) as source").format(sql.SQL(", ").join(columns), source)
    filings, *cells = connection.execute(statement, binary=True).fetchall()[0]
    table = {"_filing": np.frombuffer(filings or b"", ">i8").astype(np.int64)}
    for name, cell in zip([*numbers, *texts], cells, strict=True):
        if name in numbers:
            table[name] = np.frombuffer(cell or b"", ">f8").astype(float)
        else:
            table[name] = _texts(cell) if filings else pa.array([], pa.string())
    return pa.table(table)


def _read_labels(connection: Connection, labelling: Labelling, years: Years) -> pa.Table:
    own = {"_failed": labelling.column, "_year": "fiscal_year", "_days": "days_to_failure", "_given": "failed_as_given"}
    source = sql.SQL("select * from labels where fiscal_year between {} and {} and {} is not null")
    numbers: dict[str, sql.Composable] = {name: sql.Identifier(column) for name, column in own.items()}
    numbers["_followed"] = sql.SQL("as_of - closing_date")
    texts = {"_company": sql.Identifier("company_id")}
    return read_columns(connection, source.format(*years, sql.Identifier(labelling.column)), numbers, texts)


def read_labelled(
    connection: Connection,
    labelling: Labelling,
    source: sql.Composable,
    numbers: Columns,
    texts: Columns,
    years: Years | None = None,
    in_scope: sql.Composable | None = None,
) -> pd.DataFrame:
    """The labelled filings of a subquery, in a stable order. `numbers` and `texts` call that subquery `source`.

    `in_scope` leaves out the filings for which it is not true. As a WHERE, it would compute its amounts a second time.
    Our own columns start with _, so that no feature's name can clash with them.
    """
    labelling.apply(connection)
    wanted = {**numbers, "_in_scope": sql.SQL("({})::int").format(in_scope)} if in_scope else numbers
    # The labels are read apart, since a join to them would keep the server from reading the features in parallel.
    with progress("Reading the filings"), snapshot(connection):
        connection.execute("set local work_mem = '128MB'")
        labels = _read_labels(connection, labelling, years or (0, 9999))
        # With more, PostgreSQL may hash the wide rows of statements instead of the narrow ones of filings.
        connection.execute("set local work_mem = '24MB'")
        # One year at a time, because only an equality passes through a join to both indexes.
        one_year = sql.SQL("select * from ({}) as every_year where fiscal_year = {}")
        by_year = [
            read_columns(connection, one_year.format(source, int(year)), wanted, texts)
            for year in pc.unique(labels["_year"]).to_pylist()
        ]
    if by_year:
        found = pa.concat_tables(by_year)
        if in_scope:
            found = found.filter(pc.equal(found["_in_scope"], 1))
        places = pd.Index(found["_filing"].to_numpy()).get_indexer(pd.Index(labels["_filing"].to_numpy()))
        labels = labels.append_column("_place", pa.array(places)).filter(places >= 0)
    if not len(labels):
        raise NoLabels(
            f"No filing in scope has a label. The label is {labelling}. "
            "Load failures (a column failed_on or failed, or a table of events), "
            "check the years and --as-of, and mind that a filing gets no label until its horizon has run out."
        )
    labels = labels.sort_by([("_company", "ascending"), ("_year", "ascending"), ("_filing", "ascending")])
    for name in (*numbers, *texts):
        labels = labels.append_column(name, found[name].take(labels["_place"]))
    frame: pd.DataFrame = labels.drop_columns("_place").to_pandas()
    return frame.astype({"_failed": bool, "_year": int})


def text_column(name: str) -> sql.Composable:
    """A category or a segment column: one of ours, or extra_NAME."""
    return extra_text(name) if name.startswith("extra_") else sql.Identifier("source", name)
