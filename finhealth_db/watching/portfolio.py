"""The debtors of a portfolio and their totals, as filed or under a stress test."""

from collections.abc import Callable, Sequence
from typing import Any

from finhealth_db.database.marts import on_trial
from finhealth_db.database.rows import Rows, Tables, query
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log
from finhealth_db.registry.models import Version
from finhealth_db.registry.primary import mart
from finhealth_db.text import suggest
from finhealth_db.watching.stress import stress

_DEBTORS = """
    select * from {} as debtors where portfolio = any(%s)
    order by portfolio, expected_loss desc nulls last, exposure desc, company_id
"""
_SUMMARY = """
    select * from {} as summary where portfolio = any(%s)
    order by
        portfolio, dimension, dimension = 'class' and member !~ '^[0-9]',
        sum(exposure) filter (where member ~ '^[0-9]') over (partition by portfolio, member ~ '^[0-9]', model) desc,
        case when member ~ '^[0-9]' then model || lpad(member, 9) end, exposure desc, member
"""
_GROUPS = """
    select * from group_exposures where portfolio = any(%s) and companies > 1 order by portfolio, exposure desc, group_id
"""


def portfolio_names(connection: Connection, wanted: str | None) -> list[str]:
    """That one, or all."""
    names = [name for (name,) in connection.execute("select distinct portfolio from portfolio_risk order by 1")]
    if not names:
        raise FinhealthError("No exposures are loaded. Load a table with the columns company_id and exposure.")
    if wanted is not None and wanted not in names:
        raise FinhealthError(
            f"There is no portfolio {wanted!r}.{suggest(wanted, names)} Name one of the portfolios: {', '.join(names)}."
        )
    return names if wanted is None else [wanted]


def debtors_and_totals(connection: Connection, names: list[str], model: Version | None = None) -> Tables:
    """Those of some portfolios, under one version or else the models in use."""
    return {
        "debtors": query(connection, _DEBTORS.format(mart("portfolio_risk", model)), [names]),
        "summary": query(connection, _SUMMARY.format(mart("portfolio_summary", model)), [names]),
    }


def groups(connection: Connection, names: list[str]) -> Rows:
    """Those with several debtors."""
    return query(connection, _GROUPS, [names])


def portfolio(
    connection: Connection, name: str | None = None, changes: Sequence[str] = (), balance_with: str | None = None
) -> Tables:
    """The debtors, their totals and their groups. With changes the first two are stressed, beside those as filed."""
    if balance_with is not None and not changes:
        raise FinhealthError("--balance-with books the second entry of a what-if. Give the first with --change.")
    names = portfolio_names(connection, name)
    filed = debtors_and_totals(connection, names)
    if not changes:
        return filed | {"groups": groups(connection, names)}
    with on_trial(connection):
        notes = stress(connection, filed["debtors"].records(), changes, balance_with)
        stressed = debtors_and_totals(connection, names)
    debtors = _beside(
        stressed["debtors"], filed["debtors"], _debtor_key, ["health_class", "probability", "expected_loss"]
    )
    _warn(debtors, notes)
    return {
        "debtors": Rows.of_records([row | {"not_stressed": notes.get(row["company_id"])} for row in debtors]),
        "summary": Rows.of_records(
            _beside(stressed["summary"], filed["summary"], _group_key, ["companies", "exposure", "expected_loss"])
        ),
    }


def _debtor_key(row: dict[str, Any]) -> tuple[Any, ...]:
    return row["portfolio"], row["company_id"]


def _group_key(row: dict[str, Any]) -> tuple[Any, ...]:
    return row["portfolio"], row["dimension"], row["member"], row["member"].isdigit() and row["model"]


def _beside(
    stressed: Rows, filed: Rows, key: Callable[[dict[str, Any]], object], columns: list[str]
) -> list[dict[str, Any]]:
    """A class that the stress test empties keeps its row, and one that it fills had nothing."""
    before, after = ({key(row): row for row in rows.records()} for rows in (filed, stressed))
    nothing = dict.fromkeys(stressed.columns) | {"companies": 0, "exposure": 0.0}
    for place, row in before.items():
        after.setdefault(
            place, nothing | {name: row.get(name) for name in ("portfolio", "dimension", "member", "model")}
        )
    return [
        row | {f"{name}_as_filed": before.get(place, nothing)[name] for name in columns} for place, row in after.items()
    ]


def _warn(debtors: list[dict[str, Any]], notes: dict[str, str]) -> None:
    if notes:
        first, why = next(iter(notes.items()))
        log.warning(
            "The change could not be applied to %s of the debtors, who owe %s. They count as filed, so the result"
            " understates the effect. The column not_stressed says why. For %s: %s",
            f"{len(notes):,}",
            f"{sum(row['exposure'] for row in debtors if row['company_id'] in notes):,.0f}",
            first,
            why,
        )
