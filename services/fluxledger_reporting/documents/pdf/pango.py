"""Whether this machine has Pango, the one thing that laying out pages needs and pip can't install."""

from contextlib import redirect_stdout
from functools import cache
from importlib import import_module

NO_PANGO = (
    "a PDF needs the Pango library, which this machine lacks. On Debian or Ubuntu, run `apt-get install "
    "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0`; for other systems see "
    "https://doc.courtbouillon.org/weasyprint/stable/first_steps.html#installation"
)


@cache
def has_pango() -> bool:
    try:
        # WeasyPrint prints advice of its own, which would land in a command's JSON.
        with redirect_stdout(None):
            import_module("weasyprint")
    except OSError:
        return False
    return True
