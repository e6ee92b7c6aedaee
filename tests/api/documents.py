"""The OpenAPI documents that the repository keeps."""

import json
import re
from dataclasses import dataclass

from tests.support.installation import SERVICES
from tests.support.processes import REPOSITORY


def kept_document(service):
    return json.loads((REPOSITORY / "docs" / "openapi" / f"{service}.json").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Operation:
    service: str
    method: str
    path: str
    details: dict

    @property
    def id(self):
        return self.details["operationId"]

    @property
    def path_names(self):
        return re.findall(r"\{(\w+)\}", self.path)


OPERATIONS = [
    Operation(service, method.upper(), path, details)
    for service in SERVICES
    for path, methods in kept_document(service)["paths"].items()
    for method, details in methods.items()
]
