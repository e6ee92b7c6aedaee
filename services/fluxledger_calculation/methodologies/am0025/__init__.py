"""AM0025: composting."""

from functools import partial

from fluxledger_calculation.accounting.failed_checks import with_no_gain_from_failures
from fluxledger_calculation.accounting.methodology import FirstLook, Methodology
from fluxledger_calculation.methodologies.am0025 import tables
from fluxledger_calculation.methodologies.am0025.forecast import REGIONS, forecast
from fluxledger_calculation.methodologies.am0025.plans import oxygen_plan, sorting_plan
from fluxledger_calculation.methodologies.am0025.review import assess, review
from fluxledger_calculation.methodologies.am0025.slices import composting_slices
from fluxledger_calculation.methodologies.am0025.tables import SYMBOLS
from fluxledger_calculation.tools.estimates.estimate import estimate_of, estimated_for_period
from fluxledger_schemas.calculations import ParameterInfo
from fluxledger_schemas.estimates import QuickEstimateRequest
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.problems import BadInputError

_COMPOST_YIELD = 0.3
_ANAEROBIC_SHARE = 0.1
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


def _first_look(request: QuickEstimateRequest) -> FirstLook:
    if request.site_type == "semi_aerobic":
        raise BadInputError("site_type: AM0025 has no semi-aerobic baseline")
    return FirstLook(
        parameters={},
        estimate={"compost_yield": _COMPOST_YIELD, "anaerobic_share": _ANAEROBIC_SHARE},
        assumptions=(
            f"A tonne of waste gives {_COMPOST_YIELD} t of compost, and {_ANAEROBIC_SHARE:.0%} of it lacks "
            "oxygen.",
            "The plant uses no electricity or fuel, and adds no transport.",
            "The climate plays no part: AM0025 has one set of decay rates.",
        ),
    )


METHODOLOGY: Methodology[Am0025Project] = Methodology(
    title="Composting",
    summary="Organic waste is composted, where it would have rotted in a landfill.",
    version="composting-only revision",
    project_model=Am0025Project,
    symbols=SYMBOLS,
    tables=("waste", "instruments", "electricity", "fuels", "vehicles"),
    parameters=_PARAMETERS,
    regions=tuple(REGIONS.rows),
    slices=with_no_gain_from_failures(composting_slices),
    review=review,
    assess=assess,
    estimate=lambda project: estimate_of(METHODOLOGY, forecast, project),
    first_look=_first_look,
    estimated_tco2e=partial(estimated_for_period, forecast),
    plans={"oxygen": oxygen_plan, "sorting": sorting_plan},
)
