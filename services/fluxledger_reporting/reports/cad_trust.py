"""An issued report as Climate Action Data Trust records. Serial numbers are the registry's to create."""

from collections.abc import Iterator
from math import floor
from typing import get_args
from urllib.parse import quote

from pydantic import HttpUrl, JsonValue, ValidationError

from fluxledger_reporting.reports.countries import listed_country
from fluxledger_schemas.base import Period
from fluxledger_schemas.ledger import ReportDecision
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.project import ReportTexts
from fluxledger_schemas.reports import CadTrustExport, CadTrustRecord
from fluxledger_schemas.results import Reductions

_TEXTS_NEEDED = ("registry", "link", "verification_body", "host_country")
_MAX_LINK_CHARACTERS = 500
_OF_PROJECT = {"cadTrustProjectId": "project"}


def cad_trust_export(
    project: Project,
    result: Reductions,
    issuance_id: str,
    made_on: str,
    *,
    number: int = 1,
    version: int = 1,
    accepted: ReportDecision | None = None,
) -> CadTrustExport:
    """`project` gives the texts; every number is the report's own."""
    _check_texts(project)
    of_project = _project_records(project, result, made_on)
    of_report = _report_records(project.report, result, issuance_id)
    is_first = (number, version) == (1, 1)
    return CadTrustExport(
        records=sorted(of_project + of_report, key=_place) if is_first else of_report,
        existing_records=[] if is_first else of_project,
        cautions=list(_cautions(project.report, is_first=is_first, version=version, accepted=accepted)),
    )


def _project_records(project: Project, result: Reductions, made_on: str) -> list[CadTrustRecord]:
    """Those that a node holds once, however many reports follow."""
    texts = project.report
    project_id = texts.registry_reference or project.id
    validation = _record(
        "validation",
        _OF_PROJECT,
        validationId=f"{project_id}-validation",
        validationType="Validation of Project Design Document",
        validationBody=texts.validation_body,
    )
    return [
        _record(
            "methodology",
            methodologyCode=result.methodology,
            methodologyName=project.registry_title or result.methodology,
            methodologyVersion=result.methodology_version,
        ),
        _record(
            "project",
            projectRegistryName=texts.registry,
            projectId=project_id,
            projectName=project.name,
            projectLink=_as_uri(texts.link or ""),
            projectSector=["Waste handling and disposal"],
            projectType=["Methane avoidance"],
            projectStatus="Registered" if texts.registry_reference else "Listed",
            projectStatusDate=made_on,
            projectUnitMetric="tCO2e",
        ),
        _record("project-methodology", _OF_PROJECT | {"cadTrustMethodologyId": "methodology"}),
        *([validation] if texts.validation_body else []),
        _record("location", _OF_PROJECT, locationCountry=listed_country(texts.host_country or "")),
    ]


def _report_records(texts: ReportTexts, result: Reductions, issuance_id: str) -> list[CadTrustRecord]:
    return [
        _record(
            "verification",
            _OF_PROJECT | ({"cadTrustValidationId": "validation"} if texts.validation_body else {}),
            verificationId=issuance_id,
            verificationBody=texts.verification_body,
            **_days("verification", result.period),
        ),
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


def _place(record: CadTrustRecord) -> int:
    """The model lists the types in the order in which a node takes them."""
    return get_args(CadTrustRecord.model_fields["type"].annotation).index(record.type)


def _cautions(
    texts: ReportTexts, *, is_first: bool, version: int, accepted: ReportDecision | None
) -> Iterator[str]:
    yield (
        "A node takes the country and the validation and verification bodies only as its own lists spell "
        "them, and those change. Compare them with its GET /v2/governance/meta/pickList."
    )
    if not texts.validation_body:
        yield "There is no validation record, which the data model asks for. Give report.validation_body."
    if not is_first:
        yield "The existing_records came with the first report. Create only any that the node lacks."
    if version > 1:
        yield (
            f"This is version {version}. If an earlier version was sent, these records replace its own: "
            "don't issue the units of both."
        )
    if accepted:
        moved = f"{accepted.effect_on('reductions_tco2e'):+,.2f} tCO2e"
        yield (
            f"These are the figures as issued. A later change of {moved} was accepted as immaterial by "
            f"{accepted.by}: {accepted.reason}"
        )


def _check_texts(project: Project) -> None:
    if missing := [f"report.{name}" for name in _TEXTS_NEEDED if getattr(project.report, name) is None]:
        raise BadInputError(f"a registry needs these texts, which the project lacks: {', '.join(missing)}")


def _as_uri(link: str) -> str:
    """A node takes only a strict URI: with its scheme, and with spaces and accents encoded."""
    try:
        uri = quote(str(HttpUrl(link)), safe="%/:?#@!$&'()*+,;=")
    except ValidationError as error:
        raise BadInputError(
            f"report.link: a registry needs a whole address, with its https://, and '{link}' is not one"
        ) from error
    if len(uri) > _MAX_LINK_CHARACTERS:
        raise BadInputError(f"report.link: a registry takes {_MAX_LINK_CHARACTERS} characters, once encoded")
    return uri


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
