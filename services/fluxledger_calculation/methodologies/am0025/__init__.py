"""AM0025: composting."""

from functools import partial

from fluxledger_calculation.accounting.failed_checks import with_no_gain_from_failures
from fluxledger_calculation.accounting.methodology import Methodology
from fluxledger_calculation.methodologies.am0025 import tables
from fluxledger_calculation.methodologies.am0025.forecast import REGIONS, forecast
from fluxledger_calculation.methodologies.am0025.plans import oxygen_plan, sorting_plan
from fluxledger_calculation.methodologies.am0025.review import assess, review
from fluxledger_calculation.methodologies.am0025.slices import composting_slices
from fluxledger_calculation.methodologies.am0025.tables import SYMBOLS
from fluxledger_calculation.tools.estimates.estimate import estimate_of, estimated_for_period
from fluxledger_schemas.calculations import ParameterInfo
from fluxledger_schemas.methodologies.am0025 import Am0025Project

_OWN_KINDS = ("delivery", "compost", "oxygen", "composition", "methane", "transport")
_ENERGY_KINDS = ("meter", "electricity", "fuel", "invoice")
_DEFAULTS = {
    "site_type": ("The landfill that the waste would have gone to", "unmanaged_shallow"),
    "lignin_included": ("Degradable carbon includes lignin", False),
    "methane_fraction": ("Methane fraction of landfill gas", tables.METHANE_FRACTION.value),
    "methane_fraction_bound": ("Take the methane fraction's lower bound", False),
    "fixed_one_percent": ("Fix project emissions at 1% of the baseline", False),
    "phi": ("Model correction factor, for the estimate", tables.PHI.value),
}
_PARAMETERS = [
    *(
        ParameterInfo(name=f"parameters.{name}", label=label, default=default, source=tables.SOURCE)
        for name, (label, default) in _DEFAULTS.items()
    ),
    *(
        ParameterInfo(
            name=f"parameters.k.{name}",
            label=f"Decay rate: {name.replace('_', ' and ')}",
            unit="1/yr",
            default=waste.k_per_year,
            source=tables.SOURCE,
        )
        for name, waste in tables.WASTE_TYPES.items()
    ),
    ParameterInfo(
        name="electricity.ef_tco2_mwh",
        label="Emission factor of electricity",
        unit="tCO₂/MWh",
        source="The grid's; 0.8 for a diesel generator",
    ),
]

METHODOLOGY: Methodology[Am0025Project] = Methodology(
    name="AM0025",
    title="Composting",
    summary="Organic waste is composted, where it would have rotted in a landfill.",
    version="composting-only revision",
    project_model=Am0025Project,
    symbols=SYMBOLS,
    tables=("waste", "instruments", "electricity", "fuels", "vehicles"),
    reading_kinds=(*_OWN_KINDS, *_ENERGY_KINDS, "check", "unmeasured"),
    parameters=_PARAMETERS,
    regions=tuple(REGIONS.rows),
    slices=with_no_gain_from_failures(composting_slices),
    review=review,
    assess=assess,
    estimate=lambda project: estimate_of(METHODOLOGY, forecast, project),
    estimated_tco2e=partial(estimated_for_period, forecast),
    plans={"oxygen": oxygen_plan, "sorting": sorting_plan},
)
