"""Backups, and moves between servers."""

import json
import os
import stat
import subprocess
import zipfile
from pathlib import Path

import pytest
from helpers import EMBEDDED_PROGRAMS, filing, write_table

import finhealth_db

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def rich(embedded, tmp_path_factory):
    """A database with a fitted model, a history, and frozen bounds that its filings would no longer give."""
    for db in embedded.lend(embedded.template):
        register = finhealth_db.synth(1200, (2015, 2016), seed=1).assign(name='tab\t, "quote" \\ é')
        db.api.score(register.assign(rating=register.index % 7))
        db.api.fit("mine", ["equity_ratio", "rating"], as_of="2020-01-01", activate=True)
        db.api.build(settings={"statistics": "frozen", "stored_scores": "history"})
        db.rows("delete from filings where filing_id % 3 = 0; call refresh_statistics()")
        db.rows(
            "insert into register_extracts values ('2024-01-05', 'whole', true);"
            "insert into register_backlog values ('0999001218', '2024-02-02', 'denomination', 2, 'Waiting');"
            "update companies set listed_on = '2024-01-05'"
        )
        db.file = tmp_path_factory.mktemp("backup") / "it's é.zip"
        db.cli("db", "backup", db.file)
        yield db


@pytest.fixture
def dumped(server):
    yield from server.lend(None)


def test_a_backup_and_then_a_plain_dump_give_back_identical_scores_on_each_server(rich, empty_db, dumped, tmp_path):
    assert stat.S_IMODE(rich.file.stat().st_mode) == 0o600
    empty_db.cli("db", "restore", rich.file)
    is_embedded = empty_db.server is rich.server
    programs = EMBEDDED_PROGRAMS if is_embedded else Path()
    subprocess.run([programs / "pg_dump", "--file", tmp_path / "dump.sql", empty_db.url], check=True)
    subprocess.run(
        [programs / "psql", "-qv", "ON_ERROR_STOP=1", "-f", tmp_path / "dump.sql", "-o", os.devnull, dumped.url],
        check=True,
    )

    for copy in (empty_db, dumped):
        for view in ("scores", "financial_health", "stored_scores", "score_history"):
            assert copy.scores(view) == rich.scores(view) != []
        assert {table: sorted(rows) for table, rows in copy.contents().items()} == {
            table: sorted(rows) for table, rows in rich.contents().items()
        }
        assert copy.findings(status=0) == {}
        assert len(copy.api.score(write_table(tmp_path / "a.csv", [filing()]))) == 1
    assert "is in use, and nothing was changed" in empty_db.cli("db", "restore", rich.file, status=1).stderr


def test_a_damaged_or_newer_backup_changes_nothing_and_a_sound_one_fills_an_unused_schema(rich, db, tmp_path):
    def altered(name, change):
        with zipfile.ZipFile(rich.file) as old, zipfile.ZipFile(tmp_path / "altered.zip", "w") as new:
            for member in old.namelist():
                new.writestr(member, change(old.read(member)) if member == name else old.read(member))
        return db.cli("db", "restore", tmp_path / "altered.zip", status=1).stderr

    before = db.contents(), db.rows("select * from coefficients as c order by c::text")
    assert "is damaged" in altered("statements.copy", lambda rows: rows[: len(rows) // 2] + b"x")
    assert "newer release" in altered("manifest.json", lambda text: json.dumps(json.loads(text) | {"revision": "9999"}))
    assert "is damaged" in db.cli("db", "restore", write_table(tmp_path / "a.csv", [filing()]), status=1).stderr
    assert (db.contents(), db.rows("select * from coefficients as c order by c::text")) == before
    db.cli("db", "restore", rich.file)
    assert db.scores() == rich.scores()
