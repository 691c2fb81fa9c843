"""An undo leaves what the other loads state, and what plain SQL changed in other columns."""

import random
from contextlib import suppress
from datetime import date

import pandas as pd
import pytest
from helpers import FAULTS, filing

from finhealth_db import FinhealthError

LOADS = FAULTS / "loads"
TABLES = ("companies", "filing_extras", "legal_events", "exposures", "activities", "overdue_credit", "output_gaps")


def load(db, *tables):
    """Takes paths, or lists of rows."""
    inputs = [pd.DataFrame(table) if isinstance(table, list) else table for table in tables]
    return db.api.load(*inputs).load_id[0]


def facts(db):
    """What is stored, without the numbers of loads and filings."""
    lists = [f"array(select t::text from {table} as t order by 1) as {table}" for table in TABLES]
    filings = (
        "select (company_id, closing_date, filed_on, equity)::text from filings left join statements using (filing_id)"
    )
    return db.row(f"select {', '.join(lists)}, array({filings} order by 1) as filings")


def is_empty(db):
    return not any(db.contents().values())


@pytest.mark.parametrize("files", [("jan", "feb"), ("feb", "jan")])
def test_a_bankruptcy_stays_while_any_load_states_it(db, files):
    left = {"jan": ["DEMO-2"], "feb": ["DEMO-2", "DEMO-3"]}
    for undone, kept in (files, files[::-1]):
        ids = {month: load(db, LOADS / f"events_{month}.csv") for month in files}
        db.api.undo(ids[undone])
        assert db.column("select company_id from legal_events order by 1") == left[kept]
        db.api.undo(ids[kept])
        assert is_empty(db)


@pytest.mark.parametrize("years", [(2024, 2023), (2023, 2024)])
def test_a_name_and_a_formation_date_stay_while_any_load_states_them(db, years):
    for undone, kept in (years, years[::-1]):
        ids = {year: load(db, LOADS / f"acme_{year}.csv") for year in years}
        db.api.undo(ids[undone])
        assert db.row("select name, founded_on, name_source from companies") == {
            "name": "Acme",
            "founded_on": date(2021, 6, 1),
            "name_source": f"{kept}-12-31 filing",
        }
        assert db.column("select fiscal_year from filings") == [kept]
        db.api.undo(ids[kept])
        assert is_empty(db)


def test_an_undo_says_what_it_takes_and_what_it_leaves(db):
    load(db, [{"company_id": "B", "exposure": 5}])
    first = load(
        db, LOADS / "events_feb.csv", [filing("A", 2020), filing("A", 2021)], [{"company_id": "B", "exposure": 7}]
    )
    load(db, LOADS / "events_jan.csv")
    said = " ".join(db.cli("loads", "undo", first).stderr.split())
    assert "Removed: 2 companies, 2 filings, 1 event." in said
    assert "Put back: 1 exposure." in said
    assert "Kept, since they do not rest on this load alone: 1 company, 1 event." in said


def test_loading_the_same_files_again_is_no_second_source(db):
    first = load(db, LOADS / "events_jan.csv")
    assert load(db, LOADS / "events_jan.csv") is None
    db.api.undo(first)
    assert is_empty(db)


def test_an_undo_reverts_only_the_columns_that_its_load_changed(db):
    load(db, [filing(name="Old", postal_code="1000", failed=0, rating=1)], [{"company_id": "A", "exposure": 5}])
    renamed = load(db, [filing(name="New", postal_code="1000", rating=2)], [{"company_id": "A", "exposure": 7}])
    db.rows(
        "update companies set postal_code = '9000', founded_on = '1999-01-01';"
        "update exposures set loss_given_default = 0.25;"
        """update filing_extras set failed = true, extras = extras || '{"note": "mine"}'"""
    )
    db.api.undo(renamed)
    assert db.value("select (name, postal_code, founded_on)::text from companies") == "(Old,9000,1999-01-01)"
    assert db.row("select exposure, loss_given_default from exposures") == {"exposure": 5, "loss_given_default": 0.25}
    assert db.row("select failed, extras from filing_extras") == {
        "failed": True,
        "extras": {"rating": 1, "note": "mine"},
    }


def test_a_company_that_outlives_its_load_keeps_what_plain_sql_gave_it(db):
    first = load(db, [{"company_id": "A", "name": "Wrong"}])
    load(db, [filing("A")])
    db.rows("update companies set postal_code = '9000', legal_situation = 'bankrupt'")
    db.api.undo(first)
    assert db.value("select (name, postal_code, legal_situation)::text from companies") == "(,9000,bankrupt)"


def test_a_later_load_of_the_register_goes_first_even_if_its_snapshot_is_older(db):
    newer = load(db, FAULTS / "files/register_gone/full2")
    load(db, FAULTS / "files/register_gone/full1")
    with pytest.raises(FinhealthError, match="Undo that one first"):
        db.api.undo(newer)


def random_tables(dice):
    """A few tables of each kind, about the same two companies. They mostly agree."""

    def mostly(usual, other):
        return dice.choices([usual, other, None], [6, 1, 2])[0]

    def about(company):
        accounts = filing(
            company,
            dice.choice([2020, 2021, 2022]),
            name=mostly("Acme", "Other"),
            postal_code=mostly("1000", "2000"),
            filed_on=mostly("2023-06-01", "2023-05-01"),
            failed=mostly("0", "1"),
            rating=mostly(1, 2),
            grade=mostly(3, 4),
        )
        return [
            accounts,
            accounts,
            {"company_id": company, "name": mostly("Acme", "Third") or "Acme", "desk": mostly("north", "south")},
            {"company_id": company, "event": "bankruptcy", "event_date": dice.choice(["2024-03-01", "2024-04-01"])},
            {"company_id": company, "exposure": mostly(100, 200) or 100, "name": mostly("Acme", "Debtor")},
            {"company_id": company, "nace": "41201", "classification": mostly("main", "secondary") or "main"},
            {"company_id": company, "month": "2020-01-01", "overdue_amount": mostly(10, 20) or 10},
            {"year": 2020 + (company == "A"), "output_gap": mostly(1, 2) or 1},
        ]

    first, second = about("A"), about("B")
    tables = []
    for kind in dice.sample(range(len(first)), 4):
        tables.append(dice.choice([[first[kind]], [first[kind], second[kind]]]))
    return tables


@pytest.mark.parametrize("seed", range(2))
def test_an_undo_leaves_what_the_other_loads_alone_would_store(db, seed):
    dice = random.Random(seed)
    loads = {}
    for _ in range(4):
        tables = random_tables(dice)
        loads[load(db, *tables)] = tables
    outcomes = []
    order = []
    while loads:
        undone = dice.choice(list(loads))
        with suppress(FinhealthError):
            db.api.undo(undone)
            del loads[undone]
            order.append(undone)
            outcomes.append((list(loads.values()), facts(db)))
    assert is_empty(db)
    assert order != sorted(order, reverse=True), "choose a seed that undoes a load before a later one"
    for remaining, found in outcomes[:-1]:
        for tables in remaining:
            load(db, *tables)
        assert facts(db) == found
        db.rows("delete from companies; delete from output_gaps; delete from loads; delete from load_changes")


def test_a_year_that_took_a_date_gets_its_own_back(db):
    load(db, [filing(failed=1)])
    before = db.contents()
    dated = load(db, [filing(closing_date="2020-06-30", **{"65": 1})])
    relying = load(db, [filing(closing_date="2020-06-30", **{"65": 1}), filing("B")])
    with pytest.raises(FinhealthError, match=f"Load {relying} changed"):
        db.api.undo(dated)
    db.api.undo(relying)
    db.api.undo(dated)
    assert db.contents() == before
