"""Schemathesis sends only the media types that it knows. These are bytes as they come."""

import schemathesis

schemathesis.serializer.alias(
    ["application/pdf", "image/jpeg", "image/png", "image/webp"], "application/octet-stream"
)
