"""What a report prints is what was computed."""

import random
from inspect import signature

import pytest

from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.methodologies.registry import METHODOLOGIES
from tests.calculation.cases import NAMES, traced_runs
from tests.calculation.reader import worked_out


@pytest.mark.parametrize("name", NAMES)
def test_each_printed_formula_gives_its_figure_from_its_printed_inputs(name):
    for trace in (result.trace for result in traced_runs(name)):
        worked = [each for each in trace.figures if trace.equations[each.equation].formula]

        read = {each.id: worked_out(trace.equations[each.equation].formula, each.inputs) for each in worked}

        assert worked
        assert read == pytest.approx({each.id: each.value for each in worked}, rel=1e-9, abs=1e-20)


@pytest.mark.parametrize("methodology", METHODOLOGIES)
def test_so_does_each_branch_that_no_case_takes(methodology):
    draw = random.Random(1)

    def number(kind):
        return draw.randrange(30) if kind is int else draw.choice([0, 1, draw.random(), draw.uniform(-5, 60)])

    for equation in METHODOLOGIES[methodology].symbols.equations():
        compared = 0
        for _ in range(2000):
            inputs = {
                name: [number(float) for _ in range(3)]
                if each.annotation == Values
                else number(each.annotation)
                for name, each in signature(equation.function).parameters.items()
            }
            try:
                value = float(equation(**inputs))
            except (ArithmeticError, ValueError, AssertionError):
                continue
            read = worked_out(equation.described.formula, inputs)
            assert read == pytest.approx(value, rel=1e-7, abs=1e-20, nan_ok=True), (equation.key, inputs)
            if (compared := compared + 1) == 25:
                break
        assert compared, equation.key
