"""The same files give the same database in any order, and a load says what it chose."""

import itertools
import random
from datetime import date

import pytest
from helpers import FAULTS, SOUND, filing, write_consult, write_table

NUMBERS = ["0999000129", "0999000228", "0999001218", "0999001515", "0999001614", "0999001713"]
PERSON = "0500000059"
HEADERS = {
    "enterprise": "EnterpriseNumber,Status,JuridicalSituation,TypeOfEnterprise,JuridicalForm,StartDate",
    "activity": "EntityNumber,ActivityGroup,NaceVersion,NaceCode,Classification",
    "address": "EntityNumber,TypeOfAddress,Zipcode",
    "denomination": "EntityNumber,Language,TypeOfDenomination,Denomination",
}
VIEWS = "companies activities financial_health features published_features labels company_health statement_lines watchlist portfolio_risk"


def write_extract(folder, snapshot, kind, **files):
    folder.mkdir()
    (folder / "meta.csv").write_text(f"Variable,Value\nSnapshotDate,{snapshot}\nExtractType,{kind}\n")
    for name, rows in files.items():
        (folder / f"{name}.csv").write_text(
            "\n".join([HEADERS.get(name.removesuffix("_insert"), "EntityNumber"), *rows])
        )
    return folder


def full_extract(folder, snapshot, numbers):
    return write_extract(folder, snapshot, "full", enterprise=[f"{n},AC,000,2,014,01-03-1989" for n in numbers])


def invent_files(folder, chance):
    """Files that disagree about every detail, but that each have a date or a number to say which counts."""

    def some(share=0.6):
        return [number for number in NUMBERS if chance.random() < share]

    def sometimes(*values):
        return chance.choice([*values, ""])

    def details():
        return {
            "name": sometimes("Alpha", "Beta", "Gamma"),
            "founded_on": sometimes("1990-01-01", "2017-06-30"),
            "nace": sometimes("41201", "47110", "62010"),
            "postal_code": sometimes("1000", "4000", "9000"),
        }

    def register_files(ending, share):
        situations = ["000", "000", "050", "012", "091"]
        return {
            f"enterprise{ending}": [f"{PERSON},AC,000,1,,01-01-2001"]
            + [
                f"{n},AC,{chance.choice(situations)},2,{chance.choice(['014', '610', '017'])},01-03-{chance.choice([1989, 2018])}"
                for n in some(share)
            ],
            f"activity{ending}": [f"{n},001,2008,{chance.choice([10110, 49410, 56101])},MAIN" for n in some()],
            f"address{ending}": [f"{n},REGO,{chance.choice([1480, 2000, 8000])}" for n in [*some(), PERSON]],
            f"denomination{ending}": [f"{n},2,001,{chance.choice(['Delta', 'Epsilon'])}" for n in some()],
        }

    files = [
        write_table(
            folder / f"{year}.csv",
            [filing(n, year, **details(), **{"65": chance.randrange(9000)}) for n in some() or NUMBERS],
        )
        for year in (2018, 2019, 2021, 2025)
    ]
    for company in chance.sample(NUMBERS, 2):
        for deposit, kind in enumerate(["Initial", "Initial", "Correction", "Correction"][: chance.randint(2, 4)]):
            files.append(
                write_consult(
                    folder / f"{company} {deposit}.csv",
                    SOUND | {"65": chance.randrange(90000)},
                    Entity_number=company,
                    Entity_name=f"Deposit {chance.random()}",
                    Reference_number=f"2021-0000000{deposit}",
                    Deposit_type=kind,
                )
            )
    shuffled = chance.sample(NUMBERS, 4)
    tables = {
        "firms": [{"company_id": n, "legal_form": sometimes("NV", "VOF"), **details()} for n in shuffled[:2]],
        "other firms": [{"company_id": shuffled[2], "rating": 3, **details()}],
        "activities": [{"company_id": n, "nace": "49410", "classification": "main"} for n in shuffled[1::2]],
        "deposits": [{"company_id": n, "year": 2020, "filed_on": "2021-07-31", "failed": 0} for n in NUMBERS],
        "events": [{"company_id": shuffled[0], "event": "bankruptcy", "event_date": "2022-05-06"}],
        "exposures": [{"company_id": n, "exposure": 1000} for n in some() or NUMBERS],
    }
    files += [write_table(folder / f"{name}.csv", rows) for name, rows in tables.items()]
    for year in (2020, 2023, 2024):
        files.append(write_extract(folder / f"full {year}", f"01-02-{year}", "full", **register_files("", 0.7)))
        deleted = {f"{part}_delete": some(0.3) for part in ("enterprise", "activity", "address")}
        inserted = register_files("_insert", 0.2)
        files.append(write_extract(folder / f"update {year}", f"01-09-{year}", "update", **deleted, **inserted))
    return files


def views(db):
    with db.connect() as connection:
        return {
            view: connection.execute(f"select (to_jsonb(v) - 'filing_id')::text from {view} as v order by 1").fetchall()
            for view in VIEWS.split()
        }


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_shuffled_loads_give_the_same_views(db, tmp_path, seed):
    chance = random.Random(seed)
    files = invent_files(tmp_path, chance)
    db.api.load(*files)
    at_once = views(db)
    assert all(at_once.values())
    for most_in_a_load in (1, 3, 6):
        db.rows("delete from companies; delete from register_extracts; delete from register_backlog")
        waiting = chance.sample(files, len(files))
        while waiting:
            size = chance.randint(1, most_in_a_load)
            db.api.load(*waiting[:size])
            del waiting[:size]
        assert views(db) == at_once
    assert PERSON not in str(db.rows("table companies"))


def test_an_update_that_has_only_an_address_loses_nothing_in_any_order(db):
    for order in itertools.permutations(["accounts.csv", "update", "full"]):
        db.rows("delete from companies; delete from register_extracts")
        for name in order:
            db.api.load(FAULTS / "files/register_order" / name)
        assert db.row("select founded_on, legal_form, legal_situation, postal_code from companies") == {
            "founded_on": date(2022, 3, 1),
            "legal_form": "public_limited",
            "legal_situation": "bankrupt",
            "postal_code": "1480",
        }
        assert db.rows("table register_backlog") == []


def test_each_detail_comes_from_the_newest_source_that_has_it(db, tmp_path):
    sources = [
        write_table(tmp_path / "a.csv", [filing(NUMBERS[0], 2022, name="Newest")]),
        write_table(tmp_path / "b.csv", [filing(NUMBERS[0], 2018, name="Old", nace="47110", postal_code="1000")]),
        write_table(tmp_path / "c.csv", [filing(NUMBERS[0], 2020, nace="41201")]),
        write_table(tmp_path / "d.csv", [{"company_id": NUMBERS[0], "founded_on": "2001-02-03"}]),
        full_extract(tmp_path / "e", "01-02-2024", NUMBERS[:1]),
    ]
    for source in sources:
        db.api.load(source)
    assert tuple(db.row("select name, nace, postal_code, founded_on, legal_form from companies").values()) == (
        "Newest", "41201", "1000", date(2001, 2, 3), "public_limited",
    )  # fmt: skip


@pytest.mark.parametrize("order", [("full1", "full2"), ("full2", "full1")])
def test_a_company_that_left_the_register_has_ceased(db, caplog, order):
    for name in order:
        load_id = db.api.load(FAULTS / "files/register_gone" / name).load_id[0]
    situations = "select legal_situation from companies order by company_id"
    assert db.column(situations) == ["normal", "ceased"]
    assert "lacks 1 of the companies" in caplog.text
    assert "--register partial" in caplog.text
    stated = db.api.load(FAULTS / "files/register_gone/full2", register="partial").load_id[0]
    assert db.column(situations) == ["normal", "normal"]
    db.api.undo(stated)
    db.api.undo(load_id)
    assert set(db.column(situations)) == {"normal"}


def test_a_partial_copy_of_an_extract_ends_no_company_unless_it_is_said_to_be_whole(db, tmp_path, caplog):
    ceased = "select count(*) from companies where legal_situation = 'ceased'"
    db.api.load(full_extract(tmp_path / "whole", "01-02-2024", NUMBERS))
    for month in (3, 4):
        db.api.load(full_extract(tmp_path / f"part {month}", f"01-0{month}-2024", NUMBERS[:2]))
    assert db.value(ceased) == 0
    assert "lacks 4 of the companies" in caplog.text
    db.cli("load", tmp_path / "part 4", "--register", "whole")
    assert db.value(ceased) == 4


def test_a_row_that_skip_bad_leaves_out_ends_no_company(db, tmp_path):
    db.api.load(full_extract(tmp_path / "old", "01-02-2024", NUMBERS[:2]))
    rows = [f"{NUMBERS[0]},AC,000,2,014,01-03-1989", f"{NUMBERS[1]},AC,000,2,014,31-31-1989"]
    db.api.load(write_extract(tmp_path / "new", "01-03-2024", "full", enterprise=rows), skip_bad=True)
    assert db.column("select legal_situation from companies") == ["normal", "normal"]


def test_an_extract_without_its_date_is_reported_and_ends_no_company(db, tmp_path, caplog):
    db.api.load(full_extract(tmp_path / "old", "01-02-2024", NUMBERS[:2]))
    db.api.load(full_extract(tmp_path / "new", "01-03-2024", NUMBERS[:1]) / "enterprise.csv")
    assert "has no meta.csv beside it" in caplog.text
    assert db.column("select legal_situation from companies") == ["normal", "normal"]


def test_a_natural_person_does_not_stay_in_the_backlog(db, tmp_path):
    db.api.load(write_extract(tmp_path / "u", "01-03-2024", "update", denomination_insert=[f"{PERSON},2,001,Jo"]))
    db.api.load(write_extract(tmp_path / "f", "01-02-2024", "full", enterprise=[f"{PERSON},AC,000,1,,01-01-2001"]))
    assert db.rows("table register_backlog") == db.rows("table companies") == []


def test_two_versions_of_a_filing_are_always_reported(db, tmp_path, caplog):
    draft = write_table(tmp_path / "draft.csv", [filing(), filing("B")])
    final = write_table(tmp_path / "final.csv", [filing(**{"65": 8000}), filing("B")])
    db.api.load(draft, final)
    assert caplog.messages == [
        f"{draft}, row 2: company A at 2020-12-31 has two versions. The views show the one in {final}, which was read"
        " last. If that is the wrong one, undo this load and leave it out."
    ]
    caplog.clear()
    db.api.load(draft)
    assert "The views show the one in load 1" in caplog.text
    db.api.load(write_consult(tmp_path / "bank.csv", Deposit_type="Correction"))
    assert "company A at 2020-12-31 replaces another version" in caplog.text
    db.api.load(final)
    assert "which is a correction." in caplog.text


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ({"name": "One"}, {"name": "Two"}, "name is given twice for company A."),
        ({"exposure": 5}, {"exposure": 5}, "exposure is given twice for company A. The one that was read last counts."),
        ({"year": 2020, "failed": 0}, {"year": 2020, "failed": 1}, "failed is given twice for company A at 2020-12-31"),
        ({"failed_on": "2021-01-01"}, {"failed_on": "2022-01-01"}, "the failure dates 2021-01-01 and 2022-01-01"),
    ],
)
def test_two_tables_that_disagree_are_reported(db, tmp_path, caplog, first, second, message):
    for name, row in (("1.csv", first), ("2.csv", second)):
        write_table(tmp_path / name, [{"company_id": "A"} | row])
    db.api.load(tmp_path)
    assert message in caplog.text
