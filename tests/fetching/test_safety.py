"""What a reply can't make the client do. Every server here is a stand-in on loopback."""

import gzip
import json
import random
import shutil
from dataclasses import replace

import pytest
from stand_ins.registers import KEYS, Belgium
from stand_ins.server import Reply, StandIn

from finhealth_db.fetching import subjects
from finhealth_db.fetching.service import Failure


@pytest.fixture
def bystander():
    with StandIn().running() as server:
        yield server


def limited(monkeypatch, code, **limits):
    register = subjects.COMPANIES[code]
    monkeypatch.setitem(subjects.COMPANIES, code, replace(register, service=replace(register.service, **limits)))


def test_a_redirect_to_another_host_is_not_followed(register, download, bystander):
    register.add(2022)
    register.meddle = lambda _, reply: reply.is_data and Reply(status=302, headers={"Location": bystander.url})
    row = download(register.first)
    assert (row.outcome, bystander.requests) == ("failed", [])
    assert "which is not its own" in row.notes


@pytest.mark.parametrize(
    ("register", "own"),
    [
        ("GB", "https://frontend-doc-api.company-information.service.gov.uk"),
        ("DK", "http://regnskaber.virk.dk"),
        ("LEI", "https://filings.xbrl.org"),
    ],
    indirect=["register"],
)
def test_a_link_to_another_host_is_not_followed(register, download, bystander, own):
    for year in (2020, 2021, 2022):
        register.add(year)
    register.meddle = lambda _, reply: Reply(reply.body.replace(own.encode(), bystander.url.encode()), reply.status)
    assert (download(register.first).outcome, bystander.requests) == ("failed", [])


@pytest.mark.parametrize(
    "url",
    [
        "http://api.company-information.service.gov.uk/",
        "https://api.company-information.service.gov.uk:8443/",
        "https://api.company-information.service.gov.uk.example.com/",
        "https://api.company-information.service.gov.uk@example.com/",
        "https://another-bucket.s3.eu-west-2.amazonaws.com/",
        "file:///etc/hosts",
    ],
)
def test_an_address_that_only_looks_like_the_registers_is_refused(url):
    """It is only parsed."""
    with pytest.raises(Failure, match="not its own"):
        subjects.COMPANIES["GB"].service.address(url)


def test_a_mirror_replaces_the_scheme_host_and_port_and_nothing_else(monkeypatch):
    service = subjects.COMPANIES["DK"].service
    assert service.address("http://regnskaber.virk.dk/1/a.xml?b=%2F") == "http://regnskaber.virk.dk/1/a.xml?b=%2F"
    monkeypatch.setenv("FINHEALTH_DK_URL", "https://127.0.0.1:8443/")
    assert service.address("http://regnskaber.virk.dk/1/a.xml?b=%2F") == "https://127.0.0.1:8443/1/a.xml?b=%2F"


@pytest.mark.parametrize("url", ["127.0.0.1:9", "http://me:secret@127.0.0.1:9", "http://127.0.0.1:9/secret"])
def test_a_mirror_with_more_or_less_than_that_is_refused(download, monkeypatch, url):
    monkeypatch.setenv("FINHEALTH_NO_URL", url)
    row = download("NO987654325")
    assert row.notes.startswith("FINHEALTH_NO_URL must be only a scheme, a host and a port")
    assert "secret" not in row.notes


@pytest.mark.parametrize(
    ("location", "has_key"),
    [("/company/moved", True), ("https://document-api.companieshouse.gov.uk/company/moved", False)],
)
def test_a_key_follows_a_redirect_only_on_the_same_host(registers, download, location, has_key):
    house = registers["GB"]
    house.meddle = lambda asked, _: "history" in asked.path and Reply(status=302, headers={"Location": location})
    download(house.first)
    (moved,) = [each for each in house.requests if each.path == "/company/moved"]
    assert ("Authorization" in moved.headers) == has_key


def test_a_redirect_in_a_circle_ends(registers, download):
    registers["BE"].meddle = lambda asked, _: Reply(status=302, headers={"Location": asked.path})
    assert "redirects without end" in download(Belgium.first).notes


def test_a_list_that_never_ends_is_given_up(registers, download, monkeypatch):
    monkeypatch.setattr("finhealth_db.fetching.register._MOST_PAGES", 20)
    index = registers["LEI"]
    index.meddle = lambda asked, _: "filings" in asked.path and Reply({"data": [{}], "links": {"next": asked.target}})
    row = download(index.first)
    assert (row.outcome, sum("filings" in each.path for each in index.requests)) == ("failed", 20)
    assert "goes on for more than 20 pages" in row.notes


def test_a_reply_can_not_choose_where_a_file_is_written(registers, download, tmp_path):
    house = registers["GB"]
    house.add(2022)

    def meddle(request, reply):
        headers = reply.headers | {"Content-Disposition": 'attachment; filename="../../the-servers-choice"'}
        return replace(reply, body=reply.body.replace(b"MzA1", b"../../../the-servers-choice"), headers=headers)

    house.meddle = meddle
    download(house.first)
    (file,) = tmp_path.parent.rglob("*the-servers-choice*")
    assert file.parent == download.folder / house.first


@pytest.mark.parametrize(
    "reply",
    [Reply(bytes(2**21)), Reply(bytes(2**21), headers={"Content-Length": None}), Reply(gzip.compress(bytes(2**21)))],
    ids=["announced", "unannounced", "gzipped"],
)
def test_a_reply_that_is_too_large_is_dropped(registers, download, monkeypatch, reply):
    limited(monkeypatch, "BE", largest_reply=2**20)
    registers["BE"].add(2022)
    registers["BE"].meddle = lambda _, proper: proper.is_data and reply
    assert "sent more than 1 MiB" in download(Belgium.first).notes
    assert download.assets() == {}


def test_a_reply_that_takes_too_long_is_dropped(registers, download, clock, monkeypatch):
    """Each look at the clock takes five minutes, and a reply of a megabyte comes in many pieces."""

    def slow():
        clock.sleep(300)
        return clock.seconds

    monkeypatch.setattr(clock, "monotonic", slow)
    registers["BE"].meddle = lambda *_: Reply(bytes(2**20))
    assert "took over 10 minutes" in download(Belgium.first).notes


def test_a_register_that_is_down_is_tried_for_three_companies(registers, download):
    registers["DK"].meddle = lambda *_: Reply(status=503)
    registers["BE"].add(2022)
    *danish, belgian = download(*(f"DK1000000{digit}" for digit in range(5)), Belgium.first)
    assert [row.notes.startswith("Not asked") for row in danish] == [False, False, False, True, True]
    assert (len(registers["DK"].requests), belgian.files) == (3 * 4, 1)


def test_one_companys_failing_files_do_not_close_the_register(registers, download):
    bank = registers["BE"]
    for year in range(2017, 2022):
        bank.add(year)
    bank.add(2022, company=bank.second)
    bank.meddle = lambda asked, reply: reply.is_data and "00000006" not in asked.path and Reply(status=503)
    failing, other = download(bank.first, bank.second)
    assert (failing.outcome, other.files) == ("failed", 1)


def test_requests_go_through_the_users_proxy(registers, download, monkeypatch, bystander):
    """The stand-in takes the proxy's part, so the mirror itself hears nothing."""
    virk = registers["DK"]
    virk.add(2022)
    monkeypatch.setenv("HTTP_PROXY", virk.url)
    monkeypatch.setenv("FINHEALTH_DK_URL", bystander.url)
    assert (download(virk.first).files, bystander.requests) == (1, [])
    assert virk.requests[0].target == f"{bystander.url}/offentliggoerelser/_search"


def test_a_register_that_can_not_be_reached_says_so_without_the_proxys_password(download, monkeypatch):
    with StandIn().running() as gone:
        monkeypatch.setenv("HTTP_PROXY", gone.url.replace("//", "//me:secret@"))
    row = download("DK12345674")
    assert row.notes.startswith("Virk can't be reached")
    assert "secret" not in row.notes


def test_no_key_is_stored_in_the_folder_or_sent_to_another_register(registers, download):
    servers = [registers[code] for code in ("BE", "GB", "US", "NO")]
    for server in servers:
        server.add(2022)
    download(*(server.first for server in servers))
    stored = b"".join(file.read_bytes() for file in download.folder.rglob("*") if file.is_file())
    assert not [key for key in KEYS.values() if key.encode() in stored]
    sent = {name for request in registers["NO"].requests for name in request.headers}
    assert sent == {"Host", "Accept", "Accept-Encoding", "Connection", "User-Agent"}
    assert KEYS["FINHEALTH_BE_KEY"] not in json.dumps([dict(each.headers) for each in registers["GB"].requests])


JUNK = [None, True, 7, "", "http://[", "../\x1b[2J\ud800", "9" * 5000, [], [None], [{}], {}, {"a": []}]


def spoilt(content, chance):
    """With junk in the place of some of its parts."""
    if chance.random() < 0.06:
        return chance.choice(JUNK)
    if isinstance(content, dict):
        return {key: spoilt(value, chance) for key, value in content.items()}
    return [spoilt(each, chance) for each in content] if isinstance(content, list) else content


@pytest.mark.slow
def test_a_list_of_any_shape_gives_an_outcome_and_files_only_in_the_companys_folder(register, download):
    chance = random.Random(1)
    register.add(2021)
    register.add(2022)
    case = {"type": "compulsory-liquidation", "dates": [{"type": "wound-up-on", "date": "2024-03-04"}]}
    register.companies[register.first] = {"konkurs": True, "company_status": "liquidation", "cases": [case]}

    def spoil(request, reply):
        return reply.body.startswith((b"[", b"{")) and Reply(json.dumps(spoilt(json.loads(reply.body), chance)))

    register.meddle, seen = spoil, set()
    for _ in range(80):
        seen.add(download(register.first).outcome)
        assert {each.name for each in download.folder.iterdir()} <= {".fetch", register.first}
        shutil.rmtree(download.folder)
    assert {"failed", "unchanged"} <= seen


@pytest.mark.parametrize(
    ("name", "value"), [("SSL_CERT_FILE", "/no/such.pem"), ("HTTPS_PROXY", "ftp://me:secret@127.0.0.1")]
)
def test_a_setting_that_can_not_be_used_is_named(download, monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    notes = download("DK12345674").notes
    assert name in notes
    assert "secret" not in notes
