"""A renaming changes no figure, finding or effect, but for the name in it."""

import json
import re
from datetime import date
from uuid import uuid4

import pytest

from fluxledger_calculation import engine
from fluxledger_cli.demo import loading
from fluxledger_cli.simulator.am0093 import AeratedLandfill
from fluxledger_schemas.dossier import replay
from tests.reporting.projects import Q1, change_project, days, load, ready, send
from tests.support.reports import CASES

#: The half of an id that a renaming changes.
ID_ENDING = re.compile(r"-[0-9a-f]{4}-[0-9a-f]{12}")


def outcome(capture, project_id, period):
    dossier = capture.dossier(project_id)
    assert dossier.model_dump() == replay(capture.ledger(project_id)).model_dump()
    result = engine.calculate(dossier, period, trace=False).model_copy(update={"ledger": None})
    text = f"[{result.model_dump_json()}, {engine.change_effects(dossier, period).model_dump_json()}]"
    return json.loads(ID_ENDING.sub("", text).replace("~", ""))


def rename_all(client, project_id):
    """The most used of each. They keep their places in the alphabet, by which messages list names."""
    for what in ("well", "zone", "instrument"):
        listed = [each for each in client.upkeep.names(project_id, what) if each.listed]
        for each in sorted(listed, key=lambda each: -each.readings)[:2]:
            renamed = client.upkeep.rename(project_id, what, each.name, f"{each.name}~", "As on the drawing.")
            assert renamed.readings == each.readings


@pytest.mark.parametrize("name", ["aeration-blocked", "aeration-gaps", "aeration-long", "aeration-sampled"])
def test_in_the_cases(installation, name):
    client = installation.client()
    project_id = load(client.capture, name)
    asked = json.loads((CASES / name / "expected.json").read_text())[0]
    period = days(asked["from"], asked["to"])
    before = outcome(client.capture, project_id, period)
    rename_all(client, project_id)
    assert outcome(client.capture, project_id, period) == before


def test_with_rounds_and_earlier_corrections_and_edits(installation):
    client, simulation = installation.client(), AeratedLandfill(f"p-{uuid4().hex[:12]}", date(2025, 1, 1))
    capture, project_id = client.capture, simulation.project.id
    loading.load(capture, simulation, date(2025, 4, 2))
    first, second, *_ = capture.readings(project_id, kind="vent", first_day=Q1.first_day)
    wells, (zone, *zones) = simulation.project.wells, simulation.project.zones
    mended = {"id": uuid4(), "corrects": first.id, "reason": "Mistyped.", "ch4_pct": 9.0}
    send(capture, project_id, first.reading.model_copy(update=mended))
    capture.exclude(project_id, second.id, "A blocked probe.")
    change_project(
        capture,
        project_id,
        wells=[well.model_copy(update={"diameter_m": 0.17}) for well in wells],
        zones=[zone.model_copy(update={"waste_t": zone.waste_t * 0.9}), *zones],
    )
    before = outcome(capture, project_id, Q1)
    effects = [each["effect_tco2e"] for each in (*before[1]["amendment_effects"], *before[1]["edit_effects"])]
    assert len(effects) == 5
    assert all(effects)
    assert "plan_after_readings" in {each["code"] for each in before[0]["findings"]}

    client.upkeep.rename(project_id, "well", first.well, f"{first.well}~", "As on the drawing.")
    rename_all(client, project_id)
    assert outcome(capture, project_id, Q1) == before


def test_a_new_report_verifies_also_once_the_project_is_archived(installation):
    client = installation.client()
    reporting, project_id = client.reporting, load(client.capture)
    rename_all(client, project_id)
    client.upkeep.archive(project_id, "It was a trial.")
    draft = ready(reporting, reporting.draft(project_id, Q1))

    checks = {each.code: each.status for each in reporting.verify(reporting.pdf(draft.id)).checks}
    assert (checks["ledger"], checks["server"]) == ("passed", "passed")
    assert "failed" not in checks.values()
