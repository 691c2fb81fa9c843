"""Which day a vendor's year closed, and whose accounts a row has."""

import pytest
from helpers import FAULTS
from reading import column, numbers, read

from finhealth_db import FinhealthError


def table(tmp_path, *lines):
    (tmp_path / "a.csv").write_text("\n".join(lines))
    return read(tmp_path / "a.csv")


def closing_dates(rows):
    return list(map(str, column(rows, "closing_date")))


def test_consol_is_the_consolidation_code_of_amadeus(tmp_path):
    file = FAULTS / "tables/amadeus_consol.csv"
    (own,) = read(file)
    assert (float(own["total_assets"]), own["format"]) == (1000, None)
    header, group, _ = file.read_text().splitlines()
    assert column(table(tmp_path, header, group), "format") == ["consolidated"]


def test_the_reporting_basis_of_a_row_counts_before_the_code_of_its_company(tmp_path):
    rows = ["DE1,C2,Unconsolidated data,20231231,1000", "DE1,U2,Consolidated data,20231231,9000"]
    (own,) = table(tmp_path, "idnr,consol,repbas,closdate,toas", *rows)
    assert (float(own["total_assets"]), own["format"]) == (1000, None)


def test_compustats_year_and_month_give_the_closing_date(tmp_path):
    (row,) = read(FAULTS / "tables/compustat_fyear.csv")
    assert (str(row["closing_date"]), row["extras"]["fyr"]) == ("2024-03-31", 3)
    # Compustat's definition of fyear has this example: January to May 2005 are 2004, and June to December are 2005.
    rows = table(tmp_path, "gvkey,fyear,fyr,at", "1,2004,1,9", "2,2004,05,9", "3,2005,6.0,9", "4,2005,,9", "5,2003,2,9")
    assert closing_dates(rows) == ["2005-01-31", "2005-05-31", "2005-06-30", "2005-12-31", "2004-02-29"]


def test_compustats_date_counts_before_its_month(tmp_path):
    rows = table(tmp_path, "gvkey,datadate,fyear,fyr,at", "1,2005-01-29,2004,1,9", "2,,2004,1,9")
    assert closing_dates(rows) == ["2005-01-29", "2005-01-31"]


def test_compustats_year_with_no_month_or_a_wrong_one_is_reported(tmp_path, caplog):
    assert closing_dates(table(tmp_path, "gvkey,fyear,at", "1,2004,9")) == ["2004-12-31"]
    assert "has no datadate or fyr" in caplog.text
    with pytest.raises(FinhealthError, match='row 2: "13" in fyr is not a month'):
        table(tmp_path, "gvkey,fyear,fyr,at", "1,2004,13,9")


@pytest.mark.parametrize("line", ["-,-,-", "----------,-----,---", "====,====,====", "-----+----+---", ",—,—"])
@pytest.mark.parametrize("header", ["company_id,fiscal_year,total_assets", "idnr,closdate_year,toas"])
def test_a_row_of_dashes_under_the_header_is_left_out_with_a_note(tmp_path, caplog, header, line):
    assert numbers(table(tmp_path, header, line, "DE1,2020,400", "(1 rows affected)"), "total_assets") == [400]
    assert "is a row of dashes, and is left out" in caplog.text
