"""The half of check_dashboard.py that drives Chromium. It runs in Superset's environment, which has Playwright.

Its arguments are Superset's address and the folder for screenshots. It reads SUPERSET_PASSWORD and ODD_NAME.
"""

import os
import re
import shutil
import sys
import time
from pathlib import Path
from typing import Any

import bundle
from playwright.sync_api import Page, Request, sync_playwright

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]
FLAGS.append("--disable-quic")
WIDTH = 1600
TABS = bundle.DEFINITION["tabs"]
FILTERS = bundle.DEFINITION["filters"]
ONE_COMPANY = [chart["title"] for chart in bundle.CHARTS if "Company number" in chart["filters"]]


class Dashboard:
    """The open dashboard, and the answers that Superset gave to its charts and filters."""

    def __init__(self, page: Page, address: str) -> None:
        self.page = page
        self.answers: dict[str, list[dict[str, Any]]] = {}
        self._finished: list[Request] = []
        page.goto(f"{address}/login/")
        page.fill("#username", "admin")
        page.fill("#password", os.environ["SUPERSET_PASSWORD"])
        page.keyboard.press("Enter")
        page.wait_for_url("**/welcome/**")
        charts = page.request.get(f"{address}/api/v1/chart/?q=(page_size:100)").json()["result"]
        self.titles = {chart["id"]: chart["slice_name"] for chart in charts}
        assert len(charts) == len(bundle.CHARTS), f"Superset holds {len(charts)} charts after two imports"
        page.on("requestfinished", lambda request: self._finished.append(request))
        page.goto(f"{address}/superset/dashboard/finhealth/")

    def read(self) -> None:
        while self._finished:
            request = self._finished.pop(0)
            if "/api/v1/chart/data" not in request.url or not (response := request.response()):
                continue
            form = request.post_data_json["form_data"]
            name = self.titles.get(form.get("slice_id")) or next(
                f"Filter: {name}" for name, given in FILTERS.items() if [given["column"]] == form["groupby"]
            )
            assert response.ok, f"{name}: {response.text()}"
            self.answers.setdefault(name, []).append(response.json()["result"][0])

    def wait_for(self, names: list[str], text: str = "") -> None:
        """Until the latest query of each holds the text. Each must give rows."""
        give_up = time.monotonic() + 60
        while late := [
            name for name in names if name not in self.answers or text not in self.answers[name][-1]["query"]
        ]:
            assert time.monotonic() < give_up, f"No answer {text} for {late}"
            self.page.wait_for_timeout(200)
            self.read()
        empty = [name for name in names if not self.answers[name][-1]["data"]]
        assert not empty, f"No rows for {empty}"

    def open(self, tab: str, text: str = "") -> None:
        # Superset draws only the charts that are in the window.
        height = 300 + sum(8 * row.get("height", 5) + 16 for row in bundle.DEFINITION["top"] + TABS[tab])
        self.page.set_viewport_size({"width": WIDTH, "height": height})
        self.page.get_by_role("tab", name=tab).click()
        self.wait_for([chart["title"] for chart in bundle.charts_in(TABS[tab])], text)

    def photograph(self, file: Path) -> None:
        """Fails if a chart shows an error, or nothing."""
        self.page.mouse.move(0, 0)
        self.page.locator(".chart-container .loading:visible").first.wait_for(state="hidden")
        self.page.wait_for_timeout(3000)
        self.page.screenshot(path=file)
        for chart in self.page.locator(".dashboard-chart:visible").all():
            text = chart.inner_text()
            is_drawn = chart.locator("canvas, td, .header-line").count()
            is_faulty = chart.locator("[role=alert]").count() or re.search("No (data|results)", text)
            assert is_drawn and not is_faulty, f"A chart in {file} shows: {text}"

    def choose(self, name: str, value: str) -> None:
        field = self.page.locator(f"input#{bundle.filter_id(name)}")
        field.focus()
        self.page.keyboard.type(value)
        self.page.locator(".ant-select-item-option:visible").get_by_text(value, exact=True).click()
        field.blur()
        self.page.wait_for_timeout(2000)

    def apply(self) -> None:
        self.page.get_by_role("button", name="Apply filters").click()

    def rows(self, name: str) -> list[dict[str, Any]]:
        return list(self.answers[name][-1]["data"])


def write_queries(dashboard: Dashboard) -> None:
    names = [chart["title"] for chart in bundle.CHARTS] + [f"Filter: {name}" for name in FILTERS]
    dashboard.wait_for(names)
    statements = {name: " ".join(dashboard.answers[name][-1]["query"].split()).rstrip("; ") for name in names}
    text = "\n".join(f"-- {name}\n{statement};\n" for name, statement in statements.items())
    Path(bundle.__file__).with_name("queries.sql").write_text(text, encoding="utf-8")


def try_filters(dashboard: Dashboard, out: Path) -> None:
    dashboard.open("Overview")
    (everyone,) = dashboard.rows("Filings with a class")
    dashboard.choose("Sector", "Construction")
    dashboard.apply()
    dashboard.wait_for(["Filings with a class"], "Construction")
    assert 0 < dashboard.rows("Filings with a class")[0]["Filings"] < everyone["Filings"] / 2

    dashboard.choose("Model", "altman_z_double_prime")
    dashboard.apply()
    dashboard.open("Overview", "altman_z_double_prime")
    assert {row["health_class"] for row in dashboard.rows("Filings in each class")} <= {1, 2, 3}
    dashboard.page.wait_for_timeout(3000)
    dashboard.page.screenshot(path=out / "another-model.png")

    debtor = dashboard.rows("Largest expected losses among debtors that are still active")[0]
    dashboard.open("One company")
    dashboard.choose("Find by name", debtor["company_name"])
    dashboard.apply()
    dashboard.open("One company", debtor["company_id"])
    dashboard.photograph(out / "another-company.png")

    dashboard.choose("Find by name", os.environ["ODD_NAME"])
    dashboard.apply()
    dashboard.open("One company", "SYN0000003")
    dashboard.page.get_by_role("cell").get_by_text(os.environ["ODD_NAME"], exact=True).wait_for()

    dashboard.page.get_by_role("button", name="Clear all").click()
    dashboard.page.wait_for_timeout(3000)
    if dashboard.page.get_by_role("button", name="Apply filters").is_enabled():
        dashboard.apply()
        dashboard.page.wait_for_timeout(3000)
    dashboard.read()
    for name in ONE_COMPANY:
        for answer in dashboard.answers[name]:
            assert re.search(r"company_id IN \('\w+'\)|1 = 0", answer["query"]), f"{name} read all companies"


def main(address: str, out: Path) -> None:
    with sync_playwright() as playwright:
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        page = playwright.chromium.launch(executable_path=chromium, args=FLAGS).new_page()
        page.set_default_timeout(60_000)
        try:
            dashboard = Dashboard(page, address)
            for tab in TABS:
                dashboard.open(tab)
                dashboard.photograph(out / f"{tab.lower().replace(' ', '-')}.png")
            write_queries(dashboard)
            try_filters(dashboard, out)
        except Exception:
            page.screenshot(path=out / "failure.png")
            raise
    print(f"All {len(bundle.CHARTS)} charts show data, and the filters work. The screenshots are in {out}.")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
