"""Simulated projects in a running installation, and ways to change their results."""

from datetime import date
from uuid import uuid4

import pytest

from fluxledger_client import ApiError
from fluxledger_schemas.base import Period
from fluxledger_schemas.readings import FuelReading, MethaneReading
from tests.support.processes import wait_until
from tests.support.reports import case


def days(first, last):
    return Period(first_day=date.fromisoformat(first), last_day=date.fromisoformat(last))


Q1 = days("2025-01-01", "2025-03-31")
Q2 = days("2025-04-01", "2025-06-30")
#: Of the case "methane-fraction", whose report is the quickest to make.
FRACTION_YEAR = days("2009-08-01", "2010-07-31")


def load(capture, name="aeration-small", *, keep=lambda reading: True, **changes):
    """A new project like the case, with those of its readings that `keep` passes. Gives its id."""
    dossier = case(name)
    project = dossier.project.model_copy(update={"id": f"p-{uuid4().hex[:12]}", **changes})
    capture.put_project(project)
    send(capture, project.id, *filter(keep, dossier.readings))
    return project.id


def send(capture, project_id, *readings):
    assert {receipt.status for receipt in capture.send_readings(project_id, readings)} <= {"stored"}


def change_project(capture, project_id, **changes):
    version = capture.summary(project_id).version
    capture.put_project(capture.project(project_id).model_copy(update=changes), version=version)


def diesel(day, litres):
    return FuelReading(id=uuid4(), date=day, fuel="diesel", litres=litres)


def methane_sample():
    return MethaneReading(id=uuid4(), taken_at="2009-10-10T10:00:00", ch4_pct=31)


def ready(reporting, report):
    done = reporting.wait(report.id, timeout_s=240)
    assert done.status == "ready", done.error
    return done


def once_life_is(reporting, report, life):
    wait_until(lambda: reporting.report(report.id).life == life, f"the report to be {life}")
    return reporting.report(report.id)


def refusal(status, call, *arguments):
    """The reason that the server gives for refusing a call."""
    with pytest.raises(ApiError) as refused:
        call(*arguments)
    assert refused.value.status == status, refused.value
    return str(refused.value)
