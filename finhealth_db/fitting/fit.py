"""A fit: read the features, estimate each segment, make classes, and store one new version."""

from typing import Any

import numpy as np
import pandas as pd
from psycopg import sql

from finhealth_db.database.build import build
from finhealth_db.database.target import Connection, Database
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.cautions import cautions
from finhealth_db.evaluation.labelling import Labelling, settle
from finhealth_db.evaluation.sample import extra_text, read_labelled
from finhealth_db.fitting import stepwise
from finhealth_db.fitting.equal_weights import estimate_equal_weights
from finhealth_db.fitting.piecewise import estimate_piecewise
from finhealth_db.fitting.plan import Plan, Request, make_plan
from finhealth_db.fitting.record import Clips, record
from finhealth_db.progress import log, progress
from finhealth_db.registry import models
from finhealth_db.registry.labels import Own
from finhealth_db.regression import checks
from finhealth_db.regression.estimate import Estimate, estimate
from finhealth_db.regression.terms import design_matrix, features_of


def _source(connection: Connection, columns: list[str]) -> sql.Composable:
    """The first study's view if it has these columns, since it is several times faster to plan than the last."""
    first = connection.execute("select attname from pg_attribute where attrelid = 'int_vivet_2011'::regclass")
    view = "int_vivet_2011" if set(columns) <= {name for (name,) in first} else "int_custom_features"
    return sql.SQL("select * from {}").format(sql.Identifier(view))


def _read(connection: Connection, request: Request, plan: Plan, labelling: Labelling) -> pd.DataFrame:
    columns = {name: sql.Identifier("source", feature.column) for name, feature in plan.features.items()}
    texts = {"_part": request.split.sql()}
    if plan.segment_by:
        texts["_segment"] = (
            extra_text(plan.segment_by)
            if plan.segment_by.startswith("extra_")
            else sql.Identifier("source", plan.segment_by)
        )
    reasons = [f"{plan.population}_{kind}" for kind in ("exclusions", "missing")]
    in_scope = sql.SQL("coalesce({}, {}) is null").format(*map(sql.Identifier, reasons))
    needed = [*reasons, *(feature.column for feature in plan.features.values()), *filter(None, [plan.segment_by])]
    frame = read_labelled(
        connection, labelling, _source(connection, needed), columns, texts, request.split.years, in_scope
    )
    frame["_part"] = request.split.parts(frame["_part"])
    if not plan.segment_by:
        frame["_segment"] = ""
    elif frame["_segment"].isna().all():
        raise FinhealthError(
            f"No labelled filing has a value for {plan.segment_by}. Load it, or choose another --segment-by."
        )
    return frame[frame["_part"].notna()]


def _continuous(rows: pd.DataFrame, plan: Plan) -> list[str]:
    """Clipping or trimming a rare dummy would erase it."""
    return [name for name in plan.features if rows[name].nunique() > 3]


def _training_rows(frame: pd.DataFrame, request: Request, plan: Plan) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Also says how many rows were left out, and why."""
    rows = frame[frame["_part"] == "train"]
    if rows.empty:
        raise FinhealthError(
            "No labelled filing is left for training. Check --train and --split against the years in the view labels."
        )
    needed = [] if request.method == "piecewise" else features_of(term for term in plan.terms if "or_zero(" not in term)
    unknown = rows[[*needed, "_segment"]].isna()
    if unknown.any(axis=1).all():
        raise FinhealthError(
            f"No training row has every feature. {unknown.sum().idxmax()} is unknown most often: drop it, or use --method piecewise."
        )
    kept = rows[~unknown.any(axis=1)]
    left_out: dict[str, Any] = {"left_out_unknown": len(rows) - len(kept)}
    if left_out["left_out_unknown"]:
        most = str(unknown.sum().idxmax()).replace("_segment", plan.segment_by or "")
        log.warning(
            "%s training rows are left out for an unknown value, most often of %s.", f"{len(rows) - len(kept):,}", most
        )
    if request.outliers == "trim":
        by_year = kept.groupby("_year")[_continuous(kept, plan)]
        distance = (kept[_continuous(kept, plan)] - by_year.transform("mean")).abs()
        beyond = (distance > 3 * by_year.transform("std")).any(axis=1)
        kept, left_out["trimmed"] = kept[~beyond], beyond.sum()
    return kept, left_out


def _clipped(rows: pd.DataFrame, clips: Clips) -> pd.DataFrame:
    return rows.assign(**{name: rows[name].clip(*bounds) for name, bounds in clips.items()})


def _estimate(rows: pd.DataFrame, request: Request, plan: Plan) -> Estimate:
    failed, companies = rows["_failed"].to_numpy(), rows["_company"]
    checks.check_size(
        failed, 1 if request.stepwise else len(plan.features if request.method == "piecewise" else plan.terms[1:])
    )
    if companies.nunique() < 3:
        raise FinhealthError("The training rows have fewer than three companies. Check the column company_id.")
    if request.method == "piecewise":
        return estimate_piecewise(rows[list(plan.features)], failed, companies, plan.directions)
    if request.method == "equal-weights":
        return estimate_equal_weights(rows[list(plan.features)], failed, plan.expected)
    matrix = design_matrix(rows, plan.terms)
    if request.stepwise:
        return stepwise.select(plan.terms, matrix, failed, companies, request.method)
    checks.check_columns(plan.terms, matrix, failed)
    return estimate(plan.terms, matrix, failed, companies, request.method)


def _cautions(connection: Connection, request: Request, frame: pd.DataFrame, labelling: Labelling) -> list[str]:
    found = cautions(connection, frame, labelling, request.outcome)
    if labelling.name == "failed":
        given = frame["_given"].notna().sum()
        found.append(
            f"{given:,} labels are the column failed, and {len(frame) - given:,} are failure within "
            f"{labelling.horizon_days:,} days. If these mean different things, pass --label given or --label horizon."
        )
    if request.like and labelling.differs_from(like := Own.of(connection, models.find(connection, request.like))):
        found.append(
            f"{request.like} predicts {like.predicts}, but this fit is on {labelling}. See --label and --horizon."
        )
    return found


def fit(connection: Connection, database: Database, request: Request, *, activate: bool = False) -> models.Version:
    build(connection, database, only_if_needed=True)
    plan, labelling = make_plan(connection, request), settle(connection, request.outcome)
    frame = _read(connection, request, plan, labelling)
    rows, left_out = _training_rows(frame, request, plan)
    labelling = labelling.as_found_in(frame, request.outcome)
    for note in _cautions(connection, request, frame, labelling):
        log.warning("%s", note)
    # From here on a company is only counted, which is faster by number. The rows are in order of company.
    frame["_company"] = (frame["_company"] != frame["_company"].shift()).cumsum()
    rows = rows.assign(_company=frame["_company"])
    clips: Clips = {}
    if request.outliers == "winsorise":
        limits = {name: np.nanpercentile(rows[name], [1, 99]) for name in _continuous(rows, plan)}
        clips = {name: (low, high) for name, (low, high) in limits.items() if low < high}
    rows, held_out = _clipped(rows, clips), _clipped(frame[frame["_part"] == "test"], clips)
    if held_out.empty and (request.split.test or request.split.column):
        log.warning("No labelled filing is in the test set.")

    estimates = {}
    with progress("Fitting"):
        for segment, members in rows.groupby("_segment"):
            try:
                estimates[str(segment)] = _estimate(members, request, plan)
            except FinhealthError as error:
                raise FinhealthError(f"In segment {segment!s}: {error}" if segment else str(error)) from None
    version = models.store(connection, record(request, plan, labelling, rows, held_out, estimates, clips, left_out))
    models.publish(connection, database, version, activate=activate)
    return version
