"""The simulated project folders of tests/cases. Their expected values come from a separate implementation."""

import json
from datetime import timedelta
from functools import cache

from fluxledger_calculation import engine
from fluxledger_schemas.base import Period
from tests.support.processes import CASES
from tests.support.reports import case

NAMES = sorted(folder.name for folder in CASES.iterdir())
AERATION = sorted(folder.name for folder in CASES.glob("aeration-*"))


def of_days(dossier, first, last, *, trace=False):
    """The result for these days, counted from the project's start."""
    start = dossier.project.start
    period = Period(first_day=start + timedelta(first), last_day=start + timedelta(last))
    return engine.calculate(dossier, period, trace=trace)


def expected_runs(name):
    return json.loads((CASES / name / "expected.json").read_text())


@cache
def traced_runs(name):
    return [
        engine.estimate(case(name).project)
        if run["command"] == "estimate"
        else engine.calculate(case(name), Period(first_day=run["from"], last_day=run["to"]))
        for run in expected_runs(name)
    ]
