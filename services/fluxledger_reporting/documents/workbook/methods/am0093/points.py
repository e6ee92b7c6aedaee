"""From each reading at the surface, made in any of the three ways, to the flux at its point."""

from collections import defaultdict
from typing import Any, NamedTuple

from fluxledger_reporting.documents.workbook.book import Taken
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Row, flag, records, workings
from fluxledger_reporting.documents.workbook.methods.am0093.site import (
    FRACTION,
    GAS_NAMES,
    MOLAR_MASS_G_MOL,
    MOLES_M3,
    Gas,
    Survey,
    carrying,
)
from fluxledger_schemas.readings import ChamberReading, SurfaceReading

_SHORTEST_SERIES_S = 1e-3

_SURFACE = records(
    "surface",
    "Readings at the surface, from a flux box or as a mass flux, by quarter or month, zone and point.",
    "survey zone point taken_at gas_flux_m3_m2_s ch4_pct n2o_ppm gas_temp_c pressure_hpa ch4_flux_mg_m2_s "
    "n2o_flux_mg_m2_s flow_instrument gas_instrument",
    flow_factor=flag("Calibration factor of the gas flux", usual=1),
    gas_factor=flag("Calibration factor of the gas", usual=1),
    normal_m3_m2_s="Gas flux at 0 °C and 1,013.25 hPa; inflow counts as zero",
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
_FITS = workings(
    "Chamber fits",
    "Each chamber series as a mass flux. A weak fit counts as fitted, but as zero in the baseline campaign.",
    survey="",
    gas="",
    zone="",
    point="",
    values="Concentrations in the series",
    slope_ppm_s="Least-squares slope",
    r2="r² of that line",
    weak=flag("1 with under 6 values, or r² of 0.8 or less", "IF(OR(values < 6, r2 <= 0.8), 1, 0)"),
    gas_temp_c=("Mean temperature", "AVERAGE(series.gas_temp_c)"),
    pressure_hpa=("Mean pressure", "AVERAGE(series.pressure_hpa)"),
    fitted_mg_m2_s="Mass flux, as fitted",
    gas_factor=flag("Calibration factor", usual=1),
    counted_mg_m2_s="Mass flux that counts; uptake counts as zero",
)
_POINTS = workings(
    "Surface points",
    "Each point of the surface, with its repeats averaged.",
    survey="",
    gas="",
    zone="",
    point="",
    gas_m3_m2_s="Gas flux from flux boxes, at normal conditions",
    content_t_m3="Gas content from flux boxes, at normal conditions",
    mass_mg_m2_s="Mass flux, from readings of any way",
)
_NORMAL_FLUX = Formula(
    "MAX(0, gas_flux_m3_m2_s) * flow_factor * pressure_hpa / 1013.25 * 273.15 / (gas_temp_c + 273.15)"
)


class Points(NamedTuple):
    """A zone's rows for one gas."""

    rows: list[Row]
    #: How many have flux-box readings.
    boxed: int
    only_boxes: bool


def add_points(survey: Survey) -> dict[tuple[Gas, str], Points]:
    """By gas and zone."""
    surface, chambers = _add_surface(survey), _add_chambers(survey)
    found = {}
    for gas in survey.options:
        for zone in survey.site.zones:
            readings = {
                point: kept
                for point, rows in surface[zone].items()
                if (kept := carrying(gas, rows, "n2o_ppm", "n2o_flux_mg_m2_s"))
            }
            fits = {
                point: fitted
                for point, repeats in chambers[zone].items()
                if (
                    fitted := [
                        _add_fit(survey, gas, *one) for one in repeats if _has_line(one[0].reading, gas)
                    ]
                )
            }
            found[gas, zone] = _add_zone(survey, gas, zone, readings, fits)
    return found


def _add_zone(
    survey: Survey, gas: Gas, zone: str, readings: dict[str, list[Row]], fits: dict[str, list[Row]]
) -> Points:
    boxed = {point for point, rows in readings.items() if any(map(_is_box, rows))}
    only_boxes = not fits and all(_is_box(row) for rows in readings.values() for row in rows)
    rows = []
    for point in sorted(readings.keys() | fits.keys()):
        given: dict[str, Any] = {"readings": readings.get(point), "fits": fits.get(point)}
        if not only_boxes:
            ranges = {"readings": f"readings.{gas}_mg_m2_s", "fits": "fits.counted_mg_m2_s"}
            given["mass_mg_m2_s"] = Formula(
                f"AVERAGE({', '.join(ranges[way] for way in ranges if given[way])})"
            )
        if point in boxed:
            given["gas_m3_m2_s"] = Formula("AVERAGE(readings.normal_m3_m2_s)")
            given["content_t_m3"] = Formula(f"AVERAGE(readings.{gas}_t_m3)")
        place = {"survey": survey.name, "gas": GAS_NAMES[gas], "zone": zone, "point": point}
        rows.append(survey.site.book.add(_POINTS, **place, **given))
    return Points(rows, len(boxed), only_boxes)


def _is_box(row: Row) -> bool:
    return row["gas_flux_m3_m2_s"].value is not None


def _add_surface(survey: Survey) -> dict[str, dict[str, list[Row]]]:
    """By zone and point."""
    taken = survey.taken(SurfaceReading)
    mixed = {one.reading.zone for one in taken if one.reading.gas_flux_m3_m2_s is None}
    mixed |= {one.reading.zone for one in survey.taken(ChamberReading)}
    rows: dict[str, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for one in sorted(
        taken, key=lambda one: (one.reading.zone, one.reading.point, not _has_n2o(one.reading))
    ):
        reading = one.reading
        given: dict[str, Any] = {"gas_factor": survey.factor(one, "gas_instrument")}
        if reading.gas_flux_m3_m2_s is not None:
            given |= {
                "flow_factor": survey.factor(one, "flow_instrument"),
                "normal_m3_m2_s": _NORMAL_FLUX,
            }
        for gas in survey.options:
            if gas == "ch4" or _has_n2o(reading):
                given |= _of_a_gas(reading, gas, as_mass=reading.zone in mixed)
        row = survey.site.book.add_reading(_SURFACE, one, survey=survey.name, **given)
        rows[reading.zone][reading.point].append(row)
    return rows


def _has_n2o(reading: SurfaceReading) -> bool:
    return reading.n2o_ppm is not None or reading.n2o_flux_mg_m2_s is not None


def _of_a_gas(reading: SurfaceReading, gas: Gas, *, as_mass: bool) -> dict[str, Any]:
    if reading.gas_flux_m3_m2_s is None:
        return {f"{gas}_mg_m2_s": Formula(f"MAX(0, {gas}_flux_mg_m2_s) * gas_factor")}
    normal_moles_m3 = "101325 / (8.314462618 * 273.15)"
    content = f"{FRACTION[gas]} * gas_factor * {normal_moles_m3} * {MOLAR_MASS_G_MOL[gas]} * 1E-6"
    mass = Formula(f"normal_m3_m2_s * {gas}_t_m3 * 1E9") if as_mass else None
    return {f"{gas}_t_m3": Formula(content), f"{gas}_mg_m2_s": mass}


def _add_chambers(survey: Survey) -> dict[str, dict[str, list[tuple[Taken[ChamberReading], list[Row]]]]]:
    """By zone and point, each series with its rows."""
    found: dict[str, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for one in sorted(survey.taken(ChamberReading), key=lambda one: (one.reading.zone, one.reading.point)):
        book, later = survey.site.book, {"volume_m3": None, "area_m2": None}
        rows = [
            book.add_reading(_CHAMBERS, one, number, survey=survey.name, **(later if number else {}))
            for number in range(len(one.reading.elapsed_s))
        ]
        found[one.reading.zone][one.reading.point].append((one, rows))
    return found


def _has_line(series: ChamberReading, gas: Gas) -> bool:
    values = series.ch4_ppm if gas == "ch4" else series.n2o_ppm or []
    times = [seconds for seconds, ppm in zip(series.elapsed_s, values, strict=False) if ppm is not None]
    return bool(times) and max(times) - min(times) >= _SHORTEST_SERIES_S


def _add_fit(survey: Survey, gas: Gas, taken: Taken[ChamberReading], series: list[Row]) -> Row:
    ppm, counted = f"series.{gas}_ppm", "MAX(0, fitted_mg_m2_s) * gas_factor"
    return survey.site.book.add(
        _FITS,
        survey=survey.name,
        gas=GAS_NAMES[gas],
        zone=taken.reading.zone,
        point=taken.reading.point,
        series=series,
        chamber=series[0],
        values=Formula(f"COUNT({ppm})"),
        slope_ppm_s=Formula(f"SLOPE({ppm}, series.elapsed_s)"),
        r2=Formula(f"IF(MAX({ppm}) == MIN({ppm}), 0, RSQ({ppm}, series.elapsed_s))"),
        fitted_mg_m2_s=Formula(
            f"slope_ppm_s * {MOLES_M3} * {MOLAR_MASS_G_MOL[gas]} * chamber.volume_m3 / chamber.area_m2 / 1000"
        ),
        gas_factor=survey.factor(taken, "gas_instrument"),
        counted_mg_m2_s=Formula(f"IF(weak == 1, 0, {counted})" if survey.in_campaign else counted),
    )
