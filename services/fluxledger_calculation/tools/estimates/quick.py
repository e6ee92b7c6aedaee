"""A first look at a site, from its tonnage, region and climate. The rest is assumed, and said to be."""

from datetime import date
from typing import Any

from fluxledger_calculation.accounting.methodology import FirstLook, Methodology
from fluxledger_schemas.base import FIRST_YEAR, LAST_YEAR
from fluxledger_schemas.estimates import Estimate, QuickEstimateRequest
from fluxledger_schemas.methodologies import PROJECT, Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.results import Finding

COVERED = "Its cover oxidises a tenth of the methane, with the project and without."


def quick_estimate(methodology: Methodology[Any], request: QuickEstimateRequest) -> Estimate:
    """Warnings about a project's set-up mean nothing yet, so the assumptions take their place."""
    if not (methodology.first_look and methodology.estimate):
        raise BadInputError(f"methodology: {methodology.name} has no quick estimate")
    look = methodology.first_look(request)
    estimate = methodology.estimate(_assumed_project(request, look))
    site = f"Without the project, the site is {request.site_type.replace('_', ' ')} and destroys no methane."
    findings = [finding for finding in estimate.findings if finding.severity == "blocking"]
    findings += [Finding(code="assumed", severity="info", message=text) for text in (site, *look.assumptions)]
    return estimate.model_copy(update={"findings": findings, "conditions": []})


def _assumed_project(request: QuickEstimateRequest, look: FirstLook) -> Project:
    start = request.start_year
    years = look.waste_years or range(start, start + request.years)
    if years[0] < FIRST_YEAR or years[-1] > LAST_YEAR:
        raise BadInputError(f"start_year: the waste's years would reach outside {FIRST_YEAR} to {LAST_YEAR}")
    return PROJECT.validate_python(
        {
            "id": "quick-estimate",
            "name": "Quick estimate",
            "methodology": request.methodology,
            "timezone": "UTC",
            "start": date(start, 1, 1),
            "parameters": {"site_type": request.site_type, **look.parameters},
            "estimate": {"years": request.years, "region": request.region, **look.estimate},
            "waste": [{"year": year, "tonnes": request.tonnes_year} for year in years],
        }
    )
