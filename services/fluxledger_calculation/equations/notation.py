"""How equations and cited values are declared.

    SYMBOLS = Symbols(COMMON, flux_t_m2_s=("F", "t/m²/s", "Flux through the well"), ...)

    @SYMBOLS.equation("flux_t_m2_s", "AM0093 eq. 16")
    def well_flux(velocity_m_s: float, content_t_m3: float) -> float:
        return velocity_m_s * content_t_m3

The function gives the number. Its source gives the printed formula and the workbook's, so neither can differ
from it. Its name is the equation's key in the trace, and so is public.
"""

import ast
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from inspect import signature
from math import fsum
from typing import Any, Generic, ParamSpec

from fluxledger_calculation.equations.expressions import expression_of
from fluxledger_calculation.equations.functions import Values, mean
from fluxledger_calculation.equations.printing import printed
from fluxledger_schemas import trace
from fluxledger_schemas.trace import OWN_STEP, Variable

P = ParamSpec("P")
#: A symbol, its unit and its label.
Term = tuple[str, str, str]

PROJECT_SOURCE = "The project's own value"


def ours(what: str) -> str:
    """The reference of a step that is no equation of a published document."""
    return f"{OWN_STEP}: {what}"


@dataclass(frozen=True, eq=False)
class Equation(Generic[P]):
    """Call it for the bare number, or hand it to a `Recorder` for the number and its figure."""

    key: str
    function: Callable[P, float]
    #: By parameter, in their order, the name of its term.
    terms: Mapping[str, str]
    result: str
    described: trace.Equation

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> float:
        return self.function(*args, **kwargs)


@dataclass(frozen=True)
class Cited:
    """A value that is given, with where it comes from."""

    name: str
    variable: Variable
    value: float
    source: str
    is_default: bool = True

    def unless(self, own: float | None) -> "Cited":
        """This default, unless the project has a value of its own."""
        return self if own is None else replace(self, value=own, source=PROJECT_SOURCE, is_default=False)


class Symbols:
    """A nomenclature, by the name that each term has in code, and the equations that are written in it.

    It takes in those of its `bases`. A term that it names again, in the same unit, replaces theirs in their
    equations too, so that a shared tool reads in each methodology's own symbols.
    """

    def __init__(self, *bases: "Symbols", **terms: Term) -> None:
        self._bases = bases
        self._own = {name: _variable(term) for name, term in terms.items()}
        inherited = {name: each for base in bases for name, each in base._variables.items()}
        self._variables: dict[str, Variable] = inherited | self._own
        self._equations: list[Equation[...]] = []
        self._references: dict[Equation[...], str] = {}

    def __getitem__(self, name: str) -> Variable:
        return self._variables[name]

    def cite(self, name: str, value: float, source: str) -> Cited:
        """A default or a constant of a published document."""
        return Cited(name, self[name], value, source)

    def own(self, name: str, value: float, source: str = PROJECT_SOURCE) -> Cited:
        """A value that only the project can give."""
        return Cited(name, self[name], value, source, is_default=False)

    def own_or_none(self, name: str, value: float) -> Cited:
        """One that is 0 unless the project gives it, so a 0 may be nobody's statement."""
        return self.own(name, value, PROJECT_SOURCE if value else "The project gives none")

    def equation(
        self, result: str | Term, reference: str, /, *, key: str | None = None, **terms: str | Term
    ) -> Callable[[Callable[P, float]], Equation[P]]:
        """A parameter is the term of its name, unless `terms` names another for it, or describes one."""

        def declare(function: Callable[P, float]) -> Equation[P]:
            named = {name: name for name in signature(function).parameters} | terms
            formula, expression = _formulas(function)
            described = trace.Equation(
                result=self._described(result),
                formula=formula,
                expression=expression,
                variables={name: self._described(term) for name, term in named.items()},
                reference=reference,
            )
            names = {name: _name(term) for name, term in named.items()}
            equation = Equation(key or function.__name__, function, names, _name(result), described)
            if unused := [name for name in named if f"[{name}]" not in formula]:
                raise TypeError(f"{equation.key} does not use {', '.join(unused)}")
            if equation.key in self._variables:
                raise TypeError(f"{equation.key} is a term's name, which is the key of its given values")
            self._equations.append(equation)
            return equation

        return declare

    def part(
        self, result: str | Term, reference: str, /, **terms: str | Term
    ) -> Callable[[Callable[P, float]], Callable[P, float]]:
        """An equation with no figures, such as one for each reading, which stays a plain, quick function.

        Those that call it print it in full. The workbook may give it a column.
        """

        def declare(function: Callable[P, float]) -> Callable[P, float]:
            vars(function)["key"] = self.equation(result, reference, key=None, **terms)(function).key
            return function

        return declare

    def total(self, key: str, result: str | Term, part: str | Term, reference: str) -> Equation[[Values]]:
        """The equation `result = Σ part`."""
        return self.equation(result, reference, key=key, values=part)(_total)

    def mean(self, key: str, result: str | Term, part: str | Term, reference: str) -> Equation[[Values]]:
        """The equation `result = mean(part)`."""
        return self.equation(result, reference, key=key, values=part)(_mean)

    def adopt(self, equation: Equation[...], reference: str) -> None:
        """Says that a shared equation is this numbered one of the methodology's own document."""
        self._references[equation] = reference
        self._equations.append(equation)

    def lent_to(self, tool: "Symbols", **terms: Term) -> "Symbols":
        """These symbols and numbers, for a tool that keeps its own meaning of any name that both have."""
        both = Symbols(self, tool, **terms)
        both._own = {name: each for name, each in self._own.items() if name not in tool._own} | both._own
        both._references = dict(self._references)
        return both

    def equations(self) -> list[Equation[...]]:
        inherited = [each for base in self._bases for each in base.equations()]
        return list(dict.fromkeys(inherited + self._equations))

    def restated(self, name: str, variable: Variable) -> Variable:
        own = self._own.get(name, variable)
        return own if own.unit == variable.unit else variable

    def _described(self, term: str | Term) -> Variable:
        return self[term] if isinstance(term, str) else _variable(term)


@cache
def stated(equation: Equation[...], symbols: Symbols) -> trace.Equation:
    """The equation in these symbols, and under its number in their document."""
    given = equation.described
    update: dict[str, Any] = {
        "result": symbols.restated(equation.result, given.result),
        "variables": {name: symbols.restated(equation.terms[name], v) for name, v in given.variables.items()},
        "reference": symbols._references.get(equation, given.reference),
    }
    return given.model_copy(update=update)


@cache
def _formulas(function: Callable[..., float]) -> tuple[str, str]:
    for_programs = ast.unparse(expression_of(function, written_out=False).tree)
    return printed(expression_of(function, written_out=True)), for_programs


def _variable(term: Term) -> Variable:
    return Variable(symbol=term[0], unit=term[1], label=term[2])


def _name(term: str | Term) -> str:
    return term if isinstance(term, str) else ""


def _total(values: Values) -> float:
    """The whole is the sum of its parts."""
    return fsum(values)


def _mean(values: Values) -> float:
    """The plain mean, in which each value weighs the same."""
    return mean(values)


COMMON = Symbols(
    gwp=("GWP", "tCO₂e/t", "Global warming potential"),
    gwp_ch4=("GWP_{CH₄}", "tCO₂e/tCH₄", "Global warming potential of methane"),
    gwp_n2o=("GWP_{N₂O}", "tCO₂e/tN₂O", "Global warming potential of nitrous oxide"),
    days=("d", "days", "Days in the slice"),
    year_days=("d_{y}", "days", "Days in the project year"),
    calibration=("c", "", "Calibration factor: 1, or 1 ± the instrument's greatest error"),
    baseline_tco2e=("BE", "tCO₂e", "Baseline emissions"),
    project_tco2e=("PE", "tCO₂e", "Project emissions"),
    leakage_tco2e=("L", "tCO₂e", "Leakage"),
    withheld_tco2e=("WH", "tCO₂e", "Reductions withheld"),
    reductions_tco2e=("ER", "tCO₂e", "Emission reductions"),
    ch4_tco2e=("PE_{CH₄}", "tCO₂e", "Project emissions of methane"),
    n2o_tco2e=("PE_{N₂O}", "tCO₂e", "Project emissions of nitrous oxide"),
    electricity_tco2e=("PE_{EC}", "tCO₂e", "Project emissions from electricity"),
    fuel_tco2e=("PE_{FC}", "tCO₂e", "Project emissions from fuel"),
    fixed_tco2e=("PE_{fixed}", "tCO₂e", "Project emissions, fixed as a share of the baseline"),
)
