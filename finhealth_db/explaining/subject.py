"""The company, the filing and the model that a command is about."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from finhealth_db import resources
from finhealth_db.database.rows import Rows, query
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.explaining.companies import identify, mistyped
from finhealth_db.progress import log
from finhealth_db.registry.models import Version
from finhealth_db.registry.primary import mart

# A row of company_standing.
Known = dict[str, Any]
_OPINIONS = """
    select
        model, score, probability, health_class, scores.class_count, scores.class_label, status, reasons,
        outlook, probability_days as horizon_days, population, assumed_rate
    from scores
    left join health_classes using (model, model_version, health_class)
    left join model_catalogue using (model, model_version)
    left join model_labels using (model, model_version)
    where {} and model <> %(model)s order by model
"""


@dataclass(frozen=True)
class Subject:
    known: Known
    # The filing's row of `health`, if the company has one.
    filing: dict[str, Any] | None = None

    # The condition that finds the filing, with `key` for its parameters. The year lets a median be found quickly.
    this = "company_id = %(company)s and fiscal_year = %(year)s and filing_id = %(filing)s"

    @property
    def version(self) -> Version | None:
        """The filing's. Earlier years, reasons and what-ifs are read under it, so that they are on the same scale."""
        return version_of(self.filing) if self.filing else None

    @property
    def key(self) -> dict[str, Any]:
        filing = self.filing or {}
        names = {"year": "fiscal_year", "filing": "filing_id", "model": "model"}
        return {"company": self.known["company_id"]} | {name: filing.get(column) for name, column in names.items()}


def version_of(row: Mapping[str, Any]) -> Version | None:
    """The version that gave a row of a mart. None if its model is not active."""
    if row["model_version"] is None:
        return None
    return Version(row["model"], row["model_version"])


def is_impaired(known: Known) -> bool:
    return known["standing"] not in (None, "active")


def health(connection: Connection, condition: str, parameters: Mapping[str, Any], version: Version | None) -> Rows:
    """What a version, or else the models in use, say of some filings, in the order of their companies and dates."""
    filings = resources.read_sql("daily/health.sql", filing_facts=mart("filing_facts", version))
    return query(connection, f"{filings} where {condition} order by company_id, closing_date", parameters)


def other_opinions(connection: Connection, subject: Subject) -> Rows:
    return query(connection, _OPINIONS.format(subject.this), subject.key)


def subject_of(connection: Connection, company: str, year: int | None, model: Version | None) -> Subject:
    """The last filing of that year, or by the as-of date. A company needs none if there is bad news to tell."""
    key = {"company": identify(connection, company)}
    known = query(connection, "select * from company_standing where company_id = %(company)s", key).records()
    filings = health(connection, "company_id = %(company)s", key, model).records()
    if not filings:
        if known and (known[0]["last_closing_date"] or known[0]["later_closing_date"]):
            raise FinhealthError("The views lack the terms of that model. Run `finhealth build`.")
        if known and (is_impaired(known[0]) or known[0]["later_event_on"]):
            return Subject(known[0])
        cure = "" if known else mistyped(connection, company)
        raise FinhealthError(
            f"No accounts of company {key['company']} are loaded."
            + (cure or " Check its id with `finhealth find`, or load them.")
        )
    if year is None:
        closed = [filing for filing in filings if filing["closing_date"] <= known[0]["as_of"]]
        return Subject(known[0], (closed or filings)[-1])
    chosen = [filing for filing in filings if filing["fiscal_year"] == year]
    if not chosen:
        years = ", ".join(dict.fromkeys(str(filing["fiscal_year"]) for filing in filings))
        raise FinhealthError(f"Company {key['company']} has no accounts of {year}. Choose from {years}.")
    if len(chosen) > 1:
        dates = " and ".join(str(filing["closing_date"]) for filing in chosen)
        log.warning("Company %s closed its accounts on %s. This is about the last of them.", key["company"], dates)
    return Subject(known[0], chosen[-1])
