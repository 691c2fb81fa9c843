"""What was said about a company, from the history of scores."""

from datetime import date

from finhealth_db.database.rows import Rows, Tables, query, query_file
from finhealth_db.database.target import Connection, value
from finhealth_db.errors import FinhealthError
from finhealth_db.explaining.companies import identify, mistyped
from finhealth_db.progress import log
from finhealth_db.readers.detect import company_key
from finhealth_db.registry import abroad
from finhealth_db.wording import ENGLISH

_END_OF_DAY = "%(day)s::date + time '23:59:59.999999'"
_SAID = f"(select * from scores_as_of({_END_OF_DAY}) where company_id = %(company)s) as said"
_CHANGES = """
    select
        recorded_at::timestamp(0), closing_date, model, model_version, status, reasons, score, probability, health_class
    from score_history join score_snapshots using (snapshot_id)
    where company_id = %(company)s
    order by snapshot_id, closing_date, model
"""
_ASSUMED = """
    select model, model_version, assumed_rate, probability_days as horizon_days from model_labels
    where assumed_rate is not null order by model, model_version
"""
_IN_USE = f"select preference, model, used_for, listed_since::timestamp(0) from models_in_use_as_of({_END_OF_DAY})"
_COEFFICIENTS = f"""
    select distinct model, model_version, segment, term, coefficient
    from {_SAID}, jsonb_to_recordset(coefficients) as terms (segment text, term text, coefficient float8)
    order by 1, 2, 3, 4
"""
_BOUNDS = f"""
    select distinct populations.key as population, fiscal_year, ratios.key as feature, limits.*
    from
        {_SAID}, jsonb_each(bounds) as populations, jsonb_each(populations.value) as ratios,
        jsonb_to_record(ratios.value) as limits (lower_bound float8, upper_bound float8, bounds_source text)
    order by 1, 2, 3
"""


def _candidates(connection: Connection, company_id: str, in_use: Rows) -> list[str]:
    """The models in use that may take a filing of this company."""
    country = value(connection, "select max(country) from company_details where company_id = %s", company_id)
    names = []
    for listed in in_use.records():
        if listed["used_for"] == "all filings" or abroad.is_for(listed["model"], country):
            names.append(listed["model"])
    return names


def _warn_of_assumed_levels(connection: Connection, changes: Rows) -> None:
    said = {(row["model"], row["model_version"]): row["probability"] for row in changes.records() if row["probability"]}
    for own in query(connection, _ASSUMED).records():
        probability = said.get((own["model"], own["model_version"]))
        if probability:
            note = ENGLISH.indicative(own | {"probability": probability})
            log.warning("%s@%s: %s", own["model"], own["model_version"], note)


def history(connection: Connection, company: str, day: date | None) -> Tables:
    """Every change, or what held at the end of a day, with its coefficients, its bounds and the models in use."""
    # The history outlasts a company that was removed.
    is_recorded = value(
        connection, "select exists (select from score_history where company_id = %s)", company_key(company)
    )
    company_id = company_key(company) if is_recorded else identify(connection, company)
    key = {"company": company_id, "day": day}
    changes = query(connection, _CHANGES, key)
    if not changes.rows:
        raise FinhealthError(
            f"The history has nothing on {company_id}.{mistyped(connection, company)}"
            " It is kept after `finhealth build --set stored_scores=history`."
        )
    _warn_of_assumed_levels(connection, changes)
    if day is None:
        return {"changes": changes}
    in_use = query(connection, _IN_USE, key)
    candidates = _candidates(connection, company_id, in_use)
    tables = {
        "scores": query_file(connection, "daily/scores_held.sql", company_id, day, candidates, bool(in_use.rows)),
        "coefficients": query(connection, _COEFFICIENTS, key),
        "bounds": query(connection, _BOUNDS, key),
    }
    if not tables["scores"].rows:
        log.warning("No score of %s held on that day. Its history starts on %s.", company_id, changes.rows[0][0])
    elif not in_use.rows:
        log.warning("The log of the models in use starts after that day, so in_use is unknown.")
    return tables | {"models_in_use": in_use}
