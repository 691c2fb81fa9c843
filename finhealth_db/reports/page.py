"""Fills a template. Every value is escaped, and the page may load nothing."""

from datetime import date
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from finhealth_db.wording import Words, written_number


def words_in(language: str) -> Words:
    return Words(language, minus="−")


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
        "date",
        "value",
        "label",
        "horizon",
        "class_name",
        "reasons",
        "country",
    ]
    environment.filters |= {name: getattr(words, name) for name in filters} | {"written": written_number}
    environment.globals |= {"say": words.say, "language": words.language, "today": date.today()}
    return environment.get_template(f"{template}.html").render(values)


def model_notes(models: list[dict[str, Any]], words: Words) -> tuple[list[str], list[str]]:
    """The limits and the disclaimers of some rows of model_catalogue."""
    said: tuple[list[str], list[str]] = [], []
    for row in models:
        is_published = row["origin"] == "published"
        kind = "fitted" if not is_published else "flagship" if row["model"] == "nbb_2011" else "published"
        for notes, topic in zip(said, ("limit", "disclaimer"), strict=True):
            notes.append(words.say(f"{topic}_{kind}", model=row["model"], source=row["source"]))
    return said[0], [note for note in dict.fromkeys(said[1]) if note]
