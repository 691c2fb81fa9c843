"""Runs dbt in a fork of a process that has run it before.

A new dbt spends seconds on imports and on compiling its macros. A fork starts with that done, and is still the real dbt
in a process of its own, with its own arguments, variables and folder. The commands in tests/bin use it too. One that a
test starts with `helpers.cli` or `helpers.start` starts dbt as it does for users.
"""

import atexit
import gc
import json
import os
import select
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

from finhealth_db.database.dbt_process import keep_connections, reuse_type_testers, skip_debug_events

PROJECT = Path(__file__).resolve().parents[1] / "dbt_project"
SOCKET = "FINHEALTH_TEST_DBT"


@contextmanager
def serving():
    """Meanwhile `run` works, here and in child processes, and the package's own builds here go through it."""
    environment = os.environ | {"PYTHONUTF8": "1", "DO_NOT_TRACK": "1"}
    with tempfile.TemporaryDirectory() as scratch, socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address := f"{scratch}/dbt")
        listener.listen()
        command = [sys.executable, "-P", __file__, str(listener.fileno())]
        with (
            subprocess.Popen(command, env=environment, stdin=subprocess.PIPE, pass_fds=[listener.fileno()]),
            patch.dict(os.environ, {SOCKET: address}),
            for_builds(),
        ):
            # If the server dies, a request is then refused and does not wait.
            listener.close()
            yield


def for_builds():
    return patch("finhealth_db.database.dbt._start", _as_a_process)


def run(arguments, environment, folder, as_finhealth=False):
    """As a user's own dbt, or as the one that finhealth starts. Standard error is part of the result's stdout."""
    with socket.socket(socket.AF_UNIX) as server:
        server.connect(os.environ[SOCKET])
        server.sendall(json.dumps([arguments, environment, folder, as_finhealth], default=str).encode() + b"\n")
        with server.makefile() as answer:
            status, output = json.loads(answer.readline())
    return subprocess.CompletedProcess(arguments, status, output, "")


@contextmanager
def _as_a_process(arguments, environment):
    done = run(arguments, environment, Path.cwd(), True)
    yield SimpleNamespace(stdout=done.stdout.rstrip("\n").split("\n"), returncode=done.returncode, wait=lambda: None)


def _warm_up():
    """Parses the project twice, since reading a kept parse has its own start-up, and compiles every macro."""
    from dbt.cli.main import dbtRunner
    from dbt_common.clients.jinja import template_cache
    from dbt_common.tests import enable_test_caching

    enable_test_caching()
    with tempfile.TemporaryDirectory() as scratch, redirect_stdout(sys.stderr):
        folders = {"--project-dir": PROJECT, "--profiles-dir": PROJECT, "--target-path": scratch, "--log-path": scratch}
        for _ in range(2):
            parsed = dbtRunner().invoke(["parse", "--log-level=none", *(f"{k}={v}" for k, v in folders.items())])
    # If the project does not parse, the first real run says why.
    for macro in parsed.result.macros.values() if parsed.success else ():
        template_cache.get_node_template(macro)


def _become_dbt(arguments, environment, folder, as_finhealth, output):
    from dbt.cli.main import cli

    skip_debug_events()
    if as_finhealth:
        keep_connections()
        reuse_type_testers()
    for stream in (1, 2):
        os.dup2(output.fileno(), stream)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = ["dbt", *arguments]
    sys.exit(cli())


def _serve(listener):
    """Until standard input is closed."""
    gc.disable()
    atexit.register(gc.freeze)
    _warm_up()
    while select.select([listener, sys.stdin], [], [])[0] == [listener]:
        client, _ = listener.accept()
        with client, client.makefile() as request, tempfile.TemporaryFile("w+") as output:
            given = json.loads(request.readline())
            if not (child := os.fork()):
                _become_dbt(*given, output)
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            output.seek(0)
            client.sendall(json.dumps([status, output.read()]).encode() + b"\n")


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])))
