"""What a workbook holds."""

from io import BytesIO

import openpyxl
import pytest

from fluxledger_reporting.documents.workbook import build_workbook
from fluxledger_reporting.documents.workbook.grid import xlsx
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.trace import OWN_STEP
from tests.reporting.workbook import variants
from tests.reporting.workbook.spreadsheets import assert_summary_gives, table_of, values_of
from tests.support.reports import Ledger, case, content_of, with_project

TOTALS = ["baseline_tco2e", "project_tco2e", "leakage_tco2e", "withheld_tco2e", "reductions_tco2e"]


@pytest.fixture(scope="module")
def content():
    return content_of(case("aeration-gaps"), "2023-07-01", "2023-07-31")


@pytest.fixture(scope="module")
def workbook(content):
    return build_workbook(content)


def test_the_summary_comes_first_with_a_formula_for_each_total(workbook):
    first = openpyxl.load_workbook(BytesIO(workbook), read_only=True).worksheets[0]
    rows = list(first.iter_rows(min_row=2))
    assert first.title == "Summary"
    assert [row[0].value for row in rows[:5]] == TOTALS
    assert {row[1].data_type for row in rows} == {"f"}


def test_every_reading_of_the_quarter_and_the_campaign_stands_once_as_it_was_recorded(content, workbook):
    vents = [each for each in content.dossier.readings if each.kind == "vent"]
    due = {str(each.id): each.velocity_m_s for each in vents if f"{each.taken_at:%Y-%m}" <= "2023-09"}
    rows = table_of(values_of(workbook), "vents")
    assert {row["id"]: row["velocity_m_s"] for row in rows} == due
    assert len(rows) == len(due)


def test_each_parameter_has_its_source_and_each_calibration_error_shows(workbook):
    values = values_of(workbook)
    parameters = {row["name"]: row for row in table_of(values, "Parameters")}
    assert (parameters["gwp_ch4"]["value"], parameters["surface_factor"]["value"]) == (28, 1.37)
    assert "AR5" in parameters["gwp_ch4"]["source"]
    assert all(row["source"] for row in parameters.values())
    errors_pct = {each.id: each.max_error_pct for each in case("aeration-gaps").project.instruments}
    lapsed = [row for row in table_of(values, "Calibration") if not row["certificates"]]
    assert lapsed
    for row in lapsed:
        error = errors_pct.get(row["instrument"], max(errors_pct.values())) / 100
        assert (row["raised"], row["lowered"]) == pytest.approx((1 + error, 1 - error))


def test_each_formula_says_which_equation_it_is(workbook):
    rows = {(row["sheet"], row["column"]): row for row in table_of(values_of(workbook), "Formulas")}
    assert rows["Slices", "electricity_tco2e"]["reference"] == "CDM electricity tool"
    assert rows["Slices", "project_tco2e"]["reference"] == "AM0093 eq. 1"
    assert rows["Calibration", "lowered"]["reference"].startswith(OWN_STEP)


@pytest.mark.parametrize("text", ["=1+1", "+SUM(A1)", "@x", "{=A1}", "https://example.org", "<r><t>Ω</r>"])
def test_a_users_text_stays_text(text):
    dossier = case("methane-fraction")
    readings = [each.model_copy(update={"instrument": text}) for each in dossier.readings]
    dossier = with_project(variants.with_readings(dossier, readings), name=text)
    sheet = openpyxl.load_workbook(BytesIO(build_workbook(content_of(dossier, "2009-08-01", "2010-07-31"))))
    cell = sheet["methane"]["C2"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_the_same_content_gives_the_same_bytes(content, workbook):
    assert build_workbook(content) == workbook


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("variant", [variants.landfill, variants.plant])
def test_the_sheets_agree_with_the_engine_whatever_is_missing_or_odd(variant, seed):
    content = variant(seed)
    assert_summary_gives(values_of(build_workbook(content)), content.result, rel=1e-9)


def test_the_sheets_agree_with_the_engine_on_a_sample_that_was_excluded_and_brought_back():
    dossier = case("methane-fraction")
    mistyped = dossier.readings[0].model_copy(update={"ch4_pct": 5.1})
    ledger = Ledger(variants.with_readings(dossier, [mistyped, *dossier.readings[1:]]))
    ledger.exclude(mistyped, "It looked wrong.")
    ledger.correct(mistyped, "The point was misplaced.", ch4_pct=51.0)
    content = content_of(ledger, "2009-08-01", "2010-07-31")
    assert_summary_gives(values_of(build_workbook(content)), content.result, rel=1e-9)


def test_no_workbook_is_written_that_disagrees_with_the_engine():
    content = content_of(case("aeration-small"), "2025-01-01", "2025-01-31")
    result = content.result.model_copy(update={"project_tco2e": content.result.project_tco2e + 0.01})
    with pytest.raises(ArithmeticError, match="for project_tco2e"):
        build_workbook(content.model_copy(update={"result": result}))


def test_a_trace_from_an_earlier_release_is_refused_with_its_cause(content):
    trace = content.result.trace
    bare = {key: each.model_copy(update={"expression": ""}) for key, each in trace.equations.items()}
    result = content.result.model_copy(update={"trace": trace.model_copy(update={"equations": bare})})
    with pytest.raises(BadInputError, match="calculation service is of an earlier release"):
        build_workbook(content.model_copy(update={"result": result}))


def test_a_sheet_beyond_a_spreadsheets_rows_is_refused_and_not_cut_short(content, monkeypatch):
    monkeypatch.setattr(xlsx, "MAX_ROWS", 500)
    with pytest.raises(BadInputError, match=r"sheet chambers needs .* shorter period"):
        build_workbook(content)


@pytest.mark.parametrize(
    ("name", "changes", "inputs"),
    [
        ("estimate-aeration", {"zones": []}, {"electricity_kwh_year": 5e4, "fuel_litres_year": {"lpg": 900}}),
        ("estimate-aeration", {"start": "2005-06-01", "crediting_periods": []}, {"years": 30}),
        ("estimate-semi-aerobic", {}, {"representative_year": 2031}),
        ("estimate-semi-aerobic", {}, {"composition_pct": {"inert": 100}}),
    ],
)
def test_an_estimates_sheets_agree_with_the_engine_whatever_it_plans(name, changes, inputs):
    dossier = case(name)
    estimate = dossier.project.estimate.model_dump(mode="json") | inputs
    content = content_of(with_project(dossier, estimate=estimate, **changes))
    assert_summary_gives(values_of(build_workbook(content)), content.result, rel=1e-9)
