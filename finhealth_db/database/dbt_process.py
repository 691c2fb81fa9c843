"""dbt's command line, as a child process that ends when the command that started it does."""

import atexit
import gc
import os
import threading


def _end_with_parent() -> None:
    """The parent holds the build's lock and our standard input. A dbt that outlived it could undo a later build."""
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    # dbt makes many long-lived objects and runs for seconds, so collecting garbage only slows it down, at its end too.
    gc.disable()
    atexit.register(gc.freeze)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    from dbt.cli.main import cli

    cli()
