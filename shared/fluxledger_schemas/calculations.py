"""What the calculation service is asked."""

from pydantic import Field

from fluxledger_schemas.base import NonNegative, Period
from fluxledger_schemas.dossier import Dossier


class CalculationRequest(Period):
    dossier: Dossier
    credited_before_tco2e: NonNegative | None = Field(
        default=None,
        description="The credits of the earlier reports, which set the deficit. Absent where there are none.",
    )
    trace: bool = True
