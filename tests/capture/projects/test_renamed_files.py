"""What was imported or confirmed before a renaming still is."""

from uuid import uuid4

import pytest

from tests.capture.imports.uploading import imported, table, tally, upload, vent_rows
from tests.capture.making import correction, vent
from tests.capture.projects.upkeep import rename, swap
from tests.capture.site import ok
from tests.reporting.projects import Q1, change_project, load, send
from tests.support.reports import CASES

ROWS = vent_rows(4)


def named(rows, name):
    return [row.replace("A001", name) for row in rows]


@pytest.mark.parametrize("name", ["N1", "A002"])
def test_a_file_adds_nothing_under_either_name(site, name):
    imported(site, ROWS)
    first, second, *_ = (vent(**{key: each[key] for key in ("id", "taken_at")}) for each in site.listed())
    site.store(correction(first, ch4_pct=9))
    ok(site.exclude(second))
    if name == "A002":
        swap(site, "well", "A001", name)
    else:
        ok(rename(site, "well", "A001", name))
    head = site.head()

    for rows in (ROWS, named(ROWS, "a001"), named(ROWS, name)):
        outcome = imported(site, rows)
        assert (tally(outcome), outcome["ledger"]) == ({"unchanged": 2, "withdrawn": 2}, head)


def test_an_old_file_that_has_grown_and_been_mended_goes_to_the_renamed_well(site):
    imported(site, ROWS[:3])
    ok(rename(site, "well", "A001", "N1"))
    ok(rename(site, "zone", "A", "North"))
    rows = [ROWS[0], ROWS[1].replace("02-13", "03-13"), *ROWS[2:]]
    outcome = imported(site, rows, changed_rows="correct", reason="The month was wrong.")
    assert tally(outcome) == {"unchanged": 2, "corrected": 1, "new": 1}
    assert len(site.listed(well="N1")) == 4

    wells = table(["A001,A,0.2,4.6,-74"], "well,zone,diameter_m,lat,lon")
    changes = ok(upload(site, {"wells.csv": wells}))["project_changes"]
    assert [each["field"] for each in changes] == ["wells.N1.diameter_m"]


def test_a_folder_adds_nothing_under_either_name(installation):
    folder = {path.name: path.read_text() for path in (CASES / "aeration-small").glob("*.[ct][so]*")}
    folder["project.toml"] = folder["project.toml"].replace('"aeration-small"', '"renamed-folder"')
    http = installation.http(installation.admin_token)

    def head_after(files, options="{}"):
        path, parts = (
            "/capture/v1/projects/renamed-folder/imports",
            [("files", each) for each in files.items()],
        )
        return ok(http.post(path, files=parts, data={"options": options}))["ledger"]

    head_after(folder)
    upkeep = installation.client().upkeep
    upkeep.rename("renamed-folder", "zone", "A", "North", "As on the drawing.")
    head = upkeep.rename("renamed-folder", "well", "A001", "N1", "As on the drawing.").project.ledger
    renamed = {name: text.replace("A001", "N1") for name, text in folder.items()}
    for outcome in (head_after(folder), head_after(folder, '{"overwrite": true}'), head_after(renamed)):
        assert outcome == head.model_dump()


def test_a_confirmed_flag_stays_confirmed(site):
    site.store(checked := vent(velocity_m_s=-0.1), vent(velocity_m_s=-0.2))
    ok(site.manager.post("confirmations", json={"readings": [checked["id"]], "reason": "It draws air."}))
    swap(site, "well", "A001", "A002")
    assert [each["velocity_m_s"] for each in site.listed(flag="inflow")] == [-0.2]


def test_an_import_is_withdrawn_with_its_renamed_readings_and_can_come_again(site):
    first = imported(site, ROWS)
    raised = imported(site, [ROWS[0].replace(",0.3,", ",0.9,")], changed_rows="correct", reason="Mistyped.")
    ok(rename(site, "well", "A001", "N1"))

    ok(site.manager.post(f"imports/{raised['id']}/withdrawal", json={"reason": "It was right."}))
    assert [each["velocity_m_s"] for each in site.listed(well="N1")] == [0.3] * 4
    ok(site.manager.post(f"imports/{first['id']}/withdrawal", json={"reason": "Another site's."}))
    assert site.listed() == []
    assert tally(imported(site, ROWS)) == {"new": 4}
    assert len(site.listed(well="N1")) == 4


def test_confirmed_findings_stay_confirmed_and_bringing_back_is_foretold(installation):
    client = installation.client()
    capture, project_id = client.capture, load(client.capture)
    http, path = installation.http(installation.admin_token), f"/v1/projects/{project_id}"
    slip, blocked, *_ = (
        each.reading for each in capture.readings(project_id, well="A001", first_day=Q1.first_day)
    )
    send(capture, project_id, slip.model_copy(update={"id": uuid4(), "velocity_m_s": 30.0}))
    capture.exclude(project_id, blocked.id, "A blocked probe.")
    zone, *zones = capture.project(project_id).zones
    change_project(
        capture, project_id, zones=[zone.model_copy(update={"waste_t": zone.waste_t * 1e3}), *zones]
    )

    def doubts():
        return {
            each.doubt.key: each.reason
            for each in client.reporting.result(project_id, Q1).findings
            if each.doubt
        }

    keys = list(doubts())
    assert {key.partition("-")[0] for key in keys} == {"vent", "waste_t"}
    ok(http.post(f"/capture{path}/confirmations", json={"findings": keys, "reason": "Checked."}))
    client.upkeep.rename(project_id, "well", "A001", "N1", "As on the drawing.")
    client.upkeep.rename(project_id, "zone", zone.zone, "North", "As on the drawing.")
    assert doubts() == dict.fromkeys(keys, "Checked.")

    back = correction(blocked.model_dump(mode="json"))
    asked = {**Q1.model_dump(mode="json"), "corrections": [back]}
    assert ok(http.post(f"/reporting{path}/what-if", json=asked))["difference"]["figures"]
