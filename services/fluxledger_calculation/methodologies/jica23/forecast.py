"""The same waste in two landfills: an anaerobic one, and a semi-aerobic one."""

from dataclasses import replace

from fluxledger_calculation.accounting.findings import Findings
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.methodologies.jica23.equations import SYMBOLS
from fluxledger_calculation.tools.estimates import tables
from fluxledger_calculation.tools.estimates.forecast import (
    Factor,
    Forecast,
    YearTerms,
    estimate_inputs,
    required,
)
from fluxledger_calculation.tools.estimates.landfill import landfill_forecast
from fluxledger_calculation.tools.estimates.regions import REGIONS_2019
from fluxledger_calculation.tools.gwp import cited_potential
from fluxledger_schemas.methodologies.jica23 import Jica23Project
from fluxledger_schemas.trace import Ruling

_RULING = Ruling(
    code="ipcc_tables",
    text="The IPCC tables that JICA-23 cites stand in for its own appendix. Nappies, for which the IPCC "
    "gives no decay rate, take that of paper.",
)


def forecast(project: Jica23Project, record: Recorder, findings: Findings) -> Forecast:
    inputs, parameters = estimate_inputs(project.estimate), project.parameters
    if project.gwp not in (None, "AR4"):
        message = (
            f"The project pins the {project.gwp} warming potential, where JICA-23 uses 25. Remove `gwp`, "
            "unless the estimate's reader asks for that set."
        )
        findings.add("gwp_pinned", "warning", message)
    record.rule(_RULING)
    gwp_ch4 = record.given(cited_potential(project.gwp or "AR4", "ch4"))
    destroyed = record.given(SYMBOLS.own_or_none("destroyed_share", parameters.adjustment_factor))
    cover = required(parameters.oxidising_cover, "parameters.oxidising_cover")
    own_cover = parameters.project_oxidising_cover
    landfill = landfill_forecast(
        project,
        [YearTerms(project.start.year + offset, gwp_ch4, destroyed) for offset in range(inputs.years)],
        symbols=SYMBOLS,
        regions=REGIONS_2019,
        docf_of=lambda name: Factor.ranged("docf", tables.DOCF[name], tables.DOCF_SOURCE, name),
        source="JICA-23",
        phi=0.9,
        cover=cover,
        project_cover=cover if own_cover is None else own_cover,
    )
    return replace(landfill, representative_year=inputs.representative_year)
