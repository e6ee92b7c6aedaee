from contextlib import ExitStack, nullcontext
from functools import cache

import pytest

from fluxledger_reporting.documents.pdf import render_pdf
from fluxledger_reporting.documents.untrusted_pdf import open_pdf
from fluxledger_reporting.documents.verification import pages
from tests.support.reports import Ledger, case, content_of


@pytest.fixture(scope="package", autouse=True)
def make_each_true_report_once():
    """Most tests here forge one report, whose true pages need not be laid out and read again for each."""
    with pytest.MonkeyPatch.context() as patch, ExitStack() as kept_open:
        opened = cache(lambda pdf: kept_open.enter_context(open_pdf(pdf)))
        patch.setattr(pages, "open_pdf", lambda pdf: nullcontext(opened(pdf)))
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
