"""Who is calling, and whether they may. Capture is the authority; the other services ask it."""

from collections.abc import Callable
from hmac import compare_digest
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from fluxledger_client import ApiError
from fluxledger_kit.guards import RELAY_HEADER, count_caller
from fluxledger_kit.peers import peer
from fluxledger_kit.settings import Settings
from fluxledger_schemas.access import PERMISSIONS, Caller, Permission
from fluxledger_schemas.base import Slug

CSRF_HEADER = "x-csrf-token"

#: Gives the caller of a request, from its bearer token if it has one, or raises `unauthenticated`.
Identify = Callable[[Request, str | None], Caller]

_SERVICE = Caller(id="service", kind="service", name="Fluxledger", is_admin=True)
_BEARER = HTTPBearer(auto_error=False, scheme_name="token", description="An API token.")


def unauthenticated(
    detail: str = "sign in, or send an API token as `Authorization: Bearer`",
    *,
    retry_after_s: int | None = None,
) -> HTTPException:
    later = {"retry-after": str(retry_after_s)} if retry_after_s else {}
    return HTTPException(401, detail, {"www-authenticate": "Bearer", **later})


def writes(request: Request) -> bool:
    return request.method not in ("GET", "HEAD")


def ask_capture(settings: Settings) -> Identify:
    capture = peer(settings, "capture", as_service=False).capture

    def identify(request: Request, _token: str | None) -> Caller:
        names = ("authorization", "cookie", CSRF_HEADER)
        credentials = {
            name: value for name in names if (value := request.headers.get(name)) and value.isascii()
        }
        if not credentials:
            raise unauthenticated()
        credentials[RELAY_HEADER] = settings.service_token
        try:
            return capture.me(credentials=credentials, writes=writes(request))
        except ApiError as error:
            if error.status == 401:
                raise unauthenticated(error.problem.detail) from error
            raise

    return identify


def _caller(
    request: Request, bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)]
) -> Caller:
    token = bearer.credentials if bearer else None
    is_service = token and compare_digest(token.encode(), request.app.state.settings.service_token.encode())
    identify: Identify = request.app.state.identify
    caller = _SERVICE if is_service else identify(request, token)
    count_caller(request.scope, caller)
    return caller


AnyCaller = Annotated[Caller, Depends(_caller)]


def check(caller: Caller, project_id: str, permission: Permission, *, missing: str | None = None) -> None:
    """Another's project is simply not there. `missing` words that 404 for a route about something else."""
    role = caller.role_in(project_id)
    if role is None:
        raise HTTPException(404, missing or f"there is no project '{project_id}'")
    if permission not in PERMISSIONS[role]:
        allowed = " or ".join(name for name, permissions in PERMISSIONS.items() if permission in permissions)
        raise HTTPException(403, f"a {role} may not do this; it takes the role {allowed}")


def _may(permission: Permission) -> Any:
    async def permitted(project_id: Slug, caller: AnyCaller) -> Caller:
        check(caller, project_id, permission)
        return caller

    return Depends(permitted)


async def _admin(caller: AnyCaller) -> Caller:
    if not caller.is_admin:
        raise HTTPException(403, "only an admin may do this")
    return caller


# For routes with `{project_id}` in their path.
FieldCaller = Annotated[Caller, _may("field")]
Recorder = Annotated[Caller, _may("record")]
Reader = Annotated[Caller, _may("read")]
Manager = Annotated[Caller, _may("manage")]

Admin = Annotated[Caller, Depends(_admin)]
