"""The European Central Bank's reference rates. They become a table of rates for each month.

So a daily fetch loads the few rows of this month, and not the whole history again.
"""

import csv
import io
import re
import zipfile
from collections import defaultdict

from finhealth_db.fetching.register import UNEXPECTED, Filing, Register
from finhealth_db.fetching.service import Absent, Failure, Service
from finhealth_db.fetching.web import Web
from finhealth_db.readers.formats.documents import LARGEST_DOCUMENT
from finhealth_db.readers.formats.members import DAMAGE

_BASE = "https://www.ecb.europa.eu"
_RATE = re.compile(r"[A-Z]{3},[0-9]{4}-[0-9]{2}-[0-9]{2},[0-9]+(\.[0-9]+)?")


def _table(reply: bytes) -> list[dict[str, str]]:
    """A row for each day, with a column for each currency."""
    try:
        with zipfile.ZipFile(io.BytesIO(reply)) as archive, archive.open("eurofxref-hist.csv") as file:
            text = file.read(LARGEST_DOCUMENT).decode("utf-8-sig")
        return list(csv.DictReader(text.splitlines(), restval=""))
    except (*DAMAGE, KeyError, csv.Error):
        raise Failure(UNEXPECTED) from None


def _lines_by_month(reply: bytes) -> dict[str, list[str]]:
    months = defaultdict(list)
    for row in _table(reply):
        day = row.pop("Date", "")
        for currency, rate in row.items():
            if rate in ("", "N/A"):
                continue
            line = f"{currency},{day},{rate}"
            if not _RATE.fullmatch(line):
                raise Failure(UNEXPECTED)
            months[day[:7]].append(line)
    if not months:
        raise Failure(UNEXPECTED)
    return months


def _filings(web: Web, owner: str) -> list[Filing]:
    try:
        with web.latest(f"{_BASE}/stats/eurofxref/eurofxref-hist.zip", "*/*") as reply:
            months = _lines_by_month(reply)
    except Absent:
        raise Failure("The ECB no longer has its rates at this address. Load a table of rates instead.") from None
    filings = []
    for month, lines in months.items():
        content = "\n".join(["currency,rate_date,per_euro", *sorted(lines), ""])
        filings.append(Filing(owner, f"{month}.csv", filed_on=f"{month}-31", content=content.encode()))
    return filings


RATES = Register(Service("EU", "the ECB", re.escape(_BASE), seconds_between=1), _filings)
