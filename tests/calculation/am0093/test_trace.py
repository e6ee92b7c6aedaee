import re
from functools import cache
from uuid import UUID

import pytest
from pytest import approx  # noqa: PT013

from fluxledger_calculation import engine
from tests.calculation.am0093 import site
from tests.calculation.cases import AERATION, expected_runs
from tests.calculation.shorthand import days
from tests.support.reports import case

#: Every other term has a unit. A field check's x is in that of its reading.
PURE_NUMBERS = re.compile(
    r"R|φ|f|OX|MCF|CF|c|rh|r²|[etnNx](_.*)?|[bym±]|values|dry|weak|short|enforced|fails"
)
#: Sample sizes decide whether a survey is complete. The rest restate a figure, or sum them another way.
BESIDE_THE_WAY = {
    *("wells_to_sample", "wells_needed", "points_to_sample", "points_needed", "area_m2"),
    *("well_flux", "vent_rate", "sampled_vent_rate", "sample_spread", "total_project", "total_leakage"),
    *("zone_box_rate", "zone_surface_rate", "campaign_surface_rate", "zone_potential", "zone_methane"),
    *("campaign_zone_methane", "campaign_modelled", "campaign_month", "campaign_measured"),
}


@cache
def traced(name):
    run = expected_runs(name)[0]
    return engine.calculate(case(name), days(run["from"], run["to"]))


def behind(trace, figure_id):
    """The figures that this one rests on, itself included."""
    wanted, figures = {figure_id}, []
    for figure in reversed(trace.figures):
        if figure.id in wanted:
            figures.append(figure)
            wanted.update(*figure.parents.values())
    return figures


def readings_behind(result):
    figures = behind(result.trace, result.trace.roots["reductions_tco2e"])
    return {reading for figure in figures for reading in figure.readings}


@pytest.mark.parametrize("name", AERATION)
def test_every_figure_has_its_equation_and_every_input_its_unit(name):
    trace = traced(name).trace

    for figure in trace.figures:
        assert set(figure.inputs) == set(trace.equations[figure.equation].variables)
    for equation in trace.equations.values():
        assert equation.reference
        assert set(re.findall(r"\[(\w+)\]", equation.formula)) == set(equation.variables)
        for term in (equation.result, *equation.variables.values()):
            assert term.label
            assert term.unit or PURE_NUMBERS.fullmatch(term.symbol), term


@pytest.mark.parametrize("name", AERATION)
def test_an_input_is_the_value_of_the_earlier_figure_that_it_names(name):
    values = {}
    for figure in traced(name).trace.figures:
        for term, parents in figure.parents.items():
            given = figure.inputs[term]
            assert {values[one] for one in parents} <= set(given if isinstance(given, list) else [given])
        assert figure.id not in values
        values[figure.id] = figure.value


@pytest.mark.parametrize("name", AERATION)
def test_each_total_is_a_figure_and_every_figure_leads_to_the_credits(name):
    result = traced(name)
    trace, figures = result.trace, behind(result.trace, result.trace.roots["creditable_tco2e"])
    totals = {key: value for key, value in result if key.endswith("_tco2e") and value} | {
        f"project_by_source.{source}": value for source, value in result.project_by_source.items()
    }

    values = {figure.id: figure.value for figure in figures}
    assert {key: values[trace.roots[key]] for key in totals} == totals
    assert {figure.equation for figure in trace.figures if figure.id not in values} <= BESIDE_THE_WAY


def numbers_of(trace, figures):
    equations = [trace.equations[figure.equation] for figure in figures]
    return {each.reference for each in equations if each.is_numbered and each.formula}


def test_each_equation_of_the_document_is_a_figure_and_all_but_the_sample_sizes_lead_to_the_credits():
    sampled_n2o = site.calculate(
        at_vents=site.vents(("W1", "W2", "W3"), n2o_ppm=5), parameters={"n2o_option": 2}
    )
    traces = [result.trace for result in (*map(traced, AERATION), sampled_n2o)]

    recorded = set().union(*(numbers_of(trace, trace.figures) for trace in traces))
    leading = set().union(*(numbers_of(one, behind(one, one.roots["creditable_tco2e"])) for one in traces))

    assert recorded == {f"AM0093 eq. {number}" for number in range(1, 29)}
    assert recorded - leading == {"AM0093 eq. 15", "AM0093 eq. 21"}


@pytest.mark.parametrize("name", AERATION)
def test_the_readings_behind_the_total_are_enough_to_give_it_again(name):
    result, named = traced(name), readings_behind(traced(name))

    alone = case(name).model_copy(update={"readings": [r for r in case(name).readings if r.id in named]})

    assert engine.calculate(alone, result.period, trace=False).reductions_tco2e == result.reductions_tco2e


def test_a_reading_that_does_not_count_is_not_behind_the_total():
    counting = len(site.dossier().readings)

    result = site.calculate(more=[site.core("OLD", day="2020-01-01"), site.vent("W1", "2025-04-01")])

    assert readings_behind(result) == {UUID(int=number) for number in range(counting)}


def test_a_wells_figures_show_its_readings_as_they_were_taken():
    readings = [site.vent("W1", hour=9, velocity_m_s=-1), site.vent("W1", flow_instrument="LAPSED")]

    trace = site.calculate(at_vents=readings).trace

    (figure,) = (one for one in trace.figures if one.equation == "well_velocity")
    assert figure.inputs == {"velocity_m_s": [0.1, -1], "calibration": [1.05, 1]}
    assert (figure.value, figure.readings) == (approx(0.0525), [UUID(int=1), UUID(int=0)])
    assert (figure.place.well, figure.place.quarter) == ("W1", "2025-Q1")
    assert {"inflow", "incomplete_quarter"} <= {ruling.code for ruling in trace.rulings}
    assert "weak_chamber_fit" not in {ruling.code for ruling in trace.rulings}


def worked(result, equation):
    return [figure.value for figure in result.trace.figures if figure.equation == equation]


def test_flux_boxes_and_every_well_need_no_step_beside_the_documents():
    result = site.calculate(at_surface=[site.box(point) for point in range(14)])

    surface_m3 = 1e-6 * site.QUARTER_S * site.AREA_M2
    assert worked(result, "surface_volume") == approx([surface_m3])
    assert worked(result, "well_volume") == approx([site.QUARTER_S * 0.1 * site.PIPE_M2] * 4)
    assert worked(result, "quarter_ch4_by_wells") == approx([site.ch4(result)])
    assert not worked(result, "quarter_ch4_other")


def test_a_project_year_in_which_the_gwp_changes_has_its_baseline_worked_with_each():
    result = site.calculate(("2020-07-01", "2021-06-30"), **site.starting("2020-07-01"))

    assert worked(result, "year_modelled") == approx([site.YEAR_ONE_TCO2E * 25 / 28, site.YEAR_ONE_TCO2E])
    years = [one.place for one in result.trace.figures if one.equation == "year_baseline"]
    assert [str(place.last_day) for place in years] == ["2020-12-31", "2021-06-30"]


def test_the_trace_changes_no_result():
    with_trace = traced("aeration-gaps")

    without = engine.calculate(case("aeration-gaps"), with_trace.period, trace=False)

    assert without == with_trace.model_copy(update={"trace": None})
