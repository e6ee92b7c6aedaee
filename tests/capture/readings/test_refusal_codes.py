"""A refusal carries a code and what it names, so that a phone can say it in its own language."""

from uuid import uuid4

from fluxledger_schemas.problems import FieldError
from tests.capture.making import core, correction, electricity, reading, vent
from tests.capture.site import ok


def test_each_cause_has_its_code_and_slots(site):
    meter = reading("meter", meter="Main", date="2024-02-01", register_kwh=5)
    sample, february = core(), electricity("2024-02-01", "2024-02-29")
    kept, corrected, excluded = vent(), vent(), vent()
    site.store(meter, sample, february, kept, corrected, excluded, correction(corrected, ch4_pct=3))
    ok(site.exclude(excluded))
    box = {"zone": "A", "point": "P1", "taken_at": "2024-02-10T08:00", "volume_m3": 0.04, "area_m2": 0.2}
    box |= {"gas_temp_c": 30, "pressure_hpa": 1008, "ch4_ppm": [2, 3]}
    days = {"first_day": "2024-02-01", "last_day": "2024-02-29"}
    cases = [
        (reading("fuel", date="2024-02-01", fuel="diesel"), "missing", None),
        (vent(ch4_pct=120), "above", {"limit": 100}),
        (vent(gas_temp_c=-80), "below", {"limit": -70}),
        (core(tube_diameter_mm=0), "not_above", {"limit": 0}),
        (core(date="0024-02-01"), "day_out_of_range", None),
        (vent(taken_at="2424-02-01T08:00"), "day_out_of_range", None),
        (vent(note="x" * 2_001), "too_long", {"limit": 2_000}),
        (vent(photos=["0" * 64] * 51), "too_many", {"limit": 50}),
        (reading("chamber", **box, elapsed_s=[0]), "too_few", {"limit": 2}),
        (vent(note="a\x07b"), "control_characters", None),
        (vent(ch4=2), "unknown_field", None),
        (vent(ch4_pct="much"), "invalid", None),
        (core(l0_tch4_t=None), "inconsistent", None),
        (reading("weather"), "unknown_kind", None),
        (vent(well="A01"), "unknown_well", {"well": "A01"}),
        (core(sample="C2", zone="Z"), "unknown_zone", {"zone": "Z"}),
        (reading("fuel", date="2024-02-01", fuel="coal", litres=5), "unknown_fuel", {"fuel": "coal"}),
        (kept | {"ch4_pct": 9}, "stored_differently", None),
        (core(), "sample_recorded", {"sample": "C1", "reading_id": sample["id"]}),
        (
            meter | {"id": str(uuid4())},
            "meter_recorded",
            {"meter": "Main", "day": "2024-02-01", "reading_id": meter["id"]},
        ),
        (
            electricity("2024-02-29", "2024-03-31"),
            "electricity_recorded",
            days | {"reading_id": february["id"]},
        ),
        (correction(vent()), "original_missing", None),
        (vent(corrects=sample["id"], reason="Mistyped."), "original_of_other_kind", None),
        (correction(corrected), "original_corrected", None),
        (correction(excluded), "original_excluded", None),
    ]
    errors = [receipt["errors"][0] for receipt in site.send(*(sent for sent, _, _ in cases))]
    assert [(error["code"], error.get("slots")) for error in errors] == [case[1:] for case in cases]


def test_what_is_unset_is_left_out_and_an_error_can_still_be_in_a_set():
    plain = FieldError(field="well", message="no such well")
    assert plain.model_dump() == {"field": "well", "message": "no such well"}
    assert len({plain, FieldError(field="zone", message="no such zone", slots={"zone": "Z"})}) == 2
