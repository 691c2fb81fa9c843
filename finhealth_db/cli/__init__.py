"""The finhealth command. It parses and prints, and imports the rest late so that --help answers at once."""

import io
import logging
import os
import sys

from finhealth_db.cli import accounts, credit, daily, database, fetch, modelling, registry, reports  # noqa: F401
from finhealth_db.cli.options import app
from finhealth_db.cli.passwords import hide_passwords
from finhealth_db.errors import FinhealthError
from finhealth_db.progress import console, log


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.WARNING:
            console.print(f"Warning: {record.getMessage()}", style="yellow", soft_wrap=True)
        else:
            console.print(record.getMessage(), soft_wrap=True)


def main() -> None:
    hide_passwords()
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Files are UTF-8 whatever the locale. A terminal that can't show a character gets a stand-in.
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="replace")
    log.handlers[:] = [_Messages()]
    log.setLevel(logging.INFO)
    try:
        app(prog_name="finhealth")
    except BrokenPipeError:
        # The reader, such as head, has all that it wants.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (FinhealthError, OSError) as error:
        console.print(f"Error: {error}", style="red", soft_wrap=True)
        sys.exit(1)
