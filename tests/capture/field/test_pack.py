from base64 import b64encode
from datetime import UTC, datetime, timedelta
from hashlib import sha256

from fluxledger_capture.field.labels import qr_svg
from tests.capture.making import correction, reading, vent
from tests.capture.site import ids, ok

QUARTER = {"from": "2024-01-01", "to": "2024-03-31"}


def test_the_pack_holds_the_site_the_limits_and_each_wells_last_readings(site):
    days = [vent(taken_at=f"2024-02-{day}T08:00") for day in (14, 11, 15, 13, 12)]
    site.store(*days, vent(taken_at="2199-01-01T08:00"))
    ok(site.exclude(days[2]))
    pack = ok(site.phone()[0].get("field"))
    assert (pack["site"]["timezone"], len(pack["site"]["wells"])) == ("America/Bogota", 5)
    assert ids(pack["last_readings"]) == ids([days[0], days[3], days[4]])
    assert pack["reading_schemas"]["vent"]["properties"]["ch4_pct"]["maximum"] == 100
    assert "oxygen" not in pack["reading_schemas"]


def test_the_pack_holds_each_trucks_last_weighed_tare_and_each_ranges_last_checks(site):
    def weighing(day, plate, tare_t, kind="delivery", **more):
        return reading(kind, taken_at=f"2024-02-{day}", plate=plate, gross_t=25, tare_t=tare_t, **more)

    def check(day, unit):
        values = {"instrument": "GAS-1", "unit": unit, "true_value": 50, "shown": 50}
        return reading("check", taken_at=f"2024-02-{day}T08:00", **values)

    mistyped, excluded = weighing("12T09:00", "XY 9", 17), weighing("13T09:00", "XY 9", 8)
    checks = [*(check(day, "%") for day in (15, 14, 13, 12)), check(11, "ppm")]
    site.store(
        weighing("10T09:00", "abc 123", 9),
        weighing("12T02:00Z", "ABC-123", 9.2, "compost"),
        weighing("11T09:00", "abc١٢٣", 9.1),
        weighing("14T09:00", "ABC123", 9.2, tare_stored=True),
        weighing("14T09:00", None, 5),
        *(mistyped, excluded, correction(mistyped, tare_t=7), *checks),
    )
    ok(site.exclude(excluded))

    pack = ok(site.phone()[0].get("field"))
    assert pack["tares"] == [
        {"plate": "XY 9", "tare_t": 7, "day": "2024-02-12"},
        {"plate": "ABC-123", "tare_t": 9.2, "day": "2024-02-11"},
    ]
    assert ids(each for each in pack["last_readings"] if each["kind"] == "check") == ids(
        [*checks[:3], checks[4]]
    )


def test_the_pack_holds_all_of_todays_weighings_once_each(site):
    # An hour ahead is today or later, even if the site's midnight passes during the test.
    soon, old = datetime.now(UTC) + timedelta(hours=1), datetime(2024, 2, 1, tzinfo=UTC)
    loads = [reading("delivery", taken_at=time.isoformat(), tonnes=9) for time in (old, *[soon] * 5)]
    site.store(*loads)
    assert ids(ok(site.phone()[0].get("field"))["last_readings"]) == ids(loads[:0:-1])


def test_two_phones_see_each_others_progress_and_an_unchanged_pack_is_not_sent_again(site):
    (one, _), (two, _) = site.phone("Technician 1"), site.phone("Technician 2")
    opened = ok(site.manager.post("rounds", json={"kind": "surface", "period": QUARTER}))
    stop = opened["plan"]["stops"][0]
    known = {"if-none-match": two.get("field").headers["etag"]}
    assert two.get("field", headers=known).status_code == 304

    box = {"volume_m3": 0.02, "area_m2": 0.1, "gas_temp_c": 30, "pressure_hpa": 1000}
    series = {"taken_at": "2024-02-10T08:00", "elapsed_s": [0, 60], "ch4_ppm": [2, 9], **box}
    site.store(reading("chamber", zone=stop["zone"], point=stop["name"], **series), by=one)
    fresh = two.get("field", headers=known)
    (round_,) = ok(fresh, 200)["rounds"]
    assert round_["progress"]["stops_done"] == 1
    assert [(each["point"], each["ch4_ppm"]) for each in round_["readings"]] == [(stop["name"], [])]

    ok(site.manager.patch(f"rounds/{opened['id']}", json={"closed": True}))
    assert ok(two.get("field", headers={"if-none-match": fresh.headers["etag"]}), 200)["rounds"] == []


def test_labels_link_to_their_wells_and_markup_stays_text(site):
    odd = site.project["wells"][-1] | {"well": "<b>7/8</b>"}
    ok(site.put(name="<script>", wells=[*site.project["wells"], odd]))
    answer = site.manager.get("labels", params={"zone": "B"})
    page = answer.text
    assert page.count("<section>") == 2
    assert qr_svg(f"{site.server.url}/#well={site.id}/%3Cb%3E7%2F8%3C%2Fb%3E") in page
    assert "&lt;b&gt;7/8" in page
    assert "<script>" not in page
    style = page.partition("<style>")[2].partition("</style>")[0]
    assert b64encode(sha256(style.encode()).digest()).decode() in answer.headers["content-security-policy"]
