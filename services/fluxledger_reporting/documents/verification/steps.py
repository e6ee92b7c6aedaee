"""Checks a trace whose steps are named or grouped otherwise than this release's, by their values."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from fluxledger_reporting.documents.verification.comparison import RELATIVE_TOLERANCE
from fluxledger_schemas.trace import Figure, Trace


class Matched(NamedTuple):
    wrong: list[str]
    #: The steps that this release takes no longer, so that nothing confirms or contradicts their values.
    unconfirmed: list[str]


def have_the_same_steps(stated: Trace, true: Trace) -> bool:
    return _layout(stated) == _layout(true)


def _layout(trace: Trace) -> object:
    formulas = {key: (equation.formula, equation.expression) for key, equation in trace.equations.items()}
    return formulas, {figure.id: (figure.equation, figure.parents) for figure in trace.figures}


def match_by_value(stated: Trace, true: Trace) -> Matched:
    """The steps must lead from true inputs, through each other, to the true totals."""
    known = sorted({value for figure in true.figures for value in _numbers(figure)})
    values, true_values = ({figure.id: figure.value for figure in each.figures} for each in (stated, true))
    matched = Matched([], [])
    for key in true.roots.keys() & stated.roots.keys():
        if not _is_among(values.get(stated.roots[key], math.nan), [true_values[true.roots[key]]]):
            matched.wrong.append(f"trace.roots.{key}: the steps do not lead to the recomputed total")
    for figure in stated.figures:
        place, equation = f"trace.figures[{figure.id}]", stated.equations.get(figure.equation)
        if equation is None:
            matched.wrong.append(f"{place}: its equation is not attached")
            continue
        matched.wrong.extend(
            f"{place}.inputs.{name}: {cause}" for name, cause in _broken_links(figure, values)
        )
        matched.unconfirmed.extend(
            f"{place}.inputs.{name}: holds a value that this release does not use"
            for name, given in figure.inputs.items()
            if name not in figure.parents and not all(_is_among(each, known) for each in _listed(given))
        )
        # An id keeps its meaning in every release, however its formula is printed.
        is_kept = figure.id in true_values
        if not _is_among(figure.value, [true_values[figure.id]] if is_kept else known):
            is_ours = is_kept or not equation.formula
            said = f"{place}.value: attached {figure.value:,.12g}, which this release does not arrive at"
            (matched.wrong if is_ours else matched.unconfirmed).append(said)
    listed = sorted([*known, *(each.value for each in true.parameters if isinstance(each.value, float))])
    matched.wrong.extend(
        f"trace.parameters[{each.name}].value: attached {each.value:,.12g}, which this release does not use"
        for each in stated.parameters
        if isinstance(each.value, float) and not _is_among(each.value, listed)
    )
    return matched


def _broken_links(figure: Figure, values: dict[str, float]) -> Iterator[tuple[str, str]]:
    for name, parents in figure.parents.items():
        taken = sorted(_listed(figure.inputs.get(name, [])))
        for parent in parents:
            if not _is_among(values.get(parent, math.nan), taken):
                yield name, f"is not the value of {parent}, which it comes from"


def _numbers(figure: Figure) -> Iterator[float]:
    yield figure.value
    for given in figure.inputs.values():
        yield from _listed(given)


def _listed(given: float | list[float]) -> list[float]:
    return given if isinstance(given, list) else [given]


def _is_among(value: float, ordered: list[float]) -> bool:
    at = bisect_left(ordered, value)
    near = ordered[max(at - 1, 0) : at + 1]
    return any(math.isclose(value, each, rel_tol=RELATIVE_TOLERANCE, abs_tol=1e-21) for each in near)
