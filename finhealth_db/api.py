"""The commands as Python functions that take and return DataFrames.

Each method calls the function that its command calls. Those that need Matplotlib, SQLAlchemy, Alembic or httpx
import it late.
"""

import os
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd

from finhealth_db.database.build import build
from finhealth_db.database.doctor import doctor
from finhealth_db.database.install import revision
from finhealth_db.database.rows import Tables, native, query
from finhealth_db.database.session import connected, session
from finhealth_db.database.target import Database
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.explore import explore
from finhealth_db.evaluation.labelling import Outcome
from finhealth_db.evaluation.monitor import latest_lights, objections_to
from finhealth_db.evaluation.runs import validate
from finhealth_db.evaluation.sample import Split, Years
from finhealth_db.evaluation.validate import Question
from finhealth_db.evaluation.weighting import Weighting
from finhealth_db.explaining.companies import find as find_companies
from finhealth_db.explaining.explain import explain
from finhealth_db.explaining.history import history
from finhealth_db.exporting.files import export_parquet, export_seeds
from finhealth_db.files import save
from finhealth_db.fitting.calibrate import calibrate
from finhealth_db.fitting.fit import fit
from finhealth_db.fitting.plan import Request
from finhealth_db.loading.load import Loaded, load
from finhealth_db.loading.remove import list_loads, remove, undo
from finhealth_db.loading.score import score
from finhealth_db.readers.base import Options, Source
from finhealth_db.registry import describe
from finhealth_db.registry.features import add_features, label_feature, list_features, remove_feature
from finhealth_db.registry.files import export, import_file
from finhealth_db.registry.models import activate, deactivate, ensure_built, find, list_models, rollback
from finhealth_db.registry.primary import prepare, use
from finhealth_db.reports.company import company_report
from finhealth_db.reports.portfolio import portfolio_report
from finhealth_db.reports.saving import save_report
from finhealth_db.synthetic.register import make_register
from finhealth_db.watching.changes import changes
from finhealth_db.watching.limits import limits
from finhealth_db.watching.matching import link, unmatched
from finhealth_db.watching.overrides import list_overrides, override
from finhealth_db.watching.portfolio import portfolio as read_portfolio
from finhealth_db.watching.provision import provision
from finhealth_db.watching.watchlist import watchlist

Frames = dict[str, pd.DataFrame]
PathName = str | os.PathLike[str]
Input = PathName | pd.DataFrame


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


def _day(given: date | str | None) -> date | None:
    try:
        return date.fromisoformat(given) if isinstance(given, str) else given
    except ValueError:
        raise FinhealthError(f"{given!r} is not a date. Write it as 2024-12-31.") from None


def _saved(text: str, out: PathName | None, write: Callable[[str, Path], None] = save) -> str:
    if out is not None:
        write(text, Path(out))
    return text


class Client:
    """One database. Each method opens its own connection, so there is nothing to close."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def load(self, *inputs: Input, **options: Any) -> pd.DataFrame:
        """Loads files, folders, archives and DataFrames, all or nothing, and returns a row for each.

        The options are those of `finhealth load`: `map` and `set` (dicts), `kind`, `decimal`, `dates`,
        `encoding`, `skip_bad`, and `register="whole"` or `"partial"`, which says whether a full extract of the register
        lists every company. `snapshot` is the date on which a ledger is the whole of its portfolios.
        What `skip_bad` left out is listed in `attrs["refused"]`.
        """
        with _as_files(inputs) as files, session(self._database) as connection:
            outcome = load(connection, files, _options(**options))
        return _with_refusals(outcome.files.frame(), outcome)

    def list_loads(self) -> pd.DataFrame:
        """The files of each load, newest first, with the `load_id` that `undo` takes."""
        with session(self._database) as connection:
            return list_loads(connection).frame()

    def undo(self, load_id: int) -> pd.DataFrame:
        """Takes back all that a load added or changed."""
        with session(self._database) as connection:
            return undo(connection, int(load_id)).frame()

    def score(self, *inputs: Input, model: str | None = None, **options: Any) -> pd.DataFrame:
        """Loads as `load` does, builds if need be, and returns those filings' rows of financial_health.

        With `model`, or after `use`, they are that model's rows, with the same columns and more.
        """
        with _as_files(inputs) as files, session(self._database) as connection:
            outcome, rows = score(connection, self._database, files, _options(**options), model)
        return _with_refusals(rows.frame(), outcome)

    def fetch(
        self,
        *ids: str,
        portfolio: str | None = None,
        country: str | None = None,
        day: date | str | None = None,
        rates: bool = False,
        since: date | str | None = None,
        out: PathName | None = None,
        model: str | None = None,
    ) -> Frames:
        """Downloads new filings and scores them. A register that fails raises no error: see the table `outcomes`."""
        from finhealth_db.fetching import fetch

        request = fetch.Request(list(map(str, ids)), portfolio, country, _day(day), rates, _day(since), out, model)
        scores, outcomes = fetch.fetch(self._database, request)
        return _frames({"scores": scores, "outcomes": outcomes})

    def build(self, *, settings: Mapping[str, object] | None = None, test: bool = False) -> None:
        """Runs dbt. `settings` are stored for later builds too, and `test` adds dbt's tests."""
        with session(self._database) as connection:
            build(connection, self._database, settings, test=test)

    def sql(self, statement: str, parameters: Sequence[Any] | Mapping[str, Any] | None = None) -> pd.DataFrame:
        """Runs SQL, with psycopg's %s or %(name)s for parameters. Our views need no schema prefix."""
        with session(self._database, views=True, as_stored=True) as connection:
            return query(connection, statement, parameters).frame()

    def remove(self, company: str, closing_date: date | str | None = None) -> pd.DataFrame:
        """Deletes a company, or its filing of one closing date."""
        day = _day(closing_date)
        with session(self._database) as connection:
            return remove(connection, str(company), day).frame()

    def list_features(self, *, amounts: bool = False) -> pd.DataFrame:
        """The features that a fit can use, or with `amounts` the amounts that a formula can."""
        with session(self._database) as connection:
            return list_features(connection, self._database, amounts).frame()

    def add_features(self, formulas: Mapping[str, str]) -> pd.DataFrame:
        """Adds your own ratios, such as {"receivable_days": "365 * receivables / revenue"}."""
        with session(self._database) as connection:
            return add_features(connection, self._database, dict(formulas)).frame()

    def label_feature(self, name: str, label: str, *, unit: str | None = None) -> pd.DataFrame:
        """Says what reasons and reports call a formula or an extra column, and in which unit they show it."""
        with session(self._database) as connection:
            return label_feature(connection, self._database, name, label, unit).frame()

    def remove_feature(self, name: str) -> None:
        """Removes a formula that no model uses."""
        with session(self._database) as connection:
            remove_feature(connection, self._database, name)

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
        special: Mapping[str, float | Sequence[float]] | None = None,
        weights: str | None = None,
        base_rate: float | None = None,
        classes: Sequence[float] = (),
        walk_forward: Years | None = None,
        pairs: bool = True,
        activate: bool = False,
        drop: Sequence[str] = (),
        reason: str | None = None,
        **label: Any,
    ) -> Frames:
        """Estimates a model, stores it as a new version, and returns the tables of `finhealth models show`.

        Here and in `calibrate`, `label` also takes `failed_within`.
        """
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
            {name: codes if isinstance(codes, Sequence) else [codes] for name, codes in (special or {}).items()},
            Weighting(weights, base_rate),
            list(classes),
            walk_forward,
            pairs,
            [drop] if isinstance(drop, str) else drop,
        )
        with session(self._database) as connection:
            version = fit(connection, self._database, request, activate=activate, reason=reason)
            return _frames(describe.show(connection, version))

    def validate(
        self,
        *models: str,
        years: Years | None = None,
        split: str | None = None,
        weights: str | None = None,
        base_rate: float | None = None,
        by: str | None = None,
        strict: bool = False,
        **label: Any,
    ) -> Frames:
        """How well each model predicts failure, how the others compare with the first, and the `verdict` on each.

        With `strict` the monitoring lights give the verdict. The run is stored in validation_runs.
        """
        question = Question(Outcome(**label), years, split, Weighting(weights, base_rate), by, strict)
        with session(self._database) as connection:
            return _frames(validate(connection, self._database, models, question))

    def monitor(self, *models: str, as_of: date | str | None = None) -> pd.DataFrame:
        """The latest lights of these models and of the data, worst first, as `finhealth validate --strict` has them.

        `attrs["objections"]` says why that command would exit with 1, and is empty if it would not.
        """
        if not models:
            raise FinhealthError("Name a model to monitor.")
        with session(self._database) as connection:
            versions = [find(connection, name) for name in models]
            ensure_built(connection, self._database, versions)
            lights = latest_lights(connection, models, str(as_of) if as_of else None)
            frame = lights.frame()
            frame.attrs["objections"] = objections_to(lights, *versions)
        return frame

    def calibrate(
        self,
        model: str,
        *,
        train: Years | None = None,
        split: str | None = None,
        weights: str | None = None,
        base_rate: float | None = None,
        classes: Sequence[float] = (),
        activate: bool | None = None,
        reason: str | None = None,
        **label: Any,
    ) -> pd.DataFrame:
        """Stores a version whose probabilities fit your failures. The label and the rows default to the model's own.

        With no failures, `base_rate` sets their level.
        """
        with session(self._database) as connection:
            version = calibrate(
                connection,
                self._database,
                model,
                Outcome(**label),
                Split(train, None, split),
                activate,
                Weighting(weights, base_rate),
                list(classes),
                reason,
            )
            return describe.calibration(connection, version).frame()

    def find(self, text: str) -> pd.DataFrame:
        """Companies by a part of their name or id. A method that takes a company also takes a name that matches one."""
        with session(self._database, views=True) as connection:
            return find_companies(connection, str(text)).frame()

    def watchlist(self, portfolio: str | None = None) -> pd.DataFrame:
        """A row for each company and warning, the gravest first."""
        with session(self._database, views=True) as connection:
            return watchlist(connection, portfolio).frame()

    def portfolio(
        self, portfolio: str | None = None, *, changes: Sequence[str] = (), balance_with: str | None = None
    ) -> Frames:
        """The `debtors`, their `summary` and their `groups`. With `changes`, as in `explain`, it is a stress test."""
        with session(self._database, views=True) as connection:
            return _frames(read_portfolio(connection, portfolio, changes, balance_with))

    def changes(self, since: date | str, *, portfolio: str | None = None) -> pd.DataFrame:
        """The failures, moves and filings that became known since a date or a moment, the gravest first."""
        with session(self._database, views=True) as connection:
            return changes(connection, since, portfolio).frame()

    def match(
        self, customer: str | None = None, company: str | None = None, *, portfolio: str | None = None
    ) -> pd.DataFrame:
        """The debtors with no accounts, with candidates. With a customer and its company, it links them for good."""
        if (customer is None) != (company is None):
            raise FinhealthError("Give both the customer and its company, or neither to list the candidates.")
        with session(self._database, views=True) as connection:
            if customer is None:
                return unmatched(connection, portfolio).frame()
            return link(connection, str(customer), str(company), portfolio).frame()

    def provision(self, portfolio: str | None = None, *, close: bool = False) -> Frames:
        """The `provisions`, their `ageing`, their `movement` and each debtor's `movements`. `close` stores the month."""
        with session(self._database, views=True) as connection:
            return _frames(provision(connection, portfolio, close=close))

    def limits(self, portfolio: str | None = None) -> pd.DataFrame:
        """Each debtor's limit, headroom and suggested limit, the least headroom first."""
        with session(self._database, views=True) as connection:
            return limits(connection, portfolio).frame()

    def override(
        self,
        company: str,
        health_class: int | None,
        *,
        reason: str,
        until: date | str | None = None,
        author: str | None = None,
    ) -> pd.DataFrame:
        """Records your class for a company, or with None ends its override. Returns its overrides, the newest first."""
        day = _day(until)
        with session(self._database, views=True) as connection:
            return override(connection, str(company), native(health_class), reason, day, author).frame()

    def list_overrides(self, company: str | None = None) -> pd.DataFrame:
        """Every override, or those of one company, the newest first."""
        with session(self._database, views=True) as connection:
            return list_overrides(connection, company).frame()

    def explain(
        self,
        company: str,
        *,
        year: int | None = None,
        changes: Sequence[str] = (),
        balance_with: str | None = None,
        model: str | None = None,
    ) -> Frames:
        """Why a company has its class, under the models in use or under `model`.

        `changes` are what-ifs such as "42/48=-20%". `balance_with` is the rubric that takes their second entry.
        """
        with session(self._database, views=True) as connection:
            version = prepare(connection, self._database, model)
            return _frames(explain(connection, str(company), year, changes, balance_with=balance_with, model=version))

    def history(self, company: str, *, on: date | str | None = None) -> Frames:
        """Each change in what was said about a company, or what held at the end of the day `on`."""
        day = _day(on)
        with session(self._database, views=True) as connection:
            return _frames(history(connection, str(company), day))

    def company_report(
        self,
        company: str,
        *,
        year: int | None = None,
        language: str = "en",
        model: str | None = None,
        out: PathName | None = None,
    ) -> str:
        """A company's report as HTML, in en, nl or fr. `out` also writes it to a file, which may be a PDF."""
        with session(self._database, views=True) as connection:
            version = prepare(connection, self._database, model)
            return _saved(company_report(connection, str(company), year, language, version), out, save_report)

    def model_report(
        self, model: str | None = None, *, against: str | None = None, out: PathName | None = None, **label: Any
    ) -> str:
        """A model's terms and shapes, and how it does on your filings, as HTML. By default, of the first in use."""
        from finhealth_db.reports.model import model_report

        with session(self._database) as connection:
            page = model_report(connection, self._database, model, Outcome(**label), against=against)
            return _saved(page, out, save_report)

    def portfolio_report(
        self,
        portfolio: str | None = None,
        *,
        language: str = "en",
        model: str | None = None,
        out: PathName | None = None,
    ) -> str:
        """A portfolio's board pack, as HTML. Name it if there are several. An `out` in .xlsx gets the workbook."""
        with session(self._database, views=True) as connection:
            version = prepare(connection, self._database, model)
            return portfolio_report(connection, portfolio, language, version, None if out is None else Path(out))

    def use(self, *models: str, reason: str | None = None) -> pd.DataFrame:
        """Chooses the models behind the marts, reasons and reports, in order of preference, and returns them."""
        with session(self._database, views=not models) as connection:
            return use(connection, self._database, models, reason).frame()

    def list_models(self) -> pd.DataFrame:
        """Every version of every model."""
        with session(self._database, views=True) as connection:
            return list_models(connection).frame()

    def show_model(self, model: str) -> Frames:
        """The terms, classes, sample, metrics and history of NAME or NAME@VERSION."""
        with session(self._database, views=True) as connection:
            return _frames(describe.show(connection, find(connection, model)))

    def activate(self, *models: str, reason: str | None = None) -> pd.DataFrame:
        """Scores with each NAME's newest version, or with NAME@VERSION."""
        with session(self._database) as connection:
            return activate(connection, self._database, models, reason).frame()

    def deactivate(self, *models: str, reason: str | None = None) -> pd.DataFrame:
        """Takes models out of the view scores. They stay stored."""
        with session(self._database) as connection:
            return deactivate(connection, self._database, models, reason).frame()

    def rollback(self, model: str, *, reason: str | None = None) -> pd.DataFrame:
        """Goes back to the version that was active before."""
        with session(self._database) as connection:
            return rollback(connection, self._database, model, reason).frame()

    def export_model(self, model: str, *, out: PathName | None = None) -> str:
        """A version with its formulas, as the JSON that `import_model` reads."""
        with session(self._database) as connection:
            return _saved(export(connection, model), out)

    def import_model(
        self, file: PathName, *, name: str | None = None, activate: bool = False, reason: str | None = None
    ) -> pd.DataFrame:
        """Stores an exported model as a new version, under another `name` if one is given."""
        with session(self._database, views=True) as connection:
            return import_file(connection, self._database, Path(file), name, activate=activate, reason=reason).frame()

    def export_parquet(self, folder: PathName) -> pd.DataFrame:
        """Writes the accounts and the models for Spark, and returns a row for each file."""
        with session(self._database) as connection:
            return export_parquet(connection, Path(folder)).frame()

    def export_seeds(self, folder: PathName) -> pd.DataFrame:
        """Writes the models as seeds for the dbt package, and returns a row for each file."""
        with session(self._database) as connection:
            return export_seeds(connection, Path(folder)).frame()

    def export_sql(self, *, out: PathName | None = None) -> str:
        """One script for psql that makes the tables, the models and the views."""
        from finhealth_db.exporting.script import export_script

        with session(self._database) as connection:
            return _saved(export_script(connection, self._database), out)

    def backup(self, file: PathName) -> pd.DataFrame:
        """Writes the accounts, models, settings and history to one file, and returns the rows of each table."""
        from finhealth_db.exporting.backup import backup

        with connected(self._database) as connection:
            if revision(connection, self._database) is None:
                raise FinhealthError(
                    f"There is no schema {self._database.schema} to back up. Check what you gave connect."
                )
        with session(self._database) as connection:
            return backup(connection, self._database, Path(file)).frame()

    def restore(self, file: PathName) -> None:
        """Fills a new database or schema from a backup, and builds its views."""
        from finhealth_db.exporting.backup import restore

        with connected(self._database) as connection:
            restore(connection, self._database, Path(file))

    def doctor(self) -> pd.DataFrame:
        """A row for each check, whose `result` is ok, failed or skipped, and whose `details` say how to mend it."""
        return doctor(None, lambda: self._database).frame()


def connect(db: PathName | None = None, *, schema: str | None = None) -> Client:
    """`db` is a postgresql:// URL or the folder of an embedded server, as for --db."""
    return Client(Database.locate(db, schema))


def synth(companies: int = 1000, years: tuple[int, int] = (2013, 2022), seed: int = 0) -> pd.DataFrame:
    """A synthetic register with failures, one row for each filing. `years` includes both ends."""
    frame: pd.DataFrame = make_register(companies, years, seed).to_pandas()
    return frame
