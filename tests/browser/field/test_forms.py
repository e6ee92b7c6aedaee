"""Every kind of reading can be typed, checked as it is typed, and corrected."""

import gzip
import json
import re

import pytest
from playwright.sync_api import expect

from fluxledger_schemas.readings import READING_MODELS
from tests.browser.field.link import Reply
from tests.browser.field.phone import KIT, jpeg
from tests.browser.field.sites import ORIGIN, Site, landfill, project

JANUARY = {"from": "2025-01-01", "to": "2025-01-31"}
POINT = {"zone": "A", "point": "P1", "gas_instrument": "FID-1"}
AIR = {"gas_temp_c": 31, "pressure_hpa": 1008}
FRACTIONS = {"paper_textiles_kg": 2, "garden_kg": 3, "food_kg": 9.5, "wood_straw_kg": 1, "inert_kg": 0}

#: By the case whose project takes them: a form's name, its kind, and what is typed into it.
FORMS = {
    "aeration-small": [
        ("vent", "vent", {"well": "A001", "ch4_pct": 3, "velocity_m_s": 0.2, "n2o_ppm": 4, **AIR, **KIT}),
        ("surface", "surface", {"gas_flux_m3_m2_s": 2e-6, "ch4_pct": 0.4, **AIR, **KIT, **POINT}),
        ("mass_flux", "surface", {"ch4_flux_mg_m2_s": -0.02, **POINT}),
        ("core", "core", {"zone": "A", "sample": "C1", "l0_tch4_t": 0.03, "degradable_pct": 48}),
        ("electricity", "electricity", {**JANUARY, "kwh": 74}),
        ("meter", "meter", {"meter": "M1", "register_kwh": 1200.5, "rollover_kwh": 100000}),
        ("fuel", "fuel", {"fuel": "diesel", "litres": 22, "date": "2025-02-12"}),
        ("invoice", "invoice", {"item": "fuel_litres", "fuel": "diesel", "quantity": 25, **JANUARY}),
        ("logger", "logger", {"well": "A002", "gas_temp_c": 36, "instrument": "GAS-1"}),
    ],
    "compost": [
        ("delivery", "delivery", {"gross_t": 18.2, "tare_t": 9.1, "ticket": "T-17", "instrument": "METER-1"}),
        ("compost", "compost", {"tonnes": 4.5, "instrument": "METER-1"}),
        ("composition", "composition", {"sample": "S1", **FRACTIONS}),
        ("oxygen", "oxygen", {"windrow": "W1", "o2_pct": 21.9, "instrument": "METER-1"}),
        ("transport", "transport", {"vehicle": "truck", "trips": 3, "extra_km": 12}),
        ("methane", "methane", {"ch4_pct": 51, "instrument": "METER-1"}),
    ],
}


@pytest.fixture
def plant(admin):
    calibrations = [{"from": "2000-01-01", "to": "2199-12-31"}]
    instruments = [{"id": "METER-1", "max_error_pct": 2, "calibrations": calibrations}]
    vehicles = {"truck": {"fuel": "diesel", "litres_per_km": 0.3}}
    return Site.create(admin, project("compost", instruments=instruments, vehicles=vehicles))


def test_the_forms_here_cover_every_kind_but_those_with_tests_of_their_own():
    others = {"chamber", "check", "unmeasured", "unmapped_well"}
    assert {kind for forms in FORMS.values() for _, kind, _ in forms} == READING_MODELS.keys() - others


@pytest.mark.parametrize(("case", "place"), [("aeration-small", "site"), ("compost", "plant")])
def test_what_is_typed_into_each_form_is_what_the_ledger_holds(new_phone, request, case, place):
    site = request.getfixturevalue(place)
    phone = new_phone().enrol(site)
    for form, _, values in FORMS[case]:
        phone.open_form(form)
        phone.fill(**values)
        phone.save()

    phone.expect_state("All sent")
    for (_, kind, values), stored in zip(FORMS[case], site.readings(), strict=True):
        assert stored.items() >= (values | {"kind": kind}).items()


def test_a_core_is_recorded_at_the_rig_and_gets_the_laboratorys_values_by_a_correction(phone, site):
    phone.open_form("core")
    phone.fill(zone="A", sample="C1", depth_m=12, subsample_depths_m="2,5")
    phone.fill(**{"subsample_depths_m#2": 7, "subsample_depths_m#3": 11.5})
    phone.page.get_by_label("Sample retained").check()
    phone.attach(jpeg("brown"))
    phone.save()
    phone.expect_state("All sent")

    phone.correct("Core C1", l0_tch4_t=0.031, degradable_pct=48, reason="The laboratory's results")

    phone.expect_state("All sent")
    [core] = site.readings()
    assert (core["subsample_depths_m"], core["sample_retained"]) == ([2.5, 7, 11.5], True)
    assert (core["l0_tch4_t"], len(core["photos"])) == (0.031, 1)


def test_a_kind_and_a_limit_that_only_the_server_knows_need_no_new_app(new_phone, site):
    def serve_a_newer_pack(request):
        reply = request.forward()
        if not request.path.endswith("/field") or reply.status != 200:
            return reply
        pack = json.loads(gzip.decompress(reply.body))
        schemas = pack["reading_schemas"]
        schemas["leachate"] = {"properties": {"level_m": {"type": "number", "maximum": 7}}}
        return Reply(200, json.dumps(pack).encode(), {"content-type": "application/json"})

    phone = new_phone()
    phone.link.rule = serve_a_newer_pack
    phone.enrol(site).open("/new")
    phone.page.get_by_role("link", name="leachate").click()
    phone.fill(level_m=8)
    expect(phone.page.get_by_role("alert")).to_have_text("It can't be above 7 m.")


def test_the_impossible_is_refused_with_its_reason_and_nothing_is_queued(phone):
    refusals = [
        ({"ch4_pct": "101"}, "It can't be above 100"),
        ({"pressure_hpa": "101.3"}, "It can't be below 300"),
        ({"pressure_hpa": "1,013.2"}, "at most one decimal mark"),
        ({"velocity_m_s": "0x1"}, "Type a number"),
        ({"gas_temp_c": ""}, "This is needed."),
    ]
    for values, reason in refusals:
        phone.begin_vent(**values)
        phone.save_button.click()
        expect(phone.field(*values)).to_have_accessible_description(re.compile(reason))
        expect(phone.field(*values)).to_be_focused()

    phone.open_form("electricity")
    phone.fill(**{"from": "2025-02-01", "to": "2025-01-31", "kwh": 5})
    phone.save_button.click()
    expect(phone.page.get_by_role("alert")).to_have_text("The last day is before the first.")
    assert phone.stored("entries") == []


@pytest.mark.parametrize(("locale", "shown"), [("en-US", "3.6"), ("de-DE", "3,6"), ("fa-IR", "3.6")])
def test_a_comma_and_a_point_both_give_three_point_six_and_a_negative_needs_no_minus_key(
    new_phone, site, locale, shown
):
    phone = new_phone(locale=locale).enrol(site)
    for typed in ("3,6", "3.6", "٣٫٦"):
        phone.begin_vent(ch4_pct="", velocity_m_s="")
        phone.field("ch4_pct").press_sequentially(typed)
        phone.button("Change the sign").first.tap()
        phone.page.keyboard.type("0,2")
        phone.save()

    phone.expect_state("All sent")
    assert [(one["ch4_pct"], one["velocity_m_s"]) for one in site.readings()] == [(3.6, -0.2)] * 3
    phone.open("/readings")
    expect(phone.page.get_by_role("link", name="Vent A001").first).to_contain_text(shown)


def test_a_language_tag_that_is_none_leaves_the_app_working(new_phone, site):
    phone = new_phone()
    phone.page.add_init_script("Object.defineProperty(navigator, 'language', {value: 'en-US@posix'})")
    phone.enrol(site).record_vent()
    phone.expect_state("All sent")


@pytest.mark.parametrize(
    ("locale", "typed", "read"),
    [("en-GB", "1,200", "1.2"), ("de-DE", "1.200 ", "1,2"), ("bn-BD", "১,২০০", "1.2")],
)
def test_what_may_be_a_thousands_separator_is_asked_about(new_phone, site, locale, typed, read):
    phone = new_phone(locale=locale).enrol(site)
    phone.open_form("fuel")
    phone.fill(fuel="diesel", litres=typed)
    phone.save(despite=f"“{typed}” is read as {read} l")


def test_the_unusual_asks_once_and_is_kept(new_phone, admin):
    site = Site.create(admin, landfill())
    instruments = site.call("GET").json()["instruments"]
    site.change(instruments=[*instruments, {"id": "OLD-1", "max_error_pct": 4}])
    at_first_well = {"latitude": ORIGIN[0], "longitude": ORIGIN[1], "accuracy": 5}
    phone = new_phone(geolocation=at_first_well, permissions=["geolocation"]).enrol(site)
    phone.open("/phone")
    expect(phone.text("GPS has a fix")).to_be_visible()
    phone.record_vent("A001")
    oddities = [
        ("A001", {"ch4_pct": 36}, "Methane is 36 %, far from the last 3.6 %."),
        ("A003", {}, "You are 60 m from A003."),
        ("A003", {"gas_instrument": "OLD-1"}, "No certificate covers OLD-1"),
        ("A003", {"pressure_hpa": 1010}, "Pressure has risen 2 hPa"),
        ("A003", {"wind_m_s": 6}, "The protocol wants still air."),
    ]
    for well, values, question in oddities:
        phone.begin_vent(well, **values)
        phone.save(despite=question)
        phone.record_vent(well, **values)

    phone.expect_state("All sent")
    readings = site.readings()
    assert len(readings) == 11
    assert readings[0]["position"] == {"lat": ORIGIN[0], "lon": ORIGIN[1], "accuracy_m": 5}
    assert {flag for one in readings for flag in one["flags"]} == {
        "outlier",
        "far_from_well",
        "certificate_lapsed",
    }


def test_methane_in_or_above_the_explosive_range_is_called_out(phone):
    warning = phone.page.get_by_role("alert")
    for methane, text in [(5, "is within 5"), (15, "is within 5"), (15.1, "Above the explosive range")]:
        phone.begin_vent(ch4_pct=methane)
        expect(warning).to_contain_text("Explosive gas")
        expect(phone.text(text)).to_be_visible()
    phone.fill(ch4_pct=4.9)
    expect(warning).to_be_hidden()


def test_a_reading_is_corrected_offline_with_a_reason_and_both_versions_reach_the_ledger(phone, site):
    phone.go_offline()
    phone.record_vent(ch4_pct=4.6)
    phone.open("/readings")
    phone.page.get_by_role("link", name="Vent A001").click()
    phone.page.get_by_role("link", name="Correct", exact=True).click()
    phone.fill(ch4_pct=3.6)
    phone.save_button.click()
    expect(phone.field("reason")).to_be_focused()
    phone.fill(reason="<b>Misread</b>")
    phone.save_button.click()
    expect(phone.text("<b>Misread</b>")).to_be_visible()

    phone.go_online()

    phone.expect_state("All sent")
    first, second = site.readings(status="all")
    assert (first["status"], first["ch4_pct"], second["ch4_pct"]) == ("corrected", 4.6, 3.6)
    assert (second["corrects"], second["taken_at"]) == (first["id"], first["taken_at"])


def test_a_correction_of_what_the_office_has_excluded_meanwhile_can_be_set_aside(phone, site):
    phone.record_vent()
    phone.expect_state("All sent")
    site.call("POST", "/exclusions", json={"reading_id": site.readings()[0]["id"], "reason": "Wrong well"})

    phone.correct("Vent A001", ch4_pct=3.1, reason="Misread")
    phone.expect_state("1 needs attention")
    phone.button("Set aside").click()

    phone.expect_state("All sent")
    assert [entry["state"] for entry in phone.stored("entries")] == ["sent", "aside"]
    assert site.readings() == []
