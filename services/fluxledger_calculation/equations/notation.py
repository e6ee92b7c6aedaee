"""How equations and cited values are declared: a plain function, together with its formula and symbols.

    SYMBOLS = COMMON.extended(velocity_m_s=("V", "m/s", "Mean velocity"), ...)

    @SYMBOLS.equation("[flux_t_m2_s] = [velocity_m_s] · [content_t_m3]", "AM0093 eq. 16")
    def well_flux(velocity_m_s: float, content_t_m3: float) -> float: ...

The function's name is the equation's key in the trace, and so is public.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from inspect import signature
from math import fsum
from typing import Generic, ParamSpec

from fluxledger_schemas import trace
from fluxledger_schemas.trace import Variable

P = ParamSpec("P")

PROJECT_SOURCE = "The project's own value"
_TERM = re.compile(r"\[(\w+)\]")


@dataclass(frozen=True, eq=False)
class Equation(Generic[P]):
    """Call it for the bare number, or hand it to a `Recorder` for the number and its figure."""

    key: str
    function: Callable[P, float]
    terms: tuple[str, ...]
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
    """A nomenclature: by the name that a term has in code, its symbol, unit and label."""

    def __init__(self, variables: Mapping[str, Variable] | None = None) -> None:
        self._variables = dict(variables or {})

    def __getitem__(self, name: str) -> Variable:
        return self._variables[name]

    def extended(self, **terms: tuple[str, str, str]) -> "Symbols":
        added = {name: Variable(symbol=s, unit=unit, label=label) for name, (s, unit, label) in terms.items()}
        return Symbols(self._variables | added)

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
        self, formula: str, reference: str, *, key: str | None = None
    ) -> Callable[[Callable[P, float]], Equation[P]]:
        """`formula` is `[result] = ...`, and must name exactly the function's parameters."""
        left, right = formula.split(" = ", 1)

        def declare(function: Callable[P, float]) -> Equation[P]:
            terms = tuple(signature(function).parameters)
            if set(terms) != set(_TERM.findall(right)):
                raise TypeError(f"{function.__name__} takes {terms}, but its formula is {right}")
            described = trace.Equation(
                result=self[left.strip("[]")],
                formula=right,
                variables={name: self[name] for name in terms},
                reference=reference,
            )
            return Equation(key or function.__name__, function, terms, described)

        return declare

    def total(self, key: str, result: str, part: str, reference: str) -> Equation[[Sequence[float]]]:
        """The equation `result = Σ part`."""
        return self._over_a_list(key, fsum, result, "Σ [values]", part, reference)

    def mean(self, key: str, result: str, part: str, reference: str) -> Equation[[Sequence[float]]]:
        """The equation `result = mean(part)`."""
        return self._over_a_list(key, mean, result, "mean([values])", part, reference)

    def _over_a_list(
        self,
        key: str,
        function: Callable[[Sequence[float]], float],
        result: str,
        formula: str,
        part: str,
        reference: str,
    ) -> Equation[[Sequence[float]]]:
        described = trace.Equation(
            result=self[result], formula=formula, variables={"values": self[part]}, reference=reference
        )
        return Equation(key, function, ("values",), described)


def mean(values: Sequence[float]) -> float:
    """Summed exactly, so that the order of the values can't change the last digit."""
    return fsum(values) / len(values)


COMMON = Symbols().extended(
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
