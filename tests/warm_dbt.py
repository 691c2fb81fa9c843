"""Runs dbt in a fork of a process that has run it before.

A new dbt spends seconds on imports and on compiling its macros. A fork starts with that done, and is still the real dbt
in a process of its own, with its own arguments, variables and folder. The commands in tests/bin use it too. One that a
test starts with `helpers.cli` or `helpers.start` starts dbt as it does for users.

To save a third of each build, the fork also has three patches of dbt's private methods. The product has none.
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
from contextlib import contextmanager, redirect_stdout, suppress
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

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


def _keep_connections():
    """dbt connects anew for each model, and PostgreSQL then reads all the views below it again.

    No model depends on what another left in a session, so a thread can roll back and use its connection for the next one.
    """
    from dbt.adapters.postgres.connections import PostgresConnectionManager

    close = PostgresConnectionManager.release

    def release(self):
        connection = self.get_if_exists()
        if connection and connection.state == "open" and connection.name.startswith("model."):
            # One that is broken is closed as usual.
            with suppress(connection.handle.Error):
                connection.handle.rollback()
                connection.transaction_open = False
                return
        close(self)

    PostgresConnectionManager.release = release


def _skip_debug_events():
    """dbt formats several debug messages for each query, and only then finds that no log wants them."""
    from dbt_common.events.base_types import DebugLevel
    from dbt_common.events.event_manager import EventManager

    fire = EventManager.fire_event

    def fire_others(self, e, *arguments, **options):
        if not isinstance(e, DebugLevel):
            fire(self, e, *arguments, **options)

    DebugLevel.__init__ = lambda *arguments, **fields: None
    EventManager.fire_event = fire_others


def _reuse_type_testers():
    """For each result that it fetches, dbt builds the same parsers of dates again."""
    from dbt_common.clients import agate_helper

    build = cache(agate_helper.build_type_tester)
    agate_helper.build_type_tester = lambda text_columns, **options: build(frozenset(text_columns), **options)


def _become_dbt(arguments, environment, folder, as_finhealth, output):
    from dbt.cli.main import cli

    _skip_debug_events()
    if as_finhealth:
        _keep_connections()
        _reuse_type_testers()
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
