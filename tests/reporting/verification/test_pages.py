"""Changes to what a report's pages show, by a forger who leaves the evidence sound."""

import shutil

import pikepdf
import pytest

from fluxledger_calculation import engine
from fluxledger_reporting.documents.pdf import pages as written
from fluxledger_reporting.documents.pdf.pages.formats import percent
from fluxledger_reporting.documents.untrusted_pdf import open_pdf
from fluxledger_reporting.documents.verification import pages, verify_report
from tests.reporting.verification.forgery import (
    edited,
    failure,
    from_another_machine,
    painted,
    verdicts,
    with_html,
    with_json,
)

#: Lines and pages break elsewhere, as under another version of the typesetter, and tables run over pages.
OTHER_LAYOUT = (
    "<style>td { padding: 9mm 3mm !important } html { font-size: 10.3pt !important } "
    "figure { break-after: page }</style></head>"
)


@pytest.fixture(scope="module")
def bound(fraction):
    return percent(fraction.result.years[0].lower_bound)


def changed_last(html, old, new):
    return new.join(html.rsplit(old, 1))


def test_a_changed_figure_is_named_with_its_page_whatever_typesetter_is_claimed(fraction, bound, monkeypatch):
    forged = with_html(fraction, monkeypatch, lambda html: changed_last(html, bound, "61.00%"))
    for pdf in (forged, from_another_machine(forged)):
        verification = verify_report(pdf, engine)
        assert verdicts(verification)["result"] == "passed"
        said = failure(verification, "pages")
        assert "page 3" in said
        assert f"prints “61.00%” where it should print “{bound}”" in said


@pytest.mark.slow
def test_a_draft_does_not_pass_for_an_issued_report(fraction_pdf):
    forged = with_json(fraction_pdf, "report.json", lambda report: report["issue"].update(draft=True))
    assert "“DRAFT”" in failure(verify_report(forged, engine), "pages")


def test_a_missing_page_is_noticed(fraction_pdf):
    forged = edited(fraction_pdf, lambda document: document.pages.remove(p=len(document.pages)))
    assert "pages, and should have" in failure(verify_report(forged, engine), "pages")


def test_a_digit_that_is_painted_out_is_named_though_the_text_is_right(fraction_pdf, bound):
    with open_pdf(fraction_pdf) as opened:
        mark = next(mark for mark in opened.inventory.pages[2].marks if mark.text == bound)
    forged = painted(fraction_pdf, 3, f"1 g {mark.left - 0.5} {mark.bottom - 1} 4.5 9 re f")
    assert f"page 3 looks different at or near “{bound}”" in failure(
        verify_report(forged, engine), "appearance"
    )
    elsewhere = verify_report(from_another_machine(forged), engine)
    assert f"page 3 has a shape painted over “{bound}”" in failure(elsewhere, "appearance")


def test_an_image_or_a_comment_on_a_page_fails(fraction_pdf):
    def comment(document):
        note = pikepdf.Dictionary(Subtype=pikepdf.Name.FreeText, Rect=[50, 50, 90, 70], Contents="61%")
        document.pages[0].Annots = [document.make_indirect(note)]

    forged = painted(edited(fraction_pdf, comment), 4, "9 0 0 9 5 5 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI")
    said = failure(verify_report(from_another_machine(forged), engine), "appearance")
    assert "page 1 holds a comment" in said
    assert "page 4 holds an image" in said


def test_pages_that_another_typesetter_broke_elsewhere_still_verify(fraction, fraction_pdf, monkeypatch):
    other = with_html(fraction, monkeypatch, lambda html: html.replace("</head>", OTHER_LAYOUT))
    verification = verify_report(from_another_machine(other), engine)
    assert verification.verified, verification.checks
    assert verdicts(verification)["appearance"] == "caution"


@pytest.mark.slow
def test_a_report_still_verifies_after_a_later_edition_has_changed_its_templates(
    fraction, fraction_pdf, tmp_path, monkeypatch
):
    templates = shutil.copytree(written.TEMPLATES, tmp_path / "templates")
    annex, kept = templates / "parts/annex.html", templates / f"editions/{written.EDITION}/parts"
    kept.mkdir(parents=True, exist_ok=True)
    shutil.copy(annex, kept)
    annex.write_text(annex.read_text().replace("Rulings applied", "Our 2 cents"))
    later = written.EDITION + 1
    for module in (written, pages):
        monkeypatch.setattr(module, "EDITION", later)
    monkeypatch.setattr(written, "TEMPLATES", templates)

    assert verify_report(fraction_pdf, engine).verified
    relabelled = with_json(fraction_pdf, "report.json", lambda report: report.update(edition=later))
    assert "Our 2 cents" in failure(verify_report(relabelled, engine), "pages")


def test_an_edition_that_never_was_is_no_way_around_the_check(fraction_pdf):
    forged = with_json(fraction_pdf, "report.json", lambda report: report.update(edition=0))
    assert "knows no edition 0" in failure(verify_report(forged, engine), "pages")
