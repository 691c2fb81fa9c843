"""Writes a report as HTML, or has a browser on this computer print it as a PDF."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from finhealth_db.errors import FinhealthError
from finhealth_db.files import save
from finhealth_db.progress import log

_BROWSERS = (
    *("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"),
    *(f"/Applications/{name}.app/Contents/MacOS/{name}" for name in ("Google Chrome", "Chromium", "Microsoft Edge")),
)
_FLAGS = (
    "--headless --disable-gpu --no-first-run --no-pdf-header-footer"
    " --disable-background-networking --disable-component-update --disable-sync"
)
_INSTEAD = "or write an .html file and print that from your browser."


def browser_for(out: Path | None) -> str | None:
    """None unless the file is a PDF. Call it first, so that a refusal comes before the work."""
    if out is None or out.suffix.lower() != ".pdf":
        return None
    for name in _BROWSERS:
        browser = shutil.which(name)
        if browser:
            return browser
    raise FinhealthError(f"{out} is a PDF, which needs Chromium, Chrome or Edge on PATH. Install one, {_INSTEAD}")


def _printed(page: str, browser: str) -> bytes:
    """Empty if the browser fails."""
    with tempfile.TemporaryDirectory(prefix="finhealth-", ignore_cleanup_errors=True) as scratch:
        source = Path(scratch, "report.html")
        printed = Path(scratch, "report.pdf")
        source.write_text(page, encoding="utf-8")
        command = [browser, *_FLAGS.split()]
        if os.geteuid() == 0:
            # Chromium refuses to start its sandbox as root. The page is our own, and can run and load nothing.
            command.append("--no-sandbox")
        command += [f"--user-data-dir={scratch}/profile", f"--print-to-pdf={printed}", source.as_uri()]
        try:
            subprocess.run(command, capture_output=True, timeout=120)
            return printed.read_bytes()
        except (OSError, subprocess.TimeoutExpired):
            return b""


def save_report(page: str, out: Path) -> None:
    browser = browser_for(out)
    if not browser:
        save(page, out)
        return
    content = _printed(page, browser)
    if not content.startswith(b"%PDF"):
        raise FinhealthError(
            f"{browser} could not print {out}, so nothing was written. Try another browser, {_INSTEAD}"
        )
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_bytes(content)
    log.info("Wrote %s", out)
