"""What every register of companies must get right, against its stand-in. No test here needs a database."""

from dataclasses import replace
from datetime import date
from itertools import pairwise

import pytest
from stand_ins.server import Reply

KEYS = {"BE": "FINHEALTH_BE_KEY", "GB": "FINHEALTH_GB_KEY", "US": "FINHEALTH_CONTACT"}


def times(count, change):
    """Changes the first so many replies that carry data."""
    left = iter(range(count))
    return lambda request, reply: change(reply) if reply.is_data and next(left, None) is not None else None


def test_a_list_is_read_to_its_last_page(register, download):
    """Belgium and the SEC answer in one piece, and Norway gives only the last year."""
    for year in range(2016, 2023):
        register.add(year, assets=year * 100)
    download(register.first)
    years = [2022] if register.code == "NO" else range(2016, 2023)
    assert download.assets() == {(register.first, year): year * 100 for year in years}


def test_a_second_run_downloads_nothing_and_a_third_only_what_is_new(register, download):
    register.add(2021)
    assert download(register.first).files == 1
    assert (download(register.first).files, register.downloads) == (0, 1)
    register.add(2022, 200000)
    assert (download(register.first).files, register.downloads) == (1, 2)
    assert download.assets() == {(register.first, 2021): 100000, (register.first, 2022): 200000}


def test_a_company_with_an_empty_list_has_no_filings(register, download):
    register.companies[register.first] = {}
    assert download(register.first).outcome == "no_filings"


@pytest.mark.parametrize("reply", [Reply(b""), Reply({}), Reply(status=204)], ids=["no body", "no members", "204"])
def test_an_empty_reply_is_no_filing(register, download, reply):
    register.meddle = lambda *_: reply
    assert (download(register.first).outcome, download.assets()) == ("no_filings", {})


def test_404_is_an_unknown_company_and_the_next_is_fetched(register, download):
    register.add(2022, company=register.second)
    register.meddle = lambda asked, _: (
        Reply(status=404) if register.first[-7:] in f"{asked.path} {asked.json}" else None
    )
    unknown, known = download(register.first, register.second)
    assert (unknown.outcome, known.files) == ("unknown", 1)
    assert unknown.notes == "The register has no such company, or no accounts of it."


@pytest.mark.parametrize(
    "headers",
    [{"Retry-After": "120"}, {"Retry-After": "Fri, 15 Jan 2027 08:02:00 GMT"}, {"X-Ratelimit-Reset": "1800000120"}],
    ids=["seconds", "date", "window"],
)
def test_429_is_waited_out(register, download, clock, headers):
    register.add(2022)
    moments = []

    def limit(request, reply):
        moments.append(clock.seconds)
        return Reply(status=429, headers=headers) if len(moments) == 1 else None

    register.meddle = limit
    assert download(register.first).files == 1
    assert moments[:2] == [0, 120]


@pytest.mark.parametrize(("headers", "requests"), [({}, 4), ({"Retry-After": "86400"}, 1)])
def test_a_register_that_goes_on_with_429_is_left_alone(register, download, clock, headers, requests):
    register.meddle = lambda *_: Reply(status=429, headers=headers)
    first, second = download(register.first, register.second)
    assert (first.outcome, second.outcome, len(register.requests)) == ("failed", "failed", requests)
    assert second.notes.startswith("Not asked, since")
    assert clock.seconds < 60


def test_a_wrong_key_fails_and_is_neither_repeated_nor_shown(register, download, monkeypatch):
    """A register that takes no key can still refuse us."""
    register.add(2022)
    if register.code in KEYS:
        monkeypatch.setenv(KEYS[register.code], "wrong@secret")
    else:
        register.meddle = lambda *_: Reply(status=403)
    first, second = download(register.first, register.second)
    assert (first.outcome, second.outcome, download.assets()) == ("failed", "failed", {})
    assert "secret" not in first.notes
    if register.code in KEYS:
        assert KEYS[register.code] in first.notes
        assert len(register.requests) == 1
    else:
        assert "403 Forbidden" in first.notes


@pytest.mark.parametrize(
    ("register", "where"),
    [("BE", "nbb.be"), ("GB", "developer.company-information.service.gov.uk"), ("US", "e-mail address")],
    indirect=["register"],
)
@pytest.mark.parametrize("value", ["", "a secret\nwith a second line"])
def test_a_key_that_is_missing_or_malformed_says_where_to_get_one(register, download, monkeypatch, where, value):
    monkeypatch.setenv(KEYS[register.code], value)
    row = download(register.first)
    assert (row.outcome, register.requests) == ("failed", [])
    assert KEYS[register.code] in row.notes
    assert where in row.notes
    assert "secret" not in row.notes


def test_a_download_that_is_cut_off_once_is_made_again(register, download):
    register.add(2022)
    register.meddle = times(1, lambda reply: replace(reply, is_cut=True))
    download(register.first)
    assert download.assets() == {(register.first, 2022): 100000}


def test_a_download_that_is_always_cut_off_leaves_no_file_and_the_next_run_gets_it(register, download):
    register.add(2022)
    register.add(2022, company=register.second)
    register.meddle = times(4, lambda reply: replace(reply, is_cut=True))
    cut, whole = download(register.first, register.second)
    assert (cut.outcome, whole.files) == ("failed", 1)
    assert "broke off its reply" in cut.notes
    assert download.assets() == {(register.second, 2022): 100000}
    assert download(register.first).files == 1


def test_a_web_page_in_place_of_a_list_is_a_failure(register, download):
    register.meddle = lambda *_: Reply("<html>Please log in</html>")
    assert download(register.first).outcome == "failed"


def test_requests_keep_to_the_registers_rate_and_name_us(register, download, clock):
    """Companies House allows 600 in 5 minutes, and the SEC 10 a second. The others publish no limit."""
    least = {"BE": 1, "GB": 0.5, "DK": 0.1, "NO": 0.1, "US": 0.1, "LEI": 1}[register.code]
    moments = []
    register.meddle = lambda *_: moments.append(clock.seconds)
    register.add(2022)
    register.add(2022, company=register.second)
    download(register.first, register.second)
    assert len(moments) >= 2
    assert all(after - before >= least for before, after in pairwise(moments))
    for request in register.requests:
        assert "finhealth-db/" in request.headers["User-Agent"]
        assert ("risk@example.com" in str(request.headers)) == (register.code == "US")


@pytest.mark.parametrize("register", ["BE", "GB", "DK", "LEI"], indirect=True)
def test_a_filing_with_no_data_is_named_and_only_the_newest_is_asked_for_again(register, download):
    register.add(2020, pdf=True)
    register.add(2021)
    late = register.add(2022, pdf=True)
    row = download(register.first)
    assert (row.outcome, row.files) == ("no_data", 1)
    assert row.notes.endswith("the filing of 2023-06-30, the filing of 2021-06-30.")
    late.content = register.document(late, register.first).encode()
    register.requests.clear()
    row = download(register.first)
    assert (row.files, download.assets()[register.first, 2022]) == (1, 100000)
    assert not [each for each in register.requests if each.path.endswith(("doc-1", "00000001/accountingData"))]


@pytest.mark.parametrize("register", ["BE", "GB", "DK", "LEI"], indirect=True)
def test_since_leaves_out_what_was_filed_before(register, download):
    for year in (2020, 2021, 2022):
        register.add(year)
    download(register.first, since=date(2022, 6, 30))
    assert sorted(year for _, year in download.assets()) == [2021, 2022]
