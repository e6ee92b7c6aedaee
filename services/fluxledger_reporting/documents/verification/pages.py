"""Compares a report's pages with those that its recomputed result gives.

Nothing in the file says where its figures are: the whole document is made again, in the edition that it
names, so a forger has no list to mend.
"""

import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from html import unescape
from itertools import takewhile

from PIL import ImageChops

from fluxledger_reporting.documents.pdf import fonts
from fluxledger_reporting.documents.pdf.pages import CONTENTS, EDITION, MARGIN_PT, WATERMARK, write_html
from fluxledger_reporting.documents.pdf.typesetting import typeset, typesetter
from fluxledger_reporting.documents.untrusted_pdf import PIXELS_PER_POINT, Mark, OpenPdf, Page, open_pdf
from fluxledger_reporting.documents.verification.attached import Attached
from fluxledger_reporting.documents.verification.checks import check, foreign_things
from fluxledger_schemas.report_content import ReportContent
from fluxledger_schemas.verification import Check

#: Of 255. A program that saves the file again may round a position, and so shade an edge differently.
_SAME_GREY = 48


def check_pages(pdf: OpenPdf, attached: Attached, confirmed: ReportContent) -> list[Check]:
    statement = attached.statement
    if not 1 <= statement.edition <= EDITION:
        message = f"This release knows no edition {statement.edition} of the pages. Try a later Fluxledger."
        return [check("pages", "failed", message)]
    if statement.edition == 1 and confirmed.result.engine_version > 1:
        message = "It states edition 1 of the pages, which prints less, and which its calculation never had."
        return [check("pages", "failed", message)]
    html = write_html(confirmed, statement, attached.files)
    same_layout = statement.typesetter == typesetter()
    with open_pdf(typeset(html)) as remade:
        found, wanted = pdf.inventory.pages, remade.inventory.pages
        wrong = list(_page_by_page(found, wanted) if same_layout else _as_running_text(found, wanted, html))
        if wrong:
            return [check("pages", "failed", "The pages do not say what the dossier gives.", wrong)]
        message = f"All {len(found)} pages say, word for word and figure for figure, what the dossier gives."
        return [check("pages", "passed", message), _check_appearance(pdf, remade, attached, same_layout)]


def _page_by_page(found: list[Page], wanted: list[Page]) -> Iterator[str]:
    for number, (page, true) in enumerate(zip(found, wanted, strict=False), start=1):
        printed, due = [m.text for m in page.marks], [m.text for m in true.marks]
        if _squeezed(" ".join(printed)) == _squeezed(" ".join(due)):
            continue
        for change, first, end, true_first, true_end in SequenceMatcher(
            None, printed, due, False
        ).get_opcodes():
            if change != "equal":
                beside = _label(true.marks, true_first)
                yield _difference(
                    number, " ".join(printed[first:end]), " ".join(due[true_first:true_end]), beside
                )
    if len(found) != len(wanted):
        yield f"the report has {len(found)} pages, and should have {len(wanted)}"


def _as_running_text(found: list[Page], wanted: list[Page], html: str) -> Iterator[str]:
    """Another typesetter breaks lines and pages elsewhere, so what follows from the breaks is set aside."""
    heads = {
        _squeezed(unescape(re.sub("<[^>]*>", " ", head)))
        for head in re.findall("(?s)<thead>.*?</thead>", html)
    }
    any_head = re.compile("|".join(map(re.escape, sorted(heads, key=len, reverse=True))))
    printed, due = list(_flow(found, any_head)), list(_flow(wanted, any_head))
    at = sum(1 for _ in takewhile(lambda pair: pair[0][0] == pair[1][0], zip(printed, due, strict=False)))
    if at < max(len(printed), len(due)):
        (_, number, index), (_, true_number, true_index) = (f[min(at, len(f) - 1)] for f in (printed, due))
        marks, true = found[number - 1].marks, wanted[true_number - 1].marks
        yield _difference(
            number, marks[index].text if marks else "", true[true_index].text, _label(true, true_index)
        )
    furniture = {_furniture(page, number, len(wanted)) for number, page in enumerate(wanted[1:], start=2)}
    for number, page in enumerate(found, start=1):
        allowed = furniture if number > 1 else {_furniture(wanted[0], 1, len(wanted))}
        if (text := _furniture(page, number, len(found))) not in allowed:
            yield _difference(number, text, min(allowed), "")


def _is_furniture(mark: Mark, page: Page) -> bool:
    return mark.top < MARGIN_PT or mark.bottom > page.height_pt - MARGIN_PT or mark.text == WATERMARK


def _furniture(page: Page, number: int, of: int) -> str:
    text = " ".join(sorted(mark.text for mark in page.marks if _is_furniture(mark, page)))
    return _squeezed(text.replace(f"Page {number} of {of}", ""))


def _flow(pages: list[Page], any_head: re.Pattern[str]) -> Iterator[tuple[str, int, int]]:
    """Each character of the body, with the numbers of its page and mark."""
    yield "^", 1, 0
    contents = next((page for page in pages[1:] if any(mark.text == CONTENTS for mark in page.marks)), None)
    for number, page in enumerate(pages, start=1):
        characters = [
            (character, number, index)
            for index, mark in enumerate(page.marks)
            if not _is_furniture(mark, page) and not (page is contents and _is_contents_filler(mark))
            for character in _squeezed(mark.text)
        ]
        text = "".join(character for character, _, _ in characters)
        in_heads = {place for head in any_head.finditer(text) for place in range(*head.span())}
        yield from (each for place, each in enumerate(characters) if place not in in_heads)


def _is_contents_filler(mark: Mark) -> bool:
    return bool(re.fullmatch(r"[. ]+|\d{1,3}", mark.text))


def _squeezed(text: str) -> str:
    """Without spaces, and without the scripts that only one of two machines may have a font for."""
    everywhere = fonts.characters_of(*fonts.bundled_faces())
    return "".join(c for c in text if c in everywhere and not c.isspace() and c != fonts.UNPRINTABLE)


def _label(marks: list[Mark], index: int) -> str:
    """The nearest words before a mark, which in a table are those of its row."""
    return next((mark.text for mark in reversed(marks[:index]) if re.search(r"\w{3}[a-z]", mark.text)), "")


def _difference(number: int, printed: str, due: str, beside: str) -> str:
    found, wanted = (f"“{text[:160]}”" if text else "nothing" for text in (printed, due))
    after = f", after “{beside[-60:]}”," if beside else ""
    return f"page {number}{after} prints {found} where it should print {wanted}"


def _check_appearance(pdf: OpenPdf, remade: OpenPdf, attached: Attached, same_layout: bool) -> Check:
    """The text of a page can be right while a shape, an image or a doctored font shows something else."""
    found, wanted = pdf.inventory.pages, remade.inventory.pages
    wrong = foreign_things(pdf)
    wrong += _unlike_pictures(pdf, remade) if same_layout else _covered_figures(found, wanted)
    if wrong:
        return check("appearance", "failed", "The pages do not show what their text says.", wrong)
    if same_layout:
        return check("appearance", "passed", "Every page, charts included, looks as it does when made again.")
    return check(
        "appearance",
        "caution",
        f"No figure is covered, but the pages could not be compared as pictures: the report names "
        f"{attached.statement.typesetter[:200]}, and this machine has {typesetter()}.",
    )


def _unlike_pictures(pdf: OpenPdf, remade: OpenPdf) -> Iterator[str]:
    for index, page in enumerate(remade.inventory.pages):
        picture, true = pdf.picture(index), remade.picture(index)
        if picture.size != true.size:
            yield f"page {index + 1} has another size"
        elif box := ImageChops.difference(picture, true).point(lambda grey: grey > _SAME_GREY).getbbox():
            x = (box[0] + box[2]) / 2 / PIXELS_PER_POINT
            y = page.height_pt - (box[1] + box[3]) / 2 / PIXELS_PER_POINT
            marks = (mark for mark in page.marks if mark.text != WATERMARK)
            nearest = min(marks, key=lambda mark: _distance_pt(mark, x, y))
            yield f"page {index + 1} looks different at or near “{nearest.text}”"


def _distance_pt(mark: Mark, x: float, y: float) -> float:
    return max(mark.left - x, x - mark.right, 0) + max(mark.bottom - y, y - mark.top, 0)


def _covered_figures(found: list[Page], wanted: list[Page]) -> Iterator[str]:
    expected = Counter(mark.text for page in wanted for mark in page.marks if mark.covered)
    for number, page in enumerate(found, start=1):
        for mark in page.marks:
            if mark.covered and re.search(r"\d", mark.text):
                expected[mark.text] -= 1
                if expected[mark.text] < 0:
                    yield f"page {number} has a shape painted over “{mark.text}”"
