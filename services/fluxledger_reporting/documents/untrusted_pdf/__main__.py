"""The reader's process. It takes `report.pdf` in a folder apart, into files beside it."""

import ctypes
import gc
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from fluxledger_reporting.documents import untrusted_pdf as limits
from fluxledger_reporting.documents.untrusted_pdf import Inventory, Mark, Page
from fluxledger_reporting.documents.untrusted_pdf.workbooks import read_workbook
from fluxledger_schemas.problems import BadInputError

_A3_LONG_SIDE_PT = 1_191


def take_apart(folder: Path) -> Inventory:
    document = pdfium.PdfDocument(folder / "report.pdf")
    _within(len(document), limits.MAX_PAGES, "pages")
    attachments = list(_save_attachments(document, folder))
    pages = [_read_page(page, folder / f"page-{index}.pgm") for index, page in enumerate(document)]
    signatures = []
    if raw.FPDF_GetSignatureCount(document) > 0:
        from fluxledger_reporting.documents.untrusted_pdf.signatures import read_signatures

        roots = [path.read_bytes() for path in folder.glob("root-*.der")]
        signatures = read_signatures(folder / "report.pdf", roots)
    workbooks = (folder / f"attachment-{i}" for i, name in enumerate(attachments) if name.endswith(".xlsx"))
    workbook = next((read_workbook(path.read_bytes()) for path in workbooks), None)
    return Inventory(pages=pages, attachments=attachments, signatures=signatures, workbook=workbook)


def _within(count: float, limit: int, what: str) -> None:
    if count > limit:
        raise BadInputError(f"the PDF has more than {limit:,} {what}, which is the limit")


def _save_attachments(document: pdfium.PdfDocument, folder: Path) -> Iterator[str]:
    _within(document.count_attachments(), limits.MAX_ATTACHMENTS, "attachments")
    size_bytes = 0
    for index in range(document.count_attachments()):
        attachment = document.get_attachment(index)
        data = attachment.get_data()
        size_bytes += len(data)
        _within(size_bytes, limits.MAX_ATTACHED_BYTES, "bytes of attachments")
        (folder / f"attachment-{index}").write_bytes(data)
        yield attachment.get_name()


def _read_page(page: pdfium.PdfPage, picture: Path) -> Page:
    _within(max(page.get_size()), _A3_LONG_SIDE_PT, "points to a page's side")
    objects = list(islice(page.get_objects(), limits.MAX_MARKS_A_PAGE + 1))
    _within(len(objects), limits.MAX_MARKS_A_PAGE, "marks on a page")
    text = page.get_textpage()
    marks: list[Mark] = []
    foreign = {"a comment or form field"} if _has_visible_annotation(page) else set()
    for each in objects:
        if each.type == raw.FPDF_PAGEOBJ_TEXT:
            if words := _text_of(each, text).strip():
                marks.append(Mark(words, *_box_on_page(each)))
        elif each.type == raw.FPDF_PAGEOBJ_PATH:
            _note_covered(marks, _box_on_page(each))
        elif each.type != raw.FPDF_PAGEOBJ_FORM:
            foreign.add("an image")
    page.render(scale=limits.PIXELS_PER_POINT, grayscale=True).to_pil().convert("L").save(picture)
    return Page(height_pt=page.get_height(), marks=marks, foreign=sorted(foreign))


def _text_of(each: pdfium.PdfObject, text: pdfium.PdfTextPage) -> str:
    size_bytes = raw.FPDFTextObj_GetText(each, text, None, 0)
    buffer = ctypes.create_string_buffer(size_bytes)
    raw.FPDFTextObj_GetText(each, text, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), size_bytes)
    # PDFium gives a hyphen at the end of a line as U+0002.
    return buffer.raw[:-2].decode("utf-16-le", errors="replace").replace("\x02", "-")


def _box_on_page(each: pdfium.PdfObject) -> tuple[float, float, float, float]:
    box: tuple[float, float, float, float] = each.get_bounds()
    while each := each.container:
        box = each.get_matrix().on_rect(*box)
    return box


def _note_covered(marks: list[Mark], box: tuple[float, float, float, float]) -> None:
    """Notes the text that a shape, painted after it, hides in part."""
    left, bottom, right, top = box
    for index, mark in enumerate(marks):
        if (
            min(top, mark.top) - max(bottom, mark.bottom) > 2
            and min(right, mark.right) - max(left, mark.left) > 1
        ):
            marks[index] = mark._replace(covered=True)


def _has_visible_annotation(page: pdfium.PdfPage) -> bool:
    """The contents have links, and a signature has a field of no size."""
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation, box = raw.FPDFPage_GetAnnot(page, index), raw.FS_RECTF()
        raw.FPDFAnnot_GetRect(annotation, box)
        is_link = raw.FPDFAnnot_GetSubtype(annotation) == raw.FPDF_ANNOT_LINK
        is_drawn = not is_link or raw.FPDFAnnot_HasKey(annotation, b"AP")
        raw.FPDFPage_CloseAnnot(annotation)
        if is_drawn and box.right != box.left:
            return True
    return False


def main(folder: Path) -> None:
    if sys.platform != "win32":
        import resource

        # macOS refuses this limit, and so does a machine that has set a lower one.
        with suppress(ValueError):
            resource.setrlimit(resource.RLIMIT_DATA, (limits.MAX_MEMORY_BYTES, limits.MAX_MEMORY_BYTES))
    try:
        (folder / "inventory.json").write_text(take_apart(folder).model_dump_json(), encoding="utf-8")
    except BadInputError as error:
        _refuse(folder, str(error))
    except (pdfium.PdfiumError, MemoryError, UnicodeError) as error:
        cause = str(error) or "it needs too much memory"
        _refuse(folder, f"the PDF is damaged or locked, and can't be read: {cause}")


def _refuse(folder: Path, cause: str) -> None:
    (folder / limits.REFUSAL).write_text(cause, encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
    # Spares the exit a search for garbage.
    gc.freeze()
