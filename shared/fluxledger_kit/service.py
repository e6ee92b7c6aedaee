"""The FastAPI app that each service starts from."""

from collections.abc import Callable, Mapping, Sequence
from importlib.metadata import version
from typing import Any

from fastapi import APIRouter, FastAPI, Response
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, ProcessCollector, generate_latest

from fluxledger_kit.auth import Admin, Identify, ask_capture
from fluxledger_kit.errors import PROBLEM_MEDIA_TYPE, answer_with_problems
from fluxledger_kit.guards import LimitBody, LimitRate
from fluxledger_kit.observe import Observe
from fluxledger_kit.settings import ServiceName, Settings
from fluxledger_schemas.problems import Problem


class _Service(FastAPI):
    def openapi(self) -> dict[str, Any]:
        """Errors are problem documents, which FastAPI would list as plain JSON."""
        document = super().openapi()
        for operations in document["paths"].values():
            for operation in operations.values():
                for status, response in operation["responses"].items():
                    if status[0] in "45":
                        response["content"] = {
                            PROBLEM_MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}
                        }
        return document


def create_service(
    name: ServiceName,
    settings: Settings,
    routers: Sequence[APIRouter],
    *,
    description: str,
    identify: Identify | None = None,
    check_ready: Callable[[], None] = lambda: None,
    storage_fault: Callable[[], str | None] = lambda: None,
    larger_bodies: Mapping[str, int] | None = None,
    open_routes: Sequence[str] = (),
) -> FastAPI:
    """Serves `routers` under `/NAME/v1`. A route function's name is its operation id, and so is public.

    `open_routes` are those of them that take no token, each as `METHOD /whole/path`.
    """
    app = _Service(
        title=f"Fluxledger {name}",
        description=description,
        version=version("fluxledger"),
        openapi_url=f"/{name}/openapi.json",
        # FastAPI's own pages load scripts from another host.
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
        responses={
            "4XX": {"model": Problem, "description": "Refused; `detail` says why."},
            "5XX": {"model": Problem, "description": "Failed. After 503, try again."},
        },
    )
    app.state.settings = settings
    app.state.identify = identify or ask_capture(settings)
    registry = CollectorRegistry()
    ProcessCollector(registry=registry)

    answer_with_problems(app)
    app.add_middleware(LimitBody, larger=larger_bodies or {})
    app.add_middleware(
        LimitRate, settings=settings, guarded=(f"/{name}/v1/", f"/{name}/metrics"), open_routes=open_routes
    )
    app.add_middleware(Observe, registry=registry)
    for router in routers:
        app.include_router(router, prefix=f"/{name}/v1")

    @app.head(f"/{name}/readyz", include_in_schema=False)
    @app.get(f"/{name}/readyz", tags=["operations"], operation_id=f"{name}_ready")
    def ready() -> dict[str, str]:
        """200 while this service should be sent requests. Takes no token.

        If only its file storage fails, `status` is `degraded` and `storage` says why.
        """
        check_ready()
        if fault := storage_fault():
            return {"status": "degraded", "storage": fault}
        return {"status": "ok"}

    @app.get(
        f"/{name}/metrics",
        tags=["operations"],
        operation_id=f"{name}_metrics",
        response_class=Response,
        responses={200: {"content": {"text/plain": {}}}},
    )
    def metrics(_: Admin) -> Response:
        """This process's metrics, for Prometheus."""
        return Response(generate_latest(registry), media_type=CONTENT_TYPE_LATEST)

    return app
