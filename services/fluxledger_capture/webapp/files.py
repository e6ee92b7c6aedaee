"""The build's files, with their content security policy, caching and compression."""

import os
from pathlib import Path

from fastapi import FastAPI
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.responses import RedirectResponse, Response
from starlette.staticfiles import PathLike, StaticFiles
from starlette.types import Scope

from fluxledger_kit.settings import Settings

_PAGE_HEADERS = {
    "content-security-policy": (
        "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; "
        "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "permissions-policy": "camera=(self), geolocation=(self), microphone=()",
    "vary": "accept-encoding",
}


class WebappSettings(Settings):
    #: Where `npm run build` put the web apps.
    webapp_dir: Path = Path(__file__).with_name("static")


class _BuiltFiles(StaticFiles):
    async def check_config(self) -> None:
        """The API works without a build, so a missing folder is no reason to fail."""

    async def get_response(self, path: str, scope: Scope) -> Response:
        if scope["method"] not in ("GET", "HEAD"):
            raise HTTPException(404)
        if path == "." and not Path(str(self.directory), "index.html").exists():
            raise HTTPException(404, "the web app is not built; run `npm ci && npm run build` in mobile_pwa/")
        response = await super().get_response(path, scope)
        if isinstance(response, RedirectResponse):
            # Starlette names the host and scheme that it sees, which behind a proxy are not the user's.
            return RedirectResponse(f"/{Path(path).as_posix()}/")
        return response

    def file_response(
        self, full_path: PathLike, stat_result: os.stat_result, scope: Scope, status_code: int = 200
    ) -> Response:
        plain = Path(full_path)
        packed = plain.with_name(f"{plain.name}.gz")
        if "gzip" in Headers(scope=scope).get("accept-encoding", "") and packed.exists():
            response = super().file_response(packed, packed.stat(), scope, status_code)
            response.headers["content-encoding"] = "gzip"
        else:
            response = super().file_response(plain, stat_result, scope, status_code)
        # An asset's name holds a hash of its content. Pages and the service worker are checked each time.
        is_asset = plain.parent.name == "assets"
        response.headers["cache-control"] = "public, max-age=31536000, immutable" if is_asset else "no-cache"
        response.headers.update(_PAGE_HEADERS)
        return response


def mount_webapp(app: FastAPI) -> None:
    """Answers what no route matches. A mount at `/` would hide the API's own 405s."""
    app.router.default = _BuiltFiles(directory=WebappSettings().webapp_dir, html=True, check_dir=False)
