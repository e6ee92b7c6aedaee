"""EB48-13: the methane fraction of landfill gas, from periodic measurements."""

from fluxledger_calculation.accounting.methodology import Methodology
from fluxledger_calculation.methodologies.eb48.equations import SYMBOLS
from fluxledger_calculation.methodologies.eb48.schedule import schedule_plan
from fluxledger_calculation.methodologies.eb48.years import methane_fraction
from fluxledger_schemas.calculations import ParameterInfo
from fluxledger_schemas.methodologies.eb48 import Eb48Parameters, Eb48Project

_DEFAULTS = Eb48Parameters()

METHODOLOGY: Methodology[Eb48Project] = Methodology(
    title="Methane fraction from periodic measurements",
    summary="A yearly lower bound for a landfill gas project that has no continuous analyser.",
    version="EB 48, annex 13",
    project_model=Eb48Project,
    symbols=SYMBOLS,
    tables=("instruments",),
    parameters=(
        ParameterInfo(
            name="parameters.samples_per_year",
            label="Samples in a year's schedule",
            default=_DEFAULTS.samples_per_year,
            source="Our choice; EB48-13 asks for at least 4",
        ),
        ParameterInfo(
            name="parameters.due_within_hours",
            label="Leeway of a scheduled sample",
            unit="h",
            default=_DEFAULTS.due_within_hours,
            source="Our choice",
        ),
    ),
    calculate=lambda run: methane_fraction(METHODOLOGY, run),
    plans={"methane": schedule_plan},
)
