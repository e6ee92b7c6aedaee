import asyncio
from uuid import uuid4

import httpx
import pytest

from tests.operations.work import small_dossier, vents

PHONES = 200


@pytest.mark.slow
def test_200_phones_syncing_at_once_get_no_error_and_lose_nothing(each_installation):
    project = small_dossier().project.model_copy(update={"id": f"phones-{uuid4().hex}"})
    capture = each_installation.client().capture
    capture.put_project(project)
    codes = [
        capture.create_enrolment(project.id, f"Technician {n}").link.partition("=")[2] for n in range(PHONES)
    ]
    queues = {capture.enrol(code).token: [vents(10), vents(10)] for code in codes}
    tls = httpx.create_ssl_context()

    async def sync(token, batches):
        headers = {"authorization": f"Bearer {token}"}
        base_url = f"{each_installation.url}/capture/v1/projects/{project.id}"
        async with httpx.AsyncClient(
            base_url=base_url, headers=headers, timeout=200, verify=tls, trust_env=False
        ) as phone:
            sent = [await phone.post("/readings", json={"readings": batch}) for batch in batches]
            return [*sent, await phone.get("/field")]

    async def all_at_once():
        return await asyncio.gather(*(sync(*queue) for queue in queues.items()))

    assert {response.status_code for responses in asyncio.run(all_at_once()) for response in responses} == {
        200
    }
    recorded = [reading["id"] for batches in queues.values() for batch in batches for reading in batch]
    assert sorted(str(reading.id) for reading in capture.readings(project.id)) == sorted(recorded)
    assert capture.check_ledger(project.id).intact
