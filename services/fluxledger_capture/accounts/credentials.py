"""Secrets, and how whoever holds one is named in the ledger."""

import secrets
from hashlib import sha256

from fluxledger_schemas.access import Caller

#: The author of what is done with a command on the server's own machine.
OPERATOR = "The operator (command line)"


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def hash_of(secret: str) -> str:
    """These secrets are 256 random bits, so unlike a password they need no slow hash."""
    return sha256(secret.encode(errors="replace")).hexdigest()


def author_name(name: str, kind: str, identity: object) -> str:
    """Names are not unique, so the start of the id follows: `Technician 1 (phone 3f2a9c1e)`."""
    return f"{name} ({'phone' if kind == 'device' else kind} {str(identity)[:8]})"


def author_of(caller: Caller) -> str:
    return caller.name if caller.kind == "service" else author_name(caller.name, caller.kind, caller.id)
