"""What in a sample of labelled filings would make its figures too good. Each finding is a sentence with its cure."""

import math
from collections.abc import Iterator
from datetime import date

import pandas as pd

from finhealth_db.database.target import Connection, value
from finhealth_db.evaluation.labelling import Labelling, Outcome


def failures_in_both(rows: pd.DataFrame) -> "pd.Series[bool]":
    """The failing test rows of companies that also fail in the training rows."""
    trained_on = rows.loc[rows["_failed"] & (rows["_part"] == "train"), "_company"]
    return rows["_failed"] & (rows["_part"] == "test") & rows["_company"].isin(trained_on)


def _overlap(rows: pd.DataFrame, labelling: Labelling) -> Iterator[str]:
    shared = failures_in_both(rows)
    if not shared.any():
        return
    train, test = (rows.loc[rows["_part"] == part, "_year"] for part in ("train", "test"))
    gap = math.ceil(labelling.horizon_days / 365) if labelling.name == "horizon" else 0
    if train.max() >= test.min():
        cure = "Keep all the filings of a company on one side, or test on years after the training years' horizon."
    elif train.max() + gap > rows.loc[shared, "_year"].max():
        cure = f"To avoid that, test from {train.max() + gap} on, or train up to {test.min() - gap}."
    else:
        cure = f"To avoid that, test from {rows.loc[shared, '_year'].max() + 1} on."
    failures = (rows["_failed"] & (rows["_part"] == "test")).sum()
    yield (
        f"{shared.sum():,} of the {failures:,} failures in the test rows are of companies that also fail in the "
        f"training rows, which flatters the test. {cure}"
    )


def silent_survivors(connection: Connection, rows: pd.DataFrame, labelling: Labelling) -> "pd.Series[bool]":
    """The survivors whose company stopped filing before their horizon ran out, with nothing to say what became of it.

    The newest year may still be coming in, so a company has stopped only if it lacks the year before that too.
    """
    if not labelling.is_from_events:
        return pd.Series(False, rows.index)
    last_years = connection.execute(
        "select company_id, max(fiscal_year) from filings join companies using (company_id)"
        " where legal_situation is distinct from 'normal' group by company_id"
        " having max(fiscal_year) < (select max(fiscal_year) - 1 from filings) and not exists ("
        " select from legal_events as events where events.company_id = filings.company_id and event_date > max(closing_date))"
    ).fetchall()
    last_year = rows["_company"].map(dict(last_years)).astype(float)
    is_dated = rows["_given"].isna() | (labelling.name != "failed")
    return ~rows["_failed"] & is_dated & (last_year < rows["_year"] + math.ceil(labelling.horizon_days / 365))


def _survivors(connection: Connection, rows: pd.DataFrame, labelling: Labelling) -> Iterator[str]:
    if (silent := silent_survivors(connection, rows, labelling)).any():
        first = rows.loc[silent, "_year"].min()
        yield (
            f"{silent.sum():,} filings of {rows.loc[silent, '_company'].nunique():,} companies count as survivors, "
            "though the company stopped filing within the horizon and no event says why. Load their events or the register"
            + (f", or use the years up to {first - 1}." if first > rows["_year"].min() else ".")
        )
    if undated := value(
        connection,
        "select count(*) from int_undated_ends where model = '' and company_id in (select company_id from filings)",
    ):
        yield (
            f"{undated:,} companies have failed or ended on a date that the register does not give, so events give "
            "their filings no label, and the failure rates may be off. Load the dates as a table of events."
        )


def _dates(connection: Connection, rows: pd.DataFrame, labelling: Labelling, asked: Outcome) -> Iterator[str]:
    as_of, last_closing = date.fromisoformat(labelling.as_of), date(int(rows["_year"].max()), 12, 31)
    today, last_event = connection.execute(
        "select current_date, max(event_date) from company_events where is_failure"
    ).fetchall()[0]
    horizon_ends = last_closing.toordinal() + labelling.horizon_days
    if as_of > today and horizon_ends > today.toordinal():
        yield f"The as-of date {as_of} is in the future, so companies that may yet fail count as survivors."
    elif last_event and as_of == today and last_event.toordinal() < min(as_of.toordinal(), horizon_ends) - 365:
        yield (
            f"The last failure loaded is of {last_event}, yet companies count as alive until today. "
            "If your events stop earlier, pass --as-of."
        )
    elif last_event and last_event > as_of and labelling.as_of_was_given and not asked.as_of:
        yield f"The model's as-of date is {as_of}, and failures are loaded up to {last_event}. Pass --as-of to use them."


def cautions(connection: Connection, rows: pd.DataFrame, labelling: Labelling, asked: Outcome) -> list[str]:
    """`rows` has `_part`, and `labelling` holds on the connection."""
    found = list(_overlap(rows, labelling))
    if labelling.is_from_events and len(rows):
        found += [*_survivors(connection, rows, labelling), *_dates(connection, rows, labelling, asked)]
    return found
