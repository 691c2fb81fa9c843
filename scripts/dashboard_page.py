"""The dashboard as it stands in Chromium. dashboard_browser.py makes its checks with this."""

import os
import re
import time
from pathlib import Path
from typing import Any

import bundle
from playwright.sync_api import Locator, Page, Request

LAPTOP, PHONE = 1280, 390
TABS = bundle.DEFINITION["tabs"]
FILTERS = bundle.DEFINITION["filters"]
# The text of each box that hides a part of what it holds, or that passes the window's edge.
CUT_OFF = """boxes => boxes.flatMap(box => [box, ...box.querySelectorAll('*')]).filter(element => {
    if (!element.checkVisibility({visibilityProperty: true}) || !element.innerText?.trim()) return false
    if (element.closest('.dt-controls, .header-controls') || !element.clientWidth) return false
    const style = getComputedStyle(element)
    const isTooWide = element.scrollWidth > element.clientWidth + 2
    const isTooHigh = element.scrollHeight > element.clientHeight + 2
    return (isTooWide && (style.overflowX != 'visible' || element.matches('td, th')))
        || (isTooHigh && style.overflowY != 'visible')
        || element.getBoundingClientRect().right > window.innerWidth
}).map(element => element.innerText.slice(0, 80))"""
CELLS = """rows => rows.map(
    row => [...row.cells].filter(cell => cell.checkVisibility()).map(cell => cell.innerText.trim())
)"""


class Dashboard:
    """The open dashboard, and the answers that Superset gave to its charts and filters."""

    def __init__(self, page: Page, address: str, out: Path) -> None:
        self.page, self.out = page, out
        self.address = f"{address}/superset/dashboard/finhealth/"
        self.answers: dict[str, list[dict[str, Any]]] = {}
        self._finished: list[Request] = []
        # A late answer to the login page's own requests would replace the cookie of the login.
        page.goto(f"{address}/login/", wait_until="networkidle")
        page.fill("#username", "admin")
        page.fill("#password", os.environ["SUPERSET_PASSWORD"])
        page.keyboard.press("Enter")
        page.wait_for_url("**/welcome/**")
        charts = page.request.get(f"{address}/api/v1/chart/?q=(page_size:100)").json()["result"]
        self.titles = {chart["id"]: chart["slice_name"] for chart in charts}
        page.on("requestfinished", lambda request: self._finished.append(request))

    def start(self, width: int = LAPTOP) -> None:
        """Loads the page anew, with no filter chosen. Superset draws only what is in the window, so that is high."""
        self.page.goto("about:blank")
        self._finished.clear()
        self.answers.clear()
        self.page.set_viewport_size({"width": width, "height": 4500 if width == LAPTOP else 8000})
        self.page.goto(self.address)
        self.wait_for_tab("Overview")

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
        """Until the latest query of each holds the text, and the page has drawn the answers."""
        give_up = time.monotonic() + 120
        while late := [name for name in names if not self._has_asked(name, text)]:
            assert time.monotonic() < give_up, f"No answer {text} for {late}"
            self.page.wait_for_timeout(200)
            self.read()
        self.page.locator(".chart-container .loading:visible").first.wait_for(state="hidden")
        self.page.wait_for_timeout(2000)

    def _has_asked(self, name: str, text: str) -> bool:
        return name in self.answers and text in self.answers[name][-1]["query"]

    def open(self, tab: str) -> None:
        self.page.get_by_role("tab", name=tab).click()
        self.wait_for_tab(tab)

    def wait_for_tab(self, tab: str) -> None:
        self.wait_for([chart["title"] for chart in bundle.charts_in(bundle.DEFINITION["top"] + TABS[tab])])

    def wait_for_filter(self, name: str, tab: str, text: str) -> None:
        """Until each chart of the tab that follows the filter has asked for the text."""
        self.wait_for([chart["title"] for chart in bundle.charts_in(TABS[tab]) if name in chart["filters"]], text)

    def photograph(self, name: str) -> None:
        self.page.mouse.move(0, 0)
        self.page.wait_for_timeout(1500)
        grid = self.page.locator(".dashboard-grid").bounding_box()
        clip = {"x": 0, "y": 0, "width": self.page.viewport_size["width"], "height": grid["y"] + grid["height"] + 16}
        self.page.screenshot(path=self.out / f"{name.lower().replace(' ', '-')}.png", clip=clip)

    def faulty_charts(self) -> list[str]:
        """Those that show an error, or nothing."""
        faulty = []
        for chart in self.page.locator(".chart-slice:visible").all():
            text = chart.inner_text()
            is_drawn = chart.locator("canvas, td:visible, .header-line").count()
            if not is_drawn or chart.locator("[role=alert]").count() or re.search("No (data|results)", text):
                faulty.append(text)
        return faulty

    def cut_off(self, boxes: str = ".resizable-container") -> list[str]:
        return list(self.page.locator(boxes).evaluate_all(CUT_OFF))

    def type(self, name: str, text: str) -> None:
        self.page.locator(f"input#{bundle.filter_id(name)}").focus()
        self.page.keyboard.type(text)
        self.page.wait_for_timeout(3000)

    def choose(self, name: str, value: str, typed: str = "") -> None:
        self.type(name, typed or value)
        self.page.locator(".ant-select-item-option:visible").get_by_text(value, exact=True).click()
        self.apply(name)

    def apply(self, name: str) -> None:
        """Leaves the filter's field, and applies the filters if they have changed."""
        self.page.locator(f"input#{bundle.filter_id(name)}").blur()
        self.page.wait_for_timeout(3000)
        button = self.page.get_by_role("button", name="Apply filters")
        if button.is_enabled():
            button.click()

    def chosen(self, name: str) -> str:
        control = self.page.locator(f".ant-select:has(input#{bundle.filter_id(name)})")
        return str(control.locator(".ant-select-selection-item").inner_text())

    def chart(self, title: str) -> Locator:
        return self.page.locator(f'[data-test-chart-name="{title}"]')

    def cells(self, title: str) -> list[list[str]]:
        """What the reader sees in each row of a table."""
        return list(self.chart(title).locator("tbody tr:visible").evaluate_all(CELLS))

    def text(self) -> str:
        return " ".join(self.page.locator(".dashboard-grid").inner_text().split())

    def rows(self, name: str) -> list[dict[str, Any]]:
        return list(self.answers[name][-1]["data"])
