"""A column that is filled only where there are enough samples is headed by its value, not by that test."""

import pytest

from fluxledger_reporting.documents.workbook import build_workbook
from tests.calculation.am0025 import plant
from tests.reporting.workbook.spreadsheets import values_of
from tests.support.reports import case, content_of


@pytest.mark.parametrize(
    ("dossier", "days", "sheet", "wanted"),
    [
        (
            lambda: plant.dossier([plant.delivery("2025-03-01"), *plant.sortings()]),
            plant.YEAR_ONE,
            "Waste shares",
            {"lower": "Lower 95% bound", "precise": "the share to 20%"},
        ),
        (
            lambda: case("methane-fraction"),
            ("2009-08-01", "2010-07-31"),
            "Project years",
            {"deviation": "EB48-13 eq. 2", "lower_end": "EB48-13 eq. 4", "lower_bound": "w_CH₄,y"},
        ),
    ],
)
def test_a_column_is_headed_by_what_it_holds(dossier, days, sheet, wanted):
    head = values_of(build_workbook(content_of(dossier(), *days)))[sheet][0]

    meanings = dict(cell.partition("\n")[::2] for cell in head)

    assert {name: meanings[name] for name, words in wanted.items() if words not in meanings[name]} == {}
