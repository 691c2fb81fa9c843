"""The demo is a current picture on any day. tests/cli/test_installed.py runs the whole of it."""

from datetime import date

import pandas as pd
import pytest
from helpers import ROOT, filing

from finhealth_db.cli.demo import _remove_earlier_demo
from finhealth_db.synthetic import demo
from finhealth_db.synthetic.demo import Calendar


@pytest.mark.parametrize(
    ("today", "last_year"), [(date(2027, 1, 1), 2025), (date(2027, 6, 30), 2025), (date(2027, 7, 1), 2026)]
)
def test_the_accounts_are_recent_and_the_test_years_have_had_their_three_years(today, last_year):
    calendar = Calendar.on(today)
    assert calendar.last_year == last_year
    assert calendar.events_until <= today
    assert (calendar.events_until - date(calendar.test_years[1], 12, 31)).days >= 1095


def test_the_examples_move_in_time_and_keep_their_amounts(tmp_path):
    demo.write_examples(Calendar(2040), tmp_path / "moved")
    folders = (tmp_path / "moved", ROOT / "examples/filings")
    moved, original = (pd.read_csv(folder / "accounts.csv") for folder in folders)
    assert list(moved.closing_date) == ["2038-12-31", "2039-12-31", "2040-12-31", "2040-12-31"]
    dates = ["start_date", "closing_date"]
    pd.testing.assert_frame_equal(moved.drop(columns=dates), original.drop(columns=dates))
    assert "Example Haulage,2029-09-01" in (tmp_path / "moved/companies.csv").read_text()
    assert '"2041-00000001"' in (tmp_path / "moved/consult_bakery_2022.csv").read_text()


def test_no_event_lies_ahead_and_every_company_that_stops_filing_has_one(tmp_path, monkeypatch):
    monkeypatch.setattr(demo, "COMPANIES", 300)
    demo.write_register(Calendar(2040), tmp_path)
    register, events = (pd.read_csv(tmp_path / name) for name in ("register.csv", "liquidations.csv"))
    assert max(register.failed_on.dropna().max(), events.event_date.max()) <= "2041-06-30"
    stopped = set(register.company_id) - set(register.query("fiscal_year == 2040").company_id)
    failed = set(register.dropna(subset="failed_on").company_id)
    assert set(events.company_id) == stopped - failed


def test_a_demo_of_another_year_goes_and_the_users_own_companies_stay(db):
    db.api.load(pd.DataFrame([filing(company, 2022) for company in ("DEMO-1", "SYN0000001", "mine")]))
    with db.connect() as connection:
        _remove_earlier_demo(connection, Calendar(2022))
        assert db.value("select count(*) from filings") == 3
        _remove_earlier_demo(connection, Calendar(2025))
    assert db.column("select company_id from filings") == ["mine"]
