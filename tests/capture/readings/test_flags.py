from datetime import UTC, datetime, timedelta
from uuid import uuid4

import pytest

from fluxledger_capture.readings.flags import FLAG_BITS
from fluxledger_schemas.at_entry import MOST_A_DAY_T
from fluxledger_schemas.plausible import RANGES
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


def weighing(kind="delivery", **columns):
    return reading(kind, taken_at="2024-02-10T08:00") | columns


def outliers(site, *readings):
    return ["outlier" in each for each in flags(site.store(*readings))]


def test_a_value_outside_its_range_is_an_outlier_with_nothing_to_compare_it_with(site):
    hottest_c = next(each.high for each in RANGES if (each.kind, each.field) == ("vent", "gas_temp_c"))
    box = {"zone": "A", "point": "P1", "taken_at": "2024-02-10T08:00", "gas_temp_c": [30, 31]}
    box |= {"elapsed_s": [0, 300], "ch4_ppm": [2, 40], "area_m2": 0.2, "pressure_hpa": 1008}
    sent = [
        (vent(gas_temp_c=hottest_c, n2o_ppm=0), False),
        (vent(gas_temp_c=hottest_c + 1), True),
        (vent(well="A002", gas_temp_c=104), True),
        (vent(well="A002", gas_temp_c=105), True),
        (reading("chamber", volume_m3=0.04, **box), False),
        (reading("chamber", volume_m3=40, **box), True),
        (weighing(gross_t=24_500, tare_t=9_100), True),
    ]
    assert outliers(site, *(each for each, _ in sent)) == [is_odd for _, is_odd in sent]


def test_a_fraction_or_a_zero_is_an_outlier_only_at_a_well_that_reads_well_above_it(site):
    site.store(
        vent(), vent(well="A002"), vent(well="A003"), vent(well="A004", ch4_pct=0.1, velocity_m_s=0.02)
    )
    slips = vent(ch4_pct=0.025), vent(well="A002", ch4_pct=0), vent(well="A003", velocity_m_s=0)
    assert outliers(site, *slips, vent(well="A004", ch4_pct=0, velocity_m_s=0)) == [True, True, True, False]
    assert outliers(site, vent(), vent(ch4_pct=0.4)) == [False, False]


def test_a_weighing_is_judged_by_its_net_weight_and_totals_are_asked_about_once(site):
    loads = [weighing(gross_t=14, tare_t=9), weighing(tonnes=6), weighing(gross_t=114, tare_t=9)]
    loads += [weighing(tonnes=5), weighing(tonnes=0.005), weighing(tonnes=5_400)]
    assert outliers(site, *loads) == [False, False, True, False, True, True]

    total_t = MOST_A_DAY_T * 3
    totals = [weighing("compost", tonnes=total_t, **more) for more in ({}, {}, {"ticket": "T-1"})]
    assert outliers(site, *totals) == [True, False, True]


def test_a_ticket_that_another_counted_weighing_has_is_an_outlier(site):
    def ticket(number, kind="delivery", day=10):
        return weighing(kind, tonnes=9, ticket=number, taken_at=f"2024-02-{day}T08:00")

    third = ticket("T-3")
    assert outliers(site, ticket("T-1"), third, ticket("T-1", "compost")) == [False] * 3
    assert outliers(site, ticket("T-2"), ticket("T-2")) == [False, True]
    assert outliers(site, ticket("t-1", day=17)) == [True]
    mended = correction(third, tonnes=8)
    assert outliers(site, mended, correction(mended, ticket="T-4"), ticket("T-3")) == [False] * 3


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
