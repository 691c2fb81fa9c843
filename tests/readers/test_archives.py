"""Archives, with no database."""

import zipfile

import pytest

from finhealth_db.readers.base import Source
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
