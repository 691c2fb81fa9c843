"""What the doctor finds, and how connections are made."""

import secrets
import socket
import time
from contextlib import suppress
from urllib.parse import quote

import psutil
import pytest
from helpers import Db, cli, filing, on_one_server, start, write_table
from psycopg import sql


def test_no_connection_is_found_and_nothing_is_created(folder):
    assert "There is no database in" in cli("doctor", "--db", folder / "none", status=1).stdout
    assert not (folder / "none").exists()
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        found = Db(f"postgresql://me:sesame@127.0.0.1:{closed.getsockname()[1]}/db", "db", None).findings()
    assert list(found) == ["connection"]
    assert "sesame" not in found["connection"]


def test_missing_rights_and_pending_migrations_are_found_and_nothing_is_installed(empty_db):
    assert list(empty_db.findings()) == ["migrations"]
    empty_db.rows(f"revoke create on database {empty_db.name} from {empty_db.server.user}")
    assert f"CREATE on database {empty_db.name}" in empty_db.findings()["rights"]
    assert empty_db.value("select to_regnamespace('finhealth')") is None


def test_stale_bounds_unbuilt_terms_and_a_strangers_rights_are_found(any_db, tmp_path):
    assert any_db.findings(status=0) == {}
    any_db.api.load(write_table(tmp_path / "a.csv", [filing()]))
    assert any_db.findings() == {"bounds": "The stored bounds or scores of 2020 are stale. Run `finhealth build`."}
    any_db.rows("call refresh_statistics(); call activate_model('altman_z')")
    assert any_db.findings() == {
        "models": "altman_z@1: terms are not built, so there are no scores. Run `finhealth build`."
    }
    assert list(any_db.api.sql("show jit").jit) == ["off"]

    server, name = any_db.server, f"stranger_{secrets.token_hex(4)}"
    server.run(f"create role {name} login password '{server.password}'")
    found = Db(any_db.url.replace(server.user, name), any_db.name, server).findings()
    assert list(found) == ["rights"]
    assert "USAGE on schema finhealth;" in found["rights"]
    assert f"the role {server.user}" in found["rights"]


@pytest.mark.slow
@on_one_server
def test_odd_names_work_and_the_password_shows_nowhere(server, tmp_path):
    mark = secrets.token_hex(4)
    user, name, password = f"Zoë O'B {mark}", f"Crédit %s-{mark}", f" p@s/:%'\"\\ {{{{ 1 }}}} $(é) sesame{mark}#?& "
    server.run(sql.SQL("create role {} login password {}").format(sql.Identifier(user), password))
    server.run(sql.SQL("create database {} owner {}").format(sql.Identifier(name), sql.Identifier(user)))
    address = server.admin_url.split("@")[1].split("/")[0]
    url = f"postgresql://{quote(user, '')}:{quote(password, '')}@{address}/{quote(name, '')}"
    schema = ("--schema", "Ma Santé-2.0 %s {{ x }}; --")
    file = write_table(tmp_path / "a & b's $(é).csv", [filing()])

    running = start("--db", url, *schema, "score", file)
    listed = []
    while running.poll() is None:
        with suppress(psutil.Error):
            if children := psutil.Process(running.pid).children():
                listed += [" ".join(each.cmdline()) for each in (psutil.Process(running.pid), *children)]
        time.sleep(0.2)
    shown, message = running.communicate()
    assert running.returncode == 0, message
    assert "provisional" in shown
    assert any("dbt" in line for line in listed)
    cli(f"--db={url}", *schema, "doctor")
    cli(f"--db={url}", *schema, "db", "backup", tmp_path / "backup.zip")

    slips = [
        cli("--db", url.replace("sesame", "sesame!"), "build", status=1),
        cli("--db", f"postgresql://me:sesame@{mark}/@{address}/db", "build", status=1),
        cli("--db", url, "load", url, status=1),
        cli("build", url, status=2),
    ]
    assert "sesame" not in "".join([*listed, shown, message, *(slip.stdout + slip.stderr for slip in slips)])
