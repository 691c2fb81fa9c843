"""The HTML reports, opened in a browser."""

import base64
import re

import numpy as np
import pandas as pd
import pypdf
import pytest
from browsing import find_browser, in_browser
from helpers import filing

from finhealth_db import FinhealthError
from finhealth_db.reports import charts


def test_reports_open_cleanly_for_one_company_with_a_hostile_name(db, tmp_path):
    name = "</style><script>console.error(1)</script>"
    db.api.score(
        pd.DataFrame([filing(name=name)]), pd.DataFrame([{"company_id": "A", "exposure": 5, "portfolio": "=1+1"}])
    )
    reports = {
        ("company", "A"): "Class 2 of 10", ("company", "A", "--language", "nl"): "Klasse 2 van 10",
        ("company", "A", "--language", "fr"): "Classe 2 sur 10", ("portfolio",): "Portfolio “=1+1”", ("model",): "No scored filing has a label",
    }  # fmt: skip
    for arguments, expected in reports.items():
        db.cli("report", *arguments, "--out", tmp_path / "page.html")
        shown = in_browser(tmp_path / "page.html", tmp_path / "profile")
        assert expected in shown
        assert "<script" not in shown
        assert ("&lt;script&gt;" in shown) == (arguments != ("model",))


def test_the_model_report_draws_its_charts(register, tmp_path):
    register.cli("report", "model", "nbb_2011", "--out", tmp_path / "page.html")
    shown = in_browser(tmp_path / "page.html", tmp_path / "profile")
    assert all(f'alt="{title}' in shown for title in ("ROC", "Calibration", "Stability", "Score by time", "log_age"))


def test_a_pdf_is_on_a4_and_each_page_has_content_and_names_its_subject(register, tmp_path):
    find_browser()
    reports = {"Example Haulage": ["company", "DEMO-2", "--language", "fr"], "“default”": ["portfolio"]}
    for subject, arguments in reports.items():
        register.cli("report", *arguments, "--out", tmp_path / "report.PDF")
        pages = pypdf.PdfReader(tmp_path / "report.PDF").pages
        assert {(round(page.mediabox.width), round(page.mediabox.height)) for page in pages} == {(595, 842)}
        # The footer alone has fewer lines.
        assert min(page.extract_text().count("\n") for page in pages) > 4
        assert all(subject in page.extract_text() for page in pages)


def test_with_no_working_browser_a_pdf_is_refused_and_never_written_as_html(register, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    out = tmp_path / "report.pdf"
    assert "needs Chromium" in register.cli("report", "company", "DEMO-2", "--out", out, status=1).stderr
    (tmp_path / "chromium").write_text("#!/bin/sh\nexit 1\n")
    (tmp_path / "chromium").chmod(0o755)
    with pytest.raises(FinhealthError, match="could not print"):
        register.api.portfolio_report(out=out)
    assert not out.exists()


def test_shapes_share_one_vertical_scale_and_the_strongest_is_first():
    grid = np.linspace(0, 1, 9)
    drawn = charts.shapes({name: charts.Shape(grid, {"": size * grid}, grid) for name, size in (("a", 0.1), ("b", 50))})
    assert list(drawn) == ["b", "a"]
    # Matplotlib notes each text in a comment. The labels of the vertical axis follow the feature's name.
    texts = [re.findall("<!-- (.*) -->", base64.b64decode(url.split(",")[1]).decode()) for url in drawn.values()]
    assert texts[0][texts[0].index("b") + 1 :] == texts[1][texts[1].index("a") + 1 :]
    assert "50" in texts[1]
