"""Writes a result that is text."""

from pathlib import Path

from finhealth_db.progress import log


def save(text: str, out: Path) -> None:
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_text(text, encoding="utf-8")
    log.info("Wrote %s", out)
