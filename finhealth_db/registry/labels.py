"""The kinds of label, and the one that a version was made for."""

from dataclasses import dataclass
from datetime import date

from finhealth_db.database.rows import query
from finhealth_db.database.target import Connection
from finhealth_db.registry.models import Version


@dataclass(frozen=True)
class _Kind:
    column: str
    # A query that finds a row if the database has what this label is made from.
    source: str
    words: str


_EVENTS = "select from company_events where is_failure"
_GIVEN = "select from filing_extras where failed is not null"
_OVERDUE = "select from overdue_credit"
LABELS = {
    "failed": _Kind("failed", f"{_GIVEN} union all {_EVENTS}", "the column failed, else failure within {} days"),
    "horizon": _Kind("failed_within_horizon", _EVENTS, "failure within {} days"),
    "last-account": _Kind("failed_after_last_account", _EVENTS, "the last accounts before a failure"),
    "given": _Kind("failed_as_given", _GIVEN, "the column failed"),
    "occurrence": _Kind("failed_occurrence", _OVERDUE, "overdue credit in the next year"),
    "entry": _Kind("failed_entry", _OVERDUE, "entry into overdue credit in the next year"),
}


@dataclass(frozen=True)
class Own:
    """A version's row of the view model_labels."""

    model: str
    model_version: int
    label: str | None
    # The view's label_days, not the period of the probability. `settle` reads it by the name of the setting.
    horizon_days: int | None
    as_of: date | None
    failure_events: str | None
    train_from: int | None
    train_to: int | None
    split_column: str | None
    calibrated_from: int | None
    calibrated_to: int | None
    calibration_split_column: str | None
    weight_column: str | None
    failure_weight: float | None
    weighted_from: int | None
    weighted_to: int | None
    probability_days: int | None
    assumed_rate: float | None

    @classmethod
    def of(cls, connection: Connection, version: Version) -> "Own":
        columns = ", ".join(cls.__dataclass_fields__).replace("horizon_days", "label_days")
        statement = f"select {columns} from model_labels where (model, model_version) = (%s, %s)"
        return cls(*query(connection, statement, [version.model, version.number]).rows[0])

    @property
    def predicts(self) -> str | None:
        days = f"{self.horizon_days:,}" if self.horizon_days else "an unstated number of"
        return self.label and LABELS[self.label].words.format(days)
