"""The simulated project folders of tests/cases. Their expected values come from a separate implementation."""

import json
from functools import cache

from fluxledger_files import read_folder
from tests.support.processes import CASES

AERATION = sorted(folder.name for folder in CASES.glob("aeration-*"))


@cache
def case(name):
    return read_folder(CASES / name)


def expected_runs(name):
    return json.loads((CASES / name / "expected.json").read_text())
