"""The file itself: a year at the simulated 160-well site, with names in three scripts."""

from io import BytesIO

import pikepdf
import pytest

from fluxledger_cli import simulator
from fluxledger_reporting.documents.pdf import fonts, render_pdf
from fluxledger_reporting.documents.pdf.typesetting import typeset
from fluxledger_reporting.documents.workbook import build_workbook
from tests.reporting.pdfs import text_of
from tests.support.reports import Ledger, content_of, with_project

NAME = "Sóc Sơn Łódź, Χωματερή Φυλής, Полигон Ядрово"


@pytest.fixture(scope="module")
def pdf():
    ledger = Ledger(with_project(simulator.landfill(), name=NAME))
    content = content_of(ledger, "2024-01-01", "2024-12-31", number=1)
    return render_pdf(content, workbook=build_workbook(content))


@pytest.fixture(scope="module")
def document(pdf):
    with pikepdf.open(BytesIO(pdf)) as opened:
        yield opened


def test_a_year_at_160_wells_takes_at_most_30_pages_with_contents_and_bookmarks(pdf, document):
    assert len(document.pages) <= 30
    with document.open_outline() as outline:
        titles = [item.title for item in outline.root]
    assert titles[1:] == [
        "Summary",
        "A Project",
        "B Implementation",
        "C Monitoring system",
        "D Data and parameters",
        "E Calculation",
        "Annex",
    ]
    assert f"Page 2 of {len(document.pages)}" in text_of(pdf)


def test_it_is_pdf_a_3_with_its_evidence_attached(document):
    metadata = document.open_metadata()
    assert (metadata["pdfaid:part"], metadata["pdfaid:conformance"]) == ("3", "B")
    assert document.Root.OutputIntents[0].S == "/GTS_PDFA1"
    assert "/ID" in document.trailer
    attached = {str(each.UF): str(each.AFRelationship) for each in document.Root.AF}
    assert attached == {
        "dossier.json": "/Source",
        "ledger.jsonl": "/Source",
        "result.json": "/Data",
        "workbook.xlsx": "/Supplement",
        "report.json": "/Supplement",
    }
    assert all("/Subtype" in each.EF.F and "/ModDate" in each.EF.F.Params for each in document.Root.AF)


def test_latin_greek_and_cyrillic_are_set_in_the_bundled_fonts_which_are_embedded(pdf, document):
    text = text_of(pdf)
    assert NAME in text
    assert fonts.UNPRINTABLE not in text
    descriptors = [
        each
        for each in document.objects
        if isinstance(each, pikepdf.Dictionary) and each.get("/Type") == "/FontDescriptor"
    ]
    assert descriptors
    for each in descriptors:
        assert "+Report" in str(each.FontName)
        assert "/FontFile2" in each


def test_a_script_that_no_font_has_is_marked():
    assert fonts.printable("หลุม 7") == f"{4 * fonts.UNPRINTABLE} 7"


@pytest.mark.parametrize(
    "markup", ['<img src="{}">', '<link rel="stylesheet" href="{}">', '<link rel="attachment" href="{}">']
)
def test_rendering_loads_nothing_but_its_fonts(tmp_path, markup):
    (outside := tmp_path / "outside.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    with pytest.raises(BaseException, match=r"outside\.svg") as refusal:
        typeset(markup.format(outside.as_uri()))
    assert isinstance(refusal.value.__cause__, PermissionError)
