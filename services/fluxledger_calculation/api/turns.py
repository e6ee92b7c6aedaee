"""Whose dossier is calculated next. A project has one turn at a time, so it can't shut the others out."""

import asyncio
from collections.abc import AsyncIterator
from dataclasses import dataclass, field
from threading import Event
from typing import Annotated

from fastapi import Depends, HTTPException, Query, Request

from fluxledger_calculation.accounting.abandoning import AbandonedError, nobody_waits, stop_if_abandoned
from fluxledger_kit.auth import AnyCaller
from fluxledger_kit.bodies import RawBody
from fluxledger_schemas.base import Slug

MAX_WAITING_A_PROJECT = 16
_CLIENT_CLOSED_REQUEST = 499

# More at once would finish no sooner under the interpreter's lock, and each holds a parsed dossier in memory.
_FEW_AT_ONCE = asyncio.Semaphore(2)


@dataclass
class _Line:
    front: asyncio.Lock = field(default_factory=asyncio.Lock)
    length: int = 0


_lines: dict[str, _Line] = {}


async def _in_turn(
    request: Request,
    caller: AnyCaller,
    content: RawBody,
    project: Annotated[Slug | None, Query(description="From an admin: whose turn this takes.")] = None,
) -> AsyncIterator[bytes]:
    owner = (project if caller.is_admin else min(caller.roles, default=None)) or f"caller {caller.id}"
    line = _lines.setdefault(owner, _Line())
    if line.length > MAX_WAITING_A_PROJECT:
        cause = f"this project has {MAX_WAITING_A_PROJECT} calculations waiting already; try again shortly"
        raise HTTPException(429, cause, {"retry-after": "5"})
    gone = Event()
    nobody_waits.set(gone)
    # The body has been read, so the only message left is that the caller has hung up.
    listening = asyncio.ensure_future(request.receive())
    listening.add_done_callback(lambda _: gone.set())
    line.length += 1
    try:
        async with line.front, _FEW_AT_ONCE:
            stop_if_abandoned()
            yield content
    except AbandonedError as error:
        raise HTTPException(_CLIENT_CLOSED_REQUEST, "the caller hung up, so the work was stopped") from error
    finally:
        listening.cancel()
        line.length -= 1
        if not line.length:
            del _lines[owner]


#: A route's body, once it is the caller's turn. Waiting holds no thread.
BodyInTurn = Annotated[bytes, Depends(_in_turn, scope="function")]
