"""Reads the dates of inline XBRL, in the formats of its transformation registries 1 to 5.

The name of a format says the order of the parts and the language: date-day-monthname-year-da reads "31. maj 2024".
Names come here without their hyphens, which older registries do not have.
"""

import calendar
import re
import unicodedata
from datetime import date, timedelta
from functools import cache

from babel import Locale, localedata

from finhealth_db.readers.formats.dates import with_century

# The first registry names the order by where it is usual.
_OLD_NAMES = {
    **dict.fromkeys(["datedoteu", "dateslasheu", "datelonguk", "dateshortuk"], "datedaymonthyear"),
    **dict.fromkeys(["datedotus", "dateslashus", "datelongus", "dateshortus"], "datemonthdayyear"),
    "calindaymonthyear": "dateinddaymonthyear",
}
# The endings of older names that are no language's code.
_LANGUAGES = {"dk": "da", "in": "hi", "uk": "en", "us": "en", "eu": "en", "jp": "en", "cjk": "en", "": "en"}
# Spellings that the registries allow and Babel lacks.
_OTHER_SPELLINGS = {
    "bg": {"ян": 1},
    "cy": {"faw": 3, "fai": 5, "feh": 6, "ngor": 7, "fed": 9, "dach": 11, "nhach": 11, "thach": 11, "rag": 12},
    "de": {"jaen": 1, "maer": 3},
    "el": {"αριλ": 4},
    "lt": {"rgp": 8, "rgs": 9, "spl": 10, "grd": 12},
}
_MONTHS_OUTSIDE_BABEL = {
    "roman": ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"],
    # India's national calendar.
    "saka": [
        "chaitra caitra चैत्र", "vaisakha वैशाख", "jyaistha jyeshtha ज्येष्ठ", "asadha ashadha आषाढ",
        "sravana shravana श्रावण सावन", "bhadra भाद्रपद", "asvina ashvin आश्विन", "kartika कार्तिक",
        "agrahayana margasirsa अग्रहायण अगहन मार्गशीर्ष", "pausa पौष", "magha माघ", "phalguna फाल्गुन",
    ],
}  # fmt: skip
# The year before the first of each Japanese era, by the first character of its name.
_ERAS = {"明": 1867, "大": 1911, "昭": 1925, "平": 1988, "令": 2018}
_LETTERS_OF_A_MONTH = 3


def _words(text: str) -> list[str]:
    """In lower case, and without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.findall(r"[^\d\s.,/()'’–-]+", bare)


@cache
def _months(language: str) -> dict[str, int]:
    """The number of each month, by each of its spellings."""
    spellings = list(_OTHER_SPELLINGS.get(language, {}).items())
    if language in _MONTHS_OUTSIDE_BABEL:
        spellings += [(names, number) for number, names in enumerate(_MONTHS_OUTSIDE_BABEL[language], 1)]
    elif localedata.exists(language):
        for widths in Locale.parse(language).months.values():
            for width in ("wide", "abbreviated"):
                spellings += [(name, number) for number, name in widths[width].items()]
    return {word: number for names, number in spellings for word in _words(names)}


def _shared_letters(word: str, name: str) -> int:
    return max(length for length in range(len(name) + 1) if word.startswith(name[:length]))


def _months_meant(word: str, language: str) -> set[int]:
    """A word may be cut short or declined, so the names that share most of its first letters count."""
    months = _months(language)
    if word in months:
        return {months[word]}
    if language == "roman":
        return set()
    shared = {name: _shared_letters(word, name) for name in months}
    most = max([_LETTERS_OF_A_MONTH, *shared.values()])
    return {months[name] for name, letters in shared.items() if letters == most}


def _parts(text: str, order: list[str], language: str) -> dict[str, str]:
    """The digits of the day, month and year. Raises ValueError if the text has too many or too few."""
    numbers = re.findall(r"\d+", text)
    if len(numbers) < len(order):
        (month,) = {month for word in _words(text) for month in _months_meant(word, language)}
        numbers.insert(order.index("month"), str(month))
    return dict(zip(order, numbers, strict=True))


def _full_year(digits: str) -> int:
    """The registries put a short year after 2000. We keep it out of the future, as for a company formed in '99."""
    year = int(digits)
    if len(digits) > 2:
        return year
    return with_century(year)


def _from_saka(year: int, month: int, day: int) -> date:
    """The year starts on 22 March, or a day earlier in a leap year. Its second month always starts on 21 April."""
    year += 78 if year >= 100 else 1978
    lengths = [31 if calendar.isleap(year) else 30, 31, 31, 31, 31, 31, 30, 30, 30, 30, 30, 30]
    if not (1 <= month <= 12 and 1 <= day <= lengths[month - 1]):
        raise ValueError
    new_year = date(year, 4, 21) - timedelta(lengths[0])
    return new_year + timedelta(sum(lengths[: month - 1]) + day - 1)


def _read(name: str, text: str) -> str:
    order = re.findall("day|month|year", name)
    ending = re.split("day|monthname|month|year", name)[-1]
    if name.startswith("dateind"):
        parts = _parts(text, order, "saka")
        return str(_from_saka(int(parts["year"]), int(parts["month"]), int(parts["day"])))
    if "erayear" in name:
        # The first year of an era is written with a word.
        parts = _parts(text.replace("元", "1"), order, "en")
        parts["year"] = str(_ERAS[text[:1]] + int(parts["year"]))
    else:
        parts = _parts(text, order, "roman" if "roman" in name else _LANGUAGES.get(ending, ending))
    # With no year, a leap year lets 29 February pass.
    day = date(_full_year(parts.get("year", "2000")), int(parts["month"]), int(parts.get("day", "1"))).isoformat()
    if "year" not in parts:
        return f"--{day[5:]}"
    return day if "day" in parts else day[:7]


def iso_date(format_name: str, text: str) -> str | None:
    """2024-12-31, or 2024-12 or --12-31 for a format with two parts. None unless the text is a date in that format."""
    name = _OLD_NAMES.get(format_name, format_name)
    if not name.startswith("date") or "month" not in name:
        return None
    try:
        return _read(name, text)
    except (ValueError, KeyError, OverflowError):
        return None
