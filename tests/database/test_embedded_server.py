"""The server that the command starts itself."""

import json
import os
import socket
import stat
import subprocess

import psycopg
import pytest
from helpers import ROOT, cli, command

from finhealth_db.database.embedded import EmbeddedServer


@pytest.mark.slow
def test_a_folder_keeps_its_data_port_and_password_across_restarts(folder):
    home = folder / "it's my own é" / "db"
    assert "not created" in cli("--db", home, "db", "status").stdout
    url = cli("db", "url", "--db", home).stdout.strip()
    other = cli("db", "--db", folder / "other", "url").stdout.strip()
    with psycopg.connect(url) as connection, psycopg.connect(other):
        connection.execute("insert into finhealth.companies (company_id) values ('kept')")
        assert connection.execute("show listen_addresses").fetchone() == ("127.0.0.1",)
        password = connection.info.password
    assert stat.S_IMODE((home / "server.json").stat().st_mode) == 0o600
    assert password not in cli("--db", home, "db", "status").stdout
    with pytest.raises(psycopg.OperationalError, match="password"):
        psycopg.connect(url.replace(password, "wrong"))

    for _ in range(2):
        cli("--db", home, "db", "stop")
    assert json.loads(cli("--db", home, "db", "status", "--format", "json").stdout)[0]["state"] == "stopped"
    assert cli("db", "url", env={"FINHEALTH_DB": str(home)}).stdout.strip() == url
    with psycopg.connect(url) as connection:
        assert connection.execute("select company_id from finhealth.companies").fetchall() == [("kept",)]


@pytest.mark.slow
def test_two_first_starts_at_once_both_succeed(folder):
    starts = [
        subprocess.Popen(command("--db", folder / "db", "db", "migrate"), stderr=subprocess.PIPE) for _ in range(2)
    ]
    assert [(start.communicate()[1], start.returncode)[1] for start in starts] == [0, 0]


@pytest.mark.skipif(os.geteuid() != 0, reason="only root hands the server to another user")
def test_root_is_told_which_folder_is_in_the_way(folder):
    closed = folder / "closed"
    closed.mkdir(0o700)
    assert f"can't enter {closed}." in cli("--db", closed / "db", "db", "url", status=1).stderr
    assert stat.S_IMODE(closed.stat().st_mode) == 0o700
    assert not list(closed.iterdir())


@pytest.mark.slow
def test_a_stale_pid_file_and_a_taken_port_are_overcome(folder):
    cli("--db", folder, "db", "migrate")
    server = EmbeddedServer(folder)
    login, pid_file = server.login(), folder / "postgres/data/postmaster.pid"
    of_the_last_run = pid_file.read_text().split("\n", 1)[1]
    server.stop()
    # After a reboot, the number may be that of another program.
    pid_file.write_text(f"{os.getpid()}\n{of_the_last_run}")
    with socket.create_server(("127.0.0.1", login.port)):
        done = cli("--db", folder, "db", "url")
    assert f"Port {login.port} is taken" in done.stderr
    shipped = (ROOT / "dbt_project/registry/published_model_versions.csv").read_text().splitlines()[1:]
    with psycopg.connect(done.stdout.strip()) as connection:
        assert connection.execute("select count(*) from finhealth.model_versions").fetchone() == (len(shipped),)
    assert login.password not in server.log_file.read_text()
