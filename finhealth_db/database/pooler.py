"""Finds out whether a connection goes through a pooler in transaction mode. It leaves nothing on the server.

Such a pooler lends a server process to a client for one transaction. No query tells its mode, so we watch which
processes answer. A direct connection and a pool in session mode give each client one process of its own.
"""

import selectors
from collections.abc import Callable
from contextlib import closing
from typing import Any

import psycopg

_Connection = psycopg.Connection[Any]
_WHICH_PROCESS = b"select pg_backend_pid()"
# A busy pool may give a client the same process again by chance, but hardly so many times.
_ROUNDS = 4
_SECONDS_TO_ANSWER = 1


def _process(connection: _Connection) -> int:
    ((pid,),) = connection.execute(_WHICH_PROCESS, prepare=False)
    return int(pid)


def _is_answered(connection: _Connection) -> bool:
    with selectors.DefaultSelector() as selector:
        selector.register(connection, selectors.EVENT_READ)
        return bool(selector.select(_SECONDS_TO_ANSWER))


def _gets_a_process(second: _Connection, first: _Connection) -> bool:
    """False for a full pool in session mode, where the second client would wait until another leaves."""
    second.pgconn.send_query(_WHICH_PROCESS)
    if not _is_answered(second):
        # In transaction mode clients are served in turn, so once this is answered the second has been too.
        _process(first)
        if not _is_answered(second):
            return False
    while second.pgconn.get_result():
        pass
    return True


def shares_processes(first: _Connection, connect: Callable[[], _Connection]) -> bool:
    """`connect` opens a second connection to the same place. Both must be in autocommit mode."""
    own = _process(first)
    # A server announces its process at login. A pooler makes up a number.
    if own == first.info.backend_pid:
        return False
    with closing(connect()) as second:
        if not _gets_a_process(second, first):
            return False
        for _ in range(_ROUNDS):
            # Twice each, since a pool may hand out two processes by turns.
            if own in (_process(second), _process(second)):
                return True
            if {_process(first), _process(first)} != {own}:
                return True
    return False
