"""Slow paths, by the work that they do rather than the time that they take."""

from datetime import date
from hashlib import sha256

import pytest
import shapely

from fluxledger_calculation import engine
from fluxledger_calculation.accounting.gains import Gains
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.methodologies.am0025.slices import composting_slices
from fluxledger_calculation.methodologies.am0093.emissions import slice_terms
from fluxledger_calculation.results.advice import MAX_YEARS_APART
from tests.calculation.am0025 import plant
from tests.calculation.am0093 import site
from tests.calculation.shorthand import days


def composting(years):
    """Every year has too few sorting samples, and too few of oxygen."""
    readings = [
        reading
        for year in range(2025, 2025 + years)
        for reading in (
            *plant.sortings(year, (50, 60, 70)),
            *plant.oxygen(year, samples=52, low=3),
            plant.delivery(date(year, 3, 1)),
        )
    ]
    periods = [{"from": "2025-01-01", "to": "2044-12-31", "adjustment_factor": 0}]
    return plant.dossier(readings, crediting_periods=periods)


def landfill(_):
    """Only its first quarter is complete."""
    return site.dossier()


def first(years):
    return days("2025-01-01", f"{2024 + years}-12-31")


def counting(monkeypatch, owner, name):
    calls, real = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: calls.append(given) or real(*given))
    return calls


@pytest.mark.parametrize("project", [landfill, composting])
def test_advice_takes_a_bounded_number_of_runs_however_many_the_years(monkeypatch, project):
    runs = counting(monkeypatch, Run, "supposing")

    engine.advise(project(16), first(16))

    assert len(runs) <= 2 * MAX_YEARS_APART + 5


def test_the_composition_of_early_years_is_one_loss():
    losses = engine.advise(composting(13), first(13)).losses

    titles = [loss.title for loss in losses if loss.code == "composition_precision"]
    assert len(titles) == 11
    assert "Imprecise composition in project year 3 and earlier ones" in titles


@pytest.mark.parametrize(("project", "slices_of"), [(landfill, slice_terms), (composting, composting_slices)])
@pytest.mark.parametrize("more_samples", [False, True])
def test_causes_priced_in_one_run_gain_what_each_would_alone(project, slices_of, more_samples):
    run = Run(project(2), first(2), trace=False)
    gains = Gains(run, slices_of, [terms.reductions for terms in slices_of(run)])
    local = [cause for cause in run.causes.met if cause.is_local]

    assert len(local) > 1
    assert gains.of_each(local, more_samples=more_samples) == {
        cause: gains.of_all([cause], more_samples=more_samples) for cause in local
    }


@pytest.mark.parametrize(
    ("east_deg", "digest"), [(0, "0f0db910a4c1"), (149.999, "718554c3e713")], ids=["30°", "across 180°"]
)
def test_a_plan_builds_no_tree_of_wells_for_each_zone_and_is_the_plan_that_its_seed_always_gave(
    monkeypatch, east_deg, digest
):
    zones = [site.ZONE | {"zone": name} for name in "ABC"]
    wells = [
        well | {"zone": "ABC"[n // 30], "lon": (well["lon"] + east_deg + 180) % 360 - 180}
        for n, well in enumerate(site.grid(90, spacing_m=12, columns=15))
    ]
    project = site.dossier(zones=zones, wells=wells).project
    trees = counting(monkeypatch, shapely, "STRtree")

    plan = engine.draw_plan(project, "surface", days(*site.FIRST_QUARTER), 42)

    explanation = plan.explanation.partition(" Reserves: ")[0]
    less_reserves = plan.model_copy(update={"reserves": None, "explanation": explanation})
    assert sha256(less_reserves.model_dump_json().encode()).hexdigest()[:12] == digest
    # One for the stops, and one for the reserves.
    assert len(trees) == 2
