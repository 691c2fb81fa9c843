"""Picks the accounts out of XBRL facts: one year, one currency, and the company apart from its group."""

from finhealth_db.readers.abroad import year
from finhealth_db.readers.abroad.accounts import Accounts
from finhealth_db.readers.abroad.cover import Cover, read_cover
from finhealth_db.readers.abroad.history import every_year
from finhealth_db.readers.abroad.tables import Table, table
from finhealth_db.readers.abroad.taxonomies import Stated, Taxonomy, by_taxonomy, stated_amounts
from finhealth_db.readers.base import Refusal, Source
from finhealth_db.readers.formats.xbrl import Report


class LeftOut(Exception):
    """The report is no filing. `kind` names the warning that says why."""

    def __init__(self, kind: str) -> None:
        super().__init__(kind)
        self.kind = kind


def _closing_date(cover: Cover, facts: list[Stated]) -> str:
    """The date of the last statements, unless they are the comparative figures of a year that is not tagged."""
    own = year.last_closing_date(facts)
    if not cover.closing_dates:
        return own
    stated = cover.closing_dates[0]
    if own > stated or year.is_near(own, stated):
        return own
    is_cover_in_own_period = any(end == own for _, end in cover.periods)
    has_amounts = any(each.context.end == stated and each.fact.text for each in facts)
    return own if is_cover_in_own_period and not has_amounts else stated


def _accounts(source: Source, concepts: Table, cover: Cover, facts: list[Stated], closing: str) -> Accounts | None:
    """`facts` has all the years of the company, or of its group. None if none of them ends on the closing date."""
    of_year = year.ending_on(facts, closing)
    if not of_year:
        return None
    currency = year.own_currency(of_year, facts)
    of_year = year.in_currency(source, concepts, of_year, currency)
    expected = cover.start_dates or [start for start, end in cover.periods if end == closing]
    start = year.start_date(of_year, closing, expected) or next(iter(cover.start_dates), "")
    values = year.values_of(source, concepts, year.in_period(of_year, start))
    details = cover.details | {"closing_date": closing, "start_date": start, "currency": currency}
    return Accounts(details, *concepts.amounts(values), facts[0].is_group, concepts.activity(values))


def _own_year(source: Source, cover: Cover, stated: dict[Taxonomy, list[Stated]]) -> list[Accounts]:
    """Only the year that the report is about, so that its comparative figures never stand in for a filing."""
    all_facts = [each for own in stated.values() for each in own]
    closing = _closing_date(cover, all_facts)
    found = []
    for is_group in (False, True):
        readings = []
        for taxonomy, own in stated.items():
            facts = [each for each in own if each.is_group == is_group]
            if accounts := _accounts(source, table(taxonomy.table), cover, facts, closing):
                readings.append(accounts)
        # A filer may use two taxonomies. One of them gives all the amounts.
        if readings:
            found.append(min(readings, key=lambda each: each.rank))
    if not found:
        start = next(iter(cover.start_dates), "")
        currency = year.own_currency(all_facts, all_facts)
        found = [Accounts(cover.details | {"closing_date": closing, "start_date": start, "currency": currency})]
    for accounts in found:
        accounts.contradicts_cover = bool(cover.closing_dates) and closing not in cover.closing_dates
    return found


def read_report(source: Source, report: Report) -> list[Accounts] | None:
    """None for a report in none of our taxonomies. Raises LeftOut for one that is no annual filing."""
    facts = by_taxonomy(report)
    if not facts:
        return None
    cover = read_cover(source, report, facts)
    if cover.is_interim:
        raise LeftOut("interim")
    stated = {}
    for taxonomy, own in facts.items():
        amounts = stated_amounts(source, report, taxonomy, own)
        stated[taxonomy] = [each for each in amounts if each.context.entity not in cover.others]
    found = every_year(source, cover.details, stated) if report.is_history else _own_year(source, cover, stated)
    if not found:
        raise Refusal(source.name, "it has no amounts from an annual report. Leave it out, or pass --skip-bad.")
    # Many amendments only add a signature or an exhibit. As a correction, one would hide the accounts.
    has_balance_sheet = any(accounts.amounts.keys() & {"total_assets", "equity"} for accounts in found)
    if "is_correction" in cover.details and not has_balance_sheet:
        raise LeftOut("amendment")
    return found
