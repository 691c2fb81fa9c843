"""What only some registers have: days, rates, and their own traps."""

import gzip
from dataclasses import replace

import pytest
from reading import read
from stand_ins.server import Reply

with_days = pytest.mark.parametrize("register", ["BE", "GB", "DK"], indirect=True)


@with_days
def test_a_day_gives_what_was_filed_on_it_once(register, download):
    register.add(2022)
    register.add(2022, company=register.second)
    register.add(2021, on="2023-06-29")
    register.add(2020, on="2023-07-01")
    download(f"{register.code} 2023-06-30")
    assert download.assets() == {(register.first, 2022): 100000, (register.second, 2022): 100000}
    register.requests.clear()
    assert (download(f"{register.code} 2023-06-30").files, register.downloads) == (0, 0)


@with_days
def test_an_empty_day_is_no_failure_and_is_asked_for_again(register, download):
    """Belgium's stand-in gives a zip with no members, and that of Companies House 404."""
    assert download(f"{register.code} 2023-06-30").outcome == ("no_filings" if register.code == "DK" else "no_data")
    register.add(2022)
    assert download(f"{register.code} 2023-06-30").files == 1


def test_the_british_archive_needs_no_key_and_the_belgian_may_have_its_own(registers, download, monkeypatch):
    monkeypatch.delenv("FINHEALTH_GB_KEY")
    monkeypatch.setenv("FINHEALTH_BE_DAY_KEY", "that-of-the-extract")
    registers["BE"].key = "that-of-the-extract"
    registers["BE"].add(2022)
    registers["GB"].add(2022)
    assert [row.files for row in download("BE 2023-06-30", "GB 2023-06-30")] == [1, 1]


@pytest.mark.parametrize("lost", [None, 3])
def test_a_busy_danish_day_is_scrolled_and_a_lost_page_is_noticed(registers, download, lost):
    virk = registers["DK"]
    virk.page = 100
    for number in range(3050):
        virk.add(2022, company=f"DK{20000000 + number}", pdf=True)
    virk.add(2022)
    virk.meddle = lambda _, reply: len(virk.requests) == lost and replace(reply, is_cut=True)
    row = download("DK 2023-06-30")
    if lost:
        assert row.notes == "The register's list has 2,951 of the 3,051 filings that it counts. Run this again."
    else:
        assert (row.files, row.notes) == (1, "Only as a PDF: 3,050 of the filings.")


def test_a_danish_file_whose_gzip_stops_short_is_not_kept(registers, download):
    virk = registers["DK"]
    virk.add(2022)
    virk.meddle = lambda _, reply: reply.is_data and Reply(reply.body[:-20])
    assert (download(virk.first).notes, download.assets()) == ("Virk sent a damaged file. Run this again.", {})


def test_what_is_not_a_companys_own_annual_accounts_is_left_out(registers, download):
    bank, virk = registers["BE"], registers["DK"]
    bank.add(2022)
    bank.add(2022, 900000, on="2023-07-01").model = "m120-f"
    bank.add(2022, 800000, on="2023-07-02").model = "m87-o"
    virk.add(2022)
    virk.add(2023).kind = "HALVAARSRAPPORT"
    download(bank.first, virk.first)
    assert download.assets() == {(bank.first, 2022): 100000, (virk.first, 2022): 100000}


def test_belgian_deposits_from_before_xbrl_are_not_asked_for(registers, download):
    bank = registers["BE"]
    bank.add(2004, pdf=True)
    assert (download(bank.first).outcome, len(bank.requests)) == ("no_data", 1)


def test_a_correction_that_is_only_a_pdf_is_named(registers, download):
    bank = registers["BE"]
    bank.add(2021)
    bank.add(2021, correction=True, pdf=True)
    bank.add(2022)
    assert download(bank.first).notes == "Only as a PDF: the correction of 2022-09-30."


def test_a_norwegian_bank_is_asked_for_once(registers, download):
    centre = registers["NO"]
    centre.add(2022, pdf=True)
    row = download(centre.first)
    assert (row.outcome, row.notes) == ("no_data", "The register gives no accounts of banks and insurers.")
    assert sum("regnskap" in each.path for each in centre.requests) == 1


def test_of_a_listed_companys_translations_only_the_last_is_downloaded(registers, download):
    index = registers["LEI"]
    index.add(2022)
    index.add(2022, 200000)
    index.add(2022, pdf=True)
    download(index.first)
    assert (index.downloads, download.assets()) == (1, {(index.first, 2022): 200000})


def test_a_contact_with_accents_reaches_the_sec(registers, download, monkeypatch):
    monkeypatch.setenv("FINHEALTH_CONTACT", "Exämple Ltd risk@example.com")
    registers["US"].add(2022)
    assert download(registers["US"].first).files == 1


def rates(download):
    return {(row["currency"], str(row["rate_date"])): float(row["per_euro"]) for row in read(download.folder)}


RATES = {
    ("USD", "2023-10-02"): 1.053, ("GBP", "2023-10-02"): 0.86628,
    ("USD", "2023-09-29"): 1.0594, ("GBP", "2023-09-29"): 0.86458,
}  # fmt: skip


def test_rates_are_downloaded_once_and_only_a_changed_month_is_written_again(registers, download):
    """The ECB's file has no pages."""
    ecb = registers["EU"]
    assert (download("rates").files, rates(download)) == (2, RATES)
    assert (download("rates").files, ecb.downloads) == (0, 1)
    ecb.lines[1] = "2023-09-29,1.06,N/A,0.86458,"
    assert (download("rates").files, rates(download)) == (1, RATES | {("USD", "2023-09-29"): 1.06})


@pytest.mark.parametrize("is_lasting", [False, True])
@pytest.mark.parametrize(
    "fault",
    [lambda reply: Reply(status=429, headers={"Retry-After": "30"}), lambda reply: replace(reply, is_cut=True)],
    ids=["429", "cut off"],
)
def test_rates_are_asked_for_again_after_a_passing_fault(registers, download, fault, is_lasting):
    ecb = registers["EU"]
    ecb.meddle = lambda _, reply: (is_lasting or not ecb.requests) and fault(reply)
    row = download("rates")
    assert (row.outcome == "failed", row.files) == (is_lasting, 0 if is_lasting else 2)


@pytest.mark.parametrize("reply", [Reply(status=404), Reply(status=403), Reply(b""), Reply("<html>")])
def test_rates_that_are_missing_refused_or_empty_are_a_failure(registers, download, reply):
    registers["EU"].meddle = lambda *_: reply
    assert download("rates").outcome == "failed"


def test_a_rate_that_is_no_number_fails_and_its_file_is_downloaded_again(registers, download):
    ecb = registers["EU"]
    ecb.lines.append("2023-09-28,=1+1,N/A,0.86,")
    assert [download("rates").outcome, download("rates").outcome, ecb.downloads] == ["failed", "failed", 2]


def test_real_replies_are_kept_as_they_came(registers, download, data):
    """Each total is in the file's row of expected.csv."""
    real = {
        "NO915330193": ("abroad/norway/regnskap_915330193.json", 2022, 2429593),
        "US0001640147": ("abroad/sec/CIK0001640147.json.gz", 2024, 8223383000),
        "DK30830725": ("abroad/denmark/30830725_2025-09-30.xml", 2025, 6744),
        "GB09113928": ("abroad/uk/Prod223_2125_09113928_20161231.html", 2016, 43241),
    }
    for company, (name, year, _) in real.items():
        content = (data / name).read_bytes()
        content = gzip.decompress(content) if name.endswith(".gz") else content
        registers[company[:2]].add(year, company=company, content=content)
        download(company)
        (file,) = (download.folder / company).glob(f"{company}.*")
        assert file.read_bytes() == content
    found = {
        (row["company_id"], int(row["closing_date"][:4])): row
        for row in read(download.folder)
        if row["kind"] == "filings"
    }
    assert {company: float(found[company, year]["total_assets"]) for company, (_, year, _) in real.items()} == {
        company: assets for company, (_, _, assets) in real.items()
    }
