"""An HTTP server that notes each request, and can be told to misbehave."""

import hashlib
import json
import re
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


@dataclass
class Reply:
    body: object = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    # Whether it carries accounts or rates, and so must not be sent twice.
    is_data: bool = False
    # Stops after half of the body.
    is_cut: bool = False

    def __post_init__(self):
        if isinstance(self.body, dict | list):
            self.body = json.dumps(self.body)
        if isinstance(self.body, str):
            self.body = self.body.encode()


@dataclass
class Request:
    target: str
    headers: object
    json: object
    reply: Reply = None

    @property
    def path(self):
        return urlsplit(self.target).path

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.target).query))


def with_etag(request, body):
    etag = f'"{hashlib.sha256(body).hexdigest()}"'
    if request.headers["If-None-Match"] == etag:
        return Reply(status=304)
    return Reply(body, headers={"ETag": etag}, is_data=True)


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        body = self.rfile.read(int(self.headers["Content-Length"] or 0))
        request = Request(self.path, self.headers, json.loads(body or "null"))
        reply = request.reply = self.server.stand_in.answer(request)
        self.server.stand_in.requests.append(request)
        self.send_response(reply.status)
        for name, value in ({"Content-Length": len(reply.body)} | reply.headers).items():
            if value is not None:
                self.send_header(name, str(value))
        self.close_connection = reply.is_cut or "Content-Length" in reply.headers
        self.end_headers()
        self.wfile.write(reply.body[: len(reply.body) // 2] if reply.is_cut else reply.body)

    do_POST = do_GET

    def handle(self):
        with suppress(ConnectionError):
            super().handle()

    def log_message(self, *arguments):
        pass


class StandIn:
    """`routes` has a pattern for each path, and the name of the method that answers it."""

    routes = ()

    def __init__(self):
        self.requests = []
        # Takes each request and its proper reply. It may return another.
        self.meddle = lambda request, reply: None

    def refusal(self, request):
        """The reply to a request with no right key."""

    def answer(self, request):
        reply = self.refusal(request) or self._route(request)
        return self.meddle(request, reply) or reply

    def _route(self, request):
        for pattern, name in self.routes:
            if found := re.fullmatch(pattern, request.path):
                return getattr(self, name)(request, *found.groups())
        return Reply(status=404)

    @property
    def downloads(self):
        """How often data was sent whole."""
        return sum(request.reply.is_data and not request.reply.is_cut for request in self.requests)

    @contextmanager
    def running(self):
        with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
            server.stand_in, self.url = self, f"http://127.0.0.1:{server.server_port}"
            threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
            yield self
            server.shutdown()
