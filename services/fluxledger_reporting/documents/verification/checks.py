"""Makes the `Check` that each part of a verification answers with."""

from collections.abc import Sequence

from fluxledger_reporting.documents.untrusted_pdf import OpenPdf
from fluxledger_schemas.verification import Check, CheckCode, CheckStatus

MAX_DIFFERENCES_LISTED = 12

_TITLES: dict[CheckCode, str] = {
    "result": "Result",
    "pages": "Words and figures on the pages",
    "appearance": "Look of the pages",
    "workbook": "Workbook",
    "ledger": "Ledger",
    "signature": "Signature",
    "server": "Server",
}


def check(code: CheckCode, status: CheckStatus, message: str, differences: Sequence[str] = ()) -> Check:
    listed = [_harmless(text[:800]) for text in differences[:MAX_DIFFERENCES_LISTED]]
    if len(differences) > len(listed):
        listed.append(f"and {len(differences) - len(listed):,} more")
    return Check(
        code=code, title=_TITLES[code], status=status, message=_harmless(message), differences=listed
    )


def foreign_things(pdf: OpenPdf) -> list[str]:
    """What no report of ours has on its pages."""
    pages = enumerate(pdf.inventory.pages, start=1)
    return [f"page {number} holds {thing}" for number, page in pages for thing in page.foreign]


def _harmless(text: str) -> str:
    """The text quotes a file that anyone may have made, and a terminal obeys control characters."""
    return "".join(character if character.isprintable() else " " for character in text)
