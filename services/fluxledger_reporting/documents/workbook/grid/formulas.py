"""A formula in a spreadsheet's own syntax, with names in place of cells: `MAX(0, velocity_m_s) * factor`.

One text gives both the cell's formula and its cached value, so the two can't differ. Names are in lower
case and functions in capitals. Write `0 - a^2` for `-a^2`, which a spreadsheet reads as `(-a)^2`.
"""

import ast
import operator
import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from fluxledger_reporting.documents.workbook.grid.functions import FUNCTIONS, elementwise

_Work = Callable[[Sequence[Any]], Any]

_NAME = re.compile(r"\b[a-z][a-z0-9_.]*")
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.Eq: operator.eq,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


class Formula:
    """`value(operands)` and `template.format(*addresses)` each take one item for each of `names`."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.names: tuple[str, ...] = tuple(dict.fromkeys(_NAME.findall(text)))
        self.template = _NAME.sub(lambda name: f"{{{self.names.index(name[0])}}}", text).replace(" ", "")
        python = re.sub(r"(?<![<>])=", "==", self.template).replace("^", "**")
        python = python.format(*(f"_{number}" for number in range(len(self.names))))
        self.value = _work(ast.parse(python, mode="eval").body)


@cache
def formula(text: str) -> Formula:
    return Formula(text)


def _work(node: ast.expr) -> _Work:
    match node:
        case ast.Constant(value):
            return lambda _: value
        case ast.Name(name):
            return operator.itemgetter(int(name[1:]))
        case ast.UnaryOp(ast.USub(), operand) if not isinstance(operand, ast.BinOp):
            return _work(ast.BinOp(ast.Constant(0), ast.Sub(), operand))
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
            apply, first, second = elementwise(_OPERATORS[type(sign)]), _work(left), _work(right)
            return lambda operands: apply(first(operands), second(operands))
        case ast.Call(ast.Name("IF"), branches):
            test, then, otherwise = map(_work, branches)
            return lambda operands: then(operands) if test(operands) else otherwise(operands)
        case ast.Call(ast.Name(name), arguments):
            function, works = FUNCTIONS[name], list(map(_work, arguments))
            return lambda operands: function(*[work(operands) for work in works])
    raise SyntaxError(f"a formula can't hold {ast.unparse(node)}")
