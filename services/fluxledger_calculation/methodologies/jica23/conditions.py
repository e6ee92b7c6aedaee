"""Where JICA-23 applies."""

from fluxledger_calculation.accounting.findings import Findings, some_of
from fluxledger_calculation.accounting.methodology import Assessment
from fluxledger_schemas.methodologies.jica23 import Jica23Declarations, Jica23Parameters, Jica23Project
from fluxledger_schemas.results import Condition

_SHALLOWEST_M = 5
_MARKS = {
    "permeable_cover": "The cover lets air through",
    "leachate_outlets_uncapped": "The leachate outlets are uncapped",
    "leachate_outlets_not_submerged": "The leachate outlets are not under water",
    "regulating_pond": "The site has a regulating pond",
    "gas_vents_uncapped": "The gas vents are uncapped",
    "leachate_pipes_joined_to_vents": "The leachate pipes are joined to the gas vents",
}


def assess(project: Jica23Project, findings: Findings) -> Assessment:
    declared = project.declarations
    site, gas = _baseline_site(project.parameters, findings), _gas_collection(declared, findings)
    return Assessment([site, gas, *_marks(declared, findings)])


def _baseline_site(parameters: Jica23Parameters, findings: Findings) -> Condition:
    site_type, depth_m = parameters.site_type, parameters.depth_m
    met: bool | None = site_type in ("managed_anaerobic", "unmanaged_deep")
    evidence = f"The baseline's site type is {site_type}."
    if site_type is None:
        met, evidence = None, "The baseline's site type is not given."
    elif site_type == "managed_anaerobic" and depth_m is None:
        met, evidence = None, "The baseline is a managed anaerobic site, whose depth is not given."
        message = (
            f"The baseline's depth was not checked. Give `depth_m`: it must be {_SHALLOWEST_M} m or more."
        )
        findings.add("check_skipped", "info", message)
    elif site_type == "managed_anaerobic" and depth_m is not None:
        met, evidence = (
            depth_m >= _SHALLOWEST_M,
            f"The baseline is a managed anaerobic site, {depth_m:g} m deep.",
        )
    title = f"The baseline is a managed anaerobic site of {_SHALLOWEST_M} m or more, or a deep unmanaged one"
    remedy = f"JICA-23 needs managed_anaerobic, {_SHALLOWEST_M} m deep or more, or unmanaged_deep."
    return findings.condition("baseline_site", title, met, evidence, remedy)


def _gas_collection(declared: Jica23Declarations, findings: Findings) -> Condition:
    title = "No gas is recovered, with or without the project"
    if declared.gas_collection is None:
        return findings.undeclared("gas_collection", "gas_collection", title, "warning")
    evidence = "Gas recovery is declared." if declared.gas_collection else "Declared."
    remedy = "JICA-23 does not cover a site that recovers gas."
    return findings.condition("gas_collection", title, not declared.gas_collection, evidence, remedy)


def _marks(declared: Jica23Declarations, findings: Findings) -> list[Condition]:
    answers: dict[str, bool | None] = {key: getattr(declared, key) for key in _MARKS}
    if missing := [f"`{key}`" for key, met in answers.items() if met is None]:
        message = f"The project does not declare {some_of(missing)}. Add each to [declarations]."
        findings.add("undeclared", "warning", message)
    remedy = "A well-managed semi-aerobic site has all six marks: change the design."
    return [
        findings.condition(
            "not_well_managed",
            _MARKS[key],
            met,
            {None: "Not declared.", True: "Declared.", False: f"`{key}` is declared false."}[met],
            remedy,
        )
        for key, met in answers.items()
    ]
