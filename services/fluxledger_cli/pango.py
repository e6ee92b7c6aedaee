"""Whether this machine has Pango, the one thing that a PDF needs and pip can't install."""

import sys
from contextlib import redirect_stdout
from ctypes import CDLL
from importlib import import_module

from fluxledger_cli.failures import CommandError

_ON_DEBIAN = "apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"
_MISSING = (
    f"a PDF needs the Pango library, which this machine lacks. On Debian or Ubuntu, run `{_ON_DEBIAN}`; for "
    "other systems see https://doc.courtbouillon.org/weasyprint/stable/first_steps.html#installation"
)


def require_pango() -> None:
    if not _weasyprint_loads():
        raise CommandError(f"{_MISSING}\nThe workbook needs no Pango: -o FILE.xlsx")


def warn_without_pango() -> None:
    """A server is still of use to phones. WeasyPrint is slow to load, so it is asked only in doubt."""
    try:
        CDLL("libpangoft2-1.0.so.0")
    except OSError:
        if not _weasyprint_loads():
            print(f"fluxledger: warning: {_MISSING}", file=sys.stderr)
            print("Readings are stored, but reports fail until it is restarted with Pango.", file=sys.stderr)


def _weasyprint_loads() -> bool:
    try:
        # It prints advice of its own, which does not say what is missing.
        with redirect_stdout(None):
            import_module("weasyprint")
    except OSError:
        return False
    return True
