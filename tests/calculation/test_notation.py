"""From a function to its printed formula, its expression and its symbols."""

from math import exp, expm1, fsum, pi, sqrt

import pytest

from fluxledger_calculation.equations.notation import Symbols, ours, stated
from fluxledger_calculation.equations.recorder import Recorder

LIMIT = 1_500
TERMS = {name: (name.upper(), "t", "Some tonnes") for name in "abc"}


def declared(function, symbols=None, key=None):
    return (symbols or Symbols(**TERMS)).equation("c", ours("a test"), key=key)(function)


def disc(diameter):
    return pi * diameter**2 / 4


def nested(a, b):
    return a - (b - 1) / (a * b) - (a - b)


def powers(a, b):
    return (-a) ** 2 - exp(-a / 12) * -expm1(-b) * 1e-6


def listed(a, b):
    areas = [disc(each) for each in b]
    return sqrt(fsum(flux * area for flux, area in zip(a, areas, strict=True)))


def chosen(a, b):
    return 2 * (a if b and a < LIMIT else 0.0)


def provided(a):
    assert a < 2
    return 0.0


@pytest.mark.parametrize(
    ("function", "formula"),
    [
        (nested, r"[a] − \frac{[b] − 1}{[a] · [b]} − ([a] − [b])"),
        (powers, "(−[a])^{2} − e^{−[a] / 12} · (1 − e^{−[b]}) · 10^{−6}"),
        (listed, r"\sqrt{Σ([a] · π · \frac{[b]^{2}}{4})}"),
        (chosen, "2 · ([a] if [b] ≠ 0 and [a] < 1,500, else 0)"),
        (provided, "0, as [a] < 2"),
    ],
)
def test_a_function_is_printed_as_it_computes(function, formula):
    assert declared(function).described.formula == formula


def branching(a):
    if a:
        return 1.0
    return a


def filtered(a):
    return fsum(each for each in a if each > 0)


def rebinding(a, b):
    a += b
    return a


def idle(a, b):
    return a


def from_another_default(a):
    return max(a, default=1.0)


@pytest.mark.parametrize("function", [branching, filtered, rebinding, idle, from_another_default])
def test_a_function_that_would_be_printed_wrongly_is_refused_where_it_is_declared(function):
    with pytest.raises(TypeError, match=function.__name__):
        declared(function)


_PARTS = Symbols(**TERMS)


@_PARTS.part("c", ours("a test"))
def doubled(a):
    return 2 * a


def of_a_part(b):
    return fsum([doubled(each) for each in b])


def test_a_part_is_printed_in_full_and_stays_a_call_for_the_workbook():
    described = declared(of_a_part).described

    assert (described.formula, described.expression) == ("Σ(2 · [b])", "sum(doubled(a=b))")


def test_a_methodology_states_a_shared_equation_in_its_own_terms():
    shared = Symbols(**TERMS)
    equation = declared(nested, shared)
    own = Symbols(shared, a=("W_{y}", "t", "Waste"), b=("L", "m", "Not the same thing"))
    own.adopt(equation, "X eq. 3")

    restated = stated(equation, own)

    assert [each.symbol for each in restated.variables.values()] == ["W_{y}", "B"]
    assert (restated.is_numbered, stated(equation, shared).is_numbered) == (True, False)


def test_two_equations_of_a_methodology_may_not_share_a_key():
    symbols = Symbols(**TERMS)
    declared(nested, symbols)
    declared(powers, symbols, key="nested")

    with pytest.raises(TypeError, match="two equations have the key 'nested'"):
        Recorder().finish({}, symbols)
