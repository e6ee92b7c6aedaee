"""Tonnes over the weighbridge, corrected for its calibration."""

from typing import Any

from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.equations.notation import Equation
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_schemas.readings import CompostReading, DeliveryReading
from fluxledger_schemas.spans import Span


def weighed(
    run: Run[Any],
    record: Recorder,
    equation: Equation[...],
    model: type[DeliveryReading | CompostReading],
    span: Span,
) -> float:
    """Waste earns and compost costs, so a doubtful weight moves down for one and up for the other."""
    factors = run.calibration.lowered if model is DeliveryReading else run.calibration.raised

    def total() -> float:
        tickets = run.readings.taken(model, span.first_day, span.last_day)
        ids = [taken.reading.id for taken in tickets] if record.enabled else []
        tonnes = [taken.reading.net_t for taken in tickets]
        return record.using(ids)(equation, tonnes, factors(tickets, "instrument"))

    return run.once((equation.key, span), total)
