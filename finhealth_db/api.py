"""The commands as Python functions that take and return DataFrames."""

import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd

from finhealth_db.database.build import build
from finhealth_db.database.rows import Tables, query
from finhealth_db.database.session import session
from finhealth_db.database.target import Database
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.explore import explore
from finhealth_db.evaluation.labelling import Outcome
from finhealth_db.evaluation.sample import Split, Years
from finhealth_db.evaluation.validate import validate
from finhealth_db.explaining.explain import explain
from finhealth_db.fitting.calibrate import calibrate
from finhealth_db.fitting.fit import fit
from finhealth_db.fitting.plan import Request
from finhealth_db.loading.load import Loaded, load
from finhealth_db.loading.remove import remove, undo
from finhealth_db.loading.score import score
from finhealth_db.readers.base import Options, Source
from finhealth_db.registry import describe
from finhealth_db.registry.features import add_features
from finhealth_db.registry.models import activate
from finhealth_db.synthetic.register import make_register

Frames = dict[str, pd.DataFrame]
Input = str | os.PathLike[str] | pd.DataFrame


@contextmanager
def _as_files(inputs: Sequence[Input]) -> Iterator[list[Path | Source]]:
    """A DataFrame goes through the same reader as a file, so that both follow the same rules."""
    with tempfile.TemporaryDirectory(prefix="finhealth-") as scratch:
        files: list[Path | Source] = []
        for number, given in enumerate(inputs, 1):
            if isinstance(given, pd.DataFrame):
                path = Path(scratch, f"{number}.csv")
                given.to_csv(path, index=any(name is not None for name in given.index.names))
                files.append(Source(f"DataFrame {number}", path, decimal="."))
            else:
                files.append(Path(given))
        yield files


def _options(map: Mapping[str, str] | None = None, set: Mapping[str, object] | None = None, **rest: Any) -> Options:
    return replace(Options(map or {}, {name: str(value) for name, value in (set or {}).items()}), **rest)


def _with_refusals(frame: pd.DataFrame, outcome: Loaded) -> pd.DataFrame:
    frame.attrs["refused"] = [str(refusal) for refusal in outcome.refusals]
    return frame


def _frames(tables: Tables) -> Frames:
    return {name: rows.frame() for name, rows in tables.items()}


class Client:
    """One database. Each method opens its own connection, so there is nothing to close."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def load(self, *inputs: Input, **options: Any) -> pd.DataFrame:
        """Loads files, folders, archives and DataFrames, all or nothing, and returns a row for each.

        The options are those of `finhealth load`: `map` and `set` (dicts), `kind`, `decimal`, `dates`,
        `encoding`, `skip_bad`, and `register="whole"` or `"partial"`, which says whether a full extract of the register
        lists every company. What `skip_bad` left out is listed in `attrs["refused"]`.
        """
        with _as_files(inputs) as files, session(self._database) as connection:
            outcome = load(connection, files, _options(**options))
        return _with_refusals(outcome.files.frame(), outcome)

    def undo(self, load_id: int) -> pd.DataFrame:
        """Takes back all that a load added or changed."""
        with session(self._database) as connection:
            return undo(connection, int(load_id)).frame()

    def score(self, *inputs: Input, **options: Any) -> pd.DataFrame:
        """Loads as `load` does, builds if need be, and returns those filings' rows of financial_health."""
        with _as_files(inputs) as files, session(self._database) as connection:
            outcome, rows = score(connection, self._database, files, _options(**options))
        return _with_refusals(rows.frame(), outcome)

    def build(self, *, settings: Mapping[str, object] | None = None, test: bool = False) -> None:
        """Runs dbt. `settings` are stored for later builds too, and `test` adds dbt's tests."""
        with session(self._database) as connection:
            build(connection, self._database, settings, test=test)

    def sql(self, statement: str, parameters: Sequence[Any] | Mapping[str, Any] | None = None) -> pd.DataFrame:
        """Runs SQL, with psycopg's %s or %(name)s for parameters. Our views need no schema prefix."""
        with session(self._database, views=True) as connection:
            return query(connection, statement, parameters).frame()

    def remove(self, company: str, closing_date: date | str | None = None) -> pd.DataFrame:
        """Deletes a company, or its filing of one closing date."""
        try:
            day = date.fromisoformat(closing_date) if isinstance(closing_date, str) else closing_date
        except ValueError:
            raise FinhealthError(f"{closing_date!r} is not a date. Write it as 2024-12-31.") from None
        with session(self._database) as connection:
            return remove(connection, str(company), day).frame()

    def add_features(self, formulas: Mapping[str, str]) -> pd.DataFrame:
        """Adds your own ratios, such as {"receivable_days": "365 * receivables / revenue"}."""
        with session(self._database) as connection:
            return add_features(connection, self._database, dict(formulas)).frame()

    def explore(
        self, features: Sequence[str] = (), *, train: Years | None = None, split: str | None = None, **label: Any
    ) -> Frames:
        """How each feature relates to failure. `label` takes `label`, `horizon_days` and `as_of`, here and below."""
        with session(self._database) as connection:
            return _frames(explore(connection, self._database, features, Outcome(**label), Split(train, None, split)))

    def fit(
        self,
        name: str,
        features: Sequence[str] = (),
        *,
        like: str | None = None,
        method: str = "logit",
        train: Years | None = None,
        test: Years | None = None,
        split: str | None = None,
        stepwise: bool = False,
        segment_by: str | None = None,
        outliers: str = "keep",
        directions: Mapping[str, str] | None = None,
        activate: bool = False,
        **label: Any,
    ) -> Frames:
        """Estimates a model, stores it as a new version, and returns the tables of `finhealth models show`."""
        request = Request(
            name,
            features,
            like,
            method,
            Split(train, test, split),
            Outcome(**label),
            stepwise,
            segment_by,
            outliers,
            directions or {},
        )
        with session(self._database) as connection:
            return _frames(describe.show(connection, fit(connection, self._database, request, activate=activate)))

    def validate(self, *models: str, years: Years | None = None, split: str | None = None, **label: Any) -> Frames:
        """How well each model predicts failure, and how the others compare with the first."""
        with session(self._database) as connection:
            return _frames(validate(connection, self._database, models, Outcome(**label), years, split))

    def calibrate(
        self,
        model: str,
        *,
        train: Years | None = None,
        split: str | None = None,
        activate: bool | None = None,
        **label: Any,
    ) -> pd.DataFrame:
        """Stores a version whose probabilities fit your failures. The label and the rows default to the model's own."""
        with session(self._database) as connection:
            version = calibrate(
                connection, self._database, model, Outcome(**label), Split(train, None, split), activate
            )
            return describe.calibration(connection, version).frame()

    def explain(
        self, company: str, *, year: int | None = None, changes: Sequence[str] = (), balance_with: str | None = None
    ) -> Frames:
        """Why a company has its class.

        `changes` are what-ifs such as "42/48=-20%". `balance_with` is the rubric that takes their second entry.
        """
        with session(self._database, views=True) as connection:
            return _frames(explain(connection, str(company), year, changes, balance_with=balance_with))

    def activate(self, *models: str) -> pd.DataFrame:
        """Scores with each NAME's newest version, or with NAME@VERSION."""
        with session(self._database) as connection:
            return activate(connection, self._database, models).frame()


def connect(db: str | os.PathLike[str] | None = None, *, schema: str | None = None) -> Client:
    """`db` is a postgresql:// URL or the folder of an embedded server, as for --db."""
    return Client(Database.locate(db, schema))


def synth(companies: int = 1000, years: tuple[int, int] = (2013, 2022), seed: int = 0) -> pd.DataFrame:
    """A synthetic register with failures, one row for each filing. `years` includes both ends."""
    frame: pd.DataFrame = make_register(companies, years, seed).to_pandas()
    return frame
