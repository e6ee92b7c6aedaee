"""Simulated machines that lack what ours has, as variables to add to a process's environment."""

from pathlib import Path

#: With its output redirected, and no time zones of its own. `windows/sitecustomize.py` has the rest.
WINDOWS = {
    "PYTHONPATH": str(Path(__file__).with_name("windows")),
    "PYTHONIOENCODING": "cp1252",
    "PYTHONTZPATH": "",
    "PYTHONWARNDEFAULTENCODING": "1",
}


def without_pango(folder):
    """The loader finds these empty files first, and gives up."""
    for name in ("libpango-1.0.so.0", "libpangoft2-1.0.so.0"):
        (folder / name).touch()
    return {"LD_LIBRARY_PATH": str(folder)}
