"""The capture service's routes that rename and archive."""

from typing import Literal

from fluxledger_client._transport import Transport
from fluxledger_client.capture import _path
from fluxledger_schemas.paging import Page
from fluxledger_schemas.summaries import ProjectSummary
from fluxledger_schemas.upkeep import ArchivingRequest, NameInUse, RenamingOutcome, RenamingRequest

_What = Literal["well", "zone", "instrument"]


class UpkeepApi:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport

    def names(self, project_id: str, what: _What) -> list[NameInUse]:
        """Each well, zone or instrument, with the number of readings that a renaming would take along."""
        path = _path(project_id, "names")
        return self._transport.call(Page[NameInUse], "GET", path, params={"what": what}).items

    def rename(
        self, project_id: str, what: _What, old_name: str, new_name: str, reason: str
    ) -> RenamingOutcome:
        asked = RenamingRequest(what=what, old_name=old_name, new_name=new_name, reason=reason)
        return self._transport.call(RenamingOutcome, "POST", _path(project_id, "renamings"), body=asked)

    def archive(self, project_id: str, reason: str) -> ProjectSummary:
        return self._set_archived(project_id, ArchivingRequest(archived=True, reason=reason))

    def bring_back(self, project_id: str, reason: str) -> ProjectSummary:
        return self._set_archived(project_id, ArchivingRequest(archived=False, reason=reason))

    def _set_archived(self, project_id: str, asked: ArchivingRequest) -> ProjectSummary:
        return self._transport.call(ProjectSummary, "PUT", _path(project_id, "archived"), body=asked)
