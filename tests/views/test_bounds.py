"""Each year's winsorisation bounds, their fallbacks and their refresh."""

import numpy as np
import pytest
from helpers import filing, write_table


def year_of(count, year, step=100):
    """Filings whose short-term debt ratio is (1 + n) * step / 400,000."""
    return [filing(f"C{n}", year, **{"42/48": (1 + n) * step}) for n in range(count)]


def bounds(db):
    rows = db.rows("select * from winsor_bounds where feature = 'short_term_debt_ratio' and population = 'nbb'")
    return {
        row["fiscal_year"]: (row["bounds_source"], row["filings"], row["lower_bound"], row["upper_bound"])
        for row in rows
    }


def percentiles(count, step=100, at=(1, 99)):
    return tuple(pytest.approx(value) for value in np.percentile(np.arange(1, count + 1) * step / 400000, at))


def test_a_small_year_takes_the_nearest_earlier_large_one_else_the_published_bounds(any_db, tmp_path):
    rows = year_of(5, 2009) + year_of(1000, 2010, 50) + year_of(1000, 2011) + year_of(999, 2013, 70)
    rows.append(filing("out of scope", 2013, currency="USD"))
    scores = any_db.api.score(write_table(tmp_path / "a.csv", rows))
    assert bounds(any_db) == {
        2009: ("published", 5, 0, 1.8),
        2010: ("own_year", 1000, *percentiles(1000, 50)),
        2011: ("own_year", 1000, *percentiles(1000)),
        2013: ("earlier_year", 999, *percentiles(1000)),
    }
    assert dict(zip(scores.fiscal_year, scores.bounds_source, strict=True)) == {
        year: row[0] for year, row in bounds(any_db).items()
    }
    clipped = any_db.row(
        "select min(short_term_debt_ratio), max(short_term_debt_ratio) from features where fiscal_year = 2011"
    )
    assert tuple(clipped.values()) == percentiles(1000)
    # No build: a new year is scored at once.
    any_db.api.load(write_table(tmp_path / "b.csv", [filing("new", 2030)]))
    assert any_db.row("select bounds_source, status from financial_health where fiscal_year = 2030") == {
        "bounds_source": "earlier_year",
        "status": "provisional",
    }


def test_a_ratio_that_few_filings_give_keeps_the_published_bounds(db, tmp_path):
    write_table(tmp_path / "a.csv", year_of(1000, 2020))
    write_table(tmp_path / "b.csv", [filing("only", 2020, **{"13": 1000, "14": 0})])
    db.api.score(tmp_path)
    row = db.row("select bounds_source, filings, lower_bound from winsor_bounds where feature = 'self_financing'")
    assert row == {"bounds_source": "published", "filings": 1, "lower_bound": -2}


@pytest.mark.parametrize(
    ("change", "filings"),
    [
        ("delete from companies where company_id = 'late'", 1000),
        ("update companies set legal_form = 'other' where company_id = 'late'", 1000),
        ("update filings set currency = 'USD' where company_id = 'late'", 1000),
        ("update statements set current_assets = 0 where filing_id = (select max(filing_id) from filings)", 1000),
        ("delete from statements where filing_id = (select max(filing_id) from filings)", 1000),
    ],
)
def test_a_refresh_redoes_the_years_that_changed_and_no_other(db, tmp_path, change, filings):
    db.api.score(write_table(tmp_path / "a.csv", [*year_of(1000, 2019), *year_of(1000, 2020), filing("late", 2020)]))
    written = "select distinct xmin::text from nbb_percentiles__stored where fiscal_year = 2019"
    before = db.value(written)
    assert not db.value("select statistics_are_stale()")
    db.rows(change)
    assert db.value("select statistics_are_stale()")
    db.rows("call refresh_statistics()")
    assert bounds(db)[2020] == ("own_year", filings, *percentiles(1000))
    assert db.value(written) == before


@pytest.mark.slow
def test_bounds_can_be_frozen_live_or_set_differently(db, tmp_path):
    db.api.score(write_table(tmp_path / "a.csv", year_of(1000, 2020)))
    scores = "select score from financial_health where fiscal_year = 2020 and company_id < 'C5' and length(company_id) < 5 order by filing_id"
    stored = db.column(scores)

    db.api.build(settings={"statistics": "frozen"})
    db.api.score(write_table(tmp_path / "b.csv", year_of(1500, 2020)))
    assert db.column(scores) == stored

    db.api.build(settings={"statistics": "live"})
    assert bounds(db)[2020] == ("own_year", 1500, *percentiles(1500))
    db.rows("delete from companies where substr(company_id, 2)::int >= 1000")
    assert db.column(scores) == stored

    db.api.load(write_table(tmp_path / "c.csv", year_of(10, 2021)))
    db.api.build(settings={"statistics": "", "minimum_population": 10, "lower_percentile": 0.05})
    assert bounds(db) == {
        2020: ("own_year", 1000, *percentiles(1000, at=(5, 99))),
        2021: ("own_year", 10, *percentiles(10, at=(5, 99))),
    }
