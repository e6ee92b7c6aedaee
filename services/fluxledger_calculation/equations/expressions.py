"""Reads a function's source as one expression of its parameters.

Local names, constants and the functions that it calls are written out. A comprehension becomes its item,
with each list in place of its loop variable: `sum([a * b for a, b in zip(xs, ys)])` reads `sum(xs * ys)`.
"""

import ast
import builtins
import inspect
import math
from collections import ChainMap
from collections.abc import Callable, Mapping, MutableMapping
from functools import cache
from textwrap import dedent
from typing import Any, NamedTuple

from fluxledger_calculation.equations import functions

_KEPT = (abs, len, max, min, round, math.exp, math.floor, math.sqrt, math.expm1)
_STATISTICS = (functions.mean, functions.student_t, functions.slope, functions.r_squared)
_NAMES = {each: each.__name__ for each in (*_KEPT, *_STATISTICS)} | {math.fsum: "sum"}


class Expression(NamedTuple):
    tree: ast.expr
    #: What the function asserts, where that is why it applies.
    proviso: ast.expr | None


def expression_of(function: Callable[..., float], *, written_out: bool) -> Expression:
    """Unless `written_out`, a call of another equation stays a call of its key."""
    terms = {name: ast.Name(name) for name in inspect.signature(function).parameters}
    return _Reader(function, terms, written_out).body()


@cache
def _statements(function: Callable[..., float]) -> list[ast.stmt]:
    (definition,) = ast.parse(dedent(inspect.getsource(function))).body
    assert isinstance(definition, ast.FunctionDef)
    return definition.body[ast.get_docstring(definition) is not None :]


class _Reader:
    def __init__(self, function: Any, arguments: Mapping[str, Any], written_out: bool) -> None:
        self._function, self._written_out = function, written_out
        #: By name, an expression, or the Python object that a global stands for.
        self._scope: MutableMapping[str, Any] = ChainMap(
            dict(arguments), function.__globals__, vars(builtins)
        )

    def body(self) -> Expression:
        proviso = None
        for statement in _statements(self._function):
            match statement:
                case ast.Assign([target], value):
                    self._assign(target, self._read(value))
                case ast.Assert(test):
                    proviso = self._read(test)
                case ast.Return(value) if value:
                    return Expression(self._read(value), proviso)
                case _:
                    break
        raise self._refusal(statement)

    def _assign(self, target: ast.expr, value: ast.expr) -> None:
        match target, value:
            case ast.Name(name), _:
                self._scope[name] = value
            case ast.Tuple(targets), ast.Tuple(values):
                for pair in zip(targets, values, strict=True):
                    self._assign(*pair)
            case _:
                raise self._refusal(target)

    def _object(self, node: ast.expr) -> Any:
        match node:
            case ast.Name(name) if name in self._scope:
                return self._scope[name]
            case ast.Attribute(owner, name):
                return getattr(self._object(owner), name)
        raise self._refusal(node)

    def _read(self, node: ast.expr) -> ast.expr:
        read = self._read
        match node:
            case ast.Constant(value):
                return self._value(value, node)
            case ast.Name() | ast.Attribute():
                return self._value(self._object(node), node)
            case ast.BinOp(left, sign, right):
                return ast.BinOp(read(left), sign, read(right))
            case ast.UnaryOp(ast.USub(), operand):
                return _negated(read(operand))
            case ast.Compare(left, [sign], [right]):
                return ast.Compare(read(left), [sign], [read(right)])
            case ast.BoolOp(sign, tests):
                return ast.BoolOp(sign, [_as_test(read(test)) for test in tests])
            case ast.IfExp(test, then, otherwise):
                return ast.IfExp(_as_test(read(test)), read(then), read(otherwise))
            case ast.ListComp(item, [loop]) | ast.GeneratorExp(item, [loop]) if not loop.ifs:
                outer, self._scope = self._scope, ChainMap({}, self._scope)
                self._assign(loop.target, read(loop.iter))
                each, self._scope = read(item), outer
                return each
            case ast.Call(callee, arguments, keywords):
                return self._call(self._object(callee), arguments, keywords, node)
        raise self._refusal(node)

    def _value(self, value: Any, node: ast.expr) -> ast.expr:
        if isinstance(value, ast.expr):
            return value
        if value is math.pi:
            return ast.Call(ast.Name("pi"), [], [])
        if type(value) not in (int, float):
            raise self._refusal(node)
        size = ast.Constant(abs(int(value) if value == int(value) else value))
        return _negated(size) if value < 0 else size

    def _call(
        self, callee: Any, given: list[ast.expr], keywords: list[ast.keyword], node: ast.expr
    ) -> ast.expr:
        arguments = [self._read(each) for each in given]
        if callee is zip:
            return ast.Tuple(arguments)
        if callee in _NAMES:
            # A spreadsheet's maximum of no cells is 0 too.
            if any(ast.unparse(each) != "default=0.0" for each in keywords):
                raise self._refusal(node)
            return ast.Call(ast.Name(_NAMES[callee]), arguments, [])
        function = getattr(callee, "function", callee)
        if not inspect.isfunction(function):
            raise self._refusal(node)
        named = {str(each.arg): self._read(each.value) for each in keywords}
        bound = inspect.signature(function).bind(*arguments, **named)
        bound.apply_defaults()
        if hasattr(callee, "key") and not self._written_out:
            return ast.Call(
                ast.Name(callee.key), [], [ast.keyword(*each) for each in bound.arguments.items()]
            )
        return _Reader(function, bound.arguments, self._written_out).body().tree

    def _refusal(self, node: ast.AST) -> TypeError:
        return TypeError(f"{self._function.__name__} can't be printed as a formula: {ast.unparse(node)}")


def _negated(operand: ast.expr) -> ast.expr:
    match operand:
        case ast.Call(ast.Name("expm1"), arguments):
            return ast.BinOp(ast.Constant(1), ast.Sub(), ast.Call(ast.Name("exp"), arguments, []))
    return ast.UnaryOp(ast.USub(), operand)


def _as_test(node: ast.expr) -> ast.expr:
    is_test = isinstance(node, ast.Compare | ast.BoolOp)
    return node if is_test else ast.Compare(node, [ast.NotEq()], [ast.Constant(0)])
