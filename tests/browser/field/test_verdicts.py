"""The phone, the server and the calculation agree on what counts and on the steps, in every kind of round."""

import json
import re
import subprocess
from pathlib import Path
from random import Random
from typing import get_args
from uuid import uuid4

import pytest
from pydantic_core import to_jsonable_python

from fluxledger_calculation import engine
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.rounds import Round, RoundKind, Step
from tests.browser.field.field_days import project_for, rounds_for, work_on
from tests.calculation.shorthand import days
from tests.capture.rounds.stored import store_round
from tests.capture.site import Site, ok
from tests.support.processes import REPOSITORY

SITES_OF_A_KIND = 6
_AS_IN_A_BROWSER = 'import.meta.env = {}; const navigator = { language: "en", languages: [] };'


@pytest.fixture(scope="module")
def phone_says(tmp_path_factory):
    bundle = tmp_path_factory.mktemp("counting") / "counting.mjs"
    rolldown = REPOSITORY / "mobile_pwa" / "node_modules" / ".bin" / "rolldown"
    source = Path(__file__).with_name("counting.mjs")
    options = ["--platform", "node", "--banner", _AS_IN_A_BROWSER, "--file", bundle]
    subprocess.run([rolldown, source, *options], check=True, capture_output=True)

    def run(question, cases):
        return json.loads(
            subprocess.check_output(["node", bundle, question], input=json.dumps(cases), text=True)
        )

    return run


def server_says(round_):
    progress = round_["progress"]
    return {
        "stops": progress["stops"],
        "stopsDone": progress["stops_done"],
        "readings": progress["readings_needed"],
        "readingsDone": progress["readings_done"],
        "complete": progress["complete"],
        "left": list(dict.fromkeys(short["stop"] for short in progress["missing"])),
        "called": [stop["name"] for stop in progress["called_reserves"]],
        "unmeasured": [[one["stop"], one["cause"], one["reserve"]] for one in progress["unmeasured"]],
        "verdicts": round_["verdicts"],
    }


def check_against_calculation(verdict, dossier):
    first_day, last_day = verdict["period"].values()
    is_before_start = verdict["finding"] in ("campaign_incomplete", "too_few_cores")
    result = engine.calculate(
        dossier, days(*("2025-01-01",) * 2) if is_before_start else days(first_day, last_day)
    )
    # A zone that needs one core earns nothing with it, which the calculation reports under another code.
    codes = {verdict["finding"], "single_core" if verdict["finding"] == "too_few_cores" else None}
    month = first_day[:7] if verdict["finding"] == "campaign_incomplete" else None
    faults = [one for one in result.findings if one.code in codes and one.place.month == month]
    assert verdict["counts"] == (not faults), faults
    if not is_before_start:
        other = "sorting samples" if verdict["finding"] == "oxygen_gap" else "days with oxygen samples"
        counted = [(cell.have, cell.need) for cell in result.coverage if cell.subject != other]
        assert [(quota["have"], quota["need"]) for quota in verdict["quotas"]] == counted


def opened(site, kind, random):
    project = Dossier.model_validate({"project": site.project, "readings": []}).project
    for of_kind, *period in rounds_for(kind):
        seed = random.randrange(10**9)
        plan = engine.draw_plan(project, of_kind, days(*period), seed)
        if random.random() < 0.2:
            plan = plan.model_copy(update={"reserves": None})  # As an earlier release stored it.
        round_ = Round(id=uuid4(), kind=of_kind, period=days(*period), seed=seed, plan=plan)
        store_round(site, round_, closed=of_kind != kind and random.random() < 0.5)
        yield round_


@pytest.mark.parametrize("kind", get_args(RoundKind))
def test_a_phone_with_unsent_readings_says_what_the_server_and_the_calculation_will(
    installation, phone_says, kind
):
    cases, expected = [], []
    for number in range(SITES_OF_A_KIND):
        random = Random(f"{kind} {number}")
        given = to_jsonable_python(project_for(kind, random))
        with Site(installation, installation.url, lambda id_, given=given: given | {"id": id_}) as site:
            readings = work_on(list(opened(site, kind, random)), given, random)
            pack, half = ok(site.admin.get("field")), len(readings) // 2
            for unsent in filter(None, (readings[:half], readings[half:])):
                cases.append({"pack": pack, "unsent": unsent})
                site.store(*unsent, by=site.admin)
                pack = ok(site.admin.get("field"))
                expected.append(list(map(server_says, pack["rounds"])))
            cases.append({"pack": pack, "unsent": []})
            expected.append(list(map(server_says, pack["rounds"])))
            dossier = Dossier.model_validate_json(site.admin.get("dossier").content)
            for verdict in pack["rounds"][0]["verdicts"]:
                check_against_calculation(verdict, dossier)

    assert phone_says("rounds", cases) == expected
    rounds = [round_ for case in expected for round_ in case]
    assert {verdict["counts"] for round_ in rounds for verdict in round_["verdicts"]} == {True, False}
    assert any(round_["called"] for round_ in rounds) == (kind in ("vent", "surface", "campaign"))


def test_the_app_has_every_step_by_its_code_with_its_numbers_as_slots(phone_says):
    steps = []
    for kind in get_args(RoundKind):
        given = project_for(kind, Random(1)) | {"id": "site"}
        project = Dossier.model_validate({"project": given, "readings": []}).project
        steps += engine.draw_plan(project, kind, days(*rounds_for(kind)[0][1:]), 1).steps
    steps.append(Step(code="weekly", text="Take 1 sample every week.", slots={"count": 1}))
    texts = [step.text for step in steps]

    # Only the numerals are left of each text, so that the app can't pass by showing the server's.
    bare = [step.model_dump() | {"text": re.sub(r"\D", "", step.text)} for step in steps]
    assert phone_says("steps", [step | {"text": ""} for step in bare]) == texts
    assert phone_says("steps", [step | {"slots": None} for step in bare]) == texts
    assert all(bool(step.slots) == bool(re.search(r"\d", step.text)) for step in steps)
