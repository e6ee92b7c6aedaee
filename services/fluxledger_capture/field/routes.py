import gzip
from datetime import timedelta
from hashlib import sha256
from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Header, Query, Request, Response
from fastapi.responses import HTMLResponse

from fluxledger_capture.accounts import codes, crew, devices, tokens
from fluxledger_capture.accounts.credentials import author_of
from fluxledger_capture.accounts.makers import maker_of
from fluxledger_capture.bodies import documented_body
from fluxledger_capture.field import holdings, labels, pack, queues
from fluxledger_capture.ledger.entries import head_of
from fluxledger_capture.projects.current import current_project
from fluxledger_capture.store import CurrentStore
from fluxledger_kit.auth import FieldCaller, Manager, Reader, Recorder
from fluxledger_kit.bodies import RawBody
from fluxledger_schemas.base import Name, Slug
from fluxledger_schemas.field import (
    Crew,
    Device,
    DeviceRequest,
    Enrolment,
    EnrolmentRequest,
    FieldPack,
    Holdings,
    Losses,
    NewDevice,
    QueueFile,
    QueueReceipts,
)
from fluxledger_schemas.paging import Page, whole
from fluxledger_schemas.problems import BadInputError

router = APIRouter(tags=["phones"])

_PROJECT = "/projects/{project_id}"
_MAX_LABELS = 1_000


@router.get(f"{_PROJECT}/field", response_model=FieldPack, responses={304: {"description": "Not changed."}})
def get_field_pack(
    project_id: Slug,
    caller: FieldCaller,
    store: CurrentStore,
    request: Request,
    if_none_match: Annotated[str, Header()] = "",
) -> Response:
    """All that a phone keeps, to work offline. Send its ETag as If-None-Match, to get a 304 if it stands."""
    with store.database.read() as session:
        people = crew.people_of(session, UUID(caller.id)) if caller.kind == "device" else []
        etag = sha256(f"{pack.pack_etag(session, project_id)} {people}".encode()).hexdigest()[:32]
        headers = {"etag": f'"{etag}"', "vary": "accept-encoding"}
        if etag in if_none_match:
            return Response(status_code=304, headers=headers)
        its_own = pack.field_pack(session, project_id).model_copy(update={"people": people})
    body = its_own.model_dump_json().encode()
    # It crosses the worst link of all, and packs to a tenth.
    if "gzip" in request.headers.get("accept-encoding", ""):
        body, headers = gzip.compress(body, compresslevel=5), headers | {"content-encoding": "gzip"}
    return Response(body, headers=headers, media_type="application/json")


@router.post(f"{_PROJECT}/losses")
def find_losses(project_id: Slug, held: Holdings, _: Recorder, store: CurrentStore) -> Losses:
    """Which of the readings and photos that you sent are not here, as after a restore. Changes nothing."""
    return holdings.losses_of(store, project_id, held)


@router.post(f"{_PROJECT}/enrolments", status_code=201)
def create_enrolment(
    project_id: Slug, asked: EnrolmentRequest, caller: Manager, store: CurrentStore, request: Request
) -> Enrolment:
    """A link, and its QR code, that enrols one phone."""
    lasts = timedelta(minutes=asked.valid_minutes)
    with store.database.write() as session:
        head_of(session, project_id)
        row, code = codes.issue(
            session,
            "enrol",
            lasts,
            author_of(caller),
            maker_id=maker_of(caller),
            name=asked.name,
            project_id=project_id,
        )
        crew.list_people(session, row.id, asked.people or [])
    link = codes.link_to(request, f"/#enrol={code}")
    return Enrolment(**row.model_dump(), code=code, link=link, qr_svg=labels.qr_svg(link))


@router.delete(f"{_PROJECT}/enrolments/{{enrolment_id}}", status_code=204)
def withdraw_enrolment(project_id: Slug, enrolment_id: UUID, caller: Manager, store: CurrentStore) -> None:
    """Stop the code from working. A phone that has used it stays enrolled."""
    with store.database.write() as session:
        codes.withdraw(session, "enrol", project_id, enrolment_id, author_of(caller))


@router.post("/devices", status_code=201)
def enrol_device(asked: DeviceRequest, store: CurrentStore) -> NewDevice:
    """Exchange an enrolment's code for the phone's token. Takes no token. A used or expired code is a 410."""
    with store.database.write() as session:
        return devices.enrol(session, asked)


@router.get(f"{_PROJECT}/devices")
def list_devices(project_id: Slug, _: Manager, store: CurrentStore) -> Page[Device]:
    """The project's phones, newest first, revoked ones too."""
    with store.database.read() as session:
        return whole(Device, devices.devices_of(session, project_id))


@router.put(f"{_PROJECT}/devices/{{device_id}}/people", status_code=204)
def set_device_people(
    project_id: Slug, device_id: UUID, asked: Crew, caller: Manager, store: CurrentStore
) -> None:
    """List who shares a phone. What it sends for someone who was taken off still bears that name."""
    with store.database.write() as session:
        devices.change_people(session, project_id, device_id, asked.people, author_of(caller))


@router.delete(f"{_PROJECT}/devices/{{device_id}}", status_code=204)
def revoke_device(project_id: Slug, device_id: UUID, caller: Manager, store: CurrentStore) -> None:
    """Shut a phone out. What it has not sent stays on it, and is sent if it enrols again."""
    with store.database.write() as session:
        tokens.revoke(session, "device", project_id, device_id, author_of(caller))


@router.post(f"{_PROJECT}/queue-imports", openapi_extra=documented_body(QueueFile))
def import_queue(project_id: Slug, caller: Manager, store: CurrentStore, body: RawBody) -> QueueReceipts:
    """Store the readings and photos that a phone exported, under their authors and you. Safe to repeat."""
    return queues.import_queue(store, project_id, body, caller)


@router.get(f"{_PROJECT}/labels", response_class=HTMLResponse)
def get_well_labels(
    project_id: Slug,
    _: Reader,
    store: CurrentStore,
    request: Request,
    zone: Name | None = None,
    well: Annotated[list[Name] | None, Query(max_length=200, description="Only these.")] = None,
) -> HTMLResponse:
    """A page of QR labels to print. Scanning one opens its well in the field app."""
    with store.database.read() as session:
        project = current_project(session, project_id)
    wells = [each for each in project.wells if zone in (None, each.zone) and (not well or each.well in well)]
    if len(wells) > _MAX_LABELS:
        raise BadInputError(f"that is {len(wells):,} labels, and a page takes {_MAX_LABELS:,}; choose a zone")
    page = labels.labels_page(project, wells, codes.link_to(request, "/"))
    return HTMLResponse(page, headers={"content-security-policy": labels.LABELS_POLICY})
