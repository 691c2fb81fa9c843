"""A table's column of countries, and the rules that follow from it."""

import pytest
from helpers import filing, write_table
from reading import column, read


def rows_of(tmp_path, rows, **options):
    return read(write_table(tmp_path / "a.csv", rows), **options)


def test_a_country_is_a_name_in_three_languages_or_a_code_in_any_case(tmp_path, caplog):
    spellings = {
        "DK": ["dk", " DNK ", "Denmark", "DENEMARKEN", "danemark"],
        "BE": ["België", "Belgie", "belgique", "bel"],
        "GB": ["UK", "gbr", "United Kingdom", "Verenigd Koninkrijk", "Royaume-Uni"],
        "GR": ["EL", "Grèce"],
        "US": ["U.S.A.", "United States of America", "Etats-Unis"],
        "NL": ["The Netherlands", "Pays-Bas"],
        "NO": ["NO", "Noorwegen"],
        "NA": ["NAM", "Namibie"],
        "AD": ["AND"],
        "CZ": ["Czech Republic", "Czechia"],
    }
    pairs = [(code, text) for code, texts in spellings.items() for text in texts]
    rows = rows_of(tmp_path, [filing(f"C{n}", country=text) for n, (_, text) in enumerate(pairs)])
    assert column(rows, "country") == [code for code, _ in pairs]
    assert [row["extras"]["country"] for row in rows] == [text.strip() for _, text in pairs]
    assert not caplog.text


@pytest.mark.parametrize(("header", "kept"), [("Land", "land"), ("Pays", "pays"), ("Country code", "country_code")])
def test_a_synonym_gives_the_country_and_stays_an_extra_column(tmp_path, header, kept):
    (row,) = rows_of(tmp_path, [filing(**{header: "France"})])
    assert (row["country"], row["extras"]) == ("FR", {kept: "France"})


@pytest.mark.parametrize(
    ("kind", "cells"),
    [
        ("companies", {"name": "Alpha"}),
        ("events", {"event": "bankruptcy", "event_date": "2021-02-03"}),
        ("exposures", {"exposure": 5}),
        ("activities", {"nace": "41201", "classification": "main"}),
        ("overdue", {"month": "2021-02", "overdue_amount": 5}),
    ],
)
def test_every_kind_of_table_takes_a_country_from_a_column_or_from_set(tmp_path, caplog, kind, cells):
    (own,) = rows_of(tmp_path, [{"company_id": "552032542", "country": "fr", **cells}], constants={"country": "DK"})
    (given,) = rows_of(tmp_path, [{"company_id": "552032542", **cells}], constants={"country": "France"})
    for row in (own, given):
        assert (row["kind"], row["company_id"], row["country"]) == (kind, "552032542", "FR")
    assert "has no place for" not in caplog.text


@pytest.mark.parametrize(("text", "kept"), [("Atlantis", "Atlantis"), ("56", 56), ("EU", "EU")])
def test_what_is_no_country_is_kept_with_a_warning(tmp_path, caplog, text, kept):
    (row,) = rows_of(tmp_path, [filing(country=text)])
    assert (row.get("country"), row["extras"]) == (None, {"country": kept})
    assert f'row 2: "{text}" in country is not a known country' in caplog.text


@pytest.mark.parametrize("cells", [{"land": [1500, 0]}, {"land": ["YES", "NO"]}, {"extra_country": ["DK", "FR"]}])
def test_land_as_an_asset_or_a_flag_and_a_declared_extra_column_give_no_country(tmp_path, caplog, cells):
    ((header, texts),) = cells.items()
    rows = rows_of(tmp_path, [filing(f"C{n}", **{header: text}) for n, text in enumerate(texts)])
    assert column(rows, "country") == [None, None]
    assert not caplog.text


def test_na_is_namibia_only_with_set_or_beside_its_currency(tmp_path, caplog):
    table = [filing("A", country="NA", currency="EUR"), filing("B", country="NA", currency="NAD")]
    assert column(rows_of(tmp_path, table), "country") == [None, "NA"]
    assert "For Namibia, write NAM" in caplog.text
    assert column(rows_of(tmp_path, [filing()], constants={"country": "NA"}), "country") == ["NA"]


def test_only_a_belgian_number_is_rewritten(tmp_path):
    rows = rows_of(tmp_path, [filing("552032542", country=country) for country in ("FR", "BE", "")])
    assert column(rows, "company_id") == ["552032542", "0552032542", "0552032542"]


def test_a_legal_form_is_read_by_the_rules_of_its_country(tmp_path, caplog):
    forms = {
        "public_limited": [("DK", "A/S"), ("GB", "plc"), ("NO", "ASA"), ("US", "Inc."), ("EE", "AS"), ("FR", "S.A.")],
        "private_limited": [("DK", "ApS"), ("GB", "Ltd"), ("DE", "GmbH"), ("FR", "SAS"), ("FR", "SARL"), ("NO", "AS"),
                            ("ES", "S.L."), ("DK", "Private limited company - ApS"), ("BE", "610")],
        "cooperative": [("BE", "CV"), ("", "CV"), ("NO", "SA")],
        "other": [("NL", "CV"), ("IT", "S.a.s."), ("FR", "014"), ("", "ApS")],
    }  # fmt: skip
    cases = [(form, *case) for form, stated in forms.items() for case in stated]
    rows = rows_of(tmp_path, [filing(country=country, legal_form=stated) for _, country, stated in cases])
    assert [(row["legal_form"], row["country"] or "", row["legal_form_stated"]) for row in rows] == cases
    assert '"014" in legal_form is not a known legal form in its country' in caplog.text


def test_a_foreign_postal_code_is_kept_as_written(tmp_path):
    codes = ["EC1A 1BB", "01000", "1012 AB", "00-950"]
    assert column(rows_of(tmp_path, [filing(country="GB", postal_code=code) for code in codes]), "postal_code") == codes
