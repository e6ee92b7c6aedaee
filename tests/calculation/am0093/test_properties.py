import gc
import json
from datetime import timedelta
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

from fluxledger_calculation import engine
from tests.calculation.am0093.site import (
    CAMPAIGN_DAYS,
    DAY,
    FIRST_QUARTER,
    ZONE,
    box,
    calculate,
    chamber,
    core,
    dossier,
    flux,
    fluxes,
    vent,
)
from tests.calculation.cases import AERATION, of_days
from tests.calculation.shorthand import days, found
from tests.support.reports import case

TOTALS = ("baseline_tco2e", "project_tco2e", "withheld_tco2e", "reductions_tco2e")


@settings(max_examples=15)
@given(
    st.sampled_from(AERATION), st.lists(st.integers(0, 730), min_size=3, max_size=3, unique=True).map(sorted)
)
def test_adjacent_periods_add_up(name, offsets):
    first, cut, last = offsets

    whole, one, two = (of_days(case(name), *ends) for ends in ((first, last), (first, cut), (cut + 1, last)))

    for total in TOTALS:
        assert getattr(one, total) + getattr(two, total) == approx(getattr(whole, total), abs=1e-7)
    assert sum(vintage.creditable_tco2e for vintage in whole.vintages) == whole.creditable_tco2e
    assert all(0 <= one.creditable_tco2e < max(0, one.reductions_tco2e) + 1 for one in whole.vintages)


@pytest.mark.parametrize("name", AERATION)
def test_the_order_of_the_readings_changes_nothing(name):
    site = case(name)
    shuffled = site.model_copy(update={"readings": Random(1).sample(site.readings, len(site.readings))})

    assert of_days(shuffled, 40, 300, trace=True) == of_days(site, 40, 300, trace=True)


@settings(max_examples=20)
@given(st.sampled_from(AERATION), st.integers(0, 3), st.integers(-400, 400))
def test_a_lapsed_certificate_never_raises_the_result(name, which, expiry):
    site = case(name)
    instruments = list(site.project.instruments)
    instrument = instruments.pop(which % len(instruments))
    expires = site.project.start + timedelta(expiry)
    shortened = [
        one.model_copy(update={"last_day": min(one.last_day, expires)})
        for one in instrument.calibrations
        if one.first_day <= expires
    ]
    instruments.append(instrument.model_copy(update={"calibrations": shortened}))
    lapsed = site.model_copy(update={"project": site.project.model_copy(update={"instruments": instruments})})

    assert of_days(lapsed, 0, 364).reductions_tco2e <= of_days(site, 0, 364).reductions_tco2e + 1e-9


def test_but_raising_only_a_zones_lowest_value_can_narrow_its_bound():
    def reductions(instrument):
        return calculate(at_surface=[*fluxes()[1:], flux(0, 0.04, gas_instrument=instrument)])

    lapsed = reductions("LAPSED")

    assert lapsed.reductions_tco2e > reductions("GOOD").reductions_tco2e
    assert found(lapsed, "calibration_lapsed")[0].effect_tco2e < 0


def _ends(low, high):
    return st.sampled_from([low, high, *(value for value in (0, 5e-324, 1e-160, 1) if low < value < high)])


_day = st.sampled_from([DAY, CAMPAIGN_DAYS[0]])
_point = st.integers(0, 15)
_air = {"gas_temp_c": _ends(-70, 200), "pressure_hpa": _ends(300, 1_200), "day": _day}
_extreme_readings = st.lists(
    st.builds(
        vent,
        st.sampled_from(["W1", "W2"]),
        velocity_m_s=_ends(-100, 100),
        ch4_pct=_ends(0, 100),
        n2o_ppm=_ends(0, 1e6),
        rh_pct=st.none() | _ends(0, 100),
        **_air,
    )
    | st.builds(flux, _point, _ends(-1e5, 1e5), _day)
    | st.builds(box, _point, _ends(-1, 1), _ends(0, 100), **_air)
    | st.builds(
        chamber,
        _point,
        st.lists(_ends(0, 1e6), min_size=2, max_size=7),
        volume_m3=_ends(1e-6, 1_000),
        area_m2=_ends(1e-5, 1_000),
        **_air,
    ),
    max_size=8,
)


@given(_extreme_readings, _ends(0, 1), _ends(0, 1e12), _ends(5e-324, 1e8), st.sampled_from([1, 2]))
def test_no_reading_that_is_accepted_gives_nan_or_infinity(readings, l0, waste_t, area_m2, option):
    site = dossier(
        at_vents=readings,
        cores=[core("C1", l0), core("C2", l0)],
        zones=[ZONE | {"waste_t": waste_t, "area_m2": area_m2}],
        parameters={"vent_option": option, "n2o_option": option},
    )

    for answer in (engine.calculate(site, days(*FIRST_QUARTER)), engine.advise(site, days(*FIRST_QUARTER))):
        assert json.dumps(answer.model_dump(), allow_nan=False, default=str)


def test_a_calculation_leaves_the_collector_running_and_its_trace_to_no_cycle():
    site = case("aeration-gaps")
    of_days(site, 0, 364, trace=True)
    gc.collect()

    of_days(site, 0, 364, trace=True)

    assert gc.isenabled()
    assert gc.collect() < 100
