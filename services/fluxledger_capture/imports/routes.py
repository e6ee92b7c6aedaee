from typing import Annotated

from fastapi import APIRouter, Header, HTTPException, Query, Response
from fastapi.responses import StreamingResponse

from fluxledger_capture.accounts.credentials import author_of
from fluxledger_capture.bodies import documented_body
from fluxledger_capture.imports.past import Past
from fluxledger_capture.imports.running import Report, run_import
from fluxledger_capture.imports.tables import profile_of, update_profile
from fluxledger_capture.imports.uploads import Uploaded
from fluxledger_capture.imports.withdrawing import withdraw
from fluxledger_capture.ledger.entries import head_of
from fluxledger_capture.ledger.writing import appending
from fluxledger_capture.projects.current import current_project
from fluxledger_capture.store import CurrentStore
from fluxledger_files.faults import UnreadableError
from fluxledger_files.project_file import check_choices
from fluxledger_files.sheets.sheet import Source
from fluxledger_files.tables import describe_tables
from fluxledger_kit.auth import AnyCaller, Manager, Reader
from fluxledger_schemas.base import Name, Slug
from fluxledger_schemas.imports import (
    EVENTS_MEDIA_TYPE,
    MAX_MAPPINGS,
    ColumnMapping,
    ImportCursor,
    ImportOptions,
    ImportOutcome,
    ImportRecord,
    MappingList,
    TableInfo,
    WithdrawalOutcome,
    WithdrawalRequest,
)
from fluxledger_schemas.paging import Page
from fluxledger_schemas.problems import BadInputError

router = APIRouter(tags=["imports"])

_PROJECT = "/projects/{project_id}"
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_BINARY = {"type": "string", "format": "binary"}
_OPTIONS = documented_body(ImportOptions)["requestBody"]["content"]["application/json"]["schema"]
_FORM = {
    "type": "object",
    "required": ["files"],
    "properties": {"files": {"type": "array", "items": _BINARY, "minItems": 1}, "options": _OPTIONS},
}


@router.post(
    f"{_PROJECT}/imports",
    response_model=ImportOutcome,
    openapi_extra=documented_body(_FORM, "multipart/form-data"),
    responses={200: {"content": {EVENTS_MEDIA_TYPE: {"schema": {"type": "string"}}}}},
)
def import_files(
    project_id: Slug,
    caller: Manager,
    store: CurrentStore,
    upload: Uploaded,
    accept: Annotated[str, Header(include_in_schema=False)] = "",
) -> ImportOutcome | Response:
    """Import tables, all or nothing. With a project.toml among them, create or update the project too.

    Safe to repeat. `options` is JSON; with `dry_run`, the outcome lists every fault and nothing is stored.
    With `Accept: application/x-ndjson`, the answer is lines of `{"progress": ...}`, and then one of
    `{"outcome": ...}` or `{"problem": ...}`.
    """

    def work(sources: list[Source], report: Report) -> ImportOutcome:
        return run_import(store, project_id, caller, sources, upload.options, report)

    if EVENTS_MEDIA_TYPE in accept:
        return StreamingResponse(upload.stream(work), media_type=EVENTS_MEDIA_TYPE)
    return upload.run(work)


@router.get(f"{_PROJECT}/imports")
def list_imports(
    project_id: Slug, _: Reader, store: CurrentStore, cursor: Annotated[ImportCursor, Query()]
) -> Page[ImportRecord]:
    """Newest first. One upload is one import, however many files it had. One that stored nothing is none."""
    with store.database.snapshot() as session:
        return Past(session, project_id).page(cursor)


@router.post(f"{_PROJECT}/imports/{{import_id}}/withdrawal")
def withdraw_import(
    project_id: Slug, import_id: Name, caller: Manager, request: WithdrawalRequest, store: CurrentStore
) -> WithdrawalOutcome:
    """Its readings stop counting, also those that were corrected since. What it had corrected is put back.

    So is what it changed in the set-up, but for values that were changed again. Nothing is deleted, and its
    files can be imported again. A second withdrawal gets a 409.
    """
    return withdraw(store, project_id, import_id, caller, request.reason)


@router.get(f"{_PROJECT}/imports/{{import_id}}/withdrawal-preview")
def preview_import_withdrawal(
    project_id: Slug, import_id: Name, caller: Manager, store: CurrentStore
) -> WithdrawalOutcome:
    """What withdrawing it would do. Nothing is stored."""
    return withdraw(store, project_id, import_id, caller, None)


@router.get("/import-tables")
def list_import_tables(_: AnyCaller) -> list[TableInfo]:
    """The tables that can be imported, their fields, and the units that each can be read from."""
    return describe_tables()


@router.get(
    f"{_PROJECT}/import-template",
    response_class=Response,
    responses={200: {"content": {_XLSX: {"schema": _BINARY}}}},
)
def get_import_template(project_id: Slug, _: Reader, store: CurrentStore) -> Response:
    """A workbook to fill in, with the project's wells, zones and instruments in drop-down lists."""
    from fluxledger_files.template import template_workbook

    with store.database.read() as session:
        project = current_project(session, project_id)
    disposition = f'attachment; filename="{project.id}-tables.xlsx"'
    return Response(
        template_workbook(project), media_type=_XLSX, headers={"content-disposition": disposition}
    )


@router.get(f"{_PROJECT}/import-mappings", response_model_exclude_none=True)
def list_import_mappings(project_id: Slug, _: Reader, store: CurrentStore) -> MappingList:
    """The saved mappings. Every import of the project tries them, newest first."""
    with store.database.read() as session:
        head_of(session, project_id)
        return MappingList(mappings=profile_of(session, project_id).mappings)


@router.post(f"{_PROJECT}/import-mappings", response_model_exclude_none=True)
def save_import_mapping(
    project_id: Slug, mapping: ColumnMapping, caller: Manager, store: CurrentStore
) -> MappingList:
    """Save a mapping, in place of any with the same `name`. A preview gives one for each sheet."""
    if mapping.name is None or not (mapping.file or mapping.columns):
        raise BadInputError("a saved mapping needs a name, and `file` or `columns` to know its files by")
    try:
        check_choices(mapping)
    except UnreadableError as error:
        raise BadInputError(str(error)) from error
    with store.database.write() as session, appending(session, project_id, author_of(caller)):
        others = [each for each in profile_of(session, project_id).mappings if each.name != mapping.name]
        if len(others) >= MAX_MAPPINGS:
            raise HTTPException(409, f"a project keeps at most {MAX_MAPPINGS} mappings; delete one")
        update_profile(session, project_id, mappings=[mapping, *others])
    return MappingList(mappings=[mapping, *others])


@router.delete(f"{_PROJECT}/import-mappings", status_code=204)
def delete_import_mapping(project_id: Slug, name: Name, caller: Manager, store: CurrentStore) -> None:
    """Readings that were imported with it stay as they are."""
    with store.database.write() as session, appending(session, project_id, author_of(caller)):
        mappings = profile_of(session, project_id).mappings
        if not any(each.name == name for each in mappings):
            raise HTTPException(404, f"the project has no mapping '{name}'")
        update_profile(session, project_id, mappings=[each for each in mappings if each.name != name])
