"""A survey's readings at the vents, well by well."""

from collections import defaultdict
from datetime import date
from functools import partial
from operator import attrgetter
from typing import NamedTuple
from uuid import UUID

from fluxledger_calculation.accounting.readings import Taken
from fluxledger_calculation.methodologies.am0093.surveys import Survey
from fluxledger_calculation.tools.gas import Gas
from fluxledger_schemas.readings import VentReading


class AtWell(NamedTuple):
    """One well's readings, and their fields as columns.

    Readings lie scattered in memory, so that each pass over them is slow. The columns take only one.
    """

    taken: tuple[Taken[VentReading], ...]
    day: tuple[date, ...]
    id: tuple[UUID, ...]
    velocity_m_s: tuple[float, ...]
    ch4_pct: tuple[float, ...]
    n2o_ppm: tuple[float | None, ...]
    rh_pct: tuple[float | None, ...]
    pressure_hpa: tuple[float, ...]
    gas_temp_c: tuple[float, ...]
    flow_instrument: tuple[str | None, ...]
    gas_instrument: tuple[str | None, ...]


_FIELDS = attrgetter(*AtWell._fields[2:])


def readings_by_well(survey: Survey, gas: Gas) -> dict[str, AtWell]:
    """Those that count in this survey, and carry this gas."""
    return survey.run.once((survey.name, gas, "wells"), partial(_by_well, survey, gas))


def factors(survey: Survey, at: AtWell, column: str) -> list[float]:
    """The calibration factors of a well's readings, whose instrument `column` names."""
    if survey.run.calibration.has_cleared("vent", column, zip(getattr(at, column), at.day)):  # noqa: B905
        return [1.0] * len(at.day)
    return survey.calibration(at.taken, column)


def _by_well(survey: Survey, gas: Gas) -> dict[str, AtWell]:
    rows = defaultdict(list)
    for taken in survey.taken(VentReading):
        reading = taken.reading
        if gas == "ch4" or reading.n2o_ppm is not None:
            rows[reading.well].append((taken, taken.day) + _FIELDS(reading))  # noqa: RUF005
    existing = {well.well for well in survey.wells}
    return {well: AtWell._make(zip(*own)) for well, own in rows.items() if well in existing}  # noqa: B905
