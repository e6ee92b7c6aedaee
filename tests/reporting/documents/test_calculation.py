"""The calculation's part of a report, and the annex's worked cases."""

import random
import re
from dataclasses import replace
from functools import cache
from math import isclose, prod

import pytest

from fluxledger_reporting.documents.pdf.evidence import Statement
from fluxledger_reporting.documents.pdf.pages import maths, write_html
from fluxledger_reporting.documents.pdf.pages.formats import quantity
from fluxledger_reporting.documents.pdf.pages.marks import symbol
from fluxledger_reporting.documents.pdf.pages.working import Working
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.trace import Place
from tests.calculation.cases import NAMES, traced_runs
from tests.support.reports import case, content_of, html_of, text_of

NUMBER = re.compile(r"(−?\d[\d,]*\.?\d*)(?:\xa0×\xa010<sup>−(\d+))?")


@cache
def landfill():
    return content_of(case("aeration-gaps"), "2023-07-01", "2023-12-31")


def on_the_way(trace):
    figures, ids = {each.id: each for each in trace.figures}, list(trace.roots.values())
    reached = set(ids)
    for each in ids:
        parents = {parent for some in figures[each].parents.values() for parent in some} - reached
        reached |= parents
        ids += parents
    return [each for each in map(figures.get, ids) if trace.equations[each.equation].formula]


def numbers_in(text, unit=""):
    power = re.match(r"10<sup>−(\d+)", unit)
    return [
        float(digits.replace(",", "").replace("−", "-")) / 10 ** int(own or (power[1] if power else 0))
        for digits, own in NUMBER.findall(text)
    ]


@cache
def printed_for(passage, row):
    """By symbol, the numbers that a reader finds for a row: in its cells and in the key."""
    parts, table, found = dict(row), passage.table, {}
    place = [parts.get(head) for head in table.heads]
    for cells in (each for each in table.rows if each[: len(place)] == place):
        for (head, unit), cell in zip(table.columns, cells[len(place) :], strict=True):
            name, _, kind = head.partition("<br>")
            if not kind or text_of(kind) in parts.values():
                found.setdefault(name, []).extend(numbers_in(cell, unit))
    for entry in passage.key():
        found.setdefault(symbol(entry.variable.symbol), []).extend(numbers_in(entry.value))
    return found


def is_among(value, printed):
    return any(isclose(each, value, rel_tol=6e-3) for each in printed)


@pytest.mark.parametrize("name", NAMES)
def test_each_figure_on_the_way_has_its_row_with_all_that_it_takes(name):
    trace = traced_runs(name)[0].trace
    working = Working(trace, list(trace.roots)[:2])
    passages = {step: each for some in working.sections.values() for each in some for step in each.steps}
    worked = {step.key for each in working.cases() for step in each.figures}
    for figure in on_the_way(trace):
        step = working.steps.step_of[figure.id]
        if step.is_fine:
            assert step.key in worked
            continue
        equation, passage = step.equation, passages[step]
        if step in passage.filled:
            continue
        printed = printed_for(passage, working.steps.row_of(figure))
        assert is_among(figure.value, printed[symbol(equation.result.symbol)]), figure.id
        in_sums = set()
        for formula in maths.plain_sums(equation.formula)[0]:
            terms = maths.terms_of(formula)
            if cell := printed.get(maths.in_symbols(equation, formula)):
                total = sum(map(prod, zip(*map(figure.inputs.get, terms), strict=True)))
                assert is_among(total, [sum(cell)]), figure.id
                in_sums.update(terms)
        for term, given in figure.inputs.items():
            own = printed[symbol(equation.variables[term].symbol)]
            if not isinstance(given, list):
                assert is_among(given, own), (figure.id, term)
            elif term not in in_sums and step not in passage.from_readings:
                below = [working.steps.step_of.get(each) for each in figure.parents.get(term, [])]
                has_rows = len(below) == len(given) and all(each and not each.is_fine for each in below)
                assert has_rows or all(is_among(each, own) for each in given), (figure.id, term)


@pytest.fixture(scope="module")
def html():
    return html_of(landfill())


def test_it_goes_from_the_result_down_in_the_documents_equations(html):
    part, annex = re.search(
        r"(?s)</span> Calculation</h1>(.*)Worked cases</h2>(.*)Rulings applied", html
    ).groups()
    numbers = [int(each) for each in re.findall(r"AM0093 eq\. (\d+)", part)]
    assert numbers[:5] == [13, 7, 8, 10, 11]
    assert numbers.index(12) < numbers.index(1) < numbers.index(2) < numbers.index(4) < numbers.index(21)
    assert "for comparison" not in part
    headings = [text_of(each).partition(" · ")[0] for each in re.findall(r"(?s)<h3>(.*?)</h3>", annex)]
    assert {"One well", "One point", "The waste, from its cores"} <= set(headings)
    ratio = next(each for each in landfill().result.trace.figures if each.equation == "campaign_ratio")
    assert f"<b>{quantity(ratio.value, '')}</b>" in part


def test_a_month_takes_the_place_of_the_quarter_and_nitrous_oxide_that_of_methane(html):
    heads = set(re.findall(r'<th class="right"><span class="maths">(.*?)</span>', html))
    assert {symbol(f"μMC_{{{each}}}") for each in ("CH₄,s,i,q", "CH₄,s,i,m", "N₂O,s,i,q")} <= heads
    assert "as under “Project emissions: methane”, with m for q." in text_of(html)
    assert "Nitrous oxide content in the well" in html


def damaged(trace, draw):
    """As no calculation makes it, though its schema allows it."""
    texts = [
        "",
        "<img src=x>",
        "(" * 2000,
        "\\frac{[values]",
        "Σ Σ(Σ [x]",
        "}{",
        "\0<img\1",
        "mean([values]) [x]",
    ]
    values = [[], [1e308, 1e308], 5e-324, -1e308, [0.0] * 5, 0.0]
    ids, keys = [each.id for each in trace.figures], list(trace.equations)

    def variable(each):
        return each.model_copy(update={draw.choice(["symbol", "unit", "label"]): draw.choice(texts)})

    def equation(each):
        changes = {
            "formula": draw.choice(texts),
            "reference": draw.choice([*texts, "<img eq. 1"]),
            "result": variable(each.result),
            "variables": {name: variable(one) for name, one in each.variables.items() if draw.random() < 0.8},
        }
        return each.model_copy(update=dict([draw.choice(list(changes.items()))]))

    def figure(each):
        parts = draw.sample(["zone", "item", "quarter", "month", "well", "gas"], draw.randrange(4))
        changes = {
            "equation": draw.choice([*keys, "unknown"]),
            "id": draw.choice(ids),
            "inputs": {name: draw.choice(values) for name in each.inputs if draw.random() < 0.8},
            "parents": each.parents | {draw.choice([*each.inputs, "x"]): [draw.choice(ids), each.id, "gone"]},
            "place": Place(**{part: draw.choice(texts[:2]) for part in parts}),
            "value": draw.choice([5e-324, -1e308]),
        }
        return replace(each, **dict([draw.choice(list(changes.items()))]))

    update = {
        "equations": {
            key: equation(one) if draw.random() < 0.4 else one for key, one in trace.equations.items()
        },
        "figures": [figure(each) if draw.random() < 0.2 else each for each in trace.figures],
        "roots": {key: draw.choice(ids) if draw.random() < 0.1 else one for key, one in trace.roots.items()},
    }
    return trace.model_copy(update=update)


@pytest.mark.parametrize("seed", range(2))
def test_no_attached_trace_stops_the_pages_or_brings_in_markup(seed):
    content = landfill()
    result = content.result.model_copy(update={"trace": damaged(content.result.trace, random.Random(seed))})
    html = html_of(content.model_copy(update={"result": result}))
    assert "Worked cases" in html
    assert "<img" not in html


def test_edition_1_refuses_a_trace_whose_figures_lack_their_inputs():
    content = landfill()
    trace = content.result.trace
    trace = trace.model_copy(update={"figures": [replace(each, inputs={}) for each in trace.figures]})
    content = content.model_copy(update={"result": content.result.model_copy(update={"trace": trace})})
    statement = Statement(
        release="1", edition=1, typesetter="", signed=False, issue=content.issue, **content.effects()
    )
    with pytest.raises(BadInputError, match=r"result\.json is damaged"):
        write_html(content, statement, {})
