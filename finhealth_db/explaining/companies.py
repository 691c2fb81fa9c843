"""Finds companies by their id or their name."""

import re
from typing import Any

from finhealth_db.database.rows import Rows, query, query_file
from finhealth_db.database.target import Connection, value
from finhealth_db.errors import FinhealthError
from finhealth_db.explaining.names import Names
from finhealth_db.progress import log
from finhealth_db.readers.company_numbers import official_number
from finhealth_db.readers.detect import company_key
from finhealth_db.text import printable
from finhealth_db.wording import written_number

_SHOWN = 5
_NEAREST = 20
# How the id of a customer with no company's number starts. The function unmatched_id makes it.
UNMATCHED = "customer:"
_FOUND = """
    select
        company_id, details.company_name, legal_form, postal_code, details.sector, known.standing,
        fiscal_year, status, model, health_class, class_count, outlook
    from unnest(%(ids)s::text[]) with ordinality as found (company_id, place)
    join (select * from company_details where company_id = any(%(ids)s)) as details using (company_id)
    join (select * from company_standing where company_id = any(%(ids)s)) as known using (company_id)
    left join (select * from company_health where company_id = any(%(ids)s)) as health using (company_id)
    order by place
"""
# The id may be the number alone, or start with its country's code.
_BY_NUMBER = """
    select company_id from {}
    where country is not null and (
        national_number(company_id, country) = national_number(%(id)s, '')
        or national_number(company_id, country) = national_number(%(id)s, left(%(id)s, 2))
            and country = left(%(id)s, 2)
    )
    order by company_id
"""


def _digits(text: str) -> str:
    """What is left of a number that is written as in BE 0405.404.273. Any other text stays as it is."""
    bare = re.sub(r"^BE|[-.\s]", "", text.strip().upper())
    return bare if bare.isdecimal() else text.strip()


def _matches(connection: Connection, text: str) -> list[tuple[str, str | None, bool, bool]]:
    """The id and name of each match, whether the text is its whole name, and whether it is in its name at all."""
    return query_file(connection, "daily/find.sql", printable(text), _digits(printable(text))).rows


def _without_former_customers(connection: Connection, ids: list[str]) -> list[str]:
    """An unmatched customer is no company of its own once it is linked, or has left the ledger."""
    unmatched = {company for company in ids if company.startswith(UNMATCHED)}
    if unmatched:
        statement = "select company_id from open_items where company_id = any(%s)"
        unmatched -= {company for (company,) in connection.execute(statement, [list(unmatched)])}
    return [company for company in ids if company not in unmatched]


def _named(company_id: str, name: str | None) -> str:
    return written_number(company_id) + (f" ({printable(name)})" if name else "")


def _by_other_number(connection: Connection, text: str) -> list[str]:
    """The companies that have a VAT number or the like, or else one of the user's numbers for a customer."""
    official = official_number(text)
    statement = "select company_id from company_details where company_id = %s"
    if official and (found := connection.execute(statement, [official.company_id]).fetchall()):
        return [found[0][0]]
    statement = "select distinct company_id from open_items where customer_id = %s order by 1"
    return [company for (company,) in connection.execute(statement, [printable(text).strip()])]


def _with_typos(connection: Connection, text: str) -> list[str]:
    if not any(map(str.isalpha, _digits(text))):
        return []
    statement = "select company_id, company_name from company_details where company_name is not null"
    return Names(dict(connection.execute(statement).fetchall())).with_typos(text)[:_NEAREST]


def find(connection: Connection, text: str) -> Rows:
    """Each word must be in the name, or the whole text in the id. Failing that, a word may have a typo."""
    if not any(map(str.isalnum, text)):
        raise FinhealthError("Give a part of a company's name or id.")
    ids = [match[0] for match in _matches(connection, text)] or _by_other_number(connection, text)
    if not ids:
        ids = _with_typos(connection, text)
        nearest = " These names are the nearest." if ids else mistyped(connection, text)
        log.warning("No company matches %r.%s", text, nearest)
    return query(connection, _FOUND, {"ids": _without_former_customers(connection, ids)})


def mistyped(connection: Connection, text: str) -> str:
    """For ten digits that are no enterprise number, a sentence that says so, with the companies one slip away."""
    digits = _digits(text).zfill(10)
    if not re.fullmatch("[01][0-9]{9}", digits) or len(_digits(text)) < 9 or written_number(digits) != digits:
        return ""
    checked = f"{digits[:8]}{97 - int(digits[:8]) % 97:02}"
    near = [checked, *(digits[:at] + digit + digits[at + 1 :] for at in range(10) for digit in "0123456789")]
    near += [digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :] for at in range(9)]
    statement = "select company_id, company_name from company_details where company_id = any(%s) order by 1"
    loaded = [_named(*row) for row in connection.execute(statement, [near])]
    return f" Its check digits are wrong. Did you mean {' or '.join(loaded[:_SHOWN]) or written_number(checked)}?"


def stored_id(connection: Connection, given: str) -> str:
    """The id of the company that has this id in any spelling, or this national number. Else the id as it would be stored."""
    written, company_id = printable(given).strip(), company_key(given)
    # The views may not be built yet, but they are all that the reader's role sees.
    has_table = value(connection, "select has_table_privilege('companies', 'select')")
    companies = "companies" if has_table else "company_details"
    statement = f"select company_id from {companies} where company_id = any(%s)"
    if stored := {found for (found,) in connection.execute(statement, [[written, company_id]])}:
        return written if written in stored else company_id
    found = [match for (match,) in connection.execute(_BY_NUMBER.format(companies), {"id": written.upper()})]
    if len(found) > 1:
        raise FinhealthError(f"{given!r} is the number of {' and '.join(found[:_SHOWN])}. Give the whole id.")
    if found:
        log.info("%r is company %s.", given, found[0])
    return found[0] if found else company_id


def identify(connection: Connection, given: str, *, whole_name: bool = False) -> str:
    """The id of the company with this id or number, else of the one with this name, else of the one whose name contains it.

    What matches no company is returned as an id, for the caller to refuse in its own words.
    """
    company_id = stored_id(connection, given)
    is_known = value(connection, "select exists (select from company_details where company_id = %s)", company_id)
    if is_known:
        return company_id
    numbered = [] if whole_name else _by_other_number(connection, given)
    if len(numbered) == 1:
        log.info("%r is company %s.", given, numbered[0])
        return numbered[0]
    if not any(map(str.isalpha, _digits(given))):
        return company_id
    matches = _matches(connection, given)
    # A ledger may give a company's name to a customer that is not linked to it yet.
    matches = [match for match in matches if not match[0].startswith(UNMATCHED)] or matches
    found = [match[:2] for match in matches if match[2]]
    found = found if found or whole_name else [match[:2] for match in matches if match[3]]
    if len(found) > 1:
        listed = ", ".join(_named(*match) for match in found[:_SHOWN]) + ", ..." * (len(found) > _SHOWN)
        raise FinhealthError(
            f"{given!r} matches {len(found):,} companies: {listed}. Give the id. `finhealth find` lists them all."
        )
    if found:
        log.info("%r is %s.", given, _named(*found[0]))
    return found[0][0] if found else company_id


def identify_known(connection: Connection, given: str) -> dict[str, Any]:
    """Its row of company_standing."""
    company_id = identify(connection, given)
    known = query(connection, "select * from company_standing where company_id = %s", [company_id]).records()
    if not known or not _without_former_customers(connection, [company_id]):
        cure = mistyped(connection, given) or " Check its id with `finhealth find`, or load its accounts."
        raise FinhealthError(f"There is no company {given!r}.{cure}")
    return known[0]
