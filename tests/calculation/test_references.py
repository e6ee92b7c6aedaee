"""Each equation says where it comes from and what it means, and the docs list the numbered ones."""

import inspect
import os
import re

import pytest

from fluxledger_calculation import engine
from fluxledger_calculation.equations.notation import stated
from fluxledger_calculation.methodologies.registry import METHODOLOGIES
from fluxledger_schemas.estimates import QuickEstimateRequest
from fluxledger_schemas.trace import OWN_STEP
from tests.support.processes import REPOSITORY

PAGE = REPOSITORY / "docs" / "methods" / "equations.md"
FIRST_LOOK = {"tonnes_year": 50_000, "region": "Eastern Africa", "climate": "tropical_wet"}
#: Published sources that number no equation, or whose equations a methodology only points to.
UNNUMBERED = re.compile(r"CDM .*tool.*|IPCC 2006 Guidelines, volume 2|JICA-23, section [\d()]+")


def equations_of(name):
    symbols = METHODOLOGIES[name].symbols
    return {each: stated(each, symbols) for each in symbols.equations()}


@pytest.mark.parametrize("name", METHODOLOGIES)
def test_an_equation_cites_one_number_or_one_tool_or_says_that_it_is_ours(name):
    equations = [*equations_of(name).values()]
    if METHODOLOGIES[name].estimate:
        asked = QuickEstimateRequest(methodology=name, **FIRST_LOOK)
        equations += engine.quick_estimate(asked).trace.equations.values()

    others = {each.reference for each in equations if each.formula and not each.is_numbered}

    assert [each for each in others if not (each.startswith(OWN_STEP) or UNNUMBERED.fullmatch(each))] == []


@pytest.mark.parametrize("name", METHODOLOGIES)
def test_each_function_says_in_words_what_it_means(name):
    assert [each.key for each in equations_of(name) if len((each.function.__doc__ or "").split()) < 5] == []


def rows_of(name):
    numbered = {each: said for each, said in equations_of(name).items() if said.is_numbered}
    for each, said in sorted(numbered.items(), key=lambda pair: int(pair[1].reference.split()[-1])):
        path = os.path.relpath(inspect.getfile(each.function), PAGE.parent).replace(os.sep, "/")
        symbol = re.sub(r"_{(.*?)}", r"<sub>\1</sub>", said.result.symbol.partition("^")[0])
        yield f"| {said.reference} | {symbol} | [`{each.function.__name__}`]({path}) | `{each.key}` |"


def test_the_docs_lead_from_each_number_to_its_function():
    listed = [line for line in PAGE.read_text().splitlines() if re.match(r"\| \S+ eq\. \d", line)]

    assert listed == [row for name in METHODOLOGIES for row in rows_of(name)]
