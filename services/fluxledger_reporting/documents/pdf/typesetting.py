"""HTML to PDF/A-3b. A page holds its own styles and pictures, so fonts are all that is ever fetched."""

from importlib.metadata import version
from threading import Lock

from weasyprint import HTML
from weasyprint.text.ffi import pango
from weasyprint.urls import URLFetcher, URLFetcherResponse

from fluxledger_reporting.documents.pdf.fonts import added_faces, all_faces, printable, printable_characters

# WeasyPrint makes no promise about threads, and under the interpreter's lock they would gain nothing.
_ONE_AT_A_TIME = Lock()


class _FontsOnly(URLFetcher):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(fail_on_errors=True)
        self._paths = {f"font:{number}": face.path for number, face in enumerate(all_faces())}

    def fetch(self, url: str, headers: object = None) -> URLFetcherResponse:
        if url not in self._paths:
            raise PermissionError(f"a report may load nothing but its fonts, and {url} is not one")
        return URLFetcherResponse(url, self._paths[url].read_bytes())


def typeset(html: str) -> bytes:
    with _ONE_AT_A_TIME:
        pdf: bytes = parsed(html).write_pdf(pdf_variant="pdf/a-3b")
    return pdf


def parsed(html: str) -> HTML:
    """With its texts made printable. In the markup, a mark that begins one would fuse with a tag's `>`."""
    document, characters = HTML(string=html, url_fetcher=_FontsOnly()), printable_characters()
    for element in document.etree_element.iter():
        element.text = element.text and printable(element.text, characters)
        element.tail = element.tail and printable(element.tail, characters)
    return document


def typesetter() -> str:
    """All that decides where the ink falls. Where two machines agree on it, their pages look the same."""
    return ", ".join(
        [
            f"WeasyPrint {version('weasyprint')}",
            f"Pango {pango.pango_version()}",
            f"matplotlib {version('matplotlib')}",
            *(face.path.name for face in added_faces()),
        ]
    )
