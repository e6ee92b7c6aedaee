"""The capture service's routes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from hashlib import sha256
from typing import Any, TypeVar
from uuid import UUID, uuid4

from pydantic_core import to_json

from fluxledger_client._transport import Transport, segment
from fluxledger_schemas.access import Caller
from fluxledger_schemas.accounts import PauseDecisions, PausedToken
from fluxledger_schemas.base import Period
from fluxledger_schemas.batches import MAX_BATCH_BYTES, MAX_BATCH_READINGS, Receipt, Receipts
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.field import (
    Attachment,
    Crew,
    Device,
    DeviceRequest,
    Enrolment,
    EnrolmentRequest,
    NewDevice,
)
from fluxledger_schemas.ledger import Exclusion, LedgerEntry, ReportDecision
from fluxledger_schemas.methodologies import PROJECT, Project
from fluxledger_schemas.paging import MAX_PAGE_ITEMS, Page
from fluxledger_schemas.progress import RoundChange, RoundRequest, RoundStatus
from fluxledger_schemas.project import Confirmation
from fluxledger_schemas.readings import AnyReading
from fluxledger_schemas.review import Act, ReadingFilter, ReadingGroups, ReadingHistory, StoredReading
from fluxledger_schemas.rounds import RoundKind
from fluxledger_schemas.settling import Mend, Mending, Settled
from fluxledger_schemas.summaries import LedgerCheck, ProjectSummary
from fluxledger_schemas.voids import (
    VoidDecision,
    VoidReceipt,
    VoidReceipts,
    VoidRequest,
    VoidRequests,
    WaitingVoid,
)

_T = TypeVar("_T")

_ROOT = "/capture/v1"


class CaptureApi:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport

    def me(self, *, credentials: Mapping[str, str] | None = None, writes: bool = False) -> Caller:
        """Who this client is, or whose `credentials` (headers) these are. `writes` also checks CSRF."""
        return self._transport.call(
            Caller, "GET", f"{_ROOT}/me", params={"writes": writes}, headers=credentials
        )

    def projects(self) -> list[ProjectSummary]:
        return list(self._all(Page[ProjectSummary], f"{_ROOT}/projects"))

    def summary(self, project_id: str) -> ProjectSummary:
        """The project's version, and where its ledger ends."""
        return self._transport.call(ProjectSummary, "GET", _path(project_id, "summary"))

    def project(self, project_id: str) -> Project:
        return self._transport.call(PROJECT, "GET", _path(project_id))

    def put_project(
        self, project: Project, *, version: int | None = None, reason: str | None = None
    ) -> ProjectSummary:
        """Create the project, or change it. A change names the `version` that it replaces."""
        return self._transport.call(
            ProjectSummary,
            "PUT",
            _path(project.id),
            body=project,
            params={"reason": reason},
            headers=None if version is None else {"if-match": f'"{version}"'},
        )

    def send_readings(
        self, project_id: str, readings: Iterable[AnyReading | Mapping[str, Any]]
    ) -> list[Receipt]:
        """Any number, in as many batches as it takes. A receipt for each, in order. Safe to repeat."""
        path, headers = _path(project_id, "readings"), {"content-type": "application/json"}
        receipts: list[Receipt] = []
        for batch in _batches(readings):
            receipts += self._transport.call(
                Receipts, "POST", path, content=batch, headers=headers, repeatable=True
            ).results
        return receipts

    def readings(self, project_id: str, **filters: Any) -> Iterator[StoredReading]:
        """Those that pass the filters, which are `ReadingFilter`'s fields. By default, those that count."""
        return self._all(Page[StoredReading], _path(project_id, "readings"), **_query(filters))

    def reading_groups(self, project_id: str, **filters: Any) -> ReadingGroups:
        """Only the ids of those that pass the filters, by kind and flags."""
        path = _path(project_id, "reading-groups")
        return self._transport.call(ReadingGroups, "GET", path, params=_query(filters))

    def history(self, project_id: str, reading_id: UUID) -> ReadingHistory:
        return self._transport.call(ReadingHistory, "GET", _path(project_id, "readings", reading_id))

    def exclude(self, project_id: str, reading_id: UUID, reason: str) -> ReadingHistory:
        exclusion = Exclusion(reading_id=reading_id, reason=reason)
        return self._transport.call(ReadingHistory, "POST", _path(project_id, "exclusions"), body=exclusion)

    def mend(self, project_id: str, mends: Iterable[Mend], reason: str) -> Settled:
        """Correct or exclude many readings, all or none. A 409 if someone else has changed any of them."""
        asked = Mending(mends=list(mends), reason=reason)
        return self._transport.call(Settled, "POST", _path(project_id, "mends"), body=asked, repeatable=True)

    def confirm(
        self, project_id: str, reason: str, *, readings: Iterable[UUID] = (), findings: Iterable[str] = ()
    ) -> Settled:
        """Put on record that they are right. A finding is named by its `doubt.key`."""
        asked = Confirmation(reason=reason, readings=list(readings), findings=list(findings))
        path = _path(project_id, "confirmations")
        return self._transport.call(Settled, "POST", path, body=asked, repeatable=True)

    def request_voids(self, project_id: str, requests: Iterable[VoidRequest]) -> list[VoidReceipt]:
        """Ask a manager to exclude up to 1,000 readings. Asking again is safe, and tells each outcome."""
        path, asked = _path(project_id, "void-requests"), VoidRequests(requests=list(requests))
        return self._transport.call(VoidReceipts, "POST", path, body=asked, repeatable=True).results

    def void_requests(self, project_id: str) -> list[WaitingVoid]:
        """Those that wait for a decision, oldest first."""
        return self._transport.call(Page[WaitingVoid], "GET", _path(project_id, "void-requests")).items

    def decide_void(self, project_id: str, request_id: UUID, decision: VoidDecision) -> VoidReceipt:
        """A 409 if someone else has decided, or has changed the reading meanwhile."""
        path = _path(project_id, "void-requests", request_id, "decision")
        return self._transport.call(VoidReceipt, "POST", path, body=decision, repeatable=True)

    def record_report_decision(self, project_id: str, decision: ReportDecision) -> None:
        """For the reporting service. Anyone else asks it, by `withdraw` or `accept_change`."""
        self._transport.send("POST", _path(project_id, "report-decisions"), body=decision, repeatable=True)

    def dossier(self, project_id: str, position: int | None = None) -> Dossier:
        return self._transport.call(
            Dossier, "GET", _path(project_id, "dossier"), params={"position": position}
        )

    def ledger(self, project_id: str, after: int = 0) -> Iterator[LedgerEntry]:
        """The entries after a position, to the ledger's end."""
        return self._all(Page[LedgerEntry], _path(project_id, "ledger"), after=after)

    def acts(self, project_id: str) -> Iterator[Act]:
        """The ledger, newest first, with what was corrected or excluded at once as one item."""
        return self._transport.items(Page[Act], _path(project_id, "acts"), limit=100)

    def ledger_hash(self, project_id: str, position: int) -> str | None:
        """The hash of the entry at a position, or None if the ledger has no such entry."""
        params = {"after": position - 1, "limit": 1}
        page = self._transport.call(Page[LedgerEntry], "GET", _path(project_id, "ledger"), params=params)
        return next((entry.hash for entry in page.items if entry.position == position), None)

    def check_ledger(self, project_id: str) -> LedgerCheck:
        return self._transport.call(LedgerCheck, "GET", _path(project_id, "ledger", "check"))

    def open_round(
        self, project_id: str, kind: RoundKind, period: Period, *, assigned_to: Sequence[str] = ()
    ) -> RoundStatus:
        """The server draws the seed. A 409 if a round of this kind already covers any of those days."""
        asked = RoundRequest(id=uuid4(), kind=kind, period=period, assigned_to=list(assigned_to))
        return self._transport.call(
            RoundStatus, "POST", _path(project_id, "rounds"), body=asked, repeatable=True
        )

    def close_round(self, project_id: str, round_id: UUID) -> RoundStatus:
        """Take it off the phones. Readings that are still on their way are taken all the same."""
        path = _path(project_id, "rounds", round_id)
        return self._transport.call(
            RoundStatus, "PATCH", path, body=RoundChange(closed=True), repeatable=True
        )

    def rounds(self, project_id: str, *, closed: bool | None = None) -> list[RoundStatus]:
        return list(self._all(Page[RoundStatus], _path(project_id, "rounds"), closed=closed))

    def put_photo(self, project_id: str, content: bytes) -> Attachment:
        return self._put(project_id, "photos", content)

    def put_certificate(self, project_id: str, content: bytes) -> Attachment:
        return self._put(project_id, "files", content)

    def photo(self, project_id: str, digest: str) -> bytes:
        return self._transport.send("GET", _path(project_id, "photos", digest)).content

    def file(self, project_id: str, digest: str) -> bytes:
        """A certificate, or the original of an import."""
        return self._transport.send("GET", _path(project_id, "files", digest)).content

    def create_enrolment(
        self, project_id: str, name: str, *, valid_minutes: int = 60, people: Iterable[str] = ()
    ) -> Enrolment:
        """A link and QR code that enrol one phone, for the technician of this name or for these `people`."""
        asked = EnrolmentRequest(name=name, valid_minutes=valid_minutes, people=list(people) or None)
        return self._transport.call(Enrolment, "POST", _path(project_id, "enrolments"), body=asked)

    def enrol(self, code: str) -> NewDevice:
        """Use an enrolment's code, as a phone does."""
        asked = DeviceRequest(code=code, nonce=uuid4().hex)
        return self._transport.call(NewDevice, "POST", f"{_ROOT}/devices", body=asked, repeatable=True)

    def devices(self, project_id: str) -> list[Device]:
        return list(self._all(Page[Device], _path(project_id, "devices")))

    def set_device_people(self, project_id: str, device_id: UUID, people: Iterable[str]) -> None:
        """List who shares a phone, in place of those who did."""
        path = _path(project_id, "devices", device_id, "people")
        self._transport.send("PUT", path, body=Crew(people=list(people)), repeatable=True)

    def revoke_device(self, project_id: str, device_id: UUID) -> None:
        self._transport.send("DELETE", _path(project_id, "devices", device_id), repeatable=True)

    def paused_tokens(self, project_id: str | None = None) -> list[PausedToken]:
        """Tokens and phones that wait for someone's word. With no project, all of them, for an admin."""
        return self._transport.call(Page[PausedToken], "GET", _paused(project_id)).items

    def decide_paused_tokens(
        self, project_id: str | None = None, *, resume: Iterable[UUID] = (), revoke: Iterable[UUID] = ()
    ) -> None:
        decisions = PauseDecisions(resume=list(resume), revoke=list(revoke))
        self._transport.send("POST", _paused(project_id), body=decisions, repeatable=True)

    def _put(self, project_id: str, shelf: str, content: bytes) -> Attachment:
        path = _path(project_id, shelf, sha256(content).hexdigest())
        return self._transport.call(Attachment, "PUT", path, content=content)

    def _all(self, answer: type[Page[_T]], path: str, **params: object) -> Iterator[_T]:
        return self._transport.items(answer, path, **params, limit=MAX_PAGE_ITEMS)


def _path(project_id: str, *parts: object) -> str:
    return "/".join([_ROOT, "projects", *map(segment, (project_id, *parts))])


def _query(filters: Mapping[str, Any]) -> dict[str, Any]:
    return ReadingFilter(**filters).model_dump(mode="json", exclude_defaults=True)


def _paused(project_id: str | None) -> str:
    return _path(project_id, "paused-tokens") if project_id else f"{_ROOT}/paused-tokens"


def _batches(readings: Iterable[object]) -> Iterator[bytes]:
    """Bodies within the limits on both the number of readings and the size."""
    items: list[bytes] = []
    size = 0
    for reading in readings:
        item = to_json(reading, exclude_none=True)
        if items and (len(items) == MAX_BATCH_READINGS or size + len(item) > MAX_BATCH_BYTES // 2):
            yield b'{"readings":[%b]}' % b",".join(items)
            items, size = [], 0
        items.append(item)
        size += len(item)
    if items:
        yield b'{"readings":[%b]}' % b",".join(items)
