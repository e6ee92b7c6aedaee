"""The capture service's routes for importing files."""

from collections.abc import Callable, Iterator, Mapping
from typing import IO

import httpx
from pydantic import ValidationError

from fluxledger_client._transport import Transport, error_of, segment
from fluxledger_client.errors import UnavailableError
from fluxledger_schemas.imports import (
    EVENTS_MEDIA_TYPE,
    ColumnMapping,
    ImportEvent,
    ImportOptions,
    ImportOutcome,
    ImportProgress,
    ImportRecord,
    MappingList,
    WithdrawalOutcome,
    WithdrawalRequest,
)
from fluxledger_schemas.paging import Page

_NO_OPTIONS = ImportOptions()
_REPEAT = "the import was stored whole or not at all, and is safe to repeat"


class ImportsApi:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport

    def import_files(
        self,
        project_id: str,
        files: Mapping[str, bytes | IO[bytes]],
        options: ImportOptions = _NO_OPTIONS,
        *,
        on_progress: Callable[[ImportProgress], None] = lambda _: None,
    ) -> ImportOutcome:
        """`files` are by name. With a project.toml among them, this creates or updates the project."""
        try:
            with self._transport.stream(
                "POST",
                _path(project_id, "imports"),
                accept=EVENTS_MEDIA_TYPE,
                files=[("files", named) for named in files.items()],
                data={"options": options.model_dump_json(exclude_defaults=True)},
            ) as response:
                return _follow(response, on_progress)
        except (httpx.RequestError, ValidationError) as error:
            cause = str(error) if isinstance(error, httpx.RequestError) else "its answer could not be read"
            raise UnavailableError(f"the capture service did not answer: {cause}; {_REPEAT}") from error

    def imports(self, project_id: str) -> Iterator[ImportRecord]:
        """Newest first."""
        return self._transport.items(Page[ImportRecord], _path(project_id, "imports"))

    def preview_withdrawal(self, project_id: str, import_id: str) -> WithdrawalOutcome:
        path = _path(project_id, f"imports/{segment(import_id)}/withdrawal-preview")
        return self._transport.call(WithdrawalOutcome, "GET", path)

    def withdraw(self, project_id: str, import_id: str, reason: str) -> WithdrawalOutcome:
        """Its readings stop counting, and what it had changed is put back."""
        path = _path(project_id, f"imports/{segment(import_id)}/withdrawal")
        return self._transport.call(WithdrawalOutcome, "POST", path, body=WithdrawalRequest(reason=reason))

    def template(self, project_id: str) -> bytes:
        """An xlsx workbook to fill in, with the project's names in drop-down lists."""
        return self._transport.send("GET", _path(project_id, "import-template")).content

    def mappings(self, project_id: str) -> list[ColumnMapping]:
        return self._transport.call(MappingList, "GET", _path(project_id, "import-mappings")).mappings

    def save_mapping(self, project_id: str, mapping: ColumnMapping) -> None:
        """In place of any with the same name."""
        self._transport.send("POST", _path(project_id, "import-mappings"), body=mapping, repeatable=True)

    def delete_mapping(self, project_id: str, name: str) -> None:
        self._transport.send("DELETE", _path(project_id, "import-mappings"), params={"name": name})


def _follow(response: httpx.Response, on_progress: Callable[[ImportProgress], None]) -> ImportOutcome:
    # Not `iter_lines`, which also breaks at the Unicode line separators that a cell may hold.
    pending = b""
    for chunk in response.iter_bytes():
        *lines, pending = (pending + chunk).split(b"\n")
        for event in map(ImportEvent.model_validate_json, lines):
            if event.outcome:
                return event.outcome
            if event.problem:
                raise error_of(event.problem)
            if event.progress:
                on_progress(event.progress)
    raise UnavailableError(f"the capture service stopped answering; {_REPEAT}")


def _path(project_id: str, rest: str) -> str:
    return f"/capture/v1/projects/{segment(project_id)}/{rest}"
