"""Records an analyst's class for a company. The views decide whether it holds."""

import getpass
from contextlib import suppress
from datetime import date, timedelta
from typing import Any

from finhealth_db.database.marts import compute_if_stale
from finhealth_db.database.rows import Rows, insert, query
from finhealth_db.database.settings import primary_models
from finhealth_db.database.target import Connection
from finhealth_db.errors import FinhealthError
from finhealth_db.explaining.companies import identify_known
from finhealth_db.progress import log
from finhealth_db.text import printable

Row = dict[str, Any]
_DAYS = 365
# A company with no accounts is put on the scale of the first model in use.
_SCALE = """
    select
        classes.model, classes.model_version, classes.class_count, health.health_class as model_class, health.filing_id
    from health_classes as classes
    left join (select * from company_health where company_id = %s) as health on true
    where classes.is_active and classes.model = coalesce(health.model, %s)
    limit 1
"""
_OF_COMPANY = "select * from overrides where company_id = coalesce(%s, company_id) order by override_id desc"


def list_overrides(connection: Connection, company: str | None = None) -> Rows:
    """The newest first."""
    return query(connection, _OF_COMPANY, [company and identify_known(connection, company)["company_id"]])


def _login(connection: Connection) -> str:
    """On the embedded server everyone is the same database user, so the name at this computer says more."""
    with suppress(KeyError, OSError):
        return getpass.getuser()
    return connection.info.user


def _scale(connection: Connection, company_id: str, health_class: int | None) -> Row:
    found = query(connection, _SCALE, [company_id, primary_models(connection)[0]]).records()
    if not found:
        raise FinhealthError(f"The model of {company_id} has no classes, so there is none to override.")
    scale = found[0]
    count = scale.pop("class_count")
    if health_class is not None and not 1 <= health_class <= count:
        raise FinhealthError(f"--class can't be {health_class}. {scale['model']} has the classes 1 to {count}.")
    return scale


def override(
    connection: Connection,
    company: str,
    health_class: int | None,
    reason: str,
    until: date | None = None,
    author: str | None = None,
) -> Rows:
    """With no class it ends the company's override. Returns the company's overrides, the newest first."""
    reason, author = printable(reason).strip(), printable(_login(connection) if author is None else author).strip()
    if not reason or not author:
        raise FinhealthError("An override needs a reason and an author. Give them with --reason and --author.")
    known = identify_known(connection, company)
    company_id, as_of = known["company_id"], known["as_of"]
    if until and until < as_of:
        raise FinhealthError(f"--until {until} is before the as-of date, {as_of}. Give a later day.")
    row = {"company_id": company_id, "override_class": health_class, "reason": reason, "author": author}
    row["ends_on"] = as_of if health_class is None else until or as_of + timedelta(_DAYS)
    scale = _scale(connection, company_id, health_class)
    last = next(iter(query(connection, _OF_COMPANY, [company_id]).records()), None)
    if health_class is None and (not last or last["state"] == "ended"):
        log.info("%s has no override to end.", company_id)
    elif last and row.items() <= last.items() and not last["needs_review"]:
        log.info("%s has this override already.", company_id)
    else:
        insert(connection, "class_overrides", row | scale)
        compute_if_stale(connection)
    overrides = query(connection, _OF_COMPANY, [company_id])
    if any(each["state"] == "beaten_by_standing" for each in overrides.records()):
        log.warning("%s is not active (%s), and that beats the override.", company_id, known["standing"])
    return overrides
