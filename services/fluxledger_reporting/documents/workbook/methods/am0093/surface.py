"""From a zone's points to the emission through its surface."""

from typing import Any

from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Row, flag, workings
from fluxledger_reporting.documents.workbook.methods.am0093.points import Points, add_points
from fluxledger_reporting.documents.workbook.methods.am0093.site import GAS_NAMES, SIDE, Gas, Survey

_BOUNDS = workings(
    "Surface bounds",
    "The 95% bound of each quantity over a zone's points.",
    survey="",
    gas="",
    zone="",
    quantity="",
    side=SIDE,
    n="Points",
    mean="Their mean",
    deviation="s: their standard deviation",
    t=("Student's t, two-sided 95%", "TINV(0.05, n - 1)"),
    bound=("The bound, never below zero", "MAX(0, mean + side * t * deviation / SQRT(n))"),
)
_TOTALS = workings(
    "Surface totals",
    "The emission through each zone's surface. With under two points, or in the campaign with too few, it "
    "is zero. A zone that was measured in several ways takes the one that earns less.",
    survey="",
    gas="",
    zone="",
    points="Points that were measured",
    needed="Points needed (eq. 21)",
    short=flag("1 if there are too few", "IF(points < needed, 1, 0)"),
    area_m2="The zone's area",
    by_boxes_t_s="Flux and content bounded separately (eq. 22-28)",
    by_mass_t_s="From the bound of the mass flux",
    rate_t_s="Emission through the surface",
)


def add_surface(survey: Survey) -> dict[Gas, list[Row]]:
    """By gas, a row for each zone."""
    points = add_points(survey)
    return {
        gas: [_add_zone(survey, gas, zone, points[gas, zone]) for zone in survey.site.zones]
        for gas in survey.options
    }


def _add_zone(survey: Survey, gas: Gas, zone: str, points: Points) -> Row:
    book, place = survey.site.book, {"survey": survey.name, "gas": GAS_NAMES[gas], "zone": zone}

    def bound(quantity: str) -> Row:
        functions = {"n": "COUNT", "mean": "AVERAGE", "deviation": "STDEV"}
        statistics = {name: Formula(f"{function}(at.{quantity})") for name, function in functions.items()}
        return book.add(_BOUNDS, **place, quantity=quantity, side=survey.side, at=points.rows, **statistics)

    given: dict[str, Any] = {}
    if points.boxed >= 2:
        given |= {"flux": bound("gas_m3_m2_s"), "content": bound("content_t_m3")}
        given["by_boxes_t_s"] = Formula("area_m2 * flux.bound * content.bound")
    if not points.only_boxes and len(points.rows) >= 2:
        given |= {"mass": bound("mass_mg_m2_s"), "by_mass_t_s": Formula("area_m2 * mass.bound * 1E-9")}
    fewest, earns_less = ("needed", "MIN") if survey.in_campaign else ("2", "MAX")
    return book.add(
        _TOTALS,
        **place,
        **given,
        at=points.rows,
        points=Formula(f"COUNT(at.{'gas_m3_m2_s' if points.only_boxes else 'mass_mg_m2_s'})"),
        needed=survey.site.zones[zone]["points_needed"],
        area_m2=survey.site.zones[zone]["area_m2"],
        rate_t_s=Formula(f"IF(points < {fewest}, 0, {earns_less}(by_boxes_t_s, by_mass_t_s))"),
    )
