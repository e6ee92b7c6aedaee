"""The zones and wells, and the surveys in which they were measured."""

from typing import Any, Literal

from fluxledger_reporting.documents.workbook.book import Book, R, Taken
from fluxledger_reporting.documents.workbook.calibration import Calibration
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Cell, Layout, Row, Term, listing, records
from fluxledger_schemas.methodologies.am0093 import Am0093Project
from fluxledger_schemas.spans import Span

Gas = Literal["ch4", "n2o"]
Side = Literal["lower", "upper"]

GAS_NAMES: dict[Gas, str] = {"ch4": "CH₄", "n2o": "N₂O"}
#: What the gas law takes from a reading's own columns.
OF_GAS: dict[Gas, str] = {
    "ch4": "fraction=ch4_pct / 100, molar_mass_g_mol=ch4_g_mol",
    "n2o": "fraction=n2o_ppm / 1E6, molar_mass_g_mol=n2o_g_mol",
}
STUDENT_T = Term("vent_flux_upper.t")

_ZONES = records(
    "zones",
    "The landfill's zones, from the site survey.",
    "zone area_m2 waste_t volume_m3 waste_age_years",
    points_needed=("Surface points needed (AM0093 eq. 21)", "points_needed(point_sample=points_to_sample())"),
)
_WELLS = records(
    "wells",
    "The wells: those of the baseline campaign alone, then of both phases, then of the project alone.",
    "well zone diameter_m lat lon phase",
    area_m2=Formula("well_area()"),
)
_SURVEYS = listing(
    "Surveys",
    "The months of the baseline campaign and the quarters, each of which is measured once.",
    "survey first_day last_day",
    days=("Its days", "last_day - first_day + 1"),
    seconds=Formula("survey_seconds(survey_days=days)"),
)


class Site:
    def __init__(self, book: Book, project: Am0093Project) -> None:
        self.book, self.project = book, project
        self.zones = {zone.zone: book.add(_ZONES, **dict(zone)) for zone in project.zones}
        # In this order, the wells of either phase adjoin.
        wells = sorted(project.wells, key=lambda well: ("baseline", "both", "project").index(well.phase))
        self.wells = {well.well: book.add(_WELLS, **dict(well)) for well in wells}
        self.calibration = Calibration(book)
        slopes = (figure for figure in book.trace.figures if figure.equation == "chamber_slope")
        #: Each chamber series, with each gas for which it has enough values for a slope.
        self.fitted = {(slope.readings[0], slope.place.gas) for slope in slopes}


class Survey:
    """A calendar quarter of the project, or a month of the baseline campaign."""

    def __init__(self, site: Site, name: str, days: Span, options: dict[Gas, int], side: Side) -> None:
        """`options` has, by each gas that is measured, its option for the vents. `side` is of its bounds."""
        self.site, self.name, self.days, self.options, self.side = site, name, days, options, side
        self.in_campaign = side == "lower"
        self.row = site.book.add(_SURVEYS, survey=name, **vars(days))

    def add(self, layout: Layout, gas: Gas, /, **given: Any) -> Row:
        place = {"survey": self.name, "gas": GAS_NAMES[gas], "seconds": self.row["seconds"]}
        return self.site.book.add(layout, **place, **given)

    def if_complete(self, formula: str) -> Formula:
        """In the campaign, what a row that is `short` has measured counts as nothing."""
        return Formula(f"0 if short else {formula}" if self.in_campaign else formula)

    @property
    def wells(self) -> dict[str, Row]:
        absent = "project" if self.in_campaign else "baseline"
        return {name: row for name, row in self.site.wells.items() if row["phase"].value != absent}

    def taken(self, model: type[R]) -> list[Taken[R]]:
        return self.site.book.taken(model, self.days.first_day, self.days.last_day)

    def factor(self, taken: Taken[R], column: str) -> Cell:
        return self.site.calibration.factor(taken, column, "lowered" if self.in_campaign else "raised")
