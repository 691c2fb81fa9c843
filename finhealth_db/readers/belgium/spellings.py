"""Enterprise numbers, and the codes of the National Bank's forms and deposits."""

import re

from stdnum.be import vat

from finhealth_db.readers.belgium.legal_forms import legal_form
from finhealth_db.readers.country import Spellings
from finhealth_db.text import plain

_FORM_CODES = {
    "full": ("m02", "m82"),
    "abbreviated": ("m01", "m81"),
    "micro": ("m07", "m87"),
    "association": ("m04", "m05", "m08"),
    "consolidated": ("m120", "m121", "m122", "m123"),
}


def enterprise_number(text: str) -> str | None:
    """The ten digits of a valid number in any spelling."""
    digits = re.sub(r"^BE|[.,]00?$|[-., '\u00a0\u202f]", "", text.upper())
    return digits.zfill(10) if re.fullmatch("[0-9]{9,10}", digits) and vat.is_valid(digits) else None


def form(cell: str) -> tuple[str, str] | None:
    if not (found := re.fullmatch(r"(m[0-9]{2,3})(_[a-z])*", plain(cell))):
        return None
    return found[1], next((name for name, codes in _FORM_CODES.items() if found[1] in codes), "other")


def is_other_documents(cell: str) -> bool:
    """The accounts (m81-a) and the other documents (m81-o) may be deposited apart, or together (m81-f)."""
    return re.fullmatch(r"m[0-9]{2,3}_o(_[a-z])*", plain(cell)) is not None


def is_correcting_deposit(cell: str) -> bool:
    return plain(cell) in ("correction", "verbetering", "rectification", "berichtigung")


BELGIAN = Spellings(enterprise_number, changed_ids="^([0-9]{9}$|[Bb])", legal_form=legal_form, form=form)
