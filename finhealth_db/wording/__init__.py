"""What the tables and reports say to people, in English, Dutch and French.

phrases.csv has the sentences, labels.csv translates the labels of reasons, and activities.csv names the divisions of
NACE in our own short words. A phrase that holds only for Belgium has a twin for other countries, KEY_abroad.
"""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cache
from pathlib import Path
from typing import Any

from babel import Locale

from finhealth_db.errors import FinhealthError
from finhealth_db.schema.declared import feature_labels
from finhealth_db.schema.items import ITEMS

LANGUAGES = ("en", "nl", "fr")
NOTHING = "–"
_MARKS: dict[str, dict[str, str]] = {"en": {}, "nl": {",": ".", ".": ","}, "fr": {",": "\u202f", ".": ","}}


@cache
def _table(name: str) -> dict[str, dict[str, str]]:
    """By its first column."""
    with Path(__file__).with_name(f"{name}.csv").open(encoding="utf-8") as file:
        return {next(iter(row.values())): row for row in csv.DictReader(file, delimiter=";")}


def is_abroad(country: str | None) -> bool:
    """A company that states no country counts as Belgian."""
    return country not in (None, "BE")


def written_number(company_id: str, country: str | None = None) -> str:
    """A Belgian enterprise number as it is written: 0405.404.273. Any other id stays as it is."""
    if is_abroad(country):
        return company_id
    is_belgian = re.fullmatch("[01][0-9]{9}", company_id) and 97 - int(company_id[:8]) % 97 == int(company_id[8:])
    return f"{company_id[:4]}.{company_id[4:7]}.{company_id[7:]}" if is_belgian else company_id


def horizon_end(closing_date: date, days: int | None) -> date | None:
    """The last day on which a failure counts. Like the labels, a probability counts from the closing date."""
    return None if days is None else closing_date + timedelta(days)


def has_ended(closing_date: date, days: int | None, as_of: date) -> bool:
    end = horizon_end(closing_date, days)
    return end is not None and end <= as_of


@dataclass(frozen=True)
class Words:
    language: str = "en"
    # A terminal gets the hyphen, which can be pasted into a spreadsheet.
    minus: str = "-"
    abroad: bool = False

    def __post_init__(self) -> None:
        if self.language not in LANGUAGES:
            raise FinhealthError(f"There is no report in {self.language!r}. Choose from {', '.join(LANGUAGES)}.")

    def about(self, *countries: str | None) -> "Words":
        """The words for companies of these countries."""
        return replace(self, abroad=any(map(is_abroad, countries)))

    def knows(self, key: str) -> bool:
        return key in _table("phrases")

    def say(self, key: str, /, **values: object) -> str:
        """A phrase may have a singular and a plural with | between them. Its `count` chooses."""
        key = f"{key}_abroad" if self.abroad and self.knows(f"{key}_abroad") else key
        forms = _table("phrases")[key][self.language].split("|")
        written = {name: self.date(part) if isinstance(part, date) else part for name, part in values.items()}
        if isinstance(count := values.get("count"), int):
            written["count"] = self.number(count, 0)
        return forms[0 if count == 1 else -1].format(**written)

    def number(self, value: float | None, digits: int = 2) -> str:
        marks = str.maketrans(_MARKS[self.language] | {"-": self.minus})
        return NOTHING if value is None else f"{value:z,.{digits}f}".translate(marks)

    def signed(self, value: float, digits: int = 2) -> str:
        plus = "+" if round(value, digits) > 0 else ""
        return plus + self.number(value, digits)

    def percent(self, value: float | None, digits: int = 1) -> str:
        if value is None:
            return NOTHING
        sign = "\u202f%" if self.language == "fr" else "%"
        return self.number(100 * value, digits if abs(value) < 10 else 0) + sign

    def rate(self, value: float | None) -> str:
        """A probability, which is never rounded to nothing."""
        return "<" + self.percent(0.0001, 2) if value and value < 0.00005 else self.percent(value, 2)

    def share(self, value: float) -> str:
        """A share that someone chose, such as 45% or 37.5%."""
        return self.percent(value, 0 if round(100 * value, 1).is_integer() else 1)

    def period(self, closing_date: date, days: int | None) -> str:
        """Such as "within 3 years, from 2022-12-31 to 2025-12-30"."""
        end = horizon_end(closing_date, days)
        return self.say("period" if end else "period_open", within=self.horizon(days), start=closing_date, end=end)

    def period_end(self, closing_date: date, days: int | None, as_of: date) -> str:
        """Such as "to 2025-12-30" or "ended on 2025-12-30". Empty if the model states no horizon."""
        if days is None:
            return ""
        key = "period_ended" if has_ended(closing_date, days, as_of) else "period_until"
        return self.say(key, end=horizon_end(closing_date, days))

    def date(self, day: date | None) -> str:
        return NOTHING if day is None else f"{day:%Y-%m-%d}" if self.language == "en" else f"{day:%d/%m/%Y}"

    def value(self, value: float | None, unit: str) -> str:
        """A feature's value, in a unit of the view score_reasons."""
        if value is None:
            return NOTHING
        if unit in ("percent", "points"):
            return self.percent(value / 100 if unit == "points" else value)
        if unit == "flag" and value in (0, 1):
            return self.say("yes" if value else "no")
        if unit == "size" and value in (1, 2, 3):
            return self.say(f"size_{value:.0f}")
        if unit in ("years", "days"):
            return self.say(unit, count=round(value))
        return self.number(value, 0 if abs(value) >= 100 else 2 if abs(value) >= 0.1 or not value else 3)

    def label(self, english: str) -> str:
        """A label that has no translation, such as a user's own, is shown as it is."""
        return _table("labels").get(english, {}).get(self.language, english)

    def country(self, code: str) -> str:
        """A code that has no name is shown as it is."""
        return str(Locale(self.language).territories.get(code, code))

    def activity(self, company: Mapping[str, Any]) -> str | None:
        """For a row of company_details. NACE Rev. 1.1 has other divisions, so it gets the broad sector."""
        if not (nace := company["nace"]):
            return None
        division = company["nace_version"] != "1.1" and _table("activities").get(nace[:2])
        name = division[self.language] if division else self.say(f"sector_{company['sector']}")
        return f"{name} ({nace_code(nace)})"

    def class_name(self, row: Mapping[str, Any]) -> str:
        """The model's own word for a class, else its outlook."""
        label: str = row["class_label"] or ""
        return self.label(label if label and not label.startswith("decile") else row["outlook"] or "")

    def horizon(self, days: int | None) -> str:
        """Such as "within 3 years"."""
        if days is None:
            return self.say("within_unstated")
        years, rest = divmod(days, 365)
        is_whole = years and rest <= 1 + years // 4
        return self.say("within_years", count=years) if is_whole else self.say("within_days", count=days)

    def indicative(self, row: Mapping[str, Any]) -> str:
        """What the level of a row's probability assumes. Empty if failures gave it, or if there is no probability."""
        if row["assumed_rate"] is None or row["probability"] is None:
            return ""
        rate = self.percent(row["assumed_rate"], 2)
        return self.say("indicative", rate=rate, within=self.horizon(row["horizon_days"]))

    def model_name(self, model: str) -> str:
        """The models that a reader meets without choosing them have a name in plain words."""
        key = f"model_name_{model}"
        return self.say(key) if self.knows(key) else self.say("model_named", model=model)

    def reasons(self, row: Mapping[str, Any]) -> list[str]:
        """The codes in a row's `reasons`. Their meaning depends on its `status`, and on its model's `population`."""
        codes = row["reasons"].split(",") if row["reasons"] else []
        if row["status"] == "out_of_scope" and "country" in codes:
            # The model's other conditions are Belgian ones.
            codes = [code for code in codes if code in ("country", "unbalanced")]
        words = self.about(row["country"]) if "country" in row else self
        return [words._reason(code, row["status"], row.get("population") or "nbb") for code in codes]

    def _reason(self, code: str, status: str, population: str) -> str:
        keys = [f"missing_{code}"] if status == "missing_input" else [f"code_{code}_{population}", f"code_{code}"]
        if key := next(filter(self.knows, keys), None):
            return self.say(key)
        if status == "missing_input" and code not in ITEMS and (label := feature_labels().get(code)):
            return self.say("needs", item=self.say("quoted", text=self.label(label)))
        name = code.removeprefix("extra_").removesuffix("_unknown").removesuffix("_unseen")
        item = self.say(f"figure_{name}") if self.knows(f"figure_{name}") else name.replace("_", " ")
        if name.startswith("general_") and name in feature_labels():
            item = self.say("quoted", text=self.label(feature_labels()[name]))
        item = item if item.isupper() else item[0].lower() + item[1:]
        rubric = f" ({ITEMS[name].rubric})" if name in ITEMS and ITEMS[name].rubric and not self.abroad else ""
        assumed = "unseen" if code.endswith("_unseen") else "unknown"
        return self.say(
            {"missing_input": "needs", "out_of_scope": "uncovered"}.get(status, assumed), item=item + rubric
        )


def nace_code(digits: str) -> str:
    """49410 is written 49.410."""
    return f"{digits[:2]}.{digits[2:]}".rstrip(".")


ENGLISH = Words()
