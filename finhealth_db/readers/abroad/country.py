"""Hands each official file from abroad to its reader, and chooses between a company's accounts and its group's."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from finhealth_db.progress import log
from finhealth_db.readers.abroad import denmark, france, norway
from finhealth_db.readers.abroad.accounts import CONVERTERS, Accounts, Row, as_table, filing_row
from finhealth_db.readers.abroad.xbrl import LeftOut, read_report
from finhealth_db.readers.base import Options, Reading, Refusal, Source
from finhealth_db.readers.country import Country
from finhealth_db.readers.formats import xbrl
from finhealth_db.readers.formats.documents import Element
from finhealth_db.readers.tables.headers import recognise
from finhealth_db.schema.countries import UNKNOWN_COUNTRY
from finhealth_db.text import printable

# A load gives each of these once, with its first cases, since a folder may hold thousands.
_WARNINGS = {
    "empty": "No amounts for the year, as when they are confidential or not tagged, and so no score",
    "unbalanced": "The balance sheet does not balance. What is stated is stored, so check it against the report",
    "no_total": "The total of assets is neither stated nor proved by its parts, so there is no score",
    "staff": "The number of staff does not fit the staff costs, and is left out",
    "interim": "Not an annual report, and left out",
    "amendment": "An amendment with no balance sheet, and left out",
    "closing": "The stated closing date is not that of the statements. Theirs is stored",
    "country": f"No country is stated, so it is stored as {UNKNOWN_COUNTRY}. Give it with --set country=CODE",
    "financial": "Taken for a bank or an insurer by its accounts. If it is neither, give its activity with --set nace=CODE",
    "group": "The group's accounts are left out, since the company's own are in this load",
}
_CASES_NAMED = 3
# So many staff, at less than this pay for a year in any of these currencies, are a count that was scaled like money.
_MANY_STAFF, _LEAST_PAY = 1000, 1000
Key = tuple[str, date]


def _key(row: Row) -> Key:
    return row["company_id"], row["closing_date"]


def _chosen(filings: list[tuple[Accounts, Row]]) -> list[tuple[Accounts, Row]]:
    """For each company and date, either its own accounts or its group's."""
    is_group: dict[Key, bool] = {}
    for accounts, row in sorted(filings, key=lambda pair: pair[0].rank):
        is_group.setdefault(_key(row), accounts.is_group)
    return [(accounts, row) for accounts, row in filings if accounts.is_group == is_group[_key(row)]]


class Abroad(Country):
    """One class serves them all, so that each warning is given once."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._cases: dict[str, list[str]] = {kind: [] for kind in _WARNINGS}
        self._own_accounts: set[Key] = set()
        self._groups: list[tuple[Source, list[Row], list[str]]] = []

    def read_xml(
        self, source: Source, root: Element, report: xbrl.Report | None, options: Options
    ) -> list[Reading] | None:
        if read := {france.ROOT: france.read_inpi, norway.ROOT: norway.read_bulk}.get(root.tag):
            return self._take(source, read(source, root), options)
        return None if report is None else self._take_report(source, report, options)

    def read_json(self, source: Source, content: Any, options: Options) -> list[Reading] | None:
        if (readings := denmark.read_register(source, content)) is not None:
            return readings
        if (report := xbrl.from_json(source, content)) is not None:
            return self._take_report(source, report, options)
        found = france.read_reply(source, content)
        if found is None:
            found = norway.read_reply(source, content)
        return self._take(source, found, options)

    def _take_report(self, source: Source, report: xbrl.Report, options: Options) -> list[Reading] | None:
        try:
            return self._take(source, read_report(source, report), options)
        except LeftOut as reason:
            self._note(reason.kind, source.name)
            return []

    def _take(self, source: Source, found: list[Accounts] | None, options: Options) -> list[Reading] | None:
        if found is None:
            return None
        if not found:
            raise Refusal(source.name, "it holds no filing. Download it again.")
        names = {given: recognise(given).name for given in options.constants}
        constants = {name: options.constants[given] for given, name in names.items() if name in CONVERTERS}
        filings = _chosen([(accounts, filing_row(source.name, accounts, constants)) for accounts in found])
        unused = [
            given
            for given, name in names.items()
            if name not in constants or any(each.details.get(name) not in (None, "", constants[name]) for each in found)
        ]
        for accounts, row in filings:
            which = f" ({row['company_id']} at {row['closing_date']})" if len(filings) > 1 else ""
            self._check(source.name + which, accounts, row)
        if groups := [row for accounts, row in filings if accounts.is_group]:
            # The company's own accounts may be in a later file. A member of an archive is gone by then.
            assert source.sha256
            self._groups.append((source, groups, unused))
        own = [row for accounts, row in filings if not accounts.is_group]
        self._own_accounts.update(_key(row) for row in own if "total_assets" in row)
        liquidated = [row for accounts, row in filings if accounts.is_in_liquidation]
        return [*_readings(own, unused), *_liquidations(liquidated)]

    def _check(self, place: str, accounts: Accounts, row: Row) -> None:
        amounts = accounts.amounts
        if not accounts.has_amounts:
            self._note("empty", place)
        elif not accounts.balances:
            self._note("unbalanced", place)
        elif "total_assets" not in amounts:
            self._note("no_total", place)
        if accounts.contradicts_cover:
            self._note("closing", place)
        staff = amounts.get("employees", 0)
        if staff < 0 or (staff >= _MANY_STAFF and 0 < amounts.get("staff_costs", 0) < _LEAST_PAY * staff):
            del row["employees"]
            self._note("staff", place)
        if accounts.implied_activity and row["nace"] == accounts.implied_activity:
            self._note("financial", place)
        if row["country"] == UNKNOWN_COUNTRY:
            self._note("country", place)

    def _note(self, kind: str, place: str) -> None:
        self._counts[kind] += 1
        if self._counts[kind] <= _CASES_NAMED:
            self._cases[kind].append(place)

    def waiting(self, options: Options) -> Iterable[tuple[Source, Iterator[Reading]]]:
        for source, rows, unused in self._groups:
            kept = [row for row in rows if _key(row) not in self._own_accounts]
            if len(kept) < len(rows):
                self._note("group", source.name)
            yield source, _readings(kept, unused)
        for kind, count in self._counts.items():
            more = f" and {count - _CASES_NAMED:,} more" if count > _CASES_NAMED else ""
            log.warning("%s: %s%s.", _WARNINGS[kind], printable(", ".join(self._cases[kind])), more)


def _liquidations(filings: list[Row]) -> Iterator[Reading]:
    """A filing does not say when the liquidation began, only that it had by the closing date."""
    events = [
        {
            "company_id": row["company_id"],
            "country": row["country"],
            "event": "liquidation",
            "event_date": row["closing_date"],
        }
        for row in filings
    ]
    if events:
        yield Reading("events", iter([as_table(events)]), [("", "a liquidation, for each filing that states one")])


def _readings(rows: list[Row], unused_constants: list[str]) -> Iterator[Reading]:
    if rows:
        meaning = f"the accounts of {rows[0]['company_id']} at {rows[0]['closing_date']}"
        if len(rows) > 1:
            meaning += f", and {len(rows) - 1:,} more"
        yield Reading("filings", iter([as_table(rows)]), [("", meaning)], unused_constants=unused_constants)
