"""A layout lays out rows and columns. Every constant and threshold comes from the calculation's equations."""

import ast

import pytest

from fluxledger_reporting.documents.workbook import assembly
from fluxledger_reporting.documents.workbook.grid.spelling import parsed
from tests.reporting.workbook import variants
from tests.support.reports import case, content_of

#: Nothing, one, and the powers of ten that convert a unit.
NEUTRAL = {0, 1, 100, 1e3, 1e6, 1e9, 1e-6, 1e-9}
CONTENTS = {
    "chambers and flux boxes": lambda: content_of(case("aeration-gaps"), "2023-07-01", "2023-07-31"),
    "a disturbed landfill": lambda: variants.landfill(1),
    "a disturbed plant": lambda: variants.plant(1),
    "the 1% option": lambda: content_of(case("compost-one-percent"), "2024-01-01", "2024-01-31"),
    "a methane fraction": lambda: content_of(case("methane-fraction"), "2009-08-01", "2010-07-31"),
    "an estimate": lambda: content_of(case("estimate-aeration")),
}


@pytest.mark.parametrize("name", CONTENTS)
def test_a_layouts_own_formula_holds_no_number_of_a_method(name, monkeypatch):
    monkeypatch.setattr(assembly, "write_xlsx", lambda sheets, **_: sheets)
    columns = [column for sheet in assembly.assemble(CONTENTS[name]()) for column in sheet.columns.values()]
    formulas = {text for column in columns for text in (*column.written, column.heading.formula) if text}

    def numbers(text):
        constants = (node.value for node in ast.walk(parsed(text)) if isinstance(node, ast.Constant))
        return {value for value in constants if not isinstance(value, str)}

    assert formulas
    assert [text for text in sorted(formulas) if numbers(text) - NEUTRAL] == []
