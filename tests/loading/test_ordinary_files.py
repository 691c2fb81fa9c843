"""Files with something ordinary in them, from the file to the score. All companies and amounts are invented."""

import pytest
from helpers import SOUND, filing, write_consult, write_table
from reading import FAULTS

from finhealth_db import FinhealthError


@pytest.fixture(scope="module")
def shared(embedded):
    yield from embedded.lend(embedded.template)


@pytest.fixture
def db(shared):
    shared.rows("delete from companies")
    return shared


def classes(db):
    return {row["company_id"]: row["health_class"] for row in db.rows("select * from financial_health")}


def test_a_hidden_sheet_is_left_out_with_a_note(db, caplog):
    db.api.load(FAULTS / "hidden_sheet.xlsx")
    assert classes(db) == {"H1": 8}
    assert "sheet Old draft is hidden, and is left out" in caplog.text


def test_an_error_in_an_extra_column_is_unknown(db, caplog):
    db.api.load(FAULTS / "error_cell.xlsx")
    assert classes(db) == {"D1": 2, "D2": 2}
    assert db.rows("select company_id, extras from filing_extras") == [
        {"company_id": "D1", "extras": {"my_ratio": 1.5}}
    ]
    assert 'row 3: "#DIV/0!" in my_ratio is an error, or a formula with no result, and counts as unknown' in caplog.text


def test_an_error_in_an_amount_costs_only_its_row(db):
    file, as_amount = FAULTS / "error_cell.xlsx", {"my_ratio": "76A"}
    with pytest.raises(FinhealthError, match='row 3: "#DIV/0!" in my_ratio is an error'):
        db.api.load(file, map=as_amount)
    assert len(db.api.load(file, map=as_amount, skip_bad=True).attrs["refused"]) == 1
    assert classes(db) == {"D1": 2}


def test_the_residue_of_a_subtraction_is_0(db):
    db.api.load(FAULTS / "residue.csv")
    assert db.value("select net_income from statements") == 0


def test_a_row_of_totals_is_no_company(db, caplog):
    db.api.load(FAULTS / "total_row.csv")
    assert db.column("select company_id from companies order by 1") == ["0999000129", "0999000228"]
    assert 'row 4 ("Total") is a row of totals, and is left out' in caplog.text


def test_flags_and_percentages_are_features_and_text_is_not(db):
    db.api.load(FAULTS / "flags.csv")
    assert db.column("select extras from filing_extras order by company_id") == [
        {"has_lien": 1, "margin_pct": 0.045, "rating": "A"},
        {"has_lien": 0, "margin_pct": 0.12, "rating": "B"},
    ]
    assert {"has_lien", "margin_pct", "rating"} & set(db.column("select name from extra_columns")) == {
        "has_lien",
        "margin_pct",
    }


@pytest.mark.parametrize(("known", "stored"), [("Official", "Official"), ("", "Mijn klant")])
def test_a_list_of_debtors_gives_exposures_and_its_names_only_fill_gaps(db, tmp_path, known, stored):
    db.api.load(write_table(tmp_path / "a.csv", [{"company_id": "0999000129", "name": known}]))
    db.api.load(FAULTS / "debtors.csv")
    assert db.row("select name, exposure from exposures join companies using (company_id)") == {
        "name": stored,
        "exposure": 1000,
    }


@pytest.mark.parametrize("order", [("original", "correction"), ("correction", "original")])
@pytest.mark.parametrize("together", [True, False])
def test_a_correction_in_xbrl_wins_in_any_order(db, order, together):
    files = [FAULTS / f"xbrl_correction/2024-{name}.xbrl" for name in order]
    for batch in [files] if together else [[file] for file in files]:
        db.api.load(*batch)
    assert classes(db) == {"0999001119": 7}


def test_a_references_own_number_wins_over_set(db, caplog):
    db.api.load(FAULTS / "json_two_companies", set={"company_id": "0999001218"})
    assert db.rows("select company_id, nace, filings.legal_form from filings join companies using (company_id) order by 1") == [
        {"company_id": number, "nace": "62020", "legal_form": "private_limited"} for number in ("0999001218", "0999001317")
    ]  # fmt: skip
    assert "--set company_id does not apply to" in caplog.text


def test_a_correction_of_the_other_documents_leaves_the_accounts_current(db, tmp_path, caplog):
    write_consult(tmp_path / "accounts.csv", SOUND, Model_code="m81-a")
    write_consult(tmp_path / "other.csv", {"1003": 4, "9087": 4}, Model_code="m81-o", Deposit_type="Correction")
    db.api.load(FAULTS / "json_other_part", tmp_path)
    assert classes(db) == {"0999001416": 2, "A": 2}
    assert caplog.text.count("holds the other documents of a deposit") == 2


def test_a_company_keeps_its_sector_when_it_is_recoded_in_nace_2025(db, tmp_path):
    # The register's list of codes gives each pair the same description.
    recoded = {"41101": "68121", "63910": "60310", "45201": "95311", "68100": "68110"}
    rows = [
        filing(code, nace=code, nace_version=version)
        for pair in recoded.items()
        for code, version in zip(pair, (2008, 2025), strict=True)
    ]
    db.api.load(write_table(tmp_path / "a.csv", rows))
    found = {
        row["company_id"]: (row["sector"], row["dn_sector"])
        for row in db.rows("select company_id, sector, dn_sector from published_features")
    }
    assert [found[new] for new in recoded.values()] == [found[old] for old in recoded]
    assert found["68121"] == ("construction", "construction")
    assert found["68110"] == ("real_estate", "business_services")
