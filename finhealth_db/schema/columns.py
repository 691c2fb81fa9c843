"""The metadata that all tables share, and short ways to declare their columns."""

from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import JSONB

from finhealth_db.schema.items import LAST_YEAR, LONGEST_LABEL, UNITS

COMPANY = "The ten digits of a Belgian enterprise number, or any other text."
metadata = sa.MetaData(
    naming_convention={
        "pk": "%(table_name)s_pkey",
        "fk": "%(table_name)s_%(column_0_name)s_fkey",
        "uq": "%(table_name)s_%(column_0_name)s_key",
        "ix": "%(table_name)s_%(column_0_name)s_idx",
    }
)


def optional(name: str, kind: Any, comment: str, *rules: Any, **options: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, *rules, comment=comment, **options)


def required(
    name: str, kind: Any, comment: str, *rules: Any, default: str | None = None, **options: Any
) -> sa.Column[Any]:
    value = sa.text(default) if default else None
    return sa.Column(name, kind, *rules, comment=comment, nullable=False, server_default=value, **options)


def key(name: str, kind: Any, comment: str, *rules: Any, default: str | None = None) -> sa.Column[Any]:
    return required(name, kind, comment, *rules, default=default, primary_key=True, autoincrement=False)


def serial(name: str, comment: str) -> sa.Column[Any]:
    return required(name, sa.BigInteger, comment, sa.Identity(), primary_key=True)


def company() -> sa.ForeignKey:
    return sa.ForeignKey("companies.company_id", ondelete="cascade", onupdate="cascade")


def when_and_who(verb: str) -> list[sa.Column[Any]]:
    return [
        required(f"{verb}_at", sa.DateTime(timezone=True), f"When it was {verb}.", default="now()"),
        required(f"{verb}_by", sa.Text, "The database user who did it.", default="session_user"),
    ]


def check(name: str, condition: str) -> sa.CheckConstraint:
    return sa.CheckConstraint(condition, name=name)


def one_of(column: str, values: tuple[str, ...]) -> sa.CheckConstraint:
    return check(f"{column}_is_known", f"{column} in ({', '.join(map(repr, values))})")


def in_range(column: str, smallest: float, largest: float) -> sa.CheckConstraint:
    """Refuses NaN and infinity too: PostgreSQL sorts both above every number."""
    return check(f"{column}_in_range", f"{column} = 0 or abs({column}) between {smallest:g} and {largest:g}")


def plausible(column: str, first_year: int) -> sa.CheckConstraint:
    return check(f"{column}_in_range", f"{column} between '{first_year}-01-01' and '{LAST_YEAR}-12-31'")


def document(name: str, comment: str) -> sa.Column[Any]:
    return required(name, JSONB, comment, default="'{}'")


def label_and_unit() -> list[Any]:
    return [
        optional("label", sa.Text, "What reasons and reports call it."),
        optional("unit", sa.Text, "How they show its values."),
        check("label_is_short", f"length(label) between 1 and {LONGEST_LABEL}"),
        one_of("unit", UNITS),
    ]
