"""Reads the cells that describe a company or a filing. Each function takes a text that is not blank."""

import re
from collections.abc import Sequence

from finhealth_db.progress import log
from finhealth_db.readers.base import BadValue
from finhealth_db.readers.country import Spellings
from finhealth_db.readers.formats.numerals import BLANKS
from finhealth_db.schema.items import FIRST_YEAR, LAST_YEAR
from finhealth_db.text import plain, printable, quoted

_FORMAT_WORDS = {
    "full": "full volledig vol complet vollstandig",
    "abbreviated": "abbreviated abridged abbr verkort vkt abrege verkurzt small abbreviated_or_micro",
    "micro": "micro mic mikro",
    "association": "association vzw asbl npo",
    "consolidated": "consolidated geconsolideerd consolide konsolidiert",
    "other": "other",
}
# Each event that the views know, and its other spellings without the words of _OPENING.
EVENTS = {
    "bankruptcy": "bankrupt bankruptcies faillissement failliet faillietverklaring faling faillite failli faillie "
    "konkurs konkurseroffnung faillite_avec_excusabilite faillite_avec_inexcusabilite "
    "faillissement_met_verschoonbaarheid faillissement_met_niet_verschoonbaarheid "
    "sluiting_faillissement cloture_faillite",
    "bankruptcy_revoked": "intrekking_faillissement retractation_faillite",
    "judicial_administration": "gerechtelijk_akkoord gerechtelijk_akkoord_voor_faling concordat concordat_judiciaire "
    "concordat_judiciaire_avant_faillite",
    "judicial_reorganisation": "judicial_reorganization reorganisation reorganization gerechtelijke_reorganisatie "
    "reorganisation_judiciaire wco prj redressement_judiciaire opschorting_gerechtelijke_reorganisatie "
    "sursis_reorganisation_judiciaire",
    "reorganisation_ended": "reorganization_ended einde_opschorting fin_sursis",
    "liquidation": "vereffening invereffeningstelling liquidated liquidation_volontaire "
    "vrijwillige_vereffening vrijwillige_ontbinding_vereffening dissolution_volontaire_liquidation",
    "liquidation_revoked": "",
    "liquidation_closed": "sluiting_vereffening cloture_liquidation",
    "dissolution": "ontbinding ontbonden dissolved dissoute vrijwillige_ontbinding gerechtelijke_ontbinding "
    "ontbinding_rechtswege dissolution_volontaire dissolution_judiciaire dissolution_plein_droit "
    "gerechtelijke_ontbinding_nietigheid dissolution_judiciaire_ou_nullite",
    "merger": "merged fusie fusion fusie_door_overneming fusion_par_absorption",
    "failure": "failed",
}
# Words that only say that a procedure began. One that could mean a request or a withdrawal must never be here.
_OPENING = re.compile(
    "open(ing|ed)?|ouverture|declar(ed|ation|ee?)|verklaard|uitgesproken|prononcee|procedure|proceedings|"
    "judge?ment|jugement|vonnis|declaratif|mise|staat|etat|in|en|of|the|van|het|de|du|la|d"
)


def _lookup(words: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, text in words.items() for word in text.split()}


_FORMATS, _EVENT_NAMES = _lookup(_FORMAT_WORDS), _lookup(EVENTS) | {name: name for name in EVENTS}
_FLAGS = _lookup(
    {
        "yes": "1 1_0 1_00 true t yes y ja oui waar vrai wahr",
        "no": "0 0_0 0_00 false f no n nee neen non nein onwaar faux falsch",
    }
)
_CLASSIFICATIONS = _lookup(
    {
        "main": "main primary hoofd hoofdactiviteit principal principale",
        "secondary": "seco secondary anci ancillary neven nevenactiviteit secondaire",
    }
)


def text(cell: str) -> str:
    return printable(cell).strip()


def company_id(cell: str, countries: Sequence[Spellings]) -> str:
    """A country's company number is stored in one spelling. Any other id stays as it is."""
    given = text(cell)
    if len(given) > 200:
        raise BadValue("is longer than 200 characters, too long for an id.")
    if re.fullmatch(r"[0-9]([.,][0-9]+)?E\+[0-9]+", given, re.IGNORECASE):
        raise BadValue("is a number that a spreadsheet has rounded. Format the column as text, and save it again.")
    return next(filter(None, (country.company_number(given) for country in countries)), given)


def own_number(cell: str) -> str:
    """A user's number for a customer. A workbook or a DataFrame may have made 1001.0 of it."""
    return re.sub(r"^([0-9]+)[.,]00?$", r"\1", company_id(cell, ()))


def fiscal_year(cell: str) -> int:
    found = re.fullmatch(r"(?:FY ?)?([0-9])[., ]?([0-9]{3})(?:[.,]00?)?", cell.strip(), re.IGNORECASE)
    if not found or not FIRST_YEAR <= (year := int(found[1] + found[2])) <= LAST_YEAR:
        raise BadValue(
            f"is not a year from {FIRST_YEAR} to {LAST_YEAR}. For a full date, name the column closing_date."
        )
    return year


def month(cell: str) -> int | None:
    """Its number. A vendor writes 0 for one that is unknown."""
    if not (found := re.fullmatch(r"(0?[0-9]|1[0-2])(?:[.,]00?)?", cell.strip())):
        raise BadValue("is not a month from 1 to 12. Correct it, or leave the cell blank.")
    return int(found[1]) or None


def legal_form(cell: str, countries: Sequence[Spellings]) -> str | None:
    return next(filter(None, (country.legal_form(cell) for country in countries)), None)


def warn_of_legal_forms(source: str, texts: set[str]) -> None:
    log.warning(
        "%s: the legal form %s is not known, so nbb_2011 does not cover it. If it is an NV, BV or CV, write that.",
        source,
        ", ".join(map(quoted, sorted(texts)[:5])),
    )


def _form(cell: str, countries: Sequence[Spellings]) -> tuple[str, str] | None:
    return next(filter(None, (country.form(cell) for country in countries)), None)


def form_code(cell: str, countries: Sequence[Spellings]) -> str | None:
    return form[0] if (form := _form(cell, countries)) else None


def filing_format(cell: str, countries: Sequence[Spellings]) -> str:
    if form := _form(cell, countries):
        return form[1]
    if name := _FORMATS.get(re.sub("^(schema|modele?)_|_(schema|model|format)$", "", plain(cell))):
        return name
    raise BadValue("is not a format. Write full, abbreviated, micro, association, consolidated or a code such as m02.")


def currency(cell: str) -> str:
    code = {"€": "EUR", "EURO": "EUR", "£": "GBP"}.get(cell.strip().upper(), cell.strip().upper())
    if not re.fullmatch("[A-Z]{3}", code):
        raise BadValue("is not a currency. Write its three-letter code, such as EUR.")
    return code


def unit(cell: str) -> int:
    digits = re.sub(r"[.,]00?$|[., \u00a0]", "", cell.strip())
    if not re.fullmatch("10{0,9}", digits):
        raise BadValue("is not a unit. Write 1, 1000 or another power of ten.")
    return int(digits)


def flag(cell: str) -> bool:
    if cell.strip().startswith("-") or plain(cell) not in _FLAGS:
        raise BadValue("is neither 0 nor 1. Write 1 for yes and 0 for no, or leave the cell blank.")
    return _FLAGS[plain(cell)] == "yes"


def nace(cell: str) -> str:
    """Only the digits are kept: "F 41.201" gives 41201."""
    found = re.fullmatch(r"[A-V]? ?([0-9]{1,2})[.,]([0-9.]{1,6})|[A-V]? ?([0-9]{2,7})(?:\.0)?", cell.strip().upper())
    if not found or len(code := found[3] or found[1].zfill(2) + found[2].replace(".", "")) > 7:
        raise BadValue("is not a NACE code. Write its digits, such as 41201 or 41.20.")
    return code


def nace_version(cell: str) -> str:
    """The Belgian register names a version by its year."""
    versions = {"1_1": "1.1", "2003": "1.1", "2": "2", "2_0": "2", "2008": "2", "2_1": "2.1", "2025": "2.1"}
    if (given := re.sub("^(nace_?)?(rev_?)?|(?<=[0-9]{4})_0$", "", plain(cell))) not in versions:
        raise BadValue("is not a version of NACE. Write 1.1, 2 or 2.1.")
    return versions[given]


def postal_code(cell: str) -> str:
    return re.sub(r"^([0-9]+)\.0$", r"\1", text(cell))


def is_main(cell: str) -> bool:
    if plain(cell) not in _CLASSIFICATIONS:
        raise BadValue("is not a classification. Write main or secondary.")
    return _CLASSIFICATIONS[plain(cell)] == "main"


def event(cell: str) -> str:
    if not re.fullmatch("[a-z0-9_]{1,100}", name := plain(cell)):
        raise BadValue("is not the name of an event. Write a word or two, such as bankruptcy.")
    return _EVENT_NAMES.get("_".join(word for word in name.split("_") if not _OPENING.fullmatch(word)), name)


def portfolio(cell: str) -> str | None:
    """NA may be North America."""
    return None if text(cell) != "NA" and text(cell).lower() in BLANKS else text(cell)
