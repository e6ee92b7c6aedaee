"""Serves the built web apps: the field app at `/`, the office at `/office/`, the API's docs at `/docs/`."""

from fluxledger_capture.webapp.files import mount_webapp

__all__ = ["mount_webapp"]
