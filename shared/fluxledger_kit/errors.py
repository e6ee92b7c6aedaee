"""Turns every failure into an RFC 9457 problem document."""

import errno
import logging
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from sqlalchemy.exc import DBAPIError, InterfaceError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from starlette.exceptions import HTTPException

from fluxledger_client import ApiError
from fluxledger_kit.blobs import StorageUnavailableError
from fluxledger_kit.logs import request_id
from fluxledger_schemas.methodologies import METHODOLOGY_NAMES
from fluxledger_schemas.problems import BadInputError, FieldError, Problem, RefusalCode, field_errors

PROBLEM_MEDIA_TYPE = "application/problem+json"

_log = logging.getLogger(__name__)
_RETRY_SOON = {"retry-after": "1"}


class CodedError(HTTPException):
    """A refusal whose status alone would not tell a phone what to say."""

    def __init__(self, status: int, code: RefusalCode, detail: str) -> None:
        super().__init__(status, detail)
        self.code = code


def problem_response(
    status: int,
    detail: str,
    errors: Sequence[FieldError] = (),
    headers: Mapping[str, str] | None = None,
    code: RefusalCode | None = None,
) -> Response:
    problem = Problem(
        title=HTTPStatus(status).phrase,
        status=status,
        detail=detail.encode(errors="replace").decode(),
        errors=list(errors),
        request_id=request_id.get(),
        code=code,
    )
    return Response(problem.model_dump_json(exclude_none=True), status, headers, PROBLEM_MEDIA_TYPE)


def answer_with_problems(app: FastAPI) -> None:
    """Routes raise `HTTPException(status, "the place and the cause")`, or `BadInputError` for a 422."""

    async def handle(_: Request, error: Exception) -> Response:
        return response_for(error)

    # Everything else reaches `response_for` through the `Observe` middleware.
    app.add_exception_handler(HTTPException, handle)
    app.add_exception_handler(RequestValidationError, handle)


def response_for(error: Exception) -> Response:
    match error:
        case HTTPException(status_code=400, __cause__=RecursionError() | ValueError()):
            return problem_response(422, "the body is nested too deeply, or is not JSON in UTF-8")
        case CodedError():
            return problem_response(error.status_code, error.detail, code=error.code)
        case HTTPException():
            return problem_response(error.status_code, str(error.detail), headers=error.headers)
        case RequestValidationError():
            errors = field_errors(map(_as_sent, error.errors()), skip=1)
            return problem_response(422, "; ".join(map(str, errors[:3])), errors)
        case BadInputError():
            return problem_response(422, str(error))
        case ApiError() if error.status < 500:
            return problem_response(error.status, error.problem.detail, error.problem.errors)
    _log.error("the request failed", exc_info=error)
    if _is_disk_full(error):
        return problem_response(507, "the server's disk is full; nothing of this request was stored")
    match error:
        case ApiError():
            return problem_response(503, error.problem.detail, headers=_RETRY_SOON)
        case OperationalError() | InterfaceError() | PoolTimeoutError():
            return problem_response(503, "the database is not answering; try again", headers=_RETRY_SOON)
        case StorageUnavailableError():
            return problem_response(503, str(error), headers=_RETRY_SOON)
    return problem_response(500, "something went wrong; the server's log has the cause under this request id")


def _as_sent(error: Mapping[str, Any]) -> Mapping[str, Any]:
    """pydantic puts a project's methodology into the place, where the body has no such key."""
    return {**error, "loc": [step for step in error["loc"] if step not in METHODOLOGY_NAMES]}


def _is_disk_full(error: Exception) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    if isinstance(error, DBAPIError):
        # SQLite reports a quota or a file-size limit as a failed write, not as a full disk.
        sqlite_full = getattr(error.orig, "sqlite_errorname", None) in ("SQLITE_FULL", "SQLITE_IOERR_WRITE")
        return sqlite_full or getattr(error.orig, "sqlstate", None) == "53100"
    return False
