import pytest

from tests.api.documents import OPERATIONS, kept_document
from tests.support.installation import SERVICES


@pytest.mark.parametrize("service", SERVICES)
def test_the_kept_document_is_the_one_that_is_served(services, service):
    is_current = services.http(service).get(f"/{service}/openapi.json").json() == kept_document(service)

    assert is_current, "run `python scripts/openapi.py`, and read the diff for breaking changes"


def test_every_operation_says_what_it_does():
    assert [operation.id for operation in OPERATIONS if not operation.details.get("description")] == []
