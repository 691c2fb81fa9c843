"""Finds the id of a company's official filings in its VAT number, its SIRET or its national number."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from stdnum import exceptions
from stdnum.be import vat as be_vat
from stdnum.dk import cvr
from stdnum.eu import vat as eu_vat
from stdnum.fr import siren, siret, tva
from stdnum.gb import vat as gb_vat
from stdnum.no import orgnr

from finhealth_db.readers.belgium.spellings import enterprise_number

# What people write before or after a number, and the country that it implies.
_LABELS = {
    "BTW": "", "TVA": "", "VAT": "", "MWST": "", "NR": "", "N°": "",
    "KBO": "BE", "BCE": "BE", "RPR": "BE", "RPM": "BE",
    "SIREN": "FR", "SIRET": "FR", "RCS": "FR",
    "CVR": "DK",
    "ORG": "NO", "ORGNR": "NO", "MVA": "NO",
}  # fmt: skip
_LABEL = re.compile(rf"(?<![A-Z])({'|'.join(_LABELS)})(?=BE|FR|DK|NO|[^A-Z]|$)")


class Official(NamedTuple):
    company_id: str
    country: str


def _french(number: str) -> str:
    if len(number) == 11:
        return "FR" + str(siren.validate(tva.validate(number)[2:]))
    return "FR" + str(siret.to_siren(siret.validate(number)) if len(number) == 14 else siren.validate(number))


def _belgian(number: str) -> str:
    return enterprise_number(be_vat.validate(number)) or number


# Each takes a number without its country's code, and raises stdnum's errors.
_REGISTERS: dict[str, Callable[[str], str]] = {
    "BE": _belgian,
    "DK": lambda number: f"DK{cvr.validate(number)}",
    "FR": _french,
    "NO": lambda number: f"NO{orgnr.validate(number)}",
}


def _split(written: str, country: str | None) -> tuple[str, str]:
    """The country whose number it is, which may be empty, and the bare number."""
    text = written.upper()
    implied = next(filter(None, map(_LABELS.get, _LABEL.findall(text))), country or "")
    number = re.sub(r"[.,]00?$|[\W_]", "", _LABEL.sub("", text))
    if re.match("[A-Z]{2}.{8}", number):
        return number[:2], number[2:]
    if not implied and re.fullmatch("[0-9]{14}", number):
        return "FR", number
    return implied, number


def official_number(written: str, country: str | None = None) -> Official | None:
    """ "FR 11 123 456 782" gives FR123456782. A VAT number names its own country, whatever the customer's address."""
    country, number = _split(written, country)
    if country in _REGISTERS:
        with suppress(exceptions.ValidationError):
            return Official(_REGISTERS[country](number), country)
    return None


def has_wrong_check_digit(written: str, country: str | None = None) -> bool:
    """Whether it has the form of a known kind of number, and can't be one. Ten digits alone are a Belgian one."""
    register, number = _split(written, country)
    if not register and re.fullmatch("[01][0-9]{9}", number):
        register = "BE"
    try:
        if register in _REGISTERS:
            _REGISTERS[register](number)
        elif register and written.upper().lstrip().startswith(register):
            (gb_vat if register == "GB" else eu_vat).validate(register + number)
    except exceptions.InvalidChecksum:
        return True
    except exceptions.ValidationError:
        pass
    return False
