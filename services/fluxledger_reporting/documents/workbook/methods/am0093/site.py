"""The zones and wells, and the surveys in which they were measured."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from fluxledger_reporting.documents.workbook.book import Book, R, Taken
from fluxledger_reporting.documents.workbook.calibration import Calibration
from fluxledger_reporting.documents.workbook.grid.sheets import Cell, Row, records
from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies.am0093 import Am0093Project

Gas = Literal["ch4", "n2o"]

GAS_NAMES: dict[Gas, str] = {"ch4": "CH₄", "n2o": "N₂O"}
MOLAR_MASS_G_MOL: dict[Gas, float] = {"ch4": 16.04, "n2o": 44.02}
#: The volume fraction, from a reading's own column.
FRACTION: dict[Gas, str] = {"ch4": "ch4_pct / 100", "n2o": "n2o_ppm / 1E6"}
#: Moles in a cubic metre at a row's pressure and temperature, by the ideal gas law.
MOLES_M3 = "pressure_hpa * 100 / (8.314462618 * (gas_temp_c + 273.15))"
SIDE = "1 takes the upper bound; −1, in the campaign, the lower"


def sample_size(area_m2: str) -> str:
    """AM0093 eq. 15 and 21, to the nearest whole number. The inner rounding drops a float's last bits."""
    return f"ROUND(ROUND(6 + 0.15 * SQRT({area_m2}), 9), 0)"


_ZONES = records(
    "zones",
    "The landfill's zones, from the site survey.",
    "zone area_m2 waste_t volume_m3 waste_age_years",
    points_needed=("Surface points needed (eq. 21)", sample_size("area_m2")),
)
_WELLS = records(
    "wells",
    "The wells: those of the baseline campaign alone, then of both phases, then of the project alone.",
    "well zone diameter_m lat lon phase",
    area_m2=("A: the pipe's cross-section", "PI() * diameter_m**2 / 4"),
)


class Site:
    def __init__(self, book: Book, project: Am0093Project) -> None:
        self.book, self.project = book, project
        self.zones = {zone.zone: book.add(_ZONES, **dict(zone)) for zone in project.zones}
        # In this order, the wells of either phase adjoin.
        wells = sorted(project.wells, key=lambda well: ("baseline", "both", "project").index(well.phase))
        self.wells = {well.well: book.add(_WELLS, **dict(well)) for well in wells}
        self.calibration = Calibration(book)


@dataclass(frozen=True)
class Survey:
    """A calendar quarter of the project, or a month of the baseline campaign."""

    site: Site
    name: str
    days: Period
    in_campaign: bool
    #: By each gas that is measured, its option for the vents.
    options: dict[Gas, int]

    @property
    def side(self) -> int:
        return -1 if self.in_campaign else 1

    @property
    def wells(self) -> dict[str, Row]:
        absent = "project" if self.in_campaign else "baseline"
        return {name: row for name, row in self.site.wells.items() if row["phase"].value != absent}

    def taken(self, model: type[R]) -> list[Taken[R]]:
        return self.site.book.taken(model, self.days.first_day, self.days.last_day)

    def factor(self, taken: Taken[R], column: str) -> Cell:
        return self.site.calibration.factor(taken, column, "lowered" if self.in_campaign else "raised")


class Measured(NamedTuple):
    """A survey's rows for one gas. Each has `rate_t_s` and `short`."""

    vents: Row
    zones: list[Row]


def carrying(gas: Gas, rows: Iterable[Row], *columns: str) -> list[Row]:
    """The rows of readings that have this gas, in one of these columns for N2O. They were added first."""
    return [row for row in rows if gas == "ch4" or any(row[name].value is not None for name in columns)]
