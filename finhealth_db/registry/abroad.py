"""Puts models in use for the filings from abroad that the primary models don't score."""

from collections.abc import Sequence
from functools import cache

from finhealth_db import resources
from finhealth_db.database.build import build
from finhealth_db.database.published import FLAGSHIP
from finhealth_db.database.settings import foreign_models, primary_models
from finhealth_db.database.target import Connection, Database, value
from finhealth_db.progress import log
from finhealth_db.registry.models import give_reason
from finhealth_db.schema.declared import model_metas

# In order of preference.
_OURS = ("dn_2004", "general_2026", "general_balance_2026")


@cache
def _home_countries() -> dict[str, str]:
    """The country of each model that is for only one, by the start of its name. The views read the same list."""
    (meta,) = model_metas(resources.DBT_PROJECT / "models" / "explaining" / "internal" / "primary.yml")
    countries: dict[str, str] = meta["home_countries"]
    return countries


def is_for(model: str, country: str | None) -> bool:
    """Whether a model in the setting foreign_models may take a filing."""
    for prefix, home in _home_countries().items():
        if model.startswith(prefix):
            return country == home
    return country not in (None, "BE")


def countries_abroad(connection: Connection, filing_ids: Sequence[int]) -> list[str]:
    rows = connection.execute(
        "select distinct country from filings join companies using (company_id)"
        " where country <> 'BE' and filing_id = any(%b::bigint[])",
        [list(filing_ids)],
    )
    return [country for (country,) in rows]


def _unscored(connection: Connection, database: Database, filing_ids: Sequence[int]) -> list[int]:
    """The filings that no primary model scores. Only the views can tell, so they are built first."""
    build(connection, database, only_if_needed=True, refresh=False)
    rows = connection.execute(
        "select filing_id from scores where model = any(%s) and filing_id = any(%b::bigint[]) and score is not null",
        [primary_models(connection), list(filing_ids)],
    )
    scored = {filing_id for (filing_id,) in rows}
    return [filing_id for filing_id in filing_ids if filing_id not in scored]


def _wanted(connection: Connection, filing_ids: Sequence[int], present: list[str]) -> list[str]:
    """The list with our models for these filings' countries added to it."""
    countries = countries_abroad(connection, filing_ids)
    wanted = []
    for model in _OURS:
        if model in present or any(is_for(model, country) for country in countries):
            wanted.append(model)
    return wanted


def settings_for(connection: Connection, database: Database, filing_ids: Sequence[int]) -> dict[str, str]:
    """The setting that these filings call for, unless it holds already or the user has chosen otherwise."""
    present = foreign_models(connection)
    is_off = value(connection, "select value = 'none' from settings where name = 'foreign_models'")
    if is_off or not set(present) <= set(_OURS):
        return {}
    wanted = _wanted(connection, filing_ids, present)
    # The flagship scores nothing from abroad, which saves a build.
    if set(wanted) != set(present) and primary_models(connection) != [FLAGSHIP]:
        wanted = _wanted(connection, _unscored(connection, database, filing_ids), present)
    if set(wanted) == set(present):
        return {}
    if not value(connection, "select has_table_privilege('settings', 'insert')"):
        log.warning(
            "Some of these companies are not Belgian. To give them a class, the owner of the database can run "
            "`finhealth build --set foreign_models=%s`.",
            ",".join(wanted),
        )
        return {}
    log.info(
        "Some of these companies are not Belgian, so this activates %s. A filing from abroad takes the first that its "
        "country and amounts allow. The probabilities of the general models are only indicative. See the setting foreign_models.",
        ", ".join(model for model in wanted if model not in present),
    )
    give_reason(connection, "`finhealth score` met filings from abroad that no model in use scores")
    return {"foreign_models": ",".join(wanted)}
