from concurrent.futures import ThreadPoolExecutor

from tests.capture.making import correction, surface, vent
from tests.capture.site import ids, ok, refusal, statuses


def test_a_correction_counts_in_place_of_the_reading_which_stays_on_record(site):
    first = vent()
    second = correction(first, ch4_pct=3)
    site.store(first, second)
    assert ids(site.listed()) == ids([second])
    assert ids(site.listed(status="corrected")) == ids([first])
    assert statuses(site.listed(status="all")) == ["corrected", "counted"]
    assert statuses(site.send(first, second)) == ["duplicate", "duplicate"]


def test_a_correction_needs_a_reason_and_a_stored_reading_of_its_kind(site):
    first, itself = vent(), vent()
    site.store(first)
    receipts = site.send(
        correction(first, reason=None),
        correction(vent()),
        correction(itself, id=itself["id"]),
        surface(corrects=first["id"], reason="Wrong form."),
    )
    assert statuses(receipts) == ["rejected"] * 4
    assert ids(site.listed()) == ids([first])


def test_of_two_corrections_at_once_one_is_a_conflict(site):
    first, manager = vent(), site.manager
    site.store(first)
    with ThreadPoolExecutor(4) as pool:
        receipts = pool.map(
            lambda value: site.send(correction(first, ch4_pct=value), by=manager)[0], range(4)
        )
    assert sorted(statuses(receipts)) == ["conflict"] * 3 + ["stored"]
    assert len(site.listed()) == 1


def test_two_corrections_of_one_reading_in_one_batch_conflict_too(site):
    first = vent()
    assert statuses(site.send(first, correction(first), correction(first))) == [
        "stored",
        "stored",
        "conflict",
    ]


def test_only_a_manager_excludes_a_reading_or_brings_it_back(site):
    first = vent()
    site.store(first)
    refusal(site.technician.post("exclusions", json={"reading_id": first["id"], "reason": "High."}), 403)
    assert "reason" in refusal(
        site.manager.post("exclusions", json={"reading_id": first["id"], "reason": " "}), 422
    )
    assert ok(site.exclude(first), 201)["reading"]["status"] == "excluded"
    assert (site.listed(), ids(site.listed(status="excluded"))) == ([], ids([first]))

    back = correction(first)
    assert statuses(site.send(back)) == ["conflict"]
    site.store(back, by=site.manager)
    assert (ids(site.listed()), site.listed(status="excluded")) == (ids([back]), [])


def test_excluding_what_no_longer_counts_is_refused(site):
    first = vent()
    second = correction(first)
    site.store(first, second)
    ok(site.exclude(second))
    assert "corrected already" in refusal(site.exclude(first), 409)
    assert "excluded already" in refusal(site.exclude(second), 409)
    refusal(site.exclude(vent()), 404)


def test_any_version_gives_the_whole_history(site):
    first = vent()
    second = correction(first, ch4_pct=3)
    third = correction(second, ch4_pct=4, reason="The probe was fine.")
    site.store(first, second)
    ok(site.exclude(second))
    site.store(third, by=site.manager)
    for version in (first, second, third):
        found = ok(site.verifier.get(f"readings/{version['id']}"))
        assert found["reading"]["id"] == version["id"]
        assert [
            (event["action"], event["author"].split()[0], event["reason"]) for event in found["history"]
        ] == [
            ("recorded", "Technician", None),
            ("corrected", "Technician", "Mistyped."),
            ("excluded", "Manager", "A blocked probe."),
            ("corrected", "Manager", "The probe was fine."),
        ]
