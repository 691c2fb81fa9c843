"""Reads the Norwegian register of accounts: its bulk XML, and the JSON of its web service."""

from collections import defaultdict
from decimal import Decimal
from typing import Any

from finhealth_db.readers.abroad.accounts import Accounts, converted
from finhealth_db.readers.abroad.tables import table
from finhealth_db.readers.base import Refusal, Source
from finhealth_db.readers.formats.documents import Element, member, text_at
from finhealth_db.readers.formats.xbrl import plain_number

ROOT = "deler"
# Each detail's tag in XML and its path in JSON.
_DETAILS = {
    "company_id": ("orgnr", "virksomhet/organisasjonsnummer"),
    "legal_form": ("orgform", "virksomhet/organisasjonsform"),
    "start_date": ("startdato", "regnskapsperiode/fraDato"),
    "closing_date": ("avslutningsdato", "regnskapsperiode/tilDato"),
    "currency": ("valutakode", "valuta"),
    "reference": ("journalnr", "journalnr"),
    "type": ("regnskapstype", "regnskapstype"),
    # J for the accounts of a company that is being wound up.
    "liquidation": ("avviklingsregnskap", "avviklingsregnskap"),
}
_IS_GROUP = {"S": False, "SELSKAP": False, "K": True, "KONSERN": True}


def _accounts(source: Source, details: dict[str, str], fields: list[tuple[str, str]]) -> Accounts:
    if (is_group := _IS_GROUP.get(kind := details.pop("type"))) is None:
        raise Refusal.of_cell(source.name, 0, "regnskapstype", kind, "is neither company nor group. Download it again.")
    is_in_liquidation = details.pop("liquidation") == "J"
    values: dict[str, set[Decimal]] = defaultdict(set)
    for key, text in fields:
        if text and key in table("norway").concepts:
            values[key].add(converted(source.name, f"{key} of {details['company_id']!r}", text, plain_number))
    amounts, balances = table("norway").amounts(values)
    return Accounts(details | {"country": "NO"}, amounts, balances, is_group, is_in_liquidation=is_in_liquidation)


def read_bulk(source: Source, root: Element) -> list[Accounts]:
    """The income statement and the balance sheet of a filing are two parts with the same head."""
    filings: dict[tuple[str, ...], list[tuple[str, str]]] = defaultdict(list)
    for part in root.iterfind("del"):
        head = tuple(part.findtext(f"hode/{tag}", "").strip() for tag, _ in _DETAILS.values())
        filings[head] += [
            (field.findtext("feltkode", "").strip(), field.findtext("sum", "").strip())
            for field in part.iterfind("info")
        ]
    return [_accounts(source, dict(zip(_DETAILS, head, strict=True)), fields) for head, fields in filings.items()]


def _leaves(filing: Any) -> list[tuple[str, str]]:
    found, waiting = [], [filing]
    while waiting:
        if isinstance(branch := waiting.pop(), dict):
            found += [(key, value) for key, value in branch.items() if isinstance(value, str)]
            waiting += branch.values()
    return found


def _json_details(filing: Any) -> dict[str, str]:
    details = {name: text_at(filing, *path.split("/")) for name, (_, path) in _DETAILS.items()}
    if member(filing, "avviklingsregnskap") is True:
        details["liquidation"] = "J"
    return details


def read_reply(source: Source, content: Any) -> list[Accounts] | None:
    """None for JSON that is not the register's."""
    filings = content if isinstance(content, list) else [content]
    if not any(member(filing, "regnskapsperiode") for filing in filings):
        return None
    return [_accounts(source, _json_details(filing), _leaves(filing)) for filing in filings]
