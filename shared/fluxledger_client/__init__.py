"""The typed Python client of the three services."""

from fluxledger_client.client import Client
from fluxledger_client.errors import ApiError, UnavailableError

__all__ = ["ApiError", "Client", "UnavailableError"]
