"""Keeps what a register says of a company as two ordinary tables: its details, and its events."""

import io
import re
from datetime import date, timedelta

import pyarrow as pa
from pyarrow import parquet

from finhealth_db.fetching.folder import Folder
from finhealth_db.fetching.register import Record
from finhealth_db.fetching.service import Failure
from finhealth_db.readers.abroad.accounts import stated_day
from finhealth_db.readers.abroad.denmark import REVERSALS
from finhealth_db.text import printable

_EVENTS = "events.csv"
_LINE = re.compile(r"\w+,[A-Z]{2},(?P<event>\w+),(?P<day>[0-9]{4}-[0-9]{2}-[0-9]{2})")
# An event and its date.
Event = tuple[str, str]
_ENDS = REVERSALS | {"judicial_administration": "reorganisation_ended"}


def _known_events(folder: Folder, company_id: str) -> list[Event]:
    path = folder.path / company_id / _EVENTS
    if not path.exists():
        return []
    events = []
    for number, line in enumerate(path.read_text(errors="replace").splitlines()[1:], 2):
        found = _LINE.fullmatch(line)
        if not found or not stated_day(found["day"], "founded_on"):
            raise Failure(f"{path}, row {number}: it is not as the fetch wrote it. Delete the file, and fetch again.")
        events.append((found["event"], found["day"]))
    return events


def _last(events: list[Event], event: str | None) -> str:
    return max((day for each, day in events if each == event), default="")


def _holds(events: list[Event], event: str) -> bool:
    return _last(events, event) > _last(events, _ENDS.get(event))


def _new_events(known: list[Event], record: Record) -> list[Event]:
    """A record has only the present state. What it does not date, such as a return to trading, is dated today."""
    today = date.today().isoformat()
    if record.is_active:
        return sorted({(end, today) for event, end in _ENDS.items() if _holds(known, event)})
    new = []
    for event, stated in record.events.items():
        if _holds(known, event):
            continue
        day, ended = stated or today, _last(known, _ENDS.get(event))
        if day <= ended:
            # On an earlier day, it would count as ended too.
            day = str(date.fromisoformat(ended) + timedelta(days=1))
        new.append((event, day))
    return new


def _as_parquet(row: dict[str, str]) -> bytes:
    """In a CSV file, a spreadsheet would run a name that starts with = or @."""
    content = io.BytesIO()
    parquet.write_table(pa.table({name: [printable(text)] for name, text in row.items() if text}), content)
    return content.getvalue()


def keep_record(folder: Folder, company_id: str, record: Record) -> list[str]:
    """Returns notes for the user."""
    if record.details.get("name"):
        folder.write(_as_parquet({"company_id": company_id, **record.details}), company_id, "company.parquet")
    known = _known_events(folder, company_id)
    new = _new_events(known, record)
    if new:
        country = record.details["country"]
        lines = [f"{company_id},{country},{event},{day}\n" for event, day in known + new]
        folder.write("".join(["company_id,country,event,event_date\n", *lines]).encode(), company_id, _EVENTS)
    notes = [f"Event: {event} on {day}." for event, day in new]
    if record.is_active and _holds(known, "liquidation_closed"):
        notes.append(
            f"It is back in the register. Delete its event liquidation_closed from legal_events, and its file {_EVENTS}."
        )
    return notes
