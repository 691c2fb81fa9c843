"""A fit: read the features, estimate each segment, make classes, and store one new version."""

import pandas as pd
from psycopg import sql

from finhealth_db.database.build import build
from finhealth_db.database.target import Connection, Database
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.cautions import cautions
from finhealth_db.evaluation.labelling import Labelling, settle
from finhealth_db.evaluation.sample import read_labelled, text_column
from finhealth_db.evaluation.weighting import Weighting
from finhealth_db.fitting.plan import Plan, Request, make_plan
from finhealth_db.fitting.record import record
from finhealth_db.fitting.training import train
from finhealth_db.fitting.walk_forward import walk_forward
from finhealth_db.progress import log, progress
from finhealth_db.registry import models
from finhealth_db.registry.labels import Own
from finhealth_db.regression.terms import assumed_column


def _source(connection: Connection, columns: list[str]) -> sql.Composable:
    """The first study's view if it has these columns, since it is several times faster to plan than the last."""
    first = connection.execute("select attname from pg_attribute where attrelid = 'int_vivet_2011'::regclass")
    view = "int_vivet_2011" if set(columns) <= {name for (name,) in first} else "int_custom_features"
    return sql.SQL("select * from {}").format(sql.Identifier(view))


def _stand_ins(connection: Connection, plan: Plan) -> dict[str, sql.Composable]:
    """The flags that say where a feature's whole value is assumed, which a score counts as unknown."""
    flags: dict[str, str] = dict(connection.execute("select internal_column, flag from int_stand_ins").fetchall())
    return {
        assumed_column(name): sql.SQL("{}::int").format(sql.Identifier("source", flags[feature.column]))
        for name, feature in plan.features.items()
        if feature.column in flags
    }


def _read(
    connection: Connection, request: Request, plan: Plan, labelling: Labelling, weighting: Weighting
) -> pd.DataFrame:
    """The training and test rows, and any others that a walk forward needs."""
    columns = {name: sql.Identifier("source", plan.features[name].column) for name in plan.numbers}
    flags = _stand_ins(connection, plan)
    texts = {"_part": request.split.sql(), **weighting.texts()}
    for name in plan.categories:
        texts[name] = text_column(name)
    if plan.segment_by:
        texts["_segment"] = text_column(plan.segment_by)
    years = request.split.years
    if years and request.walk_forward:
        years = (years[0], max(years[1], request.walk_forward[1]))
    reasons = [f"{plan.population}_{kind}" for kind in ("exclusions", "missing")]
    in_scope = sql.SQL("coalesce({}, {}) is null").format(*map(sql.Identifier, reasons))
    needed = [*reasons, *(feature.column for feature in plan.features.values()), *filter(None, [plan.segment_by])]
    frame = read_labelled(connection, labelling, _source(connection, needed), columns | flags, texts, years, in_scope)
    frame["_part"] = request.split.parts(frame["_part"])
    if not plan.segment_by:
        frame["_segment"] = ""
    elif frame["_segment"].isna().all():
        raise FinhealthError(
            f"No labelled filing has a value for {plan.segment_by}. Load it, or choose another --segment-by."
        )
    if not (frame["_part"] == "train").any():
        raise FinhealthError(
            "No labelled filing is left for training. Check --train and --split against the years in the view labels."
        )
    return frame if request.walk_forward else frame[frame["_part"].notna()]


def _cautions(connection: Connection, request: Request, frame: pd.DataFrame, labelling: Labelling) -> list[str]:
    found = cautions(connection, frame, labelling, request.outcome)
    if labelling.name == "failed":
        given = frame["_given"].notna().sum()
        found.append(
            f"{given:,} labels are the column failed, and {len(frame) - given:,} are failure within "
            f"{labelling.horizon_days:,} days. If these mean different things, pass --label given or --label horizon."
        )
    if request.like:
        like = Own.of(connection, models.find(connection, request.like))
        if labelling.differs_from(like):
            found.append(
                f"{request.like} predicts {like.predicts}, but this fit is on {labelling}. See --label and --horizon."
            )
    return found


def fit(
    connection: Connection, database: Database, request: Request, *, activate: bool = False, reason: str | None = None
) -> models.Version:
    connection.require_session()
    models.give_reason(connection, reason, "`finhealth fit --activate`")
    build(connection, database, only_if_needed=True)
    plan = make_plan(connection, request)
    labelling = settle(connection, request.outcome)
    weighting = request.weighting.over(None)
    frame = _read(connection, request, plan, labelling, weighting)
    weighting = weighting.settled(frame[frame["_part"] == "train"], frame)
    frame = weighting.weigh(frame, is_strict=True)
    labelling = labelling.as_found_in(frame, request.outcome)
    notes = _cautions(connection, request, frame[frame["_part"].notna()], labelling)
    # From here on a company is only counted, which is faster by number. The rows are in order of company.
    frame["_company"] = (frame["_company"] != frame["_company"].shift()).cumsum()
    held_out = frame[frame["_part"] == "test"]
    with progress("Fitting"):
        trained = train(frame[frame["_part"] == "train"], request, plan)
    if held_out.empty and (request.split.test or request.split.column):
        notes.append("No labelled filing is in the test set.")
    for note in trained.notes + notes:
        log.warning("%s", note)
    content = record(request, labelling, weighting, trained, held_out)
    content["metrics"]["walk_forward"] = walk_forward(frame, request, plan, labelling) or None
    version = models.store(connection, content)
    models.publish(connection, database, version, activate=activate)
    return version
