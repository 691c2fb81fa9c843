"""What the British and Norwegian registers say of a company becomes its details and its events."""

from datetime import date, timedelta

import pytest
from reading import read
from stand_ins.server import Reply

TODAY = date.today()


def case(kind, **dates):
    return {"type": kind, "dates": [{"type": name.replace("_", "-"), "date": day} for name, day in dates.items()]}


def events(download):
    return [(row["event"], str(row["event_date"])) for row in read(download.folder) if row["kind"] == "events"]


WOUND_UP = case("creditors-voluntary-liquidation", wound_up_on="2024-03-04")
ADMINISTERED = case("in-administration", administration_started_on="2023-01-02")
ENDED = case("in-administration", administration_started_on="2023-01-02", administration_ended_on="2024-03-04")
STATES = [
    ("NO", {}, []),
    ("NO", {"konkurs": "false", "slettedato": ""}, []),
    ("NO", {"konkurs": True, "konkursdato": "2024-03-04"}, [("bankruptcy", "2024-03-04")]),
    ("NO", {"konkurs": True}, [("bankruptcy", str(TODAY))]),
    ("NO", {"underAvvikling": True, "underAvviklingDato": "2024-03-04"}, [("liquidation", "2024-03-04")]),
    (
        "NO",
        {"underTvangsavviklingEllerTvangsopplosning": True, "tvangsopplostPgaManglendeRegnskapDato": "2024-03-04"},
        [("dissolution", "2024-03-04")],
    ),
    ("NO", {"underRekonstruksjonsforhandlingDato": "2024-03-04"}, [("judicial_reorganisation", "2024-03-04")]),
    ("NO", {"slettedato": "2024-03-04"}, [("liquidation_closed", "2024-03-04")]),
    ("GB", {"cases": [ENDED]}, []),
    ("GB", {"company_status": "liquidation", "cases": [ENDED, WOUND_UP]}, [("bankruptcy", "2024-03-04")]),
    (
        "GB",
        {"company_status": "liquidation", "cases": [case("members-voluntary-liquidation", wound_up_on="2024-03-04")]},
        [("liquidation", "2024-03-04")],
    ),
    (
        "GB",
        {
            "company_status": "liquidation",
            "cases": [case("compulsory-liquidation", petitioned_on="2024-01-01", wound_up_on="2024-03-04")],
        },
        [("bankruptcy", "2024-03-04")],
    ),
    ("GB", {"company_status": "administration", "cases": [ADMINISTERED]}, [("judicial_administration", "2023-01-02")]),
    ("GB", {"company_status": "liquidation"}, [("liquidation", str(TODAY))]),
    (
        "GB",
        {"company_status": "dissolved", "date_of_cessation": "2025-05-06", "cases": [WOUND_UP]},
        [("bankruptcy", "2024-03-04"), ("liquidation_closed", "2025-05-06")],
    ),
]


@pytest.mark.parametrize(("register", "state", "expected"), STATES, indirect=["register"])
def test_a_state_gives_its_events_once(register, download, state, expected):
    register.companies[register.first] = state
    download(register.first)
    assert (download(register.first).notes, events(download)) == ("", expected)


def test_a_liquidation_that_is_called_off_ends_and_can_begin_again(registers, download):
    centre = registers["NO"]
    liquidating = {"underAvvikling": True, "underAvviklingDato": "2024-03-04"}
    for state in (liquidating, {}, {}, liquidating):
        centre.companies[centre.first] = state
        download(centre.first)
    assert events(download) == [
        ("liquidation", "2024-03-04"),
        ("liquidation_revoked", str(TODAY)),
        ("liquidation", str(TODAY + timedelta(days=1))),
    ]


def test_a_record_that_says_nothing_revokes_no_bankruptcy(registers, download):
    centre = registers["NO"]
    for state in ({"konkurs": True, "konkursdato": "2024-03-04"}, {"konkurs": None}):
        centre.companies[centre.first] = state
        download(centre.first)
    assert events(download) == [("bankruptcy", "2024-03-04")]


def test_a_restored_company_is_pointed_out(registers, download):
    house = registers["GB"]
    for state in ({"company_status": "dissolved", "date_of_cessation": "2025-05-06"}, {}):
        house.companies[house.first] = state
        row = download(house.first)
    assert row.notes.startswith("It is back in the register.")


@pytest.mark.parametrize(
    ("register", "key"), [("NO", "organisasjonsnummer"), ("GB", "company_number")], indirect=["register"]
)
def test_another_companys_record_is_refused(register, download, key):
    register.add(2022)
    register.companies[register.first] = {key: "11111111", "konkurs": True, "company_status": "liquidation"}
    row = download(register.first)
    assert (row.outcome, row.files, events(download)) == ("failed", 1, [])


def test_a_bankruptcy_is_kept_although_the_accounts_fail(registers, download):
    centre = registers["NO"]
    centre.companies[centre.first] = {"konkurs": True, "konkursdato": "2024-03-04"}
    centre.meddle = lambda asked, _: "regnskap" in asked.path and Reply(status=500)
    assert (download(centre.first).outcome, events(download)) == ("failed", [("bankruptcy", "2024-03-04")])


def test_a_file_of_events_that_a_spreadsheet_has_rewritten_is_named_and_left_as_it_is(registers, download):
    centre = registers["NO"]
    centre.companies[centre.first] = {"konkurs": True, "konkursdato": "2024-03-04"}
    download(centre.first)
    file = download.folder / centre.first / "events.csv"
    file.write_text(saved := file.read_text().replace("2024-03-04", "04/03/2024"))
    assert "events.csv, row 2: it is not as the fetch wrote it" in download(centre.first).notes
    assert file.read_text() == saved
