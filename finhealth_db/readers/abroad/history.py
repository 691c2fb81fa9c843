"""Reads the SEC's company facts."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from finhealth_db.readers.abroad.accounts import Accounts
from finhealth_db.readers.abroad.tables import table
from finhealth_db.readers.abroad.taxonomies import Stated, Taxonomy
from finhealth_db.readers.abroad.year import accounts_of
from finhealth_db.readers.base import Source
from finhealth_db.readers.formats.xbrl import Context

_ANNUAL_FORMS = re.compile("(10-KT?|20-F|40-F)(/A)?")
_DAYS_OF_A_YEAR = range(350, 381)


def _is_a_year(context: Context) -> bool:
    with suppress(ValueError):
        return (date.fromisoformat(context.end) - date.fromisoformat(context.start)).days in _DAYS_OF_A_YEAR
    return False


def every_year(source: Source, details: dict[str, str], stated: dict[Taxonomy, list[Stated]]) -> Iterator[Accounts]:
    """Each year that annual reports give a total for. Of a value that later reports repeat, the last filed counts."""
    for taxonomy, own in stated.items():
        years: dict[str, dict[tuple[str, str | None], Stated]] = defaultdict(dict)
        for each in sorted(own, key=lambda each: each.fact.filed_on):
            if _ANNUAL_FORMS.fullmatch(each.fact.form) and (not each.context.start or _is_a_year(each.context)):
                years[each.context.end][each.key, each.fact.unit] = each
        for closing, year in sorted(years.items()):
            found = accounts_of(source, table(taxonomy.table), details | {"closing_date": closing}, list(year.values()))
            if "total_assets" in found.amounts and found.details["start_date"]:
                yield found
