"""A first look at a site, from its tonnage, region and climate. The rest is assumed, and said to be."""

from datetime import date
from typing import Any

from fluxledger_schemas.base import FIRST_YEAR, LAST_YEAR
from fluxledger_schemas.estimates import Estimate, QuickEstimateRequest
from fluxledger_schemas.methodologies import PROJECT, Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.results import Finding

_TIPPING_YEARS = 15
_COMPOST_YIELD = 0.3
_ANAEROBIC_SHARE = 0.1


def assumed_project(request: QuickEstimateRequest) -> Project:
    start = request.start_year
    years = range(start, start + request.years)
    parameters: dict[str, Any] = {"site_type": request.site_type}
    estimate: dict[str, Any] = {"years": request.years, "region": request.region}
    if request.methodology == "AM0025":
        if request.site_type == "semi_aerobic":
            raise BadInputError("site_type: AM0025 has no semi-aerobic baseline")
        estimate |= {"compost_yield": _COMPOST_YIELD, "anaerobic_share": _ANAEROBIC_SHARE}
    else:
        parameters |= {"climate": request.climate, "oxidising_cover": True}
    if request.methodology == "AM0093":
        parameters["captured_fraction"] = 0
        years = range(start - _TIPPING_YEARS, start)
    if years[0] < FIRST_YEAR or years[-1] > LAST_YEAR:
        raise BadInputError(f"start_year: the waste's years would reach outside {FIRST_YEAR} to {LAST_YEAR}")
    return PROJECT.validate_python(
        {
            "id": "quick-estimate",
            "name": "Quick estimate",
            "methodology": request.methodology,
            "timezone": "UTC",
            "start": date(start, 1, 1),
            "parameters": parameters,
            "estimate": estimate,
            "waste": [{"year": year, "tonnes": request.tonnes_year} for year in years],
        }
    )


def with_assumptions(request: QuickEstimateRequest, estimate: Estimate) -> Estimate:
    """Warnings about a project's set-up mean nothing yet, so the assumptions take their place."""
    site = f"Without the project, the site is {request.site_type.replace('_', ' ')} and destroys no methane."
    covered = "Its cover oxidises a tenth of the methane, with the project and without."
    assumptions = {
        "JICA-23": [site, covered, "The same tonnage is tipped in every year."],
        "AM0093": [
            site,
            covered,
            f"That tonnage was tipped in each of the {_TIPPING_YEARS} years before the start.",
            "The project uses no electricity or fuel.",
        ],
        "AM0025": [
            site,
            f"A tonne of waste gives {_COMPOST_YIELD} t of compost, and {_ANAEROBIC_SHARE:.0%} of it lacks "
            "oxygen.",
            "The plant uses no electricity or fuel, and adds no transport.",
            "The climate plays no part: AM0025 has one set of decay rates.",
        ],
    }[request.methodology]
    findings = [finding for finding in estimate.findings if finding.severity == "blocking"]
    findings += [Finding(code="assumed", severity="info", message=text) for text in assumptions]
    return estimate.model_copy(update={"findings": findings, "conditions": []})
