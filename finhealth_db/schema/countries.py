"""Recognises a country by its code or name. The vocabulary is Unicode's CLDR, which Babel carries."""

import re
from functools import cache

from finhealth_db.text import plain

# The extra columns that give the country, the most trusted first.
COUNTRY_COLUMNS = (
    "country", "country_code", "country_iso_code", "country_iso", "iso_country", "country_name",
    "pays", "code_pays", "landcode", "land_code", "land",
)  # fmt: skip
# In English it is an asset, and in German a state.
DOUBTFUL_COLUMN = "land"
# The code that ISO 3166 leaves to its users, and that is customary for an unknown country. With none, it would be Belgium.
UNKNOWN_COUNTRY = "ZZ"

_LANGUAGES = ("en", "nl", "fr", "de")
# Groups of countries and placeholders, which CLDR lists among the countries.
_NO_COUNTRIES = {"EU", "EZ", "QO", "UN", "XA", "XB", "ZZ"}
_OTHER_NAMES = {
    "CD": "Democratic Republic of the Congo",
    "CI": "Ivory Coast",
    "CZ": "Czech Republic, République tchèque",
    "GB": "UK, U.K., Great Britain, England, Scotland, Wales, Northern Ireland, Groot-Brittannië, Engeland, "
    "Grande-Bretagne, Angleterre, United Kingdom of Great Britain and Northern Ireland",
    "GR": "EL",
    "HK": "Hong Kong",
    "IE": "Republic of Ireland",
    "KR": "Republic of Korea, Korea Republic of",
    "LU": "Grand Duchy of Luxembourg, Grand-Duché de Luxembourg, Groothertogdom Luxemburg",
    "MD": "Republic of Moldova",
    "MO": "Macao, Macau",
    "NL": "Holland",
    "RU": "Russian Federation",
    "SK": "Slovak Republic",
    "TR": "Turkey",
    "US": "United States of America, États-Unis d'Amérique, Verenigde Staten van Amerika",
}


def _squeezed(text: str) -> str:
    """ "Bosnia & Herzegovina" and "bosnia and herzegovina" are one spelling."""
    return "".join(re.sub("^saint$", "st", word) for word in plain(text).split("_") if word not in ("the", "and"))


@cache
def _codes() -> dict[str, str]:
    from babel.core import Locale, get_global

    codes = {code for code in map(str, Locale("en").territories) if code.isalpha()} - _NO_COUNTRIES
    names = [(name, code) for language in _LANGUAGES for code, name in Locale(language).territories.items()]
    names += [(name, code) for code, others in _OTHER_NAMES.items() for name in others.split(",")]
    names += [
        (alias, successors[0])
        for alias, successors in get_global("territory_aliases").items()
        if re.fullmatch("[A-Z]{3}", alias) and len(successors) == 1
    ]
    names += [(code, code) for code in codes if code != "NA"]
    return {_squeezed(name): code for name, code in names if code in codes}


def country_code(text: str) -> str | None:
    """The ISO 3166 alpha-2 code, or None for a text that is no country. So is NA, which mostly marks a blank."""
    return _codes().get(_squeezed(text)) if any(map(str.isalpha, text)) else None


def are_countries(texts: list[str]) -> bool:
    """Whether a doubtful column with these distinct texts holds countries, and not YES and NO, say."""
    return 2 * sum(country_code(text) is not None for text in texts) > len(texts)
