"""An expression in a spreadsheet's own syntax. One tree gives both a cell's formula and its cached value."""

import ast
import operator
import re
from collections.abc import Callable, Sequence
from typing import Any

from fluxledger_reporting.documents.workbook.grid.functions import FUNCTIONS, elementwise

_Work = Callable[[Sequence[Any]], Any]

_NAME = re.compile(r"\b[a-z][a-z0-9_.]*")
_SIGNS = {"**": "^", "==": "=", "!=": "<>", "'": '"'}
_RENAMED = {"mean": "AVERAGE", "len": "COUNT", "floor": "INT"}
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


class Spelled:
    """`value(operands)` and `template.format(*addresses)` each take one item for each of `names`."""

    def __init__(self, tree: ast.expr) -> None:
        tree = substituted(tree, _as_a_spreadsheet_has_it)
        self.text = re.sub(r"\*\*|==|!=|'", lambda sign: _SIGNS[sign[0]], ast.unparse(tree))
        self.names: tuple[str, ...] = tuple(dict.fromkeys(_NAME.findall(self.text)))
        self.template = _NAME.sub(lambda name: f"{{{self.names.index(name[0])}}}", self.text).replace(" ", "")
        self.value = _work(tree, self.names)


def parsed(text: str) -> ast.expr:
    # A certificate's column is called `from`, which Python keeps for itself.
    tree = ast.parse(text.replace(".from", ".from_"), mode="eval").body
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            node.attr = node.attr.removesuffix("_")
    return tree


def substituted(tree: ast.expr, replacement: Callable[[ast.expr], ast.expr | None]) -> ast.expr:
    """A copy, with the outermost nodes that have a replacement replaced. A tuple gives several arguments."""

    def copy(node: Any) -> Any:
        if isinstance(node, list):
            return [one for each in map(copy, node) for one in getattr(each, "elts", [each])]
        if not isinstance(node, ast.expr) or isinstance(node, ast.Attribute):
            return node
        fields = ast.iter_fields(node)
        return replacement(node) or type(node)(**{k: v if k == "func" else copy(v) for k, v in fields})

    return copy(tree)  # type: ignore[no-any-return]


def _as_a_spreadsheet_has_it(node: ast.expr) -> ast.expr | None:
    match node:
        case ast.IfExp(test, then, otherwise):
            return _call("IF", test, then, otherwise)
        case ast.BoolOp(sign, tests):
            return _call(type(sign).__name__.upper(), *tests)
        case ast.UnaryOp(ast.USub(), ast.BinOp() as operand):
            # A spreadsheet reads -a^2 as (-a)^2.
            return substituted(ast.BinOp(ast.Constant(0), ast.Sub(), operand), _as_a_spreadsheet_has_it)
        case ast.Call(ast.Name("student_t"), [samples]):
            return _call("TINV", ast.Constant(0.05), ast.BinOp(samples, ast.Sub(), ast.Constant(1)))
        case ast.Call(ast.Name("slope"), [xs, ys]):
            return _call("SLOPE", ys, xs)
        case ast.Call(ast.Name("r_squared"), [xs, ys]):
            is_flat = ast.Compare(_call("MAX", ys), [ast.Eq()], [_call("MIN", ys)])
            return _call("IF", is_flat, ast.Constant(0), _call("RSQ", ys, xs))
        case ast.Call(ast.Name(name), [item]) if name in ("sum", "mean", "len", "max", "min") and (
            not isinstance(item, ast.Name | ast.Attribute)
        ):
            return _over_ranges(name, item)
        case ast.Call(ast.Name(name), arguments) if name.islower():
            return _call(_RENAMED.get(name, name.upper()), *arguments)
    return None


def _over_ranges(function: str, item: ast.expr) -> ast.expr:
    """Only SUMPRODUCT works through ranges row by row, and not even it through a choice."""
    call = _call("SUMPRODUCT", item)
    if function != "sum" or re.search(r"\b(IF|MAX|MIN)\(", ast.unparse(call)):
        raise TypeError(f"{function}({ast.unparse(item)}) needs a column for its items")
    return call


def _call(function: str, *arguments: ast.expr) -> ast.expr:
    return ast.Call(
        ast.Name(function), [substituted(each, _as_a_spreadsheet_has_it) for each in arguments], []
    )


def _work(node: ast.expr, names: tuple[str, ...]) -> _Work:
    match node:
        case ast.Constant(value):
            return lambda _: value
        case ast.Name() | ast.Attribute():
            return operator.itemgetter(names.index(ast.unparse(node)))
        case ast.UnaryOp(ast.USub(), operand):
            return _work(ast.BinOp(ast.Constant(0), ast.Sub(), operand), names)
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
            apply, first, second = (
                elementwise(_OPERATORS[type(sign)]),
                _work(left, names),
                _work(right, names),
            )
            return lambda operands: apply(first(operands), second(operands))
        case ast.Call(ast.Name("IF"), branches):
            test, then, otherwise = (_work(each, names) for each in branches)
            return lambda operands: then(operands) if test(operands) else otherwise(operands)
        case ast.Call(ast.Name(name), arguments):
            function, works = FUNCTIONS[name], [_work(each, names) for each in arguments]
            return lambda operands: function(*[work(operands) for work in works])
    raise SyntaxError(f"a formula can't hold {ast.unparse(node)}")
