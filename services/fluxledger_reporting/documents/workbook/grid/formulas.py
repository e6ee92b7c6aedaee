"""A column's formula, in Python's syntax with names in place of cells: `well_flux(content_t_m3=wells.mean)`.

It calls the calculation's own equations by their keys, as the trace gives them. A term that is not named in
the call stands for the column or the cell of its own name. An equation that the called one calls in turn can
be named too, and is then taken from those cells. A function in capitals is the spreadsheet's own.
"""

import ast
import re
from collections.abc import Mapping

from fluxledger_reporting.documents.workbook.grid.spelling import Spelled, parsed, substituted
from fluxledger_schemas.trace import Equation, Variable


class Formula(str):
    """Its type tells it from a cell's text."""

    __slots__ = ()


class Formulary:
    def __init__(self, equations: Mapping[str, Equation]) -> None:
        self._equations = equations
        self._spelled: dict[Formula, Spelled] = {}

    def spelled(self, formula: Formula) -> Spelled:
        if formula not in self._spelled:
            self._spelled[formula] = Spelled(self._written_out(parsed(formula), {}))
        return self._spelled[formula]

    def called(self, formula: Formula) -> list[Equation]:
        """The equations that it names, from left to right."""
        return [self._equations[key] for key in re.findall(r"(\w+)\(", formula) if key in self._equations]

    def meaning(self, formula: Formula) -> str:
        """Of the first equation that it calls: the symbol, the label and the place in its document."""
        equation = self.called(formula)[0]
        reference = f" ({equation.reference})" if equation.is_numbered else ""
        return f"{plain_symbol(equation.result)}: {equation.result.label}{reference}"

    def _written_out(self, tree: ast.expr, bound: Mapping[str, ast.expr]) -> ast.expr:
        def replacement(node: ast.expr) -> ast.expr | None:
            if isinstance(node, ast.Name):
                return bound.get(node.id)
            if not isinstance(node, ast.Call) or (key := ast.unparse(node.func)) not in self._equations:
                return None
            if key in bound:
                return bound[key]
            equation = self._equations[key]
            named = {str(each.arg): self._written_out(each.value, bound) for each in node.keywords}
            if node.args or named.keys() - equation.variables.keys() - self._equations.keys():
                raise TypeError(f"{ast.unparse(node)}: its terms are {', '.join(equation.variables)}")
            called = {name: cells for name, cells in bound.items() if name in self._equations}
            return self._written_out(parsed(equation.expression), called | named)

        return substituted(tree, replacement)


def plain_symbol(variable: Variable) -> str:
    return variable.symbol.replace("{", "").replace("}", "")
