from datetime import UTC, datetime, timedelta
from uuid import uuid4

import pytest

from fluxledger_capture.readings.flags import FLAG_BITS
from tests.capture.making import core, correction, electricity, reading, vent
from tests.capture.site import ids, ok


def flags(receipts):
    return [receipt.get("flags", []) for receipt in receipts]


def test_an_odd_reading_is_stored_flagged_and_found_by_its_flag(site):
    odd = {
        "inflow": vent(velocity_m_s=-0.1),
        "outside_project_dates": vent(taken_at="2010-01-01T00:00"),
        "far_from_well": vent(position={"lat": 4.601, "lon": -74, "accuracy_m": 10}),
        "certificate_lapsed": vent(gas_instrument="GAS-1", taken_at="2025-01-01T00:00"),
        "instrument_unknown": vent(flow_instrument="BORROWED"),
        "outside_plan": vent(round_id=str(uuid4())),
        "awaiting_laboratory": core(l0_tch4_t=None, degradable_pct=None, awaiting_laboratory=True),
        "outlier": vent(ch4_pct=25),
    }
    assert flags(site.store(vent(), *odd.values())) == [[], *([flag] for flag in odd)]
    for flag, each in odd.items():
        assert ids(site.listed(flag=flag)) == [each["id"]]
    assert ids(site.listed(flag="any")) == ids(odd.values())


def test_electricity_that_contradicts_the_rest_is_stored_and_flagged(site):
    def register(month, kwh, meter="M1", **more):
        return reading("meter", meter=meter, date=f"2024-{month:02}-01", register_kwh=kwh, **more)

    slip = register(3, 1_080)
    site.store(register(1, 10_200), register(2, 10_500), electricity("2024-05-01", "2024-05-31"))
    sent = [
        (slip, True),
        (register(4, 11_100), False),
        (correction(slip, register_kwh=10_800), False),
        (electricity("2024-03-31", "2024-03-31"), True),
        (electricity("2024-04-01", "2024-04-30"), False),
        (register(6, 11_700), True),
        (register(6, 990, "M2", rollover_kwh=1_000), False),
        (register(7, 20, "M2"), False),
        (register(8, 1_000, "M2"), True),
        (register(7, 12_000), True),
    ]
    receipts = site.store(*(each for each, _ in sent))
    assert flags(receipts) == [["outlier"] * contradicts for _, contradicts in sent]
    ok(site.put(electricity={"source": "none"}))
    assert flags(site.store(electricity("2024-12-01", "2024-12-31"))) == [["outlier"]]


def test_what_is_usual_is_not_flagged(site):
    receipts = site.store(
        vent(taken_at="2023-09-01T00:00"),
        vent(taken_at="2025-12-31T23:59"),
        core(date="2023-01-01"),
        vent(position={"lat": 4.6001, "lon": -74}),
        vent(position={"lat": 4.601, "lon": -74, "accuracy_m": 100}),
        # The certificate's last evening on the site, though already the next day in UTC.
        vent(gas_instrument="GAS-1", taken_at="2025-01-01T04:30:00Z"),
        sent_at=datetime.now(UTC).isoformat(),
    )
    assert flags(receipts) == [[]] * 6


def test_a_wrong_clock_keeps_both_times_and_the_skew(site):
    ahead = datetime.now(UTC) + timedelta(days=365)
    (receipt,) = site.store(vent(taken_at=ahead.isoformat()), sent_at=ahead.isoformat())
    assert {"clock_skew", "in_future"} <= set(receipt["flags"])
    (listed,) = site.listed()
    assert datetime.fromisoformat(listed["taken_at"]) == ahead
    assert listed["clock_skew_s"] == pytest.approx(
        (ahead - datetime.fromisoformat(listed["received_at"])).total_seconds(), abs=120
    )
    assert flags(site.store(vent(), sent_at="0001-01-02T00:00:00Z")) == [["clock_skew"]]
    assert site.check()["intact"]


def test_a_spike_is_an_outlier_but_neither_the_return_from_it_nor_another_well(site):
    series = [vent(ch4_pct=value) for value in (2, 3, 30, 2.5)] + [vent(well="A002", ch4_pct=40)]
    assert flags(site.store(each)[0] for each in series) == [[], [], ["outlier"], [], []]


def test_the_first_reading_after_the_start_is_not_held_against_the_baseline_campaign(site):
    campaign = [vent(taken_at="2023-09-01T09:00", ch4_pct=value) for value in (45, 46, 4)]
    assert flags(site.store(*campaign, vent(ch4_pct=20))) == [[], [], ["outlier"], []]


def test_stored_flags_keep_their_bits():
    assert list(FLAG_BITS.items())[:10] == [
        ("inflow", 1),
        ("outside_project_dates", 2),
        ("in_future", 4),
        ("clock_skew", 8),
        ("outlier", 16),
        ("far_from_well", 32),
        ("outside_plan", 64),
        ("certificate_lapsed", 128),
        ("instrument_unknown", 256),
        ("awaiting_laboratory", 512),
    ]
