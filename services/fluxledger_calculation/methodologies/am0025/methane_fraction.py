"""F: the methane fraction of the landfill gas that the waste would have made."""

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.findings import counted
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.methodologies.am0025.equations import lowest_methane_fraction
from fluxledger_calculation.methodologies.am0025.tables import METHANE_FRACTION, SYMBOLS
from fluxledger_calculation.tools.landfill_gas import (
    MEAN,
    has_bound,
    lower_bound,
    measured_fractions,
    methane_fraction_mean,
)
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.readings import MethaneReading
from fluxledger_schemas.spans import project_year_span
from fluxledger_schemas.trace import Ruling

_MORE_SAMPLES = 12
_BOUND = Cause(
    "methane_fraction_bound",
    "Lower bound of the methane fraction",
    f"Measure the landfill's methane fraction {_MORE_SAMPLES} more times a year",
    _MORE_SAMPLES,
)
_TOO_FEW = Cause(
    "methane_fraction_samples",
    "Under four measurements of the methane fraction in a year",
    "Measure the landfill's methane fraction at least every quarter",
)
_RULING = Ruling(
    code="methane_fraction_bound",
    text="The project asks for a bounded methane fraction. A year with four or more measurements takes their "
    "lower 95% bound; one with fewer takes the lowest of its measurements and the fall-back value.",
)


def methane_fraction_of_year(run: Run[Am0025Project], year: int) -> float:
    parameters, record = run.project.parameters, run.record.at(project_year=year)
    span = project_year_span(run.project.start, year)
    readings = [taken.reading for taken in run.readings.taken(MethaneReading, span.first_day, span.last_day)]
    fall_back = METHANE_FRACTION.unless(parameters.methane_fraction)
    if not readings:
        return run.record.given(fall_back)

    values = measured_fractions(run, record, readings)
    source = counted(len(values), "measurement")
    if parameters.methane_fraction_bound:
        run.record.rule(_RULING)
    if parameters.methane_fraction_bound and has_bound(len(values)):
        fraction = lower_bound(
            run, record, values, record(methane_fraction_mean, values, len(values)), _BOUND
        )
    elif parameters.methane_fraction_bound and run.bears(_TOO_FEW):
        fraction = record(lowest_methane_fraction, [*values, run.record.given(fall_back)])
    else:
        fraction = record(MEAN, values)
    equipment = sorted({reading.instrument for reading in readings if reading.instrument})
    variable = SYMBOLS["methane_fraction"]
    record.parameter("methane_fraction", variable, fraction, source, frequency="Yearly", equipment=equipment)
    return fraction
