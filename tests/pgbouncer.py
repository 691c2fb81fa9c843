"""A real PgBouncer on loopback, in front of one test database."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from helpers import Db, wait_until
from psycopg.conninfo import conninfo_to_dict

PROGRAM = shutil.which("pgbouncer", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
# A client that waits this long for a server connection gets an error, so that no test hangs.
LONGEST_WAIT = 60


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def _listens(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False


def _configure(folder, server, port, pools):
    target = f"host={server['host']} port={server['port']} dbname={server['dbname']}"
    lines = [
        "[databases]",
        *(f"{name} = {target} pool_mode={mode} pool_size={size}" for name, (mode, size) in pools.items()),
        "[pgbouncer]",
        "listen_addr = 127.0.0.1",
        f"listen_port = {port}",
        "unix_socket_dir =",
        "auth_type = scram-sha-256",
        "auth_file = users.txt",
        f"query_wait_timeout = {LONGEST_WAIT}",
    ]
    (folder / "pgbouncer.ini").write_text("\n".join(lines) + "\n")
    (folder / "users.txt").write_text(f'"{server["user"]}" "{server["password"]}"\n')


@contextmanager
def pooling(db, **pools):
    """Each pool is given as NAME=(mode, size). Yields a Db for each, by name."""
    if PROGRAM is None:
        give_up = pytest.fail if os.environ.get("FINHEALTH_TEST_REQUIRE_PGBOUNCER") else pytest.skip
        give_up("needs PgBouncer: apt-get install pgbouncer")
    server, port = conninfo_to_dict(db.url), _free_port()
    # PgBouncer refuses to run as root.
    user = "nobody" if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory(prefix="finhealth-pgbouncer-") as name:
        folder = Path(name)
        _configure(folder, server, port, pools)
        if user:
            for path in (folder, *folder.iterdir()):
                shutil.chown(path, user)
        with subprocess.Popen([PROGRAM, "--quiet", "pgbouncer.ini"], cwd=folder, user=user) as running:
            try:
                wait_until(lambda: running.poll() is not None or _listens(port))
                assert running.poll() is None, "PgBouncer did not start"
                address = f"postgresql://{server['user']}:{server['password']}@127.0.0.1:{port}"
                yield {pool: Db(f"{address}/{pool}", db.name, db.server) for pool in pools}
            finally:
                running.kill()
