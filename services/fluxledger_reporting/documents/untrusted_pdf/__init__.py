"""Opens a PDF that anyone may have made. Its parsers run in a process of their own, under limits."""

import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from PIL import Image
from pydantic import BaseModel

from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.verification import MAX_PDF_BYTES

MAX_ATTACHED_BYTES = 1_000_000_000
MAX_ATTACHMENTS = 20
MAX_PAGES = 500
MAX_MARKS_A_PAGE = 100_000
MAX_MEMORY_BYTES = 4_000_000_000
MAX_SECONDS = 300

#: Fine enough to tell one digit from another in the smallest type.
PIXELS_PER_POINT = 1.5
#: Where the reader writes why it refuses a file.
REFUSAL = "refusal.txt"


class Mark(NamedTuple):
    """A run of text, and its box in points from the page's lower left corner."""

    text: str
    left: float
    bottom: float
    right: float
    top: float
    covered: bool = False


class Page(BaseModel):
    height_pt: float
    marks: list[Mark]
    #: What no report of ours has, such as "an image".
    foreign: list[str]


class Signature(BaseModel):
    signer: str = "someone unknown"
    signed_at: str = "an unknown time"
    fingerprint: str = "unknown"
    #: Why it does not hold, if it does not.
    fault: str | None = None
    covers_all: bool = False
    trusted: bool = False


class WorkbookFacts(BaseModel):
    #: By name, the numbers of its sheet `Summary`.
    summary: dict[str, float]
    #: Of all that it holds, but for the values that its formulas last gave.
    fingerprint: str


class Inventory(BaseModel):
    pages: list[Page]
    attachments: list[str]
    signatures: list[Signature]
    workbook: WorkbookFacts | None


@dataclass(frozen=True)
class OpenPdf:
    inventory: Inventory
    folder: Path

    def attachments(self) -> dict[str, bytes]:
        names = enumerate(self.inventory.attachments)
        return {name: (self.folder / f"attachment-{index}").read_bytes() for index, name in names}

    def picture(self, index: int) -> Image.Image:
        with Image.open(self.folder / f"page-{index}.pgm") as picture:
            return picture.copy()


@contextmanager
def open_pdf(pdf: bytes, trusted_roots: Sequence[bytes] = ()) -> Iterator[OpenPdf]:
    if len(pdf) > MAX_PDF_BYTES:
        raise BadInputError(f"the file is larger than {MAX_PDF_BYTES // 10**6} MB, which is the limit")
    if b"%PDF-" not in pdf[:1024]:
        raise BadInputError("the file is not a PDF")
    # On Windows a file can't be removed while a virus scanner has it open.
    with TemporaryDirectory(prefix="fluxledger-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "report.pdf").write_bytes(pdf)
        for index, root in enumerate(trusted_roots):
            (folder / f"root-{index}.der").write_bytes(root)
        _run_reader(folder)
        yield OpenPdf(Inventory.model_validate_json((folder / "inventory.json").read_bytes()), folder)


def _run_reader(folder: Path) -> None:
    # -P: the working folder may be where the report was unpacked, so nothing is imported from it.
    command = [sys.executable, "-P", "-m", __name__, str(folder)]
    try:
        done = subprocess.run(command, capture_output=True, timeout=MAX_SECONDS, check=False)
    except subprocess.TimeoutExpired as error:
        raise BadInputError(
            f"the PDF could not be read within {MAX_SECONDS} s, which is the limit"
        ) from error
    if (folder / REFUSAL).exists():
        raise BadInputError((folder / REFUSAL).read_text(encoding="utf-8"))
    # 1 is Python's own, for an exception. A crash gives a signal's number or, on Windows, a status code.
    if done.returncode == 1:
        raise RuntimeError(f"the PDF reader failed:\n{done.stderr.decode(errors='replace')}")
    if done.returncode:
        raise BadInputError(
            f"the PDF is damaged, or needs more than {MAX_MEMORY_BYTES // 10**9} GB of memory to read, "
            "which is the limit"
        )
