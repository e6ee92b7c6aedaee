"""Reports as PDF: pages drawn from a result's trace, the evidence attached, and perhaps a signature."""

from importlib.metadata import version

from fluxledger_reporting.documents.pdf.evidence import Statement, attach, pack
from fluxledger_reporting.documents.pdf.signing import Signer, configured_signer
from fluxledger_schemas.report_content import ReportContent

__all__ = ["Signer", "configured_signer", "render_pdf"]


def render_pdf(content: ReportContent, *, workbook: bytes | None, signer: Signer | None = None) -> bytes:
    # Imported here, so that a process which only might render does not carry WeasyPrint and matplotlib.
    from fluxledger_reporting.documents.pdf.pages import EDITION, write_html
    from fluxledger_reporting.documents.pdf.typesetting import typeset, typesetter

    statement = Statement(
        release=version("fluxledger"),
        edition=EDITION,
        typesetter=typesetter(),
        signed=signer is not None,
        issue=content.issue,
        **content.effects(),
    )
    files = pack(content, statement, workbook)
    pdf = attach(typeset(write_html(content, statement, files)), files, statement)
    return signer.sign(pdf) if signer else pdf
