"""Failed field checks and instruments of the wrong type, in each methodology that measures."""

from random import Random

import pytest
from pytest import approx  # noqa: PT013

from fluxledger_calculation import engine
from fluxledger_reporting.documents.workbook import build_workbook
from tests.calculation import test_methane_fraction as gas_plant
from tests.calculation.am0025 import plant
from tests.calculation.am0093 import site
from tests.calculation.shorthand import days, found
from tests.reporting.workbook.spreadsheets import assert_summary_gives, values_of
from tests.reporting.workbook.variants import with_checks
from tests.support.reports import Ledger, case, content_of, html_of, text_of

CERTIFIED = [{"from": "2024-01-01", "to": "2040-01-01"}]
FLAT_PPM = (2.0, 2.1, 2.0, 1.9, 2.1, 2.0)


def check(at, shown=50, instrument="GOOD", unit="%", **values):
    at = at if "T" in at else f"{at}T07:00"
    read = {"unit": unit, "true_value": 50, "shown": shown}
    return {"kind": "check", "instrument": instrument, "taken_at": at, **read, **values}


def test_at_a_landfill_the_campaign_is_lowered_and_the_quarter_raised_by_the_error_found():
    """The campaign's three months measure 0.1, 0.1 and 0.1 mg/m²/s, and only the last is in doubt."""
    checks = [check("2024-11-01"), check("2025-02-11", 56), check("2025-02-12")]
    weak = {"in_campaign": site.campaign(0.1)}
    dossier = site.dossier(more=checks, **weak)
    result, as_read = site.calculate(more=checks, **weak), site.calculate(**weak)

    # GOOD gives both a vent's velocity and its gas.
    assert site.ch4(result) == approx(site.emitted(4 * site.WELL_T_S * 1.12**2, site.SURFACE_T_S * 1.12))
    assert site.ratio(result) == approx(site.ratio(as_read) * (31 + 30 + 30 * 0.88) / 91, rel=2e-3)
    [finding] = found(result, "check_failed")
    assert (finding.severity, finding.place.instrument) == ("warning", "GOOD")
    assert finding.effect_tco2e == approx(as_read.reductions_tco2e - result.reductions_tco2e)
    assert (
        "off by 12%, where 1% is permitted. Its values from 2024-11-01 to 2025-02-12 were" in finding.message
    )
    advice = engine.advise(dossier, days(*site.FIRST_QUARTER))
    [action] = (each for each in advice.actions if each.code == "check_failed")
    assert action.gain_tco2e == approx(finding.effect_tco2e)


def test_at_a_plant_deliveries_are_lowered_and_oxygen_may_fall_under_its_limit():
    weights = [
        check("2025-02-01", unit="t"),
        check("2025-03-05", 48, unit="kg"),
        check("2025-03-06", unit="t"),
    ]
    loads = [plant.delivery("2025-01-01"), plant.delivery("2025-03-01"), *plant.sortings()]
    lighter = [loads[0], plant.delivery("2025-03-01", 960), *plant.sortings()]
    assert plant.calculate([*loads, *weights]).baseline_tco2e == approx(
        plant.calculate(lighter).baseline_tco2e
    )

    result = plant.calculate([*loads, *plant.oxygen(o2_pct=10.3), check("2025-06-01", shown_at_zero=-2)])
    assert result.reductions_tco2e == approx(0)


def lowered_by(checks, **values):
    """How far the samples of 1 February, 3 May, 2 August and 1 November were moved, in per cent."""
    project = {"instruments": values.pop("instruments")} if "instruments" in values else {}
    result = gas_plant.calculate([*gas_plant.samples(50, 50, 50, 50, **values), *checks], **project)
    samples = [each for each in result.trace.figures if each.equation == "methane_sample"]
    return [round(100 - 200 * each.value, 6) for each in samples]


@pytest.mark.parametrize(
    ("checks", "moved_pct"),
    [
        pytest.param([check("2025-05-03", 2.525, true_value=2.5)], [0, 0, 0, 0], id="exactly e"),
        pytest.param([check("2025-05-03", 50.51)], [1.02] * 4, id="just over e, and no good check"),
        pytest.param(
            [check("2025-05-03"), check("2025-06-01", 45), check("2025-08-02")], [0, 10, 10, 0], id="ends"
        ),
        pytest.param(
            [check("2025-05-03", 45), check("2025-05-03T07:10")], [10, 10, 0, 0], id="mended that day"
        ),
        pytest.param(
            [check("2025-05-03", 45), check("2025-05-03")], [10] * 4, id="a good one at the same time"
        ),
        pytest.param(
            [check("2025-03-01", 45), check("2025-06-01", 60), check("2025-07-01"), check("2025-07-09", 48)],
            [20, 20, 4, 4],
            id="several",
        ),
        pytest.param(
            [check("2025-05-01", 45, unit="ppm"), check("2025-05-02")], [10] * 4, id="another range"
        ),
        pytest.param([check("2025-10-01"), check("2026-06-01", 45)], [0, 0, 0, 10], id="after the period"),
        pytest.param([check("2025-05-03", 500)], [100] * 4, id="over 100%"),
        pytest.param([check("2025-05-03", 45, "LAPSED")], [0, 0, 0, 0], id="another instrument's"),
    ],
)
def test_which_values_a_failure_moves(checks, moved_pct):
    assert lowered_by(checks) == moved_pct


def test_a_certificates_date_bounds_a_failure_unless_it_is_the_same_day():
    dates = ("2024-01-01", "2025-04-01", "2025-06-01", "2025-09-01")
    certificates = [{"from": day, "to": "2030-01-01"} for day in dates]
    listed = [{"id": "GOOD", "max_error_pct": 1, "calibrations": certificates}]
    assert lowered_by([check("2025-05-31", 45)], instruments=listed) == [0, 10, 0, 0]
    assert lowered_by([check("2025-06-01", 45)], instruments=listed) == [0, 10, 10, 0]


@pytest.mark.parametrize(("named", "checked"), [("LAPSED", "LAPSED"), ("SPARE", "SPARE"), (None, "GOOD")])
def test_the_error_found_takes_the_place_of_that_for_a_lapse_or_an_unknown_instrument(named, checked):
    checks = [check("2025-05-01", 45, checked), check("2025-06-01", 50, checked)]
    assert lowered_by(checks, instrument=named) == [10, 10, 2, 2]


def test_an_instrument_of_another_type_is_not_named_and_its_failure_is_not_an_analysers():
    listed = [
        {"id": "GOOD", "max_error_pct": 1, "calibrations": CERTIFIED, "type": "flow_meter"},
        {"id": "GAS", "max_error_pct": 3, "calibrations": CERTIFIED, "type": "gas_analyser"},
    ]
    assert lowered_by([check("2025-05-01", 45, unit="m/s")], instruments=listed) == [3] * 4

    result = site.calculate(instruments=listed)
    assert site.ch4(result) == approx(1.03 * site.emitted())
    assert "taken as not named: 'GOOD' (flow meter)" in found(result, "instrument_unknown")[0].message


def test_a_failure_that_would_narrow_the_scatter_and_so_earn_moves_nothing():
    samples = gas_plant.samples(60, 50, 50, 50)
    dossier = gas_plant.dossier([*samples, check("2025-02-01", 42), check("2025-02-02")])
    content = content_of(dossier, *plant.YEAR_ONE)

    assert content.result.years == gas_plant.calculate(samples).years
    assert found(content.result, "check_failed") and found(content.result, "check_not_applied")  # noqa: PT018
    assert_summary_gives(values_of(build_workbook(content)), content.result, rel=1e-9)


def test_nor_does_one_that_would_narrow_a_zones_upper_bound():
    at_surface = [site.flux(99, 0.02, "2025-02-05"), *site.fluxes([0.05] * 13)]
    checks = [check("2025-02-04"), check("2025-02-05", 70), check("2025-02-06")]
    content = content_of(site.dossier(at_surface=at_surface, more=checks), *site.FIRST_QUARTER)

    assert content.result.reductions_tco2e == site.calculate(at_surface=at_surface).reductions_tco2e
    assert "as moving them would raise the result" in text_of(html_of(content))
    assert_summary_gives(values_of(build_workbook(content)), content.result, rel=1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_failed_checks_never_raise_the_reductions(seed):
    dossier = with_checks(case("aeration-small" if seed % 3 else "compost-one-percent"), Random(seed))
    start = dossier.project.start
    unchecked = dossier.model_copy(update={"readings": [r for r in dossier.readings if r.kind != "check"]})
    period = days(start, start.replace(month=6))
    moved, as_read = (engine.calculate(each, period, trace=False) for each in (dossier, unchecked))
    assert moved.reductions_tco2e <= as_read.reductions_tco2e


def test_the_report_counts_each_instruments_checks_and_prices_a_failure_and_an_excluded_one():
    checks = [
        check("2025-02-09", 50.2),
        check("2025-02-11", 55),
        check("2025-02-12", 80),
        check("2025-02-13"),
    ]
    dossier = site.dossier(more=checks)
    ledger = Ledger(dossier)
    ledger.exclude(dossier.readings[-2], "The span gas was empty.")
    content = content_of(ledger, *site.FIRST_QUARTER)

    [failure], [exclusion] = found(content.result, "check_failed"), content.amendment_effects
    text = text_of(html_of(content))
    assert "Days of use with none GOOD 3 1 10% 1 1 " in text
    assert f"to the side that earns less: 38 readings (2025-02-10). {failure.effect_tco2e:.1f}" in text
    assert exclusion.effect_tco2e > 0
    assert "The span gas was empty." in text


def test_a_flat_series_is_no_weak_fit_and_its_flux_is_what_it_was():
    def series(day, ppm=FLAT_PPM):
        return [site.chamber(point, ppm, day) for point in range(14)]

    in_campaign = [each for day in site.CAMPAIGN_DAYS for each in series(day, (2.0, 2.0, 2.1, 1.9, 2.1, 2.1))]
    dossier = site.dossier(at_surface=series(site.DAY), in_campaign=in_campaign)
    before, now = (engine.calculate(dossier, days(*site.FIRST_QUARTER), engine_version=v) for v in (5, 6))
    assert (len(found(before, "weak_chamber_fit")), found(now, "weak_chamber_fit")) == (2, [])
    assert (now.baseline_tco2e, now.project_tco2e) == (before.baseline_tco2e, before.project_tco2e)

    ways = (FLAT_PPM, (1.7, 2.2) * 3, (1.7, 2.3) * 3, FLAT_PPM[:5], (2.0, 2.02, 2.04, 2.06, 2.08, 2.1))
    fluxes = engine.chamber_fluxes(site.dossier(more=[site.chamber(0, ppm) for ppm in ways]).readings[-5:])
    told = [(each.weak_fit, each.no_detectable_flux) for each in fluxes.series]
    assert told == [(False, ["ch4"]), (False, ["ch4"]), (True, []), (True, []), (False, [])]
