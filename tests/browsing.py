"""Opens reports in Chromium."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    " --disable-component-update --disable-sync --enable-logging=stderr --dump-dom"
)
# A report may run no script, so the page that frames it measures it.
MEASURE = """
    onload = () => {
        const seen = [...document.querySelectorAll("iframe")].map(({contentDocument: page}) => ({
            text: page.body.innerText.replace(/\\s+/g, " "),
            cut_off: [...page.querySelectorAll("html, .wide, td, th, .figures div")]
                .filter(box => box.scrollWidth > box.clientWidth + 1)
                .map(box => box.innerText.slice(0, 60)),
        }));
        document.body.textContent = JSON.stringify(seen);
    };
"""


def find_browser():
    if not (browser := shutil.which("chromium") or shutil.which("chromium-browser")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    return browser


def in_browser(page, profile):
    """The page's own policy forbids every request, so one that is tried is a message on the console."""
    flags = [*FLAGS.split(), f"--user-data-dir={profile}"]
    if os.geteuid() == 0:
        flags.append("--no-sandbox")
    assert "default-src 'none'" in html.unescape(page.read_text(encoding="utf-8"))
    done = subprocess.run([find_browser(), *flags, page.as_uri()], capture_output=True, text=True, timeout=120)
    assert "CONSOLE" not in done.stderr
    return done.stdout


def on_a_phone(pages, folder):
    """For each page at 375 pixels: the `text` that can be seen, and the boxes whose content is `cut_off`."""
    frames = [f'<iframe width="375" height="30000" srcdoc="{html.escape(page)}"></iframe>' for page in pages]
    holder = folder / "phone.html"
    holder.write_text(f"<meta charset=utf-8><script>{MEASURE}</script><body>{''.join(frames)}", encoding="utf-8")
    shown = in_browser(holder, folder / "profile")
    return json.loads(html.unescape(re.search("<body>(.*)</body>", shown, re.DOTALL)[1]))
