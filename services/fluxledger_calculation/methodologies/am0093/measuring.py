"""All that a survey measured of one gas: the vents, and each zone's surface."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import partial
from math import fsum
from typing import NamedTuple

from fluxledger_calculation.accounting.findings import some_of
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.methodologies.am0093 import rulings
from fluxledger_calculation.methodologies.am0093.points import WEAK_IN_CAMPAIGN, points_by_zone
from fluxledger_calculation.methodologies.am0093.surface import measure_surface
from fluxledger_calculation.methodologies.am0093.surveys import AerationRun, Measured, Survey
from fluxledger_calculation.methodologies.am0093.vents import measure_vents
from fluxledger_calculation.tools.gas import Gas


class Site(NamedTuple):
    vents: Measured
    #: By zone.
    surface: dict[str, Measured]

    @property
    def surface_t_s(self) -> list[float]:
        return [measured.rate_t_s for measured in self.surface.values()]

    @property
    def surface_terms(self) -> tuple[list[float], list[float]]:
        """MC and SG of the zones that have them."""
        zones = self.surface.values()
        return [mc for z in zones for mc in z.contents_t_m3], [sg for z in zones for sg in z.volumes_m3]

    @property
    def other_surface_t_s(self) -> list[float]:
        return [rate for zone in self.surface.values() for rate in zone.other_t_s]

    @property
    def shortfalls(self) -> list[str]:
        return [part.shortfall for part in (self.vents, *self.surface.values()) if part.shortfall]


def carried_t(contents_t_m3: Values, volumes_m3: Values) -> float:
    """Σ MC · SG, over wells or zones."""
    return fsum([content * volume for content, volume in zip(contents_t_m3, volumes_m3, strict=True)])


def completed(sites: Sequence[Site]) -> list[Site]:
    """What advice supposes of each: every incomplete part as in the nearest survey that has it."""
    vents = _nearest_complete([site.vents for site in sites])
    zones = sites[0].surface if sites else {}
    surface = {zone: _nearest_complete([site.surface[zone] for site in sites]) for zone in zones}
    return [Site(vents[at], {zone: surface[zone][at] for zone in zones}) for at in range(len(sites))]


def _nearest_complete(parts: list[Measured]) -> list[Measured]:
    complete = [at for at, part in enumerate(parts) if not part.shortfall]

    def nearest(own: int) -> int:
        after = bisect_left(complete, own)
        return min(complete[max(after - 1, 0) : after + 1], key=lambda at: abs(at - own), default=own)

    # Surveys differ in length, so only a rate can be lent.
    return [parts[nearest(own)].as_rate() if part.shortfall else part for own, part in enumerate(parts)]


def measure_site(survey: Survey, gas: Gas, vent_option: int) -> Site:
    """Each part is kept on its own, so that a run without one cause redoes only what that cause touches."""
    run, key = survey.run, (survey.name, gas)
    run.record.rule(rulings.SAMPLE_SIZES)
    vents = run.once((*key, "vents"), partial(measure_vents, survey, gas, vent_option))
    points = points_by_zone(survey, gas)
    surface = {
        zone.zone: run.once(
            (*key, "surface", zone.zone), partial(measure_surface, survey, gas, zone, points[zone.zone])
        )
        for zone in run.project.zones
    }
    return Site(vents, surface)


def report_weak_fits(run: AerationRun, sites: Iterable[Site], *, in_campaign: bool) -> None:
    weak = {one.id: one for site in sites for zone in site.surface.values() for one in zone.weak_fits}
    if not weak:
        return
    when, counts = ("the baseline campaign", "zero") if in_campaign else ("the period's quarters", "fitted")
    listed = some_of((f"{one.point} on {one.day(run.project)}" for one in weak.values()), 4)
    run.findings.add(
        "weak_chamber_fit",
        "warning",
        f"In {when}, {len(weak):,} of the chamber series had under 6 points, or r² of 0.8 or less: {listed}. "
        f"Such a series counts as {counts}. Check the chamber's seal, and redo a weak series on the spot.",
        readings=list(weak),
        cause=WEAK_IN_CAMPAIGN if in_campaign else None,
    )
