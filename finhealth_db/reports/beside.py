"""Two models' scores for the same filings, as in chart 16 of Vivet (2011) and chart 2 of Lykke et al. (2004)."""

from typing import Any

import numpy as np

from finhealth_db.database.rows import query
from finhealth_db.database.settings import primary_models
from finhealth_db.database.target import Connection
from finhealth_db.evaluation.metrics import rank_correlation
from finhealth_db.registry.models import Version
from finhealth_db.reports import charts

# As many points as Vivet draws.
_POINTS = 2000
# A model in use comes first, then another version of this one, then any that is active.
_NEAREST = """
    select model, model_version from int_model_versions
    where (is_active or keep_built and model = %(model)s) and (model, model_version) <> (%(model)s, %(version)s)
    order by array_position(%(in_use)s::text[], model), model <> %(model)s, model, model_version desc
    limit 1
"""
_SCORES = """
    select ours.score, theirs.score as other_score, ours.higher_is_riskier = theirs.higher_is_riskier as point_alike
    from int_version_scores as ours
    join int_version_scores as theirs using (filing_id)
    where (ours.model, ours.model_version, theirs.model, theirs.model_version) = (%s, %s, %s, %s)
        and ours.score is not null and theirs.score is not null
    order by md5(filing_id::text)
    limit %s
"""


def beside(connection: Connection, version: Version, other: Version | None) -> dict[str, Any] | None:
    """The other version, their scatter and how far they agree. With none given, it takes the nearest that is built."""
    if other is None:
        key = {"model": version.model, "version": version.number, "in_use": primary_models(connection)}
        nearest = connection.execute(_NEAREST, key).fetchone()
        if nearest is None:
            return None
        other = Version(*nearest)
    scores = query(connection, _SCORES, [version.model, version.number, other.model, other.number, _POINTS]).frame()
    if min(scores["score"].nunique(), scores["other_score"].nunique()) < 2:
        return {"other": other, "chart": None}
    ours, theirs = scores["score"].to_numpy(float), scores["other_score"].to_numpy(float)
    agreement = rank_correlation(ours, theirs, np.ones(len(scores)))
    return {
        "other": other,
        "chart": charts.scatter(theirs, ours, f"Score of {other}", f"Score of {version}"),
        "filings": len(scores),
        "point_alike": scores["point_alike"].all(),
        "agreement": agreement if scores["point_alike"].all() else -agreement,
    }
