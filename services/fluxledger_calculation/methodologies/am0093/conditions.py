"""Whether AM0093 applies to the project."""

from collections import defaultdict
from math import fsum

from fluxledger_calculation.accounting.findings import Findings
from fluxledger_calculation.accounting.methodology import Assessment
from fluxledger_calculation.methodologies.am0093.defaults import ENFORCED_FROM_PCT
from fluxledger_calculation.methodologies.am0093.surveys import wells_of
from fluxledger_calculation.methodologies.am0093.wellfield import (
    density_condition,
    reckoned_volume_m3,
    spacing_condition,
)
from fluxledger_calculation.tools.eligibility import assess_workings
from fluxledger_schemas.methodologies.am0093 import AM0093_SCENARIOS, Am0093Project
from fluxledger_schemas.results import Condition

_NOT_APPLICABLE = "AM0093 does not apply to such a site; correct the declaration if it is wrong."


def assess(project: Am0093Project, findings: Findings) -> Assessment:
    declared, workings = assess_declarations(project, findings)
    return Assessment([*declared, _regulation(project, findings), *_wellfield(project, findings)], workings)


def assess_declarations(project: Am0093Project, findings: Findings) -> Assessment:
    """The conditions that need no monitoring input, which are all that an estimate checks."""
    site = _site_conditions(project, findings)
    conditions, workings = assess_workings(
        project.eligibility, project.declarations, findings, scenarios=AM0093_SCENARIOS, passing=("LFG2",)
    )
    return Assessment([*site, *conditions], workings)


def _site_conditions(project: Am0093Project, findings: Findings) -> list[Condition]:
    declared = project.declarations

    def condition(key: str, code: str, title: str, *, wanted: bool, unless: str | None = None) -> Condition:
        value = getattr(declared, key)
        if value is None:
            return findings.undeclared(key, code, title)
        evidence = f"The project declares `{key} = {str(value).lower()}`."
        if value != wanted and unless:
            return findings.condition(code, title, True, f"{evidence} It was established practice: {unless}")
        return findings.condition(code, title, value == wanted, evidence, _NOT_APPLICABLE)

    return [
        condition(
            "closed", "not_closed", "The landfill, or each of the project's cells, is closed", wanted=True
        ),
        condition(
            "gas_collection",
            "gas_collection",
            "No gas is collected during the baseline campaign or the project",
            wanted=False,
        ),
        condition(
            "leachate_recirculation",
            "leachate_recirculation",
            "No leachate is recirculated in the baseline campaign, unless that has been done for five years",
            wanted=False,
            unless=declared.recirculation_practice,
        ),
    ]


def _regulation(project: Am0093Project, findings: Findings) -> Condition:
    code = "regulation_enforced"
    title = f"Compliance with any flaring rule is under {ENFORCED_FROM_PCT}% in the first crediting period"
    if not project.crediting_periods:
        return findings.condition(code, title, None, "There is no crediting period yet.")
    rate_pct = project.crediting_periods[0].compliance_rate_pct
    return findings.condition(
        code,
        title,
        rate_pct < ENFORCED_FROM_PCT,
        f"National compliance is {rate_pct:g}% in the first crediting period.",
        "AM0093 does not apply where flaring is enforced; check the rate against its source.",
    )


def _wellfield(project: Am0093Project, findings: Findings) -> list[Condition]:
    if not project.zones:
        return [
            findings.condition(code, title, None, "There is no zone yet.")
            for code, title in (
                ("well_spacing", "Spacing of the wells"),
                ("well_density", "Density of the wells"),
            )
        ]
    wells, by_zone = wells_of(project, in_campaign=False), defaultdict(list)
    for well in wells:
        by_zone[well.zone].append(well)
    volume_m3 = fsum(reckoned_volume_m3(zone.area_m2, zone.volume_m3) for zone in project.zones)
    by_place: list[tuple[str | None, Condition]] = [
        *((z.zone, spacing_condition(z.zone, z.area_m2, by_zone[z.zone])) for z in project.zones),
        (None, density_condition(volume_m3, len(wells))),
    ]
    for zone, check in by_place:
        if not check.met:
            message = f"{check.evidence} Add wells, or correct the site's tables; a layout can be proposed."
            findings.add(check.code, "blocking", message, zone=zone)
    return [check for _, check in by_place]
