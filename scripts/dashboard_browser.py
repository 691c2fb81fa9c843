"""The half of check_dashboard.py that drives Chromium. It runs in Superset's environment, which has Playwright.

Its arguments are Superset's address, the database's address and the folder for screenshots.
It reads SUPERSET_PASSWORD, PGPASSWORD and ODD_NAME. It compares the page with queries of its own on the views.
"""

import os
import re
import shutil
import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

import bundle
import psycopg2
from dashboard_page import FILTERS, PHONE, TABS, Dashboard
from playwright.sync_api import sync_playwright

Query = Callable[[str], list[tuple[Any, ...]]]
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
PORTFOLIO, COMPANY = "Portfolio and watchlist", "One company"
WATCHED = "Debtors on the watchlist, the gravest first"
WATCHLIST = "The watchlist of all companies, in any sector or portfolio"
GREEN = "rgb(95, 181, 138)"


def label(company_id: str) -> str:
    return f"Synthetic company {int(company_id.removeprefix('SYN'))} ({company_id})"


def assert_says(text: str, *phrases: str) -> None:
    missing = [phrase for phrase in phrases if phrase not in text]
    assert not missing, f"The page lacks {missing}: {text}"


def assert_whole(dashboard: Dashboard, name: str) -> None:
    dashboard.photograph(name)
    assert not dashboard.cut_off(), f"Cut off in {name}: {dashboard.cut_off()}"


def company_shown(dashboard: Dashboard, company_id: str) -> list[str]:
    """Waits until every chart of the tab has asked for the company. Returns the paragraphs that head the page."""
    dashboard.wait_for_filter("Company", COMPANY, company_id)
    (paragraphs,) = dashboard.cells("The company")
    assert company_id in paragraphs[0]
    assert paragraphs[0] == dashboard.chosen("Company")
    return paragraphs


def choose_company(dashboard: Dashboard, company_id: str) -> list[str]:
    dashboard.choose("Company", label(company_id), typed=company_id)
    return company_shown(dashboard, company_id)


def every_tab_is_whole_and_states_its_date_and_currency(dashboard: Dashboard, query: Query) -> None:
    dashboard.start()
    for tab in TABS:
        dashboard.open(tab)
        assert_whole(dashboard, tab)
        assert not dashboard.faulty_charts(), f"{tab} shows: {dashboard.faulty_charts()}"
        assert_says(dashboard.text(), "As-of date: 2023-12-31", "Exposures and losses are in EUR")
    write_queries(dashboard)


def write_queries(dashboard: Dashboard) -> None:
    names = [chart["title"] for chart in bundle.CHARTS] + [f"Filter: {name}" for name in FILTERS]
    dashboard.wait_for(names)
    statements = {name: " ".join(dashboard.answers[name][-1]["query"].split()).rstrip("; ") for name in names}
    text = "\n".join(f"-- {name}\n{statement};\n" for name, statement in statements.items())
    Path(bundle.__file__).with_name("queries.sql").write_text(text, encoding="utf-8")


def a_table_that_is_cut_off_would_be_seen(dashboard: Dashboard, query: Query) -> None:
    dashboard.open(PORTFOLIO)
    style = dashboard.page.add_style_tag(content="td { min-width: 400px } table { table-layout: auto !important }")
    assert dashboard.cut_off()
    style.evaluate("style => style.remove()")


def model_health_explains_itself(dashboard: Dashboard, query: Query) -> None:
    dashboard.open("Model health")
    assert_says(dashboard.text(), "Amber from", "0.75 or less", "an upper bound", "Its shift is")
    grid = dashboard.chart("Lights by year. The data has the light of its worst feature")
    words = set(grid.locator("td.pvtVal").all_inner_texts())
    assert words == {"green", "amber", "red", "no outcomes", "only ranks", "first year"}, words
    assert_says(dashboard.text(), "no outcomes: ", "only ranks: ", "first year: ")
    reds = query(
        "select replace(subject, '_', ' '), fiscal_year::text from monitoring where model is null and light = 'red'"
    )
    rows = dashboard.cells("The features behind each red and amber light, then the latest of the others")
    assert reds
    assert {(row[0], row[3]) for row in rows if row[5] == "red"} == set(reds)


def the_portfolio_states_what_it_assumes_and_what_is_unknown(dashboard: Dashboard, query: Query) -> None:
    dashboard.open(PORTFOLIO)
    ((unknown,),) = query("select sum(exposure) from portfolio_risk where expected_loss is null")
    assert_says(dashboard.text(), f"The loss on an exposure of {unknown:,.0f} is unknown", "assumed to be 45%")
    assert_says(dashboard.text(), "within 3 years of the closing date", "The periods start between 2019-12-31 and")
    assert_says(dashboard.text(), "For an exposure of 7,000, the period was over by the as-of date")
    assert "Not scored" not in dashboard.text()
    ((debtors, owed),) = query("select count(*), sum(exposure) from portfolio_risk where loss_basis = 'no_probability'")
    ranked = ["Scored by altman_z_double_prime, which gives no probability", str(debtors), f"{owed:,.0f}"]
    assert ranked in dashboard.cells("Debtors whose loss is unknown")
    assert ["No accounts", "1", "5,000"] in dashboard.cells("Debtors whose loss is unknown")


def the_portfolio_opens_with_the_provision_and_its_movement(dashboard: Dashboard, query: Query) -> None:
    dashboard.open(PORTFOLIO)
    ((provision,),) = query("select sum(provision) from provisions")
    assert ["Now", f"{provision:,.0f}"] in dashboard.cells("Movement since the last close")
    assert_says(dashboard.text(), "At the close of 2023-11-30", "Your matrix is the floor", "yours to approve")
    ((headroom,),) = query("select min(headroom) from credit_limits")
    assert f"{headroom:,.0f}" in [
        cell.replace("−", "-") for cell in dashboard.cells("Limits, the least headroom first")[0]
    ]


def a_flag_only_picks_debtors(dashboard: Dashboard, query: Query) -> None:
    dashboard.open(PORTFOLIO)
    before = dashboard.rows(WATCHED)
    dashboard.choose("Flag", "vulnerable")
    dashboard.wait_for_filter("Flag", PORTFOLIO, "'vulnerable'")
    picked = [row for row in before if "vulnerable" in row["Flags"]]
    assert len(picked) < len(before)
    for earlier, later in zip(picked, dashboard.rows(WATCHED), strict=True):
        assert later | {"Order": 0} == earlier | {"Order": 0}
    for title in (WATCHED, WATCHLIST):
        first = dashboard.cells(title)[0]
        assert first[0] == label("SYN0002937")
        assert {"reorganising, vulnerable", "1"} <= set(first), first
    assert_whole(dashboard, "portfolio-with-a-flag")


def the_overview_follows_every_filter(dashboard: Dashboard, query: Query) -> None:
    dashboard.open("Overview")
    assert_says(dashboard.text(), "The accounts closed on 2022-12-31", "That period ends on 2025-12-30")
    conditions = "model = 'nbb_2011' and health_class is not null"
    choices = [("Region", "Wallonia", "region = 'Wallonia'"), ("Size", "Small", "size_class = 1")]
    choices.append(("Sector", "Construction", "sector = 'construction'"))
    for name, value, condition in choices:
        dashboard.choose(name, value)
        dashboard.wait_for_filter(name, "Overview", f"IN ('{value}')")
        conditions += f" and {condition}"
        ranking = query(
            "select initcap(replace(sector, '_', ' ')), count(*), avg((outlook = 'vulnerable')::int)::float8"
            f" from filing_facts where {conditions} and fiscal_year = 2022 group by 1"
        )
        expected = [[sector, str(filings), f"{share + 1e-9:.1%}"] for sector, filings, share in ranking]
        assert sorted(dashboard.cells("Vulnerable by sector")) == sorted(expected)
        trend = query(f"select fiscal_year, outlook, count(*) from filing_facts where {conditions} group by 1, 2")
        years = {row["fiscal_year"]: row for row in dashboard.rows("Outlook over all years")}
        for year, outlook, filings in trend:
            total = sum(row[2] for row in trend if row[0] == year)
            assert abs(years[year][outlook] - filings / total) < 1e-6
        assert_whole(dashboard, f"overview-by-{name}")


def a_model_without_a_probability_says_so(dashboard: Dashboard, query: Query) -> None:
    dashboard.start()
    dashboard.open("Overview")
    dashboard.choose("Model", "altman_z_double_prime")
    dashboard.wait_for_filter("Model", "Overview", "altman_z_double_prime")
    assert {row["health_class"] for row in dashboard.rows("Filings in each class")} == {1, 2, 3}
    assert_says(dashboard.text(), "altman_z_double_prime only ranks companies, and gives no probability")
    assert_whole(dashboard, "overview-with-no-probability")
    assert not dashboard.faulty_charts()

    dashboard.open(COMPANY)
    ((company_id,),) = query("select min(company_id) from portfolio_risk where loss_basis = 'no_probability'")
    assert_says(" ".join(choose_company(dashboard, company_id)), "gives no probability", "The loss is unknown")
    assert_whole(dashboard, "company-with-no-probability")


def the_population_has_the_views_figures(dashboard: Dashboard, query: Query) -> None:
    dashboard.open("Population")
    chosen = "from population_risk where model = 'nbb_2011' and fiscal_year = 2022"
    ((mean,),) = query(f"select mean_probability {chosen} and dimension = 'all'")
    assert_says(dashboard.text(), f"within 1,095 days is {mean:.2%}", "Debts are in EUR")
    ((debt,),) = query(f"select debt_at_risk {chosen} and member = 'construction'")
    (row,) = [row for row in dashboard.cells("Risk by region, sector, size and staff") if row[1] == "Construction"]
    assert row[4] == f"{debt:,.0f}"


def one_control_chooses_the_company(dashboard: Dashboard, query: Query) -> None:
    dashboard.open(COMPANY)
    assert dashboard.page.locator("[data-test=filter-bar] .ant-select:visible").count() == 1
    dashboard.choose("Company", label("SYN0002988"), typed="company 298")
    paragraphs = company_shown(dashboard, "SYN0002988")
    ((probability,),) = query("select probability from company_health where company_id = 'SYN0002988'")
    assert_says(paragraphs[3], f"{probability:.2%}", "runs from 2022-12-31 to 2025-12-30")
    ((equity,),) = query("select equity from company_health where company_id = 'SYN0002988'")
    assert ("Equity", f"{equity:,.0f}") in [
        (row[0], row[-1]) for row in dashboard.cells("Key figures of the last six filings")
    ]

    # Part of a name, with no choice from the list.
    dashboard.type("Company", "company 12")
    dashboard.apply("Company")
    company_shown(dashboard, re.findall(r"SYN\d+", dashboard.chosen("Company"))[0])

    assert_says(choose_company(dashboard, "SYN0000004")[3], "to 2022-12-30. It was over by the as-of date")


def the_standing_leads(dashboard: Dashboard, query: Query) -> None:
    dashboard.open(COMPANY)
    standings = {"SYN0002324": "Failed since 2023-11-29.", "SYN0001298": "In liquidation since 2023-09-15."}
    for company_id, standing in standings.items():
        paragraphs = choose_company(dashboard, company_id)
        assert paragraphs[1] == standing
        assert not re.search("favourable|better|probability", " ".join(paragraphs), re.IGNORECASE), paragraphs
        cells = dashboard.chart("The company").locator("td:visible")
        colours = cells.evaluate_all("cells => cells.map(cell => getComputedStyle(cell).backgroundColor)")
        assert colours[1] == "rgb(142, 59, 70)"
        assert GREEN not in colours
        assert "favourable" not in str(dashboard.rows("Class of each filing"))
        assert_whole(dashboard, f"company-{standing.split(' since')[0]}")


def no_chart_reads_every_company(dashboard: Dashboard, query: Query) -> None:
    dashboard.open(COMPANY)
    dashboard.page.get_by_role("button", name="Clear all").click()
    dashboard.apply("Company")
    dashboard.page.wait_for_timeout(3000)
    dashboard.read()
    for chart in bundle.charts_in(TABS[COMPANY]):
        for answer in dashboard.answers[chart["title"]]:
            assert re.search(r"company IN \('[^,]+'\)|1 = 0", answer["query"]), f"{chart['title']} read all companies"


def the_watchlist_links_to_the_company_and_its_exposure(dashboard: Dashboard, query: Query) -> None:
    odd = f"{os.environ['ODD_NAME']} (SYN0000003)"
    for title, company, owed in ((WATCHLIST, label("SYN0002324"), "143,700"), (WATCHED, odd, "9,000,000")):
        dashboard.start()
        dashboard.open(PORTFOLIO)
        assert dashboard.cells(WATCHED)[0][:3] == [odd, "", "<i>Odd</i>"]
        assert any(row[0] == company and owed in row for row in dashboard.cells(title))
        dashboard.read()
        dashboard.chart(title).get_by_role("link", name=company, exact=True).click()
        paragraphs = company_shown(dashboard, re.findall(r"SYN\d+", company)[0])
        assert paragraphs[0] == company
        assert_says(" ".join(paragraphs), f"Exposure: {owed} EUR")


def a_phone_shows_the_assumptions(dashboard: Dashboard, query: Query) -> None:
    stated = {
        "Overview": ["That period ends on 2025-12-30"],
        PORTFOLIO: ["assumed to be 45%", "The periods start", "is unknown"],
        COMPANY: ["Its latest accounts closed on"],
        "Model health": ["Amber from"],
    }
    sentences = [chart["title"] for chart in bundle.CHARTS if chart["kind"] == "sentences"]
    boxes = [f'.resizable-container:has([data-test-chart-name="{title}"])' for title in sentences]
    boxes.append(".dashboard-markdown")
    dashboard.start(PHONE)
    for tab, phrases in stated.items():
        dashboard.open(tab)
        dashboard.photograph(f"phone-{tab}")
        assert_says(dashboard.text(), "As-of date: 2023-12-31", "losses are in EUR", *phrases)
        assert dashboard.chart("Date and currency").bounding_box()["width"] > 0.8 * PHONE
        assert not dashboard.cut_off(", ".join(boxes)), dashboard.cut_off(", ".join(boxes))


# Each goes on with the page that the one before it left, unless it starts anew.
CHECKS = [
    every_tab_is_whole_and_states_its_date_and_currency,
    a_table_that_is_cut_off_would_be_seen,
    model_health_explains_itself,
    the_population_has_the_views_figures,
    the_portfolio_states_what_it_assumes_and_what_is_unknown,
    the_portfolio_opens_with_the_provision_and_its_movement,
    a_flag_only_picks_debtors,
    the_overview_follows_every_filter,
    a_model_without_a_probability_says_so,
    one_control_chooses_the_company,
    the_standing_leads,
    no_chart_reads_every_company,
    the_watchlist_links_to_the_company_and_its_exposure,
    a_phone_shows_the_assumptions,
]


def main(address: str, database: str, out: Path) -> None:
    connection = psycopg2.connect(database, options=f"{bundle.SESSION} -c search_path=finhealth")

    def query(statement: str) -> list[tuple[Any, ...]]:
        with connection, connection.cursor() as cursor:
            cursor.execute(statement)
            return list(cursor.fetchall())

    with closing(connection), sync_playwright() as playwright:
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        page = playwright.chromium.launch(executable_path=chromium, args=FLAGS).new_page()
        page.set_default_timeout(120_000)
        try:
            dashboard = Dashboard(page, address, out)
            assert len(dashboard.titles) == len(bundle.CHARTS), "A second import made new charts"
            for check in CHECKS:
                check(dashboard, query)
                print(f"Passed: {check.__name__.replace('_', ' ')}")
        except Exception:
            page.screenshot(path=out / "failure.png")
            raise
    print(f"The screenshots are in {out}.")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], Path(sys.argv[3]))
