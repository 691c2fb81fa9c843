"""What in a sample of labelled filings would make its figures too good. Each finding is a sentence with its cure."""

import math
from collections.abc import Iterator
from datetime import date
from itertools import pairwise

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from finhealth_db.database.target import Connection, value
from finhealth_db.evaluation.labelling import Labelling, Outcome

# The last year of each company that stopped filing before a given year, with no event since.
# Most companies filed in that very year, and ruling those out first spares the search for their last filing.
# That search takes the year from the closing date, so that it reads only the index.
_LAST_YEARS = """
    select companies.company_id, last.fiscal_year
    from (
        select company_id from companies
        where legal_situation is distinct from 'normal' and not exists (
            select from filings where filings.company_id = companies.company_id and fiscal_year = %(year)s
        )
        offset 0
    ) as companies
    cross join lateral (
        select fiscal_year_of(closing_date) as fiscal_year, closing_date from filings
        where filings.company_id = companies.company_id order by closing_date desc limit 1
    ) as last
    where last.fiscal_year < %(year)s and not exists (
        select from legal_events as events where events.company_id = companies.company_id and event_date > closing_date
    )
"""


def failures_in_both(rows: pd.DataFrame) -> "pd.Series[bool]":
    """The failing test rows of companies that also fail in the training rows."""
    failures = rows.loc[rows["_failed"], ["_part", "_company"]]
    shared = pd.Series(False, rows.index)
    if (failures["_part"] == "test").any():
        is_trained_on = failures["_company"].isin(failures.loc[failures["_part"] == "train", "_company"])
        shared[rows["_failed"].to_numpy()] = (is_trained_on & (failures["_part"] == "test")).to_numpy()
    return shared


def _overlap(rows: pd.DataFrame, labelling: Labelling) -> Iterator[str]:
    shared = failures_in_both(rows)
    if not shared.any():
        return
    train = rows.loc[rows["_part"] == "train", "_year"]
    test = rows.loc[rows["_part"] == "test", "_year"]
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
    if not labelling.is_from_events or rows.empty:
        return pd.Series(False, rows.index)
    horizon_years = math.ceil(labelling.horizon_days / 365)
    newest = value(connection, "select coalesce(max(fiscal_year), 0) from filings")
    stopped_before = min(newest - 1, int(rows["_year"].max()) + horizon_years)
    last_years = connection.execute(_LAST_YEARS, {"year": stopped_before}, prepare=False).fetchall()
    companies = [company for company, _ in last_years]
    years = [year for _, year in last_years]
    places = pc.index_in(pa.array(rows["_company"], pa.string()), pa.array(companies, pa.string()))
    last_year = pa.array(years, pa.float64()).take(places).to_numpy(zero_copy_only=False)
    is_dated = rows["_given"].isna() | (labelling.name != "failed")
    silent: pd.Series[bool] = ~rows["_failed"] & is_dated & (rows["_year"] + horizon_years > last_year)
    return silent


def _survivors(connection: Connection, rows: pd.DataFrame, labelling: Labelling) -> Iterator[str]:
    silent = rows.loc[silent_survivors(connection, rows, labelling), ["_company", "_year"]]
    if len(silent):
        cure = "Load their events or the register"
        first = silent["_year"].min()
        if first > rows["_year"].min():
            cure += f", or use the years up to {first - 1}"
        yield (
            f"{len(silent):,} filings of {silent['_company'].nunique():,} companies count as survivors, "
            f"though the company stopped filing within the horizon and no event says why. {cure}."
        )
    undated = value(
        connection,
        "select count(*) from int_undated_ends where model = '' and company_id in (select company_id from filings)",
    )
    if undated:
        yield (
            f"{undated:,} companies have failed or ended on a date that the register does not give, so events give "
            "their filings no label, and the failure rates may be off. Load the dates as a table of events."
        )


def _dates(connection: Connection, rows: pd.DataFrame, labelling: Labelling, asked: Outcome) -> Iterator[str]:
    as_of = date.fromisoformat(labelling.as_of)
    last_closing = date(int(rows["_year"].max()), 12, 31)
    today, last_event = connection.execute(
        "select server_date(), max(event_date) from company_events where is_failure"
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


def out_of_order(rows: pd.DataFrame) -> list[str]:
    """A warning if, on a master scale, the rows of some `health_class` fail less often than those of the one before."""
    weights = rows["_weight"].groupby(rows["health_class"]).sum()
    rates = (rows["_weight"] * rows["_failed"]).groupby(rows["health_class"]).sum() / weights
    falls = [
        f"class {worse:.0f} fails less often than class {better:.0f} ({rates[worse]:.2%} against {rates[better]:.2%})"
        for better, worse in pairwise(rates.index)
        if rates[worse] < rates[better]
    ]
    if not falls:
        return []
    return [
        f"The classes of the master scale fail out of order: {', and '.join(falls)}. "
        "They may hold too few failures. Merge them, by leaving their limit out of --classes."
    ]
