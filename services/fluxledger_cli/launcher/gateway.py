"""The reverse proxy that puts the three services behind one port.

It speaks h11, not httpx, because httpx sends a whole body before it reads any answer: a service's
early 401 or 413 would then reach the caller only after an upload of any size.
"""

import asyncio
from collections.abc import Mapping
from contextlib import suppress

import h11
from starlette.types import Receive, Scope, Send

from fluxledger_cli.launcher.address import LOOPBACK
from fluxledger_kit.errors import problem_response
from fluxledger_kit.settings import ServiceName

_SILENCE_LIMIT_S = 900
_CHUNK_BYTES = 256 * 1024
#: Headers about one connection, and those that this hop sets itself.
_NOT_PASSED_ON = frozenset(
    b"connection date expect keep-alive proxy-connection te upgrade x-forwarded-for x-forwarded-proto".split()
)


def owner_of(path: str) -> ServiceName:
    if path.startswith("/calculation/"):
        return "calculation"
    return "reporting" if path.startswith("/reporting/") or path == "/healthz" else "capture"


class Gateway:
    def __init__(self, ports: Mapping[ServiceName, int]) -> None:
        self._ports = ports

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return
        service = owner_of(scope["path"])
        exchange = _Exchange(scope, receive, send)
        try:
            await exchange.run(self._ports[service])
        except h11.LocalProtocolError as error:
            await problem_response(400, f"the request is not valid HTTP: {error}")(scope, receive, send)
        except (OSError, h11.RemoteProtocolError):
            # Halfway through an answer, returning drops the connection: the caller sees it cut short.
            if not exchange.answering:
                detail = f"the {service} service is not answering; try again"
                await problem_response(503, detail, headers={"retry-after": "1"})(scope, receive, send)


class _Exchange:
    """One request and its answer, on a connection of its own."""

    def __init__(self, scope: Scope, receive: Receive, send: Send) -> None:
        self._scope, self._receive, self._send = scope, receive, send
        self._http = h11.Connection(h11.CLIENT)
        self.answering = False

    async def run(self, port: int) -> None:
        head = self._http.send(self._request())
        reader, writer = await asyncio.open_connection(LOOPBACK, port, limit=_CHUNK_BYTES)
        writer.write(head)
        upload = asyncio.create_task(self._pass_body(writer))
        try:
            await self._pass_answer(reader)
        finally:
            upload.cancel()
            writer.transport.abort()

    def _request(self) -> h11.Request:
        scope = self._scope
        headers = [(name, value) for name, value in scope["headers"] if name not in _NOT_PASSED_ON]
        headers += [(b"x-forwarded-for", scope["client"][0]), (b"x-forwarded-proto", scope["scheme"])]
        if not any(name == b"host" for name, _ in headers):
            headers.append((b"host", LOOPBACK))
        target = scope["raw_path"] + (b"?" + scope["query_string"] if scope["query_string"] else b"")
        return h11.Request(method=scope["method"], target=target, headers=headers)

    async def _pass_body(self, writer: asyncio.StreamWriter) -> None:
        # A service that stops reading has answered or died, and `_pass_answer` deals with either.
        with suppress(OSError, RuntimeError):
            while (message := await self._receive())["type"] == "http.request":
                if message["body"]:
                    writer.write(self._http.send(h11.Data(message["body"])))
                    await writer.drain()
                if not message["more_body"]:
                    writer.write(self._http.send(h11.EndOfMessage()))
            writer.transport.abort()

    async def _pass_answer(self, reader: asyncio.StreamReader) -> None:
        while True:
            match event := self._http.next_event():
                case h11.NEED_DATA:
                    self._http.receive_data(
                        await asyncio.wait_for(reader.read(_CHUNK_BYTES), _SILENCE_LIMIT_S)
                    )
                case h11.Response():
                    self.answering = True
                    headers = [header for header in event.headers if header[0] not in _NOT_PASSED_ON]
                    await self._send(
                        {"type": "http.response.start", "status": event.status_code, "headers": headers}
                    )
                case h11.Data():
                    await self._send(
                        {"type": "http.response.body", "body": bytes(event.data), "more_body": True}
                    )
                case h11.EndOfMessage():
                    await self._send({"type": "http.response.body"})
                    return
