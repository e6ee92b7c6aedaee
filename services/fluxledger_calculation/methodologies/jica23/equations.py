"""JICA-23's symbols and equations. Its document does not number them, so each cites its section."""

from fluxledger_calculation.equations.notation import Symbols
from fluxledger_calculation.tools.estimates import equations

SYMBOLS = Symbols(
    equations.SYMBOLS,
    docf=("DOC_{f,j}", "", "Share of the degradable carbon that turns into gas"),
    mcf=("MCF_{BL}", "", "Methane correction factor"),
    baseline_tch4=("BE_{CH₄,SWDS,y}", "tCH₄", "Methane without the project"),
    destroyed_share=("AF", "", "Share of the methane that would have been destroyed anyway"),
    destroyed_tch4=("MF_{BL,y}", "tCH₄", "Methane that rules would have had flared"),
    ch4_tco2e=("PE_{CH₄,SWDS,y}", "tCO₂e", "Project emissions of methane"),
)
_BASELINE, _PROJECT = "JICA-23, section 3(1)", "JICA-23, section 3(2)"

SYMBOLS.adopt(equations.carbon_of_type, _BASELINE)
SYMBOLS.adopt(equations.baseline_methane, _BASELINE)
SYMBOLS.adopt(equations.estimated_destroyed, _BASELINE)
SYMBOLS.adopt(equations.estimated_baseline, _BASELINE)
SYMBOLS.adopt(equations.project_methane, _PROJECT)
SYMBOLS.adopt(equations.estimated_ch4, _PROJECT)


@SYMBOLS.equation("project_tco2e", _PROJECT)
def project_emissions(ch4_tco2e: float) -> float:
    """Only the landfill's methane counts: the method takes its nitrous oxide to be small."""
    return ch4_tco2e


@SYMBOLS.equation("reductions_tco2e", "JICA-23, section 3")
def emission_reductions(baseline_tco2e: float, project_tco2e: float) -> float:
    """What the anaerobic landfill would emit, less what the semi-aerobic one does. No leakage counts."""
    return baseline_tco2e - project_tco2e
