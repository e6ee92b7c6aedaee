import pytest

from fluxledger_calculation import engine
from fluxledger_reporting.reports.cad_trust import cad_trust_export
from fluxledger_schemas.project import ReportTexts
from tests.reporting.projects import days
from tests.support.reports import case

REQUIRED = {
    "methodology": "methodologyCode methodologyName",
    "project": "projectRegistryName projectId projectName projectLink projectSector projectType "
    "projectStatus projectStatusDate projectUnitMetric",
    "project-methodology": "cadTrustProjectId cadTrustMethodologyId",
    "verification": "verificationId verificationBody verificationStartDate verificationEndDate "
    "cadTrustProjectId",
    "location": "locationCountry cadTrustProjectId",
    "estimation": "estimationStartDate estimationEndDate estimationUnitCount cadTrustProjectId",
    "issuance": "issuanceId cadTrustVerificationId cadTrustProjectMethodologyId cadTrustLocationId",
    "unit": "unitVintageYear unitCount unitType unitMetric cadTrustIssuanceId",
}


@pytest.fixture(scope="module")
def result():
    calculated = engine.calculate(case("aeration-gaps"), days("2023-07-01", "2025-06-30"), trace=False)
    return calculated.model_copy(update={"estimated_reductions_tco2e": 2_500.7})


@pytest.fixture(scope="module")
def records(result):
    texts = ReportTexts(
        registry="R", link="https://r.example/1", verification_body="V", host_country="Malaysia"
    )
    project = case("aeration-gaps").project.model_copy(update={"report": texts})
    return cad_trust_export(project, result, "gaps-v1", "2025-08-01").records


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
