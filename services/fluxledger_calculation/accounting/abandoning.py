"""Lets whoever asked for a calculation call it off."""

from contextvars import ContextVar
from threading import Event

#: Set, by another thread, once nobody waits for this thread's answer.
nobody_waits: ContextVar[Event | None] = ContextVar("nobody_waits", default=None)


class AbandonedError(Exception):
    """Nobody waits for the answer any more."""


def stop_if_abandoned() -> None:
    if (event := nobody_waits.get()) and event.is_set():
        raise AbandonedError
