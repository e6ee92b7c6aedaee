"""Runs heavy work in a process of its own, at a lower priority.

Phones' syncs get the processor first, the memory goes back when the work ends, and a crash in a native
library takes down only that process.
"""

import logging
import multiprocessing
import os
import pickle
import signal
from collections.abc import Callable
from multiprocessing.connection import Connection
from threading import Thread
from typing import Any, TypeVar, TypeVarTuple

from fluxledger_client import ApiError, UnavailableError
from fluxledger_kit.logs import log_as_json, request_id
from fluxledger_reporting.context import Context
from fluxledger_reporting.settings import ReportingSettings
from fluxledger_schemas.problems import BadInputError, Problem

T = TypeVar("T")
Ts = TypeVarTuple("Ts")

_log = logging.getLogger(__name__)

# Each process is forked from one that has imported the libraries already, which saves it seconds.
_PROCESSES = multiprocessing.get_context("forkserver")
_PROCESSES.set_forkserver_preload(["fluxledger_reporting.reports.preload"])


class ProcessDiedError(Exception):
    """It was killed, or it crashed."""


def run_aside(settings: ReportingSettings, work: Callable[[Context, *Ts], T], *arguments: *Ts) -> T:
    """Gives what `work` returns, and raises what it raises, or `ProcessDiedError` or `TimeoutError`."""
    receiver, sender = _PROCESSES.Pipe(duplex=False)
    process = _PROCESSES.Process(
        target=_serve, args=(sender, settings, request_id.get(), work, arguments), daemon=True
    )
    with receiver:
        with sender:
            process.start()
        try:
            if not receiver.poll(settings.render_timeout_s):
                raise TimeoutError(f"it took over the limit of {settings.render_timeout_s:g} s")
            answer: T | Exception | Problem = receiver.recv()
        except EOFError as error:
            raise ProcessDiedError("the process that worked on it died") from error
        finally:
            process.kill()
            process.join()
    if isinstance(answer, Problem):
        raise UnavailableError(answer.detail) if answer.status >= 500 else ApiError(answer)
    if isinstance(answer, Exception):
        raise answer
    return answer


def _serve(
    sender: Connection, settings: ReportingSettings, asked_by: str | None, work: Any, arguments: Any
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_end_with_parent, daemon=True).start()
    log_as_json("reporting", settings.log_level)
    request_id.set(asked_by)
    _log.info("working aside", extra={"fields": {"pid": os.getpid()}})
    try:
        sender.send(work(Context(settings), *arguments))
    except ApiError as error:
        sender.send(error.problem)
    except Exception as error:
        if not isinstance(error, BadInputError):
            _log.exception("the work failed")
        sender.send(_sendable(error))


def _sendable(error: Exception) -> Exception:
    """Not every exception can be rebuilt from its arguments."""
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return BadInputError(str(error)) if isinstance(error, BadInputError) else RuntimeError(repr(error))
    return error


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
