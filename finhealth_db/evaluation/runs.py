"""A run of `validate`: its figures, a verdict on each version, and the record of both in validation_runs."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import pandas as pd
import psycopg
from psycopg.types.json import Jsonb

from finhealth_db.database.rows import Rows, Tables, insert, jsonable
from finhealth_db.database.target import Connection, Database
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.judged import Judged
from finhealth_db.evaluation.monitor import latest_lights, objections_to
from finhealth_db.evaluation.sample import NoLabels
from finhealth_db.evaluation.validate import Question, judge_all, tables_of
from finhealth_db.evaluation.verdict import Verdict, verdict_of
from finhealth_db.progress import log
from finhealth_db.registry import models
from finhealth_db.registry.models import Version

Record = dict[str, Any]


def rows_digest(rows: pd.DataFrame) -> str:
    """It has no filing_id, so the same rows give the same digest in any database. docs/validation.md has the format."""
    companies = "".join(f"{company}\n" for company in rows["_company"])
    numbers = rows[["_year", "_failed", "_weight", "score"]].to_numpy(float).round(9)
    # Adding 0 turns -0 into 0.
    return hashlib.sha256(companies.encode() + (numbers + 0.0).astype("<f8").tobytes()).hexdigest()


def _at_the_gate(version: Version, lights: Rows, on_figures: Verdict | None) -> Verdict:
    found = objections_to(lights, version)
    grounds = " ".join(found) or "No monitoring light is red."
    word = "failed" if found else "passed"
    if on_figures is None:
        return Verdict(word, grounds)
    return replace(on_figures, word=word, grounds=f"{grounds} {on_figures.grounds}")


def _run(version: Version, judged: Judged | None, lights: Rows | None) -> Record:
    """A row of the table verdict. A version that no label could judge is only in a strict run, which has `lights`."""
    verdict = verdict_of(judged) if judged else None
    if lights is not None:
        verdict = _at_the_gate(version, lights, verdict)
    assert verdict is not None
    run: Record = {"model": version.model, "model_version": version.number, "is_strict": lights is not None}
    run |= {"verdict": verdict.word, "grounds": verdict.grounds, "auc": verdict.auc}
    if judged:
        rows = judged.rows
        run |= judged.labelling.facts()
        run |= {"first_year": int(rows["_year"].min()), "last_year": int(rows["_year"].max())}
        run |= {"filings": len(rows), "failures": int(rows["_failed"].sum()), "rows_digest": rows_digest(rows)}
    return run


def _figures_of(version: Version, tables: Tables, judged: Judged | None) -> Record:
    """Its own rows, the comparisons that it is part of, and the lights of the data."""

    def is_about(row: Record) -> bool:
        if "other" in row:
            return str(version) in (row["model"], row["other"])
        return (row["model"], row["model_version"]) in [(version.model, version.number), (None, None)]

    figures: Record = {name: list(filter(is_about, rows.records())) for name, rows in tables.items()}
    return figures | {"warnings": judged.cautions if judged else []}


def _store(connection: Connection, runs: Sequence[Record]) -> list[int | None]:
    """Returns their numbers. Someone who may only read still gets the figures."""
    try:
        with connection.transaction():
            return [insert(connection, "validation_runs", run, returning="run_id") for run in runs]
    except (psycopg.errors.InsufficientPrivilege, psycopg.errors.ReadOnlySqlTransaction):
        log.warning(
            "This validation is not on record, since %s can't add to validation_runs here. "
            "The owner can allow it with `finhealth db roles`.",
            connection.info.user,
        )
        return [None] * len(runs)


def validate(connection: Connection, database: Database, names: Sequence[str], question: Question) -> Tables:
    """Each version is judged on its own label and weights, as far as the question leaves those open."""
    if not names:
        raise FinhealthError("Name a model to validate.")
    versions = list(dict.fromkeys(models.find(connection, name) for name in names))
    models.ensure_built(connection, database, versions)
    try:
        judged = judge_all(connection, versions, question)
    except NoLabels as error:
        if not question.strict:
            raise
        log.warning("%s", error)
        judged = {}
    tables = tables_of(connection, list(judged.values()), question) if judged else {}
    lights = None
    if question.strict:
        lights = tables["monitoring"] = latest_lights(connection, names, question.outcome.as_of)

    runs, stored = [], []
    for version in versions if question.strict else judged:
        runs.append(_run(version, judged.get(version), lights))
        documents = {"options": asdict(question), "figures": _figures_of(version, tables, judged.get(version))}
        stored.append(runs[-1] | {name: Jsonb(jsonable(content)) for name, content in documents.items()})
    numbered = [run | {"run_id": number} for run, number in zip(runs, _store(connection, stored), strict=True)]
    return tables | {"verdict": Rows.of_records(numbered)}
