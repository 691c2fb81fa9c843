"""What became of each filing's company."""

from datetime import date, timedelta

import pandas as pd
import pytest
from helpers import ROOT

CLOSING = date(2015, 12, 31)


def load(db, events, years=(2015,)):
    companies = ["alive", *events]
    filings = pd.DataFrame([{"company_id": name, "fiscal_year": year} for name in companies for year in years])
    happened = pd.DataFrame(
        [
            {"company_id": name, "event": event, "event_date": CLOSING + timedelta(days)}
            for name, (event, days) in events.items()
        ]
    )
    db.api.load(filings, happened)


def labels(db, column, **settings):
    with db.connect() as connection:
        for name, value in settings.items():
            connection.execute("select set_config(%s, %s, false)", [f"finhealth.{name}", str(value)])
        return dict(connection.execute(f"select company_id, {column} from labels").fetchall())


def test_failure_within_the_horizon_and_its_tranches(any_db):
    days = {
        "day 1": 1,
        "day 365": 365,
        "day 366": 366,
        "day 1095": 1095,
        "day 1096": 1096,
        "day 3650": 3650,
        "day 3651": 3651,
    }
    others = {"before": ("bankruptcy", -5), "merged": ("merger", 9), "reorganised": ("Réorganisation judiciaire", 9)}
    load(any_db, {name: ("bankruptcy", count) for name, count in days.items()} | others)
    rest = {"alive": 0, "before": None, "merged": 0, "reorganised": 1}
    assert labels(any_db, "failed", as_of="2030-01-01") == dict(zip(days, [1, 1, 1, 1, 0, 0, 0], strict=True)) | rest
    tranches = labels(any_db, "years_to_failure", as_of="2030-01-01")
    assert [tranches[name] for name in days] == [1, 1, 2, 3, 4, 10, None]
    assert [
        name for name, failed in labels(any_db, "failed", horizon_days=365, failure_events="merger").items() if failed
    ] == ["merged"]


@pytest.mark.slow
def test_no_label_until_the_horizon_has_run_out_even_for_an_early_failure(db):
    load(db, {"early": ("bankruptcy", 10)})
    assert labels(db, "failed", as_of=CLOSING + timedelta(1094)) == {"alive": None, "early": None}
    assert labels(db, "failed", as_of=CLOSING + timedelta(1095)) == {"alive": 0, "early": 1}
    db.api.build(settings={"as_of": "2016-12-31", "horizon_days": 366})
    assert db.row("select distinct as_of, horizon_days from labels") == {
        "as_of": date(2016, 12, 31),
        "horizon_days": 366,
    }
    assert labels(db, "failed") == {"alive": 0, "early": 1}


def test_only_the_last_account_before_a_failure_has_that_label(db):
    load(db, {"gone": ("bankruptcy", 1500)}, years=(2013, 2014, 2015))
    assert db.column("select failed_after_last_account from labels order by company_id, fiscal_year") == [
        0,
        0,
        0,
        0,
        0,
        1,
    ]


def test_a_ready_label_is_used_and_a_blank_is_none(db):
    db.api.load(pd.DataFrame({"company_id": list("ABC"), "fiscal_year": 2015, "failed": [1, 0, None]}))
    assert labels(db, "failed") == {"A": 1, "B": 0, "C": None}


def test_a_company_that_ended_on_an_unknown_date_is_no_survivor(db):
    load(db, {"dated": ("bankruptcy", 10), "wound up": ("liquidation", 10)})
    situations = {"gone": "ceased", "broke": "bankrupt", "winding up": "in_liquidation", "merged": "merged_or_split"}
    db.api.load(pd.DataFrame({"company_id": list(situations), "fiscal_year": 2015}))
    for company, situation in (situations | {"alive": "normal", "dated": "ceased", "wound up": "ceased"}).items():
        db.rows("update companies set legal_situation = %s where company_id = %s", situation, company)
    expected = {"alive": 0, "dated": 1, "wound up": 0, "gone": None, "broke": None, "winding up": 0, "merged": 0}
    assert labels(db, "failed") == expected
    assert labels(db, "failed", failure_events="bankruptcy,liquidation") == expected | {
        "wound up": 1,
        "winding up": None,
    }


def test_a_company_that_left_the_register_is_no_survivor(db):
    load(db, {"dated": ("bankruptcy", 10)})
    db.api.load(pd.DataFrame({"company_id": ["0999001614", "0999001713"], "fiscal_year": 2015}))
    for extract, label in (("full1", 0), ("full2", None)):
        db.api.load(ROOT / "tests/faults/files/register_gone" / extract)
        assert labels(db, "failed") == {"alive": 0, "dated": 1, "0999001614": 0, "0999001713": label}
