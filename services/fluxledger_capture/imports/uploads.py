"""An import's files as they arrive, and its progress as it leaves."""

from collections.abc import Callable, Iterator
from contextvars import copy_context
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from threading import Semaphore, Thread
from typing import Annotated

from fastapi import Depends, Request
from starlette.datastructures import UploadFile

from fluxledger_capture.bodies import parse_body
from fluxledger_capture.imports.running import Report
from fluxledger_files.faults import printable
from fluxledger_files.folder import check_files
from fluxledger_files.limits import MAX_FILE_BYTES, MAX_FILES
from fluxledger_files.sheets.sheet import Source
from fluxledger_kit.errors import response_for
from fluxledger_kit.guards import MB
from fluxledger_schemas.imports import ImportEvent, ImportOptions, ImportOutcome
from fluxledger_schemas.problems import BadInputError, Problem

_MAX_OPTIONS_BYTES = 4 * MB
MAX_UPLOAD_BYTES = MAX_FILE_BYTES + _MAX_OPTIONS_BYTES + MB

_HEARTBEAT_S = 10
#: The others wait with their files on disk, so that memory is bounded however many arrive.
_TURNS = Semaphore(2)

Work = Callable[[list[Source], Report], ImportOutcome]


@dataclass(frozen=True)
class Upload:
    files: list[tuple[str, UploadFile]]
    options: ImportOptions

    def run(self, work: Work, report: Report = lambda _: None) -> ImportOutcome:
        with _TURNS:
            sources = []
            for name, upload in self.files:
                with upload.file:
                    sources.append(Source(name, upload.file.read()))
            return work(sources, report)

    def stream(self, work: Work) -> Iterator[str]:
        """Lines of JSON. The work goes on if the caller hangs up: repeating an import is safe."""
        events: SimpleQueue[ImportEvent] = SimpleQueue()

        def run() -> None:
            try:
                outcome = self.run(work, lambda progress: events.put(ImportEvent(progress=progress)))
                events.put(ImportEvent(outcome=outcome))
            except Exception as error:
                events.put(ImportEvent(problem=Problem.model_validate_json(bytes(response_for(error).body))))

        Thread(target=copy_context().run, args=(run,), daemon=True).start()
        event = ImportEvent()
        while not (event.outcome or event.problem):
            try:
                event = events.get(timeout=_HEARTBEAT_S)
            except Empty:
                event = ImportEvent()
            # An outcome keeps its nulls, as it does unstreamed: its effect has fields that must be given.
            yield event.model_dump_json(exclude_none=not event.outcome, include=event.model_fields_set) + "\n"


async def _upload(request: Request) -> Upload:
    form = await request.form(max_files=MAX_FILES + 1, max_fields=MAX_FILES, max_part_size=_MAX_OPTIONS_BYTES)
    parts = form.getlist("files")
    files = [(_plain_name(part.filename), part) for part in parts if isinstance(part, UploadFile)]
    if not files or len(files) < len(parts):
        raise BadInputError("files: send one file or more, as multipart/form-data parts called `files`")
    check_files([(name, upload.size or 0) for name, upload in files])
    options = form.get("options") or "{}"
    text = options.encode() if isinstance(options, str) else await options.read(_MAX_OPTIONS_BYTES)
    return Upload(files, parse_body(ImportOptions, text))


def _plain_name(path: str | None) -> str:
    return printable((path or "").replace("\\", "/").rpartition("/")[2])[-200:].strip() or "unnamed"


#: Goes after the caller among a route's parameters, so that a stranger's upload is not read.
Uploaded = Annotated[Upload, Depends(_upload)]
