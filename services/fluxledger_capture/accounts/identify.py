"""Whose token or session a request carries. The other services ask through `GET /me`."""

from fastapi import Request

from fluxledger_capture.accounts import sessions
from fluxledger_capture.accounts.tokens import caller_of_token
from fluxledger_kit.auth import writes
from fluxledger_schemas.access import Caller


def identify(request: Request, token: str | None) -> Caller:
    database = request.app.state.store.database
    if token:
        with database.engine.connect() as connection:
            return caller_of_token(connection, token)
    with database.read() as session:
        caller = sessions.current(session, request).caller
    if writes(request):
        sessions.check_csrf(request)
    return caller
