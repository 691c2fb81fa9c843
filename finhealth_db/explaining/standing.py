"""What is known about a company apart from its score, in words. The view company_standing decides it."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from finhealth_db.database.rows import query
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log
from finhealth_db.readers.detect import company_key
from finhealth_db.wording import phrase

# A row of company_standing.
Known = dict[str, Any]
_BY_CAUSE = {"bankruptcy": "bankrupt", "bankrupt": "bankrupt", "merger": "merged", "merged_or_split": "merged"}


@dataclass(frozen=True)
class Subject:
    """The company that a command is about, and its filing if it has one."""

    known: Known
    filing_id: int | None = None
    closing_date: date | None = None

    @property
    def key(self) -> tuple[str, int | None]:
        return self.known["company_id"], self.filing_id


def is_impaired(known: Known) -> bool:
    return known["standing"] not in (None, "active")


def find_subject(connection: Connection, company: str, year: int | None) -> Subject:
    """The last filing of that year or of all. A company needs none if there is bad news to tell."""
    company_id = company_key(company)
    known = query(connection, "select * from company_standing where company_id = %s", [company_id]).records()
    filings = connection.execute(
        "select fiscal_year, filing_id, closing_date from ratios where company_id = %s order by closing_date",
        [company_id],
    ).fetchall()
    if not filings:
        if known and (is_impaired(known[0]) or known[0]["later_event_on"]):
            return Subject(known[0])
        raise FinhealthError(f"No accounts of company {company_id} are loaded. Check its id, or load them.")
    chosen = [filing[1:] for filing in filings if year in (None, filing[0])]
    if not chosen:
        years = ", ".join(dict.fromkeys(str(filing[0]) for filing in filings))
        raise FinhealthError(f"Company {company_id} has no accounts of {year}. Choose from {years}.")
    if year is not None and len(chosen) > 1:
        dates = " and ".join(str(closing_date) for _, closing_date in chosen)
        log.warning("Company %s closed its accounts on %s. This is about the last of them.", company_id, dates)
    return Subject(known[0], *chosen[-1])


def standing_in_words(known: Known, language: str = "en") -> str:
    """For a company that is not active."""
    name = phrase(f"standing_{_BY_CAUSE.get(known['standing_cause'], known['standing'])}", language)
    source = "by_event" if known["standing_since"] else "by_snapshot" if known["registered_on"] else "by_register"
    return phrase(source, language).format(standing=name, date=known["standing_since"] or known["registered_on"])


def notices(subject: Subject, language: str = "en") -> dict[str, str]:
    """What a reader must know before the class, by topic, the gravest first."""
    known, said = subject.known, {}

    def say(topic: str, day: date | None = None) -> None:
        said[topic] = phrase(topic, language).format(
            date=day, as_of=known["as_of"], months=known["accounts_age_months"]
        )

    if is_impaired(known):
        said["standing"] = standing_in_words(known, language)
        if known["legal_situation"] == "normal":
            say("register_differs")
        if subject.filing_id is not None:
            say("accounts_only")
    if known["later_event_on"]:
        say("later_event", known["later_event_on"])
    if subject.filing_id is None:
        say("no_accounts")
    elif known["last_closing_date"] <= known["as_of"]:
        say("stale_accounts" if known["has_stale_accounts"] else "accounts_age", known["last_closing_date"])
    if subject.closing_date != known["last_closing_date"]:
        say("earlier_accounts", subject.closing_date)
    return said
