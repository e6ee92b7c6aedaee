from uuid import UUID, uuid4

import pytest
from pydantic import ValidationError
from sqlalchemy import create_engine

from fluxledger_capture.ledger.entries import ENTRIES, find_readings
from fluxledger_schemas.readings import READING
from fluxledger_schemas.settling import MAX_SELECTED_READINGS, Mend, Mending
from tests.capture.imports.uploading import imported, vent_rows
from tests.capture.making import core, correction, electricity, reading, vent
from tests.capture.site import ids, ok, refusal

NOTHING = {"corrected": 0, "excluded": 0, "confirmed": 0}


def truck(**weights):
    return reading("delivery", taken_at="2024-02-29T08:00:00", **weights)


def meter(day, register_kwh):
    return reading("meter", meter="M1", date=day, register_kwh=register_kwh)


def of(readings, action="convert", **how):
    return {"readings": ids(readings), "action": action, **how}


def mend(site, *mends, reason="A slip."):
    return site.manager.post("mends", json={"mends": mends, "reason": reason})


def confirm(site, *readings, reason="Seen on site.", **more):
    return site.manager.post("confirmations", json={"readings": ids(readings), "reason": reason, **more})


def test_a_selection_is_mended_as_one_act_which_is_safe_to_send_twice(site):
    good, repeat = truck(tonnes=12), truck(tonnes=12)
    slips = [truck(tonnes=12_000), truck(gross_t=30_000, tare_t=11_000), truck(tonnes=15_000)]
    site.store(good, repeat, *slips)
    mends = of(slips, field="tonnes", unit="kg"), of([repeat], "exclude")
    assert ok(mend(site, *mends)) == NOTHING | {"corrected": 3, "excluded": 1}
    _, *made = site.listed()
    assert [each["corrects"] for each in made] == ids(slips)
    assert [each.get("tonnes") or each["gross_t"] - each["tare_t"] for each in made] == [12, 19, 15]
    assert made[0]["entered"] == {"tonnes": "12000 kg"}
    assert [each["flags"] for each in made] == [[]] * 3

    head = site.head()
    assert ok(mend(site, *mends)) == NOTHING
    assert "meanwhile, and 3 more" in refusal(mend(site, *mends, reason="Another manager's."), 409)
    assert (site.head(), site.check()["intact"]) == (head, True)


def test_nothing_is_mended_unless_all_can_be(site):
    first, second, hot = vent(), vent(), vent(gas_temp_c=150)
    site.store(first, second, hot, correction(second))
    head = site.head()
    exclusion = of([first], "exclude")
    assert "has been corrected meanwhile" in refusal(mend(site, of([first, second], "exclude")), 409)
    assert "has no reading" in refusal(mend(site, exclusion, of([vent()], "exclude")), 422)
    assert "impossible" in refusal(mend(site, exclusion, of([hot], field="gas_temp_c", factor=10)), 422)
    assert "none of these" in refusal(mend(site, of([hot], field="tonnes", unit="kg")), 422)
    assert "changes nothing" in refusal(mend(site, of([hot], field="ch4_pct", factor=1)), 422)
    assert "in two ways" in refusal(mend(site, of([hot], "move", years=1), of([hot], "move", years=2)), 422)
    assert "name from 1" in refusal(mend(site, of([], "exclude")), 422)
    assert site.head() == head


def test_a_reading_that_several_mends_name_gets_one_correction(site):
    slip, doomed = vent(gas_temp_c=104), vent(gas_temp_c=104)
    site.store(slip, doomed)
    cooled = of([slip, doomed], field="gas_temp_c", unit="°F")
    mends = cooled, cooled, of([slip], "move", years=1), of([doomed], "exclude")
    assert ok(mend(site, *mends)) == NOTHING | {"corrected": 1, "excluded": 1}
    (made,) = site.listed()
    assert (made["corrects"], made["gas_temp_c"], made["day"]) == (slip["id"], 40, "2025-02-10")
    assert ok(mend(site, *mends)) == NOTHING


def test_a_reading_without_the_value_is_left_as_it_is(site):
    both = [vent(n2o_ppm=20_000), vent()]
    site.store(*both)
    for corrected in (1, 0):
        assert ok(mend(site, of(both, field="n2o_ppm", unit="ppb")))["corrected"] == corrected
    assert [each.get("n2o_ppm") for each in site.listed()] == [None, 20]


@pytest.mark.parametrize("years", [1, -1])
def test_records_move_onto_days_that_others_of_the_selection_leave(site, years):
    bills = [electricity(f"{year}-01-01", f"{year}-01-31") for year in (2024, 2023, 2025)]
    meters = [meter(f"{year}-06-01", year) for year in (2031, 2030, 2032)]
    site.store(*(moving := [*bills, *meters, core()]))
    before = {each["id"]: int(each["day"][:4]) for each in site.listed()}
    assert ok(mend(site, of(moving, "move", years=years)))["corrected"] == 7
    assert {each["corrects"]: int(each["day"][:4]) - years for each in site.listed()} == before
    assert site.listed(flag="outlier") == []


def test_a_record_does_not_move_onto_days_that_another_keeps(site):
    kept, slip = electricity("2024-01-01", "2024-01-31"), electricity("2042-01-01", "2042-01-31")
    site.store(kept, slip)
    moving = of([slip], "move", years=-18)
    assert "already records electricity from 2024-01-01" in refusal(mend(site, moving), 422)
    assert ok(mend(site, moving, of([kept], "exclude"))) == NOTHING | {"corrected": 1, "excluded": 1}


def test_a_confirmed_reading_keeps_its_flags_but_leaves_the_flagged(site):
    first, second = vent(velocity_m_s=-0.1), vent(velocity_m_s=-0.1)
    site.store(first, second, vent(velocity_m_s=0.1))
    project = ok(site.verifier.get(site.url))
    assert ok(confirm(site, first, findings=["zone-a"]))["confirmed"] == 2
    assert ok(confirm(site, first, findings=["zone-a"])) == NOTHING
    assert ids(site.listed(flag="any")) == ids(site.listed(flag="inflow")) == ids([second])
    assert ids(site.listed(flag="any", confirmed=True)) == ids(site.listed(confirmed=True)) == ids([first])
    counts = ok(site.verifier.get("reading-counts"))
    assert (counts["total"], counts["flagged"]) == (3, 1)
    assert counts["by_flag"] == {"inflow": 1}
    assert ok(site.verifier.get("reading-groups", params={"flag": "any"})) == {
        "groups": [{"kind": "vent", "flags": ["inflow"], "ids": ids([second])}],
        "more": False,
    }

    page, history = ok(site.verifier.get("readings")), ok(site.verifier.get(f"readings/{first['id']}"))
    assert page["confirmed"] == history["confirmed"]
    said = page["confirmed"][first["id"]]
    assert said["reason"] == "Seen on site."
    assert said["author"].startswith("Manager")
    # An earlier release's client takes any key that it does not know for a column.
    assert page["items"][0].keys() == page["items"][1].keys()
    assert page["items"][0]["flags"] == ["inflow"]
    dossier = ok(site.verifier.get("dossier"))
    assert dossier["project_changes"][0]["confirmed"]["findings"] == ["zone-a"]
    assert ok(site.verifier.get(site.url)) == project
    assert site.check()["intact"]

    site.store(later := correction(first, velocity_m_s=-0.2))
    assert ids(site.listed(flag="inflow")) == ids([second, later])
    ok(site.exclude(second))
    assert "has been excluded meanwhile" in refusal(confirm(site, second, later), 409)
    assert "has no reading" in refusal(confirm(site, vent()), 422)


def test_a_folders_confirmations_hold_while_its_project_has_them(site):
    inflow = vent(velocity_m_s=-0.1)
    confirmations = [{"reason": "The blower was on.", "readings": ids([inflow])}]
    ok(site.put(confirmations=confirmations))
    site.store(inflow)
    ok(site.put(confirmations=confirmations, name="Renamed"))
    assert site.listed(flag="any") == []
    assert ok(site.verifier.get("readings"))["confirmed"][inflow["id"]]["ledger_position"] == 2
    ok(site.put())
    assert ids(site.listed(flag="any")) == ids([inflow])


def test_the_history_gives_what_was_done_at_once_as_one_act(site):
    first, *rest = readings = [vent() for _ in range(6)]
    site.store(*readings)
    ok(mend(site, of(rest[:3], "move", years=1), of(rest[3:], "exclude"), reason='100% "wrong"'))
    ok(confirm(site, first))

    def acts(**query):
        page = ok(site.verifier.get("acts", params=query))
        keys = ("first_position", "last_position", "corrected", "excluded")
        return [tuple(act[key] for key in keys) for act in page["items"]], page["next"]

    assert acts(limit=2) == ([(13, 13, 0, 0), (8, 12, 3, 2)], "8")
    assert acts(limit=2, after=8) == ([(7, 7, 0, 0), (6, 6, 0, 0)], "6")
    assert acts(type="exclusion") == ([(8, 12, 3, 2)], None)


def test_a_renaming_is_one_act_and_keeps_what_was_confirmed(site):
    site.store(first := vent(velocity_m_s=-0.1), vent(velocity_m_s=-0.2))
    ok(confirm(site, first))
    for old_name, new_name in (("A001", "X1"), ("X1", "X2")):
        renaming = {"what": "well", "old_name": old_name, "new_name": new_name, "reason": "As on the peg."}
        ok(site.manager.post("renamings", json=renaming))
    assert [(each["well"], each["velocity_m_s"]) for each in site.listed(flag="any")] == [("X2", -0.2)]
    acts = ok(site.verifier.get("acts"))["items"][:2]
    assert [(act["entry"]["type"], act["corrected"]) for act in acts] == [("project", 2)] * 2


def test_a_withdrawn_import_is_one_act(site):
    ok(
        site.manager.post(
            f"imports/{imported(site, vent_rows(3))['id']}/withdrawal", json={"reason": "Not ours."}
        )
    )
    act = ok(site.verifier.get("acts"))["items"][0]
    assert (act["entry"]["type"], act["excluded"], act["last_position"] - act["first_position"]) == (
        "file",
        3,
        3,
    )


def test_the_client_settles_more_readings_than_one_query_names(site):
    capture = site.server.client().capture
    capture.send_readings(site.id, [vent(velocity_m_s=-0.1) for _ in range(1_100)])
    (group,) = capture.reading_groups(site.id, flag="inflow").groups
    assert capture.confirm(site.id, "Blowers.", readings=group.ids).confirmed == 1_100
    assert list(capture.readings(site.id, flag="any")) == []
    assert (
        capture.mend(site.id, [Mend(readings=group.ids, action="move", years=1)], "A year.").corrected
        == 1_100
    )
    assert next(capture.acts(site.id)).corrected == 1_100


def test_the_largest_selection_fits_in_a_body(site):
    most = [{"id": str(UUID(int=number))} for number in range(MAX_SELECTED_READINGS)]
    assert "has no reading" in refusal(mend(site, of(most, "exclude")), 422)
    with pytest.raises(ValidationError, match="name from 1 to 100,000"):
        Mending(mends=[of(most, "exclude"), Mend(readings=[uuid4()], action="exclude")], reason="Too many.")


def test_finding_what_withdrew_a_reading_does_not_read_every_withdrawal():
    """Counted in SQLite's own steps. It would make all work after a large mend quadratic."""
    with create_engine("sqlite://").connect() as connection:
        ENTRIES.create(connection)
        blank = {column.name: 0 for column in ENTRIES.c} | {"project_id": "p", "type": "reading"}
        rows = [
            {"position": at, "reading_id": UUID(int=at).bytes, "withdraws": at - 1} for at in range(1, 2_000)
        ]
        connection.execute(ENTRIES.insert(), [blank | row for row in rows])
        steps = []
        connection.connection.set_progress_handler(lambda: steps.append(1), 1)
        found = find_readings(connection, "p", [bytearray(UUID(int=1_000).bytes)])
    assert found[1_000][2] == "reading"
    assert len(steps) < 500


def test_a_leap_day_moves_to_the_end_of_february():
    moved = Mend(readings=[], action="move", years=1).correction_of(
        READING.validate_python(truck(tonnes=1)), "Why"
    )
    assert moved.taken_at.isoformat() == "2025-02-28T08:00:00"
