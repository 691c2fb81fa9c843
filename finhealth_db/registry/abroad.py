"""Puts models in use for the filings from abroad that the primary models don't score."""

from collections.abc import Sequence

from finhealth_db.database.settings import foreign_models
from finhealth_db.database.target import Connection, value
from finhealth_db.progress import log

# In order of preference, each with the one country that it is for. macros/scoring/primary.sql applies that.
_OURS = {"dn_2004": "DK", "general_2026": None, "general_balance_2026": None}


def countries_abroad(connection: Connection, filing_ids: Sequence[int]) -> list[str]:
    rows = connection.execute(
        "select distinct country from filings join companies using (company_id)"
        " where country <> 'BE' and filing_id = any(%b::bigint[])",
        [list(filing_ids)],
    )
    return [country for (country,) in rows]


def settings_for(connection: Connection, countries: Sequence[str]) -> dict[str, str]:
    """The setting that these countries call for, unless it holds already or the user has chosen otherwise."""
    present = foreign_models(connection)
    wanted = [model for model, only in _OURS.items() if only in (None, *countries) or model in present]
    is_off = value(connection, "select value = 'none' from settings where name = 'foreign_models'")
    if not countries or is_off or wanted == present or not set(present) <= set(_OURS):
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
        "country and amounts allow. The general models rank, but give no probability. See the setting foreign_models.",
        ", ".join(model for model in wanted if model not in present),
    )
    return {"foreign_models": ",".join(wanted)}
