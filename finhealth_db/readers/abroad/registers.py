"""Knows the companies' numbers of each country, from registers.csv."""

import re
from functools import cache
from typing import NamedTuple

from finhealth_db.readers.abroad.tables import rows_of
from finhealth_db.readers.base import BadValue
from finhealth_db.readers.tables import fields

LEI = re.compile("[0-9A-Z]{18}[0-9]{2}")


class Register(NamedTuple):
    country: str
    scheme: str
    number: str
    length: str


@cache
def _registers() -> dict[str, Register]:
    return {row["country"]: Register(**row) for row in rows_of("registers")}


def country_of_scheme(scheme: str) -> str | None:
    """Empty for the scheme of an LEI, and None for one that names no register."""
    for register in _registers().values():
        if register.scheme and re.search(register.scheme, scheme, re.IGNORECASE):
            return register.country
    return None


def company_id(country: str, given: str) -> str:
    """The country's code and the national number in its usual length. An LEI stays as it is."""
    register = _registers().get(country)
    if register is None or LEI.fullmatch(given):
        return fields.company_id(given, [])
    number = re.sub(r"[\s.]", "", given).upper().removeprefix(country)
    found = re.fullmatch(register.number, number)
    length = int(register.length or len(number))
    if not found or len(number) > length:
        raise BadValue("is not a company's number. Download the filing again.")
    letters, digits = found.groups()
    return country + letters + digits.zfill(length - len(letters))
