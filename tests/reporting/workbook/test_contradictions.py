"""A report can be made whatever electricity is stored."""

import pytest

from fluxledger_reporting.documents.workbook import build_workbook
from tests.calculation.am0025.plant import dossier
from tests.calculation.test_meters import record, register
from tests.reporting.workbook.spreadsheets import assert_summary_gives, values_of
from tests.support.reports import content_of

READINGS = [
    *(
        register(f"{month:02}-01", kwh)
        for month, kwh in enumerate((10_200, 10_500, 1_080, 11_100, 11_400), 1)
    ),
    register("04-10", 90, "M2", rollover_kwh=10),
    register("04-15", 90, "M2", rollover_kwh=100),
    register("05-15", 20, "M2"),
    record("01-05", "01-06", 7),
    record("01-20", "02-10", 50),
]


@pytest.mark.parametrize("electricity", [{"ef_tco2_mwh": 1_000}, {"source": "none"}], ids=["grid", "none"])
def test_the_sheets_agree_with_the_engine_on_records_that_contradict_each_other(electricity):
    content = content_of(dossier(READINGS, electricity=electricity), "2025-01-01", "2025-06-30")

    assert {"meter_conflict", "electricity_overlap"} <= {each.code for each in content.result.findings}
    assert_summary_gives(values_of(build_workbook(content)), content.result, rel=1e-9)
