from functools import cache

import pytest

from fluxledger_reporting.documents import render_pdf
from fluxledger_reporting.verification import pages
from tests.support.reports import Ledger, case, content_of


@pytest.fixture(scope="package", autouse=True)
def typeset_each_document_once():
    """Most tests here forge one report, whose true pages need not be laid out again for each."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pages, "typeset", cache(pages.typeset))
        yield


@pytest.fixture(scope="package")
def fraction():
    """The shortest kind of report, with a ledger."""
    dossier = case("methane-fraction")
    ledger = Ledger(dossier)
    ledger.correct(dossier.readings[0], "Misread the display.", ch4_pct=51.25)
    start = dossier.project.start
    return content_of(ledger, start, start.replace(year=start.year + 1), number=1)


@pytest.fixture(scope="package")
def fraction_pdf(fraction):
    return render_pdf(fraction, workbook=None)
