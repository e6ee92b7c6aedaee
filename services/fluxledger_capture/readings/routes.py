from functools import partial
from typing import Annotated, Any
from uuid import UUID

from fastapi import APIRouter, Query, Response
from pydantic_core import to_json

from fluxledger_capture.accounts.credentials import author_of
from fluxledger_capture.bodies import documented_body, parse_body
from fluxledger_capture.ledger.paging import page_of
from fluxledger_capture.ledger.writing import appending
from fluxledger_capture.projects.current import current_project
from fluxledger_capture.readings import queries, review
from fluxledger_capture.readings.batches import store_batch
from fluxledger_capture.readings.confirmations import confirmations_of
from fluxledger_capture.readings.kinds import READING_SCHEMAS
from fluxledger_capture.store import CurrentStore
from fluxledger_kit.auth import AnyCaller, Manager, Reader, Recorder
from fluxledger_kit.bodies import RawBody
from fluxledger_schemas.base import Slug
from fluxledger_schemas.batches import Batch, Receipts
from fluxledger_schemas.ledger import Exclusion
from fluxledger_schemas.review import (
    ReadingCounts,
    ReadingFilter,
    ReadingGroups,
    ReadingHistory,
    ReadingPage,
    ReadingQuery,
)

router = APIRouter(tags=["readings"])


def _batch_schema() -> dict[str, Any]:
    """Any item is taken, and gets a receipt; the document also shows what a good one looks like."""
    schema = Batch.model_json_schema()
    kinds = [{"$ref": f"#/components/schemas/{each['title']}"} for each in READING_SCHEMAS.values()]
    schema["properties"]["readings"]["items"] = {"anyOf": [*kinds, {}]}
    return schema


@router.post(
    "/projects/{project_id}/readings", response_model=Receipts, openapi_extra=documented_body(_batch_schema())
)
def send_readings(project_id: Slug, caller: Recorder, store: CurrentStore, body: RawBody) -> Response:
    """Store up to 1,000 readings, and get a receipt for each. Sending a reading again is safe.

    A correction is a reading with an id of its own, `corrects` and a `reason`.
    """
    results = store_batch(store.database, project_id, caller, parse_body(Batch, body))
    return Response(to_json({"results": results}), media_type="application/json")


@router.get("/projects/{project_id}/readings")
def list_readings(
    project_id: Slug, _: Reader, store: CurrentStore, wanted: Annotated[ReadingQuery, Query()]
) -> ReadingPage:
    """By default, the readings that count, in the order in which they arrived."""
    with store.database.read() as session:
        project, confirmations = current_project(session, project_id), confirmations_of(session, project_id)
        query = queries.readings_of(project, wanted, confirmations)
        page = page_of(session, query, wanted, partial(queries.as_stored, project))
        return ReadingPage(items=page.items, next=page.next, confirmed=confirmations.among(page.items))


@router.get("/projects/{project_id}/reading-counts")
def count_readings(
    project_id: Slug, _: Reader, store: CurrentStore, wanted: Annotated[ReadingFilter, Query()]
) -> ReadingCounts:
    """How many readings pass the filters."""
    with store.database.read() as session:
        project, confirmations = current_project(session, project_id), confirmations_of(session, project_id)
        return queries.count_readings(session, project, wanted, confirmations)


@router.get("/projects/{project_id}/reading-groups")
def group_readings(
    project_id: Slug, _: Reader, store: CurrentStore, wanted: Annotated[ReadingFilter, Query()]
) -> ReadingGroups:
    """The ids of up to 100,000 readings that pass the filters, by kind and flags, to mend or confirm."""
    with store.database.read() as session:
        project, confirmations = current_project(session, project_id), confirmations_of(session, project_id)
        return queries.group_readings(session, queries.readings_of(project, wanted, confirmations))


@router.get("/projects/{project_id}/readings/{reading_id}")
def get_reading(project_id: Slug, reading_id: UUID, _: Reader, store: CurrentStore) -> ReadingHistory:
    """A reading, with its corrections and exclusions."""
    with store.database.read() as session:
        return review.history_of(session, current_project(session, project_id), reading_id)


@router.post("/projects/{project_id}/exclusions", status_code=201)
def exclude_reading(
    project_id: Slug, exclusion: Exclusion, caller: Manager, store: CurrentStore
) -> ReadingHistory:
    """Stop a reading from counting. It stays in the ledger. A 409 if it no longer counts anyway."""
    with store.database.write() as session, appending(session, project_id, author_of(caller)) as ledger:
        return review.exclude(ledger, exclusion)


@router.get("/reading-kinds")
def list_reading_kinds(_: AnyCaller) -> dict[str, dict[str, Any]]:
    """Each kind of reading's JSON Schema, with its limits."""
    return READING_SCHEMAS
