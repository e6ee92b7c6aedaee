"""The first release's backup. It has a photo and an issued report, which would take a test long to make."""

import json
import shutil
import sqlite3
from contextlib import closing

from tests.support.processes import REPOSITORY

RELEASE = REPOSITORY / "tests" / "released" / "0.1.0"
BACKUP = RELEASE / "data"
FACTS = json.loads((RELEASE / "facts.json").read_text())
PDF = (RELEASE / "report.pdf").read_bytes()


def copy_changed(folder, *statements):
    """A copy of the backup, with these run on its reporting database."""
    shutil.copytree(BACKUP, folder)
    with closing(sqlite3.connect(folder / "reporting.sqlite3")) as database:
        database.executescript(";".join(statements))
    return folder
