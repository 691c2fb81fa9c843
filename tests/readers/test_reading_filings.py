"""What the readers make of the National Bank's formats. No test here needs a database."""

import csv
import json
import re
import shutil

import pytest
from helpers import ROOT, SOUND, write_consult
from reading import FAULTS, column, numbers, read

from finhealth_db import FinhealthError
from finhealth_db.schema.items import BY_RUBRIC

ORIGINAL = (FAULTS / "xbrl_correction/2024-original.xbrl").read_text()


def xbrl(tmp_path, facts=(), text=ORIGINAL):
    """Adds facts, each a metric with its members and a value, to an invented filing."""
    for number, (fact, value) in enumerate(facts):
        metric, *members = fact.split()
        scenario = "".join(f"<xbrldi:explicitMember>{member}</xbrldi:explicitMember>" for member in members)
        unit = ' unitRef="EUR"' * metric.startswith(("am", "dec"))
        added = f'<context id="n{number}"><scenario>{scenario}</scenario></context>'
        added += f'<met:{metric} contextRef="n{number}"{unit}>{value}</met:{metric}>'
        text = text.replace("</xbrl>", f"{added}</xbrl>")
    (tmp_path / "a.xbrl").write_text(text)
    return tmp_path / "a.xbrl"


def test_guarantees_and_commitments_for_affiliates_are_read_from_xbrl(tmp_path):
    # The facts of section 6.15 of the full model, taxonomy 22.19. The last is 9391, which is received, not given.
    facts = [
        ("am1 bas:m87 gtd:m3 ntr:m14 part:m6 prd:m1 psn:m1 rls:m1 spu:m18", 81),
        ("am1 bas:m89 ntr:m3 part:m6 prd:m1 psn:m1 rls:m1 sts:m23 typ:m2", 401),
        ("am1 bas:m87 gtd:m4 ntr:m14 part:m6 prd:m1 psn:m1 rls:m1 spu:m19", 91),
    ]
    (row,) = read(xbrl(tmp_path, facts))
    assert (row["affiliate_guarantees"], row["affiliate_commitments"]) == ("81", "401")


def test_todays_taxonomy_maps_every_rubric_that_todays_forms_have():
    with (ROOT / "finhealth_db/readers/belgium/xbrl_cbso.csv").open() as file:
        mapped = {row["rubric"] for row in csv.DictReader(file)}
    renumbered, given_in_parts = {"635/7", "694/6", "70/74"}, {"656", "662", "663", "762"}
    assert BY_RUBRIC.keys() - mapped == renumbered | given_in_parts


def test_fixed_assets_of_a_form_before_2016_are_not_nil(data):
    (row,) = read(data / "belgium/xbrl/pfs_npo_full_xerius.xbrl")
    assert float(row["fixed_assets"]) == pytest.approx(float(row["total_assets"]) - float(row["current_assets"]))
    assert float(row["fixed_assets"]) > 0


@pytest.mark.parametrize(
    ("listed", "form"), [([], "other"), ([("list2 bas:m30 part:m2 psn:m1", "lgf:m014")], "public_limited")]
)
def test_a_legal_form_in_words_counts_where_xbrl_lists_none(tmp_path, listed, form):
    facts = [("str2 bas:m30 part:m2 psn:m1", "Commanditaire vennootschap"), *listed]
    assert column(read(xbrl(tmp_path, facts)), "legal_form") == [form]


def test_the_currency_of_xbrl_is_found_under_any_prefix(tmp_path):
    text = ORIGINAL.replace("xmlns:iso4217", "xmlns:iso").replace("iso4217:EUR", "iso:USD")
    assert column(read(xbrl(tmp_path, text=text)), "currency") == ["USD"]


@pytest.mark.parametrize(
    ("facts", "text", "message"),
    [
        ([("am1 bas:m23 part:m1 prd:m1", 5)], ORIGINAL, '"5" in 54/58 differs from an earlier value'),
        ([("dte1 bas:m27 mmt:m2 part:m2 prd:m1", "2023-12-31")], ORIGINAL, 'is both "2024-12-31" and "2023-12-31"'),
        ([], ORIGINAL.replace("0999001119", "0999001218", 1), 'is both "0999001218" and "0999001119"'),
        ([], ORIGINAL.replace("iso4217:EUR", "pure"), "is not a currency"),
    ],
    ids=["amount", "date", "company", "unit"],
)
def test_xbrl_that_contradicts_itself_is_refused(tmp_path, facts, text, message):
    with pytest.raises(FinhealthError, match=re.escape(message)):
        read(xbrl(tmp_path, facts, text))


def test_two_values_of_a_fact_that_no_model_uses_cost_only_that_fact(tmp_path, caplog):
    (row,) = read(xbrl(tmp_path, [("am1 bas:m23 part:m1 prd:m2", value) for value in (1, 2)]))
    assert (row["cash_at_bank"], row.get("other_amounts")) == ("90000", None)
    assert '"54/58 prior year" has two values' in caplog.text


def test_xbrl_of_the_other_documents_is_left_out(tmp_path):
    text = re.sub("<met:am.*", "", ORIGINAL).replace("m87-f.xsd", "m87-o.xsd")
    assert read(xbrl(tmp_path, text=text)) == []


def test_a_correction_with_no_amounts_still_replaces_the_accounts_and_says_so(tmp_path, caplog):
    rows = read(write_consult(tmp_path / "a.csv", {}, Model_code="m02-f-p", Deposit_type="Correction"))
    assert column(rows, "is_correction") == ["True"]
    assert "is a correction with no balance sheet" in caplog.text


def test_m123_is_consolidated(tmp_path):
    assert column(read(write_consult(tmp_path / "a.csv", Model_code="m123-f-p")), "format") == ["consolidated"]


@pytest.mark.parametrize(("flag", "situation", "events"), [("true", "012", 1), ("false", "000", 0)])
def test_a_filing_made_in_liquidation_gives_that_event(tmp_path, flag, situation, events):
    accounts = {
        "ReferenceNumber": "2021-00000001",
        "EnterpriseNumber": "0999000129",
        "LegalSituation": situation,
        "ExerciseDates": {"endDate": "2021-06-30"},
        "Rubrics": [{"Code": "10/49", "Value": "1", "Period": "N"}],
    }
    (tmp_path / "a.json").write_text(json.dumps(accounts))
    consult = write_consult(tmp_path / "a.csv", Liquidation_flag=flag.upper())
    for file in (consult, tmp_path / "a.json", xbrl(tmp_path, [("bln1 bas:m28 dcl:m39 part:m2", flag)])):
        filing, *others = read(file)
        found = [(row["company_id"], row["event"], row["event_date"]) for row in others]
        assert found == [(filing["company_id"], "liquidation", filing["closing_date"])] * events


def test_the_staff_of_the_social_balance_sheet_is_rubric_1003_in_both_taxonomies(tmp_path, data):
    (new,) = read(xbrl(tmp_path, [("dec1 bas:m73 gdr:m1 part:m8 prd:m1 typ:m16 wkr:m1 wrg:m3", 4.1)]))
    (old,) = read(data / "belgium/xbrl/pfs_full_accenture.xbrl")
    assert [json.loads(row["other_amounts"])["1003"] for row in (new, old)] == [4.1, 1117.9]


def test_a_residue_in_a_whole_filing_is_0(tmp_path):
    assert numbers(read(write_consult(tmp_path / "a.csv", SOUND | {"694/7": "2.3e-10"})), "distributed_profit") == [0]


def test_set_says_once_that_whole_filings_have_no_place_for_it(tmp_path, caplog):
    for name in "ab":
        write_consult(tmp_path / name)
    assert numbers(read(tmp_path, constants={"unit": "1000", "currency": "EUR"}), "total_assets") == [400000] * 2
    assert re.findall(r"--set (\w+) does not apply", caplog.text) == ["unit"]


@pytest.fixture
def replies(tmp_path):
    """The accounts of two companies, with their references to write out again."""
    folder = shutil.copytree(FAULTS / "json_two_companies", tmp_path / "replies")
    references = json.loads((folder / "references.json").read_text())
    (folder / "references.json").write_text("[]")
    return folder, references


def test_the_legal_form_of_json_accounts_is_read_and_an_empty_list_is_no_error(replies):
    folder, references = replies
    (folder / "list.json").write_text(
        json.dumps([each | {"LegalForm": None, "ActivityCode": "?"} for each in references])
    )
    assert [(row["legal_form"], row.get("nace")) for row in read(folder)] == [("private_limited", None)] * 2


def test_set_cannot_merge_companies_whose_lists_are_named_after_them(replies):
    folder, references = replies
    for each in references:
        (folder / f"{each.pop('EnterpriseNumber')}.json").write_text(json.dumps([each]))
    assert column(read(folder), "company_id") == ["0999001218", "0999001317"]
    with pytest.raises(FinhealthError, match="named after several companies"):
        read(folder, constants={"company_id": "0999001218"})


def test_a_listed_correction_that_is_not_loaded_gets_a_warning(replies, caplog):
    folder, references = replies
    later = [
        references[0] | {"ReferenceNumber": "2025-00000008", "DepositType": "Correction"},
        references[1] | {"ReferenceNumber": "2025-00000009", "DepositType": "Correction", "ModelType": "m87-o"},
    ]
    (folder / "list.json").write_text(json.dumps(references + later))
    assert len(read(folder)) == 2
    assert re.findall('deposit "(.*)" corrects "(.*)"', caplog.text) == [("2025-00000008", "2025-00000002")]
