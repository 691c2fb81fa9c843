"""dbt's command line, as a child process that ends when the command that started it does."""

import atexit
import gc
import os
import threading
from contextlib import suppress
from functools import cache
from typing import Any


def _end_with_parent() -> None:
    """The parent holds the build's lock and our standard input. A dbt that outlived it could undo a later build."""
    os.read(0, 1)
    os._exit(1)


def keep_connections() -> None:
    """dbt connects anew for each model, and PostgreSQL then reads all the views below it again. That doubles its work.

    Our models leave nothing in a session, so a thread can roll back and use its connection for the next one.
    """
    from dbt.adapters.postgres.connections import PostgresConnectionManager

    manager: Any = PostgresConnectionManager
    close = manager.release

    def release(self: Any) -> None:
        connection = self.get_if_exists()
        if connection and connection.state == "open" and connection.name.startswith("model."):
            # One that is broken is closed as usual.
            with suppress(connection.handle.Error):
                connection.handle.rollback()
                connection.transaction_open = False
                return
        close(self)

    manager.release = release


def skip_debug_events() -> None:
    """dbt formats several debug messages for each query, and only then finds that no log wants them.

    That is a quarter of a build.
    """
    from dbt_common.events.base_types import DebugLevel
    from dbt_common.events.event_manager import EventManager

    event: Any = DebugLevel
    manager: Any = EventManager
    fire = manager.fire_event

    def fire_others(self: Any, e: object, *arguments: Any, **options: Any) -> None:
        if not isinstance(e, DebugLevel):
            fire(self, e, *arguments, **options)

    event.__init__ = lambda *arguments, **fields: None
    manager.fire_event = fire_others


def reuse_type_testers() -> None:
    """For each result that it fetches, dbt builds the same parsers of dates again. That is a twentieth of a build."""
    from dbt_common.clients import agate_helper

    helper: Any = agate_helper
    build = cache(helper.build_type_tester)
    helper.build_type_tester = lambda text_columns, **options: build(frozenset(text_columns), **options)


if __name__ == "__main__":
    # dbt makes many long-lived objects and runs for seconds, so collecting garbage only slows it down, at its end too.
    gc.disable()
    atexit.register(gc.freeze)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    from dbt.cli.main import cli

    keep_connections()
    skip_debug_events()
    reuse_type_testers()
    cli()
