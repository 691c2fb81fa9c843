"""Checks the value of a setting, by the rules that the dbt project declares in macros/known_settings.sql."""

import re
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Any

from finhealth_db import resources
from finhealth_db.errors import FinhealthError


@dataclass(frozen=True)
class Rule:
    default: object
    range: list[float] | None = None
    pattern: str = ""
    is_list: bool = False
    is_date: bool = False
    words: str = ""

    def allows(self, text: str) -> bool:
        try:
            if self.range:
                return self.range[0] <= float(text) <= self.range[1]
            if self.is_date:
                date.fromisoformat(text[:10])
        except ValueError:
            return False
        return re.fullmatch(self.pattern, text) is not None

    def __str__(self) -> str:
        if self.range:
            return f"a number from {self.range[0]} to {self.range[1]}"
        return self.words


@cache
def rules() -> dict[str, Rule]:
    """They are in a macro, because dbt checks its variables while it parses, before it has read any model's YAML."""
    import jinja2

    declared: dict[str, dict[str, Any]] = {}
    macro = (resources.DBT_PROJECT / "macros" / "known_settings.sql").read_text(encoding="utf-8")
    jinja2.Template(macro + "{{ known_settings() }}").render({"return": declared.update})
    return {name: Rule(**rule) for name, rule in declared.items()}


def checked(name: str, given: object) -> str:
    """The text to store. It is empty for the default."""
    if name not in rules():
        raise FinhealthError(f"There is no setting {name!r}. Choose from {', '.join(rules())}.")
    if given is None or given == "":
        return ""
    rule = rules()[name]
    text = str(given)
    if rule.is_list:
        words = given if isinstance(given, list | tuple) else text.split(",")
        text = ",".join(str(word).strip() for word in words).lower().replace(" ", "_")
    if not rule.allows(text):
        raise FinhealthError(f"The setting {name} can't be {str(given)!r}. Give {rule}.")
    return text
