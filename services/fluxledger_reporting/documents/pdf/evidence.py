"""The files attached to a report. Every later release must read them: names and keys never change."""

from collections.abc import Mapping
from io import BytesIO
from typing import Literal, NamedTuple

import pikepdf

from fluxledger_schemas.report_content import ChangeEffects, Issue, ReportContent

DOSSIER = "dossier.json"
RESULT = "result.json"
LEDGER = "ledger.jsonl"
WORKBOOK = "workbook.xlsx"
STATEMENT = "report.json"


class Statement(ChangeEffects):
    """What the pages depend on besides the dossier and the result."""

    format: Literal[1] = 1
    release: str
    edition: int
    typesetter: str
    signed: bool
    issue: Issue


class Kind(NamedTuple):
    description: str
    mime_type: str
    relationship: str


KINDS = {
    DOSSIER: Kind("The project and every reading that counts", "application/json", "/Source"),
    RESULT: Kind("Every figure unrounded, with its equation and inputs", "application/json", "/Data"),
    LEDGER: Kind("The ledger, from its first entry, one entry a line", "application/jsonl", "/Source"),
    WORKBOOK: Kind(
        "The calculation as a spreadsheet with live formulas",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        "/Supplement",
    ),
    STATEMENT: Kind("The report’s number, version and date", "application/json", "/Supplement"),
}


def pack(content: ReportContent, statement: Statement, workbook: bytes | None) -> dict[str, bytes]:
    files = {
        DOSSIER: content.dossier.model_dump_json(exclude_none=True).encode(),
        RESULT: content.result.model_dump_json().encode(),
        LEDGER: b"".join(entry.model_dump_json().encode() + b"\n" for entry in content.ledger_entries),
        WORKBOOK: workbook,
        STATEMENT: statement.model_dump_json(indent=1).encode(),
    }
    return {name: data for name, data in files.items() if data}


def attach(pdf: bytes, files: Mapping[str, bytes], statement: Statement) -> bytes:
    """PDF/A-3 wants each file's type, date and relationship, and all of them listed in the catalogue."""
    made_on = f"D:{statement.issue.made_on:%Y%m%d}000000Z"
    with pikepdf.open(BytesIO(pdf)) as document:
        for name, data in files.items():
            kind = KINDS[name]
            document.attachments[name] = pikepdf.AttachedFileSpec(
                document,
                data,
                description=kind.description,
                filename=name,
                mime_type=kind.mime_type,
                creation_date=made_on,
                mod_date=made_on,
            )
            document.attachments[name].obj.AFRelationship = pikepdf.Name(kind.relationship)
        document.Root.AF = pikepdf.Array([document.attachments[name].obj for name in files])
        document.save(saved := BytesIO(), fix_metadata_version=False)
    return saved.getvalue()
