"""From each reading at the surface, made in any of the three ways, to the flux at its point."""

from collections import defaultdict
from typing import Any, NamedTuple

from fluxledger_reporting.documents.workbook.book import Taken
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Row, Term, flag, listing, records
from fluxledger_reporting.documents.workbook.methods.am0093.site import OF_GAS, Gas, Survey
from fluxledger_schemas.readings import ChamberReading, SurfaceReading

_SURFACE = records(
    "surface",
    "Readings at the surface, from a flux box or as a mass flux, by quarter or month, zone and point.",
    "survey zone point taken_at gas_flux_m3_m2_s ch4_pct n2o_ppm gas_temp_c pressure_hpa ch4_flux_mg_m2_s "
    "n2o_flux_mg_m2_s flow_instrument gas_instrument",
    flow_factor=flag("Calibration factor of the gas flux", usual=1),
    gas_factor=flag("Calibration factor of the gas", usual=1),
    normal_m3_m2_s=Term("box_gas_flux"),
    ch4_t_m3="Methane in the gas, at those conditions",
    n2o_t_m3="Nitrous oxide in the gas, at those conditions",
    ch4_mg_m2_s="Methane as a mass flux; uptake counts as zero",
    n2o_mg_m2_s="Nitrous oxide as a mass flux; uptake counts as zero",
)
_CHAMBERS = records(
    "chambers",
    "Closed-chamber series, a row for each point in time. A series' size stands in its first row.",
    "survey zone point taken_at elapsed_s ch4_ppm n2o_ppm volume_m3 area_m2 gas_temp_c pressure_hpa "
    "gas_instrument",
)
_FITS = listing(
    "Chamber fits",
    "Each chamber series as a mass flux. A weak fit counts as fitted, but as zero in the baseline campaign.",
    "survey gas zone point",
    values=Term("lacks_a_line.points"),
    slope_ppm_s=Term("chamber_slope"),
    r2=Term("lacks_a_line.r2"),
    weak=flag(Formula("lacks_a_line(points=values)")),
    gas_temp_c=(Term("chamber_flux.temp_c"), "mean(series.gas_temp_c)"),
    pressure_hpa=(Term("chamber_flux.pressure_hpa"), "mean(series.pressure_hpa)"),
    fitted_mg_m2_s=Term("chamber_flux"),
    gas_factor=flag("Calibration factor", usual=1),
    counted_mg_m2_s=Term("outward_flux"),
)
_POINTS = listing(
    "Surface points",
    "Each point of the surface, with its repeats averaged. Those with flux boxes come first in their zone.",
    "survey gas zone point",
    gas_m3_m2_s=Term("point_gas_flux"),
    content_t_m3=Term("point_content"),
    mass_mg_m2_s=Term("point_mass_flux"),
)
#: By gas and zone, and then by point.
_Rows = dict[tuple[Gas, str], dict[str, list[Row]]]


class Points(NamedTuple):
    """A zone's rows for one gas."""

    rows: list[Row]
    #: Those that have flux-box readings.
    boxed: list[Row]
    only_boxes: bool


def add_points(survey: Survey) -> dict[tuple[Gas, str], Points]:
    """By gas and zone."""
    readings, fits = _add_surface(survey), _add_chambers(survey)
    places = [(gas, zone) for gas in survey.options for zone in survey.site.zones]
    return {place: _add_zone(survey, *place, readings[place], fits[place]) for place in places}


def _add_zone(
    survey: Survey, gas: Gas, zone: str, readings: dict[str, list[Row]], fits: dict[str, list[Row]]
) -> Points:
    boxed = {point for point, rows in readings.items() if any(map(_is_box, rows))}
    only_boxes = not fits and all(_is_box(row) for rows in readings.values() for row in rows)
    rows = []
    for point in sorted(readings.keys() | fits.keys(), key=lambda point: (point not in boxed, point)):
        given: dict[str, Any] = {"readings": readings.get(point), "fits": fits.get(point)}
        if not only_boxes:
            ranges = {"readings": f"readings.{gas}_mg_m2_s", "fits": "fits.counted_mg_m2_s"}
            fluxes = ", ".join(ranges[way] for way in ranges if given[way])
            given["mass_mg_m2_s"] = Formula(f"point_mass_flux(outward_flux=({fluxes}))")
        if point in boxed:
            given["gas_m3_m2_s"] = Formula("point_gas_flux(box_gas_flux=readings.normal_m3_m2_s)")
            given["content_t_m3"] = Formula(f"point_content(box_content=readings.{gas}_t_m3)")
        rows.append(survey.add(_POINTS, gas, zone=zone, point=point, **given))
    return Points(rows, rows[: len(boxed)], only_boxes)


def _is_box(row: Row) -> bool:
    return row["gas_flux_m3_m2_s"].value is not None


def _add_surface(survey: Survey) -> _Rows:
    """At each point, the readings with N2O come first, so that they adjoin."""
    taken = survey.taken(SurfaceReading)
    mixed = {one.reading.zone for one in taken if one.reading.gas_flux_m3_m2_s is None}
    mixed |= {one.reading.zone for one in survey.taken(ChamberReading)}
    rows: _Rows = defaultdict(lambda: defaultdict(list))
    for one in sorted(taken, key=lambda one: (one.reading.zone, one.reading.point, _lacks_n2o(one.reading))):
        reading = one.reading
        gases = [gas for gas in survey.options if gas == "ch4" or not _lacks_n2o(reading)]
        given: dict[str, Any] = {"gas_factor": survey.factor(one, "gas_instrument")}
        if reading.gas_flux_m3_m2_s is None:
            given |= {f"{gas}_mg_m2_s": _outward(f"{gas}_flux_mg_m2_s") for gas in gases}
        else:
            given["flow_factor"] = survey.factor(one, "flow_instrument")
            given["normal_m3_m2_s"] = Formula("box_gas_flux(calibration=flow_factor, temp_c=gas_temp_c)")
            for gas in gases:
                given[f"{gas}_t_m3"] = Formula(f"box_content({OF_GAS[gas]}, calibration=gas_factor)")
                mass = _outward(
                    f"box_mass_flux({OF_GAS[gas]}, temp_c=gas_temp_c)", "flow_factor * gas_factor"
                )
                given[f"{gas}_mg_m2_s"] = mass if reading.zone in mixed else None
        row = survey.site.book.add_reading(_SURFACE, one, survey=survey.name, **given)
        for gas in gases:
            rows[gas, reading.zone][reading.point].append(row)
    return rows


def _lacks_n2o(reading: SurfaceReading) -> bool:
    return reading.n2o_ppm is None and reading.n2o_flux_mg_m2_s is None


def _outward(flux: str, factor: str = "gas_factor") -> Formula:
    return Formula(f"outward_flux(mass_flux_mg_m2_s={flux}, calibration={factor})")


def _add_chambers(survey: Survey) -> _Rows:
    """Gives the fits."""
    add, later = survey.site.book.add_reading, {"volume_m3": None, "area_m2": None}
    series = []
    for one in sorted(survey.taken(ChamberReading), key=lambda one: (one.reading.zone, one.reading.point)):
        times = range(len(one.reading.elapsed_s))
        series.append(
            (one, [add(_CHAMBERS, one, n, survey=survey.name, **(later if n else {})) for n in times])
        )
    fits: _Rows = defaultdict(lambda: defaultdict(list))
    for gas in survey.options:
        for one, rows in series:
            if (one.reading.id, gas) in survey.site.fitted:
                fits[gas, one.reading.zone][one.reading.point].append(_add_fit(survey, gas, one, rows))
    return fits


def _add_fit(survey: Survey, gas: Gas, taken: Taken[ChamberReading], series: list[Row]) -> Row:
    ppm, fitted = f"series.{gas}_ppm", "fitted_mg_m2_s"
    return survey.add(
        _FITS,
        gas,
        zone=taken.reading.zone,
        point=taken.reading.point,
        series=series,
        chamber=series[0],
        values=Formula(f"COUNT({ppm})"),
        slope_ppm_s=Formula(f"chamber_slope(elapsed_s=series.elapsed_s, ppm={ppm})"),
        r2=Formula(f"r_squared(series.elapsed_s, {ppm})"),
        fitted_mg_m2_s=Formula(
            f"chamber_flux(temp_c=gas_temp_c, molar_mass_g_mol={gas}_g_mol, volume_m3=chamber.volume_m3, "
            "footprint_m2=chamber.area_m2)"
        ),
        gas_factor=survey.factor(taken, "gas_instrument"),
        counted_mg_m2_s=_outward(
            f"weak_campaign_flux(mass_flux_mg_m2_s={fitted}, points=values)" if survey.in_campaign else fitted
        ),
    )
