"""The watchlist, with the grave warnings first."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from finhealth_db.database.rows import Rows, query
from finhealth_db.database.target import Connection
from finhealth_db.registry.models import Version
from finhealth_db.registry.primary import mart
from finhealth_db.watching.portfolio import portfolio_names
from finhealth_db.wording import Words

MINOR = 4
_OF_ALL = "{} as watchlist left join owed using (company_id)"
# A list of ids reaches only one side of the view's joins. A single id reaches all.
_OF_DEBTORS = "owed, lateral (select * from {} as one where company_id = owed.company_id offset 0) as watchlist"
_FLAGS = """
    with owed as (
        select
            company_id, sum(exposure) as exposure, string_agg(distinct customer_id, ',') as customer_id,
            sum(overdue_exposure) as overdue_exposure
        from portfolio_risk
        where portfolio = coalesce(%(name)s::text, portfolio) group by company_id
    ),
    flags as materialized (
        select
            watchlist.company_id, company_name, fiscal_year, health_class, flag,
            -- Arrears and limits are those of the portfolio, if one is named.
            case
                when %(name)s::text is null or flag not in ('overdue', 'over_limit') then severity
                else (
                    select own.severity from ledger_flags as own
                    where own.portfolio = %(name)s and own.company_id = watchlist.company_id and own.flag = watchlist.flag
                )
            end as severity,
            model, class_count, country, exposure, final_class, customer_id, overdue_exposure
        from {}
    )
    select * from flags where severity is not null
    window company as (partition by company_id)
    order by
        min(severity) over company, exposure desc nulls last, count(*) filter (where severity < 4) over company desc,
        health_class::float8 / class_count desc nulls last, company_id, severity,
        array_position(array['vulnerable', 'negative_equity'], flag), flag
"""


def watchlist(connection: Connection, portfolio: str | None = None, model: Version | None = None) -> Rows:
    """The rows of the view, with what each company owes."""
    if portfolio is not None:
        portfolio_names(connection, portfolio)
    join = _OF_ALL if portfolio is None else _OF_DEBTORS
    flags = join.format(mart("watchlist", model))
    return query(connection, _FLAGS.format(flags), {"name": portfolio})


@dataclass(frozen=True)
class Folded:
    """A row for each company, with its `flags` in words. Those that have only minor ones are kept apart."""

    grave: list[dict[str, Any]]
    minor: list[dict[str, Any]]
    minor_in_words: str


def _phrase(flag: str, severity: int) -> str:
    if flag == "overdue":
        return f"flag_overdue_{severity}"
    return "flag_old_accounts" if (flag, severity) == ("late_accounts", MINOR) else f"flag_{flag}"


def fold(flags: Rows, words: Words) -> Folded:
    companies: dict[str, dict[str, Any]] = {}
    counts: Counter[str] = Counter()
    for row in flags.records():
        company = companies.setdefault(row["company_id"], row | {"flags": []})
        if company["severity"] == MINOR:
            counts[row["flag"]] += 1
        if company["severity"] == MINOR or row["severity"] < MINOR:
            company["flags"].append(words.about(row["country"]).say(_phrase(row["flag"], row["severity"])))
    grave = [company for company in companies.values() if company["severity"] < MINOR]
    minor = [company for company in companies.values() if company["severity"] == MINOR]
    kinds = ", ".join(words.say(f"minor_{flag}", count=count) for flag, count in counts.most_common())
    return Folded(grave, minor, f"{words.say('minor_only', count=len(minor))} ({kinds})." if minor else "")
