"""Suggests a company for each debtor with no accounts, and records the link that a person chooses."""

from typing import Any

from finhealth_db.database.rows import Rows, query
from finhealth_db.database.target import Connection, value
from finhealth_db.errors import FinhealthError
from finhealth_db.explaining.companies import UNMATCHED, identify_known, stored_id
from finhealth_db.explaining.names import Names, are_unlike
from finhealth_db.progress import log
from finhealth_db.text import printable, quoted
from finhealth_db.watching.portfolio import portfolio_names

Row = dict[str, Any]
_CANDIDATES = 3
_UNMATCHED = """
    select portfolio, customer_id, company_id, company_name, exposure from portfolio_risk
    where portfolio = any(%s) and status = 'no_filing' and later_closing_date is null
    order by portfolio, exposure desc, company_id
"""
_WITH_ACCOUNTS = """
    select company_id, company_name from company_standing
    where company_name is not null and coalesce(last_closing_date, later_closing_date) is not null
"""
_DEBTORS = """
    select
        portfolio, company_id, name,
        case when %(given)s = any(string_to_array(customer_id, ',')) then %(given)s else customer_id end as customer_id,
        case when %(given)s = any(string_to_array(customer_id, ',')) then 1 when company_id = %(id)s then 2 else 3 end as rank,
        exists (select from filings where filings.company_id = exposures.company_id) as has_accounts
    from exposures join companies using (company_id)
    where portfolio = any(%(portfolios)s) and (
        %(given)s = any(string_to_array(customer_id, ',')) or company_id = %(id)s or lower(name) = lower(%(given)s)
    )
    order by rank, portfolio, company_id
"""
_LINK = """
    insert into customer_links as stored (portfolio, debtor_id, customer_id, company_id) values (%s, %s, %s, %s)
    on conflict (portfolio, debtor_id) do update
    set (company_id, linked_at, linked_by) = (excluded.company_id, excluded.linked_at, excluded.linked_by)
    where stored.company_id <> excluded.company_id
"""


def unmatched(connection: Connection, portfolio: str | None = None) -> Rows:
    """A row for each debtor and candidate, the likeliest first. A debtor with no candidate has one row."""
    debtors = query(connection, _UNMATCHED, [portfolio_names(connection, portfolio)])
    known: dict[str, str] = dict(connection.execute(_WITH_ACCOUNTS).fetchall()) if debtors.rows else {}
    names, rows = Names(known), []
    for debtor in debtors.records():
        near = names.closest(debtor["company_name"], _CANDIDATES) if debtor["company_name"] else []
        candidates: list[tuple[object, ...]] = [(company, known[company], likeness) for company, likeness in near]
        rows += [(*debtor.values(), *candidate) for candidate in candidates or [(None, None, None)]]
    return Rows([*debtors.columns, "candidate_id", "candidate_name", "likeness"], rows)


def _debtors(connection: Connection, customer: str, portfolios: list[str]) -> list[Row]:
    """One debtor, in each portfolio that has it. A customer's number comes before an id, and that before a name."""
    given = {"given": printable(customer).strip(), "id": stored_id(connection, customer), "portfolios": portfolios}
    found = query(connection, _DEBTORS, given).records()
    if not found:
        raise FinhealthError(f"No debtor has the number, id or name {customer!r}. `finhealth match` lists them.")
    found = [row for row in found if row["rank"] == found[0]["rank"]]
    if len({row["company_id"] for row in found}) > 1:
        listed = ", ".join(f"{row['company_id']} in {row['portfolio']}" for row in found[:5])
        raise FinhealthError(f"{customer!r} names several debtors: {listed}. Give the id, or pass --portfolio.")
    return found


def link(connection: Connection, customer: str, company: str, portfolio: str | None = None) -> Rows:
    """The debtor counts under that company at once, and in every later file of the portfolio."""
    debtors = _debtors(connection, customer, portfolio_names(connection, portfolio))
    debtor, known = debtors[0], identify_known(connection, company)
    if debtor["company_id"] == known["company_id"]:
        raise FinhealthError(
            f"{customer!r} and {company!r} are the same debtor. Give the id of the company with accounts."
        )
    if debtor["has_accounts"]:
        raise FinhealthError(
            f"{customer!r} is company {debtor['company_id']}, which has accounts."
            " If that is wrong, correct its number in your ledger and load it again."
        )
    if known["company_id"].startswith(UNMATCHED):
        raise FinhealthError(f"{company!r} is an unmatched customer too. Give the id of a company.")
    if debtor["name"] and known["company_name"] and are_unlike(debtor["name"], known["company_name"]):
        log.warning("The names %s and %s are quite unlike.", quoted(debtor["name"]), quoted(known["company_name"]))
    if value(
        connection,
        "select exists (select from overrides where company_id = %s and state = 'holds')",
        debtor["company_id"],
    ):
        log.warning("The override of %s does not pass to its company. Make it again if it should.", quoted(customer))
    links = [(row["portfolio"], row["company_id"], row["customer_id"], known["company_id"]) for row in debtors]
    with connection.transaction():
        connection.cursor().executemany(_LINK, links)
    columns = ["portfolio", "debtor_id", "customer_id", "company_id", "company_name"]
    return Rows(columns, [(*row, known["company_name"]) for row in links])
