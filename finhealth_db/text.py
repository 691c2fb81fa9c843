"""Makes users' text fit to compare and to show."""

import difflib
import re
import unicodedata
from collections.abc import Iterable


def printable(text: str) -> str:
    """Keeps a file's text from sending control codes to a terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", " ", text)


def quoted(text: str) -> str:
    return '"' + printable(text if len(text) <= 60 else text[:57] + "...") + '"'


def plain(text: str) -> str:
    """A spelling without case, accents or punctuation: "Date d'arrêté" gives date_d_arrete."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "_".join(re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c))))


def suggest(name: str, known: Iterable[str]) -> str:
    """A sentence with the known names that are closest, or nothing."""
    close = difflib.get_close_matches(name, list(known), 3)
    return f" Did you mean {' or '.join(close)}?" if close else ""
