"""What commands say on a machine with no Pango."""

import sys
from ctypes import CDLL

from fluxledger_cli.failures import CommandError


def require_pango() -> None:
    from fluxledger_reporting.documents.pdf.pango import NO_PANGO, has_pango

    if not has_pango():
        raise CommandError(f"{NO_PANGO}\nThe workbook needs no Pango: -o FILE.xlsx")


def warn_without_pango() -> None:
    """A server is still of use to phones. WeasyPrint is slow to load, so it is asked only in doubt."""
    try:
        CDLL("libpangoft2-1.0.so.0")
    except OSError:
        from fluxledger_reporting.documents.pdf.pango import NO_PANGO, has_pango

        if not has_pango():
            print(f"fluxledger: warning: {NO_PANGO}", file=sys.stderr)
            print("Readings are stored, but reports fail until it is restarted with Pango.", file=sys.stderr)
