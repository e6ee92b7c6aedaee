"""The trace's parameters follow each methodology's own tables, with the values of the period."""

from functools import cache
from math import fsum, pi
from statistics import fmean

import pytest

from fluxledger_calculation import engine
from fluxledger_schemas.base import Period
from fluxledger_schemas.trace import NOT_PROVIDED
from tests.support.reports import case

SMALL = ("aeration-small", "2025-01-01", "2025-12-31")
GAPS = ("aeration-gaps", "2024-04-15", "2024-09-30")
COMPOST = ("compost", "2023-04-01", "2024-03-31")


def parameters_of(dossier, first_day, last_day):
    return engine.calculate(dossier, Period(first_day=first_day, last_day=last_day)).trace.parameters


@cache
def parameters(name, *days):
    return parameters_of(case(name), *days)


def named(run, name):
    return [each for each in parameters(*run) if each.name == name]


def symbols(run, *, monitored):
    listed = [each for each in parameters(*run) if each.is_listed and each.monitored == monitored]
    return " ".join(dict.fromkeys(each.variable.symbol for each in listed)).replace("{", "").replace("}", "")


def readings(run, kind):
    dossier = case(run[0])
    return [r for r in dossier.readings if r.kind == kind and run[1] <= str(r.day(dossier.project)) <= run[2]]


def test_every_row_of_a_documents_tables_is_there_in_its_order_and_under_its_symbol():
    for run in (SMALL, GAPS):
        assert symbols(run, monitored=False) == (
            "GWP_CH₄ GWP_N₂O f OX MCF k_CH₄ W_organic,j,x EF_N₂O f_dg,i W_T,i A_i A_v,k A_v N_v"
        )
        assert symbols(run, monitored=True) == (
            "Compliance rate EC_PJ,y L_0,i F_s,i,c,q F_s,i,c,m MC_CH₄,s,i,c,q MC_N₂O,s,i,c,q MC_CH₄,s,i,c,m "
            "T_s P_s V_v,k,q V_v,k,m MC_CH₄,v,k,q MC_N₂O,v,k,q MC_CH₄,v,k,m T_v P_v S"
        )
    assert symbols(COMPOST, monitored=True) == (
        "kWh_e,y CEF_elec F_cons M_compost,y S_a,y S_OD S_total AF A_x p_j,x F NO_vehicles,i,y km_i,y"
    )
    assert (
        symbols(("methane-fraction", "2009-08-01", "2010-07-31"), monitored=True) == "w_CH₄,m,y n_m w_CH₄,y"
    )
    listed = [each.is_listed for each in parameters(*GAPS)]
    assert listed == sorted(listed, reverse=True)


def test_energy_is_the_amount_of_the_period():
    [electricity], [diesel] = named(COMPOST, "used_mwh"), named(COMPOST, "litres")
    assert electricity.value == pytest.approx(
        fsum(each.kwh for each in readings(COMPOST, "electricity")) / 1000
    )
    assert (electricity.variable.unit, electricity.source) == ("MWh", "12 records")
    assert diesel.value == pytest.approx(fsum(each.litres for each in readings(COMPOST, "fuel")))
    assert diesel.place.item == "diesel"


def test_electricity_says_which_days_are_filled_in_and_natural_gas_is_in_cubic_metres():
    dossier, (lost, *_), (gas, *_) = (
        case("compost"),
        readings(COMPOST, "electricity"),
        readings(COMPOST, "fuel"),
    )
    kept = [each for each in dossier.readings if each.id not in (lost.id, gas.id)]
    changed = dossier.model_copy(update={"readings": [*kept, gas.model_copy(update={"fuel": "natural_gas"})]})
    found = parameters_of(changed, *COMPOST[1:])
    assert found[0].source == f"11 records; {lost.days} days with no record, at the highest daily use of any"
    units = {each.place.item: each.variable.unit for each in found if each.name == "litres"}
    assert units == {"diesel": "l", "natural_gas": "m³"}


def test_a_plant_gives_its_oxygen_samples_and_the_distance_of_its_trips():
    [low], [taken], samples = (
        named(COMPOST, "low_samples"),
        named(COMPOST, "samples"),
        readings(COMPOST, "oxygen"),
    )
    # The probe had no certificate until 30 June, so those values count as 2% lower.
    used = [each.o2_pct * (0.98 if str(each.taken_at) < "2023-06-30" else 1) for each in samples]
    assert (low.value, taken.value) == (sum(each < 10 for each in used), len(samples))
    trips = {each.place.item: each.value for each in named(COMPOST, "trips")}
    km = fsum(each.value * trips[each.place.item] for each in named(COMPOST, "extra_km"))
    assert km == pytest.approx(fsum(each.trips * each.extra_km for each in readings(COMPOST, "transport")))


def test_wells_are_summed_up_by_whole_quarter_and_a_quarter_with_no_readings_says_so():
    measured, missing = named(GAPS, "temp_c")[1:]
    read = [each.gas_temp_c for each in readings((GAPS[0], "2024-04-01", "2024-06-30"), "vent")]
    assert (measured.place.quarter, measured.value) == ("2024-Q2", pytest.approx(fmean(read)))
    assert dict(measured.spread) == {
        "least": min(read),
        "greatest": max(read),
        "count": len(read),
        "of": "reading",
    }
    assert (missing.place.quarter, missing.value) == ("2024-Q3", NOT_PROVIDED)
    velocity = named(GAPS, "velocity_m_s")[0]
    assert (velocity.spread.count, velocity.equipment) == (19, ["ANEMO-1"])
    assert named(GAPS, "vent_area_m2")[0].value == pytest.approx(19 * pi * 0.075**2)
    assert [each.value for each in named(GAPS, "seconds")] == [77 * 86_400, 92 * 86_400]
    # FID-1 read the chambers, and no flux box.
    assert named(GAPS, "surface_ch4_t_m3")[0].equipment == ["GAS-1"]


def test_a_row_that_does_not_apply_says_why():
    assert named(GAPS, "n2o_t_t")[0].value == "Does not apply: N₂O is measured"
    assert named(SMALL, "vent_n2o_t_m3")[0].value == "Does not apply: N₂O takes the default factor"
    fixed = ("compost-one-percent", "2024-01-01", "2024-12-31")
    for name in ("used_mwh", "litres", "low_samples"):
        assert [each.value for each in named(fixed, name)] == [
            "Does not apply: project emissions are fixed at 1%"
        ]
