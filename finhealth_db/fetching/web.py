"""Makes the requests to one register: at its pace, with retries, and within bounds of size and time."""

import gzip
import hashlib
import json
import time
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from email.utils import parsedate_to_datetime
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

import httpx
import tenacity

from finhealth_db.fetching.service import Absent, Closed, Failure, Service, origin_of
from finhealth_db.progress import log, progress
from finhealth_db.text import printable
from finhealth_db.version import __version__

USER_AGENT = f"finhealth-db/{__version__}"
JSON = "application/json"
ATTEMPTS = 4
MOST_REDIRECTS = 5
SECONDS_OF_SILENCE = 30
# The SEC's block lasts ten minutes. A longer wait is left to the next run.
LONGEST_WAIT = 15 * 60
# A register that fails for so many companies in a row is down.
FAILURES_IN_A_ROW = 3
# 406 and 415 are for a format that a filing lacks.
_ABSENT = {404, 406, 410, 415}
_VALIDATORS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}


class _Passing(Failure):
    """Worth another try."""


class _Outage(_Passing):
    """It may be so for every company."""


class _TooFast(_Passing):
    """Status 429."""


class _Denied(Failure):
    """Status 401 or 403, where a key is not known to be the cause."""


def _seconds_asked(response: httpx.Response) -> float:
    """Retry-After is a number of seconds or a date. Companies House gives the end of its window instead."""
    asked: str = response.headers.get("Retry-After", "").strip()
    if asked.isdecimal():
        return float(asked)
    with suppress(ValueError):
        return parsedate_to_datetime(asked).timestamp() - time.time()
    reset = response.headers.get("X-Ratelimit-Reset", "")
    return float(reset) - time.time() if reset.isdecimal() and response.status_code == 429 else 0


def _cause(error: httpx.HTTPError) -> str:
    """Only a failure to connect is quoted. Other errors may quote a header."""
    if isinstance(error, httpx.TimeoutException):
        return f"did not answer for {SECONDS_OF_SILENCE} s. Run this again later"
    if isinstance(error, httpx.ConnectError | httpx.ProxyError):
        return f"can't be reached ({printable(str(error))}). Check the network, and the variables HTTPS_PROXY and HTTP_PROXY"
    return "broke off its reply. Run this again"


class Web:
    """`folder` is for the reply that is coming in, and for those that are kept to ask whether they have changed."""

    def __init__(self, service: Service, folder: Path) -> None:
        self.service, self._folder = service, folder
        self._incoming = folder / "incoming"
        self._not_before = 0.0
        self._is_login_accepted = False
        self._is_closed = False
        self._failing: set[str] = set()

    @cached_property
    def _client(self) -> httpx.Client:
        headers = {"User-Agent": USER_AGENT, "Accept-Encoding": "gzip"}
        try:
            return httpx.Client(headers=headers, timeout=SECONDS_OF_SILENCE)
        except (ValueError, ImportError, httpx.InvalidURL):
            raise Closed("The proxy can't be used. Set HTTPS_PROXY and HTTP_PROXY to http://HOST:PORT.") from None
        except OSError:
            raise Closed("The certificates can't be read. Check SSL_CERT_FILE and SSL_CERT_DIR.") from None

    def close(self) -> None:
        if "_client" in vars(self):
            self._client.close()

    @contextmanager
    def about(self, subject: str) -> Iterator[None]:
        """Around the requests for one company. It stops asking a register that refuses us or is down."""
        if self._is_closed:
            raise Closed(f"Not asked, since {self.service.name} failed for an earlier one.")
        try:
            yield
        except Absent:
            self._failing.clear()
            raise
        except (Closed, _TooFast) as failure:
            self._is_closed = True
            raise Closed(str(failure)) from None
        except (_Outage, _Denied):
            self._failing.add(subject)
            self._is_closed = len(self._failing) >= FAILURES_IN_A_ROW
            raise
        self._failing.clear()

    def download(self, url: str, accept: str) -> Path:
        """The file lasts until the next request."""
        self._request(url, {"Accept": accept})
        return self._incoming

    def read(self, url: str, query: Mapping[str, Any] | None = None) -> bytes:
        """A reply in JSON. With a query it is a POST."""
        self._request(url, {"Accept": JSON}, query)
        return self._incoming.read_bytes()

    def _copy_of(self, url: str) -> Path:
        return self._folder / hashlib.sha256(self.service.address(url).encode()).hexdigest()

    def last_reply(self, url: str) -> bytes:
        """What `latest` gave last, with no request."""
        copy = self._copy_of(url)
        return copy.read_bytes() if copy.exists() else b""

    @contextmanager
    def latest(self, url: str, accept: str = JSON) -> Iterator[bytes]:
        """A reply that changes over time, downloaded only if it has. It is kept unless the caller raises an error."""
        copy = self._copy_of(url)
        note = copy.with_suffix(".json")
        conditions: dict[str, str] = {}
        with suppress(FileNotFoundError, ValueError):
            conditions = json.loads(note.read_text()) if copy.exists() else {}
        response = self._request(url, {"Accept": accept, **conditions})
        if response.status_code == 304:
            yield copy.read_bytes()
            return
        yield self._incoming.read_bytes()
        self._incoming.replace(copy)
        given = {ask: response.headers.get(name, "") for name, ask in _VALIDATORS.items()}
        note.write_text(json.dumps({ask: text for ask, text in given.items() if text and text.isascii()}))

    def _request(self, url: str, headers: dict[str, str], query: Mapping[str, Any] | None = None) -> httpx.Response:
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(_Passing),
            stop=tenacity.stop_after_attempt(ATTEMPTS),
            wait=tenacity.wait_exponential(),
            sleep=self._hold_off,
            reraise=True,
        )
        return retrying(self._attempt, url, headers, query)

    def _hold_off(self, seconds: float) -> None:
        self._not_before = max(self._not_before, time.monotonic() + seconds)

    def _wait_for_turn(self) -> None:
        seconds = self._not_before - time.monotonic()
        if seconds > LONGEST_WAIT:
            raise Closed(f"{self.service.name} asks us to wait {seconds / 60:,.0f} minutes. Run this again then.")
        if seconds > 5:
            log.info("Waiting %.0f s, as %s asks.", seconds, self.service.name)
        time.sleep(max(seconds, 0))
        self._hold_off(self.service.seconds_between)

    def _attempt(self, url: str, headers: dict[str, str], query: Mapping[str, Any] | None) -> httpx.Response:
        try:
            return self._follow(url, headers, query)
        except httpx.HTTPError as error:
            raise _Outage(f"{self.service.name} {_cause(error)}.") from None
        except (ValueError, httpx.InvalidURL):
            raise Failure(f"{self.service.name} sent us to an address that is not valid.") from None

    def _follow(self, url: str, headers: dict[str, str], query: Mapping[str, Any] | None) -> httpx.Response:
        """httpx would follow a redirect to any host, and take a key in a header of the register's own along."""
        login = self.service.login if self.service.is_own(url) else None
        for _ in range(MOST_REDIRECTS):
            address = self.service.address(url)
            sent = headers | (login.headers(login.value()) if login else {})
            self._wait_for_turn()
            with self._client.stream("POST" if query else "GET", address, headers=sent, json=query) as response:
                if not response.has_redirect_location:
                    self._receive(response)
                    self._judge(response, has_login=login is not None)
                    return response
            before, url = url, urljoin(url, response.headers["Location"])
            if origin_of(url) != origin_of(before):
                login = None
        raise Failure(f"{self.service.name} redirects without end. Run this again later.")

    def _judge(self, response: httpx.Response, has_login: bool) -> None:
        """The text of an error is never shown, since it may repeat our key."""
        status, service = response.status_code, self.service
        answered = f"{service.name} answered {status} {httpx.codes.get_reason_phrase(status)}".rstrip()
        is_conditional = any(name in response.request.headers for name in _VALIDATORS.values())
        if status in (200, 204) or (status == 304 and is_conditional):
            self._is_login_accepted |= has_login
            return
        self._hold_off(_seconds_asked(response))
        if status in _ABSENT:
            raise Absent
        if status in (401, 403):
            if has_login and service.login and not self._is_login_accepted:
                raise Closed(f"{answered} to {service.login.variable}. {service.login.cure}")
            raise _Denied(f"{answered}. It may have blocked this address for a while. Run this again later.")
        if status == 500 and service.lasting_error and service.lasting_error in self._incoming.read_bytes():
            raise Absent(is_lasting_error=True)
        kinds = {408: _Passing, 429: _TooFast, 500: _Passing, 502: _Outage, 503: _Outage, 504: _Outage}
        raise kinds.get(status, Failure)(f"{answered}. Run this again later.")

    def _check_size(self, size: int) -> None:
        if size > self.service.largest_reply:
            limit = self.service.largest_reply // 2**20
            raise Failure(f"{self.service.name} sent more than {limit:,} MiB, which is too much to be its reply.")

    def _receive(self, response: httpx.Response) -> None:
        length = response.headers.get("Content-Length", "")
        total = int(length) if length.isdecimal() else None
        self._check_size(total or 0)
        deadline = time.monotonic() + self.service.seconds_for_reply
        with self._incoming.open("wb") as file, progress(self.service.name, total) as done:
            for chunk in response.iter_raw():
                file.write(chunk)
                self._check_size(file.tell())
                if time.monotonic() > deadline:
                    minutes = self.service.seconds_for_reply // 60
                    raise Failure(f"{self.service.name} took over {minutes} minutes for a reply. Run this again later.")
                done(file.tell())
        # A file that is gzipped may be gzipped again on its way.
        for _ in range(2):
            self._unzip()

    def _unzip(self) -> None:
        """Goes by the first bytes, since Virk does not always say that its files are gzipped."""
        with self._incoming.open("rb") as file:
            if file.read(2) != b"\x1f\x8b":
                return
        packed = self._incoming.replace(self._incoming.with_suffix(".gz"))
        try:
            with gzip.open(packed) as content, self._incoming.open("wb") as file:
                while chunk := content.read(2**20):
                    file.write(chunk)
                    self._check_size(file.tell())
        except (EOFError, gzip.BadGzipFile, zlib.error):
            raise _Passing(f"{self.service.name} sent a damaged file. Run this again.") from None
        finally:
            packed.unlink()
