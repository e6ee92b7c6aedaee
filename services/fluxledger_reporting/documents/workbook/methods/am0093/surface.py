"""From a zone's points to the emission through its surface."""

from typing import Any

from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Cell, Row, Term, flag, listing
from fluxledger_reporting.documents.workbook.methods.am0093.points import Points, add_points
from fluxledger_reporting.documents.workbook.methods.am0093.site import STUDENT_T, Gas, Survey

_BOUNDS = listing(
    "Surface bounds",
    "The 95% bound of each quantity over a zone's points: the lower in the campaign, and else the upper.",
    "survey gas zone quantity",
    n="Points",
    mean="Their mean (AM0093 eq. 22 and 25)",
    deviation="Their standard deviation (eq. 23 and 26)",
    t=(STUDENT_T, "student_t(n)"),
    bound="The bound (eq. 24 and 27)",
)
_TOTALS = listing(
    "Surface totals",
    "Each zone's content and volume, from flux boxes, or else its rate, by the way that earns less. With no "
    "bound, or in the campaign with too few points, it counts nothing.",
    "survey gas zone",
    points="Points that were measured",
    needed="Points needed (AM0093 eq. 21)",
    short=flag(Formula("is_short(counted=points)")),
    area_m2=Term("surface_volume.area_m2"),
    content_t_m3=Term("gas_content_upper"),
    surface_m3=Term("surface_volume"),
    by_boxes_t_s="From flux and content, bounded separately",
    by_mass_t_s="From the bound of the mass flux",
    rate_t_s=Term("zone_surface_rate"),
)


def add_surface(survey: Survey) -> dict[Gas, list[Row]]:
    """By gas, a row for each zone."""
    points, zones = add_points(survey), survey.site.zones
    return {
        gas: [_add_zone(survey, gas, zone, points[gas, zone]) for zone in zones] for gas in survey.options
    }


def _add_zone(survey: Survey, gas: Gas, zone: str, points: Points) -> Row:
    def bound(key: str, quantity: str, at: list[Row]) -> Cell:
        statistics = {
            "n": Formula(f"COUNT(at.{quantity})"),
            "mean": Formula(f"{key}_mean(values=at.{quantity}, samples=n)"),
            "deviation": Formula(f"{key}_deviation(values=at.{quantity}, samples=n)"),
            "bound": Formula(f"{key}_{survey.side}(samples=n)"),
        }
        return survey.add(_BOUNDS, gas, zone=zone, quantity=quantity, at=at, **statistics)["bound"]

    given: dict[str, Any] = {}
    if len(points.boxed) > 1:
        given["bound_gas_flux_m3_m2_s"] = bound("gas_flux", "gas_m3_m2_s", points.boxed)
        content = bound("gas_content", "content_t_m3", points.boxed)
        if points.only_boxes:
            given |= {"content_t_m3": content, "surface_m3": survey.if_complete("surface_volume()")}
        else:
            given |= {"bound_content_t_m3": content, "by_boxes_t_s": Formula("zone_box_rate()")}
    if not points.only_boxes and len(points.rows) > 1:
        earning_less = "campaign_surface_rate" if survey.in_campaign else "zone_surface_rate"
        given["bound_mass_flux_mg_m2_s"] = bound("mass_flux", "mass_mg_m2_s", points.rows)
        given["by_mass_t_s"] = Formula("zone_mass_rate()")
        given["rate_t_s"] = survey.if_complete(f"{earning_less}(way_t_s=(by_boxes_t_s, by_mass_t_s))")
    return survey.add(
        _TOTALS,
        gas,
        zone=zone,
        at=points.rows,
        points=Formula(f"COUNT(at.{'gas_m3_m2_s' if points.only_boxes else 'mass_mg_m2_s'})"),
        needed=survey.site.zones[zone]["points_needed"],
        area_m2=survey.site.zones[zone]["area_m2"],
        **given,
    )
