"""Whose certificates a connection accepts."""

import os
import ssl
from functools import cache

import certifi
import httpx
import truststore


@cache
def trusted_authorities() -> ssl.SSLContext:
    """The machine's and the usual public ones, or only those of `SSL_CERT_FILE` or `SSL_CERT_DIR`."""
    if os.environ.get("SSL_CERT_FILE") or os.environ.get("SSL_CERT_DIR"):
        try:
            return httpx.create_ssl_context()
        except OSError as error:
            raise OSError(f"SSL_CERT_FILE names no readable file of certificates: {error}") from error
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    # A small container may have no authorities of its own.
    context.load_verify_locations(certifi.where())
    return context
