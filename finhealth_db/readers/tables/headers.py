"""Understands a table's headers."""

import difflib
import re
from dataclasses import dataclass, replace
from functools import lru_cache

from finhealth_db.readers.base import Options
from finhealth_db.readers.formats.dates import from_serial, month_number
from finhealth_db.readers.tables.units import without_unit
from finhealth_db.schema.countries import COUNTRY_COLUMNS
from finhealth_db.schema.items import BY_RUBRIC, ITEMS
from finhealth_db.text import plain

MOST_COLUMNS = 5000
_SYNONYMS = {
    "company_id": "enterprise_number entity_number company_number ondernemingsnummer ondernemingsnr kbo kbo_nummer "
    "btw_nummer vat_number numero_d_entreprise numero_entreprise n_d_entreprise no_d_entreprise bce numero_bce "
    "numero_de_tva unternehmensnummer",
    "closing_date": "end_date period_end year_end accounting_period_end_date afsluitdatum afsluitingsdatum einddatum "
    "balansdatum einde_boekjaar date_de_cloture date_cloture cloture",
    "fiscal_year": "year financial_year boekjaar jaar exercice annee geschaftsjahr",
    "start_date": "period_start accounting_period_start_date begindatum startdatum begin_boekjaar date_de_debut date_debut",
    "filed_on": "filing_date deposit_date neerleggingsdatum date_de_depot",
    "format": "model_code schema model modele",
    "currency": "munt munteenheid valuta devise monnaie",
    "unit": "eenheid unite",
    "legal_form": "juridical_form juridical_form_code legal_form_code rechtsvorm forme_juridique rechtsform",
    "is_correction": "correction correction_flag",
    "reference": "reference_number",
    "name": "company_name entity_name denomination naam benaming bedrijfsnaam nom raison_sociale",
    "founded_on": "founded formation_date incorporation_date oprichtingsdatum date_de_creation date_de_constitution",
    "nace": "nace_code nacebel code_nace",
    "nace_version": "nace_revision",
    "auditor_remark": "",
    "output_gap": "",
    "postal_code": "zip zipcode zip_code postcode entity_postal_code code_postal",
    "failed_on": "failure_date bankruptcy_date faillissementsdatum date_de_faillite",
    "failed": "",
    "event": "gebeurtenis evenement",
    "event_date": "datum_gebeurtenis gebeurtenisdatum date_evenement date_de_l_evenement",
    "classification": "classification_code classificatie",
    "month": "maand mois",
    "overdue_amount": "",
    "exposure": "",
    "portfolio": "portefeuille",
    "loss_given_default": "lgd verlies_bij_wanbetaling perte_en_cas_de_defaut",
    "parent_id": "",
    "per_euro": "",
    "rate_date": "",
    "bucket": "",
    "rate": "",
    "cash_at_bank": "cash cash_and_equivalents cash_and_cash_equivalents liquide_middelen valeurs_disponibles",
    "total_assets": "balanstotaal totaal_activa total_de_l_actif total_du_bilan",
    "equity": "total_equity shareholders_equity eigen_vermogen capitaux_propres",
    "revenue": "sales turnover omzet chiffre_d_affaires",
    "net_income": "net_profit",
    "interest_expense": "interest",
    "operating_result": "operating_profit bedrijfsresultaat resultat_d_exploitation",
    "inventories": "inventory voorraden stocks",
}
_NAMES = {name.replace("_", ""): name for name in ITEMS} | {
    spelling.replace("_", ""): name for name, synonyms in _SYNONYMS.items() for spelling in [name, *synonyms.split()]
}
_COMPANY = ("company_id", "name", "founded_on", "legal_form", "nace", "nace_version", "postal_code", "failed_on")
_FILING = (
    "closing_date",
    "fiscal_year",
    "start_date",
    "filed_on",
    "format",
    "currency",
    "unit",
    "is_correction",
    "reference",
    "failed",
    "auditor_remark",
)
_LEDGER = (
    *("portfolio", "loss_given_default", "invoice", "due_date", "bucket", "currency", "unit", "credit_limit"),
    *("debit", "credit", "document_type"),
)
# For each kind, in the order in which they are tried: the fields that tell it, and the others that it takes.
KINDS = {
    "events": (("company_id", "event", "event_date"), ()),
    "overdue": (("company_id", "month", "overdue_amount"), ()),
    "exposures": (("name|customer_id|company_id", "exposure"), ("company_id", "customer_id", "name", *_LEDGER)),
    "filings": (("company_id", "closing_date|fiscal_year"), _COMPANY + _FILING),
    "activities": (("company_id", "nace", "classification"), ("nace_version",)),
    "output_gaps": (("fiscal_year", "output_gap"), ()),
    "companies": (("company_id",), (*_COMPANY, "parent_id")),
    "rates": (("currency", "per_euro", "rate_date"), ()),
    "matrix": (("bucket", "rate"), ()),
}
_MONEY_FIELDS = ("exposure", "overdue_amount", "credit_limit", "debit", "credit")
# Each is a fraction, which a file may also write in per cent.
SHARE_FIELDS = ("loss_given_default", "rate")
_NUMBER_FIELDS = (*_MONEY_FIELDS, *SHARE_FIELDS, "output_gap", "per_euro")
# Headers that may be the label, but as well a feature or a present state.
_LIKE_FAILED = (
    "bankrupt",
    "bankruptcy",
    "is_bankrupt",
    "failliet",
    "faillissement",
    "faillite",
    "default",
    "defaulted",
)


@dataclass(frozen=True)
class Column:
    """`role` is field, rubric (a blank is nil), item (a blank is unknown), extra or ignored."""

    header: str
    role: str
    name: str
    # It gives the country, whatever else its role does with it.
    is_country: bool = False
    # In an aged balance, the bucket whose amounts it holds.
    bucket: str | None = None

    @property
    def item(self) -> str | None:
        """Its column in statements."""
        if self.role == "rubric":
            return BY_RUBRIC[self.name].name if self.name in BY_RUBRIC else None
        return self.name if self.role == "item" else None

    @property
    def is_amount(self) -> bool:
        return self.role in ("rubric", "item")

    @property
    def is_number(self) -> bool:
        return self.is_amount or bool(self.bucket) or (self.role == "field" and self.name in _NUMBER_FIELDS)

    @property
    def is_money(self) -> bool:
        """The staff counts and hours of the notes (9086 to 9088, 9096, 9097) and the social balance are not."""
        if self.item:
            return ITEMS[self.item].is_money
        if self.role == "rubric":
            return not re.fullmatch("908[68]|909[67]|1(00|01|05|1[0-3]|2[01]|3[0-4]|5[01])[0-9]{1,2}P?", self.name)
        return bool(self.bucket) or (self.role == "field" and self.name in _MONEY_FIELDS)


def _code_that_became_a_date(text: str) -> str | None:
    """Excel reads 10/11, 10/15 and 10/49 as dates, and shows them as 10-Nov, okt/15, 1/10/1949 or a serial number."""
    if re.fullmatch("18172|(3[6-9]|4[0-9])[0-9]{3}", text):
        text = from_serial(int(text)).isoformat()
    parts = plain(re.sub("[T ]0?0:00(:00)?$", "", text)).split("_")
    numbers = [
        int(part) if re.fullmatch("[0-9]{1,4}", part) else month_number(part) if len(part) < 10 else None
        for part in parts
    ]
    if len(parts) not in (2, 3) or None in numbers or 10 not in numbers:
        return None
    numbers.remove(10)
    others = sorted(number or 0 for number in numbers)
    # Beside October stands the first of the month and a year, or a day and the year in which the file was opened.
    rest = others[-1] % 100 if others[0] == 1 else others[0]
    return f"10/{rest}" if rest in (11, 15, 49) else None


def rubric_code(header: str) -> str | None:
    """ "10/49", "10 / 49" and "code_10_49" are one rubric."""
    code = re.sub(r"^(code|rubric|rubriek|rubrique)_?", "", plain(header)).upper().replace("_", "/")
    if code in BY_RUBRIC:
        return code
    if mended := _code_that_became_a_date(header.strip()):
        return mended
    written = re.sub(r"\s|\.0$", "", header).upper()
    return written if re.fullmatch(r"[1-9][0-9]{0,4}(/[0-9]{1,3})?[ABP]?", written) else None


@lru_cache(4096)
def recognise(header: str) -> Column:
    if "%" in header and (column := recognise(header.replace("%", ""))).is_money:
        # "Equity %" is a ratio, not the equity.
        return Column(header, "extra", f"{plain(column.header)}_pct")
    if code := rubric_code(header):
        return Column(header, "rubric", code)
    if name := _NAMES.get(plain(header).replace("_", "")):
        return Column(header, "item" if name in ITEMS else "field", name)
    return replace(as_extra(header), is_country=plain(header) in COUNTRY_COLUMNS)


def as_extra(header: str) -> Column:
    return Column(header, "extra", plain(header).removeprefix("extra_"))


def renamed(header: str, options: Options) -> Column:
    matches = [theirs for theirs in options.renames if plain(theirs) == plain(header)]
    # The % sign tells "Equity %" from "Equity".
    exact = [theirs for theirs in matches if ("%" in theirs) == ("%" in header)]
    chosen = exact or [theirs for theirs in matches if "%" not in theirs]
    column = recognise(options.renames[chosen[0]] if chosen else header)
    return replace(column, header=header.strip())


def near_miss(column: Column) -> str | None:
    """The known name that an unknown header was probably meant to be."""
    if column.role != "extra" or column.is_country or plain(column.header).startswith("extra_") or "%" in column.header:
        return None
    if column.name in _LIKE_FAILED:
        return "failed"
    if (bare := recognise(without_unit(column.header))).is_amount and plain(column.header) == column.name:
        return bare.name
    codes = [
        code for code in re.findall(r"[0-9]+(?:/[0-9]+)?[AB]?", column.header) if code in BY_RUBRIC and len(code) > 2
    ]
    close = difflib.get_close_matches(column.name.replace("_", ""), _NAMES, 1, 0.87)
    return codes[0] if codes else _NAMES[close[0]] if close else None
