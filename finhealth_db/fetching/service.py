"""Where a register's requests may go, and what they carry to show who we are."""

import os
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from urllib.parse import urlsplit

from finhealth_db.errors import FinhealthError
from finhealth_db.readers.formats.documents import LARGEST_DOCUMENT
from finhealth_db.text import quoted


class Absent(Exception):
    """The register answered that it has no such thing."""

    def __init__(self, is_lasting_error: bool = False) -> None:
        super().__init__()
        self.is_lasting_error = is_lasting_error


class Failure(FinhealthError):
    """One request failed. The next may work."""


class Closed(Failure):
    """No further request goes to this register in this run."""


@dataclass(frozen=True)
class Login:
    # The first of these environment variables that is set counts.
    variables: tuple[str, ...]
    # Says what the value is, and where to get it.
    cure: str
    headers: Callable[[str], dict[str, str]]
    # A pattern for a value that can be right, and can go into a header.
    form: str = "[!-~]+"

    @property
    def variable(self) -> str:
        return next((name for name in self.variables if os.environ.get(name, "").strip()), self.variables[0])

    def value(self) -> str:
        """No message may quote it."""
        given = os.environ.get(self.variable, "").strip()
        if not given:
            raise Closed(f"{self.variable} is not set. {self.cure}")
        without_accents = unicodedata.normalize("NFKD", given).encode("ascii", "ignore").decode()
        if not re.fullmatch(self.form, without_accents):
            raise Closed(f"{self.variable} has a value that can't be right. {self.cure}")
        return without_accents


def origin_of(url: str) -> str:
    """The scheme, host and port."""
    parts = urlsplit(url)
    origin = f"{parts.scheme}://{parts.netloc}".lower()
    return origin.removesuffix(":443" if parts.scheme == "https" else ":80")


@dataclass(frozen=True)
class Service:
    # As in FINHEALTH_CC_URL.
    code: str
    name: str
    # A pattern for the origins that are the register's own.
    origins: str
    seconds_between: float
    login: Login | None = None
    # A pattern for the origins to which it may redirect a download. They never get the login.
    storage: str | None = None
    # Words in a reply of 500 which say that there is no data, and that asking again won't help.
    lasting_error: bytes | None = None
    largest_reply: int = LARGEST_DOCUMENT
    seconds_for_reply: int = 600

    def for_archives(self) -> "Service":
        """With room for all the filings of a busy day."""
        return replace(self, largest_reply=4 * 2**30, seconds_for_reply=2 * 3600)

    def mirror(self) -> str | None:
        """The origin that the user has put in the place of the register's."""
        variable = f"FINHEALTH_{self.code}_URL"
        given = os.environ.get(variable, "").strip()
        if not given:
            return None
        if not re.fullmatch(r"https?://([\w.-]+|\[[0-9a-f:]+\])(:[0-9]{1,5})?/?", given, re.IGNORECASE):
            raise Closed(f"{variable} must be only a scheme, a host and a port, such as https://mirror.example:8443.")
        return origin_of(given)

    def is_own(self, url: str) -> bool:
        origin = origin_of(url)
        return origin == self.mirror() or re.fullmatch(self.origins, origin) is not None

    def address(self, url: str) -> str:
        """Where a request for this URL really goes."""
        origin = origin_of(url)
        is_storage = self.storage and re.fullmatch(self.storage, origin)
        if not self.is_own(url) and not is_storage:
            raise Failure(f"{self.name} sent us to {quoted(origin)}, which is not its own. We did not go there.")
        parts = urlsplit(url)
        return (self.mirror() or origin) + parts._replace(scheme="", netloc="", fragment="").geturl()
