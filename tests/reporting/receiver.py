"""A client system's endpoint on loopback, which checks each webhook with the `standardwebhooks` library."""

from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread
from types import SimpleNamespace

from standardwebhooks import Webhook

from fluxledger_client import ApiError
from tests.support.processes import wait_until

NEVER = object()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        receiver = self.server.receiver
        body = self.rfile.read(int(self.headers["content-length"]))
        status = receiver.answers.pop(0) if receiver.answers else 204
        receiver.requests.append(SimpleNamespace(path=self.path, headers=dict(self.headers), body=body))
        if status is NEVER:
            receiver.closing.wait()
            return
        self.send_response(status)
        self.send_header("location", "/moved")
        if receiver.retry_after:
            self.send_header("retry-after", receiver.retry_after)
        self.end_headers()

    def log_message(self, *_):
        pass


class Receiver:
    """Gives the statuses in `answers` in turn, and then 204."""

    def __init__(self, tls=None):
        self.answers, self.requests, self.closing = [], [], Event()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.receiver = self
        self.webhook = self.retry_after = None
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.port = self._server.server_port

    def register(self, reporting, project_id, *, origin="http://127.0.0.1", **options):
        self.webhook = reporting.create_webhook(project_id, f"{origin}:{self.port}/hooks?site=1", **options)
        self._reporting, self._project_id = reporting, project_id
        return self.webhook

    @property
    def events(self):
        return [Webhook(self.webhook.secret).verify(each.body, each.headers) for each in self.requests]

    def wait_for(self, event_type):
        return wait_until(
            lambda: [event for event in self.events if event["type"] == event_type], event_type
        )[-1]

    def settled_log(self):
        """The delivery log, once it has entries and none is pending."""

        def settled():
            log = list(self._reporting.deliveries(self._project_id, self.webhook.id))
            return all(delivery.status != "pending" for delivery in log) and log

        return wait_until(settled, "the deliveries to end")

    def __enter__(self):
        Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        # A later test's worker must not call this port, which may be another's by then.
        if self.webhook:
            with suppress(ApiError):
                self._reporting.delete_webhook(self._project_id, self.webhook.id)
        self.closing.set()
        self._server.shutdown()
        self._server.server_close()
