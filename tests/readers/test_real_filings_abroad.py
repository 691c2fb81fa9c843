"""Real filings from abroad against expected.csv, which is a separate, model-labelled reading of them."""

import csv

import pytest
from reading import numbers, read

from finhealth_db.readers.abroad.xbrl import read_report
from finhealth_db.readers.formats.archive import list_files, unpack
from finhealth_db.readers.formats.documents import parse_xml
from finhealth_db.readers.formats.xbrl import from_xml

PREFIXES = {"denmark": "DK", "uk": "GB", "ifrs": "", "sec": "US", "france": "FR", "norway": "NO"}
TOTALS = ["total_assets", "current_assets", "equity", "current_liabilities", "total_liabilities"]
RESULTS = ["revenue", "operating_result", "depreciation", "financial_charges", "net_income"]
COLUMNS = {name: name for name in [*TOTALS, *RESULTS, "retained_earnings", "employees"]} | {"cash": "cash_at_bank"}
DISAGREED = {
    # The filer tagged its charges negative. Stored so, they would count as income.
    ("DK15231599", "depreciation"): 177_000_000,
    ("DK15231599", "financial_charges"): 61_000_000,
    # 565,000 people for staff costs of 214 million kroner. The report's earlier years have 246 to 436.
    ("DK20213094", "employees"): None,
    # The company, a holding, is tagged with both 0 and 485. The second is also its group's.
    ("DK21783684", "employees"): None,
}
# Where expected.csv is blank, these follow from other lines: a balance that leaves no room for debts, the French
# schedule of debts, the lines above a Danish operating result, or a British statement of changes in equity.
DERIVED = {"current_liabilities", "operating_result", "net_income"}
# Where expected.csv is blank, these may be nil, because the lines around them add up without them.
NIL_IF_PROVED = {"financial_charges", "revenue", "retained_earnings", "employees"}


def expected(data, folder, scope="company"):
    with (data / "abroad" / folder / "expected.csv").open(encoding="utf-8") as file:
        return [
            row | {"company_id": PREFIXES.get(folder, "DK") + row["company_id"].zfill(8)}
            for row in csv.DictReader(file)
            if row.get("year") != "prior" and row.get("scope", "company") == scope
            # That row is the comparative column of the report for 2017.
            if (row["file"], row.get("closing_date")) != ("gleif_2017.html", "2016-12-31")
        ]


@pytest.mark.parametrize("folder", PREFIXES)
def test_amounts_agree_wherever_the_accounts_balance(data, folder):
    rows = read(data / "abroad" / folder)
    found = {(row["company_id"], row["closing_date"]): row for row in rows}
    wanted = {(row["company_id"], row["closing_date"]): row for row in expected(data, folder)}
    assert len(found) == len(rows)
    # This filing tags only its prior year.
    assert found.keys() - {("GB09235546", "2018-02-28")} == wanted.keys()
    balanced = [key for key, row in wanted.items() if row["balance"] == "ok"]
    for key in balanced:
        assert found[key]["currency"] == wanted[key]["currency"]
        for theirs, ours in COLUMNS.items():
            if theirs in NIL_IF_PROVED and not wanted[key].get(theirs) and numbers([found[key]], ours) == [0]:
                continue
            if theirs in wanted[key] and (wanted[key][theirs] or theirs not in DERIVED):
                value = DISAGREED.get((key[0], theirs), float(wanted[key][theirs]) if wanted[key][theirs] else None)
                assert numbers([found[key]], ours) == [value], (key, theirs)
    # Four simplified French filings have a loan, and do not say when it is due.
    assert sum(not all(map(found[key].get, TOTALS)) for key in balanced) == (4 if folder == "france" else 0)


@pytest.mark.parametrize("folder", ["denmark", "uk"])
def test_the_groups_figures_are_read_apart(data, folder):
    groups = expected(data, folder, "group")
    assert groups
    for wanted in groups:
        for source in unpack(*list_files(data / "abroad" / folder / wanted["file"]), pytest.fail):
            (group,) = (each for each in read_report(source, from_xml(parse_xml(source))) if each.is_group)
        assert [group.amounts[name] for name in TOTALS] == [int(wanted[name]) for name in TOTALS], wanted["file"]


def test_the_danish_register_agrees(data):
    forms = {"60": "public_limited", "80": "private_limited", "40": "other"}
    assert {
        (row["company_id"], row["name"], row["legal_form"], row["founded_on"], row["nace"])
        for row in read(data / "abroad" / "denmark_cvr")
    } == {
        (row["company_id"], row["name"], forms[row["legal_form_code"]], row["founded_on"], row["activity"])
        for row in expected(data, "denmark_cvr")
    }


def test_each_filing_that_does_not_balance_or_is_empty_is_named(data, caplog):
    for folder in PREFIXES:
        read(data / "abroad" / folder)
    unbalanced, empty = (
        " ".join(message for message in caplog.messages if words in message) for words in ("not balance", "No amounts")
    )
    for folder in PREFIXES:
        for row in expected(data, folder):
            assert (row["file"] in unbalanced) == row["balance"].startswith("off by"), row["file"]
            assert row["file"] in empty or row["balance"] != "no amounts"
