"""Peers, migrations, the watchlist and portfolios, on a synthetic register with the examples."""

from datetime import date

import pytest
from helpers import ROOT, filing, write_table


def test_marts_agree_with_pandas(register):
    facts = register.api.sql(
        "select * from filing_facts join ratios using (filing_id, company_id, fiscal_year) where score is not null"
    )
    trade = facts.query("sector == 'trade' and fiscal_year == 2021")
    row = register.row(
        "select * from peer_ratios where filing_id = %s and ratio = 'equity_ratio'", int(trade.filing_id.iloc[0])
    )
    assert [row["lower_quartile"], row["median"], row["upper_quartile"]] == pytest.approx(
        list(trade.equity_ratio.quantile([0.25, 0.5, 0.75]))
    )
    assert (row["peers"], row["is_small_group"], row["paper_median"]) == (len(trade), False, 0.32)
    shares = register.api.sql(
        "select health_class, share from class_shares where member = 'trade' and fiscal_year = 2021"
    )
    assert dict(shares.to_numpy()) == pytest.approx(trade.health_class.value_counts(normalize=True).to_dict())
    classes = facts.pivot(index="company_id", columns="fiscal_year", values="health_class")
    moves = register.rows("select * from class_migration where fiscal_year = 2022")
    assert {(row["from_class"], row["to_class"]): row["companies"] for row in moves} == classes.value_counts(
        [2021, 2022]
    ).to_dict()
    assert register.row("select region, trend from company_health where company_id = 'DEMO-2'") == {
        "region": "Wallonia",
        "trend": "worse",
    }


@pytest.mark.parametrize(("day", "late"), [(date(2024, 7, 31), set()), (date(2024, 8, 1), {"late_accounts"})])
def test_the_watchlist(register, day, late):
    with register.connect() as connection:
        connection.execute(f"set finhealth.as_of = '{day}'")
        flags = {flag for (flag,) in connection.execute("select flag from watchlist where company_id = 'DEMO-2'")}
    assert flags == {"downgrade", "vulnerable", "negative_equity"} | late


def test_a_portfolio_keeps_exposures_that_have_no_score(register):
    risk = {row["company_id"]: row for row in register.rows("select * from portfolio_risk")}
    probability = register.value(
        "select probability from financial_health where company_id = 'DEMO-2' and fiscal_year = 2022"
    )
    assert [risk["DEMO-2"]["expected_loss"], risk["DEMO-2"]["debt_at_risk"]] == pytest.approx(
        [probability * 250000 * 0.45, probability * (188000 + 31333)]
    )
    assert (risk["stranger"]["status"], risk["DEMO-4"]["status"]) == ("no_filing", "out_of_scope")
    total = register.row("select * from portfolio_summary where dimension = 'all'")
    squares = sum(part**2 for part in (120, 250, 40, 15, 90, 1)) / 516**2
    assert [total["exposure"], total["unscored_exposure"], total["herfindahl_index"]] == pytest.approx(
        [516000, 16000, squares]
    )


@pytest.mark.parametrize("file", sorted((ROOT / "sql/examples").glob("*.sql")), ids=lambda file: file.stem)
def test_each_example_query_has_an_answer(register, file):
    assert register.rows(file.read_text())


def amounts_read(db, statement):
    """How many rows of statements a query reads when it may use the indexes."""
    with db.connect() as connection, connection.transaction():
        connection.execute("set local enable_seqscan = off; set local max_parallel_workers_per_gather = 0")
        ((plan,),) = connection.execute(f"explain (analyze, format json) {statement}")

    def count(node):
        own = node["Actual Rows"] + node.get("Rows Removed by Filter", 0)
        return own * node["Actual Loops"] * (node.get("Relation Name") == "statements") + sum(
            map(count, node.get("Plans", []))
        )

    return count(plan[0]["Plan"])


@pytest.mark.parametrize("view", ["class_migration", "score_changes"])
def test_a_year_of_changes_reads_two_years(register, view):
    two_years = register.value("select count(*) from statements where filing_year in (2020, 2021)")
    assert two_years <= amounts_read(register, f"select * from {view} where fiscal_year = 2021") < 1.1 * two_years


def test_a_portfolio_reads_only_its_debtors(register):
    theirs = register.value("select count(*) from filings join exposures using (company_id)")
    assert 0 < amounts_read(register, "select * from portfolio_summary") < 2 * theirs


def test_a_change_is_from_the_last_scored_filing_however_old(db, tmp_path):
    rows = [filing("A", 2012), filing("A", 2015, **{"65": 9000}), filing("A", 2018, currency="USD"), filing("A", 2019)]
    db.api.load(write_table(tmp_path / "a.csv", rows))
    pairs = (
        "select distinct fiscal_year, date_part('year', previous_closing_date) from score_changes where {} order by 1"
    )
    assert db.api.sql(pairs.format("true")).to_numpy().tolist() == [[2015, 2012], [2019, 2015]]
    assert db.api.sql(pairs.format("fiscal_year = 2019")).to_numpy().tolist() == [[2019, 2015]]
