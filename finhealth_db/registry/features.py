"""The features that a database knows, and those that users add."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from finhealth_db.database.build import build
from finhealth_db.database.rows import Rows, query
from finhealth_db.database.target import Connection, Database, value
from finhealth_db.errors import FinhealthError, refuse_all
from finhealth_db.registry.formula import to_postfix
from finhealth_db.schema.items import LONGEST_LABEL, UNITS
from finhealth_db.text import plain, printable, suggest

_OUR_CATEGORIES = (
    "select name from int_known_forms where kind = 'segment' and name not in (select name from feature_catalogue)"
)
_EXTRAS = "(select extras from filing_extras union all select extras from companies) as kept"


@dataclass(frozen=True)
class Feature:
    name: str
    origin: str
    expected_sign: int
    column: str

    @classmethod
    def category(cls, name: str) -> "Feature":
        return cls(name, "category", 0, name)

    @property
    def is_category(self) -> bool:
        return self.origin == "category"

    @property
    def is_amount(self) -> bool:
        return self.origin in ("amount", "item")


class Catalogue:
    """Read it after a build, since it lists what the views have."""

    def __init__(self, connection: Connection) -> None:
        rows = connection.execute("select name, origin, expected_sign, internal_column from feature_catalogue")
        self.features = {row[0]: Feature(*row) for row in rows}
        self.features |= {name: Feature.category(name) for (name,) in connection.execute(_OUR_CATEGORIES)}
        self._connection = connection

    def _text_column(self, name: str) -> list[Feature]:
        """Only numeric columns are registered, so this looks at the rows."""
        holds_text = f"select exists (select from {_EXTRAS} where jsonb_typeof(extras -> %s::text) = 'string')"
        return [Feature.category(f"extra_{name}")] if value(self._connection, holds_text, name) else []

    def is_loaded(self, name: str) -> bool:
        """Whether the user has a formula or a column of this name."""
        return name in self.features or f"extra_{name}" in self.features or bool(self._text_column(name))

    def find_all(self, names: Iterable[str]) -> dict[str, Feature]:
        """By the name that was given. One error lists all that can't be found."""
        found, problems = {}, []
        for name in names:
            try:
                found[name] = self.find(name)
            except FinhealthError as error:
                problems.append(str(error))
        refuse_all(problems)
        return found

    def find(self, given: str, *, amounts: bool = False) -> Feature:
        """An extra column also answers to its bare name. Where that is ambiguous, built_in.NAME is the other."""
        name = plain(given)
        bare = name.removeprefix("built_in_")
        candidates = [bare] if bare != name and name not in self.features else [name, f"extra_{name}"]
        found = [self.features[each] for each in candidates if each in self.features]
        if len(found) > 1:
            raise FinhealthError(
                f"{name} is both a feature and a column that you loaded. Write extra_{name} for yours, or built_in_{name} for the other."
            )
        found = found or self._text_column(name.removeprefix("extra_"))
        if not found:
            raise FinhealthError(
                f"There is no feature {given!r}.{suggest(name, self.features)} `finhealth features list` shows them all."
            )
        if found[0].is_amount and not amounts:
            raise FinhealthError(
                f'{name} is an amount, not a feature. Make one with `finhealth features add my_{name} "{name} / total_assets"`.'
            )
        return found[0]


def list_features(connection: Connection, database: Database, amounts: bool = False) -> Rows:
    build(connection, database, only_if_needed=True, refresh=False)
    listed = query(
        connection,
        "select name, origin, expected_sign, description, label from feature_catalogue"
        " where (origin in ('amount', 'item')) = %s",
        [amounts],
    )
    texts = (
        f"{_OUR_CATEGORIES} union select 'extra_' || key from {_EXTRAS}, jsonb_each(extras)"
        " where jsonb_typeof(value) = 'string' and key not in (select name from extra_columns) order by 1"
    )
    for (name,) in () if amounts else connection.execute(texts):
        listed.rows.append((name, "category", 0, "Text. Each common level gets a term of its own.", None))
    return listed


def add_features(connection: Connection, database: Database, formulas: dict[str, str]) -> Rows:
    build(connection, database, only_if_needed=True, refresh=False)
    catalogue = Catalogue(connection)

    def operand(name: str) -> str:
        """Another formula is copied in, so that each one stands alone."""
        postfix: str | None = value(connection, "select postfix from custom_features where name = %s", name)
        if postfix:
            return postfix
        if (feature := catalogue.find(name, amounts=True)).is_category:
            raise FinhealthError(f"{name} is text, and a formula takes numbers. Name it in `fit --features` instead.")
        return feature.column

    with connection.transaction():
        for name, formula in formulas.items():
            if not re.fullmatch("(?!extra_|built_in_|intercept$)[a-z][a-z0-9_]{0,49}", name):
                raise FinhealthError(
                    f"{name!r} can't name a feature. Use up to 50 lower-case letters, digits and _, and don't start with extra_."
                )
            connection.execute("call add_feature(%s, %s, %s)", [name, formula.strip(), to_postfix(formula, operand)])
    build(connection, database, only_if_needed=True)
    return query(
        connection, "select name, formula from custom_features where name = any(%s) order by name", [list(formulas)]
    )


def label_feature(connection: Connection, database: Database, name: str, label: str, unit: str | None = None) -> Rows:
    """An empty label brings back the name. The views read labels in each query, so this needs no build."""
    build(connection, database, only_if_needed=True, refresh=False)
    feature, label = Catalogue(connection).find(name), " ".join(printable(label).split())
    if feature.is_category:
        raise FinhealthError(f"{feature.name} is a category, and is shown by its name. Only numbers take a label.")
    if feature.origin not in ("custom", "extra"):
        raise FinhealthError(f"{feature.name} is built in, and has its label. Only your own features take one.")
    check_label(label, unit)
    table, key = (
        ("custom_features", feature.name) if feature.origin == "custom" else ("extra_columns", feature.name[6:])
    )
    connection.execute(
        f"update {table} set label = nullif(%s, ''), unit = coalesce(%s, unit) where name = %s", [label, unit, key]
    )
    return query(
        connection, "select name, label, unit from feature_catalogue where internal_column = %s", [feature.column]
    )


def check_label(label: str, unit: str | None) -> None:
    if len(label) > LONGEST_LABEL:
        raise FinhealthError(f"That label has {len(label)} characters. Shorten it to {LONGEST_LABEL}.")
    if unit is not None and unit not in UNITS:
        raise FinhealthError(f"There is no unit {unit!r}. Choose from {', '.join(UNITS)}.")


def remove_feature(connection: Connection, database: Database, name: str) -> None:
    connection.execute("call remove_feature(%s)", [name])
    build(connection, database, only_if_needed=True)
