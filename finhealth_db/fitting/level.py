"""Gives a version an assumed level of risk, for a user who has no failures to calibrate on."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from psycopg import sql
from scipy.optimize import brentq

from finhealth_db.arrays import Floats
from finhealth_db.database.settings import foreign_models, primary_models
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.evaluation.sample import Split, read_columns
from finhealth_db.fitting.classes import cutoffs_of_scale, describe_classes
from finhealth_db.progress import log
from finhealth_db.registry import abroad, models
from finhealth_db.regression.estimate import probability_of, score_of

# With fewer filings, their mean risk is more a matter of who they are than of the population's (ours).
_FEW_FILINGS = 100
# The link that a model's score was estimated under, by its method.
_LINKS = {"logit": "logit", "piecewise": "logit", "probit": "probit"}


def _link(content: models.Document, source: models.Version) -> str:
    is_on_its_scale = content["transform"] == "none" and content["higher_is_riskier"]
    link: str | None = content.get("link") or (_LINKS.get(content["method"]) if is_on_its_scale else None)
    if link is None:
        raise FinhealthError(
            f"The score of {source} does not say how fast the risk rises, so a base rate alone gives no probability. "
            "Load failures and calibrate on those, or use a model such as general_2026."
        )
    return link


def _scored(connection: Connection, source: models.Version, split: Split) -> pd.DataFrame:
    scores = sql.SQL(
        "select scores.*, countries.country from int_version_scores as scores"
        " left join (select company_id, country from companies) as countries using (company_id)"
        " where model = {} and model_version = {} and score is not null"
    ).format(source.model, source.number)
    texts = {"part": split.sql(), "country": sql.Identifier("country")}
    rows: pd.DataFrame = read_columns(connection, scores, {"score": sql.Identifier("score")}, texts).to_pandas()
    if not rows.empty:
        rows = rows[split.parts(rows["part"]) == "train"]
    if rows.empty:
        raise FinhealthError(f"{source} scores no filing here. Load accounts first, and check --train and --split.")
    return rows


def _warn(connection: Connection, source: models.Version, rows: pd.DataFrame) -> None:
    if len(rows) < _FEW_FILINGS:
        log.warning(
            "The level rests on too few filings: %s, where it takes %s. If they are safer or riskier than the "
            "companies that your base rate is of, every probability is off by as much. Load more accounts.",
            *(len(rows), _FEW_FILINGS),
        )
    if source.model in set(foreign_models(connection)) - set(primary_models(connection)):
        countries = rows["country"].fillna("BE").value_counts()
        others = sum(count for country, count in countries.items() if not abroad.is_for(source.model, str(country)))
        if others:
            log.warning(
                "%s of these %s filings are of a country for which %s is not in use, and they count too. "
                "To leave them out, mark the others as train in a column, and pass it to --split.",
                *(f"{others:,}", f"{len(rows):,}", source.model),
            )


def _put_on_scale(content: models.Document, probability: Floats, scale: Sequence[float]) -> None:
    """No failure was counted, so each class gets its mean probability, or else its limit, as a predicted rate."""
    cutoffs = cutoffs_of_scale(scale, content)
    position = np.searchsorted(scale, probability)
    rates = []
    for index, limit in enumerate([*scale, scale[-1]]):
        members = probability[position == index]
        rate = members.mean() if len(members) else limit
        rates.append({"share": len(members) / len(probability), "failures": 0, "failure_rate": rate})
    content |= {"classes": describe_classes(cutoffs, rates), "class_basis": "score"}
    content["settings"]["classes"] = list(scale)


def with_level(
    connection: Connection,
    source: models.Version,
    base_rate: float,
    horizon_days: int | None,
    split: Split,
    scale: Sequence[float],
) -> models.Document:
    """The version's document, with the intercept at which the mean probability of its scored filings is the rate."""
    content = models.document(connection, source)
    link = _link(content, source)
    rows = _scored(connection, source, split)
    shape = content["link_slope"] * rows["score"].to_numpy()
    centre = float(score_of(np.array([base_rate]), link)[0])
    # At these intercepts every filing is below the rate, or above it.
    lowest, highest = centre - shape.max() - 1, centre - shape.min() + 1
    intercept = brentq(
        lambda level: probability_of(level + shape, link).mean() - base_rate, lowest, highest, maxiter=500
    )
    _warn(connection, source, rows)

    content |= {"link": link, "link_intercept": round(intercept, 12)}
    content["settings"]["level"] = {"base_rate": base_rate, "horizon_days": horizon_days, "filings": len(rows)}
    scale = scale or content["settings"].get("classes")
    if scale:
        _put_on_scale(content, probability_of(intercept + shape, link), scale)
    return content
