"""Keeps Python from reaching beyond this machine. Every process of a test run loads this, through PYTHONPATH.

An attempt raises an error. The code under test may catch that, so it is also written to a file, which fails the test.
"""

import ipaddress
import os
import socket

ATTEMPTS = "FINHEALTH_TEST_ATTEMPTS"


def _check(host):
    host = os.fsdecode(host or "localhost")
    try:
        address = ipaddress.ip_address(host)
        is_here = address.is_loopback or address.is_unspecified
    except ValueError:
        is_here = host == "localhost"
    if not is_here:
        if ATTEMPTS in os.environ:
            with open(os.environ[ATTEMPTS], "a") as file:  # noqa: PTH123
                file.write(f"{host}\n")
        raise OSError(f"a test may not connect to {host}")


def _guard_lookup(name):
    look_up = getattr(socket, name)

    def guarded(host, *arguments, **options):
        _check(host)
        return look_up(host, *arguments, **options)

    setattr(socket, name, guarded)


def _guard_method(name):
    method = getattr(socket.socket, name)

    def guarded(self, *arguments):
        if self.family in (socket.AF_INET, socket.AF_INET6):
            _check(arguments[-1][0])
        return method(self, *arguments)

    setattr(socket.socket, name, guarded)


for _name in ("getaddrinfo", "gethostbyname", "gethostbyname_ex"):
    _guard_lookup(_name)
for _name in ("connect", "connect_ex", "sendto"):
    _guard_method(_name)
