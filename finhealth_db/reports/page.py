"""Fills a template. Every value is escaped, and the page may load nothing."""

from datetime import date
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from finhealth_db.wording import Words, written_number


def words_in(language: str) -> Words:
    return Words(language, minus="−")


def _css_text(text: str) -> str:
    """For a string in a style sheet, where HTML's escapes mean nothing. No character is left to end it."""
    return "".join(f"\\{ord(character):06x}" for character in text)


def render(template: str, words: Words, **values: Any) -> str:
    loader = FileSystemLoader(Path(__file__).with_name("templates"))
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    filters = [
        "number",
        "signed",
        "percent",
        "rate",
        "share",
        "date",
        "value",
        "label",
        "horizon",
        "period",
        "period_end",
        "indicative",
        "model_name",
        "class_name",
        "reasons",
        "country",
    ]
    environment.filters |= {name: getattr(words, name) for name in filters}
    environment.filters |= {"written": written_number, "css_text": _css_text}
    environment.globals |= {"say": words.say, "language": words.language, "today": date.today()}
    return environment.get_template(f"{template}.html").render(values)


def model_notes(model: dict[str, Any], words: Words) -> dict[str, str]:
    """The limit and the disclaimer of a row of model_catalogue."""
    kind = "fitted"
    if model["origin"] == "published":
        kind = "flagship" if model["model"] == "nbb_2011" else "published"
    return {topic: words.say(f"{topic}_{kind}", source=model["source"]) for topic in ("limit", "disclaimer")}
