"""An issued report as Climate Action Data Trust records. Serial numbers are the registry's to create."""

from math import floor

from pydantic import JsonValue

from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.reports import CadTrustExport, CadTrustRecord
from fluxledger_schemas.results import Reductions

_METHODOLOGY_NAMES = {
    "AM0093": "Avoidance of landfill gas emissions by passive aeration of landfills",
    "AM0025": "Avoided emissions from organic waste composting at landfill sites",
}
_TEXTS_NEEDED = ("registry", "link", "verification_body", "host_country")
_OF_PROJECT = {"cadTrustProjectId": "project"}


def cad_trust_export(project: Project, result: Reductions, issuance_id: str, made_on: str) -> CadTrustExport:
    """`project` gives the texts; every number is the report's own."""
    _check_texts(project)
    texts = project.report
    records = [
        _record(
            "methodology",
            methodologyCode=result.methodology,
            methodologyName=_METHODOLOGY_NAMES.get(result.methodology, result.methodology),
            methodologyVersion=result.methodology_version,
        ),
        _record(
            "project",
            projectRegistryName=texts.registry,
            projectId=texts.registry_reference or project.id,
            projectName=project.name,
            projectLink=texts.link,
            projectSector=["Waste handling and disposal"],
            projectType=["Methane avoidance"],
            projectStatus="Registered" if texts.registry_reference else "Listed",
            projectStatusDate=made_on,
            projectUnitMetric="tCO2e",
        ),
        _record("project-methodology", _OF_PROJECT | {"cadTrustMethodologyId": "methodology"}),
        _record(
            "verification",
            _OF_PROJECT,
            verificationId=issuance_id,
            verificationBody=texts.verification_body,
            **_days("verification", result.period),
        ),
        _record("location", _OF_PROJECT, locationCountry=texts.host_country),
        *_estimation(result),
        _record(
            "issuance",
            {
                "cadTrustVerificationId": "verification",
                "cadTrustProjectMethodologyId": "project-methodology",
                "cadTrustLocationId": "location",
            },
            issuanceId=issuance_id,
        ),
        *_units(result),
    ]
    return CadTrustExport(records=records)


def _check_texts(project: Project) -> None:
    if missing := [f"report.{name}" for name in _TEXTS_NEEDED if getattr(project.report, name) is None]:
        raise BadInputError(f"a registry needs these texts, which the project lacks: {', '.join(missing)}")


def _estimation(result: Reductions) -> list[CadTrustRecord]:
    """None for a project with no ex ante estimate: a made-up one would go on the public record."""
    if result.estimated_reductions_tco2e is None:
        return []
    count = floor(max(0, result.estimated_reductions_tco2e))
    return [
        _record("estimation", _OF_PROJECT, estimationUnitCount=count, **_days("estimation", result.period))
    ]


def _units(result: Reductions) -> list[CadTrustRecord]:
    return [
        CadTrustRecord(
            type="unit",
            key=f"unit-{vintage.year}",
            fields={
                "unitVintageYear": vintage.year,
                "unitCount": vintage.creditable_tco2e,
                "unitType": "Avoidance - technical",
                "unitMetric": "tCO2e",
            },
            references={"cadTrustIssuanceId": "issuance"},
        )
        for vintage in result.vintages
        if vintage.creditable_tco2e > 0
    ]


def _days(prefix: str, period: Period) -> dict[str, JsonValue]:
    return {f"{prefix}StartDate": str(period.first_day), f"{prefix}EndDate": str(period.last_day)}


def _record(kind: str, references: dict[str, str] | None = None, /, **fields: JsonValue) -> CadTrustRecord:
    return CadTrustRecord.model_validate(
        {"type": kind, "key": kind, "fields": fields, "references": references or {}}
    )
