"""Fills a template. Every value is escaped, and the page may load nothing."""

from datetime import date
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined


def render(template: str, language: str = "en", **values: Any) -> str:
    marks = str.maketrans(
        {"en": {}, "nl": {",": ".", ".": ","}, "fr": {",": "\u202f", ".": ","}}[language] | {"-": "−"}
    )

    def number(value: float | None, digits: int = 2) -> str:
        return "–" if value is None else f"{value:z,.{digits}f}".translate(marks)

    def percent(value: float | None, digits: int = 1) -> str:
        return "–" if value is None else number(100 * value, digits) + ("\u202f%" if language == "fr" else "%")

    loader = FileSystemLoader(Path(__file__).with_name("templates"))
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {"number": number, "percent": percent}
    return environment.get_template(f"{template}.html").render(language=language, today=date.today(), **values)
