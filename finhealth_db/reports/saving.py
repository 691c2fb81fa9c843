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
    if browser := next(filter(None, map(shutil.which, _BROWSERS)), None):
        return browser
    raise FinhealthError(f"{out} is a PDF, which needs Chromium, Chrome or Edge on PATH. Install one, {_INSTEAD}")


def save_report(page: str, out: Path) -> None:
    if not (browser := browser_for(out)):
        save(page, out)
        return
    with tempfile.TemporaryDirectory(prefix="finhealth-", ignore_cleanup_errors=True) as scratch:
        source, printed = Path(scratch, "report.html"), Path(scratch, "report.pdf")
        source.write_text(page, encoding="utf-8")
        # Chromium refuses to start its sandbox as root. The page is our own, and can run and load nothing.
        flags = [*_FLAGS.split(), *["--no-sandbox"] * (os.geteuid() == 0), f"--user-data-dir={scratch}/profile"]
        try:
            subprocess.run(
                [browser, *flags, f"--print-to-pdf={printed}", source.as_uri()], capture_output=True, timeout=120
            )
            content = printed.read_bytes()
        except (OSError, subprocess.TimeoutExpired):
            content = b""
    if not content.startswith(b"%PDF"):
        raise FinhealthError(
            f"{browser} could not print {out}, so nothing was written. Try another browser, {_INSTEAD}"
        )
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_bytes(content)
    log.info("Wrote %s", out)
