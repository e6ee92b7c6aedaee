import pytest

from fluxledger_calculation import engine
from fluxledger_reporting.reports.cad_trust import cad_trust_export
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.project import ReportTexts
from tests.reporting.projects import days
from tests.support.reports import case

TEXTS = {
    "registry": "R",
    "link": "https://r.example/1",
    "validation_body": "W",
    "verification_body": "V",
    "host_country": "Malaysia",
}
REQUIRED = {
    "methodology": "methodologyCode methodologyName",
    "project": "projectRegistryName projectId projectName projectLink projectSector projectType "
    "projectStatus projectStatusDate projectUnitMetric",
    "project-methodology": "cadTrustProjectId cadTrustMethodologyId",
    "validation": "validationId validationType validationBody cadTrustProjectId",
    "verification": "verificationId verificationBody verificationStartDate verificationEndDate "
    "cadTrustProjectId cadTrustValidationId",
    "location": "locationCountry cadTrustProjectId",
    "estimation": "estimationStartDate estimationEndDate estimationUnitCount cadTrustProjectId",
    "issuance": "issuanceId cadTrustVerificationId cadTrustProjectMethodologyId cadTrustLocationId",
    "unit": "unitVintageYear unitCount unitType unitMetric cadTrustIssuanceId",
}


@pytest.fixture(scope="module")
def result():
    calculated = engine.calculate(case("aeration-gaps"), days("2023-07-01", "2025-06-30"), trace=False)
    return calculated.model_copy(update={"estimated_reductions_tco2e": 2_500.7})


def export(result, number=1, version=1, **texts):
    project = case("aeration-gaps").project.model_copy(update={"report": ReportTexts(**TEXTS | texts)})
    return cad_trust_export(project, result, "gaps-v1", "2025-08-01", number=number, version=version)


def field(exported, name):
    return next(record.fields[name] for record in exported.records if name in record.fields)


@pytest.fixture(scope="module")
def records(result):
    return export(result).records


def test_each_record_has_its_required_fields_and_refers_only_to_earlier_ones(records):
    assert list(dict.fromkeys(record.type for record in records)) == list(REQUIRED)
    for index, record in enumerate(records):
        given = record.fields | record.references
        assert all(given[name] for name in REQUIRED[record.type].split())
        assert set(record.references.values()) <= {earlier.key for earlier in records[:index]}


def test_the_units_are_whole_credits_by_vintage_that_add_up_to_the_report(records, result):
    units = {
        unit.fields["unitVintageYear"]: unit.fields["unitCount"] for unit in records if unit.type == "unit"
    }

    assert units == pytest.approx({2023: 427.1, 2024: 805.4, 2025: 726.0}, abs=1.5)
    assert sum(units.values()) == result.creditable_tco2e


@pytest.mark.parametrize(("number", "version"), [(2, 1), (1, 2)])
def test_a_later_report_does_not_make_the_projects_records_again(result, records, number, version):
    later = export(result, number=number, version=version)

    assert {record.type for record in later.records} == {"verification", "estimation", "issuance", "unit"}
    assert sorted(later.existing_records + later.records, key=records.index) == records
    assert any("don't issue the units of both" in caution for caution in later.cautions) == (version > 1)


def test_a_validation_is_never_made_up(result):
    exported = export(result, validation_body=None)

    assert "validation" not in exported.model_dump_json(include={"records"}).lower()
    assert "report.validation_body" in exported.cautions[-1]


@pytest.mark.parametrize(
    ("written", "listed"),
    [("Vietnam", "Viet Nam"), ("CÔTE D’IVOIRE", "Cote d'Ivoire"), ("Kenya", "Kenya"), ("中国", "中国")],
)
def test_a_country_is_spelt_as_the_nodes_list_has_it(result, written, listed):
    assert field(export(result, host_country=written), "locationCountry") == listed


def test_a_link_is_a_strict_uri_or_is_refused(result):
    exported = export(result, link="https://r.example/dự án/1?a=b|c&d=%20")
    assert field(exported, "projectLink") == "https://r.example/d%E1%BB%B1%20%C3%A1n/1?a=b%7Cc&d=%20"
    for link in ("r.example/1", "r.example:8080/1", "see the registry", f"https://r.example/{'ự' * 60}"):
        with pytest.raises(BadInputError, match=r"report\.link"):
            export(result, link=link)
