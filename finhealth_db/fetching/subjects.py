"""Turns what the user asks for into subjects, each with the register to ask."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from finhealth_db.database.target import Connection, value
from finhealth_db.errors import FinhealthError
from finhealth_db.explaining.companies import stored_id
from finhealth_db.fetching.register import Register
from finhealth_db.fetching.registers import belgium, denmark, ecb, norway, sec, uk, xbrl_org
from finhealth_db.readers.abroad import registers as numbers
from finhealth_db.readers.base import BadValue
from finhealth_db.readers.company_numbers import official_number
from finhealth_db.schema.countries import country_code
from finhealth_db.watching.portfolio import portfolio_names

COMPANIES = {
    "BE": belgium.COMPANIES,
    "DK": denmark.COMPANIES,
    "GB": uk.COMPANIES,
    "NO": norway.COMPANIES,
    "US": sec.COMPANIES,
}
DAYS = {"BE": belgium.DAYS, "DK": denmark.DAYS, "GB": uk.DAYS}
_DEBTORS = """
    select company_id, country from companies
    where company_id = any(array(select company_id from portfolio_risk where portfolio = %s))
    order by company_id
"""
# A stored id with a shorter number may be the user's own for a customer. With zeros in front, it would be a stranger's.
_SHORTEST_NUMBER = 7


@dataclass(frozen=True)
class Subject:
    """A company, a day or the rates."""

    # As the user knows it.
    name: str
    # None for a company that is in no register that we can ask.
    register: Register | None = None
    # What the register's module takes: the id that the company's filings state, or the day.
    key: str = ""
    is_company: bool = True
    # Whether the user named it, and so can correct it.
    is_typed: bool = True


def _official(written: str, country: str | None) -> tuple[Register, str] | None:
    """The register and the id of the filings, for a number in any spelling. With no country it may be Belgian."""
    text = re.sub(r"[-\s.]", "", written).upper()
    if numbers.LEI.fullmatch(text):
        return xbrl_org.COMPANIES, text
    official = official_number(written, country or "BE")
    if official:
        return (COMPANIES[official.country], official.company_id) if official.country in COMPANIES else None
    if text[:2] in COMPANIES:
        country = text[:2]
    if country in COMPANIES and country != "BE":
        with suppress(BadValue):
            return COMPANIES[country], numbers.company_id(country, text)
    return None


def _stored(company_id: str, country: str | None) -> tuple[Register, str] | None:
    """A known country overrules the letters of an id, so that a French customer NO-1001 is not sought in Norway."""
    found = _official(company_id, country)
    if not found or found[0] is xbrl_org.COMPANIES:
        return found
    code = found[0].service.code
    number = re.sub(r"\W", "", company_id.upper()).removeprefix(code)
    return found if country in (None, code) and len(number) >= _SHORTEST_NUMBER else None


def company(connection: Connection, given: str, country: str | None) -> Subject:
    """A bare number goes to the stored company that has it, if there is one."""
    found = _official(given, country)
    if country is None and given.strip()[:2].upper() not in COMPANIES:
        company_id = stored_id(connection, given)
        known_country = value(connection, "select country from companies where company_id = %s", company_id)
        if known_country:
            found = _stored(company_id, known_country)
    return Subject(given, *found) if found else Subject(given)


def debtors(connection: Connection, portfolio: str) -> list[Subject]:
    portfolio_names(connection, portfolio)
    subjects = []
    for company_id, country in connection.execute(_DEBTORS, [portfolio]):
        register, key = _stored(company_id, country) or (None, "")
        subjects.append(Subject(company_id, register, key, is_typed=False))
    return subjects


def checked_country(given: str | None) -> str | None:
    code = given and country_code(given)
    if given is not None and code not in COMPANIES:
        raise FinhealthError(f"--country can't be {given!r}. Choose from {', '.join(COMPANIES)}.")
    return code


def day(country: str | None, filed_on: date) -> Subject:
    if country not in DAYS:
        raise FinhealthError(f"--day needs --country, with a register that offers days: {', '.join(DAYS)}.")
    if filed_on >= date.today():
        raise FinhealthError(f"{filed_on} is not over yet. Give a day before today.")
    return Subject(f"{country} {filed_on}", DAYS[country], filed_on.isoformat(), is_company=False)


RATES = Subject("rates", ecb.RATES, "rates", is_company=False)
