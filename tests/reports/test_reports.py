"""The HTML reports, opened in a browser."""

import os
import shutil
import subprocess

import pandas as pd
import pytest
from helpers import filing


def in_browser(page, profile):
    """The page's own policy forbids every request, so one that is tried is a message on the console."""
    if not (browser := shutil.which("chromium") or shutil.which("chromium-browser")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    assert "default-src 'none'" in page.read_text()
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync"
    flags += " --enable-logging=stderr --dump-dom" + " --no-sandbox" * (os.geteuid() == 0)
    done = subprocess.run(
        [browser, *flags.split(), f"--user-data-dir={profile}", page.as_uri()],
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert "CONSOLE" not in done.stderr
    return done.stdout


def test_reports_open_cleanly_for_one_company_with_a_hostile_name(db, tmp_path):
    name = "<script>console.error(1)</script>"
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
