"""Settles which label a step uses: what the user asked for, else the version's own, else the settings."""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from finhealth_db.database import settings
from finhealth_db.database.target import Connection, value
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import log
from finhealth_db.registry.labels import LABELS, Own

_FROM_EVENTS = ("failed", "horizon", "last-account")


@dataclass(frozen=True)
class Outcome:
    """The label that the user asked for. None leaves a choice open."""

    label: str | None = None
    horizon_days: int | None = None
    as_of: str | None = None
    # The days that a column `failed` looks ahead. It changes no label, and only says what a probability is of.
    failed_within: int | None = None

    def __post_init__(self) -> None:
        if self.failed_within is not None and not 1 <= self.failed_within <= 9999:
            raise FinhealthError(f"--failed-within can't be {self.failed_within}. Give 1 to 9999 days, such as 365.")


@dataclass(frozen=True)
class Labelling:
    """A label with every choice made."""

    name: str
    horizon_days: int
    as_of: str
    failure_events: list[str]
    as_of_was_given: bool

    @property
    def column(self) -> str:
        return LABELS[self.name].column

    @property
    def is_from_events(self) -> bool:
        return self.name in _FROM_EVENTS

    def __str__(self) -> str:
        words = LABELS[self.name].words.format(f"{self.horizon_days:,}")
        return words if self.name == "given" else f"{words}, as of {self.as_of}"

    def differs_from(self, own: Own) -> bool:
        """False if the version states no label. The label failed stands for both given and horizon."""
        names = {own.label, self.name}
        if own.label is None or names == {"failed", "given"}:
            return False
        if names <= {"failed", "horizon"}:
            return own.horizon_days not in (None, self.horizon_days)
        return len(names) > 1

    def facts(self) -> dict[str, Any]:
        """The columns with which a result names its label."""
        return {
            "label": self.name,
            "horizon_days": self.horizon_days if self.is_from_events else None,
            "as_of": None if self.name == "given" else self.as_of,
        }

    def stored(self, asked: Outcome) -> dict[str, Any]:
        """The settings of a fit or a calibration, which model_labels reads."""
        return self.facts() | {
            "label": asked.label or "failed",
            "label_used": self.name,
            "as_of_was_given": None if self.name == "given" else self.as_of_was_given,
            "failure_events": self.failure_events if self.is_from_events else None,
            "failed_within": asked.failed_within,
        }

    def apply(self, connection: Connection) -> None:
        """Makes the view labels follow it, on this connection."""
        chosen = {"horizon_days": self.horizon_days, "as_of": self.as_of}
        settings.override(connection, chosen | {"failure_events": ",".join(self.failure_events)})

    def as_found_in(self, rows: pd.DataFrame, asked: Outcome) -> "Labelling":
        """Says which kind of label `failed` came to in these rows, and what options that leaves with no effect."""
        found = self
        is_given = rows["_given"].notna()
        if self.name == "failed" and is_given.nunique() == 1:
            found = replace(self, name="given" if is_given.all() else "horizon")
        if asked.horizon_days and not found.is_from_events:
            raise FinhealthError(
                f"--horizon can't change the label, which is {LABELS[found.name].words}. "
                "Leave it out, or load dated failures (a column failed_on, or a table of events) and pass --label horizon."
            )
        if asked.failed_within and found.name != "given":
            raise FinhealthError(f"--failed-within describes a column failed, but the label is {found}. Leave it out.")
        if asked.as_of and found.name == "given":
            log.warning("--as-of has no effect, since the label is the column failed, which has no dates.")
        return found


def forget(connection: Connection) -> None:
    """Brings back the settings of the database."""
    for name in ("horizon_days", "as_of", "failure_events"):
        connection.set(f"finhealth.{name}")


def _is_loaded(connection: Connection, label: str) -> bool:
    return bool(value(connection, f"select exists ({LABELS[label].source})"))


def _name(connection: Connection, asked: Outcome, own: Own | None) -> str:
    if asked.label:
        return asked.label
    name = own.label if own and own.label and _is_loaded(connection, own.label) else "failed"
    keeps_its_label = own and own.failure_events and name == "last-account"
    if asked.horizon_days and not keeps_its_label and _is_loaded(connection, "horizon"):
        if name in ("failed", "given") and _is_loaded(connection, "given"):
            log.warning("With --horizon the labels come from the dated failures, and the column failed is not read.")
        return "horizon"
    return name


def settle(connection: Connection, asked: Outcome, own: Own | None = None) -> Labelling:
    """A version whose own label is not loaded here gets the label failed."""
    if asked.label and asked.label not in LABELS:
        raise FinhealthError(f"There is no label {asked.label!r}. Choose from {', '.join(LABELS)}.")
    chosen: dict[str, object] = {}
    for source in (own, asked):
        for name in ("horizon_days", "as_of", "failure_events"):
            part = getattr(source, name, None)
            if part is not None:
                chosen[name] = part
    forget(connection)
    settings.override(connection, chosen)
    held = value(connection, "select to_jsonb(held) from int_label_settings as held")
    return Labelling(_name(connection, asked, own), as_of_was_given="as_of" in chosen, **held)
