"""Reaching S3-compatible storage by the usual `AWS_*` variables, and saying what is wrong with them."""

import os
import re
from datetime import timedelta
from typing import TYPE_CHECKING

from obstore.exceptions import BaseError as ObstoreError
from obstore.store import S3Store

from fluxledger_schemas.problems import BadInputError

if TYPE_CHECKING:
    from obstore.store import ClientConfig

NO_ANSWER = "is not answering"

#: The first that is set counts.
_ENDPOINT_VARIABLES = ("AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL", "AWS_ENDPOINT")
_CAUSES = {
    "InvalidAccessKeyId": "does not know the key; check AWS_ACCESS_KEY_ID",
    "SignatureDoesNotMatch": "refused the key's secret; check AWS_SECRET_ACCESS_KEY",
    "AccessDenied": "refused access; the key must be able to read, write and list in the bucket",
    "NoSuchBucket": "has no such bucket; make it, or check FLUXLEDGER_STORAGE_URL",
    "AuthorizationHeaderMalformed": "refused the request's signature; check AWS_REGION",
}


def open_store(url: str, *, retries: int, timeout_s: float | None = None) -> S3Store:
    # obstore panics at a key or an endpoint that it can't put into a request.
    for name in ("AWS_ACCESS_KEY_ID", "AWS_SESSION_TOKEN", "AWS_REGION"):
        if not os.environ.get(name, "").isprintable():
            raise BadInputError(f"{name}: holds a line end, or another character that can't be seen")
    options: ClientConfig = {"allow_http": True} if _is_plain_http() else {}
    if timeout_s:
        options["timeout"] = timedelta(seconds=timeout_s)
    try:
        return S3Store.from_url(
            url,
            client_options=options,
            retry_config={"max_retries": retries, "retry_timeout": timedelta(seconds=20)},
        )
    except (ObstoreError, ValueError) as error:
        cause = str(error).splitlines()[0]
        raise BadInputError(f"FLUXLEDGER_STORAGE_URL or an AWS_* variable is wrong: {cause}") from error


def _is_plain_http() -> bool:
    """Whoever writes `http://` means it, as for a store on their own network."""
    name = next((name for name in _ENDPOINT_VARIABLES if name in os.environ), None)
    if name is None:
        return False
    endpoint = os.environ[name].lower()
    if not re.fullmatch(r"https?://([\w.-]+|\[[\da-f:]+\])(:\d{1,5})?(/[\w./~%-]*)?", endpoint, re.ASCII):
        raise BadInputError(f"{name}: should be like https://s3.example.org or http://10.0.0.5:8333")
    is_plain = endpoint.startswith("http:")
    if is_plain and os.environ.get("AWS_ALLOW_HTTP", "").lower() in ("false", "0", "no", "off"):
        raise BadInputError(f"{name}: is http://, which AWS_ALLOW_HTTP forbids")
    return is_plain


def cause_of(error: Exception) -> str:
    """Ends a sentence about the storage. Anyone may be shown it, so it names no host, bucket or key."""
    if code := re.search(r"<Code>(\w{1,64})</Code>", str(error)):
        return _CAUSES.get(code[1], f"answered {code[1]}")
    if status := re.search(r"status code: (\d{3})", str(error)):
        return f"answered {status[1]}"
    return NO_ANSWER
