"""Keeps a password that was typed on the command line out of the process list and out of messages."""

import os
import re
import sys

_URL_WITH_PASSWORD = re.compile(r"(postgres[\w+]*://[^:/@]*:).+(?=@)|(postgres[\w+]*://.*[?&]password=).+", re.DOTALL)


def hide_passwords() -> None:
    """Starts this program again with such a --db in the environment. Elsewhere it is a slip, and is masked."""
    arguments: list[str] = []
    environment = dict(os.environ)
    for argument in sys.argv[1:]:
        is_joined, url = argument.startswith("--db="), argument.removeprefix("--db=")
        if not _URL_WITH_PASSWORD.match(url):
            arguments.append(argument)
        elif is_joined or arguments[-1:] == ["--db"]:
            environment["FINHEALTH_DB"] = url
            del arguments[len(arguments) - (not is_joined) :]
        else:
            arguments.append(_URL_WITH_PASSWORD.sub(r"\1\2***", url))
    if len(arguments) < len(sys.argv) - 1:
        interpreter = sys.orig_argv[: len(sys.orig_argv) - len(sys.argv) + 1]
        os.execve(sys.executable, [*interpreter, *arguments], environment)
    sys.argv[1:] = arguments
