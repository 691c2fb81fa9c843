"""Servers, databases and roles that are set up otherwise than ours."""

import secrets
from contextlib import contextmanager
from dataclasses import replace

import pandas as pd
import pytest
from helpers import ROOT, filing

from finhealth_db.database.install import REVISIONS, migrate
from finhealth_db.database.target import Database

USE_UTF8 = "create database NAME encoding 'UTF8' template template0"


@contextmanager
def created(server, options):
    name = f"other_{secrets.token_hex(4)}"
    server.run(f"create database {name} owner {server.user} template template0 {options}")
    yield server._db(name)
    server.run(f"drop database {name} with (force)")


def test_sql_ascii_is_refused_with_the_cure_and_nothing_is_installed(embedded):
    with created(embedded, "encoding 'SQL_ASCII' locale 'C'") as db:
        assert USE_UTF8 in db.cli("score", ROOT / "examples/filings", status=1).stderr
        assert db.value("select to_regnamespace('finhealth')") is None


def test_what_a_release_loaded_under_sql_ascii_can_be_backed_up(embedded, tmp_path):
    with created(embedded, "encoding 'SQL_ASCII' locale 'C'") as db:
        migrate(Database(db.url), REVISIONS[13])
        db.rows("insert into companies (company_id, name) values ('A', 'Société')")
        assert USE_UTF8 in db.cli("build", status=1).stderr
        backed_up = db.cli("db", "backup", tmp_path / "backup.zip", "--format", "csv").stdout
        assert "companies,1" in backed_up.splitlines()


def test_a_letter_that_the_encoding_lacks_is_refused_with_the_cure(embedded, tmp_path):
    (tmp_path / "a.csv").write_text("company_id,name\nA,Łódź\n", encoding="utf-8")
    with created(embedded, "encoding 'LATIN1' locale 'C'") as db:
        assert USE_UTF8 in db.cli("load", tmp_path / "a.csv", status=1).stderr
        assert db.value("select count(*) from companies") == 0


def test_commands_read_what_is_committed_whatever_the_default(db):
    strict = replace(db, url=db.url + "?options=-c%20default_transaction_isolation%3Dserializable")
    assert strict.api.sql("show transaction_isolation").iloc[0, 0] == "read committed"


def test_connections_in_any_time_zone_have_the_same_today(db):
    """These two are 26 hours apart, so their own dates always differ."""
    seen = set()
    for zone in ("Etc/GMT-14", "Etc/GMT+12"):
        with db.connect() as connection:
            connection.execute(f"set timezone = '{zone}'")
            seen.add(connection.execute("select as_of, label_basis() from int_label_settings").fetchone())
    assert len(seen) == 1


@pytest.mark.slow
def test_a_turkish_database_with_repeatable_read_builds_finds_and_keeps_its_marts_fresh_in_every_zone(external):
    """The embedded server has no ICU."""
    with created(external, "encoding 'UTF8' locale 'C.UTF-8' locale_provider icu icu_locale 'tr-TR'") as db:
        external.run(f"alter database {db.name} set default_transaction_isolation = 'repeatable read'")
        assert db.value("select lower('I')") == "ı"
        bistro = filing("FI-1", name="Example Bistro", interest_cover=2)
        db.api.load(pd.DataFrame([bistro, filing("B", name="IŞIK İnşaat", interest_cover=3)]))
        db.api.build(settings={"marts": "stored"})
        for text, found in {"BISTRO": "FI-1", "fi-1": "FI-1", "isik insaat": "B"}.items():
            assert list(db.api.find(text).company_id) == [found]
        assert db.value("select label from int_reasons where reason = 'extra_interest_cover'") == "Interest cover"
        for zone in ("Etc/GMT-14", "Etc/GMT+12"):
            with db.connect() as connection:
                connection.execute(f"set timezone = '{zone}'")
                assert connection.execute("select marts_are_stale()").fetchone() == (False,)
