"""The guard that keeps every test on loopback. No packet could leave here even without it."""

import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ROOT

# An address that is reserved for examples, given to a closed socket, and to a lookup that only parses it.
CONNECT = "import socket; closed = socket.socket(); closed.close(); closed.connect(('192.0.2.1', 9))"


def test_a_lookup_of_another_machine_is_refused_and_noted():
    with pytest.raises(OSError, match="a test may not connect"):
        socket.getaddrinfo("192.0.2.1", 9, flags=socket.AI_NUMERICHOST)
    attempts = Path(os.environ["FINHEALTH_TEST_ATTEMPTS"])
    assert attempts.read_text() == "192.0.2.1\n"
    attempts.unlink()


@pytest.mark.slow
def test_an_attempt_by_a_child_process_fails_the_test_that_ignores_it(tmp_path):
    test = f"import subprocess, sys\ndef test_it():\n    subprocess.run([sys.executable, '-c', {CONNECT!r}])\n"
    (tmp_path / "test_it.py").write_text(test)
    env = os.environ | {"PYTHONPATH": str(ROOT / "tests")}
    command = [sys.executable, "-m", "pytest", "-p", "conftest", "test_it.py"]
    done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert done.returncode == 1
    assert "it tried to connect to 192.0.2.1" in done.stdout
