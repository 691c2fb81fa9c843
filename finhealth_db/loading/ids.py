"""Finds the company of each staged row, where an id is a VAT number or ids come from more than one country."""

import re
from collections.abc import Mapping

from finhealth_db import resources
from finhealth_db.database.rows import query
from finhealth_db.database.target import Connection, value
from finhealth_db.loading.staging import Staged, same_for_more, script
from finhealth_db.readers.company_numbers import Official, official_number

_STEPS = sorted(file.name for file in (resources.SQL / "load" / "ids").glob("*.sql"))
_HAS_COMPANIES_ABROAD = "select exists (select from companies where country <> 'BE')"
_REMARKS = {
    "prefixed": "another country's company has the id {given_id}, so that of {country} is stored as {company_id}.",
    "gained": "company {company_id} had filings and no country, and is now of {country}."
    " If they are two companies, undo this load and give one another id.",
    "namesake": "{given_id} of {country} is company {company_id}. Company {other_id} has no country, and stays apart."
    " If they are one, load its events and exposures again with a column country. If it has filings, undo their load first.",
    "adopted": "{given_id} of {country} is taken for company {company_id}, which had that number and no country."
    " If they are two companies, undo this load and give {company_id} its country.",
    "numbered": "{given_id} has no country, and is taken for {company_id}, the only company with that number."
    " If it is another, undo this load and add a column country.",
    "ambiguous": "{given_id} has no country, and is taken for company {company_id}. If it is {other_id},"
    " undo this load and add a column country.",
}


def _is_national_number(given_id: str, country: str | None, official: Official) -> bool:
    """The steps in ids/ match such an id, and keep its spelling."""
    given, own = (re.sub(r"[-. ]", "", each).removeprefix(official.country) for each in (given_id, official.company_id))
    return given == own and country in (None, official.country)


def _use_official_numbers(connection: Connection) -> bool:
    """Returns whether any id may have changed."""
    found = []
    for given_id, country in connection.execute(script("number_like_ids.sql")):
        official = official_number(given_id, country)
        if official and not _is_national_number(given_id, country, official):
            found.append((given_id, country, *official))
    if not found:
        return False
    with connection.cursor().copy("copy official_numbers from stdin") as copy:
        for row in found:
            copy.write_row(row)
    connection.execute(script("official_numbers.sql"))
    return True


def resolve_ids(connection: Connection, files: Mapping[int, Staged]) -> list[str]:
    """Changes the staged ids to those of their companies, and returns what the user should be warned of."""
    states_countries = _use_official_numbers(connection) or any(file.has_countries for file in files.values())
    if not states_countries and not value(connection, _HAS_COMPANIES_ABROAD):
        return []
    connection.execute("analyze staged_filings (country, written_id), staged_exposures")
    for step in _STEPS:
        connection.execute(script(f"ids/{step}"))
    messages = []
    for row in query(connection, script("id_remarks.sql")).records():
        place = files[row["source_number"]].place(row["row_number"])
        remark = _REMARKS[row["remark"]].format_map(row)
        more = same_for_more(row["cases"], "ids")
        messages.append(f"{place}: {remark}{more}")
    return messages
