"""What verification needs to know of a workbook."""

import math
import re
from hashlib import sha256
from io import BytesIO
from zipfile import BadZipFile, ZipFile
from zlib import error as zlib_error

from python_calamine import CalamineError, CalamineWorkbook

from fluxledger_reporting.documents.untrusted_pdf import WorkbookFacts

#: Two machines may differ in a worked value's last digit, and a spreadsheet program works it out anew.
_CACHED_VALUE = re.compile(rb"</f><v>[^<]*</v>")


def read_workbook(xlsx: bytes) -> WorkbookFacts:
    try:
        return WorkbookFacts(summary=_summary(xlsx), fingerprint=_fingerprint(xlsx))
    except (CalamineError, BadZipFile, zlib_error, EOFError, RuntimeError):
        return WorkbookFacts(summary={}, fingerprint="")


def _summary(xlsx: bytes) -> dict[str, float]:
    sheet = CalamineWorkbook.from_filelike(BytesIO(xlsx)).get_sheet_by_name("Summary")
    cells = ((row[0], row[1]) for row in sheet.to_python(skip_empty_area=False) if len(row) > 1)
    return {
        str(name): value for name, value in cells if isinstance(value, int | float) and math.isfinite(value)
    }


def _fingerprint(xlsx: bytes) -> str:
    digest = sha256()
    with ZipFile(BytesIO(xlsx)) as archive:
        for part in archive.infolist():
            held = _CACHED_VALUE.sub(b"", archive.read(part))
            digest.update(part.filename.encode() + sha256(held).digest())
    return digest.hexdigest()
