"""Archives, with no database."""

import re
import zipfile
from pathlib import Path

import pytest
from reading import column, read

from finhealth_db.readers.base import Refusal, Source
from finhealth_db.readers.formats.archive import unpack


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_damaged_member_is_refused_however_it_was_packed(tmp_path, method):
    path, refusals = tmp_path / "a.zip", []
    with zipfile.ZipFile(path, "w", method) as archive:
        archive.writestr("a.csv", "\n".join(map(str, range(1000))))
    content = path.read_bytes()
    path.write_bytes(content[:60] + b"\xff" * 40 + content[100:])
    assert list(unpack(Source("a.zip", path), refusals.append)) == []
    assert [str(refusal).split(" (")[0] for refusal in refusals] == ["a.zip: the archive can't be unpacked"]


def write_zip(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def table(company):
    return f"company_id,closing_date,equity\n{company},2024-12-31,1\n"


def test_every_package_of_a_zip_or_folder_is_read_and_so_is_what_lies_beside_them(tmp_path, caplog):
    caplog.set_level("INFO", "finhealth_db")
    packages = Path(__file__).parents[1] / "faults" / "loads" / "two_packages.zip"
    with zipfile.ZipFile(packages) as archive:
        archive.extractall(tmp_path)
    for path in (packages, tmp_path):
        rows = read(path)
        assert sorted(column(rows, "kind")) == ["exposures", "filings", "filings"]
        assert len(set(column(rows, "company_id"))) == 3
        assert f"{path}/beta/META-INF/taxonomyPackage.xml is in a package, but not in its folder reports" in caplog.text


def test_a_table_in_a_package_is_read_and_a_package_with_no_report_is_refused(tmp_path):
    package = {"META-INF/taxonomyPackage.xml": "<a/>", "acme.example/labels.xml": "<a/>"}
    assert column(read(write_zip(tmp_path / "a.zip", package | {"own.csv": table("A")})), "company_id") == ["A"]
    with pytest.raises(Refusal, match="it is a taxonomy, with no report"):
        read(write_zip(tmp_path / "b.zip", package))


def test_a_linked_folder_is_read_once_and_a_circle_is_named(tmp_path, caplog):
    for folder, company in (("given", "A"), ("given/real", "B"), ("elsewhere", "C"), ("not_given", "D")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "a.csv").write_text(table(company))
    links = {"given/linked": "elsewhere", "given/again": "given/real", "elsewhere/back": "given", "given/up": "."}
    for link, target in links.items():
        (tmp_path / link).symlink_to(tmp_path / target)
    assert sorted(column(read(tmp_path / "given"), "company_id")) == ["A", "B", "C"]
    named = re.findall(r"given/(\S+) is a folder that is read already", caplog.text)
    assert sorted(named) == ["again", "linked/back", "up"]


def test_what_is_hidden_is_named_once(tmp_path, caplog):
    caplog.set_level("INFO", "finhealth_db")
    files = {name: table(name) for name in ("a.csv", ".b.csv", "old/.2023/c.csv", "old/.2023/deeper/d.csv")}
    with zipfile.ZipFile(write_zip(tmp_path / "a.zip", files)) as archive:
        archive.extractall(tmp_path / "folder")
    for path in (tmp_path / "a.zip", tmp_path / "folder"):
        caplog.clear()
        assert column(read(path), "company_id") == ["a.csv"]
        assert sorted(caplog.messages) == [
            f"{path}/{name} is hidden, and is left out." for name in (".b.csv", "old/.2023")
        ]


def test_the_members_after_a_bad_one_are_still_read(tmp_path):
    empty = write_zip(tmp_path / "empty.zip", {}).read_bytes()
    path = write_zip(tmp_path / "a.zip", {"a.csv": table("damaged"), "b.zip": empty, "c.csv": table("C")})
    path.write_bytes(path.read_bytes().replace(b"damaged", b"DAMAGED"))
    refusals = []
    assert column(read(path, refusals.append), "company_id") == ["C"]
    assert "can't be unpacked (a.csv: Bad CRC" in str(refusals[0])
    assert "b.zip: the archive has 0 files" in str(refusals[1])


def test_a_file_that_holds_nothing_is_named(tmp_path, caplog):
    write_zip(tmp_path / "a.zip", {"a.pdf": "%PDF"})
    (tmp_path / "b.json").write_text("[]")
    assert read(tmp_path) == []
    assert "a.zip has no data files" in caplog.text
    assert "b.json is an empty list" in caplog.text
