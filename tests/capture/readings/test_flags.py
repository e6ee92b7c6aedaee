from datetime import UTC, datetime, timedelta
from uuid import uuid4

import pytest

from fluxledger_capture.readings.flags import FLAG_BITS
from tests.capture.making import core, vent
from tests.capture.site import ids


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
    for flag, reading in odd.items():
        assert ids(site.listed(flag=flag)) == [reading["id"]]
    assert ids(site.listed(flag="any")) == ids(odd.values())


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
