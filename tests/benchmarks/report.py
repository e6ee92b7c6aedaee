"""A year's report for the 160-well site, beside WeasyPrint alone on the same HTML."""

import subprocess
import sys

from fluxledger_reporting.documents.pdf import render_pdf
from fluxledger_reporting.documents.pdf.typesetting import typeset
from fluxledger_reporting.documents.workbook import build_workbook
from tests.benchmarks.ratio import Ratio, median_seconds
from tests.support.processes import FLUXLEDGER
from tests.support.reports import CASES, Ledger, case, content_of, html_of

CASE, FIRST_DAY, LAST_DAY = "aeration-sampled", "2024-02-15", "2025-02-14"

# A child starts from its parent's peak, so the command is measured under a parent that holds nothing.
_PEAK_KB = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def measure(folder):
    ledger = Ledger(case(CASE))

    def whole_report():
        """From the ledger's entries: replay, calculation, workbook, charts, pages and attachments."""
        content = content_of(ledger, FIRST_DAY, LAST_DAY)
        return render_pdf(content, workbook=build_workbook(content))

    html = html_of(content_of(ledger, FIRST_DAY, LAST_DAY))
    report_s, alone_s = median_seconds(whole_report, lambda: typeset(html), rounds=3)
    return [
        Ratio(
            "a year's report for the 160-well site, beside WeasyPrint alone",
            report_s,
            alone_s,
            "s",
            at_most=1.5,
        ),
        Ratio("peak memory of `fluxledger report` for that year", _peak_mb(folder), 500, "MB", at_most=1),
    ]


def _peak_mb(folder):
    command = [
        FLUXLEDGER,
        "report",
        CASES / CASE,
        "--from",
        FIRST_DAY,
        "--to",
        LAST_DAY,
        "-o",
        folder / "year.pdf",
    ]
    done = subprocess.run([sys.executable, "-c", _PEAK_KB, *command], check=True, capture_output=True)
    return int(done.stdout) * 1_024 / 1e6
