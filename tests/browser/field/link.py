"""The network between a phone and the server: a proxy on loopback that a test can cut or make misbehave."""

import json
import threading
from contextlib import suppress
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

_HOP_HEADERS = {"connection", "content-length", "transfer-encoding"}


@dataclass
class Reply:
    status: int
    body: bytes = b""
    headers: dict = field(default_factory=dict)


@dataclass
class Request:
    method: str
    path: str
    headers: dict
    body: bytes
    server: str

    @property
    def sends_readings(self):
        return self.method == "POST" and self.path.endswith("/readings")

    @property
    def enrols(self):
        return self.method == "POST" and self.path.endswith("/devices")

    @property
    def sends_photo(self):
        return self.method == "PUT" and "/photos/" in self.path

    @property
    def json(self):
        return json.loads(self.body)

    def forward(self):
        """The real server's reply, or None if it is down."""
        connection = HTTPConnection(self.server, timeout=120)
        try:
            connection.request(self.method, self.path, self.body, self.headers)
            reply = connection.getresponse()
            return Reply(reply.status, reply.read(), dict(reply.getheaders()))
        except (OSError, HTTPException):
            return None
        finally:
            connection.close()


class Link:
    """`rule(request)` gives the reply, or None to hang up. While `is_up` is false, nothing gets through."""

    def __init__(self, server_url):
        self.server = urlsplit(server_url).netloc
        self.is_up = True
        self.rule = Request.forward
        self.requests = []
        self._listener = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._listener.link = self
        self.port = self._listener.server_port

    def on(self, kind, rule):
        """Applies `rule` to requests of one kind, such as "sends_readings", and lets the others pass."""
        self.rule = lambda request: rule(request) if getattr(request, kind) else request.forward()

    def mend(self):
        self.rule = Request.forward

    @property
    def batches(self):
        return [request.json for request in self.requests if request.sends_readings]

    def __enter__(self):
        threading.Thread(target=self._listener.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self._listener.shutdown()
        self._listener.server_close()


class _Handler(BaseHTTPRequestHandler):
    def handle(self):
        with suppress(ConnectionError):
            super().handle()

    def _pass_on(self):
        link = self.server.link
        length = int(self.headers.get("content-length", 0))
        body = self.rfile.read(length)
        if not link.is_up or len(body) < length:
            return
        headers = {name: value for name, value in self.headers.items() if name.lower() not in _HOP_HEADERS}
        request = Request(self.command, self.path, headers, body, link.server)
        link.requests.append(request)
        if reply := link.rule(request):
            self.send_response_only(reply.status)
            for name, value in reply.headers.items():
                if name.lower() not in _HOP_HEADERS:
                    self.send_header(name, value)
            self.send_header("content-length", str(len(reply.body)))
            self.end_headers()
            self.wfile.write(reply.body)

    do_GET = do_POST = do_PUT = _pass_on  # noqa: N815

    def log_message(self, *_):
        pass
