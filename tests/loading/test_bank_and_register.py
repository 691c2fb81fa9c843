"""The National Bank's XBRL and JSON, and the company register."""

import json
import re
import shutil
from datetime import date

import pandas as pd
import pytest
from helpers import SOUND, SOUND_SCORE, filing, write_table

from finhealth_db import FinhealthError


def test_xbrl_and_csv_of_one_filing_give_one_row_with_the_same_figures(db, data):
    found = []
    for suffix in ("csv", "xbrl"):
        db.api.load(data / f"belgium/xbrl/cbso_m01_profinance.{suffix}")
        found.append(
            db.row(
                "select * from ratios join financial_health using (filing_id) join published_features using (filing_id)"
            )
            | {"filing_id": None}
        )
    assert found[0]["score"] is not None
    assert found[0] == found[1]


def test_every_xbrl_sample_loads_and_balances_with_the_years_told_apart(db, data):
    scores = db.api.score(*(data / "belgium/xbrl").glob("*.xbrl")).set_index("company_name")
    assert scores.status.value_counts().to_dict() == {"provisional": 5, "out_of_scope": 1}
    assert scores.reasons["Xerius Sociaal Verzekeringsfonds"] == "format,legal_form"
    lines = (
        db.api.sql("select * from statement_lines where rubric is not null")
        .pivot(index="company_id", columns="rubric", values="amount")
        .fillna(0)
    )
    assert (lines["10/49"] > 0).all()
    assert (
        list(lines["20/58"])
        == list(lines["10/49"])
        == pytest.approx(list(lines["10/15"] + lines["16"] + lines["17/49"]), abs=5)
    )
    assert list(lines.loc["0438675669", ["20/58", "20/58 prior year"]]) == [145871823.05, 119725229.14]
    assert lines.loc["0438675669", "AmountsPayableGuaranteedRealSecurities"] > 0
    # Rubrics that the old taxonomy's map lacks are unknown, not nil.
    assert db.value("select ooghe_guaranteed_debt from published_features where company_id = '0438675669'") is None
    assert not re.search("Lastname|Firstname|Example Street|Waterloo", str(db.contents()))


def test_the_prefixes_of_an_xbrl_file_do_not_matter(db, data, tmp_path):
    text = (data / "belgium/xbrl/cbso_m01_profinance.xbrl").read_text()
    (tmp_path / "a").write_text(re.sub(r"(?<=[>:])(bas|prd)(?=[:=])", r"my\1", text))
    assert db.api.score(tmp_path / "a").score[0] == db.api.score(data / "belgium/xbrl/cbso_m01_profinance.csv").score[0]


def test_json_accounts_are_joined_to_their_references(db, tmp_path):
    rubrics = [
        {"Code": code, "Value": f"{amount * times}.00", "Period": period}
        for period, times in (("NM1", 3), ("N", 1))
        for code, amount in SOUND.items()
        if amount
    ]
    reply = {
        "ReferenceNumber": "2021-1",
        "EnterpriseName": "Invented",
        "LegalForm": "014",
        "Rubrics": rubrics,
        "Administrators": [{"Name": "Secret"}],
    }
    (tmp_path / "a.json").write_text(json.dumps(reply))
    with pytest.raises(FinhealthError, match="Load a list that has 2021-1"):
        db.api.load(tmp_path)
    dates = {"startDate": "2020-01-01", "endDate": "2020-12-31"}
    reference = {
        "ReferenceNumber": "2021-1",
        "DepositDate": "2021-07-02",
        "DepositType": "Initial",
        "ModelType": "m01-f",
        "ExerciseDates": dates,
    }
    (tmp_path / "list.json").write_text(json.dumps([reference]))
    with pytest.raises(FinhealthError, match="--set company_id"):
        db.api.load(tmp_path)
    (tmp_path / "list.json").rename(tmp_path / "references_0405404273.json")
    (row,) = db.api.score(tmp_path).itertuples()
    assert (row.company_id, row.company_name, row.reasons, row.score) == (
        "0405404273",
        "Invented",
        "age_assumed",
        pytest.approx(SOUND_SCORE),
    )
    assert "Secret" not in str(db.contents())


def test_the_register_makes_scores_final_and_invents_no_date(any_db, data, tmp_path):
    db, folder = any_db, data / "belgium/kbo"
    before = db.api.score(data / "belgium/consult")
    after = db.api.score(shutil.make_archive(tmp_path / "extract", "zip", folder))
    enterprises = pd.concat(
        pd.read_csv(folder / name, dtype=str) for name in ("enterprise.csv", "update_0434/enterprise_insert.csv")
    )
    enterprises = enterprises[enterprises.TypeOfEnterprise == "2"].drop_duplicates("EnterpriseNumber", keep="last")
    formed = {
        row.EnterpriseNumber.replace(".", ""): date(*map(int, row.StartDate.split("-")[::-1]))
        for row in enterprises.itertuples()
    }
    assert (
        dict(db.api.sql("select company_id, founded_on from companies where founded_on is not null").to_numpy())
        == formed
    )
    listed = before[before.company_id.isin(formed) & before.score.notna()]
    assert len(listed) > 100
    assert set(after[after.filing_id.isin(listed.filing_id)].status) == {"scored"}
    assert db.row(
        "select nace, nace_version, postal_code, legal_form from companies where company_id = '0200065765'"
    ) == {"nace": "41101", "nace_version": "2", "postal_code": "9070", "legal_form": "other"}
    assert db.value("select count(*) from companies where legal_situation = 'bankrupt'") >= 23
    # These come from filings made in liquidation.
    assert db.rows("select distinct company_id, event from legal_events") == [
        {"company_id": "0400220218", "event": "liquidation"}
    ]
    stored = db.contents()
    assert db.api.load(folder).rows_stored.sum() == 0
    assert db.contents() == stored


def write_extract(folder, snapshot, **files):
    folder.mkdir()
    headers = {
        "enterprise": "EnterpriseNumber,Status,JuridicalSituation,TypeOfEnterprise,JuridicalForm,StartDate",
        "activity": "EntityNumber,ActivityGroup,NaceVersion,NaceCode,Classification",
        "denomination": "EntityNumber,Language,TypeOfDenomination,Denomination",
    }
    (folder / "meta.csv").write_text(f"Variable,Value\nSnapshotDate,{snapshot}\n")
    for name, rows in files.items():
        (folder / f"{name}.csv").write_text(
            "\n".join([headers.get(name.removesuffix("_insert"), "EntityNumber"), *rows])
        )
    return folder


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_an_update_wins_over_the_full_extract_in_either_order(db, tmp_path, order):
    first, second, person = "0405.404.273", "0400.220.218", "0500.000.059"
    full = write_extract(
        tmp_path / "full", "01-02-2024", enterprise=[f"{first},AC,000,2,015,03-04-1990", f"{second},AC,000,2,014,05-06-2000", f"{person},AC,000,1,,01-01-2001"],
        activity=[f"{first},001,2008,41201,MAIN", f"{first},001,2003,45211,MAIN", "2.000.000.339,003,2008,47110,MAIN", f"{person},001,2008,47110,MAIN"],
        denomination=[f"{second},2,002,Short", f"{second},2,001,Whole", f"{person},2,001,A person"],
    )  # fmt: skip
    update = write_extract(
        tmp_path / "update", "02-01-2025", enterprise_delete=[first], enterprise_insert=[f"{first},AC,050,2,610,03-04-1990"],
        activity_delete=[first], activity_insert=[f"{first},001,2025,43320,MAIN"],
    )  # fmt: skip
    for index in order:
        db.api.load((full, update)[index])
    assert [
        tuple(row.values())
        for row in db.rows("select company_id, name, founded_on, legal_situation, nace from companies order by 1")
    ] == [
        ("0400220218", "Whole", date(2000, 6, 5), "normal", None),
        ("0405404273", None, date(1990, 4, 3), "bankrupt", "43320"),
    ]
    assert db.column("select nace from activities") == ["43320"]
    db.api.load(
        write_table(
            tmp_path / "a.csv",
            [filing(first, 2015), filing(second, 2015), filing("dated", 2015, failed_on="2016-06-01")],
        )
    )
    assert db.column("select failed from labels order by company_id") == [0, None, 1]
