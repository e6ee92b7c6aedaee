"""Reads a report's attachments back into what it was made from."""

import json
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from fluxledger_reporting.documents.pdf.evidence import DOSSIER, LEDGER, RESULT, STATEMENT, Statement
from fluxledger_reporting.documents.untrusted_pdf import OpenPdf
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.ledger import LedgerEntry
from fluxledger_schemas.problems import BadInputError, field_errors
from fluxledger_schemas.report_content import ANY_RESULT, ReportContent

T = TypeVar("T")


@dataclass(frozen=True)
class Attached:
    files: dict[str, bytes]
    statement: Statement
    content: ReportContent
    #: The result as it is written, with no default filled in.
    result_json: Any


def read_attached(pdf: OpenPdf) -> Attached:
    files = pdf.attachments()
    if missing := [name for name in (STATEMENT, DOSSIER, RESULT) if name not in files]:
        raise BadInputError(
            f"the PDF has no {' or '.join(missing)} attached: it is not a Fluxledger report, "
            "or it lost its attachments when it was printed or saved again"
        )
    if len(files) < len(pdf.inventory.attachments):
        raise BadInputError("the PDF has two attachments of one name, so a reader might be shown either")
    statement = _parse(TypeAdapter(Statement), STATEMENT, files[STATEMENT])
    entry = TypeAdapter(LedgerEntry)
    content = ReportContent(
        dossier=_parse(TypeAdapter(Dossier), DOSSIER, files[DOSSIER]),
        result=_parse(ANY_RESULT, RESULT, files[RESULT]),
        issue=statement.issue,
        **statement.effects(),
        ledger_entries=[
            _parse(entry, f"{LEDGER}, line {number},", line)
            for number, line in enumerate(files.get(LEDGER, b"").splitlines(), start=1)
        ],
    )
    return Attached(files, statement, content, json.loads(files[RESULT]))


def _parse(model: TypeAdapter[T], name: str, data: bytes) -> T:
    try:
        return model.validate_json(data)
    except ValidationError as error:
        raise BadInputError(
            f"the attached {name} is damaged, or from a later release of Fluxledger: "
            f"{field_errors(error.errors())[0]}"
        ) from error
