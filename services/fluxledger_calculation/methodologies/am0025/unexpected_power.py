"""Electricity that is recorded at a plant which says that it has none, and so gives no emission factor."""

from collections.abc import Sequence

from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.tools.electricity import SYMBOLS
from fluxledger_calculation.tools.meters import electricity_uses
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.readings import ElectricityReading, MeterReading
from fluxledger_schemas.spans import Span

STAND_IN = SYMBOLS.cite(
    "ef_tco2_mwh", 1.3, "Ruling: the CDM electricity tool's conservative default, as the project gives none"
)


def lacks_factor(run: Run[Am0025Project]) -> bool:
    own, taken = run.project.electricity, run.readings.taken
    is_recorded = bool(taken(ElectricityReading) or taken(MeterReading))
    return own.source == "none" and own.ef_tco2_mwh is None and is_recorded


def report_missing_factor(run: Run[Am0025Project], slices: Sequence[Span]) -> None:
    if not lacks_factor(run):
        return
    uses = [
        use
        for use in electricity_uses(run)
        if any(part.shared_days(use.first_day, use.last_day) for part in slices)
    ]
    if uses:
        run.findings.add(
            "electricity_factor_missing",
            "blocking",
            f"The project says that it uses no electricity, but has {uses[0]}. It counts at "
            f"{STAND_IN.value} tCO2/MWh. Give the electricity's source and emission factor, or exclude "
            "what was recorded by mistake.",
            readings=list(dict.fromkeys(reading for use in uses for reading in use.readings)),
        )
