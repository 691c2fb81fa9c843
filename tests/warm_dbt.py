"""Runs dbt in a fork of a process that has run it before.

A new dbt spends seconds on imports and on compiling its macros. A fork starts with that done, and is still the real dbt
in a process of its own, with its own arguments, variables and folder. A command that a test starts as a new process,
with `helpers.cli` or `helpers.start`, starts dbt as it does for users.
"""

import atexit
import gc
import json
import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

from finhealth_db.database.dbt_process import keep_connections, skip_debug_events

PROJECT = Path(__file__).resolve().parents[1] / "dbt_project"
_servers = []


@contextmanager
def serving():
    """Meanwhile `run` works, and the package's own builds in this process go through it."""
    environment = os.environ | {"PYTHONUTF8": "1", "DO_NOT_TRACK": "1"}
    with (
        subprocess.Popen(
            [sys.executable, "-P", __file__], env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        ) as server,
        patch("finhealth_db.database.dbt._start", _as_a_process),
    ):
        _servers.append(server)
        yield
        _servers.pop()


def run(arguments, environment, folder, as_finhealth=False):
    """As a user's own dbt, or as the one that finhealth starts. Standard error is part of the result's stdout."""
    server = _servers[-1]
    print(json.dumps([arguments, environment, folder, as_finhealth], default=str), file=server.stdin, flush=True)
    status, output = json.loads(server.stdout.readline())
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
    for stream in (1, 2):
        os.dup2(output.fileno(), stream)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = ["dbt", *arguments]
    sys.exit(cli())


def _serve():
    gc.disable()
    atexit.register(gc.freeze)
    _warm_up()
    for request in sys.stdin:
        with tempfile.TemporaryFile("w+") as output:
            if not (child := os.fork()):
                _become_dbt(*json.loads(request), output)
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            output.seek(0)
            print(json.dumps([status, output.read()]), flush=True)


if __name__ == "__main__":
    _serve()
