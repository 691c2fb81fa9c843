"""A country is a subclass of Country and one entry in the detection. Ruritania is invented."""

import re

import pyarrow as pa
import pytest
from helpers import filing, write_consult, write_table
from reading import column, read

from finhealth_db.readers import detect
from finhealth_db.readers.base import Reading, Refusal
from finhealth_db.readers.country import Country, Spellings


def ruritanian_number(text):
    found = re.fullmatch("RU-?([0-9]{4})", text, re.IGNORECASE)
    return f"RU{found[1]}" if found else None


class Ruritania(Country):
    spellings = Spellings(
        ruritanian_number,
        changed_ids="^[Rr][Uu]",
        legal_form={"Zenda Guild": "cooperative"}.get,
        form={"R1": ("r1", "micro")}.get,
    )

    def read_xml(self, source, root, report, options):
        if root.tag != "ruritania":
            return None
        row = {"company_id": root.get("id"), "closing_date": root.get("closing"), "total_assets": root.get("assets")}
        return [Reading("filings", iter([pa.Table.from_pylist([row | {"row_number": 1, "has_amounts": True}])]))]


@pytest.fixture(autouse=True)
def _with_ruritania(monkeypatch):
    monkeypatch.setattr(detect, "COUNTRIES", [Ruritania, *detect.COUNTRIES])


def test_a_folder_may_hold_the_filings_of_both_countries(tmp_path):
    (tmp_path / "a.xml").write_text('<ruritania id="RU0001" closing="2020-12-31" assets="700"/>')
    write_consult(tmp_path / "b.csv")
    rows = read(tmp_path)
    assert column(rows, "company_id") == ["RU0001", "A"]
    assert column(rows, "total_assets") == ["700", "400000"]


def test_a_table_may_mix_their_spellings(tmp_path):
    table = [
        filing("ru-0001", legal_form="Zenda Guild", format="R1"),
        filing("BE0405404273", legal_form="NV", format="m02-f"),
        filing("rugby", legal_form="BV", format="abbreviated"),
    ]
    rows = read(write_table(tmp_path / "a.csv", table))
    assert column(rows, "company_id") == ["RU0001", "0405404273", "rugby"]
    assert column(rows, "legal_form") == ["cooperative", "public_limited", "private_limited"]
    assert column(rows, "format") == ["micro", "full", "abbreviated"]
    assert column(rows, "form_code") == ["r1", "m02", None]


def test_a_command_takes_its_numbers_in_any_spelling():
    assert detect.company_key("ru-0001") == "RU0001"


def test_xml_that_no_country_knows_is_still_refused(tmp_path):
    (tmp_path / "a.xml").write_text("<atlantis/>")
    with pytest.raises(Refusal, match="it is XML, but not an XBRL filing"):
        read(tmp_path)
