"""All that a survey measured of one gas, as the terms of AM0093 eq. 2 to 5 and 11."""

from typing import Any

from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.methods.am0093.site import Gas, Survey
from fluxledger_reporting.documents.workbook.methods.am0093.surface import add_surface
from fluxledger_reporting.documents.workbook.methods.am0093.vents import add_vents

_SURFACE = "bound_content_t_m3=surface.content_t_m3, surface_m3=surface.surface_m3"
_BY_WELLS = f"by_wells(content_t_m3=wells.content_t_m3, vented_m3=wells.vented_m3, {_SURFACE})"
_BY_SAMPLE = f"by_sample(vented_t=vents.vented_t, {_SURFACE})"


def measure(survey: Survey) -> dict[Gas, dict[str, Any]]:
    """By gas, what the survey's row of emissions is given."""
    surface, measured = add_surface(survey), {}
    for gas, vents in add_vents(survey).items():
        way = _BY_SAMPLE if vents.is_sample else _BY_WELLS
        stated = Formula(f"month_{way}" if survey.in_campaign else f"quarter_{gas}_{way}")
        rows = {"vents": vents.total, "wells": vents.wells, "surface": surface[gas]}
        measured[gas] = {"stated_tco2e": stated, **rows, **vars(survey.days)}
    return measured
