from datetime import date
from types import SimpleNamespace

import pytest
from reading import read

from finhealth_db.fetching import subjects
from finhealth_db.fetching.folder import Folder
from finhealth_db.fetching.outcomes import outcomes
from finhealth_db.fetching.registers import xbrl_org
from finhealth_db.fetching.visit import visit_all

CODES = ["BE", "GB", "DK", "NO", "US", "LEI"]


class Clock:
    """Time passes only while the client sleeps. It starts at 08:00 on 15 January 2027."""

    def __init__(self):
        self.seconds = 0

    def monotonic(self):
        return self.seconds

    def time(self):
        return 1_800_000_000 + self.seconds

    def sleep(self, seconds):
        self.seconds += seconds


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr("finhealth_db.fetching.web.time", clock)
    return clock


@pytest.fixture(params=CODES)
def register(request, registers):
    """Each register of companies in turn."""
    return registers[request.param]


def _subject(wanted):
    if wanted == "rates":
        return subjects.RATES
    if " " in wanted:
        return subjects.day(wanted[:2], date.fromisoformat(wanted[3:]))
    by_length = {10: subjects.COMPANIES["BE"], 20: xbrl_org.COMPANIES}
    return subjects.Subject(wanted, subjects.COMPANIES.get(wanted[:2]) or by_length[len(wanted)], wanted)


@pytest.fixture
def download(registers, tmp_path):
    """Fetches ids, days such as "BE 2023-06-30" or "rates" with no database. It gives their rows of outcomes, in order."""

    def run(*wanted, since=None):
        folder = Folder(None)
        with folder.locked():
            rows = outcomes(visit_all(list(map(_subject, wanted)), folder, since)).records()
        by_subject = {row["subject"]: SimpleNamespace(**row) for row in rows}
        return by_subject[wanted[0]] if len(wanted) == 1 else [by_subject[each] for each in wanted]

    def assets():
        """By company and year, as the readers find them in the folder."""
        rows = read(run.folder) if list(run.folder.glob("[!.]*/*")) else []
        filings = [row for row in rows if row["kind"] == "filings"]
        return {(row["company_id"], int(row["closing_date"][:4])): float(row["total_assets"]) for row in filings}

    run.folder, run.assets = tmp_path / "fetched", assets
    return run


@pytest.fixture
def abroad_db(embedded):
    """Built with the models for other countries, which saves each test that build."""

    def build(db):
        db.api.build(settings={"foreign_models": "dn_2004,general_2026,general_balance_2026"})

    yield from embedded.lend(embedded.prepared("abroad", build, embedded.template))
