"""Says what a load chose, where its files could be read in two ways. It runs once the rows are stored."""

from collections.abc import Mapping
from typing import Any

from finhealth_db.database.rows import query
from finhealth_db.database.target import Connection
from finhealth_db.loading.staging import Staged, same_for_more, script
from finhealth_db.progress import log
from finhealth_db.text import printable

Files = Mapping[int, Staged]
_MOST_LISTED = 10


def list_some(messages: list[str], rest: str) -> None:
    for message in messages[:_MOST_LISTED]:
        log.warning("%s", printable(message))
    if len(messages) > _MOST_LISTED:
        log.warning("The same holds for %s more %s.", f"{len(messages) - _MOST_LISTED:,}", rest)


def _shown_version(row: dict[str, Any], files: Files) -> str:
    """Which of a filing's two versions the views show, and why."""
    if row["shown_source"]:
        shown = files[row["shown_source"]].name
        cure = "If that is the wrong one, undo this load and leave it out."
    else:
        shown = f"load {row['shown_load']}" if row["shown_load"] else "the database"
        cure = "To use this one, `finhealth remove` that filing and load it again."
    why = f"is {row['shown_is']}." if row["shown_is"] else f"was read last. {cure}"
    return f"The views show the one in {shown}, which {why}"


def _of_versions(connection: Connection, files: Files) -> None:
    passed_over, replacing = [], []
    for row in query(connection, script("versions.sql")).records():
        place = files[row["source_number"]].place(row["row_number"])
        subject = f"{place}: company {row['company_id']} at {row['closing_date']}"
        if row["is_passed_over"]:
            passed_over.append(f"{subject} has two versions. {_shown_version(row, files)}")
        else:
            replacing.append(f"{subject} replaces another version, which stays stored.")
    list_some(passed_over, "filings with two versions")
    list_some(replacing, "filings that replace another version")


def _of_years(connection: Connection, files: Files) -> None:
    statement = "select *, count(*) over () as cases from joined_years order by source_number, row_number limit 1"
    for row in query(connection, statement).records():
        log.warning(
            "%s: the year %s of company %s came with no date, and joins its filing of %s.%s"
            " If that is another year, undo the load with no date and add a column closing_date.",
            files[row["source_number"]].place(row["row_number"]),
            row["year_end"].year,
            printable(row["company_id"]),
            row["closing_date"],
            same_for_more(row["cases"], "years"),
        )


def _of_overlaps(connection: Connection, files: Files) -> None:
    messages = []
    for row in query(connection, script("overlaps.sql")).records():
        place = files[row["source_number"]].place(row["row_number"])
        more = same_for_more(row["cases"], "filings")
        messages.append(
            f"{place}: company {row['company_id']} closes on {row['closing_date']},"
            f" and has another filing at {row['other_date']}.{more}"
            " If both are the same accounts, `finhealth remove` the one with the wrong date."
        )
    list_some(messages, "files")


def _of_rivals(connection: Connection, files: Files) -> None:
    messages = []
    for first, last, what, cases, example in connection.execute(script("rivals.sql")):
        names = " and ".join(dict.fromkeys([files[first].name, files[last].name]))
        more = f" and {cases - 1:,} more" if cases > 1 else ""
        adds_up = what in ("exposure", "overdue_amount")
        cure = "Put them in one file if they should add up." if adds_up else "Keep only the right one."
        messages.append(
            f"{names}: {what} is given twice for {example}{more}. The one that was read last counts. {cure}"
        )
    list_some(messages, "columns")


def _of_failure_dates(connection: Connection) -> None:
    messages = [
        f"Company {company} has the failure dates {dates}. Both count: undo the load that gave a wrong one."
        for company, dates in connection.execute(script("failure_dates.sql"))
    ]
    list_some(messages, "companies")


def _of_blank_columns(connection: Connection, files: Files) -> None:
    for number, column, years in connection.execute(script("blank_columns.sql")):
        log.warning(
            "%s: %s is blank or 0 in nearly every row of %s. It counts as nil, which moves those scores.",
            files[number].name,
            column,
            years,
        )


def _of_extracts(connection: Connection, files: Files) -> None:
    for extract in query(connection, script("extracts.sql")).records():
        name = files[extract["source_number"]].name
        if not extract["is_dated"]:
            log.warning("%s has no meta.csv beside it, so it counts as today's. Load the extract whole.", name)
        if extract["is_loose"]:
            log.warning("%s has no enterprise.csv beside it, so only companies that are stored take from it.", name)
    for snapshot_on, companies, is_whole in connection.execute(script("lacking.sql")):
        outcome = (
            "They count as ceased. If it is a partial copy, load it again with --register partial."
            if is_whole
            else "It is taken for a partial copy, and ends none. If it is whole, load it again with --register whole."
        )
        log.warning(
            "The register's extract of %s lacks %s of the companies that an earlier one lists. %s",
            snapshot_on,
            f"{companies:,}",
            outcome,
        )


def warn_of_choices(connection: Connection, files: Files, remarks_on_ids: list[str]) -> None:
    list_some(remarks_on_ids, "files")
    _of_years(connection, files)
    _of_overlaps(connection, files)
    _of_versions(connection, files)
    _of_rivals(connection, files)
    _of_failure_dates(connection)
    _of_extracts(connection, files)
    _of_blank_columns(connection, files)
